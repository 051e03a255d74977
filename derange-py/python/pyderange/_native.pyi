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
def under_labels(rng: Source, kind: str, labels: _Narrow, out: Indices) -> None: ...
def count(n: int, cycles: _Cycles) -> bytes: ...
def rank(images: _Narrow, cycles: _Cycles) -> bytes: ...
def unrank(out: Indices, rank: bytes, cycles: _Cycles) -> None: ...
def to_cycles(images: _Narrow) -> tuple[list[int], list[int]]: ...

@final
class Lazy:
    def __new__(cls, n: int, seed: int, stream: int) -> Self: ...
    def map(self, elements: NDArray[np.uint64], inverse: bool) -> None: ...

@final
class Plan:
    def __new__(
        cls,
        lists: dict[str, bytes],
        n: int,
        k: int | None,
        targets: int | None,
        shape: str,
        budget: int | None,
        may_stay: bool = False,
    ) -> Self: ...
    def draw(self, rng: Source, out: Indices, approximate: bool) -> bool: ...
