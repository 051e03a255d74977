"""The rosters of tests/rosters/wrong: each gets the right draw, or a refusal with a way forward."""

import csv
import io
import subprocess

import pytest
from binding import COMMAND, ROOT

pytestmark = pytest.mark.command


def run(arguments):
    command = [COMMAND, "assign", *arguments.split()]
    folder = ROOT / "tests" / "rosters" / "wrong"
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def draw(arguments):
    done = run(arguments)
    assert done.returncode == 0, done.stderr
    return dict(list(csv.reader(io.StringIO(done.stdout)))[1:])


REFUSED = {
    "total.csv": ['"Total" on line 6', "Remove"],
    "sections.csv": ['"Year 1" on line 2', '"Year 2" on line 5'],
    "note.txt": ['"Budget: $20 each" on line 6'],
    "dropped.txt": ['"Birch (dropped)" on line 2'],
    "twice.csv": ['"Alder Oak" on line 2', '"Oak, Alder" on line 4'],
    "merged-sections.xlsx": ["banner", '"Adults"', '"Children"'],
    "struck.xlsx": ["struck through", "Delete"],
    "filtered.xlsx": ["hidden", '"Fir" on line 6', '"Larch" on line 7', "--where"],
    "error-name.xlsx": ['"#REF!" on line 4'],
    "sideways.csv --no-header": ['"alder@example.org" on line 4', "a row"],
    "slip.csv --apart home": ['"nroth" is nearly "north"'],
    "slip-twice.csv --apart home": ['"nroth" is nearly "north"'],
    "respelt.csv --apart home": ['"The Oak family" is nearly "Oak"'],
    "ditto.csv --apart home": ['"ditto"', "the value above"],
    "merged-saved.csv --apart home": ['line 3 below "north"', "every row"],
    "partners-single.csv --apart partner": ["--exclude-both partner"],
    "partners-email.csv --apart partner": ["--exclude-both partner"],
    "people.csv --to teams-spelt.csv --apart team": ['"1" is nearly "Team 1"'],
    "lists.csv --apart clubs": ['"choir"', "--lists clubs"],
    "four.txt --to four.txt": ['"Alder" on line 1', "--apart 1"],
    "uncomputed.xlsx --exclude not": ["no saved value on line 2", "recalculate"],
    "error-group.xlsx --apart home": ["the error", "on line 3"],
}


@pytest.mark.parametrize("arguments", REFUSED)
def test_a_doubt_is_refused_with_the_way_forward(arguments):
    done = run(arguments)
    assert (done.returncode, done.stdout) == (1, ""), done.stderr
    assert all(part in done.stderr for part in REFUSED[arguments]), done.stderr
    assert draw(f"{arguments} --as-is")


def test_a_title_takes_no_part():
    done = run("title.txt")
    assert "Secret Santa 2026" in done.stderr and "Santa" not in done.stdout


@pytest.mark.parametrize(
    "arguments",
    [
        "wish-first.csv --header",
        "household-first.csv",
        "row-numbers.csv",
        "inactive.csv --where active=true",
        "uncomputed.xlsx",
    ],
)
def test_the_right_people_are_drawn(arguments):
    assert list(draw(arguments)) == ["Alder", "Birch", "Cedar", "Elm"]


def test_wishes_are_never_drawn():
    done = run("wish-first.csv")
    assert "socks" not in done.stdout and "--name" in done.stderr


def test_an_error_in_a_column_that_no_rule_needs_is_harmless():
    assert len(draw("error-group.xlsx")) == 6


def test_the_advised_options_work():
    assert all(a != b for a, b in draw("four.txt --to four.txt --apart 1").items())
    assert draw("partners-email.csv --exclude-both partner --name email")
    for _ in range(20):
        drawn = draw("lists.csv --apart clubs --lists clubs")
        assert drawn["Alder"] != "Birch" and drawn["Birch"] != "Alder" and drawn["Elm"] != "Fir"


def test_lists_apply_to_another_table():
    drawn = draw("reviewing-teams.csv --to authors.csv --apart members --lists members")
    assert drawn == {"red": "T3", "green": "T2", "blue": "T1"}
    drawn = draw("entrants.csv --to judges.csv --within topics --lists topics")
    assert drawn == {"Alder": "Elm", "Birch": "Fir"}


@pytest.mark.parametrize(
    ("arguments", "people"),
    [
        ("people.csv --apart team", 4),
        ("../family.csv --apart household", 8),
        ("../family.csv --apart email", 8),
        ("../family.csv --avoid ../family-last-year.csv", 8),
        ("../family.csv --exclude exclude --where household=north", 2),
    ],
)
def test_what_only_resembles_a_mistake_is_drawn(arguments, people):
    assert len(draw(arguments)) == people
