"""Draws under labels."""

from . import _native
from ._arguments import Indices, Rng, Size, source, with_size
from ._labels import Labels, as_integers


def grouped(labels: Labels, *, size: Size = None, fewest: bool = False, rng: Rng = None) -> Indices:
    """Returns an exactly uniform permutation in which nothing goes to an element with its label.

    With `size`, it returns that many independent ones, along the last axis. Each takes linear time.

    Labels may be numbers, strings, dates, tensors, tuples of those, or of any other hashable kind.
    If one is a tuple, all must be tuples of its length. It raises ValueError if one is None or
    missing, if over half are the same, if there are more than 10**7, or if a Series has an index
    other than 0, ..., n - 1.

    With `fewest`, over half may be the same: as few elements as possible go to their own label.
    None goes to itself, unless it is the only one.

    >>> labels = ["cat", "cat", "dog", "owl"]
    >>> [labels[i] == "cat" for i in grouped(labels)]
    [False, False, True, True]
    >>> grouped(labels, size=3).shape
    (3, 4)
    """
    return _draw("fewest" if fewest else "grouped", labels, size, rng)


def grouped_order(labels: Labels, *, size: Size = None, rng: Rng = None) -> Indices:
    """Returns an exactly uniform order of 0, ..., n - 1 in which no two neighbours share a label.

    With `size`, it returns that many independent ones, along the last axis. Each takes linear time.

    Labels are as for `grouped`. It raises ValueError if one has more than half, rounded up.

    >>> trials = ["go", "go", "go", "stop", "stop"]
    >>> [trials[i] for i in grouped_order(trials)]
    ['go', 'stop', 'go', 'stop', 'go']
    """
    return _draw("order", labels, size, rng)


def _draw(kind: str, labels: Labels, size: Size, rng: Rng) -> Indices:
    numbers = as_integers(labels)
    out = with_size(size, len(numbers))
    _native.under_labels(source(rng), kind, numbers, out)
    return out
