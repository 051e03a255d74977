"""`--bids`, `--least` and the age of a match, against brute force."""

import itertools
import random
import subprocess

import pytest
from binding import COMMAND

pytestmark = pytest.mark.command

TWO = "p.csv --to r.csv --bids b.csv"


@pytest.fixture
def run(tmp_path):
    """Writes each file from its lines, as NAME.csv, and runs among them."""

    def run(arguments, **files):
        for name, lines in files.items():
            (tmp_path / f"{name}.csv").write_text("\n".join(lines) + "\n")
        command = [COMMAND, "assign", *arguments.split(), "--seed", "1"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


def names(letter, count):
    return ["name", *(f"{letter}{i}" for i in range(count))]


def result(matches, letter="r"):
    return ["from,to", *(f"p{a},{letter}{b}" for a, b in matches)]


def bid_table(bids):
    return ["from,to,bid", *(f"p{a},r{b},{bid}" for (a, b), bid in bids.items())]


def drawn(done):
    assert done.returncode == 0, done.stderr
    return [tuple(int(name[1:]) for name in row.split(",")) for row in done.stdout.split()[1:]]


@pytest.mark.parametrize("seed", range(60))
def test_priorities_agree_with_brute_force(run, seed):
    rng = random.Random(seed)
    n, each = 5, rng.choice([1, 2])
    choices = itertools.product(itertools.combinations(range(3), each), repeat=n)
    draws = [[(a, b) for a, own in enumerate(choice) for b in own] for choice in choices]
    bids = {(a, b): rng.randint(-2, 3) * 10 for a in range(n) for b in range(3)}
    past = [rng.choice(draws) for _ in range(rng.randrange(5))]
    keep = rng.choice(draws)[: rng.choice([0, 0, 3])]
    least, most, bounds = n * each // 3, n * each // 3 + 1, ""
    if seed % 3:
        least, most = rng.randint(0, least), rng.randint(most, n)
        bounds = f" --least {least} --capacity {most}"

    def loads(draw):
        return [sum(b == target for _, b in draw) for target in range(3)]

    def score(draw):
        weeks = [[week for week, old in enumerate(past) if match in old] for match in draw]
        return (
            -len(set(keep) & set(draw)),
            sum(map(len, weeks)),
            sum(max(own, default=0) for own in weeks),
            -sum(bids[match] for match in draw),
            sum(load * load for load in loads(draw)),
        )

    files = {f"w{week + 8}": result(old) for week, old in enumerate(past)}
    history = "".join(f" --avoid {name}.csv" for name in sorted(files))
    history += " --keep k.csv" if keep else ""
    files.update(p=names("p", n), r=names("r", 3), b=bid_table(bids), k=result(keep))
    got = drawn(run(f"{TWO} --each {each}{bounds}{history}", **files))
    allowed = [draw for draw in draws if all(least <= load <= most for load in loads(draw))]
    assert got in allowed
    assert score(got) == min(map(score, allowed))


def test_summary_and_a_column_of_least(run):
    bids = bid_table({(a, 0): 2 for a in range(4)})
    done = run(f"{TWO} --least min", p=names("p", 4), r=["name,min", "r0,", "r1,1"], b=bids)
    assert "Loads: r0 has 3, r1 has 1.\nBids: 3 matches have 2, 1 match has 0." in done.stderr


@pytest.mark.parametrize(
    "bids",
    [
        ["from,to,bid", "p0,p2,1", "p0,p2,1.0", "p0,p1,-1"],
        ["from,to,bid", "p0,p1,", "p0,p2,", "p0,p2,1"],
        ['[{"from": "p0", "to": "p2", "bid": 1}]'],
        ['[{"from": "p0", "to": "p2", "bid": 1}, {"from": "p0", "to": "p1", "bid": null}]'],
        ["from  to  bid", "p0    p2  1", "p0    p1"],
        ["from  to  bid", "p0    p2  1"],
    ],
)
def test_every_format_without_a_second_table(run, bids):
    assert drawn(run("p.csv --bids b.csv", p=names("p", 3), b=bids)) == [(0, 2), (1, 0), (2, 1)]
    for option in ["--keep", "--avoid"]:
        done = run(f"p.csv {option} b.csv")
        assert done.returncode != 0 and "give it to --bids" in done.stderr


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (["p0,r0,no"], "", 'line 2: the bid is "no"'),
        (["p0,r0,1", "p1,r0,1.5"], "", 'line 3: the bid is "1.5"'),
        (["p0,r0,1", "p0,r0,2"], "", "line 3: p0 to r0 has the bid 2, but 1 in line 2"),
        (["r0,p0,1"], "", "b.csv"),
        (["p0,r0,1"], "--least 2 --capacity max", "above --capacity for r1 (2 > 1)"),
        (["p0,r0,1"], "--least 3", "asks for 6 in all, for r0 (3), r1 (3)"),
        (["p0,r0,1"], "--least 1 --forbid f.csv", "r1"),
        (["p0,r0,1"], "--least 1 --forbid f.csv", "--least asks for 1 there"),
        (["p0,r0,1"], "-o b.csv", "would overwrite the file of --bids"),
        (["p0,r0,1", *(f"p{a},r1,999999999" for a in (1, 2, 3))], "--keep f.csv", "32 bits"),
    ],
)
def test_refusals(run, rows, options, message):
    files = {"p": names("p", 4), "r": ["name,max", "r0,9", "r1,1"], "b": ["from,to,bid", *rows]}
    done = run(f"{TWO} {options}", f=result((a, 1) for a in range(4)), **files)
    assert done.returncode != 0 and not done.stdout
    assert message in done.stderr


