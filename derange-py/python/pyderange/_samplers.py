"""The samplers that have no rules."""

import gc
import operator
import sys
from collections import deque
from collections.abc import Iterable, MutableSequence
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import (
    Indices,
    Rng,
    Size,
    Source,
    check_positions,
    is_scipy_sparse,
    is_sparse_tensor,
    least_length,
    natural,
    source,
    with_size,
)

# A place that cannot be put back after this many tries is given up, since the fault is then its own.
_TRIES = 3


def derangement(
    n: SupportsIndex,
    *,
    size: Size = None,
    cycles: int | None = None,
    min_length: int = 2,
    lengths: Iterable[int] | None = None,
    rng: Rng = None,
) -> Indices:
    """Returns an exactly uniform derangement of 0, ..., n - 1, for about the cost of a shuffle.

    With `size`, it returns that many independent ones, along the last axis. With `cycles` it draws
    among those that have that many cycles, and with `min_length` among those with no shorter cycle.
    `lengths` gives the length of every cycle instead.

    It raises ValueError if there is no such derangement, as when n is 1.

    >>> derangement(10, rng=2026)
    array([9, 6, 1, 0, 2, 8, 7, 3, 5, 4])
    >>> derangement(5, size=2, rng=2026)
    array([[1, 2, 0, 4, 3],
           [2, 3, 1, 4, 0]])
    >>> derangement(6, lengths=[2, 2, 2], rng=2026)
    array([2, 4, 0, 5, 1, 3])
    """
    n = natural("n", n)
    out = with_size(size, n)
    if cycles is None and lengths is None and min_length == 2:
        _native.derangements(source(rng), out, n, size is not None)
        return out
    if cycles is not None:
        cycles = natural("cycles", cycles)
    if lengths is not None:
        check_positions("lengths", lengths)
        lengths = [natural("a length", length, 32) for length in lengths]
        if cycles is not None or min_length != 2:
            raise ValueError("lengths cannot be combined with cycles or min_length")
        if sum(lengths) != n or min(lengths, default=2) < 2:
            raise ValueError(f"the lengths must be 2 or more, and add up to n = {n}")
    _native.with_cycles(source(rng), out, n, cycles, least_length(min_length), lengths)
    return out


def derange(x: NDArray[Any] | MutableSequence[Any], *, axis: int = 0, rng: Rng = None) -> None:
    """Moves every item of a list or an array to another place, exactly uniformly.

    An array is deranged along `axis`, and its rows stay whole. Place i gets the item that was at
    `derangement(len(x))[i]`, so equal seeds derange parallel arrays alike. If it is interrupted,
    every item is still there.

    A plain array is moved without a copy if it is in C order and `axis` is 0, or in Fortran order
    and `axis` is its last. Any other needs room for a copy, as does one that holds objects.

    A masked array moves with its mask, and its views follow. An array that shares only the mask,
    as `-x` does, is left as it was.

    It raises ValueError if there is just one item, or if the array is read-only. So it does for a
    view of a masked array, and for a masked array that shares its mask in both of those ways.

    >>> guests = ["Ada", "Bo", "Cy", "Di"]
    >>> derange(guests, rng=2026)
    >>> guests
    ['Bo', 'Di', 'Ada', 'Cy']
    """
    given = source(rng)
    if type(x) is np.ndarray and axis == 0 and _native.derange_rows(given, x):
        return
    if isinstance(x, np.ndarray):
        len(x)  # An array with no dimension is a TypeError, as it is for NumPy's shuffle.
        _derange_array(x, axis, given)
    elif not isinstance(x, MutableSequence):
        raise TypeError(f"cannot derange a {type(x).__name__} in place: {_advice(x, axis)}")
    elif axis != 0:
        raise ValueError("only an array has an axis other than 0")
    else:
        items = list(x)
        _replace(x, items, list(map(items.__getitem__, _order(len(items), given).tolist())))


