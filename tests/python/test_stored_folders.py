"""Results for Excel, and folders of --split, that a release wrote: each still opens as history.

As a program, this records the cases that tests/stored/folders lacks. It never replaces one.
"""

import json

import pytest
from test_stored_results import OTHER_SEED, SEED, STORED, assign

pytestmark = pytest.mark.command

# Add cases; never change one. Each has the rules of its draw, and the format of its files.
CASES = {
    # Release 1.2 recorded these.
    "excel": ("class.csv --with note", "excel"),
    "csv": ("names.txt --each 2", "csv"),
    "json": ("names.txt --shape one-loop", "json"),
    "table": ("class.csv --to teams.csv --apart team --with room", "table"),
    # Release 2.0 recorded these, whose files are padded.
    "padded-excel": ("class.csv --with note", "excel"),
    "padded-json": ("names.txt --each 2", "json"),
    "padded-table": ("names.txt --shape one-loop", "table"),
}


def folder(case):
    return STORED / "folders" / case


def matches(text):
    return {(row["from"], row["to"]) for row in json.loads(text)}


def redraw(case, seed, *history):
    rules = CASES[case][0].split()
    return matches(assign(*rules, f"--seed={seed}", "--format=json", *history).stdout)


@pytest.mark.parametrize("files", ["whole.*", "split/*"])
@pytest.mark.parametrize("case", CASES)
def test_the_files_give_every_match_back(case, files):
    earlier = matches((folder(case) / "matches.json").read_bytes())
    paths = sorted(folder(case).glob(files))
    assert redraw(case, OTHER_SEED) != earlier
    assert redraw(case, OTHER_SEED, "--keep", *paths) == earlier
    assert not redraw(case, SEED, "--forbid", *paths) & earlier


def record(case):
    rules, form = CASES[case]
    draw = [*rules.split(), f"--seed={SEED}"]
    ending = {"json": "json", "table": "txt"}.get(form, "csv")
    folder(case).mkdir(parents=True)
    assign(*draw, "--format=json", "-o", folder(case) / "matches.json")
    whole, split = folder(case) / f"whole.{ending}", folder(case) / "split"
    assign(*draw, f"--format={form}", "-o", whole, "--split", split)


if __name__ == "__main__":
    for each in CASES:
        if not folder(each).exists():
            record(each)
