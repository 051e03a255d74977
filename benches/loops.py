"""Times Python and the command for benches/loops, and prints the whole table.

Usage: loops.py PROGRAM COMMAND [--smoke]

PROGRAM is loops.cpp, compiled. A job has the same name there and here.
"""

import math
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyderange as dr
from numpy.typing import NDArray

Array = NDArray[Any]
Call = Callable[[], object]
# A name, our call, and the peer's.
Job = tuple[str, Call, Call]

SMOKE = "--smoke" in sys.argv
SIZES = [40] if SMOKE else [40, 60_000]
ROUNDS = 1 if SMOKE else 3
TURN_SECONDS = 0.0 if SMOKE else 0.004
# A peer that starts again takes a random time, so its turn must hold many draws even at a large n.
LEAST_PEER_CALLS = 1 if SMOKE else 16
CYCLES_N = 3000
CYCLES = [3, 70, 600]
COLUMNS = ["C", "C++", "Python", "command"]
# The rows that docs/speed.md shows.
MAIN_JOBS = [
    "derangement",
    "one forbidden pair each: first draw",
    "one forbidden pair each: later draw",
    "within blocks of 5: later draw",
    "one loop: later draw",
]

rng = np.random.default_rng(1)


def turn(call: Call, least_calls: int) -> float:
    """The mean time of a call. The batches double, so that reading the clock costs little."""
    start = time.perf_counter()
    calls, batch = 0, least_calls
    while True:
        for _ in range(batch):
            call()
        calls += batch
        batch *= 2
        spent = time.perf_counter() - start
        if spent >= TURN_SECONDS:
            return spent / calls


def ratio(ours: Call, peer: Call, least_peer_calls: int) -> float:
    best_ours = best_peer = math.inf
    for _ in range(ROUNDS):
        best_peer = min(best_peer, turn(peer, least_peer_calls))
        best_ours = min(best_ours, turn(ours, 1))
    return best_ours / best_peer


def retry(items: int | Array, bad: Callable[[Array], Array]) -> Array:
    while True:
        images: Array = rng.permutation(items)
        if not bad(images).any():
            return images


def cut_into_cycles(n: int, length: int) -> Array:
    cycles = rng.permutation(n).reshape(-1, length)
    images = np.empty(n, np.int64)
    images[cycles[:, :-1]] = cycles[:, 1:]
    images[cycles[:, -1]] = cycles[:, 0]
    return images


def planned(job: str, peer: Call, n: int, **rules: Any) -> Iterator[Job]:
    yield f"{job}: first draw", lambda: dr.Plan(n, **rules).draw(rng=rng), peer
    yield f"{job}: later draw", partial(dr.Plan(n, **rules).draw, rng=rng), peer


def block_jobs(n: int, length: int) -> Iterator[Job]:
    job = f"within blocks of {length}"
    blocks = np.arange(n).reshape(-1, length)
    labels = np.arange(n) // length
    yield from planned(job, partial(rng.permuted, blocks, axis=1), n, blocks=labels, may_stay=True)
    size = 240_000 // n
    plan = dr.Plan(n, blocks=labels, may_stay=True)
    stack = np.tile(blocks, (size, 1))
    yield (
        f"{job}: `size=`",
        partial(plan.draw, size=size, rng=rng),
        partial(rng.permuted, stack, axis=1, out=stack),
    )


