"""Whom a written name means, in a cell that lists names or in an earlier result."""

import csv
import io
import shlex
import shutil
import subprocess

import pytest
from binding import COMMAND, ROOT

pytestmark = pytest.mark.command

LOOP = {("Alder", "Birch"), ("Birch", "Cedar"), ("Cedar", "Elm"), ("Elm", "Alder")}
HISTORY = ["--forbid", "--avoid", "--keep"]


@pytest.fixture
def run(tmp_path):
    """Runs among the rosters of tests/rosters/wrong. In a further file, " / " ends a line."""
    shutil.copytree(ROOT / "tests" / "rosters" / "wrong", tmp_path, dirs_exist_ok=True)

    def run(arguments, **files):
        for name, text in files.items():
            data = text if isinstance(text, bytes) else text.replace(" / ", "\n").encode() + b"\n"
            (tmp_path / name).write_bytes(data)
        command = [COMMAND, "assign", *shlex.split(arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


def drawn(done):
    assert done.returncode == 0, done.stderr
    return {(row["from"], row["to"]) for row in csv.DictReader(io.StringIO(done.stdout))}


def refused(done, *phrases):
    assert done.returncode != 0 and not done.stdout, done.stderr
    for phrase in phrases:
        assert phrase in done.stderr


def loop(*names):
    rows = (f"{a},{b}" for a, b in zip(names, names[1:] + names[:1], strict=True))
    return " / ".join(["from,to", *rows])


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        ("exclude-email.csv --exclude not", ["line 2", '"bb@example.org"', '"Birch"']),
        ("exclude-email.csv --exclude-both not", ["line 2", '"bb@example.org"', '"Birch"']),
        ("exclude-married-name.csv --exclude not", ["line 2", '"Birch Oak"', '"Birch Ash"']),
        *[(f"four.txt {option} last-slip.csv", ['"Brich"', '"Birch"']) for option in HISTORY],
    ],
)
def test_a_name_that_is_probably_someone_here_is_doubted(run, arguments, phrases):
    refused(run(arguments), *phrases)
    assert len(drawn(run(f"{arguments} --as-is"))) == 4


@pytest.mark.parametrize(
    ("roster", "last", "phrase"),
    [
        ("Alder / Birch / Cedar", "from,to / Alder,Brich / Birch,Cedar / Cedar,Alder", "Brich"),
        ("Ann Lee / Bob Roy / Cy Wu", loop("Ann Berg", "Bob Roy", "Cy Wu"), "another surname"),
        ("Ann Lee / Ann Wu / Bob Roy", loop("Ann", "Bob"), "could also be"),
        ("name,email / Ann,q@x.org / Bob,r@x.org", loop("q@x.org", "r@x.org"), '"email"'),
        ("Alder / Birch / Cedar", loop("Rowan", "Willow"), "names nobody who is here"),
    ],
)
def test_doubts_of_an_earlier_result(run, roster, last, phrase):
    refused(run("roster --avoid last", roster=roster, last=last), phrase)


def test_a_first_name_that_fits_one_person_is_that_person(run):
    done = run("full-names.txt --keep last-first-names.csv")
    assert {(a.split()[0], b.split()[0]) for a, b in drawn(done)} == LOOP
    assert '"Alder" as "Alder Oak"' in done.stderr
    for seed in range(8):
        done = run(f"full-names.txt --forbid last-first-names.csv --seed {seed}")
        assert not {(a.split()[0], b.split()[0]) for a, b in drawn(done)} & LOOP


def test_other_headings_need_match_columns(run):
    refused(run("four.txt --forbid giver-receiver.csv"), "--match-columns Giver,Receiver")
    assert drawn(run("four.txt --keep giver-receiver.csv --match-columns Giver,Receiver")) == LOOP
    done = run("four.txt --keep giver-receiver.csv --match-columns 'receiver, giver'")
    assert drawn(done) == {(b, a) for a, b in LOOP}
    for wrong in ["Giver", "Giver,Giver", "Giver,Taker"]:
        done = run(f"four.txt --keep giver-receiver.csv --match-columns {wrong}")
        refused(done, "--match-columns")


def test_match_columns_serve_json_and_leave_the_commands_own_results_readable(run):
    files = "--avoid giver-receiver.csv --avoid last-first-names.csv --avoid other"
    other = '[{"Giver": "Alder", "Receiver": "Elm", "year": 2024}]'
    done = run(f"four.txt {files} --match-columns giver,receiver", other=other)
    assert not drawn(done) & (LOOP | {("Alder", "Elm")})
    assert "3 files of --avoid: 9 earlier matches." in done.stderr


