"""Every export, with a good call of it and the ways to spoil that call."""

from array import array
from dataclasses import dataclass, field

NULL, INVALID, IMPOSSIBLE, LIMIT, MEMORY, GENERATOR, GAVE_UP, ATTEMPT = range(1, 9)
OK = 0
MAX = 2**64 - 1
U32 = 2**32 - 1

# What each integer parameter gives at its greatest value, unless a row says otherwise.
GREATEST = {
    **dict.fromkeys(["seed", "stream", "bound", "threads", "steps", "cost", "may_stay"], OK),
    **dict.fromkeys(["n", "rows", "room", "size", "attempts", "moves", "k", "targets"], LIMIT),
    **dict.fromkeys(["algorithm", "shape", "search", "most", "from", "to", "first_row"], INVALID),
    **dict.fromkeys(["cycles", "min_length"], IMPOSSIBLE),
}


@dataclass
class Row:
    # The status at n = 1. At n = 0 it is OK.
    one: int = IMPOSSIBLE
    # The n of a large call. 0 if the function does not grow with any.
    large: int = 100_000
    # Big integers check for room beforehand, so failing one allocation would abort them.
    # test_tight_memory.py limits their memory instead.
    big_integers: bool = False
    # Arguments that differ from those of calls.Call, as functions of n.
    good: dict = field(default_factory=dict)
    greatest: dict = field(default_factory=dict)
    # The rules that it is given: one of kinds.KINDS, or None for those of calls.Call.
    kind: str | None = None
    # (arguments, status, part of the cause)
    bad: list = field(default_factory=list)


def past(limit):
    return [({"n": limit + 1}, LIMIT, f"limit of {limit}")]


def no_permutation(name):
    return [
        ({name: [1, 2, 3, 4, 5, 6, 7, 8]}, INVALID, "8, which is not below n = 8"),
        ({name: [1, 2, 3, 4, 5, 6, 7, U32]}, INVALID, f"{U32}, which is not below n = 8"),
        ({name: [1, 2, 3, 4, 5, 6, 7, 1]}, INVALID, "repeats the value 1"),
    ]


