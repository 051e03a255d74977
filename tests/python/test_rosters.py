"""The same roster and seed give the same draw, however the roster was saved."""

import csv
import io
import subprocess
import unicodedata
import zipfile

import pytest
from binding import COMMAND, ROOT

pytestmark = pytest.mark.command

ROSTERS = ROOT / "tests" / "rosters"

# The file that is varied, and a command that reads it in place of {}.
USES = [
    ("family.csv", "{} --apart household --exclude exclude"),
    ("class.csv", "{}"),
    ("semicolons.csv", "{}"),
    ("names.txt", "{}"),
    ("teams.csv", "names.txt --to {}"),
    ("family-last-year.csv", "family.csv --forbid {}"),
]


def assign(*arguments, **options):
    command = [COMMAND, "assign", "--seed", "1", *arguments]
    return subprocess.run(
        command, cwd=ROSTERS, check=False, capture_output=True, timeout=60, **options
    )


def draw(use, path):
    result = assign(*(word.format(path) for word in use.split()))
    assert result.returncode == 0, result.stderr
    return result.stdout


def saved(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return out.getvalue()


def forms(rows, has_header):
    text = saved(rows)
    for encoding in ["utf-8-sig", "utf-16"]:
        yield encoding, text.encode(encoding)
    texts = {
        "crlf": saved(rows, lineterminator="\r\n"),
        "cr": saved(rows, lineterminator="\r"),
        "no last line end": text.rstrip("\n"),
        "semicolons": saved(rows, delimiter=";"),
        "tabs": saved(rows, delimiter="\t"),
        "quoted": saved(rows, quoting=csv.QUOTE_ALL),
        "sep": "sep=;\n" + saved(rows, delimiter=";"),
        "blank rows": saved([[], *rows[:3], ["", ""], *rows[3:], [" "]]),
        "empty columns": saved([["", *row, "", ""] for row in rows]),
        "spaces": saved([[f"\xa0{cell} \u200b" for cell in row] for row in rows]),
        "decomposed": unicodedata.normalize("NFD", text),
    }
    if has_header:
        texts["capitals"] = saved([[cell.upper() for cell in rows[0]], *rows[1:]])
        texts["title"] = "Winter draw\n" + text
        texts["title and blank"] = "Winter draw, second try\n\n" + text
    yield from ((name, text.encode()) for name, text in texts.items())


@pytest.mark.parametrize(("sample", "use"), USES)
def test_every_form_gives_the_same_draw(sample, use, tmp_path):
    lines = (ROSTERS / sample).read_text(encoding="utf-8").splitlines()
    rows = list(csv.reader(lines, delimiter=";" if sample == "semicolons.csv" else ","))
    expected = draw(use, sample)
    assert expected.count(b"\n") > 4
    for name, data in forms(rows, has_header=sample != "names.txt"):
        (tmp_path / sample).write_bytes(data)
        assert draw(use, tmp_path / sample) == expected, name


def test_what_was_inferred_is_in_the_summary():
    result = assign(input="Winter draw\n\nname\nÉrable\nFir\n".encode())
    assert result.stdout.decode() == "from,to\nÉrable,Fir\nFir,Érable\n"
    for note in [b'"Winter draw"', b"line 3 is the header"]:
        assert note in result.stderr


def test_an_option_settles_a_doubtful_header():
    roster = b"tree,wood\nAlder,north\nBirch,south\n"
    refusal = assign(input=roster)
    assert (refusal.returncode, refusal.stdout) == (1, b"")
    assert refusal.stderr.decode() in (ROOT / "docs/command.md").read_text(encoding="utf-8")
    for options in [["--header"], ["--apart", "wood"]]:
        assert assign(*options, input=roster).stdout == b"from,to\nAlder,Birch\nBirch,Alder\n"
    assert b"\ntree," in assign("--no-header", input=roster).stdout


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("title.txt", ["line 1", "Secret Santa 2026", "--header"]),
        ("no-header.csv", ["Alder, Phone", "--header", "--no-header"]),
        ("above-header.csv", ["line 1", "Rowan", "below the header"]),
        ("cp1250.csv", ["--encoding windows-1252", "UTF-8"]),
    ],
)
def test_a_file_with_two_readings_is_refused(name, words):
    result = assign(f"wrong/{name}")
    assert (result.returncode, result.stdout) == (1, b"")
    for word in words:
        assert word in " ".join(result.stderr.decode().split())


