"""The flags of the derange command. test_appendix.py covers `derange N`."""

import re
import subprocess

import pytest
from binding import BUILD, CONSTANTS, ROOT, array, handle

COMMAND = BUILD / "cli" / "derange"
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
        ("-x 5", "unknown option '-x'"),
    ],
)
def test_a_wrong_flag_is_named(arguments, cause):
    result = subprocess.run(
        [COMMAND, *arguments.split()], capture_output=True, text=True, check=False
    )
    assert (result.returncode, result.stdout) == (2, "")
    assert re.search(cause, result.stderr)


def test_the_help_and_the_manual_list_the_same_flags():
    manual = (ROOT / "cli" / "derange.1.in").read_text().replace("\\-", "-")
    assert set(re.findall(r"--[a-z-]+", manual)) == set(re.findall(r"--[a-z-]+", output("--help")))


@pytest.mark.parametrize("trap", ["", "trap '' PIPE;"])
def test_it_stops_quietly_when_the_reader_does(trap):
    script = f'{trap} "$0" --count 99999999999 10 | head -n 1'
    result = subprocess.run(
        ["sh", "-c", script, COMMAND], capture_output=True, text=True, check=True, timeout=60
    )
    assert (len(result.stdout.split()), result.stderr) == (10, "")
