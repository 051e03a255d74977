"""Under irregular random rules, the one-call samplers keep every rule, and obstacles are true.

A case is made from its number alone. Its verdict holds only while that code stays the same.
"""

import ctypes
import hashlib
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache

import pytest
from binding import CONSTANTS, library, u32

# What release 1.2 did in three calls, with a letter for each case from 0 on. It drew each time (D),
# sometimes (S), always gave up (G), or found the rules impossible (I). Slow cases (-) are left out.
VERDICTS = (
    "DD-IDIIDDDDIDDIIIGD-ID-IDDDDDDD-DIDDDDDDDD-DIDDDDD"
    "-IDDIDI-DDIDDDDI-DDDDDIDDDIDDIDDDGDDIDDDDIDIDDG-II"
    "-GIDIDI-GD-IDIDIDDDD-II-DDDDDDDDDIDGDDIDIDDDIGIDDI"
    "III-IDDIDDIGD--D-IIIDDDDDI-GIIDDDDISDGD-DDIID-DIDD"
    "S-DIDIIGI-DDDDDDD-DDDDIIIDID-DIIDDGD-I-IIDDD-DIDDG"
    "IDIDDDI-DGDDDDIDDDGDDIDD-DD-DDD-DDDDDDGDD-DDDDDDDI"
    "IDDDI-GID--ID-D-IDIDGDDIDD-GDIDI-IGDDDIII-DDDDDDGD"
    "DDIDDDDIDIDIDDD---ID-DGGIIDIDDDIGD-DDGDI-IDI-GIGGI"
    "-DDDIDIIDDGIDDI--IDIDDIIID-I--DDD--DI-DIIGGD-IIDID"
    "DDDDD--IDSIG-GIIDDGIIIDDDDDDIIDDDGDGDDDDI-DISG--DD"
    "DII--DDIDDIDIDDID-DDGDIDDDID--DDDDDD-IDIDGDGD-D-ID"
    "DDIIGGDDIII-DIDDDDDDGGDID-D-DIDDDDDDGIDDI-DIIDDDDI"
    "IDI-D-DDI-IDDDD-GDDDIDDIDDDDII-DDDDIGDDI"
)
NO_MUTUAL_PAIRS, SINGLE_CYCLE = 1, 2
FUNCTIONS = ["grouped", "constrained", "k_each", "approx_k_each"]
GAVE_UP, IMPOSSIBLE = CONSTANTS["ERROR_GAVE_UP"], CONSTANTS["ERROR_IMPOSSIBLE"]


class Dice:
    """A linear congruential generator, since Python's own may change between releases."""

    def __init__(self, seed):
        self.state = int.from_bytes(hashlib.sha256(b"%d" % seed).digest()[:8], "little")

    def below(self, bound):
        self.state = (self.state * 6364136223846793005 + 1442695040888963407) % 2**64
        return (self.state >> 32) * bound >> 32

    def pick(self, *choices):
        return choices[self.below(len(choices))]

    def shuffled(self, n):
        return sorted(range(n), key=lambda _: self.below(2**32))


def scattered(dice, n):
    """A few exclusions each."""
    return [(dice.below(n), dice.below(n)) for _ in range(dice.below(dice.pick(1, 4, 9) * n + 1))]


def dense(dice, n):
    percent = dice.pick(5, 10, 20, 30, 40, 50, 60, 70, 80)
    return [(i, j) for i in range(n) for j in range(n) if dice.below(100) < percent]


def lopsided(dice, n):
    """Each row has a density of its own, or each column."""
    percents, side = [dice.pick(0, 5, 20, 50, 85) for _ in range(n)], dice.below(2)
    return [(i, j) for i in range(n) for j in range(n) if dice.below(100) < percents[(i, j)[side]]]