def drawn(*arguments, **options):
    result = assign(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return list(csv.reader(io.StringIO(result.stdout.decode())))[1:]


@pytest.mark.parametrize(
    ("text", "cause", "way"),
    [
        ("a@x.org, b@x.org,\nc@x.org, d@x.org\n", "several people", "--no-header"),
        ("name    home\nAlder   north\nBirch   south\n", "a title or a name", "--header"),
        ("name,home\nAlder,north\nBirch\tnorth\n", "another separator", "--delimiter comma"),
        ("name;home\nAlder;north\nBirch,north\n", "another separator", "--delimiter semicolon"),
    ],
)
def test_pasted_text_with_two_readings_is_refused(text, cause, way):
    result = assign(input=text.encode())
    assert (result.returncode, result.stdout) == (1, b"")
    assert cause in result.stderr.decode()
    assert way.split()[0] in result.stderr.decode()
    assert len(drawn(*way.split(), input=text.encode())) == 2


@pytest.mark.parametrize("text", ["Ash\u2028Elm\nFir\n", "Ash\vElm\vFir", "Ash, Elm & Fir"])
def test_pasted_lists_lose_nobody(text):
    assert [row[0] for row in drawn(input=text.encode())] == ["Ash", "Elm", "Fir"]


def test_a_heading_with_a_comma_after_it_takes_no_part():
    assert len(drawn("wrong/heading-comma.csv")) == 3


def test_a_named_code_page_is_read():
    text = (ROSTERS / "wrong/cp1250.csv").read_text(encoding="cp1250")
    assert drawn("wrong/cp1250.csv", "--encoding", "windows-1250") == drawn(input=text.encode())


def test_a_row_of_totals_is_left_out():
    result = assign("wrong/table-totals.xlsx")
    assert result.stdout.count(b"\n") == 5
    assert b"Ergebnis" not in result.stdout
    assert b"totals" in result.stderr


def values(name, column):
    return [row[-1] for row in drawn(f"wrong/{name}", "--with", column)]


def test_a_merged_value_counts_in_each_column():
    teams, labs = (values("merged-across.xlsx", column) for column in ["team", "lab"])
    assert all(teams + labs)
    assert any(team == lab for team, lab in zip(teams, labs, strict=True))


def test_dates_are_compared_as_they_are_shown():
    assert values("format-month.xlsx", "cohort").count("March 2024") > 1


def test_a_leading_zero_is_kept():
    rows = drawn("wrong/format-leading-zero.xlsx", "--with", "phone")
    assert all(row[-1].startswith("0") for row in rows)


@pytest.mark.parametrize(
    "top",
    [
        "Full name,home",
        "Student ID,home",
        "Vorname,Haus",
        "Class list\nname,home",
        "Section,A\n\nname,home",
        "Exported: today,by me\nname,home",
        "tree,wood\n---,---",
    ],
)
def test_evident_headers(top):
    rows = drawn("--name", "1", input=f"{top}\nAlder,north\nBirch,south\nElm,east\n".encode())
    assert [row[0] for row in rows] == ["Alder", "Birch", "Elm"]


def test_a_usual_heading_may_follow_the_row_numbers():
    rows = drawn(input=b"No.,Participant,wish\n1,Alder,tea\n2,Birch,socks\n3,Elm,gloves\n")
    assert [row[0] for row in rows] == ["Alder", "Birch", "Elm"]
    assert assign(input=b"7,Student,tea\n3,Birch,socks\n5,Elm,gloves\n").returncode == 1


def test_another_code_page_needs_its_name():
    roster = "Клён\nДуб\n".encode("cp1251")
    assert b"--encoding" in assign(input=roster).stderr
    result = assign("--encoding", "cp1251", input=roster)
    assert result.stdout.decode() == "from,to\nКлён,Дуб\nДуб,Клён\n"


def test_a_workbook_is_recognised_by_its_contents(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.csv", "w") as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
    result = assign(tmp_path / "book.csv")
    assert result.returncode == 1
    assert b"book.csv: this is a workbook" in result.stderr
    assert b"save it as CSV" in result.stderr


@pytest.mark.parametrize(("line", "limit"), [("Alder", b"rows"), ("Alder" * 200, b"256 MiB")])
def test_endless_input_is_refused(line, limit):
    with subprocess.Popen(["yes", line], stdout=subprocess.PIPE) as endless:
        result = assign(stdin=endless.stdout)
    assert result.returncode == 1
    assert limit in result.stderr
