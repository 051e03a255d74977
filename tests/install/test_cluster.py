"""The MPI example, against the installed library."""

import os
import re
from collections import Counter

import pytest
from system import ROOT, run


def exact_share(first, second):
    """Of all derangements, those whose agreement is at least that of the true pairs."""
    ways = Counter({(0, 0): 1})  # By the set of partners taken, and the sum so far.
    for i, score in enumerate(first):
        before, ways = ways, Counter()
        for (taken, total), count in before.items():
            for j, other in enumerate(second):
                if j != i and not taken >> j & 1:
                    ways[taken | 1 << j, total + score * other] += count
    observed = sum(a * b for a, b in zip(first, second, strict=True))
    return sum(count for (_, total), count in ways.items() if total >= observed) / ways.total()


def test_any_number_of_ranks_gives_the_same_result(installed, tmp_path):
    source = ROOT / "c-examples" / "cluster.c"
    program = installed.link(source, tmp_path / "cluster", "-O2", compiler="mpicc")
    # All ranks are on this machine, so they talk through shared memory alone.
    mpirun = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]
    mpirun += ["--allow-run-as-root"] if os.geteuid() == 0 else []
    one, two, three = (run(*mpirun, "-n", ranks, program) for ranks in "123")
    assert one == two == three
    extreme, rows = map(int, re.findall(r"\d+", one))
    lists = re.findall(r"_score\[N\] = \{(.*)\}", source.read_text())
    expected = rows * exact_share(*([int(x) for x in text.split(",")] for text in lists))
    assert rows == 1_000_000 and extreme == pytest.approx(expected, abs=4 * expected**0.5)
