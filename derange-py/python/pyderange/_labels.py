"""Turns labels of any kind into numbers that are equal where the labels are."""

import array
import collections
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

from ._arguments import MOST_ELEMENTS, check_positions, has_gaps, refuse_sparse_tensor

Labels: TypeAlias = Iterable[Hashable]

# Python compares these as NumPy does, and none of their values is missing.
_PLAIN = frozenset({int, bool, str, bytes})
_DAY = 86_400 * 10**18
_ATTOSECONDS = {"W": 7 * _DAY, "D": _DAY, "h": _DAY // 24, "m": _DAY // 1440}
_ATTOSECONDS |= {
    unit: 1000**power for power, unit in enumerate(["as", "fs", "ps", "ns", "us", "ms", "s"])
}
_WHOLE = "A tuple matches only as a whole: for labels that overlap, pass a Plan a matrix as forbid"
_ONE_EACH = (
    "Pass one label for each element: in place of lists of members, such as [[0, 1], [2, 3]], pass "
    "[0, 0, 1, 1]; in place of two columns, pass one, or zip(first, second) if both must agree"
)
_EPOCH = dt.datetime(1970, 1, 1)


@dataclasses.dataclass(frozen=True)
class _Key:
    """Stands for a time, by its amount in the finest unit, or for a dataclass, by its fields' keys."""

    kind: str | type
    value: Hashable


def _missing(label: object) -> ValueError:
    shown = "NaN" if isinstance(label, float) else str(label)
    return ValueError(
        f"a label is missing ({shown}): drop those rows, or give them labels of their own"
    )


def _numpy_time(value: np.datetime64 | np.timedelta64) -> _Key:
    if np.isnat(value):
        raise _missing(value)
    is_date, (unit, count) = isinstance(value, np.datetime64), np.datetime_data(value.dtype)
    if is_date and unit in ("Y", "M"):
        return _numpy_time(value.astype("M8[D]"))
    amount = int(value.astype(np.int64)) * count
    if unit not in _ATTOSECONDS:
        return _Key("months", amount * (12 if unit == "Y" else 1))
    return _Key("date" if is_date else "duration", amount * _ATTOSECONDS[unit])


def _python_time(value: dt.date | dt.timedelta) -> _Key:
    kind = "duration" if isinstance(value, dt.timedelta) else "date"
    if isinstance(value, dt.datetime) and value.utcoffset() is not None:
        kind = "instant"
    exact: Any = getattr(value, "asm8", None)  # pandas keeps nanoseconds there, in UTC.
    if exact is not None:
        return _Key(kind, _numpy_time(exact).value)
    if isinstance(value, dt.datetime):
        value = value - (_EPOCH.replace(tzinfo=dt.UTC) if kind == "instant" else _EPOCH)
    elif isinstance(value, dt.date):
        value = value - _EPOCH.date()
    return _Key(kind, value // dt.timedelta(microseconds=1) * _ATTOSECONDS["us"])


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
                return _Key(type(label), tuple(keys))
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


def _check_column(given: Any) -> None:
    """Refuses what does not list one label for each element, in their order."""
    name, shape = type(given).__name__, tuple(getattr(given, "shape", ()))
    if isinstance(given, Mapping | AbstractSet):
        raise TypeError(f"labels must be in the order of the elements, not a {name}")
    if hasattr(type(given), "ngroup"):
        raise TypeError(f"labels must be in the order of the elements: for a {name}, pass ngroup()")
    is_table = hasattr(type(given), "columns") or hasattr(type(given), "column_names")
    if is_table or shape[1:] not in [(), (1,)]:
        raise TypeError(f"labels need one dimension, but this {name} is a table. {_ONE_EACH}")
    check_positions("labels", given)


def _listed(given: Any, keys: _Keys) -> list[Any]:
    _check_column(given)
    if not hasattr(given, "tolist") or getattr(given, "ndim", 1) == 0:
        return list(given)
    labels = keys.items(given)
    return [row[0] for row in labels] if len(getattr(given, "shape", ())) > 1 else labels


def _keyed(lists: list[list[Any]], keys: _Keys) -> list[list[Hashable]]:
    for label in itertools.chain(*lists):
        if isinstance(label, list | set) or math.prod(getattr(label, "shape", ())) != 1:
            raise TypeError(
                f"a label is an unhashable {type(label).__name__}. {_ONE_EACH}. {_WHOLE}"
            )
    keyed = [list(map(keys.of, side)) for side in lists]
    if keys.narrow:
        # Only now is it known which narrow floats the earlier labels might be equal to.
        keyed = [list(map(keys.of, side)) for side in lists]
    if len(set(map(_form, set().union(*keyed)))) > 1:
        raise TypeError(
            "labels must be all single values, all tuples of one length, or all frozensets. "
            + _WHOLE
        )
    return keyed


def numbered(*sides: Iterable[Hashable]) -> list[NDArray[np.uint32]]:
    """Gives equal labels equal numbers, on all sides alike."""
    keys = _Keys()
    lists = [_listed(side, keys) for side in sides]
    kinds = set(map(type, itertools.chain(*lists)))
    keyed: list[list[Any]] = lists if kinds <= _PLAIN else _keyed(lists, keys)
    if len(keyed) == 2 and all(keyed) and set(keyed[0]).isdisjoint(keyed[1]):
        raise ValueError(
            f"no label is on both sides: the elements have {lists[0][0]!r}, and the targets "
            f"{lists[1][0]!r}. Give both the same type and spelling, or leave the rule out"
        )
    # Labels that C could take are kept, so that a seed gives what it does there.
    if kinds == {int}:
        with contextlib.suppress(OverflowError):
            return [np.asarray(array.array("I", side)) for side in lists]
    number: dict[Hashable, int] = collections.defaultdict(itertools.count().__next__)
    return [np.fromiter(map(number.__getitem__, side), np.uint32, len(side)) for side in keyed]


def as_integers(labels: Labels) -> NDArray[np.uint32]:
    """As `numbered` for one side, but quick for an array of integers."""
    if isinstance(labels, Iterator):
        labels = list(itertools.islice(labels, MOST_ELEMENTS + 1))
    if operator.length_hint(labels) > MOST_ELEMENTS:
        raise ValueError(f"the number of labels is past the limit of {MOST_ELEMENTS}")
    column = _as_array(labels)
    if column is None or column.size == 0 or column.dtype.kind not in "iub":
        return numbered(labels)[0]
    # Integers that are less than 2**32 apart differ in their low 32 bits.
    if column.item(column.argmax()) - column.item(column.argmin()) >= 2**32:
        _, column = np.unique(column, return_inverse=True)
    return column.astype(np.uint32).ravel()


def _as_array(given: Any) -> NDArray[Any] | None:
    """NumPy's view of an array of any library, if it has one that hides no missing label."""
    if type(given) is np.ndarray and given.ndim == 1:
        return given
    if not hasattr(type(given), "__array__") or getattr(given, "ndim", 1) == 0 or has_gaps(given):
        return None
    _check_column(given)
    refuse_sparse_tensor(given)
    try:
        return np.asarray(given)
    except (TypeError, ValueError, RuntimeError):  # A tensor may be on another device.
        return None


def _form(key: Hashable) -> int | str:
    """Labels of different forms are never equal, though they may be meant to overlap."""
    if isinstance(key, tuple):
        return len(key)
    return "set" if isinstance(key, frozenset) else "single"
