"""The replacement for the paper's program, and the command that does the same."""

import re
import subprocess

import pytest
from binding import BUILD, COMMAND, ROOT, array, call, u32

EXAMPLES = BUILD / "c-examples"


@pytest.fixture(
    params=[
        [EXAMPLES / "appendix"],
        pytest.param([COMMAND, "--notation=standard"], marks=pytest.mark.command),
    ],
    ids=lambda command: command[0].name,
)
def run(request):
    def run(*arguments, stdout=subprocess.PIPE):
        command = [*request.param, *arguments]
        return subprocess.run(
            command, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False
        )

    return run


@pytest.mark.parametrize("n", [0, 2, 13, 99, 10**5, pytest.param(10**7, marks=pytest.mark.large)])
def test_it_prints_the_standard_representation_of_a_derangement(run, n):
    result = run(str(n))
    assert (result.returncode, result.stderr) == (0, "")
    assert re.fullmatch(r"(?:[1-9]\d* )*+\n", result.stdout)
    standard = u32(int(number) - 1 for number in result.stdout.split())
    assert len(standard) == n
    call("from_standard", n, standard, standard)
    call("check", n, standard)


def test_two_runs_at_once_differ(run):
    assert run("50").stdout != run("50").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["1"], "no derangement"),
        (["-3"], "negative"),
        (["12x"], "not a whole number"),
        ([""], "not a whole number"),
        (["4294967296"], "too large"),
        (["9" * 30], "too large"),
        ([], "number of elements"),
        (["3", "4"], "number of elements"),
    ],
)
def test_bad_arguments_are_named(run, arguments, cause):
    result = run(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


@pytest.mark.parametrize("n", ["5", "100000"])
def test_a_failed_write_is_an_error(run, n):
    with open("/dev/full", "w") as full:
        result = run(n, stdout=full)
    assert result.returncode == 1
    assert "cannot write" in result.stderr


def test_the_papers_example_converts():
    assert array("from_standard", 7, 7, u32([4, 0, 6, 5, 1, 3, 2])) == [4, 6, 3, 2, 0, 1, 5]


def test_the_run_script_prints_only_the_derangement():
    output = subprocess.check_output([ROOT / "c-examples" / "run", "10"], text=True)
    assert sorted(map(int, output.split())) == list(range(1, 11))
