"""Replays tests/golden.txt through ctypes."""

import ctypes

import pytest
from binding import ROOT, array, call, handle, library

ROWS = [
    line
    for line in (ROOT / "tests" / "golden.txt").read_text().splitlines()
    if not line.startswith("#")
]
WIDE = ctypes.c_uint64


def through_library(name, rng, seed, stream, n, a, b):
    match name:
        case "random":
            return array(name, n, rng, n)
        case "random64":
            return array(name, n, rng, n, kind=WIDE)
        case "rng_below":
            return array(name, 1, rng, n, kind=WIDE)
        case "array":
            items = (WIDE * n)(*range(n))
            call(name, rng, items, n, 8)
            return list(items)
    raise ValueError(name)


def digest(values):
    result = 0
    for value in values:
        result = (result * 1000003 + value + 1) % 2**64
    return result


def replay(name, *numbers):
    rng = handle("rng_new", *numbers[:2])
    values = through_library(name, rng, *numbers) + through_library(name, rng, *numbers)
    library.derange_rng_free(rng)
    return digest(values)


@pytest.mark.parametrize("row", ROWS)
def test_the_library_reproduces(row):
    name, *numbers, expected = row.split()
    assert replay(name, *map(int, numbers)) == int(expected)
