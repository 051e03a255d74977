"""Turns the callers' arguments into what the compiled module takes."""

import operator
import os
import reprlib
import struct
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.random import BitGenerator, Generator, RandomState, SeedSequence
from numpy.typing import ArrayLike, NDArray

Rng: TypeAlias = (
    SupportsIndex | Sequence[int] | SeedSequence | BitGenerator | Generator | RandomState | None
)
Size: TypeAlias = int | tuple[int, ...] | None
Source: TypeAlias = tuple[int, int] | BitGenerator
Indices: TypeAlias = NDArray[np.int64]

# The library checks this limit on labels and rules too, but only after their lists have been made.
MOST_ELEMENTS = 10**7


def source(rng: Rng) -> Source:
    """A seed and a stream for the library's generator, or NumPy's generator."""
    if isinstance(rng, Generator):
        return rng.bit_generator
    if rng is None:
        seed, stream = struct.unpack("QQ", os.urandom(16))
        # A batch numbers its rows from the stream, so that needs room above it.
        return seed, stream >> 1
    if isinstance(rng, int | np.integer) and 0 <= rng < 2**64:
        return int(rng), 0
    other: Any = rng
    if isinstance(rng, RandomState):
        other = other._bit_generator  # default_rng does this only from NumPy 2.2.
    try:
        return np.random.default_rng(other).bit_generator
    except TypeError as error:
        name = f"{type(rng).__module__.partition('.')[0]}.{type(rng).__name__}"
        raise TypeError(
            "rng must be an int as a seed or a NumPy generator, not a "
            f"{name.removeprefix('builtins.')}. For PyTorch, pass "
            "int(torch.randint(2**62, (), generator=g)); for a JAX key, int(jax.random.bits(key))"
        ) from error


def with_size(size: Size, *shape: int) -> Indices:
    """Room for one result of that shape, or for `size` of them."""
    return np.empty(shape if size is None else (*np.broadcast_shapes(size), *shape), np.int64)


def natural(name: str, value: SupportsIndex, bits: int = 64) -> int:
    try:
        number = operator.index(value)
    except TypeError as error:
        raise TypeError(f"{name} must be an integer, not {reprlib.repr(value)}") from error
    if number >> bits:
        raise ValueError(f"{name} is {number}, which is not from 0 to 2**{bits} - 1")
    return number


def least_length(min_length: SupportsIndex) -> int:
    if operator.index(min_length) < 2:
        raise ValueError(f"min_length is {min_length}, but a derangement's cycles have 2 or more")
    return natural("min_length", min_length)


def has_gaps(given: Any) -> bool:
    """Whether an array has masked entries, or a pandas object missing ones."""
    if isinstance(given, np.ma.MaskedArray):
        return b"\1" in np.ma.getmask(given).tobytes()  # `any` fails on the mask of records.
    # A MultiIndex has `isna`, but only to raise an error.
    can_tell = hasattr(given, "isna") and getattr(given, "nlevels", 1) == 1
    return can_tell and bool(np.asarray(given.isna()).any())


def check_positions(name: str, given: Any, axes: int = 1) -> None:
    """Refuses a pandas object unless the labels of its first `axes` axes are their positions."""
    for axis, index in enumerate(given.axes[:axes] if hasattr(given, "iloc") else []):
        if type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1):
            continue
        if has_gaps(index) or index.tolist() != list(range(len(index))):
            part = "columns" if axis else "index"
            raise ValueError(
                f"{name}: the {part} of this {type(given).__name__} must be 0, 1, 2, ... in order. "
                f"Pass x.to_numpy() to read it by position, or x.reindex({part}=...).to_numpy() "
                "to put it in order by label"
            )


def is_scipy_sparse(given: object) -> bool:
    """SciPy is not imported, so that it stays optional."""
    return hasattr(given, "tocoo")


def is_sparse_tensor(given: object) -> bool:
    return str(getattr(given, "layout", "")).startswith("torch.sparse")


def refuse_sparse_tensor(given: object) -> None:
    if is_sparse_tensor(given):
        raise TypeError("a sparse tensor cannot be read: pass tensor.to_dense()")


def integers(name: str, values: ArrayLike) -> NDArray[np.integer]:
    check_positions(name, values)
    array = np.asarray(values)
    if array.size == 0:
        return array.astype(np.int64)
    if array.dtype.kind not in "iu":
        raise TypeError(f"{name} must be integers of up to 64 bits, not {array.dtype}")
    return array


def permutation(values: ArrayLike) -> NDArray[np.uint32]:
    array = integers("a permutation's entries", values)
    if array.ndim != 1:
        raise ValueError(f"a permutation has one dimension, not {array.ndim}")
    natural("an entry", array.min(initial=0), 32)
    natural("an entry", array.max(initial=0), 32)
    return array.astype(np.uint32)
