"""Memory that runs out, threads that cannot start, a small stack, and how memory grows."""

import functools
import itertools
import threading

import pytest
from calls import Call, cause, isolated, probe
from kinds import plan_cases
from table import MEMORY, OK, TABLE

THREADED = ["batch"]
PLANS = ["plan_new", "plan_draw", "plan_approx_draw"]
SMALL_CASES = [
    *((name, 30, {}) for name, row in TABLE.items() if not row.big_integers),
    *((name, TABLE[name].large, {}) for name in THREADED),
    ("to_cycles", 2**17 + 1, {}),
    ("approx_lazy_new", 30, {"n": 10**12}),
    *(("random_with", 30, {"algorithm": number}) for number in range(1, 5)),
    *(("ksubset", 30, {"n": n}) for n in [300, 10**12]),
    ("ksubset", 1000, {}),
    ("grouped", 60, {"labels": [i % 3 for i in range(60)]}),
    ("grouped", 30, {"labels": [0] * 30}),
    *(
        (name, 12, {"rules_shape": shape})
        for name in ["constrained", "k_each", "approx_k_each"]
        for shape in [1, 2]
    ),
    ("rules_conflict", 12, {"k": 11}),
    ("rules_conflict", 12, {"rules_kind": "blocks", "rules_shape": 2}),
    ("rules_conflict", 12, {"rules_kind": "required", "rules_shape": 3}),
    *plan_cases([*PLANS, "rules_clone"], [13]),
]


@functools.cache
def undisturbed(name, n, *changes):
    """What a plan must still draw after it has run out of memory."""
    with Call(name, n, changes) as call:
        assert call() == OK
        return call.arrays()


def outcome(name, n, changes, allocation=-1, thread=-1):
    """The status and the arrays, when the allocation or the thread with that number fails."""
    with Call(name, n, changes) as call:
        before = call.arrays()
        probe.allocation_countdown, probe.thread_countdown = allocation, thread
        status = call()
        reached = allocation >= 0 > probe.allocation_countdown
        probe.allocation_countdown = -1
        if reached:
            assert status == MEMORY and "out of memory" in cause(), (allocation, status, cause())
            assert call.arrays() == before
            if {"plan", "rng"} <= call.arguments.keys():
                call.arguments["rng"] = call.good_rng()
                assert call() == OK and call.arrays() == undisturbed(name, n, *changes.items())
        result = status, call.arrays()
    assert probe.bytes == 0 and probe.threads_started == probe.threads_joined
    return None if reached else result


@pytest.mark.parametrize(("name", "n", "changes"), SMALL_CASES, ids=lambda value: str(value)[:40])
@isolated
def test_each_allocation_fails_in_turn(name, n, changes):
    outcomes = (outcome(name, n, changes, allocation=number) for number in itertools.count())
    assert next(filter(None, outcomes))[0] == outcome(name, n, changes)[0]


@isolated
def test_the_probe_sees_allocations():
    assert outcome("random_with", 30, {}, allocation=0) is None


@pytest.mark.parametrize("name", THREADED)
@isolated
def test_threads_change_only_the_speed(name):
    n = TABLE[name].large
    assert outcome(name, 1000, {})[0] == OK and probe.threads_started == 0
    alone = outcome(name, n, {"threads": 1})
    assert outcome(name, n, {}, thread=0) == alone and probe.threads_started == 0
    assert outcome(name, n, {}) == alone and probe.threads_started == 1

    @isolated
    def after_a_fork():
        assert outcome(name, n, {}) == alone and probe.threads_started == 2

    after_a_fork()


@pytest.mark.parametrize(("n", "most"), [(100_000, 10**6), (100_001, 4096), (2**64 - 1, 4096)])
@isolated
def test_a_lazy_derangement_is_small(n, most):
    with Call("approx_lazy_new", 8, {"n": n}) as call:
        generator = probe.bytes
        assert call() == OK and 0 < probe.peak_bytes - generator < most


GROWING = [name for name, row in TABLE.items() if row.large]


def on_a_small_stack(name, n, changes=()):
    threading.stack_size(128 * 1024)
    statuses = []
    with Call(name, n, changes) as call:
        thread = threading.Thread(target=lambda: statuses.append(call()))
        thread.start()
        thread.join()
    return statuses[0]


@pytest.mark.parametrize("name", TABLE)
@isolated
def test_a_stack_of_128_kb_is_enough(name):
    assert [on_a_small_stack(name, n) for n in [12, 64, TABLE[name].large or 8]] == [OK] * 3


@pytest.mark.parametrize(
    ("name", "n", "changes"),
    [*plan_cases(PLANS, [13]), *plan_cases(["plan_new", "plan_approx_draw"], [601])],
    ids=str,
)
@isolated
def test_it_is_enough_for_every_kind_of_plan(name, n, changes):
    assert on_a_small_stack(name, n, changes) == OK


@pytest.mark.parametrize("name", [name for name in GROWING if not TABLE[name].big_integers])
@isolated
def test_memory_grows_no_faster_than_n(name):
    peaks = []
    for n in [10_000, 100_000]:
        probe.peak_bytes = 0
        assert outcome(name, n, {})[0] == OK
        peaks.append(probe.peak_bytes)
    # A vector that doubles can have twice the room that it needs.
    assert peaks[1] <= 20 * peaks[0]
