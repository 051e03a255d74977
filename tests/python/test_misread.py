"""Rosters that are easy to misread get the right draw, or none."""

import csv
import io
import shlex
import subprocess

import pytest
from binding import COMMAND

pytestmark = pytest.mark.command

# In these tables, "/" with a space on each side ends a line.
TREES = "Ash / Beech / Holly / Oak / Pine / Yew"
COUPLES = "name,spouse / Ash,Beech / Beech,Ash / Holly,Oak / Oak,Holly / Pine, / Yew,"
FULL = "name,not / Ash Wood,{} / Beech Wood, / Holly Hill, / Holly Dale, / Oak and Elm,"
PANEL = "Ash / Beech / Holly"
TEAMS = "name,team,email / Anna,Red,a@x.org / Tom,Blue,t@x.org / Lia,Blue,l@x.org / Max,Tan,m@x.org"
SURNAMES = (
    "First,Last,partner / Anna,Berg,Tom Berg / Tom,Berg,Anna Berg / Lia,Roy,Max Roy / "
    "Max,Roy,Lia Roy / Zoe,Wu,single / Kai,Ng,single"
)
BY_MAIL = (
    "name,email,partner / Anna,a@x.org,t@x.org / Tom,t@x.org,a@x.org / Lia,l@x.org,m@x.org / "
    "Max,m@x.org,l@x.org"
)
SECTIONS = (
    "Name,Team,Email,Phone / Sales,,, / Anna Berg,a,a@x.org,11 / Tom Roy,b,t@x.org,12 / "
    "Support,,, / Lia Wu,a,l@x.org,13 / Max Ng,b,m@x.org,14"
)
MARKS = "name,quiz / Ash,3 / Beech,4 / Holly,9 / Oak,6 / Pine,7 / Yew,8"
QUIZZES = "Ash,7,15 / Beech,8,19 / Holly,9,12 / Oak,6,11 / Pine,9,17"
FULL_NAMES = " / ".join(f"{a} {b}" for a in TREES.split(" / ") for b in ["Wood", "Hill"])
NUMBERED = " / ".join(f"{n}. {name}" for n, name in enumerate(TREES.split(" / "), 1))


def homes(*labels):
    rows = (f'{name},"{label}"' for name, label in zip(TREES.split(" / "), labels, strict=True))
    return " / ".join(["name,home", *rows])


