"""Input that could mean two rules is refused, and the form that the message names is kept."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyderange as dr
import pytest

MASK = np.zeros((5, 5), bool)
MASK[0, 1] = MASK[2, 3] = True
EARLIER = np.array([[(i + 2) % 7, (i + 3) % 7] for i in range(7)])
CROSSED = np.array([[0, 1], [0, 1], [1, 0], [1, 0]])
BACKWARDS = pd.DataFrame(False, index=[3, 2, 1, 0], columns=[3, 2, 1, 0])
BACKWARDS.loc[0, 1] = True
COUNTS = pd.Series([0, 1, 1, 1]).value_counts()
SHUFFLED = pd.Series([0, 0, 1, 1], index=[0, 2, 1, 3])

# For each piece of advice, the n and the rules that must get it.
REFUSED = {
    "mask itself": [
        (5, {"forbid": np.nonzero(MASK)}),
        (5, {"allow": list(np.nonzero(MASK))}),
        (5, {"require": ([0, 2], [1, 3])}),
    ],
    "!= 0": [
        (4, {"targets": 2, "allow": CROSSED}),
        (4, {"targets": 2, "forbid": CROSSED.tolist()}),
        (2, {"targets": 2, "forbid": np.eye(2, dtype=int)[::-1]}),
    ],
    "flatnonzero": [
        (4, {"forbid": {0: [0, 0, 1, 0]}}),
        (4, {"allow": {0: np.array([0, 2, 1, 0])}}),
        (4, {"targets": 2, "allow": {0: (0, 1)}}),
        (4, {"forbid": {0: [False, False, True, False]}}),
    ],
    "enumerate": [
        (7, {"k": 2, "forbid": EARLIER}),
        (7, {"forbid": EARLIER.tolist()}),
        (7, {"allow": pd.DataFrame(EARLIER[:, ::-1])}),
        (2, {"k": 2, "targets": 4, "forbid": np.array([[0, 2], [1, 3]])}),
        (3, {"k": 2, "may_stay": True, "forbid": np.array([[0, 1], [0, 2], [1, 2]])}),
    ],
    "to_dict": [
        (5, {"forbid": pd.Series({0: [2, 3], 1: [3, 4]})}),
        (5, {"forbid": pd.Series({0: (2, 3), 1: (3, 4)})}),
        (5, {"allow": pd.Series({3: {0, 1}})}),
    ],
    "both directions": [
        (5, {"forbid": [{0, 1}]}),
        (5, {"require": {frozenset({0, 1})}}),
        (5, {"costs": {frozenset({0, 3}): 1}}),
    ],
    "list of the keys": [
        (4, {"allow": {0: {1: True, 2: False, 3: False}}}),
        (4, {"forbid": {0: {1: 1, 2: None}}}),
        (4, {"forbid": BACKWARDS.to_dict()}),
    ],
    "labels of their own": [
        (4, {"groups": ["oak", None, None, "ash"]}),
        (4, {"blocks": np.array(["oak", None, None, "oak"])}),
        (2, {"targets": 2, "groups": "ab", "target_groups": ["a", None]}),
    ],
    "same type and spelling": [
        (4, {"targets": 2, "groups": [1, 1, 2, 2], "target_groups": ["1", "2"]}),
        (
            4,
            {"targets": 2, "groups": ["Oak", "Oak", "Ash", "Ash"], "target_groups": ["oak", "ash"]},
        ),
        (2, {"targets": 2, "groups": [b"a", b"b"], "target_groups": "ab"}),
        (2, {"targets": 2, "blocks": ["a ", "b "], "target_blocks": "ab"}),
    ],
    "matrix as forbid": [
        (
            3,
            {
                "targets": 3,
                "groups": [("oak", "ash"), "yew", "elm"],
                "target_groups": ["oak", "yew", "elm"],
            },
        ),
        (3, {"targets": 2, "groups": "abc", "target_groups": [frozenset("ab"), "c"]}),
        (3, {"groups": [("a", "b"), "a", "c"]}),
        (3, {"groups": [("a", "b"), ("a",), ("c",)]}),
    ],
    "reindex": [
        (4, {"forbid": BACKWARDS}),
        (4, {"forbid": BACKWARDS.sort_index()}),
        (4, {"forbid": [row for _, row in BACKWARDS.iterrows()]}),
        (4, {"costs": BACKWARDS.sort_index().astype(int)}),
        (4, {"forbid": pd.DataFrame([[0, 1]], index=[3])}),
        (4, {"targets": 2, "capacities": COUNTS}),
        (4, {"groups": SHUFFLED}),
        (4, {"blocks": SHUFFLED.set_axis(list("wxyz"))}),
        (2, {"targets": 4, "groups": [0, 1], "target_groups": SHUFFLED}),
    ],
}


@pytest.mark.parametrize(
    ("advice", "n", "rules"), [(advice, *case) for advice in REFUSED for case in REFUSED[advice]]
)
def test_an_ambiguous_rule_is_refused_with_the_form_to_pass(advice, n, rules):
    with pytest.raises((TypeError, ValueError), match=advice):
        dr.Plan(n, **rules)


@pytest.mark.parametrize("call", [dr.grouped, dr.rank, dr.to_cycles, dr.approx_lazy(4).__getitem__])
def test_no_function_reads_a_series_out_of_order(call):
    series = pd.Series([1, 0, 3, 2], index=[3, 2, 1, 0])
    with pytest.raises(ValueError, match="to_numpy"):
        call(series)
    call(series.sort_index())


@pytest.mark.parametrize(
    ("n", "rules", "keeps"),
    [
        (5, {"forbid": list(zip(*np.nonzero(MASK), strict=True))}, lambda d: ~MASK[range(5), d]),
        (5, {"forbid": np.argwhere(MASK)}, lambda d: ~MASK[range(5), d]),
        (4, {"targets": 2, "allow": CROSSED != 0}, lambda d: d == [1, 1, 0, 0]),
        (4, {"targets": 2, "allow": {0: {0, 1}, 1: 0}}, lambda d: d[:, 1] == 0),
        (4, {"forbid": {0: set(np.flatnonzero([0, 0, 1, 0]))}}, lambda d: d[:, 0] != 2),
        (
            7,
            {"k": 2, "forbid": dict(enumerate(EARLIER))},
            lambda d: d[..., None] != EARLIER[:, None],
        ),
        (7, {"forbid": list(map(tuple, EARLIER))}, lambda d: d[:, EARLIER[:, 0]] != EARLIER[:, 1]),
        (
            3,
            {"targets": 3, "require": np.array([[0, 2], [1, 1], [2, 0]])},
            lambda d: d == [2, 1, 0],
        ),
        (
            4,
            {"forbid": BACKWARDS.reindex(index=range(4), columns=range(4))},
            lambda d: d[:, 0] != 1,
        ),
        (4, {"targets": 2, "capacities": COUNTS.reindex(range(2))}, lambda d: (d == 0).sum(1) <= 1),
    ],
)
def test_the_advised_form_is_kept(n, rules, keeps):
    assert np.all(keeps(dr.Plan(n, **rules).draw(size=200, rng=1)))


def test_the_package_never_warns():
    assert not any("warnings" in path.read_text() for path in Path(dr.__file__).parent.glob("*.py"))
