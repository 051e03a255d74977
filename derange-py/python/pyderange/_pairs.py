"""Turns the pairs and the costs of rules, however they are given, into arrays."""

import itertools
import operator
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import check_positions, has_gaps, is_scipy_sparse, refuse_sparse_tensor

Pairs: TypeAlias = Iterable[tuple[int, int]] | Mapping[int, int | Iterable[int]] | ArrayLike
Costs: TypeAlias = Mapping[tuple[int, int], int] | ArrayLike
# A row for each pair: an element, and where it goes.
Listed: TypeAlias = NDArray[np.uint32]
# The numbers of elements and of places to go to.
Shape: TypeAlias = tuple[int, int]


def pairs(name: str, given: Any, shape: Shape, own_number: bool, k: int | None) -> Listed:
    """For `forbid`, `allow` or `require`. `own_number` is whether a draw may send i to i."""
    if hasattr(given, "iloc") and given.ndim == 1:
        raise TypeError(
            f"{name} cannot be a Series: if its index has the elements, pass series.to_dict(); "
            "for pairs, pass series.tolist()"
        )
    if not hasattr(given, "shape"):
        if isinstance(given, Mapping):
            return _listed(_each_pair(name, given, shape))
        _refuse_indices(name, given)
        given = list(given)
        if not _are_flags(given[:1]):
            listed = _listed(_pair(name, pair) for pair in given)
            if not all(isinstance(pair, tuple) for pair in given):
                _refuse_table(name, listed, shape, own_number, k)
            return listed
        if not all(_are_flags(row) for row in given):
            raise TypeError(f"{name} mixes booleans with numbers")
    array = given if is_scipy_sparse(given) else _dense(name, given)
    if array.dtype.kind != "b":
        if is_scipy_sparse(array) or array.size > 0 and array.shape[1:] != (2,):
            raise TypeError(
                f"{name} must be rows of (from, to), or a matrix of booleans, not {array.dtype} "
                f"of shape {array.shape}: {_advice(array, shape)}"
            )
        if array.dtype.kind in "iu" and 0 <= array.min(initial=0) <= array.max(initial=0) < 2**32:
            listed = array.reshape(-1, 2).astype(np.uint32)
        else:
            listed = _listed(_pair(name, row) for row in array.tolist())
        _refuse_table(name, listed, shape, own_number, k)
        return listed
    check_positions(name, given, axes=2)
    listed, _ = _entries(name, array, shape)
    if name == "allow":
        counts = np.bincount(listed[:, 0].astype(np.intp), minlength=shape[0])
        if not counts.all():
            raise _nowhere(int(counts.argmin()))
    return listed


def _advice(array: Any, shape: Shape) -> str:
    """For an array of numbers that is not rows of pairs."""
    if array.shape != shape and not is_scipy_sparse(array):
        if array.shape[:1] == shape[:1]:
            return "if it lists the others for each element, pass dict(enumerate(array))"
        ways = []
        if array.shape[1:] == shape[:1]:
            ways.append("if each row is a whole draw, pass dict(enumerate(array.T))")
        if array.shape[:-1] == (2,):
            ways.append("if each column is a pair, pass array.T")
        if ways:
            return "; ".join(ways)
    return "for a matrix of 0 and 1, pass matrix != 0"


def _refuse_indices(name: str, given: Any) -> None:
    """Two arrays may be two pairs, or the rows and the columns of some entries."""
    if not isinstance(given, tuple | list) or len(given) != 2 or _are_flags(given):
        return
    are_arrays = all(hasattr(part, "shape") for part in given)
    are_lists = isinstance(given, tuple) and all(isinstance(part, list) for part in given)
    if are_arrays or are_lists:
        raise TypeError(
            f"{name} is two arrays or lists: if they are from nonzero(mask), pass the mask itself, "
            "or zip(rows, columns); for pairs, pass a list of (from, to) tuples"
        )


def _refuse_table(name: str, rows: Listed, shape: Shape, own_number: bool, k: int | None) -> None:
    """One row of two for each element is pairs only if it cannot be a mask or an earlier draw."""
    if len(rows) != shape[0] or rows.size == 0 or rows.max() >= shape[1]:
        return
    is_own = rows.T == np.arange(shape[0])
    # A row that starts with its element says where that goes, unless k makes both its images.
    is_pairs = is_own[0].all() and k != 2 if own_number else is_own.any()
    if rows.shape == shape:
        advice = "for a matrix of 0 and 1, pass np.asarray(rows) != 0"
    elif not is_pairs:
        advice = "if it lists two others for each element, pass dict(enumerate(np.asarray(rows)))"
    else:
        return
    raise ValueError(
        f"{name} has one row for each element, so it is ambiguous: {advice}; for pairs, pass "
        "list(map(tuple, np.asarray(rows)))"
    )


