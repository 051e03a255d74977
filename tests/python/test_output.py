"""The files that the command writes and reads back, and the arguments that name them."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import textwrap
from pathlib import Path

import pytest
from binding import COMMAND

pytestmark = pytest.mark.command

TREES = ["Alder", "Birch", "Cedar", "Érable", "Fir", "樫"]
FORMS = ["csv", "excel", "json", "table"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("list.txt").write_text("\n".join(TREES) + "\n")


def run(arguments, status=0, before=(), **options):
    options.setdefault("input", "")
    command = [*before, COMMAND, *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == status, done.stderr
    return done


def access(path):
    return subprocess.check_output(["getfacl", "-cnEp", path], text=True).split()


def set_access(*arguments):
    done = subprocess.run(["setfacl", *arguments], capture_output=True, text=True, check=False)
    if "not supported" in done.stderr:
        pytest.skip("this file system has no access control lists")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("form", ["assign", "lines"])
@pytest.mark.parametrize("own", [None, "u:1234:rw", "g:1234:r,o::r"])
@pytest.mark.parametrize("default", [None, "u:4321:rw"])
def test_a_replaced_file_keeps_its_access(form, own, default):
    Path("out").touch(0o600 if own else 0o640)
    if own:
        set_access("-m", own, "out")
    if default:
        set_access("-dm", default, ".")
    before = access("out")
    run(f"{form} list.txt -o out")
    assert "Alder" in Path("out").read_text() and access("out") == before


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can make a file of another group")
@pytest.mark.parametrize(
    ("rights", "after"),
    [
        ("g::rw,o::-", "group::--- other::---"),
        ("g::rw,o::r", "group::r-- other::r--"),
        ("g::-,o::r", "group::--- other::---"),
        ("u:99:r,g::r,o::-", "user:99:r-- group::--- mask::r-- other::---"),
        ("u:99:r,g::-,o::r", "user:99:r-- group::--- mask::r-- other::---"),
    ],
)
def test_a_group_that_cannot_be_kept_gives_nobody_more(rights, after):
    # Unlike pytest's folder and perhaps the checkout, this one is within another user's reach.
    with tempfile.TemporaryDirectory() as place:
        out = Path(shutil.copy("list.txt", place))
        os.chown(place, 1234, 1234)
        os.chown(out, 1234, 4321)
        set_access("-m", rights, out)
        command = [shutil.copy(COMMAND, place), "lines", out, "-o", out]
        subprocess.run(command, user=1234, group=1234, extra_groups=[], check=True)
        assert access(out) == ["user::rw-", *after.split()]


@pytest.mark.parametrize("out", ["new.txt", "list.txt"])
def test_the_file_and_then_its_folder_are_flushed(out):
    trace = ["strace", "-y", "-e", "trace=fsync,/^rename"]
    calls = run(f"lines list.txt -o {out}", before=trace).stderr
    here = re.escape(os.getcwd())
    assert re.match(rf"fsync\(\d+<{here}/\.derange.*\nrename.*\nfsync\(\d+<{here}>\)", calls)


@pytest.mark.parametrize(
    "rest",
    [
        *["book.xlsx", "x.ods", "x.XLS", "x.tsv", "x.pdf", "x.xlsx --format excel"],
        *["x.csv --format json", "x.csv --format table", "x.json --format excel"],
    ],
)
def test_a_name_that_promises_another_format_is_refused(rest):
    path = Path(rest.split()[0])
    path.write_text("mine")
    # The roster is missing, so this comes before anything is read.
    message = run(f"assign absent.txt -o {rest}", 2).stderr
    assert path.name in message and "end the name in" in message and path.read_text() == "mine"


@pytest.mark.parametrize(
    ("rest", "form"),
    [
        ("out.json", "json"),
        ("x.JSON", "json"),
        ("x.json --format json", "json"),
        ("x.csv", "csv"),
        ("x.csv --format excel", "excel"),
        ("x", "csv"),
        ("x.2027", "csv"),
        ("x.txt", "csv"),
        ("x.txt --format table", "table"),
    ],
)
def test_the_ending_chooses_the_format(rest, form):
    run(f"assign list.txt --seed 1 -o {rest}")
    expected = run(f"assign list.txt --seed 1 --format {form}").stdout
    assert Path(rest.split()[0]).read_text() == expected


def test_excel_gets_csv_with_a_mark():
    plain = run("assign list.txt --seed 1").stdout
    assert run("assign list.txt --seed 1 --format excel").stdout == "\ufeff" + plain


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be", "iso-2022-jp", "shift_jis"])
@pytest.mark.parametrize("last", ["Yew", "Yews", "樫", "Y\0w"])
def test_no_encoding_garbles_a_result(form, encoding, last):
    Path("r.txt").write_text(f"Alder\nBirch\nCedar\n{last}\n", encoding=encoding)
    draw = f"assign r.txt --encoding {encoding} --no-header --format {form}"
    run(f"{draw} --seed 1 -o last")
    again = run(f"{draw} --seed 2 --keep last")
    assert "Kept 4 of 4" in again.stderr and again.stdout == Path("last").read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", None])
def test_json_from_other_programs_is_history(encoding):
    text = """\r\n [{"n": [1, {"to": null}], "to": " Érable", "from": "Fir", "from": "Alder"},\r
        {"fr\\u006fm": "Birch", "to": "\\u6a2b"}] """
    Path("h").write_text(text, encoding=encoding)
    draw = "assign list.txt --seed 1"
    if encoding == "cp1252":
        Path("list.txt").write_text("\n".join(TREES), encoding="utf-8-sig")
        draw += " --encoding windows-1252"
    done = run(f"{draw} --keep {'h' if encoding else '/dev/stdin'}", input=text)
    assert "Kept 2 of 2" in done.stderr and "Alder,Érable\nBirch,樫\n" in done.stdout


@pytest.mark.parametrize(
    ("end", "cause"),
    [(', {"from": "Fir"}]', "entry 2"), (", 5]", '"from" and "to"'), ("", "EOF"), ("]]", "line 1")],
)
def test_bad_json_is_refused(end, cause):
    Path("h").write_text('[{"from": "Alder", "to": "Fir"}' + end)
    assert cause in run("assign list.txt --avoid h", 1).stderr


def test_json_takes_at_most_twice_the_memory_of_csv():
    matches = [{"from": "Alder", "to": "Birch"}] * 400_000
    Path("h.json").write_text(json.dumps(matches, indent=8))
    Path("h.csv").write_text("from,to\n" + "Alder,Birch\n" * len(matches))
    peaks = []
    for name in ["h.csv", "h.json"]:
        summary = run(f"assign list.txt --avoid {name}", before=["time", "-f", "%M"]).stderr
        assert "400000 earlier matches" in summary
        peaks.append(int(summary.split()[-1]))
    assert peaks[1] <= 2 * peaks[0]


@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("assign", "--seed 1"),
        ("assign", "--each=2 --seed 1 -o -"),
        ("lines", "--distinct --seed 1"),
    ],
)
def test_the_form_comes_before_its_options(form, options):
    assert "must come first" in run(f"{options} {form} list.txt", 2).stderr


def test_a_value_is_never_taken_for_the_form():
    run("assign -o lines list.txt")
    assert Path("lines").read_text().startswith("from,to")


@pytest.mark.parametrize(
    ("first", "last"),
    [("--shape one-loop", "--shape no-mutual"), ("--each=2", "--each 1"), ("-oa", "--output -")],
)
def test_two_values_for_one_option_are_refused(first, last):
    done = run(f"assign list.txt {first} {last}", 2)
    assert last.split()[0] in done.stderr and "multiple times" in done.stderr
    assert not done.stdout and os.listdir() == ["list.txt"]


def test_a_flag_may_be_repeated():
    run("assign list.txt --no-header --no-header")
    run("lines list.txt --distinct --distinct")


@pytest.mark.parametrize("option", ["--avoid", "--forbid", "--keep"])
@pytest.mark.parametrize("form", [*FORMS, "dated"])
def test_further_files_follow_their_option(option, form):
    run("assign list.txt --seed 1 -o w1")
    Path("w2").write_text("week,from,to\n2,Alder,Fir\n2,Fir,Cedar\n")
    if form != "dated":
        run(f"assign list.txt --seed 2 -o w2 --format {form}")
    right = run(f"assign --seed 3 list.txt {option} w1 {option} w2")
    for words in [
        "list.txt @ w1 w2",
        "@ w1 w2 list.txt",
        "@=w1 @=w2 list.txt",
        "@ w1 w2 -- list.txt",
        "@ w1 list.txt @ w2",
        "@ w1 @ w2",
        "- @ w1 w2",
        "@ w1 w2 -",
        "@ w1 w2 /dev/stdin",
    ]:
        words = words.replace("@", option)
        done = run(f"assign --seed 3 {words}", input=Path("list.txt").read_text())
        assert done.stdout == right.stdout and f"\n2 files of {option}: " in done.stderr, words
    # The last file is no roster, and the one on standard input is not named.
    done = run(f"assign {option} w1 w2", 1, input=Path("list.txt").read_text())
    assert not done.stdout and "w2" in done.stderr and "name the roster" in done.stderr


def test_the_roster_is_the_last_file_that_follows_another():
    run("assign list.txt --seed 1 -o w1")
    right = run("assign list.txt --seed 2 --keep w1 w1 --avoid w1").stdout
    assert run("assign --seed 2 --keep w1 w1 --avoid w1 list.txt").stdout == right


def test_a_roster_is_opened_once():
    run("assign list.txt -o w1")
    calls = run("assign --avoid w1 list.txt", before=["strace", "-e", "trace=/^open"]).stderr
    assert calls.count('"list.txt"') == 1


def test_a_roster_of_journeys_must_be_named_first():
    run("assign list.txt --seed 1 -o w1")
    Path("r.csv").write_text("name,from,to\n" + "".join(f"{tree},north,south\n" for tree in TREES))
    assert "name the roster" in run("assign --avoid w1 r.csv", 1).stderr
    run("assign r.csv --avoid w1")


def test_the_example_of_a_roster_works():
    *_, roster, command = run("assign --help").stdout.split("\n\n")
    Path("family.csv").write_text(textwrap.dedent(roster))
    run(command.strip().removeprefix("derange"))
    assert textwrap.dedent(roster) in run("--generate man").stdout