@pytest.fixture
def run(tmp_path):
    def run(roster, options="", other="", seed=1):
        for name, text in [("roster", roster), ("other", other)]:
            data = text if isinstance(text, bytes) else text.replace(" / ", "\n").encode() + b"\n"
            (tmp_path / name).write_bytes(data)
        command = [COMMAND, "assign", "roster", f"--seed={seed}", *shlex.split(options)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


def matches(done):
    assert done.returncode == 0, done.stderr
    return [tuple(row) for row in csv.reader(io.StringIO(done.stdout))][1:]


def possible(run, *arguments):
    return {match for seed in range(40) for match in matches(run(*arguments, seed=seed))}


DOUBTED = [
    (homes("a", "", "b", "", "c", ""), "--apart home", "", ["merged", 'line 3 below "a"']),
    (homes("south", "suoth", *"aabb"), "--apart home", "", ['"suoth" is nearly "south"']),
    (homes("Willows", "Willows", "Wilows", *"abb"), "--apart home", "", ['"Wilows" is nearly']),
    (homes("Flat 1", "Flat 1", "flat1", "flat1", *"aa"), "--within home", "", ["flat1"]),
    (homes("Côte", "Cote", *"aabb"), "--apart home", "", ["Côte"]),
    (homes("choir; chess", "chess", *"aabb"), "--apart home", "", ["--lists home", '"chess"']),
    (homes("Beech", "Ash", "Ash", *"abb"), "--apart home", "", ["--exclude-both home"]),
    (homes(*"112233"), "--apart home --to other", "home / Flat 1 / Flat 2", ['"1"', '"Flat 1"']),
    (homes(*[""] * 6), "--apart home", "", ["that column empty"]),
    (homes("Eng", *"aabbc"), "--apart home --to other", "name,home / X,Engineering", ['"Eng"']),
    (homes("North", "Notrh", *"aabb"), "--where home=north", "", ['"Notrh" on line 3']),
    (homes("a and b", "b", *"ccdd"), "--apart home --lists home", "", ["put commas"]),
    (homes("Garden", "Gardem", *"aabb"), "--apart home", "", ['"Gardem" is nearly']),
    (SURNAMES, "--apart partner", "", ["--exclude-both partner --surname Last"]),
    (BY_MAIL, "--apart partner", "", ["--exclude-both partner --name email"]),
    (SECTIONS, "", "", ['"Support" on line 5', "section"]),
    ("Secret Santa 2025 / Anna / Tom / Lia / Max", "", "", ['"Secret Santa 2025"', "title"]),
    ("Christmas gift exchange list / " + FULL_NAMES, "", "", ['"Christmas gift', "title"]),
    ("name,fee / Ash,5 / Oak,7 / Yew,9 / TOTAL,21", "", "", ['"TOTAL" on line 5']),
    ("name,set,fee / Ash,a,5 / Oak,b,7 / Yew,a,9 / Collected,,21", "", "", ['"Collected"']),
    (TREES + " /  / Gifts are due on 12 May", "", "", ['"Gifts are due on 12 May"']),
    ("Ash / Oak / # left in May / Yew", "", "", ['"# left in May"']),
    (f"name,quiz,test / Points Possible,10,20 / {QUIZZES}", "", "", ["on line 2"]),
    (f"name,quiz,test / {QUIZZES} / Yhteensä,39,74", "", "", ["on line 7", "sum"]),
    ("name,set,fee / Ash,a,5 / Oak,b,7 / Yew,a,9 / Total,,21", "--to roster", "", ['"Total"']),
    ("Nr,Tree,set / 1,Ash,a / 2,Oak,a / 3,Yew,b", "--header", "", ["row numbers", "--name Tree"]),
    ("Team,Student,Member / a,Ash,Oak / b,Oak,Yew", "", "", ["--name Student, --name Member"]),
    ("Ash / Oak - left / Yew", "", "", ['"Oak - left" on line 2', "remark"]),
    (homes("Smith", "The Smiths", *"aabb"), "--apart home", "", ['"The Smiths" is nearly']),
    (homes("Roy family", "Roy", *"aabb"), "--apart home", "", ['"Roy" is nearly']),
    (homes("Ann & Tom", "Tom & Ann", *"aabb"), "--apart home", "", ["--lists home", '"tom"']),
    (homes("A, G1", "B, G1", *"aabb"), "--apart home", "", ["--lists home", '"g1"']),
    (MARKS + " / Class Average,6.2", "", "", ['"Class Average"']),
    (MARKS + " / Mean,6.2 / Median,6.5", "", "", ['"Mean"', '"Median"']),
    ("name,fee / Ash,1 / Oak,2 / A total,3 / Yew,4 / Fir,4 / B total,8", "", "", ['"B total"']),
    (NUMBERED + " / 7. / 8.", "", "", ['"8."']),
    ("Office Party / " + NUMBERED, "", "", ['"Office Party"', "title"]),
    ("Office Party / - Ash / - Oak / - Yew", "", "", ['"Office Party"', "title"]),
    ("Class 7B / " + TREES, "", "", ['"Class 7B"', "title"]),
    ("Set 1 / Ash / Oak /  / Set 2 / Yew / Fir", "", "", ['"Set 2"', "title"]),
    ("Adults / Al Ash / Bo Oak /  / Kids / Cy Yew / Di Fir", "", "", ['"Kids"', "heading"]),
    ("Ash / 9:14 AM / Oak / 9:15 AM / Yew / 9:20 AM", "", "", ['"9:20 AM"']),
    ("Ash / a@x.org / Oak / o@x.org / Yew / y@x.org", "", "", ['"y@x.org"']),
    ("name,id / Red Team, / Ash,1 / Oak,2 / Tan Team, / Yew,3 / Fir,4", "", "", ['"Tan Team"']),
    *(
        (f"{TREES} / {row}", "", "", [f'"{row}"'])
        for row in ["6 people", "Updated: 01.12.2026", "Test Student", "Vacant", "e.g. Jane Doe"]
    ),
    (TEAMS + " / Lia Roy,Red,L@x.org", "", "", ['"Lia" on line 4', "one person"]),
    ("Ann Lee / Bo Oak / Cy Yew / Lee, Ann", "", "", ['"Lee, Ann" on line 4', "one person"]),
    (homes("1 Oak St", "1 Oak Street", *"aabb"), "--apart home", "", ["is nearly"]),
    (homes("Univ. of York", "York University", *"aabb"), "--apart home", "", ["is nearly"]),
    (TREES + " / TBD / N/A", "", "", ['"N/A"', "empty place"]),
    (TREES + " / Budget: $25", "", "", ['"Budget: $25"']),
    ("Guests (6) / " + TREES, "", "", ['"Guests (6)"']),
    ("Q1,Q2 / Your name,Your set / Ash,a / Oak,b", "--header", "", ['"Your name" on line 2']),
    ("name / {id: 1} / " + TREES, "", "", ['"{id: 1}"']),
    (homes("Home 2", "2", *"aabb"), "--apart home", "", ['"2" is nearly "Home 2"']),
    (homes("a", '""', "b", '""', "c", "c"), "--apart home", "", ["the value above"]),
    (homes("a", "Ditto", *"bbcc"), "--apart home", "", ['"Ditto"', "the value above"]),
    ("name / Ash / Oak", "--to other", "name / ash", ['"Ash" on line 2', "--apart name"]),
    ("Ash / Oak", "--to other --each 2", "Oak / Ash", ['"Oak" on line 2', "--apart 1"]),
    *(
        (f"name,quiz,test / {QUIZZES} / {row}", "", "", [f'"{row.split(",")[0]}" on line 7'])
        for row in ["Highest,9,19", "Out of,10,20", "Std Dev,1.3,3.35", "Keskiarvo,7.8,14.8"]
    ),
    (f"name,quiz,test / Max. Marks,10,20 / {QUIZZES}", "", "", ['"Max. Marks" on line 2']),
    (f"name,quiz,test / {QUIZZES} / Max,9,19 / Min,6,11", "", "", ['"Max"', '"Min"']),
    *(
        (f"{title} / {names}", "", "", [f'"{title}" on line 1', "title"])
        for title, names in [
            ("Office Party", TREES),
            ("Bureau Nord", TREES),
            ("WICHTELN", TREES),
            ("Office Party", FULL_NAMES),
            ("Wood Family", FULL_NAMES),
            ("Mill Lane Winter Gifts", FULL_NAMES),
        ]
    ),
    *(
        (PANEL, "--to other", other, ["other: ", words])
        for other, words in [
            ("Essay topics / Rome / Old maps / Tides / Salt", '"Essay topics" on line 1'),
            ("Rome / Old maps (withdrawn) / Tides", '"Old maps (withdrawn)"'),
            ("Rome / Tides / Deadline: 3 May", '"Deadline: 3 May"'),
            ("Ann Lee / Bo Wu / Lee, Ann", "twice"),
            ("Old maps / Tides / Old maps.", "twice"),
            ("reviewer / Ann / Bo (in Rome) / Cy", '"Bo (in Rome)"'),
        ]
    ),
    ("name,not / Al Oak,Bo Ash / Bo Yew, / Cy Fir, / Di Elm,", "--exclude not", "", ["surname"]),
    ("name,not / Al Oak,Dr Yew / Bo Yew, / Cy Fir, / Di Elm,", "--exclude not", "", ['"Bo Yew"']),
    ("name,a,b / Al,8,7 / Bo,6,9 / Cy,7,8 / Di,5,6 / Everyone,6.5,7.5", "", "", ["the mean"]),
    *(
        (f"name,boss / {name}, / Bo Yew,{cell} / Cy Fir, / Di Elm,", "--apart boss", "", [name])
        for name, cell in [("Dr. Al Oak", "Al Oak"), ("Al Oak", "A. Oak"), ("Al Oak", "Al Oak (7)")]
    ),
]


@pytest.mark.parametrize(("roster", "options", "other", "words"), DOUBTED)
def test_a_doubt_stops_the_draw_unless_all_is_as_meant(run, roster, options, other, words):
    done = run(roster, options, other)
    assert (done.returncode, done.stdout) == (1, ""), done.stderr
    assert all(word in done.stderr for word in [*words, "--as-is"]), done.stderr
    as_is = run(roster, f"{options} --as-is", other)
    assert "doubt" not in as_is.stderr and (as_is.stdout or "impossible" in as_is.stderr)


def test_all_doubts_come_in_one_refusal_and_nothing_is_written(run, tmp_path):
    roster = homes("north", "nroth", "a", "ditto", "b", "b") + " / Elm (left),c / Total,"
    done = run(roster, "--apart home -o out.csv --split letters")
    assert done.returncode == 1 and "4 doubts" in done.stderr
    assert all(word in done.stderr for word in ['"nroth"', '"ditto"', '"Elm (left)"', '"Total"'])
    assert {path.name for path in tmp_path.iterdir()} == {"roster", "other"}


def test_a_failure_does_not_hide_the_doubts(run):
    done = run("name,only / Ash,Larch / Oak, / Yew, / Total,", "--only only")
    assert '"Larch" is not a name' in done.stderr and '"Total" on line 5' in done.stderr


CLEAN = [
    (homes("Iceland", "Ireland", "Ireland", "Austria", "Australia", "Iran"), "--apart home"),
    (homes("Iceland", "Iceland", "Ireland", "Ireland", "Ireland", "Ireland"), "--within home"),
    (homes(*"abcdef"), "--apart home"),
    (homes("a", "", "b", "c", "", "d"), "--apart home"),
    (homes(*"aaaaaa"), "--within home"),
    ("Ash (Sales) / Ash (Stores) / Oak / Oak 2 / Yew / Fir", ""),
    ("name,email / Wei Li,a@x.org / Li Wei,b@x.org", ""),
    ("name,set,email / Al Ash,, / Bo Oak,a,b@x.org / Cy Yew,b,c@x.org / Di Fir,,", ""),
    (homes("Team 1", "Team 1", "Team 2", "Team 3", "Team 11", "Team 12"), "--apart home"),
    (homes("Group A", "Group A", "Group B", "GroupC", "GroupD", "Group E"), "--apart home"),
    (homes("north", "north", "south", "Hill", "Hall", ""), "--apart home"),
    (homes("XVII", "XVIII", "C", "C++", "C#", "C#"), "--apart home"),
    (homes("A+", "A-", "1.1", "11", "male", "male"), "--apart home"),
    (homes(*["1 Mill Lane, Town"] * 2, *["2 High Road, Town"] * 2, "", ""), "--apart home"),
    (homes("", "Ash", "Ash", "Oak", "Oak", "Oak"), "--apart home"),
    (homes("yes", "yes", "yes", "no", "no", "no"), "--apart home"),
    (homes("Europe/Rome", "Europe/Oslo", "1 Oak St", "1 Oak Rd", "a", "a"), "--apart home"),
    (TEAMS + " / Mia,Tan,l@x.org / Ana de los Ríos,Red,", ""),
    ("Grandma / " + FULL_NAMES + " / Ash Wood 2", ""),
    ("Sparse graphs / Total variation bounds / Random walks", ""),
    (NUMBERED + " / Fir", ""),
    (homes("Research & Design", "Art & Design", *"aabb"), "--apart home"),
    (homes("Austin, TX", "Dallas, TX", *"aabb").replace("home", "Home town"), "--apart 2"),
    (homes("Family", "Family", "Friends", "Friends", "The Elms", "The Oaks"), "--apart home"),
    (f"name,quiz,test / Max,10,20 / {QUIZZES} / Mark,8,15 / Dev,7.5,14.5", ""),
    ("name,id,seat / Ash,1,1 / Beech,2,2 / Holly,3,3 / Oak,4,4", ""),
    (COUPLES, "--exclude-both spouse"),
    (BY_MAIL, "--name email --exclude-both partner"),
    ("First,Last / Anna,Berg / Tom,Roy", "--surname Last"),
    ("Kid,Partner / Ash,Oak / Oak,Ash / Yew, / Fir,", "--exclude-both Partner"),
    ("tree,wood / Ash,a / Oak,a / Yew,b / Fir,b", "--apart wood"),
    ("Baum,Alter / Ash,7 / Oak,7 / Yew,9 / Fir,9", "--apart Alter"),
    ("Winter draw / name,set / Ash,a / Oak,b", ""),
    ("Team,Red /  / " + TEAMS, ""),
    ("name,id,set / Ash,1,2 / Oak,2,1 / Yew,3,2 / Fir,4,1", "--apart set"),
    ("id,Team name / s1,red / s2,red / s3,blue / s4,blue", ""),
    ("name,set,email / Ash,a,a@x.org / Oak,, / Yew,b,y@x.org / Fir,b,f@x.org", ""),
    ("Max / Min / Nan / Na / Sok Mean / Li Sum / Ash / Oak / Yew", ""),
    ("name,set / Guest 1,a / Ash,a / Oak,b / Yew,b", ""),
    (homes("Home", "Home", "Home 1", "Home 2", "Home A", "Away"), "--apart home"),
    (TREES, "--to roster --apart 1"),
    ("1 / 2", "--to roster --each 2"),
    ("name,A or B / Ash,Set A / Oak,Set A / Yew,Set B / Fir,Set B", "--apart 2"),
    ("Yew de la Forêt / Ash / Oak / Fir", ""),
    ("name,age,email / Ash,10,a@example.org / Oak,20,o@example.org / Yew,30,y@example.org", ""),
    ("name,email / Ash, / Oak,o@example.org / Yew,y@example.org / Fir,f@example.org", ""),
    ("id,set / 407,a / 112,a / 950,b / 301,b", "--apart set"),
    ("email,pupil / a@example.org,Ash / o@example.org,Oak", ""),
    ("Ash / Oak / Yew de la Forêt / Fir Jr. /  / Elm", ""),
    ("name,set,fee / Ash,a,5 / Oak,b,5 / Yew,a,10 / Fir,b,20", ""),
    ("name,not / Al B.,Bo C. / Bo D., / Cy E.,", "--exclude not"),
    ("name / Érable / Miloš / O’Fir / Çam / Føhre", ""),
]


@pytest.mark.parametrize(("roster", "options"), CLEAN)
def test_a_clean_roster_is_drawn(run, roster, options):
    assert matches(run(roster, options))


@pytest.mark.parametrize(
    "roster",
    [
        "Response ID,Your name,Team / R_1abXk29,Ash,a / R_7c,Oak,b",
        ",pupil,set / 0,Ash,a / 1,Oak,a",
        "id,Student name / 407,Ash / 112,Oak",
        "Sent,What is your name?,id / 2026-05-01T09:00:07Z,Ash,1 / 2026-05-02T10:30:00Z,Oak,2",
        "Team name,Player / red,Ash / blue,Oak",
    ],
)
def test_the_only_column_of_people_has_the_names(run, roster):
    done = run(roster, "--header")
    assert matches(done) == [("Ash", "Oak"), ("Oak", "Ash")] and "the names are in" in done.stderr


def test_a_word_for_an_empty_cell_is_no_group_unless_taken_as_it_is(run):
    roster = homes("N/A", "N/A", *"aabb")
    assert 'read "N/A" as empty' in run(roster, "--apart home").stderr
    assert ("Ash", "Beech") in possible(run, roster, "--apart home")
    assert ("Ash", "Beech") not in possible(run, roster, "--apart home --as-is")


def test_the_summary_says_what_each_rule_did(run):
    assert '6 people.\n  The first is "Ash", and the last is "Yew".' in run(TREES).stderr
    assert "keeps nobody apart" in run(homes(*"abcdef"), "--apart home").stderr
    assert "home: 3 groups, 1 empty cell." in run(homes(*"aabbc", ""), "--apart home").stderr
    assert "spouse: 4 names in 4 cells" in run(COUPLES, "--exclude spouse").stderr


REFUSED = [
    ("name,fee / Ash,5 / Oak,7 / Yew,9 / ,21", "", ["line 5", "remove the line"]),
    (homes(*"aabbcc"), "--where home=d", ["no row fits", '"a", "b", "c"']),
    (homes(*"aabbcc"), "--where home=a --where name=Yew", ["every --where"]),
    (homes(*"aabbcc"), "--where hom=a", ['nearest is "home"']),
    (homes(*"aabbcc"), "--lists home", ["add --apart home"]),
    (homes("a, b", *"aabbc"), "--within home --lists home", ["impossible", "Yew"]),
    (COUPLES, "--apart spouse", ["--exclude-both spouse"]),
    (COUPLES.replace(", /", ",none /") + "none", "--apart spouse", ["--exclude-both"]),
    ("name,with / Ash Wood,Oak / Oak Hill, / Yew Dale,", "--apart with", ["--exclude-both"]),
    *((TREES, f"{option} Beech", [f"{option} takes a column"]) for option in ["--only", "--with"]),
    (TREES, "--exclude Ash", ['"Ash"', "line 1"]),
    (TREES, "--name Beech", ['"Ash"', "line 1"]),
    ("pupil,set / Ash,red / Oak,blue / Yew,blue", "--apart red", ['"red"', "line 2"]),
    ("Ash,red / Oak,red / Yew,blue / Fir,blue", "--apart red", ["--no-header"]),
    ("Ash,Oak / Oak,Ash / Yew,Fir / Fir,Yew", "--exclude Oak", ["--no-header"]),
    ("Ash,Member / Oak,Coach / Yew,Parent", "", ["--no-header"]),
    ("Sent,Tree,id / 2026-05-01T09:00:07Z,Ash,1 / 2026-05-02T10:30:00Z,Oak,2", "", ["Tree"]),
    ("people: /   - Ash /   - Oak / apart: /   - Ash", "", ["not a list"]),
    ("[draw] / first = Ash / second = Oak", "", ["not a list"]),
    ('["Ash", "Oak", "Yew"]', "", ["not a list"]),
    ("First name,Family / Ash,Wood / Ash,Hill / Oak,Hill", "", ["--surname Family"]),
    ("ID,Name,Your name / 1,,Ash / 2,,Oak", "", ['--name "Your name"']),
    (SURNAMES, "--exclude-both partner", ['"Tom Berg" is not a name']),
    (BY_MAIL, "--exclude-both partner", ['"t@x.org"', '"email"']),
    ("name,set / Ash,a,1 / Oak,b / Yew,a,2 / Fir,b,3", "", ["line 2", "too many: 4, 5"]),
    ("name,spouse / Ash,Larch / Oak,Maple / Yew,Rowan", "--exclude-both spouse", ["needs names"]),
    (FULL.format("Holly"), "--exclude not", ["Holly Hill", "Holly Dale"]),
    (FULL.format("Beech Wod"), "--exclude not", ['nearest is "Beech Wood"']),
    (FULL.format("Beech Wood (cousin)"), "--exclude not", ['nearest is "Beech Wood"']),
    (FULL.format("Larch"), "--only not", ['"Larch" is not a name']),
    (homes("red", "red", "blue", "blue", "grey", "grey"), "--exclude home", ["--apart"]),
    (homes("Beach", "", "Oka", "", "Yeww", ""), "--exclude home", ["line 2", "line 4", "line 6"]),
    ("name,set / Ash,a / ,a / Oak,b / ash,b / OAK,c", "", ["line 3", "line 5", "line 6"]),
]


@pytest.mark.parametrize(("roster", "options", "words"), REFUSED)
def test_a_wrong_question_is_refused(run, roster, options, words):
    done = run(roster, options)
    assert (done.returncode, done.stdout) == (1, ""), done.stderr
    assert all(word in done.stderr for word in words), done.stderr


@pytest.mark.parametrize(
    ("roster", "options", "advice"),
    [
        (BY_MAIL, "--exclude-both partner", "--apart"),
        (FULL.format("Beech Wod"), "--only not", "does nothing"),
        ("name,Wish / Ash,socks / Ash,tea / Oak,a book", "", "Wish"),
    ],
)
def test_a_refusal_gives_no_wrong_advice(run, roster, options, advice):
    done = run(roster, options)
    assert done.returncode == 1 and advice not in done.stderr, done.stderr


@pytest.mark.parametrize(
    "roster",
    [
        *(" / ".join(mark + name for name in ["Ash", "Oak", "Yew"]) for mark in ["* ", "•", "•\t"]),
        "- [ ] Ash / - [x] Oak / - [ ] Yew",
        "1) Ash / 2) Oak / 3) Yew",
        "Ash, Oak and Yew",
        "Ash; Oak; Yew",
        "Trees: Ash, Oak, Yew",
        "1. Ash / 2. Oak / Yew",
        "Trees / ===== / Ash / Oak / Yew",
        "| Tree | Set | / |:--|--:| / | Ash | a | / | Oak | b | / | Yew | c |",
        "+------+ / | name | / +------+ / | Ash  | / | Oak  | / | Yew  | / +------+",
        "name|team / Ash|a / Oak|b / Yew|c",
    ],
)
def test_a_typed_list_gives_the_draw_of_a_plain_one(run, roster):
    last = "from,to / - Ash,2. Oak / Oak,Yew"
    done = run(roster, "--avoid other", last)
    assert matches(done) == [("Ash", "Yew"), ("Oak", "Ash"), ("Yew", "Oak")]
    assert "2 earlier matches" in done.stderr


@pytest.mark.parametrize(
    ("cell", "excluded"),
    [
        *((cell, []) for cell in ["none", "N/A", "-", "Nobody."]),
        ("Beech Wood & Holly Hill", ["Beech Wood", "Holly Hill"]),
        ('"Holly Hill, Holly Dale, and Beech"', ["Beech Wood", "Holly Hill", "Holly Dale"]),
        ("Oak and Elm", ["Oak and Elm"]),
        ("Oak and Elm and Holly Dale", ["Oak and Elm", "Holly Dale"]),
    ],
)
def test_a_cell_lists_names_as_people_write_them(run, cell, excluded):
    drawn = possible(run, FULL.format(cell), "--exclude not")
    others = {"Beech Wood", "Holly Hill", "Holly Dale", "Oak and Elm"}
    assert {to for origin, to in drawn if origin == "Ash Wood"} == others - set(excluded)


def test_a_name_wins_over_a_placeholder_and_a_first_name_is_reported(run):
    assert ("Ash", "None") not in possible(run, "name,not / Ash,none / None, / Oak,", "--exclude 2")
    assert '"Beech" as "Beech Wood"' in run(FULL.format("Beech"), "--exclude not").stderr


def test_the_names_need_not_come_first(run):
    drawn = possible(run, "team,pupil / a,Ash / a,Oak / b,Yew / b,Fir", "--apart team")
    assert {to for origin, to in drawn if origin == "Ash"} == {"Yew", "Fir"}


def test_apostrophes_are_alike(run):
    drawn = possible(run, "Ash / O'Oak / Yew", "--forbid other", "from,to / Ash,O’Oak")
    assert ("Ash", "O'Oak") not in drawn


def test_exclude_both_holds_in_both_directions(run):
    roster = "name,not / Ash,Oak / Oak, / Yew, / Fir,"
    one, both = (
        possible(run, roster, f"{option} not") for option in ["--exclude", "--exclude-both"]
    )
    assert ("Oak", "Ash") in one - both and ("Ash", "Oak") not in one | both


def test_a_surname_is_part_of_the_name_everywhere(run):
    roster = "Last,First name,not / Wood,Ash,Ash Hill / Hill,Ash, / Dale,Oak, / ,Yew,"
    drawn = possible(
        run, roster, "--surname Last --exclude not --forbid other", "from,to / Ash Wood,Yew"
    )
    assert {to for origin, to in drawn if origin == "Ash Wood"} == {"Oak Dale"}


def test_targets_may_be_worded_freely(run):
    targets = ["Red Team", "Graphs: a survey", "Room 3 (upstairs)", "Take out the bins", "Email"]
    targets += ["French to English", "English to French", "C basics", "C++ basics", "Salt", "Tea"]
    assert matches(run(PANEL, "--to other", " / ".join(targets)))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Total,,", "a total"),
        ("Elm (left),a,", "a remark"),
        ("Ash Wood,a, / Wood Ash,b,", "twice"),
        ("Elm,Côte, / Fir,Cote,", '"Cote"'),
        ("Elm,ditto,", "the value above"),
        ("Elm,a,Fir / Fir,b,Elm", "--exclude-both"),
    ],
)
def test_every_row_and_value_of_a_large_roster_is_checked(run, row, cause):
    rows = [f"p{i},h{i}," for i in range(22_000)]
    rows.insert(20_500, row)
    done = run(" / ".join(["name,home,with", *rows]), "--apart home --apart with")
    assert done.returncode == 1 and cause in done.stderr, done.stderr


