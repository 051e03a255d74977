"""Counts against SymPy, and ranks as strings."""

import sys

import pytest
import sympy
from binding import DerangeError, array, integer, u32
from sympy.functions.combinatorial.numbers import stirling

sys.set_int_max_str_digits(0)


@pytest.mark.parametrize("n", [0, 1, 2, 13, 64, 65, 129, 130, 1000, 5001])
def test_subfactorials_and_fixed_points(n):
    assert integer("count", n) == sympy.subfactorial(n)
    k = n // 3
    assert integer("count_fixed_points", n, k) == sympy.binomial(n, k) * sympy.subfactorial(n - k)


@pytest.mark.parametrize(("n", "m"), [(30, 4), (100, 1), (100, 17), (120, 60), (120, 61)])
def test_stirling_numbers(n, m):
    assert integer("count_cycles", n, m, 1) == stirling(n, m, kind=1)
    # Inclusion and exclusion over the fixed points.
    terms = (
        (-1) ** j * sympy.binomial(n, j) * stirling(n - j, m - j, kind=1) for j in range(m + 1)
    )
    assert integer("count_cycles", n, m, 2) == sum(terms)


def test_pairings():
    assert integer("count_cycle_type", 500, u32([2] * 500)) == sympy.factorial2(999)


@pytest.mark.parametrize("n", [2, 3, 10, 100, 2000])
def test_the_last_rank_is_accepted_with_leading_zeros(n):
    last = int(sympy.subfactorial(n)) - 1
    images = array("unrank", n, n, f"0000000000{last}".encode())
    assert integer("rank", n, u32(images)) == last


@pytest.mark.parametrize(
    ("rank", "cause"),
    [
        ("", "empty"),
        ("-1", "sign"),
        ("+1", "sign"),
        ("1_0", "'_' at offset 1"),
        (" 1", "' ' at offset 0"),
        ("1\n", r"'\\n' at offset 1"),
        ("٣", "digits only"),
        ("44", "out of range"),
        pytest.param("9" * 10**7, "too many for n = 5", id="long"),
    ],
)
@pytest.mark.parametrize("call", [("unrank", 5, 5), ("unrank_cycles", 5, 5, 2, 2)])
def test_bad_ranks_are_named(call, rank, cause):
    with pytest.raises(DerangeError, match=cause):
        array(*call, rank.encode())
