"""`derange lines`, and the way that -o writes a file."""

import collections
import hashlib
import itertools
import os
import resource
import stat
import subprocess

import pytest
from binding import COMMAND, ROOT, array, handle

pytestmark = pytest.mark.command

WRONG = ROOT / "tests" / "rosters" / "wrong"
TWO, SWAPPED = b"a\nb\n", b"b\na\n"


def run(*arguments, data=b"", **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    command = [COMMAND, "lines", *map(str, arguments)]
    return subprocess.run(command, input=data, check=False, timeout=300, **options)


def lines(*arguments, **options):
    result = run(*arguments, **options)
    assert (result.returncode, result.stderr) == (0, b"")
    return result.stdout


def refusal(*arguments, **options):
    result = run(*arguments, **options)
    assert (result.returncode, result.stdout or b"") == (1, b"")
    return result.stderr.decode()


def joined(items):
    return "".join(f"{item}\n" for item in items).encode()


@pytest.mark.parametrize("n", [2, 10, 1000, 200_000])
def test_a_seed_gives_the_librarys_derangement(n):
    expected = joined(array("random", n, handle("rng_new", 7, 0), n))
    assert lines("--seed=7", data=joined(range(n))) == expected
    assert lines("--seed=7", "--distinct", "-", data=joined(range(n))) == expected


def test_a_seeded_order_never_changes():
    assert lines("--seed=1", data=joined("abcdefgh")) == joined("gfecbahd")


# These may change with a release, but not with a patch release or a machine.
@pytest.mark.parametrize(
    ("kinds", "digest"),
    [
        (3, "1a05f505f2883735"),
        (12, "00643f8aec7b504a"),
        (13, "cf2e33cb16ae3fe9"),
        (500, "bc211156a8ccb3a5"),
        (10_000, "b686fe3d561316f9"),
    ],
)
def test_a_seed_fixes_a_distinct_order(kinds, digest):
    result = lines("--distinct", "--seed=1", data=joined(place % kinds for place in range(20_000)))
    assert hashlib.sha256(result).hexdigest()[:16] == digest


def test_two_runs_without_a_seed_differ():
    assert lines(data=joined(range(50))) != lines(data=joined(range(50)))


@pytest.mark.parametrize(("flags", "end", "other"), [([], b"\n", b"\0"), (["-z"], b"\0", b"\n")])
def test_bytes_pass_unchanged(flags, end, other):
    items = [b"a\r", b"\xef\xbb\xbfb", b"", b"\xff\xfe", other, b" \x1b[0m\t"]
    items += [b"x" * length for length in [253, 254, 255, 256, 300_000]]
    order = array("random", len(items), handle("rng_new", 1, 0), len(items))
    expected = b"".join(items[place] + end for place in order)
    for last in [end, b""]:
        assert lines("--seed=1", *flags, data=end.join(items) + last) == expected


@pytest.mark.parametrize("flags", [[], ["--distinct"]])
def test_a_byte_order_mark_stays_first(flags):
    mark = "\ufeff".encode()
    assert lines(*flags, data=mark + TWO) == mark + SWAPPED
    assert lines(*flags, data=mark) == mark
    result = lines(*flags, WRONG / "lines-bom.txt")
    assert result.startswith(mark) and result.count(mark) == 1


def test_utf_16_is_refused_and_left_alone(tmp_path):
    before = (WRONG / "lines-utf16.txt").read_bytes()
    path = tmp_path / "list"
    path.write_bytes(before)
    assert "UTF-8" in refusal(path, "-o", path) and path.read_bytes() == before


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be", "utf-32le", "utf-32be"])
def test_wide_text_is_refused_with_or_without_a_mark(encoding, mark):
    assert "UTF-16" in refusal(data=f"{mark}Alder\r\n上\r\nFir".encode(encoding))


def test_no_lines_and_one_line():
    assert lines() == lines("--distinct") == b""
    for data in [b"a", b"a\n", b"\n"]:
        assert "standard input has only one line" in refusal(data=data)


def test_an_input_that_cannot_be_read_is_named(tmp_path):
    assert "cannot read absent: No such file" in refusal("absent", cwd=tmp_path)
    assert f"cannot read {tmp_path}" in refusal(tmp_path)
    assert "cannot read standard input" in refusal(preexec_fn=lambda: os.close(0))


def test_too_little_memory_is_an_error():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

    assert "out of memory" in refusal(data=b"\n" * 20_000_000, preexec_fn=limit)


def test_distinct_is_uniform():
    word = "aabbcd"
    valid = {joined(p) for p in itertools.permutations(word) if all(map(str.__ne__, p, word))}
    draws = 15 * len(valid)
    seen = collections.Counter(
        lines("--distinct", "--seed", seed, data=joined(word)) for seed in range(draws)
    )
    assert set(seen) == valid
    # Chi-squared, within four standard deviations of its mean.
    freedom = len(valid) - 1
    assert (
        sum((count - 15) ** 2 / 15 for count in seen.values()) < freedom + 4 * (2 * freedom) ** 0.5
    )


@pytest.mark.parametrize("kinds", [2, 3, 12, 13, 500, 10_000])
def test_distinct_never_repeats_a_line_in_place(kinds):
    before = joined(place % kinds for place in range(20_000))
    after = lines("--distinct", "--seed=1", data=before).split()
    assert sorted(after) == sorted(before.split())
    assert all(map(bytes.__ne__, after, before.split()))


def test_distinct_names_the_line_that_is_too_common():
    message = refusal("--distinct", data=b"a\nb\x1b\nc\nb\x1b\nb\x1b")
    assert 'impossible: 3 of the 5 lines are "b\\u{1b}" (first on line 2)' in message


def test_a_file_is_reordered_in_place_through_a_link_and_keeps_its_mode(tmp_path):
    path, link = tmp_path / "list", tmp_path / "link"
    path.write_bytes(TWO)
    path.chmod(0o640)
    link.symlink_to("list")
    assert lines(link, "-o", link) == b""
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (SWAPPED, 0o640)
    assert link.is_symlink() and sorted(tmp_path.iterdir()) == [link, path]


def test_a_new_file_follows_the_umask_and_a_dangling_link(tmp_path):
    (tmp_path / "link").symlink_to("new")
    lines("-o", "link", data=TWO, cwd=tmp_path, umask=0o002)
    path = tmp_path / "new"
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (SWAPPED, 0o664)


def test_a_failure_leaves_the_old_file_and_no_draft(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    path, before = tmp_path / "list", joined([*range(100), *[0] * 200])
    path.write_bytes(before)
    assert run(path, "-o", path, preexec_fn=limit).returncode != 0
    assert "impossible" in refusal(path, "--distinct", "-o", path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_devices_are_written_and_not_replaced(tmp_path):
    assert lines("-o", "/dev/stdout", data=TWO) == lines("-o", "-", data=TWO) == SWAPPED
    (tmp_path / "log").write_bytes(b"old\n")
    with open(tmp_path / "log", "ab") as log:
        lines("-o", "/dev/stdout", data=TWO, stdout=log)
    assert (tmp_path / "log").read_bytes() == b"old\n" + SWAPPED

    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        lines("-o", tmp_path / "pipe", data=TWO)
        assert pipe.read() == SWAPPED


@pytest.mark.parametrize("name", [".", "absent/file", "loop"])
def test_an_output_that_cannot_be_written_is_named(tmp_path, name):
    (tmp_path / "loop").symlink_to("loop")
    assert f"cannot write {name}: " in refusal("-o", name, data=TWO, cwd=tmp_path)
