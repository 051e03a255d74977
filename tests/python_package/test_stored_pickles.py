"""Pickles that releases wrote: each still opens, and is still written.

A lazy derangement keeps its images. A plan keeps its rules, but a seed may draw otherwise from it.

As a program, this records the cases that tests/stored/pickles.json lacks. It never replaces one.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pyderange as dr
import pytest

PATH = Path(__file__).resolve().parents[1] / "stored" / "pickles.json"
STORED = json.loads(PATH.read_text())
PROTOCOLS = range(6)
# Add cases; never change one. Up to n = 100,000 a lazy derangement is a table.
CASES = {
    "smallest": lambda: dr.approx_lazy(2, rng=0),
    "table": lambda: dr.approx_lazy(1000, rng=2026),
    "inverse of a table": lambda: dr.approx_lazy(1000, rng=2026).inverse,
    "largest table": lambda: dr.approx_lazy(100_000, rng=1),
    "smallest without a table": lambda: dr.approx_lazy(100_001, rng=1),
    "huge": lambda: dr.approx_lazy(10**10, rng=2026),
    "inverse of a huge one": lambda: dr.approx_lazy(10**10, rng=2026).inverse,
    "largest": lambda: dr.approx_lazy(2**64 - 1, rng=2**64 - 1),
    "from NumPy's generator": lambda: dr.approx_lazy(10**12, rng=np.random.PCG64(5)),
    "plan": lambda: dr.Plan(8, groups="aabbccdd", forbid={0: 2}, shape="pairs", budget=10**8),
    "plan with two sides": lambda: dr.Plan(
        4,
        k=2,
        targets=6,
        blocks=[1, 1, 2, 2],
        target_blocks=[1, 1, 1, 2, 2, 2],
        allow={2: [3, 4]},
        require=[(0, 1)],
        costs={(1, 0): -7},
    ),
    "plan with loads": lambda: dr.Plan(5, targets=3, loads=([1, 0, 0], 3), costs={(0, 2): -1}),
}
PLANS = [case for case in STORED if case.startswith("plan")]
LAZY = [case for case in STORED if case not in PLANS]


def observed(lazy):
    """The size, and the images and preimages of nine elements from the first to the last."""
    if isinstance(lazy, dr.Plan):
        return lazy.draw(size=6, rng=1).tolist()
    elements = sorted({(lazy.n - 1) * i // 8 for i in range(9)})
    images, preimages = lazy[elements].tolist(), lazy.inverse[elements].tolist()
    return {"n": lazy.n, "elements": elements, "images": images, "preimages": preimages}


def record(lazy):
    pickles = [pickle.dumps(lazy, protocol).hex() for protocol in PROTOCOLS]
    return {"pickles": pickles, "observed": observed(lazy)}


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("case", LAZY)
def test_a_stored_lazy_derangement_opens_with_the_same_images(case, protocol):
    lazy = pickle.loads(bytes.fromhex(STORED[case]["pickles"][protocol]))
    assert isinstance(lazy, dr.Lazy)
    assert observed(lazy) == STORED[case]["observed"]


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("case", PLANS)
def test_a_stored_plan_opens_and_draws_as_a_new_one_does(case, protocol):
    plan = pickle.loads(bytes.fromhex(STORED[case]["pickles"][protocol]))
    assert isinstance(plan, dr.Plan)
    assert observed(plan) == observed(CASES[case]())


@pytest.mark.parametrize("case", sorted(CASES | STORED))
def test_the_same_call_gives_the_same_pickles(case):
    assert record(CASES[case]())["pickles"] == STORED[case]["pickles"]


@pytest.mark.parametrize("case", LAZY)
def test_the_same_seed_gives_the_same_lazy_derangement(case):
    assert observed(CASES[case]()) == STORED[case]["observed"]


if __name__ == "__main__":
    new = {case: record(make()) for case, make in CASES.items() if case not in STORED}
    PATH.write_text(json.dumps(STORED | new, indent=1) + "\n")