INDICES = past(U32)
ALLOCATING = [*INDICES, ({"n": U32}, MEMORY, "out of memory")]
DERANGEMENT = [
    *no_permutation("perm"),
    ({"perm": [0, 2, 3, 4, 5, 6, 7, 1]}, INVALID, "fixed point"),
]
ELEMENTS = [
    ({"size": 0}, INVALID, "size is 0"),
    ({"n": 2**32, "size": 2**32}, LIMIT, "larger than"),
]
MIN_LENGTH = [({"min_length": 0}, INVALID, "min_length is 0")]
SHAPE = [*MIN_LENGTH, ({"cycles": 2**63, "min_length": 2}, IMPOSSIBLE, "cannot make")]
LENGTHS = [({"lengths": [8, 0]}, INVALID, "length 0")]
WRONG_SUM = [({"lengths": [U32, 9]}, INVALID, "add up to 4294967304")]
ALGORITHMS = [
    *ALLOCATING,
    ({"algorithm": 6}, INVALID, "algorithm is 6"),
    ({"algorithm": 5, "n": 100_001}, LIMIT, "limit of 100000"),
    *(({"algorithm": number, "n": U32}, MEMORY, "out of memory") for number in range(1, 5)),
]
RANKS = [
    ({"rank": text}, INVALID, cause)
    for text, cause in [
        (b"", "empty"),
        (b"-1", "sign"),
        (b"+1", "sign"),
        (b" 1", "' ' at offset 0"),
        (b"1\n", "'\\n' at offset 1"),
        (b"1_0", "'_' at offset 1"),
        (b"0x1", "'x' at offset 1"),
        ("\N{ARABIC-INDIC DIGIT ONE}".encode(), "digits only"),
        (b"14833", "out of range"),
        (b"9" * 10**7, "10000000 digits are too many"),
    ]
]
CHOICES = [({"k": 9}, INVALID, "more than"), ({"n": MAX, "k": U32}, MEMORY, "out of memory")]
PAIR = [({"from": 8}, INVALID, "from is 8"), ({"to": 8}, INVALID, "to is 8")]
PAIR += [({"rules_kind": "two-sided", "to": 5}, INVALID, "not below targets = 5")]
ONE_SIDED = [({"rules_kind": None}, INVALID, "only two-sided rules")]
NO_PLAN = [
    ({"k": 0}, INVALID, "k is 0"),
    ({"k": 1001}, LIMIT, "1000"),
    ({"rules_kind": "pairs", "k": 2}, INVALID, "pairs"),
    ({"rules_kind": "two-sided", "rules_shape": 2}, INVALID, "shape"),
]
HALF = {"k": lambda n: (n + 1) // 2}
BY_CYCLES = {"large": 200, "big_integers": True}
FIXED = {"one": OK, "large": 0}
LAZY = {
    "one": OK,
    "large": 200_000,
    "good": {"count": lambda n: n // 2, "elements": lambda n: array("Q", range(n)).tobytes()},
    "greatest": {"count": LIMIT},
    "bad": [
        ({"elements": array("Q", [0, 1, 2, x]).tobytes()}, INVALID, f"{x}, at position 3")
        for x in [8, MAX]
    ],
}

# Functions that return no status, and so cannot fail.
INFALLIBLE = ["strerror", "last_error", "version"]
FREES = ["rng_free", "rules_free", "plan_free", "enumerator_free", "ranker_free", "string_free"]
FREES += ["lazy_free"]

TABLE = {
    "rng_new": Row(**FIXED),
    "rng_new_secure": Row(**FIXED),
    "rng_new_callback": Row(**FIXED),
    "rng_new_ranged": Row(
        **FIXED,
        good={"least": lambda _: 1, "most": lambda _: 6},
        greatest={"least": INVALID, "most": OK},
        bad=[
            ({"least": 6}, INVALID, "least is 6 and most is 6"),
            ({"most": 0}, INVALID, "least is 1 and most is 0"),
        ],
    ),
    "rng_below": Row(**FIXED, bad=[({"bound": 0}, INVALID, "bound is 0")]),
    "rng_limit_simd": Row(**FIXED, bad=[({"most": 3}, INVALID, "most is 3")]),
    "rng_clone": Row(**FIXED, bad=[({"rng": "secure"}, INVALID, "secure generator")]),
    "rng_save": Row(
        **FIXED,
        bad=[({"rng": "secure"}, INVALID, "secure generator"), ({"room": 271}, INVALID, "272")],
    ),
    "rng_restore": Row(
        **FIXED,
        good={"size": lambda _: 272},
        bad=[
            ({"size": 0}, INVALID, "truncated"),
            ({"size": 271}, INVALID, "truncated"),
            ({"bytes": b"DRNG\2".ljust(272, b"\0")}, INVALID, "version 2"),
            ({"bytes": b"DRNG\1".ljust(272, b"\0")}, INVALID, "corrupt"),
            ({"bytes": bytes(272)}, INVALID, "not a saved generator"),
        ],
    ),
    "random": Row(large=2_200_000, bad=INDICES),
    "random64": Row(),
    "array": Row(bad=ELEMENTS),
    "array_callback": Row(bad=ELEMENTS),
    "array_parallel": Row(bad=ELEMENTS),
    "cyclic": Row(bad=INDICES),
    "permutation": Row(one=OK, bad=INDICES),
    "batch": Row(
        large=400_000,
        bad=[
            *INDICES,
            ({"rows": 2**61}, LIMIT, "larger than"),
            ({"rows": 2**59}, LIMIT, "larger than"),
            ({"first_row": MAX - 1}, INVALID, "last row number"),
        ],
    ),
    "approx_lazy_new": Row(greatest={"n": OK}),
    # No lazy derangement has n = 1, so there they are given one of 2.
    "lazy_images": Row(**LAZY),
    "lazy_preimages": Row(**LAZY),
    "random_with": Row(bad=ALGORITHMS),
    "random_standard": Row(bad=ALGORITHMS),
    "approx_sis": Row(bad=ALLOCATING),
    "approx_sis_weighted": Row(bad=ALLOCATING),
    "approx_transpositions": Row(bad=[*ALLOCATING, ({"n": 3}, INVALID, "cannot move")]),
    "kpermutation": Row(one=OK, good=HALF, greatest={"n": OK}, bad=CHOICES),
    "ksubset": Row(one=OK, good=HALF, greatest={"n": OK}, bad=CHOICES),
    "with_cycles": Row(bad=[*ALLOCATING, *SHAPE]),
    "with_cycle_type": Row(one=OK, greatest={"cycles": LIMIT}, bad=[*LENGTHS, *WRONG_SUM]),
    "with_min_length": Row(bad=[*ALLOCATING, *MIN_LENGTH]),
    "with_fixed_points": Row(
        good={"k": lambda n: n // 4}, greatest={"k": IMPOSSIBLE}, bad=ALLOCATING
    ),
    "grouped": Row(bad=[({"labels": [U32] * 5 + [0] * 3}, IMPOSSIBLE, "5 of the 8 elements")]),
    "grouped_order": Row(
        one=OK, bad=[({"labels": [U32] * 5 + [0] * 3}, IMPOSSIBLE, "more than half, rounded up")]
    ),
    "grouped_fewest": Row(one=OK, good={"labels": lambda n: [i % 3 // 2 for i in range(n)]}),
    "rules_new": Row(**FIXED, bad=past(10**7)),
    "rules_new_two_sided": Row(
        **FIXED, bad=[*past(10**7), ({"targets": 10**7 + 1}, LIMIT, "targets = 10000001")]
    ),
    "rules_forbid": Row(**FIXED, bad=PAIR),
    "rules_allow": Row(**FIXED, bad=PAIR),
    "rules_require": Row(**FIXED, bad=PAIR),
    "rules_set_cost": Row(**FIXED, good={"cost": lambda _: -3}, bad=PAIR),
    "rules_set_blocks": Row(one=OK),
    "rules_set_target_groups": Row(one=OK, kind="bare two-sided", bad=ONE_SIDED),
    "rules_set_target_blocks": Row(one=OK, kind="bare two-sided", bad=ONE_SIDED),
    "rules_set_capacities": Row(
        one=OK, kind="bare two-sided", good={"most": lambda n: [2] * n}, bad=ONE_SIDED
    ),
    "rules_set_loads": Row(
        one=OK,
        kind="bare two-sided",
        good={"least": lambda n: [0] * n, "most": lambda n: [2] * n},
        bad=[*ONE_SIDED, ({"least": [3] * 8}, INVALID, "target 0")],
    ),
    "rules_set_may_stay": Row(**FIXED),
    "rules_set_groups": Row(one=OK),
    "rules_set_shape": Row(**FIXED, bad=[({"shape": 4}, INVALID, "shape is 4")]),
    "rules_set_budget": Row(**FIXED),
    "rules_set_interrupt": Row(**FIXED, good={"stop": lambda _: None, "ctx": lambda _: None}),
    "rules_clone": Row(one=OK),
    "constrained": Row(bad=[NO_PLAN[-1]]),
    "rules_obstacle": Row(
        one=OK,
        bad=[({"rules_kind": kind}, INVALID, "conflict") for kind in ["required", "two-sided"]],
    ),
    "k_each": Row(large=10_000, bad=[*NO_PLAN, ({"k": 8}, IMPOSSIBLE, "")]),
    "approx_k_each": Row(large=10_000, bad=[*NO_PLAN, ({"k": 8}, IMPOSSIBLE, "")]),
    "plan_new": Row(bad=[*NO_PLAN, ({"k": 8}, IMPOSSIBLE, "")]),
    "plan_draw": Row(one=OK),
    "plan_can_draw": Row(one=OK),
    "plan_approx_draw": Row(one=OK),
    "rules_conflict": Row(one=OK, bad=NO_PLAN),
    "check": Row(one=INVALID, bad=DERANGEMENT),
    "to_standard": Row(one=OK, large=200_000, bad=no_permutation("perm")),
    "from_standard": Row(one=OK, bad=no_permutation("standard")),
    "to_cycles": Row(one=OK, large=200_000, bad=no_permutation("perm")),
    "from_cycles": Row(
        one=OK, greatest={"cycles": LIMIT}, bad=[*no_permutation("elements"), *LENGTHS, *WRONG_SUM]
    ),
    "count": Row(one=OK, big_integers=True, bad=past(10**6)),
    "count_cycles": Row(
        one=OK,
        **BY_CYCLES,
        greatest={"cycles": OK, "min_length": OK},
        bad=[*past(10_000), *MIN_LENGTH],
    ),
    "count_fixed_points": Row(one=OK, big_integers=True, greatest={"k": OK}, bad=past(10**6)),
    "count_cycle_type": Row(
        one=OK,
        big_integers=True,
        greatest={"cycles": LIMIT},
        bad=[*LENGTHS, ({"lengths": [U32, U32]}, LIMIT, "limit of 1000000")],
    ),
    "count_grouped": Row(
        one=OK, **BY_CYCLES, bad=[({"n": 2001, "labels": [0] * 2001}, LIMIT, "2000")]
    ),
    "unrank": Row(large=5000, big_integers=True, bad=[*past(100_000), *RANKS]),
    "rank": Row(one=INVALID, large=5000, big_integers=True, bad=DERANGEMENT),
    "first": Row(bad=ALLOCATING),
    "next": Row(one=INVALID, bad=DERANGEMENT),
    "enumerator_new": Row(bad=ALLOCATING),
    "enumerator_new_from_rank": Row(large=5000, big_integers=True, bad=[*past(100_000), *RANKS]),
    # No enumerator has n = 1, so there it is given one of 2.
    "enumerator_next": Row(one=OK),
    "unrank_cycles": Row(**BY_CYCLES, bad=[*past(2000), *SHAPE, *RANKS]),
    "rank_cycles": Row(
        **BY_CYCLES,
        bad=[*SHAPE, *no_permutation("perm"), ({"cycles": 3}, INVALID, "2 cycles, not 3")],
    ),
    "ranker_new": Row(large=0, bad=[*past(2000), *SHAPE]),
    "ranker_set_search": Row(**FIXED, bad=[({"search": 2}, INVALID, "search is 2")]),
    "ranker_unrank": Row(one=OK, **BY_CYCLES, bad=RANKS),
    "ranker_rank": Row(one=OK, **BY_CYCLES, bad=no_permutation("perm")),
    "ranker_random": Row(one=OK, **BY_CYCLES),
}