@pytest.mark.parametrize(
    ("roster", "earlier", "leaver"),
    [
        ("Alder / Birch / Cedar / Elm", ["Alder", "Rowan", "Birch", "Cedar"], "Rowan"),
        ("Tim / Birch / Cedar / Elm", ["Tim", "Tom", "Birch", "Cedar"], "Tom"),
        ("Ann Lee / Bob Roy / Cy Wu", ["Ann Lee", "Ann", "Bob Roy", "Cy Wu"], "Ann"),
        ("Ann Lee / Bob Roy / Cy Wu", ["Ann Lee", "Ann Berg", "Bob Roy", "Cy Wu"], "Ann Berg"),
        ("s1 / s2 / s3 / s5", ["s1", "s2", "s3", "s4"], "s4"),
    ],
)
def test_someone_who_has_left_is_harmless(run, roster, earlier, leaver):
    done = run("roster --avoid last", roster=roster, last=loop(*earlier))
    assert drawn(done) and leaver in done.stderr and "first names" not in done.stderr


STAFF = [f"{name} Wood" for name in ["Bob", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ida"]]


@pytest.mark.parametrize("option", ["--exclude not", "--avoid last"])
def test_a_changed_surname_is_doubted_unless_several_have_the_first_name(run, option):
    def roster(*anns):
        rows = [*anns, "Tom Roy,,Ann Berg", "Uma Ng,,"]
        return " / ".join(["name,email,not", *rows, *(f"{name},," for name in STAFF)])

    last = loop("Ann Berg", "Zoe Orr", "Tom Roy", *STAFF)
    refused(run(f"r {option}", r=roster("Ann Lee,,"), last=last), "another surname")
    assert drawn(run(f"r {option}", r=roster("Ann Lee,,", "Ann Wu,,")))
    refused(run(f"r {option}", r=roster("Ann Lee,a.berg@x.org,", "Ann Wu,,")), "another surname")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Liz Smith", "Elizabeth Smith"),
        ("Elizabeth Smith", "Liz Smith"),
        ("Christopher Orr", "Chris Orr"),
        ("Danny Orr", "Daniel Orr"),
        ("Bobby", "Robert"),
        ("William", "Billy"),
        ("my husband Tom", "Tom Orr"),
    ],
)
def test_another_form_of_a_name_is_doubted(run, written, meant):
    def roster(name):
        return f"name,not / Ann Lee,{written} / {name}, / Cy Wu, / Di Ng,"

    refused(run("r --exclude not", r=roster(meant)), f'"{written}"', f'"{meant}"')
    assert drawn(run("r --exclude not", r=roster(" ".join(["Uma", *meant.split()[1:]]))))


def test_two_names_in_an_earlier_result_are_two_people_in_a_rule_too(run):
    roster = "name,not / Ann Lee, / Bob Roy,Ann Berg / Cy Wu, / Di Ng,"
    last = loop("Ann Lee", "Ann Berg", "Bob Roy", "Cy Wu", "Di Ng")
    assert drawn(run("r --exclude not --avoid last", r=roster, last=last))
    refused(run("r --exclude not"), "another surname")


def test_a_leaver_whom_a_rule_names_too_is_harmless(run):
    roster = "name,not / Alder,Rowan / Birch, / Cedar, / Elm,"
    assert drawn(run("r --exclude not --avoid last", r=roster, last=loop("Rowan", "Birch", "Elm")))


def test_someone_who_is_plainly_absent_is_harmless_unless_a_rule_needs_them(run):
    roster = "name,one,two / Alder,Rowan,Rowan; Elm / Birch,, / Cedar,, / Elm,,"
    done = run("roster --exclude one", roster=roster)
    assert drawn(done) and '"Rowan"' in done.stderr
    assert ("Alder", "Elm") in drawn(run("roster --only two"))
    for rule in ["--only one", "--require two"]:
        refused(run(f"roster {rule} --as-is"), "line 2", '"Rowan" is not a name')


def test_those_whom_where_leaves_out_are_absent(run):
    roster = "name,in,not / Tim,y,Tom / Tom,n, / Ann Lee,y, / Ann,n, / Elm,y,Ann / Fir,y,"
    done = run(
        "roster --where in=y --exclude not --avoid last",
        roster=roster,
        last=loop("Tom", "Ann", "Elm", "Fir"),
    )
    assert len(drawn(done)) == 4 and "first names" not in done.stderr


