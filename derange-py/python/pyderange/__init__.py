"""Random permutations in which nothing stays in place.

A permutation is an int64 array in which entry i is the image of i. Every draw is exactly uniform,
unless its name has "approx" in it.

>>> import pyderange as dr
>>> dr.derangement(10, rng=1)
array([5, 2, 9, 6, 0, 1, 7, 8, 3, 4])

The argument `rng` follows Scientific Python's SPEC 7:

- `None` takes fresh entropy from the system for each call, so it is safe in forked workers.
- An int below 2**64 gives what the C library gives for that seed, with stream 0. Draws
  under labels, rules or conditions on cycles stay the same within a release and its patches, and
  all others in every release.
- A NumPy generator is advanced. Anything else goes to `numpy.random.default_rng`.

None of these is meant for secrets.
"""

from ._counts import count, rank, to_cycles, unrank
from ._grouped import grouped, grouped_order
from ._lazy import Lazy, approx_lazy
from ._native import VERSION as __version__
from ._rules import Drawn, Plan
from ._samplers import derange, derangement

__all__ = [
    "Drawn",
    "Lazy",
    "Plan",
    "__version__",
    "approx_lazy",
    "count",
    "derange",
    "derangement",
    "grouped",
    "grouped_order",
    "rank",
    "to_cycles",
    "unrank",
]
