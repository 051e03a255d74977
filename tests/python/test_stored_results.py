"""Results that a release of the command wrote: each still opens as history.

As a program, this records the results that tests/stored/results lacks. It never replaces one.
"""

import json
import re
import subprocess

import pytest
from binding import COMMAND, ROOT

pytestmark = pytest.mark.command

STORED = ROOT / "tests" / "stored"
SUFFIXES = {"csv": "csv", "json": "json", "table": "txt"}
# Add cases; never change one. Release 1.1 recorded these.
CASES = {
    "plain": "names.txt",
    "no-mutual": "names.txt --shape no-mutual",
    "one-loop": "class.csv --shape one-loop --apart team",
    "pairs": "class.csv --shape pairs --apart team",
    "trio": "names.txt --shape pairs",
    "three-each": "class.csv --each 3 --apart team",
    "within": "class.csv --within section --apart team",
    "lists": "class.csv --exclude exclude --only only",
    "two-sided": "class.csv --to teams.csv --apart team",
    "two-sided-two-each": "class.csv --to teams.csv --apart team --each 2 --with room",
    "columns": "class.csv --with email --with note --with team",
    "awkward": "awkward.csv --with note",
    "awkward-pairs": "awkward.csv --shape pairs",
    "dashes": "dashes.txt",
    "dots": "dots.txt",
    "numbered": "numbered.txt",
    "bullets": "bullets.csv --apart team",
    "avoiding": "names.txt --each 2 --avoid ../results/plain.csv",
    "keeping": "names.txt --shape one-loop --keep ../results/trio.json",
    # Release 2.0 recorded this.
    "capacity": "class.csv --to teams.csv --apart team --capacity 9",
}
RESULTS = [(case, form) for case in CASES for form in SUFFIXES]
# The names in these lists are now read without the marks that the stored results have.
MARKS = {"dashes": "- ", "dots": "• ", "numbered": r"\d+\. "}
SEED, OTHER_SEED = 2026, 7


def stored(case, form):
    return STORED / "results" / f"{case}.{SUFFIXES[form]}"


def assign(*arguments):
    command = [COMMAND, "assign", *arguments]
    done = subprocess.run(command, cwd=STORED / "rosters", capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return done


def result(case, form):
    return assign(*CASES[case].split(), f"--seed={SEED}", f"--format={form}").stdout


def matches(case, text):
    """The matches of a result in JSON. Pairs have no direction, even in the trio."""
    kind = frozenset if "--shape pairs" in CASES[case] else tuple
    rows = json.loads(re.sub(MARKS.get(case, "^"), "", text.decode()))
    return {kind([row["from"], row["to"]]) for row in rows}


def redraw(case, seed, *history):
    """The matches and the summary of a draw with the case's rules, and only this history."""
    rules = CASES[case].partition(" --avoid")[0].partition(" --keep")[0]
    done = assign(*rules.split(), f"--seed={seed}", "--format=json", *history)
    return matches(case, done.stdout), done.stderr.decode()


def reopen(case, form, option, seed):
    """The stored matches, and those of a draw that has read every row of the result."""
    record = stored(case, "json").read_bytes()
    drawn, summary = redraw(case, seed, option, stored(case, form))
    assert f"{stored(case, form).name}: {len(json.loads(record))} earlier matches.\n" in summary
    assert "Skipped" not in summary
    return matches(case, record), drawn


@pytest.mark.parametrize(("case", "form"), RESULTS)
def test_keeping_a_result_gives_all_its_matches_from_another_seed(case, form):
    earlier, drawn = reopen(case, form, "--keep", OTHER_SEED)
    assert drawn == earlier
    assert redraw(case, OTHER_SEED)[0] != earlier


@pytest.mark.parametrize("option", ["--avoid", "--forbid"])
@pytest.mark.parametrize(("case", "form"), RESULTS)
def test_avoiding_a_result_repeats_none_of_its_matches(case, form, option):
    earlier, drawn = reopen(case, form, option, SEED)
    assert drawn and not drawn & earlier


@pytest.mark.parametrize(("case", "form"), RESULTS)
def test_a_result_opens_beside_rosters_in_another_encoding(case, form, tmp_path):
    rules = CASES[case].partition(" --avoid")[0].partition(" --keep")[0].split()
    for at, word in enumerate(rules):
        if (roster := STORED / "rosters" / word).is_file():
            rules[at] = tmp_path / word
            # GB18030 has every character, and spells none beyond ASCII as UTF-8 does.
            rules[at].write_bytes(roster.read_bytes().decode("utf-8-sig").encode("gb18030"))
    done = assign(*rules, "--encoding=gb18030", "--format=json", "--keep", stored(case, form))
    assert matches(case, done.stdout) == matches(case, stored(case, "json").read_bytes())
    assert b"Skipped" not in done.stderr


def test_every_stored_result_has_a_case():
    assert set((STORED / "results").iterdir()) == {stored(*each) for each in RESULTS}


if __name__ == "__main__":
    for each in RESULTS:
        if not stored(*each).exists():
            stored(*each).write_bytes(result(*each))