def python_jobs(n: int) -> Iterator[Job]:
    own = np.arange(n)
    team = own // 2
    array = own.copy()
    elements = own.astype(np.uint64)
    plain = partial(retry, n, lambda images: images == own)
    no_mutual = partial(retry, n, lambda images: images[images] == own)
    apart = partial(retry, n, lambda images: team[images] == team)
    one_cycle = partial(cut_into_cycles, n, n)
    draw = partial(dr.derangement, n, rng=rng)

    def two_each_is_bad(slots: Array) -> Array:
        first, second = slots[:n], slots[n:]
        bad: Array = (first == own) | (second == own) | (first == second)
        return bad

    def neighbours_match(order: Array) -> Array:
        labels = team[order]
        same: Array = labels[1:] == labels[:-1]
        return same

    yield "derangement", draw, plain
    yield "an array in place", partial(dr.derange, array, rng=rng), lambda: array[plain()]
    yield "a batch of 16", partial(draw, size=16), lambda: [plain() for _ in range(16)]
    yield "one cycle", partial(draw, cycles=1), one_cycle
    yield "no cycle below 3", partial(draw, min_length=3), no_mutual
    lengths = np.full(n // 4, 4)
    yield "all cycles of length 4", partial(draw, lengths=lengths), partial(cut_into_cycles, n, 4)
    yield "out of groups of 2", partial(dr.grouped, team, rng=rng), apart
    yield "fewest within groups of 2", partial(dr.grouped, team, fewest=True, rng=rng), apart
    yield (
        "no neighbours from a group of 2",
        partial(dr.grouped_order, team, rng=rng),
        partial(retry, n, neighbours_match),
    )
    last_year = plain()
    yield from planned(
        "one forbidden pair each",
        partial(retry, n, lambda images: (images == own) | (images == last_year)),
        n,
        forbid=np.column_stack([own, last_year]),
    )
    yield from block_jobs(n, 2)
    yield from block_jobs(n, 5)
    yield from planned("no mutual pairs", no_mutual, n, shape="no-mutual")
    yield from planned("one loop", one_cycle, n, shape="one-loop")
    yield from planned("pairs", partial(cut_into_cycles, n, 2), n, shape="pairs")
    yield from planned("2 each", partial(retry, np.tile(own, 2), two_each_is_bad), n, k=2)
    yield (
        "approximate: every image of a lazy one",
        lambda: dr.approx_lazy(n, rng=rng)[elements],
        plain,
    )


def process(*words: object) -> Call:
    return partial(
        subprocess.run,
        list(map(str, words)),
        check=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def command_jobs(command: str, n: int, roster: Path) -> Iterator[Job]:
    last_year = dr.derangement(n, rng=rng)
    people = "".join(f"p{i},t{i // 2},p{last_year[i]}\n" for i in range(n))
    roster.write_text("name,team,last\n" + people)
    numbers, lines = process("shuf", "-i", f"1-{n}"), process("shuf", roster)
    for job, options in [
        ("derangement", ""),
        ("one cycle", "--cycles 1"),
        ("Mikawa and Tanaka", "--algorithm mikawa-tanaka"),
        ("Mikawa and Tanaka, direct", "--algorithm mikawa-tanaka-direct"),
        ("MPP", "--algorithm mpp"),
        ("rejection", "--algorithm rejection"),
        ("standard notation", "--notation standard"),
    ]:
        yield job, process(command, n, *options.split()), numbers
    yield "a batch of 16", process(command, n, "--count", 16), process("shuf", "-i", f"1-{16 * n}")
    yield "an array in place", process(command, "lines", roster), lines
    for job, options in [
        ("out of groups of 2", "--apart team"),
        ("one forbidden pair each: first draw", "--exclude last"),
        ("no mutual pairs: first draw", "--shape no-mutual"),
        ("one loop: first draw", "--shape one-loop"),
        ("pairs: first draw", "--shape pairs"),
        ("2 each: first draw", "--each 2"),
    ]:
        yield job, process(command, "assign", roster, *options.split()), lines


def main(program: str, command: str) -> None:
    peers: dict[str, str] = {}
    ratios: dict[tuple[str, int], dict[str, float]] = defaultdict(dict)
    arguments = [program, *map(str, [ROUNDS, TURN_SECONDS, LEAST_PEER_CALLS, *SIZES])]
    for line in subprocess.check_output(arguments, text=True).splitlines():
        job, size, peer_name, c, cpp = line.split("\t")
        peers[job] = peer_name
        ratios[job, int(size)] = {"C": float(c), "C++": float(cpp)}

    with tempfile.TemporaryDirectory() as folder:
        for n in SIZES:
            for job, ours, peer in python_jobs(n):
                peers.setdefault(job, "NumPy's `permuted`")
                is_many_draws = job == "a batch of 16" or job.endswith("`size=`")
                least_calls = 1 if is_many_draws else LEAST_PEER_CALLS
                ratios[job, n]["Python"] = ratio(ours, peer, least_calls)
            for job, ours, peer in command_jobs(command, n, Path(folder, "roster.csv")):
                ratios[job, n]["command"] = ratio(ours, peer, 1)
    draw = partial(dr.derangement, CYCLES_N, rng=rng)
    for cycles in CYCLES:
        row = ratios[f"exactly {cycles} cycles", CYCLES_N]
        row["Python"] = ratio(partial(draw, cycles=cycles), draw, 1)
        with_cycles = process(command, CYCLES_N, "--cycles", cycles)
        row["command"] = ratio(with_cycles, process(command, CYCLES_N), 1)

    def table(title: str, jobs: list[str], columns: list[str]) -> None:
        print(f"### {title}\n")
        print("| our time / the peer's | n | the peer |", " | ".join(columns), "|")
        print("|---" * (3 + len(columns)) + "|")
        for job in jobs:
            for n in sorted(size for name, size in ratios if name == job):
                row = ratios[job, n]
                cells = [figure(row[column]) if column in row else "" for column in columns]
                print(f"| {job} | {n:,} | {peers[job]} |", " | ".join(cells), "|")
        print()

    table("Every sampler against a loop", list(peers), list(COLUMNS))
    table("Against the loop that you would write", MAIN_JOBS, ["C", "Python"])


def figure(value: float) -> str:
    if value >= 10:
        return f"{value:.0f}"
    return f"{value:.2f}" if value >= 0.1 else f"{value:.3f}"


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
