"""The short examples do what they say."""

import itertools
import os
import re
import shutil
import subprocess
from collections import Counter

import pytest
from binding import BUILD, COMMAND, ROOT, array, u32
from terminal import on_terminal


def run(name, *arguments):
    return subprocess.check_output([BUILD / "c-examples" / name, *arguments], text=True)


def numbers(line):
    return [int(number) for number in re.findall(r"\d+", line)]


def test_the_readmes_first_command_prints_the_derangement_beneath_it():
    (command, shown), (tests, ending) = transcript("README.md")[:2]
    last_line = ending.splitlines()[-1].removeprefix("derange: ")
    assert f'say "{last_line}"' in (ROOT / tests).read_text()
    assert subprocess.check_output(command, shell=True, cwd=ROOT, text=True) == shown
    gives = dict(re.findall(r"(\w+) +gives to (\w+)", shown))
    assert sorted(gives) == sorted(gives.values()) and len(gives) == 5
    assert all(giver != receiver for giver, receiver in gives.items())


def transcript(page):
    """Each command in a page's console blocks, with the output beneath it."""
    blocks = "".join(re.findall(r"```console\n([^`]*)```", (ROOT / page).read_text()))
    return re.findall(r"\$ (.*)\n([^$]*)", blocks)


@pytest.mark.command
def test_the_readme_shows_a_real_draw_from_a_roster():
    ((command, shown),) = transcript("README.md")[2:]
    assert command.startswith("./run assign ")
    assert on_terminal(["sh", "-c", command], cwd=ROOT) == (0, shown)


@pytest.mark.command
@pytest.mark.parametrize("page", ["docs/command.md", "docs/guide.md"])
def test_the_manual_shows_real_output(tmp_path, page):
    shutil.copytree(ROOT / "docs" / "samples", tmp_path, dirs_exist_ok=True)
    env = {**os.environ, "PATH": f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"}
    commands = transcript(page)
    assert commands
    for command, shown in commands:
        status = int(shown.startswith("derange: "))
        assert on_terminal(["sh", "-c", command], cwd=tmp_path, env=env) == (status, shown)


@pytest.mark.parametrize(("name", "lines"), [("structs", 5), ("callback", 10), ("rand", 10)])
def test_everything_moves(name, lines):
    moves = [numbers(line) for line in run(name).splitlines()]
    assert len(moves) == lines
    assert all(source != target for source, target in moves)


def test_rand_draws_by_its_seed():
    assert len({run("rand", str(seed)) for seed in [1, 2, 3, 3]}) == 3


def test_both_notations_are_of_one_derangement():
    standard, images = ([x - 1 for x in numbers(line)] for line in run("algorithm").splitlines())
    assert array("to_standard", 13, 13, u32(images)) == standard


def test_the_estimate_is_close():
    assert numbers(run("estimate")) == [12, pytest.approx(176214841, rel=0.01)]


def test_the_cycles_example_counts_draws_and_ranks():
    count, drawn, rank, again = map(numbers, run("cycles").splitlines())
    assert count[0] == 47324376 > rank[0]
    assert drawn == again == array("unrank_cycles", 12, 12, 3, 2, str(rank[0]).encode())


def test_gifts_leave_the_household():
    gives = dict(line.split(" gives to ") for line in run("gifts").splitlines())
    assert sorted(gives) == sorted(gives.values()) and len(gives) == 8
    households = [{"Ada", "Bo", "Cy"}, {"Di", "Ed"}, {"Flo", "Gil"}, {"Hal"}]
    assert not any({*pair} <= household for pair in gives.items() for household in households)
    last_year = ["Di", "Flo", "Hal", "Gil", "Ada", "Cy", "Bo", "Ed"]
    assert all(new != old for new, old in zip(gives.values(), last_year, strict=True))
    assert all(gives[receiver] != giver for giver, receiver in gives.items())


def test_reviewers_have_even_loads_no_conflicts_and_their_bids():
    talks = [set(line.split(": ")[1].split(" and ")) for line in run("reviewers").splitlines()]
    assert [len(names) for names in talks] == [2] * 8
    assert sorted(Counter(name for names in talks for name in names).values()) == [3, 3, 3, 3, 4]
    own_lab = [{"Ada", "Bo"}, {"Ada", "Bo"}, {"Cy"}, {"Cy"}, {"Di"}, {"Ed"}, set(), set()]
    assert not any(names & lab for names, lab in zip(talks, own_lab, strict=True))
    assert "Cy" in talks[0] and "Ada" in talks[2] and "Ed" in talks[4]
    assert talks[6] < {"Ada", "Bo", "Di"}


def test_the_workshop_moves_everyone_and_keeps_teams_apart():
    text = run("workshop")
    team = {"Ada": 0, "Bo": 0, "Cy": 1, "Di": 1, "Ed": 2, "Flo": 2}
    seats = dict(re.findall(r"(\w+) takes the seat of (\w+)", text))
    days = [dict(re.findall(rf"day {day}: (\w+) reviews (\w+)", text)) for day in (1, 2)]
    for draw in [seats, *days]:
        assert sorted(draw) == sorted(draw.values()) == sorted(team)
    assert all(new != old for new, old in seats.items())
    assert all(team[one] != team[other] for day in days for one, other in day.items())
    assert days[0] != days[1]


def test_negatives_are_of_another_class():
    pairs = [numbers(line) for line in run("negatives").splitlines()]
    assert sorted(pair[2] for pair in pairs) == list(range(12))
    assert all(pair[1] != pair[3] for pair in pairs)


def test_the_test_within_blocks_has_the_p_value_of_all_arrangements():
    source = (ROOT / "c-examples" / "blocks.c").read_text()
    yields = numbers(re.search(r"yield\[N\] = (.*)", source)[1])
    totals = [
        sum(halves) for halves in itertools.product(*zip(yields[::2], yields[1::2], strict=True))
    ]
    exact = sum(total >= totals[0] for total in totals) / len(totals)
    assert float(run("blocks").split()[-1]) == pytest.approx(exact, abs=0.008)
