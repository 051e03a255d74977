from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._arguments import Indices, Source

_Narrow: TypeAlias = NDArray[np.uint32]
_Cycles: TypeAlias = tuple[int, int] | None

__all__ = [
    "VERSION",
    "Lazy",
    "Plan",
    "Rules",
    "count",
    "derange_rows",
    "derangements",
    "rank",
    "to_cycles",
    "under_labels",
    "unrank",
    "with_cycles",
]

VERSION: str

def derangements(rng: Source, out: Indices, n: int, batch: bool) -> None: ...
def with_cycles(
    rng: Source,
    out: Indices,
    n: int,
    cycles: int | None,
    min_length: int,
    lengths: list[int] | None,
) -> None: ...
def derange_rows(rng: Source, array: NDArray[Any]) -> bool: ...
def under_labels(rng: Source, kind: str, labels: NDArray[np.int64], out: Indices) -> None: ...
def count(n: int, cycles: _Cycles) -> bytes: ...
def rank(images: _Narrow, cycles: _Cycles) -> bytes: ...
def unrank(out: Indices, rank: bytes, cycles: _Cycles) -> None: ...
def to_cycles(images: _Narrow) -> tuple[list[int], list[int]]: ...

@final
class Lazy:
    def __new__(cls, n: int, seed: int, stream: int) -> Self: ...
    def map(self, elements: NDArray[np.uint64], inverse: bool) -> None: ...

@final
class Rules:
    def __new__(cls, n: int, targets: int | None, shape: str, budget: int | None) -> Self: ...
    def add_pairs(self, kind: str, ends: NDArray[np.uint64]) -> None: ...
    def set_costs(self, ends: NDArray[np.uint64], costs: NDArray[np.int32]) -> None: ...
    def set_labels(self, blocks: bool, targets: bool, labels: _Narrow) -> None: ...
    def set_capacities(self, most: _Narrow) -> None: ...
    def set_may_stay(self, may_stay: bool) -> None: ...
    def plan(self, k: int) -> Plan: ...

@final
class Plan:
    def draw(self, rng: Source, out: Indices, approximate: bool) -> bool: ...
