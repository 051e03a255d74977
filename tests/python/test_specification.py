"""The documented stream is the library's."""

import pytest
import specification
from binding import array, handle, library


@pytest.mark.parametrize("n", [*range(2, 15), 129, 1100, 2**14 + 9, 2**19 + 9])
def test_single_draws(n):
    rng, words = handle("rng_new", 2**64 - 1, n), specification.seeded(2**64 - 1, n)
    # Small sizes are repeated often enough to meet way 264 many times.
    for _ in range(1 + 30_000 // n):
        assert array("random", n, rng, n) == specification.derangement(words, n)
    assert array("permutation", n, rng, n) == specification.permutation(words, n)
    assert array("cyclic", n, rng, n) == specification.cyclic(words, n)
    library.derange_rng_free(rng)
