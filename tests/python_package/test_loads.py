"""Loads between bounds, against brute force and SciPy's linear programme."""

import itertools
import math
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pyderange as dr
import pytest
from scipy import sparse
from scipy.optimize import linprog


@pytest.mark.parametrize(
    ("loads", "least", "most"),
    [
        ((None, None), [0, 0, 0], [5, 5, 5]),
        ((1, math.inf), [1, 1, 1], [5, 5, 5]),
        ((0, np.int64(2)), [0, 0, 0], [2, 2, 2]),
        (([None, 2, 0], [2**40, None, 0]), [0, 2, 0], [5, 5, 0]),
        ((pd.Series([0, 0, 3]), np.array([1, 2, np.inf])), [0, 0, 3], [1, 2, 5]),
    ],
)
def test_draws_are_the_cheapest_and_then_the_most_even(loads, least, most):
    costs = np.array([[-1, 0, 0]] * 4 + [[0, 0, 0]])
    measures = {}
    for images in itertools.product(range(3), repeat=5):
        counts = np.bincount(images, minlength=3)
        if images[0] != 2 and all(least <= counts) and all(counts <= most):
            measures[images] = costs[range(5), images].sum(), counts @ counts
    best = min(measures.values())
    plan = dr.Plan(5, targets=3, forbid={0: 2}, costs=costs, loads=loads)
    drawn = set(map(tuple, plan.draw(size=2000, rng=1).tolist()))
    assert drawn == {images for images, measure in measures.items() if measure == best}


def sparse_bids(rng, papers, reviewers):
    keenness = rng.uniform(0, 0.3, reviewers) ** 2
    shape = papers, reviewers
    return -rng.integers(1, 4, shape) * (rng.random(shape) < keenness)


def wide_costs(rng, papers, reviewers):
    return rng.integers(-(10**6), 10**6, (papers, reviewers)) + rng.integers(10**6, size=reviewers)


def least_cost(costs, allowed, k, least, most):
    papers, reviewers = costs.shape
    reviews = sparse.kron(sparse.eye(papers), np.ones((1, reviewers)))
    loads = sparse.kron(np.ones((1, papers)), sparse.eye(reviewers))
    found = linprog(
        costs.ravel(),
        A_ub=sparse.vstack([loads, -loads]),
        b_ub=np.concatenate([most, -least]),
        A_eq=reviews,
        b_eq=np.full(papers, k),
        bounds=np.column_stack([np.zeros(costs.size), allowed.ravel()]),
    )
    assert found.success
    return round(found.fun)


@pytest.mark.parametrize("make", [sparse_bids, wide_costs])
@pytest.mark.parametrize(
    "loads",
    [(None, 15), (6, 11), (5, None), (None, None), (np.arange(100) % 9, np.arange(100) % 9 + 7)],
)
def test_the_cost_is_that_of_a_linear_programme(make, loads):
    papers, reviewers, k, rng = 300, 100, 3, np.random.default_rng(1)
    costs = make(rng, papers, reviewers)
    conflicts = rng.random(costs.shape) < 0.02
    plan = dr.Plan(papers, targets=reviewers, k=k, costs=costs, forbid=conflicts, loads=loads)
    chosen = np.zeros(costs.shape, bool)
    np.put_along_axis(chosen, plan.approx_draw(rng=1).images, True, axis=1)

    least = np.full(reviewers, 0 if loads[0] is None else loads[0])
    most = np.full(reviewers, papers if loads[1] is None else loads[1])
    assert all(chosen.sum(axis=1) == k) and not conflicts[chosen].any()
    assert all(least <= chosen.sum(axis=0)) and all(chosen.sum(axis=0) <= most)
    assert costs[chosen].sum() == least_cost(costs, ~conflicts, k, least, most)


def test_loads_survive_pickling():
    costs = np.array([[-2, -1, 0]] * 6)
    plan = dr.Plan(6, targets=3, costs=costs, loads=([0, 0, 1], [4, None, None]))
    loaded = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(plan))))
    assert np.bincount(loaded.draw()).tolist() == [4, 1, 1]
    assert np.array_equal(loaded.draw(size=50, rng=1), plan.draw(size=50, rng=1))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        *(({"loads": x}, "a tuple") for x in (3, [1, 3], (1, 2, 3), np.array([[0, 3], [1, 4]]))),
        *(({"loads": (x, None)}, r"loads\[0\] is a whole") for x in (1.5, math.inf, True, "2")),
        ({"loads": (0, 2.5)}, r"loads\[1\] is a whole"),
        ({"loads": (-1, 4)}, "is -1"),
        ({"loads": (2**32, None)}, "is 4294967296"),
        ({"loads": ({0: 1, 1: 1}, 4)}, "one for each target"),
        ({"loads": (pd.Series([1, 2], index=[1, 0]), 4)}, "index"),
        ({"loads": ([1], 4)}, "for 2 targets"),
        ({"loads": (0, [4, 4, 4])}, "for 2 targets"),
        ({"loads": ([0, 3], 2)}, "target 1"),
        ({"loads": (3, None)}, "impossible"),
        ({"loads": (None, 1)}, "impossible"),
        ({"loads": (0, 4), "capacities": 4}, "only one of"),
        ({"loads": (0, 4), "targets": None}, "two-sided"),
    ],
)
def test_bad_loads_are_refused(rules, words):
    with pytest.raises((TypeError, ValueError), match=words):
        dr.Plan(4, **{"targets": 2, **rules})


@pytest.mark.parametrize(("capacities", "loads"), [(3, None), (None, (0, 3))])
def test_too_many_targets_are_refused_before_their_bounds_are_made(
    capacities: int | None, loads: tuple[int, int] | None
) -> None:
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="targets is past the limit of 10000000"):
            dr.Plan(5, targets=10**7 + 1, capacities=capacities, loads=loads)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 10**6
