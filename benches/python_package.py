"""Times pyderange beside NumPy, with the same generator, and prints tables of docs/internals/figures.md."""

import statistics
import time
import timeit
from collections.abc import Callable

import numpy as np
import pyderange as dr
from numpy.typing import NDArray

Indices = NDArray[np.int64]

SIZES = {"12": 12, "100": 100, **{f"10^{power}": 10**power for power in range(3, 8)}}
CALLS = {
    "`dr.derangement(n, rng=rng)`": "dr.derangement(n, rng=rng)",
    "`rng.permutation(n)`": "rng.permutation(n)",
    "`dr.derange(x, rng=rng)`": "dr.derange(x, rng=rng)",
    "`rng.shuffle(x)`": "rng.shuffle(x)",
}
LABEL_SIZES = [256, 3000, 16_384, 65_536, 10**6]
CLASSES = 12


def race(n: int) -> list[float]:
    """The median microseconds of each call, over rounds in which all take a turn."""
    names = {"dr": dr, "n": n, "rng": np.random.default_rng(1), "x": np.arange(n)}
    timers = [timeit.Timer(call, globals=names) for call in CALLS.values()]
    calls = 1 + 2_000_000 // (n + 300)
    rounds = [[timer.timeit(calls) for timer in timers] for _ in range(21 if n < 10**7 else 7)]
    return [1e6 * statistics.median(times) / calls for times in zip(*rounds, strict=True)]


def shuffle_and_repair(labels: Indices, *, rng: np.random.Generator) -> Indices:
    """Shuffles, then swaps each clash with a random place until none is left. It is not uniform."""
    images = rng.permutation(len(labels))
    clashes = np.flatnonzero(labels[images] == labels)
    claims = np.empty_like(images)
    while len(clashes):
        partners = rng.integers(len(labels), size=len(clashes))
        # Swaps that are made at once must not share a place, so each claims its two.
        claims[clashes] = clashes
        claims[partners] = clashes
        own = labels[clashes]
        is_free = (claims[partners] == clashes) & (claims[clashes] == clashes)
        swaps = is_free & (labels[partners] != own) & (labels[images[partners]] != own)
        first, second = clashes[swaps], partners[swaps]
        images[first], images[second] = images[second], images[first]
        clashes = clashes[labels[images[clashes]] == own]
    return images


def race_under_labels(n: int) -> list[float]:
    """The median microseconds of `grouped` and of the repairs, with new labels in each call."""
    rng = np.random.default_rng(1)

    def seconds(draw: Callable[..., Indices]) -> float:
        labels = rng.integers(CLASSES, size=n)
        start = time.perf_counter()
        draw(labels, rng=rng)
        return time.perf_counter() - start

    rounds = [[seconds(dr.grouped), seconds(shuffle_and_repair)] for _ in range(11 + 10**7 // n)]
    return [1e6 * statistics.median(times) for times in zip(*rounds, strict=True)]


def row(name: str, values: list[float]) -> None:
    print(f"| {name} | {' | '.join(f'{x:.{0 if x >= 100 else 2}f}' for x in values)} |")


def main() -> None:
    columns = [race(n) for n in SIZES.values()]
    print(f"\n### Python\n\n| µs per call, n = | {' | '.join(SIZES)} |")
    print("|---" * (1 + len(SIZES)) + "|")
    for number, name in enumerate(CALLS):
        row(name, [column[number] for column in columns])
    row("ratio: `derangement` / `permutation`", [column[0] / column[1] for column in columns])
    row("ratio: `derange` / `shuffle`", [column[2] / column[3] for column in columns])

    columns = [race_under_labels(n) for n in LABEL_SIZES]
    sizes = " | ".join(f"{n:,}" for n in LABEL_SIZES)
    print(f"\n### Labels in Python\n\n| µs per call, {CLASSES} classes, n = | {sizes} |")
    print("|---" * (1 + len(LABEL_SIZES)) + "|")
    row("`dr.grouped(labels, rng=rng)`", [column[0] for column in columns])
    row("NumPy's shuffle, and swaps that repair it", [column[1] for column in columns])
    row("ratio: `grouped` / repairs", [column[0] / column[1] for column in columns])


if __name__ == "__main__":
    main()
