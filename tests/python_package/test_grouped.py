"""Draws under labels: orders, many draws at once, and integer labels of every kind."""

import itertools
import signal

import numpy as np
import pandas as pd
import pyderange as dr
import pytest

Y = np.array([2, 0, 1, 0, 2, 1, 3, 0])
DRAWS = [dr.grouped, dr.grouped_order]


def spelled(*values):
    return [values[y] for y in Y]


ALIKE = {
    "negative": (Y - 2).astype(np.int8),
    "the widest that fit 32 bits": np.array(spelled(-1, 0, 1, 2**32 - 2)),
    "one wider": np.array(spelled(-1, 0, 1, 2**32 - 1)),
    "signed extremes": np.array(spelled(-(2**63), 2**63 - 1, 0, 2**32)),
    "unsigned extremes": np.array(spelled(2**64 - 1, 2**63, 2**63 - 1, 0), np.uint64),
    "big-endian": Y.astype(">i4"),
    "strided": np.repeat(Y, 2)[::2],
    "unaligned": np.frombuffer(b"\0" + Y.tobytes(), Y.dtype, offset=1),
    "a column": Y[:, None],
    "a Series": pd.Series(Y << 40),
    "a nullable Series": pd.Series(Y + 2**60, dtype="Int64"),
    "categories": pd.Series(Y, dtype="category"),
    "a list": spelled(-5, 2**40, 0, 1),
    "integers that one float stands for": spelled(-1, 2**63, 2**63 + 1, 2**64 - 1),
    "huge integers": spelled(10**30, 10**30 + 1, -(10**30), 0),
    "strings": spelled("1", 1, b"1", ""),
    "tuples": spelled((0, 0), (0, 1), (1, 0), (1, 1)),
}


@pytest.mark.parametrize("draw", DRAWS)
@pytest.mark.parametrize("case", ALIKE)
def test_only_which_labels_are_equal_matters(draw, case):
    assert np.array_equal(draw(ALIKE[case], size=20, rng=1), draw(Y, size=20, rng=1))


def test_every_order_is_drawn_and_no_other():
    labels = "aabbc"
    orders = {
        order
        for order in itertools.permutations(range(5))
        if all(labels[a] != labels[b] for a, b in itertools.pairwise(order))
    }
    assert set(map(tuple, dr.grouped_order(labels, size=2000, rng=1).tolist())) == orders
    with pytest.raises(ValueError, match="half"):
        dr.grouped_order("aaab")


@pytest.mark.parametrize("draw", DRAWS)
def test_size_gives_one_draw_after_another(draw):
    ours, twin = np.random.default_rng(1), np.random.default_rng(1)
    drawn = draw(Y, size=(2, 3), rng=ours)
    assert drawn.shape == (2, 3, 8) and drawn.dtype == np.int64
    assert np.array_equal(drawn.reshape(6, 8), [draw(Y, rng=twin) for _ in range(6)])
    assert np.array_equal(draw(Y, size=2, rng=5)[0], draw(Y, rng=5))
    assert (draw(Y, size=0).shape, draw([], size=3).shape) == ((0, 8), (3, 0))


def test_fewest_takes_a_size():
    labels = np.array([True, True, True, False])
    assert ((labels[dr.grouped(labels, size=9, fewest=True)] == labels).sum(axis=1) == 2).all()


@pytest.mark.parametrize("draw", DRAWS)
def test_too_many_labels_are_refused_before_they_are_read(draw):
    for labels in (range(10**12), np.broadcast_to(0, 10**12), itertools.repeat(0)):
        with pytest.raises(ValueError, match="limit of 10000000"):
            draw(labels)


@pytest.mark.parametrize(
    ("labels", "words"),
    [(pd.Series([0, 1, None], dtype="Int64"), "missing"), (pd.Series([0, 1])[::-1], "index")],
)
def test_integers_are_checked_as_other_labels_are(labels, words):
    with pytest.raises(ValueError, match=words):
        dr.grouped(labels)


def test_a_signal_stops_the_rows():
    labels, rng, twin = np.arange(1000) % 12, np.random.default_rng(1), np.random.default_rng(1)
    earlier = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.005)
            dr.grouped(labels, size=20_000, rng=rng)
    finally:
        signal.signal(signal.SIGVTALRM, earlier)
    dr.grouped(labels, size=20_000, rng=twin)
    assert rng.random() != twin.random()