@pytest.mark.parametrize("form", ["csv", "excel", "json", "table"])
@pytest.mark.parametrize("encoding", ["windows-1250", "utf-16le"])
def test_a_result_is_utf8_whatever_the_rosters_encoding(run, form, encoding):
    roster = "Łucja\nŠárka\nJiří\nZoë\nElm\n".encode(encoding)
    first = drawn(run(f"roster --encoding {encoding} --seed 1", roster=roster))
    run(f"roster --encoding {encoding} --seed 1 --format {form} -o last")
    done = run(f"roster --encoding {encoding} --keep last")
    assert drawn(done) == first and "5 earlier matches" in done.stderr


@pytest.mark.parametrize("encoding", ["windows-1250", "utf-16le"])
def test_an_earlier_result_may_be_in_the_rosters_encoding(run, encoding):
    files = {"roster": "Jiří\nElm\nFir\n", "last": "from,to\nJiří,Elm\n"}
    files = {name: text.encode(encoding) for name, text in files.items()}
    assert ("Jiří", "Elm") in drawn(run(f"roster --encoding {encoding} --keep last", **files))


def test_a_cell_with_no_value_in_an_earlier_result_is_doubted(run):
    done = run("four.txt --avoid error-group.xlsx --match-columns name,home")
    refused(done, 'column "home": the cell has an error')


def test_a_first_name_that_someone_left_out_has_too_is_doubted(run):
    roster = "name,in,not / Ann Lee,y, / Ann Wu,n, / Bob Roy,y,Ann / Cy Ng,y, / Di Orr,y,"
    refused(run("roster --where in=y --exclude not", roster=roster), '"Ann"', '"Ann Lee"')


def test_a_required_person_whom_where_leaves_out_is_refused(run):
    roster = "name,in,must / Alder,y,Fir / Birch,y, / Cedar,y, / Fir,n,"
    refused(run("roster --where in=y --require must", roster=roster), '"Fir"', "--where leaves")


TWO = {"papers": "name / P1 / P2", "readers": "name / Ann / Bob"}


@pytest.mark.parametrize("option", [*HISTORY, "--bids"])
def test_a_match_that_is_the_wrong_way_round_is_doubted(run, option):
    bid, value = (",bid", ",1") if option == "--bids" else ("", "")
    command = f"papers --to readers {option} f"
    done = run(command, f=f"from,to{bid} / P1,Bob{value} / Ann,P2{value}", **TWO)
    refused(done, 'wrong way round: "Ann" to "P2"', "Swap the two names")
    assert drawn(run(f"{command} --as-is"))
    done = run(f"{command} --match-columns a,b", f=f"a,b{bid} / Bob,P1{value} / Ann,P2{value}")
    refused(done, "Swap the headings of --match-columns")
    assert drawn(run(f"{command} --match-columns b,a"))


def test_someone_who_is_no_longer_a_target_is_not_the_wrong_way_round(run):
    files = {"people": "name / Ann / Bob / Cy", "last": "from,to / Ann,Cy / Cy,Bob"}
    assert drawn(run("people --to readers --apart name --avoid last", **files, **TWO))


def test_bids_are_told_what_they_need(run):
    done = run("papers --to readers --bids f", f="paper,Ann,Bob / P1,0,3", **TWO)
    refused(done, 'one row for each bid, with the columns "from", "to" and "bid"')
    assert "earlier result" not in done.stderr
    refused(run("papers --to readers --least 1"), "--least needs --bids")


SECTIONS = 'name,section,club / Ash,A,x / Oak,A,y / Yew,"A, B",z / Fir,C,w / Elm,C & D,v'


def test_where_doubts_a_cell_that_lists_its_value(run):
    refused(run("r --where section=A", r=SECTIONS), '"A, B" on line 4', "give --lists section")
    assert len(drawn(run("r --where section=A --lists section"))) == 3
    assert len(drawn(run("r --where section=A --as-is"))) == 2
    refused(run("r --where section=B"), "no row fits", "give --lists section")
    refused(run("r --where section=C"), '"C & D" on line 6', "put commas")


def test_several_values_or_columns_need_the_option_repeated(run):
    refused(run("r --where section=A,C", r=SECTIONS), "repeat the option")
    done = run("r --apart section --apart club --lists section,club")
    refused(done, "repeat the option: --lists section --lists club")
