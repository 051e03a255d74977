"""A broken generator gets a valid result or "the generator failed", and loses nothing."""

import ctypes
from array import array

import pytest
from calls import PARAMETERS, WORDS, Call, cause, isolated, library
from kinds import plan_cases
from table import ATTEMPT, GENERATOR, MAX, OK, TABLE

# The words that repeat, and how many are given before it fails.
SCRIPTS = [
    *(([word], MAX) for word in [0, MAX, 1, 2**63]),
    *((WORDS[:period], MAX) for period in [2, 3, 7, 64]),
    *((WORDS, ration) for ration in [0, 1, 5, 300, 30_000]),
]
NO_SAMPLERS = ["rng_below", "rng_limit_simd", "rng_clone", "rng_save"]
SAMPLERS = [name for name in TABLE if "rng" in PARAMETERS[name] and name not in NO_SAMPLERS]
CASES = [
    ("array_callback", {}),
    *((name, {}) for name in SAMPLERS),
    *(("random_with", {"algorithm": number}) for number in range(1, 6)),
    *(
        (name, {"rules_shape": shape})
        for name in SAMPLERS
        if "rules" in PARAMETERS[name]
        for shape in [1, 2]
    ),
]


def entries(call, name, code, count):
    return array(code, call.arguments[name].raw[: count * array(code).itemsize])


def is_valid(call):
    name, n, k = call.name, call.n, call.arguments.get("k")
    if name in ["kpermutation", "ksubset"]:
        chosen = set(entries(call, "out", "Q", k))
        return len(chosen) == k and max(chosen) < n
    if name == "approx_lazy_new":
        lazy, images = entries(call, "out", "Q", 1)[0], (ctypes.c_uint64 * n)(*range(n))
        assert library.derange_lazy_images(lazy, n, images, images) == OK
        return sorted(images) == [*range(n)] and all(i != x for i, x in enumerate(images))
    if "plan" in call.arguments:
        return call.kind.holds(n, entries(call, "out", "I", n * call.kind.k))
    each = k if name.endswith("k_each") else 1
    place = "base" if "base" in call.arguments else "out"
    images = entries(call, place, "Q" if place == "base" or name == "random64" else "I", n * each)
    fixed = sum(image == i // each for i, image in enumerate(images))
    free = name in ["permutation", "random_standard", "ranker_random", "grouped_order"]
    expected = k if name == "with_fixed_points" else 0
    return sorted(images) == sorted([*range(n)] * each) and (free or fixed == expected)


def statuses_of(name, n, changes, most=None):
    """Runs every script, and checks each outcome. With `most`, the generator is ranged."""
    for words, ration in SCRIPTS:
        words = array("Q", words)
        script = (ctypes.c_uint64 * 4)(*words.buffer_info(), ration, 0)
        with Call(name, n, changes) as call:
            if "ctx" in call.arguments:
                call.arguments["ctx"] = script
            elif most:
                call.arguments["rng"] = call.make(
                    "rng_new_ranged", library.script_next, script, 0, most
                )
            else:
                call.arguments["rng"] = call.make("rng_new_callback", library.script_fill, script)
            status, case = call(), (n, words[:2], len(words), ration)
            if status == OK:
                assert is_valid(call), case
            elif status != ATTEMPT or "sis" not in name:
                assert status == GENERATOR and "the generator failed" in cause(), (case, cause())
            if "base" in call.arguments:
                assert sorted(entries(call, "base", "Q", n)) == [*range(n)], case
        yield status


@pytest.mark.parametrize(("name", "changes"), CASES, ids=str)
@isolated
def test_every_sampler(name, changes):
    slow = changes.get("algorithm") == 5 or "rules_shape" in changes or "plan" in name
    large = min(TABLE[name].large, 2000 if slow else 30_000)
    statuses = {status for n in [7, 30, large] for status in statuses_of(name, n, changes)}
    assert {OK, GENERATOR} <= statuses


@pytest.mark.parametrize("name", SAMPLERS)
@isolated
def test_every_sampler_with_a_ranged_generator(name):
    assert {OK, GENERATOR} <= set(statuses_of(name, 30, {}, most=MAX - 1))


@isolated
def test_a_lazy_derangement_without_a_table():
    assert {OK, GENERATOR} <= set(statuses_of("approx_lazy_new", 100_001, {}))


@pytest.mark.parametrize(
    ("name", "n", "changes"), plan_cases(["plan_draw", "plan_approx_draw"], [13, 30]), ids=str
)
@isolated
def test_every_kind_of_plan(name, n, changes):
    assert GENERATOR in set(statuses_of(name, n, changes))
    with Call(name, n, changes) as call:
        assert call() == OK and is_valid(call), cause()
        if changes["rules_kind"] == "chain":
            assert entries(call, "exact", "i", 1)[0] == 0
