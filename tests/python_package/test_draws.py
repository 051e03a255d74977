"""The package's draws: that they are the C library's, and behave as NumPy's do."""

import collections
import ctypes
import doctest
import importlib
import itertools
import pkgutil

import numpy as np
import pyderange as dr
import pytest
import specification
import sympy
from binding import ROOT, array, handle, u32

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def c_rng(seed):
    return handle("rng_new", seed, 0)


def numpy_words(rng):
    return (int(rng.integers(2**64, dtype=np.uint64)) for _ in itertools.count())


def test_the_docstrings():
    names = [f"pyderange.{module.name}" for module in pkgutil.iter_modules(dr.__path__)]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["pyderange", *names]]
    assert sum(result.attempted for result in results) > 15
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in page.read_text()], ids=str)
def test_the_manual(page):
    # A blank line ends the expected output.
    text = page.read_text().replace("```\n", "\n")
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, page.name, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted > 0 and result.failed == 0


@pytest.mark.parametrize("seed", [0, 2026, np.uint64(2**64 - 1)])
@pytest.mark.parametrize("n", [0, 2, 12, 129, 5000, 70_000])
def test_an_int_gives_what_it_does_in_c(seed, n):
    drawn = dr.derangement(n, rng=seed)
    assert drawn.dtype == np.int64 and drawn.tolist() == array("random", n, c_rng(int(seed)), n)
    rows = 2 * (1 + 100_000 // (n + 1))
    batch = dr.derangement(n, size=(2, rows // 2), rng=seed)
    assert batch.shape == (2, rows // 2, n)
    assert batch.ravel().tolist() == array("batch", rows * n, int(seed), 0, rows, n, 1)


def test_the_other_samplers_are_those_of_c_too():
    labels = [7, 3, 3, 9, 7, 0] * 5
    for drawn, name, arguments in [
        (dr.derangement(30, cycles=4, min_length=3, rng=5), "with_cycles", [4, 3]),
        (dr.derangement(30, min_length=4, rng=5), "with_min_length", [4]),
        (dr.derangement(30, lengths=[20, 10], rng=5), "with_cycle_type", [2, u32([20, 10])]),
        (dr.grouped(labels, rng=5), "grouped", [u32(labels)]),
        (dr.grouped_order(labels, rng=5), "grouped_order", [u32(labels)]),
    ]:
        assert drawn.tolist() == array(name, 30, c_rng(5), 30, *arguments)
    n, wide = 2**64 - 1, ctypes.c_uint64
    lazy, asked = handle("approx_lazy_new", c_rng(5), n), (wide * 2)(3, n - 1)
    ours = dr.approx_lazy(n, rng=5)
    assert ours[[3, -1]].tolist() == array("lazy_images", 2, lazy, 2, asked, kind=wide)
    assert ours.inverse[[3, n - 1]].tolist() == array(
        "lazy_preimages", 2, lazy, 2, asked, kind=wide
    )


@pytest.mark.parametrize("kind", ["PCG64", "MT19937", "Philox", "SFC64"])
def test_a_numpy_generator_gives_every_word_and_is_advanced(kind):
    ours, twin = (np.random.Generator(getattr(np.random, kind)(1)) for _ in range(2))
    words = numpy_words(twin)
    for n in [3, 12, 200, 6000]:
        assert dr.derangement(n, rng=ours).tolist() == specification.derangement(words, n)
    expected = [specification.derangement(words, 9) for _ in range(4)]
    assert dr.derangement(9, size=4, rng=ours).tolist() == expected


@pytest.mark.parametrize(
    "make",
    [
        lambda: 2**100,
        lambda: [1, 2],
        lambda: np.random.RandomState(3),
        lambda: np.random.SeedSequence(3),
    ],
)
def test_other_seeds_go_to_default_rng(make):
    expected = dr.derangement(30, rng=np.random.default_rng(make()))
    assert dr.derangement(30, rng=make()).tolist() == expected.tolist()


def arrays():
    table = np.arange(60).reshape(10, 6)
    return {
        "rows": table,
        "strided": table[::2, ::3],
        "reversed": table[::-1, 0],
        "fortran": np.asfortranarray(table),
        "objects": np.array([[i] for i in range(5)] + [None], object),
        "text": np.array(["a", "bb", "ccc"]),
        "strings": np.array(["a", "b" * 40, "c" * 50], np.dtypes.StringDType()),
        "records": np.array([(i, i / 2) for i in range(7)], "i1,>f8"),
        "dates": np.arange("2026-01", "2026-09", dtype="M8[M]"),
        "masked": np.ma.array(np.arange(6), mask=[1, 0, 0, 1, 0, 0]),
        "empty": np.empty((0, 3)),
        "empty rows": np.empty((4, 0)),
    }


@pytest.mark.parametrize("name", arrays())
def test_arrays_move_as_indexing_would(name):
    x = arrays()[name]
    expected = x[dr.derangement(len(x), rng=8)].tolist()
    assert dr.derange(x, rng=8) is None and x.tolist() == expected


def test_an_axis_and_a_view_change_only_their_part():
    table, order = np.arange(24).reshape(4, 6), dr.derangement(3, rng=8)
    expected = table.copy()
    expected[:, ::2] = table[:, ::2][:, order]
    dr.derange(table[:, ::2], axis=-1, rng=8)
    assert table.tolist() == expected.tolist()


@pytest.mark.parametrize("kind", [list, bytearray, collections.deque])
def test_mutable_sequences(kind):
    x = kind(range(20))
    dr.derange(x, rng=8)
    assert list(x) == dr.derangement(20, rng=8).tolist()


class Tensor:
    """Its items are new objects each time, and are hashed by identity, as PyTorch's are."""

    def __iter__(self):
        return (object() for _ in range(4))

    def tolist(self):
        return [1, 1, -2, -2]


@pytest.mark.parametrize(
    "labels",
    [
        "aabb",
        [(1,), (1,), (2,), (2,)],
        np.array([0.5, 0.5, 2, 2]),
        [1, 1.0, "1", "1"],
        Tensor(),
        [np.array(x) for x in [5, 5, 6, 6]],
    ],
)
def test_labels_of_any_kind(labels):
    drawn = {tuple(dr.grouped(labels, rng=seed)) for seed in range(60)}
    assert drawn == {(2, 3, 0, 1), (2, 3, 1, 0), (3, 2, 0, 1), (3, 2, 1, 0)}


def test_counts_ranks_and_cycles():
    assert [dr.count(n) for n in [0, 1, 2, 500]] == [sympy.subfactorial(n) for n in [0, 1, 2, 500]]
    every = [p for p in itertools.permutations(range(5)) if all(i != x for i, x in enumerate(p))]
    assert [tuple(dr.unrank(5, rank)) for rank in range(44)] == every
    assert dr.rank(dr.unrank(100, 10**150)) == 10**150
    shape = {"cycles": 3, "min_length": 4}
    last = dr.unrank(40, dr.count(40, **shape) - 1, **shape)
    assert dr.rank(last, **shape) == dr.count(40, **shape) - 1
    cycles = dr.to_cycles(last)
    assert len(cycles) == 3 and all(
        last[cycle].tolist() == cycle[1:] + cycle[:1] for cycle in cycles
    )


@pytest.mark.parametrize(
    ("rules", "keeps"),
    [
        ({"groups": "aabbc"}, lambda p: all(i // 2 != x // 2 for i, x in enumerate(p))),
        ({"blocks": "aabbb"}, lambda p: p[:2] == (1, 0)),
        ({"forbid": {0: 1, 2: [3, 4]}}, lambda p: p[0] != 1 and p[2] < 3),
        ({"allow": [(0, 1), (0, 2)], "require": {3: 4}}, lambda p: p[0] < 3 and p[3] == 4),
        ({"costs": {(0, 1): -1, (2, 3): 5}}, lambda p: p[0] == 1 and p[2] != 3),
        ({"shape": "one-loop"}, lambda p: len(dr.to_cycles(p)) == 1),
        ({"shape": "no-mutual"}, lambda p: all(p[x] != i for i, x in enumerate(p))),
        ({"shape": "pairs"}, lambda p: len(dr.to_cycles(p)) == 2),
    ],
)
def test_a_plan_draws_all_the_solutions_and_no_others(rules, keeps):
    plan, rng = dr.Plan(5, **rules), np.random.default_rng(1)
    every = (tuple(dr.unrank(5, rank).tolist()) for rank in range(44))
    assert {tuple(plan.draw(rng=rng)) for _ in range(600)} == set(filter(keeps, every))
    images, exact = plan.approx_draw(rng=rng)
    assert exact and keeps(tuple(images))


def test_two_sides_share_their_labels():
    plan = dr.Plan(
        4,
        targets=6,
        k=2,
        groups="abab",
        target_groups="baxbax",
        blocks="ppqq",
        target_blocks="qqqppp",
    )
    assert plan.draw(rng=1).tolist() == [[3, 5], [4, 5], [0, 2], [1, 2]]


@pytest.mark.parametrize("n", [50, 200_000])
def test_a_lazy_derangement_is_indexed_as_an_array_is(n):
    lazy = dr.approx_lazy(n, rng=np.random.default_rng(1))
    whole = np.asarray(lazy)
    assert len(lazy) == n and whole.dtype == np.int64 and (whole != np.arange(n)).all()
    assert (lazy.inverse[whole] == np.arange(n)).all() and lazy.inverse.inverse[3] == whole[3]
    grid = np.array([[1, -2, 3], [4, 5, -6]], np.int8)
    for index in [
        0,
        -1,
        np.int16(7),
        slice(None, 5),
        slice(40, 2, -7),
        slice(5, 5),
        [],
        grid,
        grid.T,
    ]:
        assert np.array_equal(lazy[index], whole[index])
    for index in [n, -n - 1, 2**70, [0, n], [-n - 1], (1, 2)]:
        with pytest.raises(IndexError):
            lazy[index]


def test_slices_at_the_greatest_size():
    lazy = dr.approx_lazy(2**64 - 1, rng=1)
    assert lazy[:: -(2**63)].tolist() == [lazy[-1], lazy[2**63 - 2]]


def read_only():
    x = np.arange(5)
    x.flags.writeable = False
    return x


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: dr.derangement(1), ValueError, "n = 1 has no derangement"),
        (lambda: dr.derangement(1, size=3), ValueError, "n = 1 has no derangement"),
        (lambda: dr.derangement(-1), ValueError, "n is -1"),
        (lambda: dr.derangement(2.0), TypeError, "integer"),
        (lambda: dr.derangement(2**55), MemoryError, "allocate"),
        (lambda: dr.derangement(5, size=-1), ValueError, "negative"),
        (lambda: dr.derangement(5, rng=-1), ValueError, "negative"),
        (lambda: dr.derangement(5, rng="seed"), TypeError, "seed"),
        (lambda: dr.derangement(5, cycles=3), ValueError, "cannot make"),
        (lambda: dr.derangement(5, min_length=1), ValueError, "min_length is 1"),
        (lambda: dr.derangement(5, lengths=[4, 1]), ValueError, "2 or more"),
        (lambda: dr.derangement(5, lengths=[2, 2]), ValueError, "add up"),
        (lambda: dr.derange([1]), ValueError, "n = 1"),
        (lambda: dr.derange(read_only()), ValueError, "read-only"),
        (lambda: dr.derange(np.array(5)), TypeError, "unsized"),
        (lambda: dr.derange((1, 2)), TypeError, "tuple"),
        (lambda: dr.derange({0: 1, 1: 2}), TypeError, "dict"),
        (lambda: dr.derange([1, 2], axis=1), ValueError, "axis"),
        (lambda: dr.grouped("aab"), ValueError, "over half"),
        (lambda: dr.grouped({0: "a", 1: "a"}), TypeError, "dict"),
        (lambda: dr.grouped(np.array([np.nan, np.nan])), ValueError, "NaN"),
        (lambda: dr.derangement(0, cycles=3), ValueError, "cannot make"),
        (lambda: dr.grouped([[1], [2]]), TypeError, "unhashable"),
        (lambda: dr.count(10**7), ValueError, "limit"),
        (lambda: dr.count(9, min_length=3), ValueError, "cycles"),
        (lambda: dr.rank([0, 2, 1]), ValueError, "fixed point"),
        (lambda: dr.rank([2**32 + 1, 0]), ValueError, "4294967297"),
        (lambda: dr.rank([1.0, 0.0]), TypeError, "integers"),
        (lambda: dr.unrank(4, 9), ValueError, "out of range"),
        (lambda: dr.unrank(4, -1), ValueError, "negative"),
        (lambda: dr.approx_lazy(2**64), ValueError, "n is"),
        (lambda: dr.approx_lazy(9)[[True, False]], TypeError, "bool"),
        (lambda: dr.Plan(3, forbid={0: 2, 1: 2}), ValueError, "nobody may go to 2"),
        (lambda: dr.Plan(3, allow={0: []}), ValueError, "nowhere"),
        (lambda: dr.Plan(3, forbid=[(0, 3)]), ValueError, "to is 3"),
        (lambda: dr.Plan(3, groups="ab"), ValueError, "2"),
        (lambda: dr.Plan(3, shape="round"), ValueError, "one-loop"),
        (lambda: dr.Plan(3, costs={(0, 1): 2**31}), ValueError, "32 bits"),
        (lambda: dr.Plan(40, k=13, budget=10).draw(), RuntimeError, "approx_draw"),
    ],
)
def test_errors_are_the_usual_ones_and_name_the_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()
