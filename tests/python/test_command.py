"""The flags of the derange command. test_appendix.py covers `derange N`."""

import os
import re
import resource
import signal
import subprocess

import pytest
from binding import COMMAND, CONSTANTS, ROOT, array, handle

pytestmark = pytest.mark.command

ALGORITHMS = {
    name.removeprefix("ALGORITHM_").lower().replace("_", "-"): value
    for name, value in CONSTANTS.items()
    if name.startswith("ALGORITHM_")
}


def output(arguments):
    return subprocess.check_output([COMMAND, *arguments.split()], text=True)


def rows(arguments):
    return [list(map(int, line.split())) for line in output(arguments).splitlines()]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_seed_gives_the_librarys_draws(name):
    rng = handle("rng_new", 2**64 - 1, 0)
    expected = [array("random_with", 9, rng, ALGORITHMS[name], 9) for _ in range(3)]
    assert (
        rows(f"9 --seed {2**64 - 1} --count=3 --algorithm {name} --notation one-line --zero-based")
        == expected
    )


def test_the_notations_are_of_one_draw():
    common = "--seed 5 --cycles 3 --notation"
    (images,) = rows(f"{common} one-line -- 11")
    cycles = [
        list(map(int, text.split()))
        for text in re.findall(r"\((.*?)\)", output(f"{common} cycles 11"))
    ]
    assert [len(cycles), sum(map(len, cycles))] == [3, 11]
    assert all([images[x - 1] for x in cycle] == cycle[1:] + cycle[:1] for cycle in cycles)
    assert rows(f"{common} standard 11") == [[x for cycle in cycles for x in cycle[1:] + cycle[:1]]]


def test_the_default_notation_leaves_nothing_in_place():
    drawn = rows("--seed 1 --count 200 5")
    assert drawn == rows("--seed 1 --count 200 --notation one-line 5")
    assert all(image != place for row in drawn for place, image in enumerate(row, 1))


def test_no_lines_and_empty_lines():
    assert (output("--count 0 5"), output("--count 2 0")) == ("", "\n\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("5 --seed", "--seed needs a value"),
        ("5 --seed -1", "--seed: '-1' is negative"),
        (f"5 --seed {2**64}", "--seed: .* too large"),
        ("5 --count=", "--count: '' is not a whole number"),
        ("5 --algorithm fast", "--algorithm: 'fast'"),
        ("100001 --algorithm mikawa-tanaka-printed", "--algorithm: .*100000"),
        ("5 --cycles 3", "--cycles: no derangement of 5 has 3"),
        ("5 --cycles 0", "--cycles"),
        ("5 --cycles 2 --algorithm mpp", "--cycles .* --algorithm"),
        ("5 --notation one", "--notation: 'one'"),
        ("5 --zero-based=1", "--zero-based takes no value"),
        ("5 --sed 1", "unknown option '--sed'"),
        ("5 --seed 1 --seed 2", "--seed .* multiple times"),
        ("lines --seed 1 --seed 2", "--seed .* multiple times"),
        ("-x 5", "unknown option '-x'"),
    ],
)
def test_a_wrong_flag_is_named(arguments, cause):
    result = subprocess.run(
        [COMMAND, *arguments.split()], capture_output=True, text=True, check=False
    )
    assert (result.returncode, result.stdout) == (2, "")
    assert re.search(cause, result.stderr)


@pytest.mark.parametrize(
    "arguments",
    [
        "--seed=3 --count 1 8",
        "0008 --seed 0000000000000000000000003",
        "--seed 3 8 --",
        "--seed 3 --algorithm=default --notation one-line -- 8",
    ],
)
def test_other_spellings_give_the_same_draw(arguments):
    assert output(arguments) == output("--seed 3 8")


@pytest.mark.parametrize("before", ["", "1", "--cycles 9 --algorithm mpp"])
def test_help_and_version_end_the_parse(before):
    assert output(f"{before} --help --wrong") == output("--help")
    assert output(f"{before} --version --seed") == output("--version")


def test_the_manual_and_the_completions_have_every_flag():
    helps = "".join(output(f"{form} --help") for form in ["", "lines", "assign"])
    flags = set(re.findall(r"--([a-z][a-z-]+)", helps))
    assert {"notation", "distinct", "apart"} <= flags
    for document in ["man", "bash", "zsh", "fish"]:
        text = output(f"--generate {document}").replace("\\-", "-")
        assert flags <= set(re.findall(r"(?:--|-l )([a-z][a-z-]+)", text)), document


@pytest.mark.parametrize("arguments", ["5", "--count 0 5", "--version"])
def test_a_closed_output_is_an_error(arguments):
    result = subprocess.run(
        [COMMAND, *arguments.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: os.close(1),
        check=False,
    )
    assert result.returncode == 1 and b"cannot write the output" in result.stderr


def test_too_little_memory_is_an_error():
    result = subprocess.run(
        [COMMAND, "4294967295"],
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 28, 1 << 28)),
        check=False,
    )
    assert (result.returncode, result.stdout) == (1, b"") and b"out of memory" in result.stderr


@pytest.mark.parametrize(("default", "status"), [(True, -signal.SIGPIPE), (False, 1)])
def test_a_closed_pipe_ends_it_as_the_caller_chose(default, status):
    reader, writer = os.pipe()
    os.close(reader)
    # Python ignores SIGPIPE, and passes that on unless it restores the default.
    assert subprocess.call([COMMAND, "5"], stdout=writer, restore_signals=default) == status
    os.close(writer)


@pytest.mark.parametrize("trap", ["", "trap '' PIPE;"])
def test_it_stops_quietly_when_the_reader_does(trap):
    script = f'{trap} "$0" --count 99999999999 10 | head -n 1'
    result = subprocess.run(
        ["sh", "-c", script, COMMAND], capture_output=True, text=True, check=True, timeout=60
    )
    assert (len(result.stdout.split()), result.stderr) == (10, "")


def test_the_run_script_keeps_the_callers_directory_and_input(tmp_path):
    command = [ROOT / "run", "lines", "-o", "result"]
    assert subprocess.check_output(command, input=b"a\nb\n", cwd=tmp_path) == b""
    assert (tmp_path / "result").read_text() == "b\na\n"