def test_a_slip_is_found_after_any_number_of_leavers(run):
    roster = " / ".join([*(f"p{i}" for i in range(3000)), "Birch"])
    last = " / ".join(["from,to", *(f"p{i},p{i + 5000}" for i in range(3000)), "p0,Brich"])
    done = run(roster, "--forbid other", last)
    assert done.returncode == 1 and "1 doubt" in done.stderr and '"Brich"' in done.stderr


@pytest.mark.parametrize(
    ("heading", "ash", "oak"),
    [
        ("manager", "Ash Wood", "Oak Wood"),
        ("chef", "Ash", "Oak"),
        ("chef", "Ash@x.org", "Oak@x.org"),
        ("manager_id", "0", "3"),
    ],
)
def test_apart_keeps_a_manager_from_their_reports(run, heading, ash, oak):
    names, cells = TREES.split(" / "), ["", ash, ash, "", oak, oak]
    rows = (f"{name} Wood,{n},{name}@x.org,{cells[n]}" for n, name in enumerate(names))
    roster = " / ".join([f"name,id,email,{heading}", *rows])
    teams = [{f"{name} Wood" for name in team} for team in (names[:3], names[3:])]
    drawn = possible(run, roster, f"--apart {heading}")
    assert len(drawn) == 18 and not any(set(match) <= team for match in drawn for team in teams)
    assert "from their groups: Ash Wood, Oak Wood." in run(roster, f"--apart {heading}").stderr


