"""The completions, in the real shells: each is given a line and a Tab, as a person would."""

import os
import pty
import re
import select
import subprocess

import pytest
from binding import COMMAND

pytestmark = pytest.mark.command

# How each shell starts with no settings of the user's, and loads the script.
SHELLS = {
    "bash": (["bash", "--norc", "--noprofile"], "source ../script"),
    "zsh": (["zsh", "-f"], "autoload -U compinit; compinit -u -D; source ../script"),
    "fish": (["fish", "--no-config"], "source ../script"),
}
# What is typed, and what its last word becomes.
CASES = {
    "as": "assign",
    "--nota": "--notation",
    "10 --zero": "--zero-based",
    "--notation one": "one-line",
    "lines --dis": "--distinct",
    "lines --zero": "--zero-terminated",
    "lines ros": "roster.csv",
    "assign --ap": "--apart",
    "assign --nota": "--nota",
    "assign ros": "roster.csv",
    "assign roster.csv --shape one": "one-loop",
    "assign roster.csv --format ex": "excel",
    "assign roster.csv --split let": "letters",
    "assign roster.csv --avoid week.csv wee": "week.csv",
}
# Only a shell that hangs waits this many seconds.
PATIENCE = 120


@pytest.mark.parametrize("shell", SHELLS)
def test_every_form_is_completed(shell, tmp_path):
    (tmp_path / "script").write_bytes(subprocess.check_output([COMMAND, "--generate", shell]))
    (tmp_path / "work" / "letters").mkdir(parents=True)
    for name in ["roster.csv", "week.csv"]:
        (tmp_path / "work" / name).touch()
    # This stands in for the command, and shows the last word that it gets.
    (tmp_path / "derange").write_text('#!/bin/sh\nfor last; do :; done\necho "<<$last>>"\n')
    (tmp_path / "derange").chmod(0o755)
    path = f"{tmp_path}:{os.environ['PATH']}"
    start, load = SHELLS[shell]
    screen, device = pty.openpty()

    def enter(line):
        os.write(screen, f"{line}\n".encode())
        shown = b""
        while not (found := re.search(rb"<<(.*?)[=/]?>>", shown)):
            assert select.select([screen], [], [], PATIENCE)[0], shown
            shown += os.read(screen, 65536)
        return found[1].decode()

    with subprocess.Popen(
        ["setsid", "--ctty", *start],
        stdin=device,
        stdout=device,
        stderr=device,
        cwd=tmp_path / "work",
        env={"PATH": path, "HOME": str(tmp_path), "TERM": "dumb"},
    ) as process:
        try:
            enter(f"{load}; derange ready")
            assert {typed: enter(f"derange {typed}\t") for typed in CASES} == CASES
        finally:
            process.kill()
            os.close(device)
            os.close(screen)
