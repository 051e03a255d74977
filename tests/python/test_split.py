"""`derange assign --split`: a private file for each person."""

import csv
import json
import os
import re
import resource
import signal
import subprocess
import unicodedata
from pathlib import Path

import pytest
from binding import COMMAND
from terminal import on_terminal

pytestmark = pytest.mark.command

TREES = ["Alder", "Birch", "Cedar", "Elm", "Fir"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("r.csv", [["name", "email"], *([tree, f"{tree}@example.org"] for tree in TREES)])
    save("teams.csv", [["name", "room"], ["red", "101"], ["blue", "102"]])


def save(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)


def names_only_the_ends(summary):
    """The first and last names of the roster say nothing about the draw."""
    rest = summary.replace(f'The first is "{TREES[0]}", and the last is "{TREES[-1]}".', "")
    return not any(tree in rest for tree in TREES)


def run(arguments, status=0, seed=1, **options):
    command = [COMMAND, "assign", "--seed", str(seed), *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == status, done.stderr
    assert not done.stdout
    return done.stderr


def rows(path):
    text = Path(path).read_text(encoding="utf-8-sig")
    if text.startswith("["):
        return json.loads(text)
    cut = re.compile(",|  +").split
    header, *lines = text.rstrip().splitlines()
    return [dict(zip(cut(header), cut(line), strict=True)) for line in lines]


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("rule", ["", "--each 2", "--shape pairs", "--to teams.csv --with room"])
@pytest.mark.parametrize(
    ("form", "ending"), [("csv", "csv"), ("excel", "csv"), ("json", "json"), ("table", "txt")]
)
def test_each_file_has_only_its_owners_rows(rule, form, ending):
    arguments = f"r.csv {rule} --with email --format {form}"
    run(f"{arguments} -o plain")
    run(f"{arguments} --split a/b -o a/record")
    assert Path("a/record").read_bytes() == Path("plain").read_bytes()
    assert sorted(os.listdir("a/b")) == [f"{tree}.{ending}" for tree in TREES]
    for tree in TREES:
        own = [row for row in rows("plain") if row["from"] == tree]
        assert own and rows(f"a/b/{tree}.{ending}") == own
        assert os.stat(f"a/b/{tree}.{ending}").st_mode & 0o777 == 0o600


@pytest.mark.parametrize("rule", ["--shape pairs", "--each 3 --avoid last", "--keep last"])
def test_the_summary_names_nobody(rule):
    run("r.csv --each 2 -o last")
    assert re.search("|".join(TREES), run(f"r.csv {rule} -o open"))
    summary = run(f"r.csv {rule} --split out")
    assert "5 files in out" in summary and names_only_the_ends(summary)


@pytest.mark.parametrize("rule", ["", "--each 3 --with email --with note", "--to teams.csv"])
@pytest.mark.parametrize("form", ["csv", "excel", "json", "table"])
def test_all_files_have_one_size_whatever_is_drawn_and_still_open(rule, form):
    names = ["Yew", "Oak, Holm", "樫の木", "Érable du Japon", 'Red "Fir"']
    notes = ["x" * 90, "=1", "two\nlines", "\x1b" * 9, "é"]
    emails = [f"{'e' * length}@example.org" for length in [1, 40, 3, 9, 20]]
    save("r.csv", [["name", "email", "note"], *zip(names, emails, notes, strict=True)])
    sizes = set()
    for seed in range(4):
        run(f"r.csv {rule} --format {form} --split out{seed} -o record{seed}", seed=seed)
        sizes |= {path.stat().st_size for path in Path(f"out{seed}").iterdir()}
    assert len(sizes) == 1
    files = [path.rename(f"own{i}") for i, path in enumerate(list(Path("out0").iterdir()))]
    run(f"r.csv {rule} --format {form} -o again --keep {' '.join(map(str, files))}", seed=9)
    assert Path("again").read_bytes() == Path("record0").read_bytes()


def test_padding_adds_no_cell_to_csv():
    run("r.csv --split out")
    with open("out/Elm.csv", newline="") as file:
        assert [row["from"] for row in csv.DictReader(file)] == ["Elm"]


def test_a_new_record_is_private_and_an_old_one_keeps_its_access():
    run("r.csv --split a -o record.csv", umask=0o022)
    assert os.stat("record.csv").st_mode & 0o777 == 0o600
    os.chmod("record.csv", 0o640)
    run("r.csv --split b -o record.csv")
    assert os.stat("record.csv").st_mode & 0o777 == 0o640


def test_the_ending_of_the_record_is_for_it_alone():
    run("r.csv --split out -o record.json")
    assert rows("out/Alder.csv") == json.loads(Path("record.json").read_text())[:1]


def test_a_terminal_changes_nothing():
    status, shown = on_terminal([COMMAND, "assign", "r.csv", "--split", "out"])
    assert status == 0 and names_only_the_ends(shown)
    assert Path("out/Elm.csv").read_text().startswith("from,to\nElm,")


def test_any_name_gives_a_safe_and_distinct_file():
    names = ["..", ".", "a/b", "a\\b", "a:b", "A_B", "a_b (person 3)", "c／d", "../up", "/top"]
    names += ["CON", "nul.txt", "com1", "LPT²", "aux .x", ".hidden", "-rf", "Oak.", "Oak?", "Oak*"]
    names += ["x" * 300, "x" * 301, "樫" * 200, "樫" * 201, "ılex", "Ilex", "Érable", "Holm Oak"]
    names += ["red\x1b[31m", "turn\u202eed", "two\nlines", "$(yew)", "🌲", "🌳", "un\u0378set"]
    save("r.csv", [["name"], *([name] for name in names)])
    before = set(os.listdir())
    run("r.csv --as-is --split out --format json")
    assert set(os.listdir()) == before | {"out"}
    files = {rows(path)[0]["from"]: path.name for path in Path("out").iterdir()}
    assert set(files) == set(names)
    folded = {unicodedata.normalize("NFKD", file).upper() for file in files.values()}
    assert len(folded) == len(names)
    for file in files.values():
        assert len(file.encode()) < 128 and file.isprintable()
        assert not re.search(r'^[-. ]|[<>:"/\\|?*$／]|[. ]\.json$', file), file
        assert not re.match(r"(?i)(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *\.", file), file
    for name in ["Érable", "Holm Oak", "A_B", "a_b (person 3)"]:
        assert files[name] == f"{name}.json"
    assert files["a:b"] == "a_b (person 5).json" and files["-rf"] == "_rf.json"


@pytest.mark.parametrize("kind", ["file", "folder", "link", "broken link"])
def test_nothing_is_overwritten_or_followed(kind):
    os.mkdir("out")
    Path("record.csv").write_text("last year")
    taken = Path("out/Elm.csv")
    match kind:
        case "file":
            taken.write_text("mine")
        case "folder":
            taken.mkdir()
        case _:
            taken.symlink_to("../teams.csv" if kind == "link" else "../absent")
    before = everything()
    assert "Elm.csv already exists" in run("r.csv --split out -o record.csv", 1)
    assert everything() == before


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("--split out -o -", 2, "secret"),
        ("--split out -o /dev/stdout", 2, "secret"),
        ("--split out -o record.xlsx", 2, "workbook"),
        ("--split -", 2, "needs a folder"),
        ("--split teams.csv", 2, "needs a folder"),
        ("--split out -o out/Elm.csv", 1, "a person's file"),
        ("--split out -o out/../out/ELM.csv", 1, "a person's file"),
        ("--split out -o link", 1, "a person's file"),
        ("--split a/b/out -o absent/record.csv", 1, "cannot write absent"),
        ("--split out -o out", 1, "cannot write out"),
        ("--split out --each 5", 1, "derange: "),
    ],
)
def test_a_refusal_leaves_nothing(arguments, status, cause):
    os.symlink("out/Fir.csv", "link")
    before = everything()
    assert cause in run(f"r.csv {arguments}", status)
    assert everything() == before


def test_a_failure_halfway_leaves_nothing():
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    save("r.csv", [["name"], *([tree] for tree in TREES), ["Yew" * 200]])
    before = everything()
    assert "cannot write out/" in run("r.csv --split out", 1, preexec_fn=limit)
    assert everything() == before


def test_an_interrupt_leaves_nothing():
    before = everything()
    trace = ["strace", "-e", "trace=fsync", "-e", "inject=fsync:signal=TERM:when=2"]
    command = [*trace, COMMAND, "assign", "r.csv", "--split", "out"]
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == -signal.SIGTERM and everything() == before