def test_apart_keeps_a_person_from_the_target_that_their_value_names(run):
    drawn = possible(
        run,
        "name,mentor / Ash,Elm / Oak,Fir",
        "--to other --apart mentor",
        "name,mentor / Elm,Box / Fir,Box",
    )
    assert drawn == {("Ash", "Fir"), ("Oak", "Elm")}


@pytest.mark.parametrize(
    "roster", [homes(*["Yew"] * 3, *["Red"] * 3), "id,home / 1,2 / 2,1 / 3,1 / 4,2"]
)
def test_a_group_may_have_someones_name_by_chance(run, roster):
    done = run(roster, "--apart home")
    assert matches(done) and "from their groups" not in done.stderr


def test_an_absent_name_with_a_comma_is_one_name(run):
    rows = (f'"Wood, {name}",' for name in [*TREES.split(" / "), "Elm", "Fir"])
    roster = " / ".join(["name,not", '"Hill, Box","Dale, Ash"', *rows])
    assert '"Dale, Ash" is not a name' in run(roster, "--exclude not").stderr
    done = run(roster, "--exclude not --as-is")
    assert matches(done) and 'skipped "Dale, Ash"' in done.stderr


def test_authors_may_share_first_names_with_the_reviewers(run):
    papers = (f"P{n},{name} Hill" for n, name in enumerate(TREES.split(" / ")))
    reviewers = "reviewer / Ash Wood / Oak Dale / Box Lee"
    assert matches(
        run(" / ".join(["title,by", *papers, "Q,Box Lee"]), "--to other --exclude by", reviewers)
    )