def _advice(x: Any, axis: int) -> str:
    if not hasattr(x, "shape") or isinstance(x, memoryview):
        return "make a list of it, and derange that"
    if not -len(x.shape) <= axis < len(x.shape):
        return f"it has no axis {axis}"
    axis %= len(x.shape)
    index = f"[{':, ' * axis}derangement(x.shape[{axis}])]"
    # Several sparse formats cannot be indexed.
    if is_scipy_sparse(x):
        return f"use x.tocsr(){index}"
    if is_sparse_tensor(x):
        return f"use x.to_dense(){index}"
    # Items that kept their index, in pandas or xarray, would be put back in order when assigned.
    if not hasattr(x, "iloc"):
        return f"use x.data{index}" if hasattr(x, "dims") else f"use x{index}"
    if x.ndim == 1:
        # NumPy would lose the categories, time zones and nullable integers of pandas.
        is_plain = isinstance(x.dtype, np.dtype) or str(x.dtype) == "str"
        return f"use x.{'to_numpy()' if is_plain else 'array'}{index}"
    relabel = "set_axis(x.columns, axis=1)" if axis else "reset_index(drop=True)"
    return f"use x.iloc{index}.{relabel}"


def _order(n: int, given: Source) -> Indices:
    out = np.empty(n, np.int64)
    _native.derangements(given, out, n, False)
    return out


def _at_once(calls: Iterable[object]) -> None:
    """Runs a `map` of built-in functions. Python handles no signal until the last has returned."""
    deque(calls, maxlen=0)


def _derange_array(x: NDArray[Any], axis: int, given: Source) -> None:
    if not x.flags.writeable:
        raise ValueError("array is read-only")
    # A subclass may keep more than the bytes.
    if type(x) in (np.ndarray, np.memmap) and _native.derange_rows(given, _rows(x, axis)):
        return
    if isinstance(x, np.ma.MaskedArray) and x.mask is not np.ma.nomask:
        _make_mask_movable(x)
    # Assigning to a masked array would skip the data under its mask.
    layers: list[Any] = [x.data, np.ma.getmask(x)] if isinstance(x, np.ma.MaskedArray) else [x]
    layers = [layer.swapaxes(0, axis) for layer in layers if layer is not np.ma.nomask]
    order = _order(len(layers[0]), given)
    assign: Any = operator.setitem
    _at_once(map(assign, layers, [..., ...], [layer[order] for layer in layers]))


def _make_mask_movable(x: Any) -> None:
    """Views of x need its mask to move, whereas arrays with other data need that mask to stay."""
    # The array and this call make two references. Looking for the holders of more is slow.
    base_is_shared = x._mask.base is not None and sys.getrefcount(x._mask.base) > 2
    if not base_is_shared and sys.getrefcount(x._mask) <= 2 and x._mask.flags.writeable:
        return
    # NumPy keeps no list of an array's views, but every instance refers to its class.
    found = gc.get_referrers(type(x), np.ma.MaskedArray)
    masked = [other for other in found if issubclass(type(other), np.ma.MaskedArray)]
    sharers = [other for other in masked if np.shares_memory(np.ma.getmask(other), x._mask)]
    are_views = [np.shares_memory(other, x) for other in sharers if other is not x]
    # `gc.freeze` hides older arrays, and then even x is not found.
    found_all = len(are_views) < len(sharers) or x.size == 0
    is_view = base_is_shared and getattr(x.base, "base", None) is not None
    if is_view and (any(are_views) or gc.get_freeze_count() > 0):
        raise ValueError(
            "this is a view of another masked array, whose mask would have to change: derange "
            "x.copy(), and assign that to x[...] if the other should change too"
        )
    if found_all and not any(are_views):
        x._mask = x._mask.copy()  # `unshare_mask` misses the mask of `-x`.
    elif not (found_all and all(are_views) and x._mask.flags.writeable):
        raise ValueError(
            "this array's mask cannot move, as it is read-only or also serves other data, such as "
            "-x, but a view such as x[1:] may need it to: derange x.copy() instead"
        )


def _rows(x: NDArray[Any], axis: int) -> NDArray[Any]:
    """A view with that axis first, which is in C order if any such view is."""
    rows = x.swapaxes(0, axis)
    return x.T if x.flags.f_contiguous and axis % x.ndim == x.ndim - 1 else rows


def _replace(x: MutableSequence[Any], old: list[Any], new: list[Any]) -> None:
    if isinstance(x, deque):
        # Indexing a deque takes linear time.
        deque.__init__(x, new, x.maxlen)
        return
    try:
        _at_once(map(x.__setitem__, range(len(new)), new))
    except BaseException:
        # A sequence that is written in Python can be stopped half way, and again while it is mended.
        place, failures = 0, 0
        while place < len(old):
            try:
                while place < len(old):
                    if failures < _TRIES:
                        x[place] = old[place]
                    place, failures = place + 1, 0
            except BaseException:  # noqa: BLE001 - the first one is raised
                failures += 1
        raise