def costs(given: Any, shape: Shape) -> tuple[Listed, NDArray[np.int32]]:
    if given is None or isinstance(given, tuple | list) and not given:
        given = {}
    values: NDArray[Any]
    if hasattr(given, "items") and getattr(given, "ndim", 1) == 1:
        entries = list(given.items())
        listed = _listed(_pair("costs", pair) for pair, _ in entries)
        values = np.array([_cost(cost) for _, cost in entries], object)
    else:
        check_positions("costs", given, axes=2)
        matrix = given if is_scipy_sparse(given) else _dense("costs", given)
        listed, values = _entries("costs", matrix, shape)
        if values.dtype.kind == "f" and np.isnan(values).any():
            raise _gaps("costs")
        if values.dtype.kind == "f" and np.isinf(values).any():
            raise ValueError(
                "a cost is infinite: pass forbid=np.isinf(costs), and set those costs to 0"
            )
        is_whole = values.dtype.kind == "f" and np.array_equal(values, np.round(values))
        if values.dtype.kind not in "biu" and not is_whole:
            raise TypeError(
                f"costs must be integers, not {values.dtype}: scale and round them, as in "
                "np.rint(1000 * costs).astype(int)"
            )
    for cost in values[[values.argmin(), values.argmax()]].tolist() if len(values) else []:
        if not -(2**31) <= cost < 2**31:
            raise ValueError(f"the cost {cost} does not fit in 32 bits")
    return listed, values.astype(np.int32)


def _cost(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError as error:
        raise TypeError(
            f"costs must be integers, not {value!r}: scale and round them, and use forbid for a "
            "pair that must never be"
        ) from error


def _dense(name: str, given: Any) -> NDArray[Any]:
    refuse_sparse_tensor(given)
    if has_gaps(given):
        raise _gaps(name)
    for part in given if isinstance(given, list | tuple) else [given]:
        check_positions(name, part)
    try:
        array = np.asarray(given)
    except (TypeError, RuntimeError):  # A tensor may be on another device.
        return np.asarray(given.tolist())
    if array.dtype == object:
        # pandas' nullable types arrive as objects. Booleans among numbers must not become numbers.
        array = np.array(array.tolist(), object)
        kinds = set(map(type, array.flat))
        if kinds == {bool} or kinds <= {int, float}:
            return np.array(array.tolist())
    return array


def _entries(name: str, matrix: Any, shape: Shape) -> tuple[Listed, NDArray[Any]]:
    """Where a matrix is not 0, and its values there."""
    if matrix.shape != shape:
        raise ValueError(f"a matrix for {name} must have the shape {shape}, not {matrix.shape}")
    if not is_scipy_sparse(matrix):
        where = np.nonzero(matrix)
        return np.stack(where, axis=1).astype(np.uint32), matrix[where]
    # An entry may be listed several times, and counts as their sum.
    matrix = matrix.tocoo(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return np.stack([matrix.row, matrix.col], axis=1).astype(np.uint32), matrix.data


def plain(value: Any) -> Any:
    refuse_sparse_tensor(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _are_flags(values: Any) -> bool:
    """Whether there are some values, all booleans at whatever depth."""
    values = plain(values)
    if isinstance(values, list | tuple):
        return len(values) > 0 and all(map(_are_flags, values))
    return isinstance(values, bool)


def _each_pair(name: str, given: Mapping[Any, Any], shape: Shape) -> Iterator[tuple[int, int]]:
    for origin, others in given.items():
        if isinstance(others, Mapping):
            raise TypeError(
                f"{name} has a dict within a dict: pass a list of the keys that you mean"
            )
        check_positions(name, others)
        others = plain(others)
        listed = list(others) if isinstance(others, Iterable) else [others]
        ends = [_pair(name, (origin, to)) for to in listed]
        # A list as long as a matrix's row is clear only if it names each of 3 or more places once.
        is_full = not isinstance(others, AbstractSet | range) and len(ends) == shape[1] > 1
        if is_full and (shape[1] == 2 or len(set(ends)) < len(ends)):
            raise ValueError(
                f"{name}[{origin}] may be a row of a matrix: for a row of 0 and 1, pass "
                "set(np.flatnonzero(row)); for the numbers of elements, pass a set"
            )
        if not ends and name == "allow":
            raise _nowhere(origin)
        yield from ends


def _pair(name: str, pair: Any) -> tuple[int, int]:
    check_positions(name, pair)
    ends = plain(pair)
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise TypeError(
            f"{name} needs pairs, not {reprlib.repr(pair)}: pass the tuple (from, to), and also "
            "(to, from) if you mean both directions"
        )
    return _position(name, ends[0]), _position(name, ends[1])


def _position(name: str, end: Any) -> int:
    if type(end) is not int and _are_flags(end):
        raise TypeError(
            f"{name} has a boolean in place of an element's number: pass a whole matrix of "
            "booleans, or in a dict np.flatnonzero(row)"
        )
    meaning = "knows elements by their positions, which count from 0 and never from the end"
    try:
        position = operator.index(end)
    except TypeError as error:
        raise TypeError(f"{name} {meaning}, but it has {reprlib.repr(end)}") from error
    if not 0 <= position < 2**32:
        raise ValueError(f"{name} {meaning}, so there is no element {position}")
    return position


def _listed(each: Iterable[tuple[int, int]]) -> Listed:
    return np.fromiter(itertools.chain.from_iterable(each), np.uint32).reshape(-1, 2)


def _gaps(name: str) -> ValueError:
    return ValueError(f"{name} has masked or missing entries: fill them first")


def _nowhere(element: int) -> ValueError:
    return ValueError(f"impossible: element {element} is allowed to go nowhere")