def test_a_long_history_repeats_its_oldest_week_and_takes_few_lines(run):
    n = 101
    weeks = {f"week-{k}": [(a, (a + k) % n) for a in range(n)] for k in range(1, n)}
    files = {name: [*result(week, "p"), "p0,Willow"] for name, week in weeks.items()}
    avoid = " ".join(sorted(f"{name}.csv" for name in files))
    done = run(f"p.csv --avoid {avoid}", p=names("p", n), **files)
    assert drawn(done) == weeks["week-1"]
    assert "in their names: week-1.csv is the oldest, and week-100.csv the newest" in done.stderr
    assert done.stderr.count("Willow") == 1 and done.stderr.count("\n") <= 10


@pytest.mark.parametrize("order", [("spring", "autumn"), ("30-12-2025", "06-01-2026")])
def test_other_names_are_oldest_first_as_given(run, order):
    loops = [[(a, (a + k) % 3) for a in range(3)] for k in (1, 2)]
    files = {name: result(loop, "p") for name, loop in zip(order, loops, strict=True)}
    done = run(f"p.csv --avoid {order[0]}.csv {order[1]}.csv", p=names("p", 3), **files)
    assert drawn(done) == loops[0] and "Ordered as given" in done.stderr


@pytest.mark.large
def test_a_large_conference_fits_with_keep_and_avoid(run):
    rng = random.Random(1)
    bids = {(a, b): rng.randint(-2, 3) for a in range(2000) for b in rng.sample(range(700), 12)}
    old = [[(a, (3 * a + i + k) % 700) for a in range(2000) for i in range(3)] for k in (0, 9)]
    files = {"p": names("p", 2000), "r": names("r", 700), "b": bid_table(bids)}
    options = "--each 3 --capacity 15 --keep k.csv --avoid a.csv"
    done = run(f"{TWO} {options}", k=result(old[0][:3000]), a=result(old[1]), **files)
    assert set(old[0][:3000]) <= set(drawn(done)) and not set(old[1]) & set(drawn(done))


def test_a_large_conference_fits_with_several_years_to_avoid(run):
    rng = random.Random(1)
    bids = {(a, b): rng.randint(-2, 3) for a in range(2000) for b in rng.sample(range(700), 12)}
    old = [
        [(a, (3 * a + i + 9 * k) % 700) for a in range(2000) for i in range(3)] for k in range(5)
    ]
    files = {"p": names("p", 2000), "r": names("r", 700), "b": bid_table(bids)}
    files.update({f"y{k}": result(year) for k, year in enumerate(old)})
    options = "--each 3 --capacity 15 --keep k.csv --avoid y0.csv y1.csv y2.csv y3.csv y4.csv"
    got = set(drawn(run(f"{TWO} {options}", k=result(old[4][:3000]), **files)))
    assert got & set(itertools.chain(*old)) == set(old[4][:3000])
