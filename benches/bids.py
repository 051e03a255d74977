"""Reviewers' bids, beside SciPy's linear programme. It prints one table of the figures.

The ratio should be at most 0.5. Arguments choose the kinds of bids that have one in their name.
"""

import sys
import time

import numpy as np
import pyderange as dr
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

Matrix = NDArray[np.int64]
PAPERS, REVIEWERS, REVIEWS, LIMIT = 2000, 700, 3, 15
SHAPE = PAPERS, REVIEWERS


def bids_with_chance(rng: np.random.Generator, chance: float | NDArray[np.float64]) -> Matrix:
    return np.where(rng.random(SHAPE) < chance, rng.integers(1, 4, SHAPE), 0)


def scattered_bids(rng: np.random.Generator) -> Matrix:
    """Each reviewer bids from 1 to 3 on about 30 papers."""
    return bids_with_chance(rng, 30 / PAPERS)


def skewed_bids(rng: np.random.Generator) -> Matrix:
    """A few papers draw many of the bids, and a few reviewers make many."""
    weights = np.outer(rng.lognormal(size=PAPERS), rng.lognormal(size=REVIEWERS))
    return bids_with_chance(rng, weights / weights.mean() * 30 / PAPERS)


def dense_scores(rng: np.random.Generator) -> Matrix:
    """Every pair has a score from 0 to 100, for how alike its topics are."""
    papers, reviewers = (rng.dirichlet([0.3] * 20, count) for count in SHAPE)
    scores = papers @ reviewers.T
    return np.asarray(np.rint(100 * scores / scores.max()), np.int64)


def ours(bids: Matrix) -> tuple[float, int]:
    """The seconds to plan and to draw once, and the sum of the bids that were met."""
    start = time.perf_counter()
    plan = dr.Plan(PAPERS, targets=REVIEWERS, k=REVIEWS, costs=-bids, loads=(0, LIMIT))
    images = plan.approx_draw(rng=1).images
    seconds = time.perf_counter() - start
    assert np.bincount(images.ravel()).max() <= LIMIT
    return seconds, int(np.take_along_axis(bids, images, axis=1).sum())


def theirs(bids: Matrix) -> tuple[float, int]:
    """The same for HiGHS, with a variable for each pair. Building its matrices is not timed."""
    reviews = sparse.kron(sparse.eye(PAPERS), np.ones((1, REVIEWERS)), format="csc")
    loads = sparse.kron(np.ones((1, PAPERS)), sparse.eye(REVIEWERS), format="csc")
    start = time.perf_counter()
    found = linprog(
        -bids.ravel(),
        A_ub=loads,
        b_ub=np.full(REVIEWERS, LIMIT),
        A_eq=reviews,
        b_eq=np.full(PAPERS, REVIEWS),
        bounds=(0, 1),
        method="highs",
    )
    return time.perf_counter() - start, round(-float(found.fun))


def main(wanted: list[str]) -> None:
    print("\n### Bids\n")
    print(f"| {PAPERS:,} papers, {REVIEWERS} reviewers | derange, s | linprog, s | ratio |")
    print("|---" * 4 + "|")
    for make in [scattered_bids, skewed_bids, dense_scores]:
        name = make.__name__.replace("_", " ")
        if wanted and not any(word in name for word in wanted):
            continue
        bids = make(np.random.default_rng(0))
        (our_time, our_sum), (their_time, their_sum) = ours(bids), theirs(bids)
        assert our_sum == their_sum
        ratio = our_time / their_time
        print(f"| {name} | {our_time:.2f} | {their_time:.1f} | {ratio:.3f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
