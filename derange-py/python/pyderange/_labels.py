"""Turns labels of any kind into numbers that are equal where the labels are."""

import contextlib
import dataclasses
import datetime as dt
import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import check_positions, has_gaps, refuse_sparse_tensor

Labels: TypeAlias = Iterable[Hashable]

_MOST_LABELS = 10**7
# Python compares these as NumPy does, and none of their values is missing.
_PLAIN = frozenset({int, bool, str, bytes})
_DAY = 86_400 * 10**18
_ATTOSECONDS = {"W": 7 * _DAY, "D": _DAY, "h": _DAY // 24, "m": _DAY // 1440}
_ATTOSECONDS |= {
    unit: 1000**power for power, unit in enumerate(["as", "fs", "ps", "ns", "us", "ms", "s"])
}
_WHOLE = "A tuple matches only as a whole: for labels that overlap, pass a Plan a matrix as forbid"
_EPOCH = dt.datetime(1970, 1, 1)


@dataclasses.dataclass(frozen=True)
class _Time:
    """A date or a duration in the finest unit, so that the unit it came in does not matter."""

    kind: str
    amount: int


@dataclasses.dataclass(frozen=True)
class _Record:
    """A dataclass whose fields are replaced by their keys."""

    kind: type
    fields: tuple[Hashable, ...]


def _missing(label: object) -> ValueError:
    shown = "NaN" if isinstance(label, float) else str(label)
    return ValueError(
        f"a label is missing ({shown}): drop those rows, or give them labels of their own"
    )


def _numpy_time(value: np.datetime64 | np.timedelta64) -> _Time:
    if np.isnat(value):
        raise _missing(value)
    is_date, (unit, count) = isinstance(value, np.datetime64), np.datetime_data(value.dtype)
    if is_date and unit in ("Y", "M"):
        return _numpy_time(value.astype("M8[D]"))
    amount = int(value.astype(np.int64)) * count
    if unit not in _ATTOSECONDS:
        return _Time("months", amount * (12 if unit == "Y" else 1))
    return _Time("date" if is_date else "duration", amount * _ATTOSECONDS[unit])


def _python_time(value: dt.date | dt.timedelta) -> _Time:
    kind = "duration" if isinstance(value, dt.timedelta) else "date"
    if isinstance(value, dt.datetime) and value.utcoffset() is not None:
        kind = "instant"
    exact: Any = getattr(value, "asm8", None)  # pandas keeps nanoseconds there, in UTC.
    if exact is not None:
        return _Time(kind, _numpy_time(exact).amount)
    if isinstance(value, dt.datetime):
        value = value - (_EPOCH.replace(tzinfo=dt.UTC) if kind == "instant" else _EPOCH)
    elif isinstance(value, dt.date):
        value = value - _EPOCH.date()
    return _Time(kind, value // dt.timedelta(microseconds=1) * _ATTOSECONDS["us"])


def _bfloat16(value: float) -> np.float32:
    """Rounds to the upper half of a float32, with ties to even. NumPy has no such type."""
    bits = int(np.float32(value).view(np.uint32))
    return np.uint32((bits + 0x7FFF + (bits >> 16 & 1)) & 0xFFFF0000).view(np.float32)


def _rounding(dtype: Any) -> Callable[[float], Any] | None:
    """How a float is rounded to that type of any library, if the type is a narrower float."""
    categories = getattr(dtype, "categories", None)
    name = str(getattr(categories, "dtype", dtype)).lower()
    kinds: dict[str, Any] = {"bfloat16": _bfloat16, "float16": np.float16, "float32": np.float32}
    return next((kind for part, kind in kinds.items() if name.endswith(part)), None)


class _Keys:
    """Gives each label a key, which hashes and compares by its value."""

    def __init__(self) -> None:
        # The values seen in each type of float that is narrower than Python's.
        self.narrow: dict[Any, set[float]] = {}

    def of(self, label: Any) -> Hashable:
        if type(label) in _PLAIN:
            return label  # type: ignore[no-any-return]
        if isinstance(label, tuple | list | frozenset):
            keys = [self.of(part) for part in label]
            return frozenset(keys) if isinstance(label, frozenset) else tuple(keys)
        if isinstance(label, np.datetime64 | np.timedelta64):
            return _numpy_time(label)
        if isinstance(label, np.void) and label.dtype.names:
            return self.of([label[name] for name in label.dtype.names])
        if hasattr(label, "tolist") or hasattr(label, "__array__"):
            return self._of_array(label)
        if hasattr(label, "as_py"):
            return self.of(label.as_py() if label.is_valid else float("nan"))
        return self._of_object(label)

    def _of_array(self, label: Any) -> Hashable:
        if isinstance(label, np.longdouble | np.clongdouble):  # No Python type can hold these.
            return self._of_object(label)
        parts = self.items(label)
        keys = [self.of(part) for part in parts]
        return keys[0] if len(keys) == 1 else tuple(keys)

    def _of_object(self, label: Any) -> Hashable:
        # pandas' NA answers a comparison with itself.
        same = label == label  # noqa: PLR0124
        if label is None or same is not True and (same is label or not same):
            raise _missing(label)
        if isinstance(label, dt.date | dt.timedelta):
            return _python_time(label)
        if isinstance(label, float):
            with np.errstate(over="ignore"):
                rounded = (float(kind(label)) for kind in self.narrow)
                alike = zip(rounded, self.narrow.values(), strict=True)
                return next((value for value, seen in alike if value in seen), label)
        if dataclasses.is_dataclass(label) and _compares_by_value(label):
            fields = [getattr(label, own.name) for own in dataclasses.fields(label) if own.compare]
            keys = [self.of(field) for field in fields]
            if any(key is not field for key, field in zip(keys, fields, strict=True)):
                return _Record(type(label), tuple(keys))
        by_identity = hash(label) in (object.__hash__(label), hash(id(label)))
        if by_identity and _compares_by_value(label):
            raise TypeError(
                f"a {type(label).__name__} compares by value but hashes by identity, so equal "
                "labels would count as different: convert them to numbers, strings or tuples"
            )
        return label  # type: ignore[no-any-return]

    def items(self, given: Any) -> list[Any]:
        """The items of an array of any library, or the one item of a scalar."""
        refuse_sparse_tensor(given)
        if has_gaps(given):
            raise _missing("masked, NA or NaN")
        if not hasattr(given, "tolist"):
            given = np.asarray(given)
        if isinstance(given, np.ndarray) and (given.dtype.kind in "Mm" or given.dtype.names):
            return list(np.atleast_1d(np.asarray(given)))  # `tolist` would lose the units.
        values = given.tolist()
        values = values if isinstance(values, list) else [values]
        if kind := _rounding(getattr(given, "dtype", "")):
            self.narrow.setdefault(kind, set()).update(np.ravel(values).tolist())
        return values


def _compares_by_value(label: Any) -> bool:
    method: object = type(label).__eq__
    return method is not object.__eq__


def _listed(given: Any, keys: _Keys) -> list[Any]:
    """One label for each element."""
    name, shape = type(given).__name__, tuple(getattr(given, "shape", ()))
    if isinstance(given, Mapping | AbstractSet):
        raise TypeError(f"labels must be in the order of the elements, not a {name}")
    if hasattr(type(given), "ngroup"):
        raise TypeError(f"labels must be in the order of the elements: for a {name}, pass ngroup()")
    is_table = hasattr(type(given), "columns") or hasattr(type(given), "column_names")
    if is_table or len(shape) > 1 and shape[1:] != (1,):
        raise TypeError(
            f"labels need one dimension, but this {name} is a table: pass one of its columns, or "
            "zip(first, second) for labels that are equal only if both columns are"
        )
    check_positions("labels", given)
    if hasattr(given, "tolist") and getattr(given, "ndim", 1) > 0:
        labels = keys.items(given)
        labels = [row[0] for row in labels] if len(shape) > 1 else labels
    else:
        labels = list(given)
    # A list of two columns would pass for two labels.
    for label in [] if _PLAIN.issuperset(map(type, labels)) else labels:
        if isinstance(label, list) or math.prod(getattr(label, "shape", ())) != 1:
            raise TypeError(
                f"a label is an unhashable {type(label).__name__} of several values: make each "
                "label a tuple, as zip(first, second) does with two columns. " + _WHOLE
            )
    return labels


def numbered(*sides: Iterable[Hashable]) -> list[NDArray[np.uint32]]:
    """Gives equal labels equal numbers, on all sides alike."""
    keys = _Keys()
    lists = keyed = [_listed(side, keys) for side in sides]
    if not all(_PLAIN.issuperset(map(type, side)) for side in lists):
        keyed = [list(map(keys.of, side)) for side in lists]
        if keys.narrow:
            # Only now is it known which narrow floats the earlier labels might be equal to.
            keyed = [list(map(keys.of, side)) for side in lists]
    firsts: dict[Hashable, Any] = {}
    for side, labels in zip(keyed, lists, strict=True):
        for key, label in zip(side, labels, strict=True):
            firsts.setdefault(key, label)
    if len(set(map(_form, firsts))) > 1:
        raise TypeError(
            "labels must be all single values, all tuples of one length, or all frozensets. "
            + _WHOLE
        )
    if len(keyed) == 2 and all(keyed) and set(keyed[0]).isdisjoint(keyed[1]):
        raise ValueError(
            f"no label is on both sides: the elements have {lists[0][0]!r}, and the targets "
            f"{lists[1][0]!r}. Give both the same type and spelling, or leave the rule out"
        )

    # Labels that C could take are kept, so that a seed gives what it does there.
    values = [
        label.tolist() if isinstance(key, _Time) and hasattr(label, "tolist") else key
        for key, label in firsts.items()
    ]
    fit = all(type(value) is int and 0 <= value < 2**32 for value in values)
    kept = fit and len(set(values)) == len(values)
    number = dict(zip(firsts, values if kept else range(len(values)), strict=True))
    return [np.fromiter(map(number.__getitem__, side), np.uint32, len(side)) for side in keyed]


def as_integers(labels: Labels) -> NDArray[np.int64]:
    """Integers that are equal just where the labels are, for a draw that depends on nothing else."""
    if isinstance(labels, Iterator):
        labels = list(itertools.islice(labels, _MOST_LABELS + 1))
    if operator.length_hint(labels) > _MOST_LABELS:
        raise ValueError(f"the number of labels is past the limit of {_MOST_LABELS}")
    array = _integer_array(labels)
    if array is None:
        array = _plain_sequence(labels)
    if array is None:
        (array,) = numbered(labels)
    # Unsigned labels from 2**63 up wrap round, which keeps them apart.
    return np.require(array, np.int64, ["C_CONTIGUOUS", "ALIGNED"])


def _integer_array(given: Any) -> NDArray[Any] | None:
    """The labels, if they are one column of integers or booleans in an array of any library."""
    kind = type(given)
    if kind is not np.ndarray:
        is_table = hasattr(kind, "columns") or hasattr(kind, "column_names")
        if is_table or not hasattr(kind, "__array__") or has_gaps(given):
            return None
        refuse_sparse_tensor(given)
        check_positions("labels", given)
    try:
        array = np.asarray(given)
    except (TypeError, ValueError, RuntimeError):
        # NumPy cannot view a tensor on another device, for example. Its `tolist` still works.
        if getattr(given, "ndim", 0) != 1 or not hasattr(given, "tolist"):
            return None
        return _plain_sequence(given.tolist())
    is_column = array.ndim == 1 or array.shape[1:] == (1,)
    return array.ravel() if is_column and array.dtype.kind in "iub" else None


def _plain_sequence(given: Any) -> NDArray[Any] | None:
    """Numbers for a sequence of Python's own integers and strings."""
    if not isinstance(given, list | tuple | range | str):
        return None
    kinds = set(map(type, given))
    if not kinds <= _PLAIN:
        return None
    if kinds == {int}:
        with contextlib.suppress(OverflowError):
            return np.fromiter(given, np.int64, len(given))
    # Each label's number is the position where it first appears.
    firsts: dict[Hashable, int] = {}
    return np.fromiter(map(firsts.setdefault, given, itertools.count()), np.int64, len(given))


def _form(key: Hashable) -> int | str:
    """Labels of different forms are never equal, though they may be meant to overlap."""
    if isinstance(key, tuple):
        return len(key)
    return "set" if isinstance(key, frozenset) else "single"
