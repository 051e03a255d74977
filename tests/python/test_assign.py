"""`derange assign`, as an organiser uses it."""

import csv
import hashlib
import io
import itertools
import json
import random
import subprocess
from collections import Counter

import pytest
from binding import COMMAND
from csv_files import load, save

pytestmark = [pytest.mark.command, pytest.mark.usefixtures("folder")]

SEEDS = range(12)
AWKWARD = ["=Cedar", "'=Cedar", "+1", "-x", "@y", "Oak, Holm", 'a "b"', "a;b", "x  y", "樫の木"]
AWKWARD += ["red\x1b[31m", "c1\x9bx", "turn\u202eed", "two\nlines"]


def run(arguments, status=0, stdin=subprocess.DEVNULL):
    command = [COMMAND, "assign", *arguments.split()]
    done = subprocess.run(command, stdin=stdin, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    assert not (status and done.stdout)
    return done


def draw(arguments, seed=1):
    header, *rows = csv.reader(io.StringIO(run(f"{arguments} --seed {seed}").stdout))
    assert header[:2] == ["from", "to"]
    return [(row[0], row[1]) for row in rows]


def summary(arguments):
    return run(f"{arguments} --seed 1").stderr


def refusal(arguments, status=1):
    return run(arguments, status).stderr


def test_the_family():
    people = load("family.csv")
    last = {(row["from"], row["to"]) for row in load("family-last-year.csv").values()}
    excluded = {("Alder", "Cedar"), ("Alder", "Larch"), ("Cedar", "Holm Oak"), ("Fir", "Alder")}
    excluded |= {("Larch", "Birch"), ("Larch", "Fir")}
    arguments = "family.csv --apart household --exclude exclude --avoid family-last-year.csv"
    seen = set()
    for seed in range(40):
        matches = draw(arguments, seed)
        assert [a for a, _ in matches] == list(people) and {b for _, b in matches} == set(people)
        seen |= set(matches)
    assert not seen & (last | excluded)
    homes = {(people[a]["household"], people[b]["household"]) for a, b in seen}
    assert {a for a, b in homes if a == b} == {""}
    text = summary(arguments)
    for part in (
        "8 people",
        "ignored: email",
        "exactly uniform",
        "no repeats",
        "1 who has left: Willow",
    ):
        assert part in text


def test_several_each_within_sections():
    people, matches = load("class.csv"), draw("class.csv --each 3 --apart team --within section")
    assert len(set(matches)) == 3 * len(people)
    assert set(Counter(b for _, b in matches).values()) == {3}
    assert all(people[a]["team"] != people[b]["team"] for a, b in matches)
    assert all(people[a]["section"] == people[b]["section"] for a, b in matches)


def test_another_table_has_even_loads():
    people, matches = load("class.csv"), draw("class.csv --to teams.csv --each 2 --apart team")
    assert Counter(b for _, b in matches) == dict.fromkeys(load("teams.csv"), len(people) // 3)
    assert all(people[a]["team"] != b for a, b in matches)


@pytest.fixture
def tracks():
    save("talks.csv", ["name,track", *(f"p{i},a" for i in range(6)), "q,b"])
    save("panel.csv", ["name,track,max", "Ash,a,2.0", "Oak,a,", "Yew,b,3", "Fir,b,0"])
    return "talks.csv --to panel.csv"


def test_capacities_come_from_a_column(tracks):
    arguments = f"{tracks} --within track --capacity max"
    for seed in SEEDS:
        assert Counter(b for _, b in draw(arguments, seed)) == {"Ash": 2, "Oak": 4, "Yew": 1}
    text = summary(arguments)
    assert "max: 3 limits, 1 empty cell" in text
    assert "Loads: Ash has 2, Oak has 4, Yew has 1, Fir has 0." in text
    secret = summary(f"{arguments} --split letters")
    assert "1 target has 4" in secret and "Yew" not in secret


def test_a_capacity_lets_tracks_differ_in_size(tracks):
    text = refusal(f"{tracks} --within track")
    assert "impossible" in text and "loads must be even" in text and "give --capacity" in text
    for most in 3, 9:
        loads = Counter(b for _, b in draw(f"{tracks} --within track --capacity {most}"))
        assert (loads["Ash"], loads["Oak"], loads["Yew"] + loads["Fir"]) == (3, 3, 1)
    assert "given the capacities" in refusal(f"{tracks} --within track --capacity 2")
    assert "14 places, but --capacity gives panel.csv only 12" in refusal(
        f"{tracks} --each 2 --capacity 3"
    )


def test_bad_capacities_are_refused_together(tracks):
    save("panel.csv", ["name,max", "Ash,two", "Oak,", "Yew,-1", "Fir,1.5", "Elm,1.000"])
    lines = refusal(f"{tracks} --capacity max").splitlines()
    assert [line.split(": ")[2] for line in lines] == ["line 2", "line 4", "line 5", "line 6"]
    assert 'nearest is "max"' in refusal(f"{tracks} --capacity mx")
    for most in "-1", "2.5":
        assert "whole number" in refusal(f"{tracks} --capacity {most}", 2)
    assert "--to" in refusal("talks.csv --capacity 2", 2)


def test_the_loads_of_many_targets_are_counted(tracks):
    save("panel.csv", ["name", *(f"t{i}" for i in range(30))])
    assert "Loads: 23 targets have 0, 7 targets have 1." in summary(f"{tracks} --capacity 1")


@pytest.mark.parametrize("to", ["", "--to places.csv"])
def test_several_columns_leave_open_exactly_the_right_matches(to):
    rng = random.Random(3)
    for path, letter in ("people.csv", "p"), ("places.csv", "t"):
        rows = [
            (f"{letter}{i}", rng.choice([*"abcdefgh", ""]), i % 3, ["", "x"][i % 2], i // 12)
            for i in range(24)
        ]
        save(path, ["name,a,b,v,w", *rows])
    people, places = load("people.csv"), load("places.csv" if to else "people.csv")
    allowed = {
        (p["name"], q["name"])
        for p, q in itertools.product(people.values(), places.values())
        if all(p[c] == q[c] for c in "vw") and all(p[c] != q[c] or not p[c] for c in "ab")
    }
    arguments = f"people.csv {to} --apart a --apart b --within v --within w"
    assert {match for seed in range(80) for match in draw(arguments, seed)} == allowed
    assert "An empty v counts as one more value, for 12 people" in summary(arguments)


@pytest.mark.parametrize("to", ["", "--to places.csv"])
def test_lists_leave_open_exactly_the_right_matches(to):
    rng = random.Random(5)

    def cell(values, sizes):
        return rng.choice([", ", ";"]).join(rng.sample(values, rng.choice(sizes)))

    for path, letter in ("people.csv", "p"), ("places.csv", "t"):
        only = "; ".join(f"{'t' if to else 'p'}{i}" for i in range(1, 9))
        rows = [
            (
                f"{letter}{i}",
                cell("abcdefghijkl", [0, 1, 2]),
                cell("uvwx", [2, 3]),
                cell("qrs", [2]),
            )
            + ("" if i else only,)
            for i in range(12)
        ]
        save(path, ["name,a,v,w,only", *rows])
    people, places = load("people.csv"), load("places.csv" if to else "people.csv")

    def common(p, q, column):
        return (set(p[column]) & set(q[column])) - set(",; ")

    allowed = {
        (p["name"], q["name"])
        for p, q in itertools.product(people.values(), places.values())
        if p != q and common(p, q, "v") and common(p, q, "w") and not common(p, q, "a")
        if not p["only"] or q["name"] in p["only"].split("; ")
    }
    arguments = f"people.csv {to} --apart a --within v --within w --only only"
    arguments += " --lists a --lists v --lists w --as-is"
    assert {match for seed in range(120) for match in draw(arguments, seed)} == allowed


def test_where_joins_the_values_of_one_column_and_needs_every_column():
    rows = ["Ash,a,yes", "Oak,b,YES", "Yew,c,yes", "Fir,a,no", "Elm,a,", "Box,b,"]
    save("r.csv", ["name,set,in", *rows])
    both = "r.csv --where set=a --where SET=B --where in=yes"
    assert draw(both) == [("Ash", "Oak"), ("Oak", "Ash")]
    assert "--where leaves out 4 rows of 6." in summary(both)
    assert draw("r.csv --where 3=") == [("Elm", "Box"), ("Box", "Elm")]
    assert "COLUMN=VALUE" in refusal("r.csv --where set", 2)
    save("r.csv", ["name,clubs", ("Ash", "golf, chess"), "Oak,chess", "Yew,golf"])
    assert draw("r.csv --where clubs=chess --lists clubs") == [("Ash", "Oak"), ("Oak", "Ash")]


def test_where_comes_before_the_names_are_checked():
    save("r.csv", ["name,year", "Ash,1", "Oak,1", "Ash,2", "Oak,2", ",1", "Total,"])
    assert draw("r.csv --where year=2") == [("Ash", "Oak"), ("Oak", "Ash")]


def test_wide_columns_are_refused_unless_within_separates_their_pairs():
    rows = [(f"p{i}", i % 2, i // 2 % 2, i // 4) for i in range(24000)]
    save("wide.csv", ["name,a,b,team", *rows])
    assert "144000000 more pairs apart, past the limit" in refusal("wide.csv --apart a --apart b")
    assert len(draw("wide.csv --apart a --apart b --within team")) == 24000
    assert len(draw("wide.csv --apart team --apart a")) == 24000


def test_shapes():
    for seed in SEEDS:
        loop, place, visited = dict(draw("names.txt --shape one-loop", seed)), "Fir", set()
        for _ in loop:
            visited.add(place := loop[place])
        assert len(visited) == 7
        for shape, mutual in ("no-mutual", 0), ("pairs", 4):
            goes = dict(draw(f"names.txt --shape {shape}", seed))
            assert sum(goes[b] == a for a, b in goes.items()) == mutual


@pytest.mark.parametrize(
    "cell", ["Oak, Holm, Birch", "birch,OAK, HOLM", "Oak, Holm; Birch;", '"Oak, Holm",, Birch']
)
def test_a_listed_name_may_contain_a_comma(cell):
    save("r.csv", ["name,only", ("Alder", cell), ("Oak, Holm", ""), "Birch,", "Elm,", "Fir,"])
    assert {draw("r.csv --only only", seed)[0][1] for seed in SEEDS} == {"Oak, Holm", "Birch"}


def test_an_ambiguous_list_is_refused_and_can_be_settled():
    others = [("Oak, Holm", ""), "Oak,", "Holm,"]
    save("r.csv", ["name,must", ("Alder", "Oak, Holm"), *others])
    assert "more than one way" in refusal("r.csv --require must")
    save("r.csv", ["name,must", ("Alder", "Oak, Holm;"), *others])
    assert draw("r.csv --require must")[0] == ("Alder", "Oak, Holm")


def test_required_partners():
    for seed in SEEDS:
        save("r.csv", ["name,must", "A,B", "B,", "C,", "D,", "E,"])
        assert draw("r.csv --require must --shape pairs", seed)[:2] == [("A", "B"), ("B", "A")]
        save("r.csv", ["name,must", "A,B", "B,", "C,B", "D,", "E,"])
        assert draw("r.csv --require must --shape pairs", seed)[3:] == [("D", "E"), ("E", "D")]
    save("r.csv", ["name,must", "A,B", "B,A", "C,"])
    assert "The trio is A, B, C" in summary("r.csv --require must --shape pairs")
    save("r.csv", ["name,must", "A,B", "B,C", "C,D", "D,", "E,"])
    assert "links A, B, C, D" in refusal("r.csv --require must --shape pairs")


@pytest.mark.parametrize("form", ["csv", "json", "table"])
def test_every_format_reads_back(form):
    # The reader takes one apostrophe off a formula.
    names = ["'" + name if name.startswith("'") else name for name in AWKWARD]
    save("r.csv", ["name,email", *((name, f"={i}" * (i % 2)) for i, name in enumerate(names))])
    run(f"r.csv --as-is --seed 1 --with email --format {form} -o first")
    roster = "r.csv --as-is"
    assert draw(f"{roster} --keep first", 2) == draw(roster, 1) != draw(roster, 2)
    assert "Kept 14 of 14" in summary(f"{roster} --keep first")
    assert not set(draw(f"{roster} --forbid first", 1)) & set(draw(roster, 1))


def test_csv_defuses_formulas_and_json_keeps_the_text():
    save("r.csv", ["name,note", *((name, "=1+1") for name in AWKWARD if name[0] != "'")])
    rows = list(csv.reader(io.StringIO(run("r.csv --as-is --with note").stdout)))
    assert rows[0] == ["from", "to", "from_note", "to_note"] and rows[1][0] == "'=Cedar"
    assert not any(cell[0] in "=+-@" for row in rows for cell in row)
    entries = json.loads(run("r.csv --as-is --with note --format json").stdout)
    assert [entry["from"] for entry in entries] == [name for name in AWKWARD if name[0] != "'"]


def test_with_follows_each_side():
    people = load("family.csv")
    for row in json.loads(run("family.csv --with EMAIL --format json").stdout):
        assert all(row[f"{side}_email"] == people[row[side]]["email"] for side in ("from", "to"))
    assert run("class.csv --to teams.csv --with section").stdout.startswith(
        "from,to,from_section\n"
    )


def test_histories_add_up_and_keeping_comes_first():
    save("r.csv", ["name", "A", "B", "C"])
    save("one.csv", ["from,to", "A,B"])
    save("two.csv", ["from,to", "A,C", "C,B"])
    thrice = "--avoid one.csv " * 3
    for seed in SEEDS:
        assert draw("r.csv --avoid one.csv --avoid two.csv", seed)[0] == ("A", "B")
        assert draw(f"r.csv {thrice} --avoid two.csv", seed)[0] == ("A", "C")
        assert draw(f"r.csv {thrice} --keep one.csv", seed)[0] == ("A", "B")
    assert "1 repeat could not be avoided: A to B." in summary(
        "r.csv --avoid one.csv --avoid two.csv"
    )
    assert "without more changes: A to B." in summary("r.csv --avoid one.csv --keep one.csv")


def test_a_newcomer_changes_one_match():
    run("names.txt --seed 1 -o first.csv")
    before = draw("names.txt")
    save("more.csv", ["name", *(a for a, _ in before), "Rowan"])
    assert all(len(set(before) - set(draw("more.csv --keep first.csv", s))) == 1 for s in SEEDS)


@pytest.mark.parametrize("option", ["--avoid", "--forbid"])
def test_pairs_have_no_direction_even_in_the_trio(option):
    save("r.csv", ["name", *"ABCDE"])
    save("met.csv", ["from,to", "A,B", "C,A", "D,E"])
    for seed in range(30):
        met = {"".join(sorted(m)) for m in draw(f"r.csv --shape pairs {option} met.csv", seed)}
        assert not met & {"AB", "AC", "DE"}


def test_the_summary_claims_the_fewest_repeats_only_if_they_are():
    people = "ABCDE"
    save("r.csv", ["name", *people])
    links = ["".join(link) for link in itertools.combinations(people, 2)]
    draws = [{a, *(b for b in links if not set(a) & set(b))} for a in links]
    rng, claims = random.Random(1), Counter()
    for seed in range(60):
        met = rng.sample(links, rng.randint(4, 9))
        save("met.csv", ["from,to", *map(list, met + met[: seed % 2 * 3])])
        done = run(f"r.csv --shape pairs --avoid met.csv --seed {seed}")
        drawn = {"".join(sorted(row.split(","))) for row in done.stdout.split()[1:]}
        repeats, last = len(drawn & set(met)), done.stderr.splitlines()[-1]
        assert last.startswith(f"{repeats} repeat" if repeats else "There are no repeats")
        is_fewest = repeats == min(len(other & set(met)) for other in draws)
        claims["could not be avoided" in last, is_fewest] += 1
    assert claims[True, True] and claims[False, False] and not claims[True, False]


def test_the_summary_is_certain_of_the_fewest_even_where_weights_differ():
    save("r.csv", ["name,home", "A,x", "B,x", "C,y", "D,y"])
    save("one.csv", ["from,to", "A,C", "B,D", "C,A", "D,B"])
    save("two.csv", ["from,to", "A,D", "B,C", "C,B", "D,A"])
    files = "r.csv --apart home {0} one.csv {0} one.csv {0} two.csv"
    assert "4 repeats could not be avoided" in summary(files.format("--avoid"))
    assert "  Changed: " in summary(files.format("--keep"))


@pytest.mark.parametrize("form", ["csv", "json", "table"])
def test_a_history_honours_the_encoding(form, folder):
    save("r.csv", ["name", "Клён", "Берёза", "Ясень"])
    (folder / "past").write_bytes(run(f"r.csv --format {form}").stdout.encode("cp1251"))
    assert "--encoding" in refusal("r.csv --forbid past")
    assert "past: 3 earlier matches." in summary("r.csv --forbid past --encoding cp1251")


def test_a_doubtful_header_of_the_other_table_names_its_option():
    save("t.csv", ["tree,wood", "Oak,north", "Yew,south"])
    assert "--to-header" in refusal("names.txt --to t.csv")
    assert "--to-header" not in refusal("t.csv")
    assert {to for _, to in draw("names.txt --to t.csv --to-header yes")} == {"Oak", "Yew"}


def test_the_draw_depends_on_neither_spelling_nor_saving(folder):
    rules = "--apart household --exclude exclude --avoid family-last-year.csv"
    rows = list(csv.reader(io.StringIO((folder / "family.csv").read_text().upper())))
    text = "".join("\t".join(row) + "\r\n" for row in rows).replace("NORTH", "north", 1)
    (folder / "other.txt").write_text(text.replace("É", "E\u0301").replace("EAST", "zz"), "utf-16")
    for seed in SEEDS:
        expected = [(a.upper(), b.upper()) for a, b in draw(f"family.csv {rules}", seed)]
        assert draw(f"other.txt {rules}", seed) == expected


@pytest.mark.parametrize(
    ("arguments", "digest"),
    [
        (
            "family.csv --apart household --exclude exclude --avoid family-last-year.csv",
            "a58c5217a4e9e686",
        ),
        ("class.csv --each 3 --apart team --within section", "b974ba460e3fb5c7"),
        ("class.csv --to teams.csv --each 2 --apart team", "3a6202e87ffc3492"),
        ("names.txt --shape pairs", "8a666139d79821a9"),
    ],
)
def test_a_seeded_draw_never_changes(arguments, digest, folder):
    run(f"{arguments} --seed 1 -o result.csv")
    assert hashlib.sha256((folder / "result.csv").read_bytes()).hexdigest()[:16] == digest


def test_without_a_seed_draws_differ():
    assert run("class.csv").stdout != run("class.csv").stdout


def test_an_approximate_draw_says_so_and_exact_refuses():
    save("r.csv", ["name", *(f"p{i}" for i in range(30))])
    save("past.csv", ["from,to", *(f"p0,p{i}" for i in range(1, 30))])
    text = summary("r.csv --each 10 --shape no-mutual --avoid past.csv")
    assert "approximate" in text and "fewer may exist" in text and "not be avoided" not in text
    text = refusal("r.csv --each 10 --exact")
    assert "leave out --exact" in text and "approx_draw" not in text
    assert "exactly uniform" in summary("r.csv --exact")


@pytest.mark.parametrize(
    ("arguments", "status", "parts"),
    [
        ("unwanted.csv --exclude exclude", 1, ["impossible: nobody may go to Fir"]),
        ("family.csv --apart houshold", 1, ["family.csv: line 1", 'nearest is "household"']),
        ("family.csv --with mail", 1, ['nearest is "email"']),
        ("class.csv --to teams.csv --within section", 1, ["teams.csv: line 1", "section"]),
        ("twice.csv", 1, ["twice.csv: line 4", '"ALDER"', '"Alder" on line 2']),
        ("typo.csv --exclude a", 1, ["typo.csv: line 2", '"Brich"', 'nearest is "Birch"']),
        ("typo.csv --exclude b", 1, ["line 3", 'nearest is "Oak, Holm"']),
        ("typo.csv --name a", 1, ["typo.csv: line 3", "no name"]),
        ("names.txt --avoid family.csv", 1, ['"from" and "to"', "family.csv"]),
        ("names.txt --avoid absent.csv", 1, ["absent.csv"]),
        ("names.txt --each 7", 1, ["only 6 to go to"]),
        ("names.txt --each 4 --shape no-mutual", 1, ["takes 9 people, but names.txt has 7"]),
        ("names.txt --each 0", 2, ["--each"]),
        ("names.txt --each 2 --shape pairs", 2, ["--each must be 1"]),
        ("class.csv --to teams.csv --shape pairs", 2, ["--shape cannot go with --to"]),
    ],
)
def test_refusals_name_the_cause(arguments, status, parts):
    save("twice.csv", ["name", "Alder", "Birch", " ALDER "])
    save("typo.csv", ["name,a,b", "Alder,Brich,", ("Birch", "", "Oak, Hlm"), ("Oak, Holm", "", "")])
    text = refusal(arguments, status)
    assert all(part in text for part in parts), text


def test_no_input_is_overwritten_and_a_failure_writes_nothing(folder):
    (folder / "link.csv").symlink_to("family.csv")
    before = {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}
    for arguments in (
        "family.csv -o ./family.csv",
        "family.csv -o link.csv",
        "class.csv --to teams.csv -o teams.csv",
        "family.csv --avoid family-last-year.csv -o family-last-year.csv",
    ):
        assert "would overwrite" in refusal(arguments, 2)
    with open("names.txt") as roster:
        run("-o names.txt", 2, roster)
    refusal("unwanted.csv --exclude exclude -o names.txt")
    refusal("unwanted.csv --exclude exclude -o new.csv")
    assert before == {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}
