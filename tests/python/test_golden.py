"""Replays tests/golden.txt through ctypes. As a program, it fills in the digests that are `?`."""

import ctypes
import struct
from contextlib import ExitStack

import pytest
from binding import ROOT, array, call, declarations, handle, library, u32

PATH = ROOT / "tests" / "golden.txt"
LINES = PATH.read_text().splitlines()
WIDE = ctypes.c_uint64


def labels(n, a):
    return u32(i % a // 2 for i in range(n))


def make_rules(stack, n, a, b, c):
    rules = handle("rules_new", n)
    stack.callback(library.derange_rules_free, rules)
    if a > 0:
        call("rules_set_groups", rules, labels(n, a))
    for i in range(n * b):
        call("rules_forbid", rules, i % n, (i % n + 1 + i // n) % n)
    call("rules_set_shape", rules, c)
    return rules


def make_plan(stack, n, a, b, c, k):
    shape, blocks, lists, required, costs, stairs = (c // 10**place % 10 for place in range(6))
    targets = c // 10**6
    m = targets or n
    rules = handle("rules_new_two_sided", n, m) if targets else handle("rules_new", n)
    stack.callback(library.derange_rules_free, rules)
    for side, count in [("", n), ("target_", m)][: 1 + (targets > 0)]:
        if a > 0:
            call(f"rules_set_{side}groups", rules, labels(count, a))
        if blocks > 0:
            call(f"rules_set_{side}blocks", rules, u32(i % blocks for i in range(count)))
    for i in range(n):
        for j in range(1, b + 1):
            call("rules_forbid", rules, i, (i + j) % m)
        for j in range(1, lists + 1):
            call("rules_allow", rules, i, (i + j * j) % m)
            call("rules_allow", rules, i, (i - j * j) % m)
        if i < required:
            call("rules_require", rules, i, i + 4)
        for j in range(1, costs + 1):
            call("rules_set_cost", rules, i, (i + j) % m, i * j % 3 - 1)
        for j in range(i + stairs + 1, m if stairs else 0):
            call("rules_forbid", rules, i, j)
    if shape == 5:
        call("rules_set_capacities", rules, u32(1 + t * t for t in range(m)))
    call("rules_set_may_stay", rules, shape == 4)
    call("rules_set_shape", rules, shape if shape < 4 else 0)
    plan = handle("plan_new", rules, k)
    stack.callback(library.derange_plan_free, plan)
    return plan


def values(stack, name, rng, seed, stream, n, a, b, c, d):
    match name:
        case "rng_below":
            return array(name, 1, rng, n, kind=WIDE)
        case "rng_save":
            for _ in range(n):
                array("rng_below", 1, rng, 1, kind=WIDE)
            room = ctypes.create_string_buffer(512)
            (size,) = array(name, 1, rng, len(room), room, kind=ctypes.c_size_t)
            return room.raw[:size]
        case "random" | "cyclic" | "permutation" | "approx_sis":
            return array(name, n, rng, n)
        case "random64":
            return array(name, n, rng, n, kind=WIDE)
        case "array" | "array_parallel":
            items = (WIDE * n)()
            items[:] = range(n)
            call(name, rng, items, n, 8, *[a][: name == "array_parallel"])
            return items[:]
        case "batch":
            return array(name, a * n, int(seed), stream, a, n, 2)
        case "random_with" | "random_standard":
            return array(name, n, rng, a, n)
        case "approx_sis_weighted":
            out = u32([0] * n)
            (weight,) = array(name, 1, rng, n, out, kind=ctypes.c_double)
            return [*out, *struct.unpack("Q", struct.pack("d", weight))]
        case "approx_transpositions" | "with_min_length" | "with_fixed_points":
            return array(name, n, rng, n, a)
        case "kpermutation" | "ksubset":
            return array(name, a, rng, n, a, kind=WIDE)
        case "approx_lazy_new":
            lazy = handle(name, rng, n)
            stack.callback(library.derange_lazy_free, lazy)
            asked = (WIDE * a)(*(i * (n // a) + i % 2 for i in range(a)))
            images = array("lazy_images", a, lazy, a, asked, kind=WIDE)
            return images + array("lazy_preimages", a, lazy, a, asked, kind=WIDE)
        case "with_cycles":
            return array(name, n, rng, n, a, b)
        case "with_cycle_type":
            return array(name, n, rng, n, n // a, u32([a] * (n // a)))
        case "grouped" | "grouped_order":
            return array(name, n, rng, n, labels(n, a))
        case "grouped_fewest":
            out, given = u32([0] * n), labels(n, a)
            (same,) = array(name, 1, rng, n, given, out, kind=ctypes.c_size_t)
            assert same == sum(given[i] == given[to] for i, to in enumerate(out))
            return out[:]
        case "constrained":
            return array(name, n, rng, make_rules(stack, n, a, b, c))
        case "k_each":
            return array(name, n * d, rng, make_rules(stack, n, a, b, c), d)
        case "approx_k_each":
            return array(name, n * d, rng, make_rules(stack, n, a, b, c), d, 1000)
        case "plan_draw":
            return array(name, n * d, rng, make_plan(stack, n, a, b, c, d))
        case "plan_approx_draw":
            out = u32([0] * n * d)
            exact = array(name, 1, rng, make_plan(stack, n, a, b, c, d), out, kind=ctypes.c_int)
            return [*out, *exact]
        case "ranker_random":
            ranker = handle("ranker_new", n, a, b)
            stack.callback(library.derange_ranker_free, ranker)
            return array(name, n, rng, ranker)
        case "unrank":
            return array(name, n, n, seed.encode() * stream)
        case "unrank_cycles":
            return array(name, n, n, a, b, seed.encode() * stream)
    raise ValueError(name)


def replay(row):
    name, seed, *numbers, _ = row.split()
    numbers, digest = [int(number) for number in numbers], 0
    with ExitStack() as stack:
        if len(seed) > 20:
            rng = handle("rng_restore", len(seed) // 2, bytes.fromhex(seed))
        else:
            rng = handle("rng_new", int(seed), numbers[0])
        stack.callback(library.derange_rng_free, rng)
        for _ in range(2):
            for value in values(stack, name, rng, seed, *numbers):
                digest = (digest * 1000003 + value + 1) % 2**64
    return str(digest)


def marked(row):
    name, _, _, n, *_ = row.split()
    large = name.startswith(("random", "array")) and int(n) > 10**6
    return pytest.param(row, marks=[pytest.mark.large] if large else [], id=row[:60])


@pytest.mark.parametrize("row", [marked(row) for row in LINES if row[0] != "#"])
def test_the_library_reproduces(row):
    assert replay(row) == row.split()[-1]


def test_no_seeded_function_is_missing():
    seeded = {name for name, _, given in declarations() if {"rng", "seed"} & given.keys()}
    no_output = {f"derange_rng_{name}" for name in ["new", "limit_simd", "clone", "free"]}
    assert seeded - no_output <= {f"derange_{row.split()[0]}" for row in LINES}


if __name__ == "__main__":
    PATH.write_text(
        "".join(f"{row[:-1] + replay(row) if row[-1] == '?' else row}\n" for row in LINES)
    )
