"""The documented stream is the library's."""

import ctypes
import random

import pytest
import specification
from binding import array, handle, library


@pytest.mark.parametrize(
    "n", [*range(2, 15), 129, 1100, 2**14 + 9, pytest.param(2**19 + 9, marks=pytest.mark.large)]
)
def test_single_draws(n):
    rng = handle("rng_new", 2**64 - 1, n)
    words = specification.outputs(specification.first_lanes(2**64 - 1, n))
    # Small sizes are repeated often enough to meet way 264 many times.
    for _ in range(1 + 30_000 // n):
        assert array("random", n, rng, n) == specification.derangement(words, n)
    assert array("permutation", n, rng, n) == specification.permutation(words, n)
    assert array("cyclic", n, rng, n) == specification.cyclic(words, n)
    library.derange_rng_free(rng)


@pytest.mark.parametrize(
    ("least", "most"),
    [(0, 1), (1, 6), (0, 2**31 - 1), (1, 2**31 - 2), (9, 2**32 + 9), (0, 2**63), (0, 2**64 - 1)],
)
def test_ranged_generators(least, most):
    ours, theirs = random.Random(1), random.Random(1)
    source = ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)(lambda _: ours.randint(least, most))
    rng = handle("rng_new_ranged", source, None, least, most)
    words = specification.ranged(iter(lambda: theirs.randint(least, most), None), least, most)
    for n in [2, 10, 100, 1100]:
        assert array("random", n, rng, n) == specification.derangement(words, n)
    # The first call reads a few values ahead, to judge the range. By now they have all been used.
    assert ours.getstate() == theirs.getstate()
    library.derange_rng_free(rng)


@pytest.mark.parametrize("n", [2, 6, 7, 8, 13, 64, 128, 129, 600])
def test_batches(n):
    first, rows = 2**32 - 9, 1 + 10_000 // n
    expected = [image for row in range(rows) for image in specification.row(77, first + row, n)]
    assert array("batch", rows * n, 77, first, rows, n, 1) == expected


@pytest.mark.parametrize(
    "n", [2, 1000, 100_000, 100_001, 2**18, 2**18 + 1, 10**12, 2**64 - 2**32 + 1, 2**64 - 1]
)
def test_lazy_derangements(n):
    rng, wide = handle("rng_new", 9, n), ctypes.c_uint64
    words = specification.outputs(specification.first_lanes(9, n))
    for elements in [range(min(n, 2000)), range(n - 1, 0, -1 - n // 500)]:
        lazy, count = handle("approx_lazy_new", rng, n), len(elements)
        images = array("lazy_images", count, lazy, count, (wide * count)(*elements), kind=wide)
        assert images == list(map(specification.lazy(words, n), elements))
        library.derange_lazy_free(lazy)
    library.derange_rng_free(rng)


def test_saved_generators():
    rng, room = handle("rng_new", 5, 6), ctypes.create_string_buffer(512)
    for given in range(70):
        (size,) = array("rng_save", 1, rng, len(room), room, kind=ctypes.c_size_t)
        assert room.raw[:size] == specification.saved(5, 6, given)
        array("rng_below", 1, rng, 1, kind=ctypes.c_uint64)
    library.derange_rng_free(rng)
