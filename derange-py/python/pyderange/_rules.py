"""Draws under rules."""

import math
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any, Literal, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native, _pairs
from ._arguments import (
    MOST_ELEMENTS,
    Indices,
    Rng,
    Size,
    check_positions,
    natural,
    source,
    with_size,
)
from ._labels import Labels, numbered
from ._pairs import Costs, Pairs

Bounds: TypeAlias = float | Iterable[float | None] | None


class Drawn(NamedTuple):
    """A draw, and whether it was exactly uniform."""

    images: Indices
    exact: bool


class Plan:
    """Rules for n elements, prepared once to be drawn from many times.

    A solution keeps every rule and has the least total cost.

    - `k` gives each element that many images, so that a draw has the shape (n, k). They are in
      ascending order, so column 0 is not a fair sample of them.
    - `targets` makes the elements go to that many others, with even loads.
    - `capacities` is the most that a target may receive: one number, or one for each target, with
      None or `math.inf` for no limit. Loads are then only as even as the rules allow.
    - `loads` is a tuple (least, most) of what a target may receive. Each is one number, None for no
      bound, or one for each target. Costs decide first, and loads are as even as they can be among
      the cheapest solutions, which suits bids. It cannot be combined with `capacities`.
    - `may_stay` lets elements go to themselves, as a permutation test needs.
    - `shape` is "any"; "no-mutual", where no two go to each other; "one-loop", a single cycle; or
      "pairs", with one trio if n is odd.
    - `groups` has a label for each element, and nothing goes to its own label. With `blocks`,
      everything does. `target_groups` and `target_blocks` label the targets, and must share a
      label with the elements.
    - `forbid`, `allow` and `require` take (from, to) pairs, a dict from an element to one or
      several others, or a matrix of booleans. An element that is allowed any goes only to those.
      In a matrix for `allow`, a row that is all False means nowhere.
    - `costs` is a dict from (from, to) to an int, or a matrix of ints, which may be sparse. Other
      pairs cost 0.
    - `budget` limits the work of planning and of each exact draw, in steps.

    Input that could mean two rules raises TypeError or ValueError, which names the form to pass. A
    pandas object is read by position only if its index, and a matrix's columns, are 0, 1, 2, ...

    It raises ValueError, naming the elements at fault, if there is no solution. With "no-mutual" or
    "one-loop" it may run out of budget before it knows, and then raises RuntimeError.

    Threads may share a plan. Its pickle holds the rules, and is planned again when it is loaded.

    >>> plan = Plan(4, groups="aabb", forbid={0: 2}, shape="one-loop")
    >>> plan.draw()
    array([3, 2, 0, 1])
    >>> Plan(2, targets=4, k=2, costs={(0, 3): -1}, require={0: 1}).approx_draw()
    Drawn(images=array([[1, 3],
           [0, 2]]), exact=True)
    """

    def __init__(
        self,
        n: SupportsIndex,
        *,
        k: int | None = None,
        targets: int | None = None,
        shape: Literal["any", "no-mutual", "one-loop", "pairs"] = "any",
        groups: Labels | None = None,
        blocks: Labels | None = None,
        target_groups: Labels | None = None,
        target_blocks: Labels | None = None,
        forbid: Pairs = (),
        allow: Pairs = (),
        require: Pairs = (),
        costs: Costs | None = None,
        capacities: Bounds = None,
        loads: tuple[Bounds, Bounds] | None = None,
        may_stay: bool = False,
        budget: int | None = None,
    ) -> None:
        if isinstance(_pairs.plain(may_stay), Iterable):
            raise TypeError(
                "may_stay is one True or False for all elements: to let only some stay, pass True "
                "and forbid (i, i) for each of the others"
            )
        if loads is not None and capacities is not None:
            raise ValueError(
                "pass only one of capacities, which puts even loads before costs, and loads, which "
                "puts costs first"
            )
        # A list or an array could also be a load, or a pair of bounds, for each of two targets.
        if loads is not None and not (isinstance(loads, tuple) and len(loads) == 2):
            raise TypeError(
                "loads must be a tuple (least, most), where each is one number, None, or a "
                "sequence with one for each target"
            )
        n = natural("n", n)
        k, targets, budget = (
            None if value is None else natural(name, value)
            for name, value in [("k", k), ("targets", targets), ("budget", budget)]
        )
        sides = n, n if targets is None else targets
        for name, count in zip(["n", "targets"], sides, strict=True):
            if count > MOST_ELEMENTS:
                raise ValueError(f"{name} is past the limit of {MOST_ELEMENTS}")
        lists: dict[str, Any] = {}
        for kind, both in [
            ("groups", (groups, target_groups)),
            ("blocks", (blocks, target_blocks)),
        ]:
            names = [kind, f"target_{kind}"]
            given = {name: x for name, x in zip(names, both, strict=True) if x is not None}
            lists.update(zip(given, numbered(*given.values()), strict=True))
        own_number = targets is not None or bool(may_stay)
        for name, listed in [("forbid", forbid), ("allow", allow), ("require", require)]:
            lists[name] = _pairs.pairs(name, listed, sides, own_number, k)
        lists["priced"], lists["costs"] = _pairs.costs(costs, sides)
        if capacities is not None:
            lists["capacities"] = _bounds("capacities", capacities, sides[1], upper=True)
        if loads is not None:
            lists["least"] = _bounds("loads[0]", loads[0], sides[1], upper=False)
            lists["most"] = _bounds("loads[1]", loads[1], sides[1], upper=True)
        settings = {"n": n, "k": k, "targets": targets, "shape": shape, "budget": budget}
        if may_stay:  # A rule that is not used adds nothing to a pickle.
            settings["may_stay"] = True
        # A negative cost wraps round, and so keeps its bytes.
        packed = {name: values.astype("<u4").tobytes() for name, values in lists.items()}
        self._plan(settings, packed)

    def _plan(self, settings: dict[str, Any], packed: dict[str, bytes]) -> None:
        """The two arguments are what a pickle holds, so their format never changes."""
        self._native = _native.Plan(packed, **settings)
        self._stated = settings, packed

    def __getstate__(self) -> tuple[Any, ...]:
        own = ("_native", "_stated")
        return *self._stated, {name: x for name, x in vars(self).items() if name not in own}

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        settings, packed, attributes = state
        self._plan(settings, packed)
        vars(self).update(attributes)

    def draw(self, *, size: Size = None, rng: Rng = None) -> Indices:
        """Returns a solution that is exactly uniform among all of them.

        With `size`, it returns that many independent ones, along the first axes.

        It raises RuntimeError if it cannot finish within the budget. That biases nothing. The
        message says whether calling again can help, and `approx_draw` always does.
        """
        return self._draw(size, rng, approximate=False).images

    def approx_draw(self, *, size: Size = None, rng: Rng = None) -> Drawn:
        """Returns a draw that keeps every rule, and never gives up.

        It is exact where that is quick. Otherwise it comes from a Markov chain, and is only
        approximately uniform: no mixing time is proved. Elements that the rules cannot tell apart
        are treated exactly alike. With a shape other than "any", the cost is then the least that
        was found. An even number in "pairs" always have the least cost. `size` is as for `draw`.
        """
        return self._draw(size, rng, approximate=True)

    def _draw(self, size: Size, rng: Rng, approximate: bool) -> Drawn:
        settings, _ = self._stated
        n, k = settings["n"], settings["k"]
        out = with_size(size, n) if k is None else with_size(size, n, k)
        return Drawn(out, self._native.draw(source(rng), out, approximate))


def _bounds(name: str, given: Any, targets: int, *, upper: bool) -> NDArray[np.uint32]:
    """One bound on the load of each target."""
    unbounded, spelling = (2**32 - 1, "math.inf") if upper else (0, "None")
    noun = "a capacity" if name == "capacities" else f"a bound in {name}"

    def bound(value: Any) -> int:
        if value is None or upper and isinstance(value, float) and value == math.inf:
            return unbounded
        if isinstance(value, bool) or not isinstance(value, int | float) or value % 1 != 0:
            raise TypeError(f"{noun} is a whole number, or {spelling} for no limit, not {value!r}")
        if upper:
            return min(natural(noun, int(value)), unbounded)
        return natural(noun, int(value), bits=32)

    check_positions(name, given)
    given = _pairs.plain(given)
    if isinstance(given, Mapping | AbstractSet) or hasattr(given, "columns"):
        raise TypeError(f"{name} must be one number, or a sequence with one for each target")
    if not isinstance(given, Iterable):
        return np.full(targets, bound(given), np.uint32)
    return np.array([bound(_pairs.plain(value)) for value in given], np.uint32)


# Pickles name the class, so they must not depend on this file's name.
Plan.__module__ = "pyderange"
