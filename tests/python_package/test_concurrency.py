"""Threads, signals, forks and other processes."""

import multiprocessing
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyderange as dr
import pytest
from distributed import Client


def unseeded(_):
    return tuple(dr.derangement(30))


def test_forked_workers_draw_differently():
    first = unseeded(0)
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        assert len({first, *pool.map(unseeded, range(4), chunksize=1), unseeded(0)}) == 6


def test_threads_that_share_a_generator_take_turns():
    shared, alone = np.random.default_rng(1), np.random.default_rng(1)
    with ThreadPoolExecutor(4) as pool:
        drawn = set(pool.map(lambda _: dr.derangement(50_000, rng=shared).tobytes(), range(40)))
    assert drawn == {dr.derangement(50_000, rng=alone).tobytes() for _ in range(40)}


@pytest.mark.parametrize(
    "call",
    [
        lambda: dr.derangement(10**6, rng=1),
        lambda: dr.derangement(10, size=10**5, rng=1),
        lambda: dr.derange(np.empty(10**6), rng=1),
        lambda: dr.count(20_000),
    ],
)
def test_long_calls_let_other_threads_run(call):
    # With no forced switches, the other thread can run only where the lock is released.
    interval, go, ran = sys.getswitchinterval(), threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert any(call() is not other and ran for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


# The first draw would look for an exact method for hours. The second runs a long chain, and
# the last plan would take a minute to make. No thread is left behind.
INTERRUPTED = """
import numpy as np, pyderange as dr, signal, threading

def interrupt(draw):
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    try:
        draw(rng=rng)
    except KeyboardInterrupt:
        print("interrupted")

signal.signal(signal.SIGINT, signal.default_int_handler)
rng, plan = np.random.default_rng(1), dr.Plan(40, k=8, budget=2**64 - 1)
interrupt(plan.draw)
print(plan.approx_draw(rng=rng).images.shape)
interrupt(dr.Plan(200_000, k=12).approx_draw)
costs = {(i, int(j)): int(c) for i in range(60_000) for j, c in rng.integers(60_000, size=(5, 2))}
interrupt(lambda rng: dr.Plan(60_000, costs={pair: -cost for pair, cost in costs.items()}))
print(sum(not isinstance(thread, threading.Timer) for thread in threading.enumerate()))
other = threading.Thread(target=lambda: print(rng.integers(1)))
other.start()
other.join()
"""


def test_long_draws_answer_ctrl_c_and_leave_the_plan_and_the_generator_usable():
    # The limit is only so that a hang ends.
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED], capture_output=True, timeout=300, check=False
    )
    expected = b"interrupted\n(40, 8)\ninterrupted\ninterrupted\n1\n0\n"
    assert (done.stdout, done.returncode) == (expected, 0), done


def test_a_stored_pickle_keeps_opening():
    lazy = pickle.loads(b"cpyderange\nLazy\n(I10000000000\nI2026\nI0\nI00\ntR.")
    assert lazy[:9].tolist() == dr.approx_lazy(10**10, rng=2026)[:9].tolist()


@pytest.mark.parametrize("n", [1000, 10**12])
def test_a_lazy_derangement_travels_to_dask_workers(n):
    lazy = dr.approx_lazy(n, rng=np.random.default_rng(1)).inverse
    assert len(pickle.dumps(lazy)) < 200
    shards = [slice(start, start + 100) for start in range(0, n, n // 4)]
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with Client(**options, dashboard_address=None) as client:
        found = client.gather([client.submit(lambda d, s: d[s], lazy, shard) for shard in shards])
    assert np.array_equal(found, [lazy[shard] for shard in shards])


# The signal's handler runs inside the first draw, while that holds the turn to prepare the chain.
FORKED = """
import os, pyderange as dr, signal

def fork(*_):
    if os.fork() == 0:
        print(plan.approx_draw(rng=1).images.shape, flush=True)
        os._exit(0)
    os.wait()

plan = dr.Plan(4000, k=8)
signal.signal(signal.SIGALRM, fork)
signal.setitimer(signal.ITIMER_REAL, 0.001)
plan.approx_draw(rng=1)
"""


def test_a_child_that_is_forked_during_a_draw_can_draw():
    # The limit is only so that a hang ends.
    command = [sys.executable, "-c", FORKED]
    done = subprocess.run(command, capture_output=True, timeout=300, check=False)
    assert (done.stdout, done.returncode) == (b"(4000, 8)\n", 0), done