def islands(dice, n):
    """Sets that keep among themselves: by rule, or because the bridges lead only one way."""
    island, one_way = uneven(dice, n, 2 + dice.below(1 + n // 8)), dice.below(2)
    return scattered(dice, n)[: dice.below(2 * n)] + [
        (i, j)
        for i in range(n)
        for j in range(n)
        if island[i] > island[j] or (island[i] < island[j] and not one_way)
    ]


def parts(dice, n):
    """Sets of rows, each of which may go only to as many columns, chosen apart from them."""
    rows = uneven(dice, n, 2 + dice.below(1 + n // 8))
    columns = [rows[i] for i in dice.shuffled(n)]
    return [(i, j) for i in range(n) for j in range(n) if rows[i] != columns[j]]


def squeezed(dice, n):
    """Some rows share one column too few, just enough, or one to spare."""
    size = 1 + dice.below(n // 2)
    rows, closed = dice.shuffled(n)[:size], dice.shuffled(n)[size + dice.pick(-1, -1, 0, 1) :]
    return scattered(dice, n)[:n] + [(i, j) for i in rows for j in closed]


def uneven(dice, n, count):
    """Labels below count, of which the low ones are the commoner."""
    return [min(dice.below(count), dice.below(2 * count)) for _ in range(n)]


@dataclass
class Case:
    function: str
    n: int
    labels: list | None
    forbidden: list
    shape: int
    k: int
    moves: int
    budget: int | None


@cache
def make_case(number):
    dice = Dice(number)
    function = dice.pick(*FUNCTIONS, "constrained", "constrained", "k_each")
    low, high = dice.pick((2, 8), (6, 16), (13, 24), (21, 40), (21, 40), (41, 100), (101, 320))
    n = low + dice.below(high - low + 1)
    labels = None
    if function == "grouped" or dice.below(3) == 0:
        count = dice.pick(3, 4, 5, 8, 2 + n // 8, 2 + n // 3, n)
        labels = [label * 2654435761 % 2**32 for label in uneven(dice, n, count)]
    if function == "grouped":
        return Case(function, n, labels, [], 0, 1, 0, None)
    kinds = [scattered, scattered, dense, dense, lopsided, islands, parts, squeezed]
    forbidden = dice.pick(*kinds)(dice, n)
    k = 1 if function == "constrained" else 1 + dice.below(4)
    budget = dice.below(10 ** (2 + dice.below(5))) if dice.below(4) == 0 else None
    shape, moves = dice.pick(0, 0, 1, 2), dice.pick(0, 1, 50, 1000)
    return Case(function, n, labels, forbidden, shape, k, moves, budget)


def outcome(number, case):
    """The statuses of three or more calls, the draws that they gave, and the obstacle's two sets."""
    n, labels = case.n, case.labels and u32(case.labels)
    rng, rules = ctypes.c_void_p(), ctypes.c_void_p()
    with ExitStack() as stack:
        assert library.derange_rng_new(number, n, ctypes.byref(rng)) == 0
        stack.callback(library.derange_rng_free, rng)
        assert library.derange_rules_new(n, ctypes.byref(rules)) == 0
        stack.callback(library.derange_rules_free, rules)
        assert not labels or library.derange_rules_set_groups(rules, labels) == 0
        assert not any(library.derange_rules_forbid(rules, *pair) for pair in case.forbidden)
        assert library.derange_rules_set_shape(rules, case.shape) == 0
        assert case.budget is None or library.derange_rules_set_budget(rules, case.budget) == 0

        arguments = {
            "grouped": [n, labels],
            "constrained": [rules],
            "k_each": [rules, case.k],
            "approx_k_each": [rules, case.k, case.moves],
        }[case.function]
        statuses, draws = [], []
        # Under a tiny budget, most calls give up.
        most_calls = 100 if VERDICTS[number] == "S" else 3
        while len(statuses) < (3 if draws else most_calls):
            out = u32([0] * (n * case.k))
            statuses.append(getattr(library, f"derange_{case.function}")(rng, *arguments, out))
            if statuses[-1] == 0:
                draws.append(out[:])

        elements, images = u32([0] * n), u32([0] * n)
        many, few = (ctypes.c_size_t * 1)(), (ctypes.c_size_t * 1)()
        assert library.derange_rules_obstacle(rules, elements, many, images, few) == 0
    return statuses, draws, set(elements[: many[0]]), set(images[: few[0]])


def allowed_images(case):
    labels = case.labels or range(case.n)
    allowed = [{j for j in range(case.n) if labels[i] != labels[j]} for i in range(case.n)]
    for i, j in case.forbidden:
        allowed[i].discard(j)
    return allowed


def reached_from_zero(rows):
    reached, stack = {0}, [0]
    while stack:
        new = rows[stack.pop()] - reached
        reached |= new
        stack += new
    return len(reached)


def check_draw(case, allowed, draw):
    n, k = case.n, case.k
    rows = [set(draw[i * k : (i + 1) * k]) for i in range(n)]
    assert all(len(rows[i]) == k and rows[i] <= allowed[i] for i in range(n))
    assert Counter(draw) == dict.fromkeys(range(n), k)
    if case.shape == NO_MUTUAL_PAIRS:
        assert not any(i in rows[j] for i in range(n) for j in rows[i])
    if case.shape == SINGLE_CYCLE:
        assert reached_from_zero(rows) == n


def has_matching(allowed):
    """Whether each element can get an image of its own, by augmenting paths."""
    holders = {}

    def place(i, tried):
        for j in sorted(allowed[i], key=holders.__contains__):
            if j not in tried:
                tried.add(j)
                if j not in holders or place(holders[j], tried):
                    holders[j] = i
                    return True
        return False

    return all(place(i, set()) for i in range(len(allowed)))


@pytest.mark.parametrize("number", [i for i, verdict in enumerate(VERDICTS) if verdict != "-"])
def test_draws_keep_the_rules_and_an_obstacle_is_true(number):
    case, verdict = make_case(number), VERDICTS[number]
    statuses, draws, elements, images = outcome(number, case)
    permitted = {"D": {0}, "S": {0, GAVE_UP}, "G": {0, GAVE_UP, IMPOSSIBLE}, "I": {IMPOSSIBLE}}
    assert set(statuses) <= permitted[verdict]
    assert draws or verdict in "GI"

    allowed = allowed_images(case)
    for draw in draws:
        check_draw(case, allowed, draw)
    if elements:
        assert len(images) < len(elements)
        assert all(allowed[i] <= images for i in elements)
    else:
        assert not images and has_matching(allowed)


def test_the_cases_cover_every_answer():
    answers = Counter((make_case(i).function, verdict) for i, verdict in enumerate(VERDICTS))
    for function in FUNCTIONS:
        assert answers[function, "D"] >= 30 and answers[function, "I"] >= 5
