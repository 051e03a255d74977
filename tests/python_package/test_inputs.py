"""What users of pandas, SciPy and PyTorch pass: no rule is dropped, and no item is lost."""

import array
import collections
import copy
import dataclasses
import datetime as dt
import decimal
import gc
import multiprocessing
import pickle
import sys

import numpy as np
import pandas as pd
import pyderange as dr
import pytest
import scipy.sparse


class Tensor:
    """As PyTorch's, it hashes by identity, yields tensors, and is an index even if it is a flag."""

    def __init__(self, values):
        self.values = np.asarray(values)
        self.ndim, self.shape, self.dtype = self.values.ndim, self.values.shape, self.values.dtype

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __iter__(self):
        return map(Tensor, self.values)

    def __getitem__(self, index):
        return Tensor(self.values[index])

    def __len__(self):
        return len(self.values)

    def __eq__(self, other):
        return Tensor(self.values == np.asarray(other))

    def __bool__(self):
        return bool(self.values)

    def __index__(self):
        return int(self.values)

    def __hash__(self):
        return id(self)

    def tolist(self):
        return self.values.tolist()


class SparseTensor(Tensor):
    layout = "torch.sparse_coo"


def bfloat16(values):
    tensor = Tensor(values)
    tensor.dtype = "torch.bfloat16"
    return tensor


def nullable(matrix):
    return pd.DataFrame(matrix).convert_dtypes()


TorchGenerator = type("Generator", (), {"__module__": "torch._C"})


@dataclasses.dataclass(frozen=True)
class Record:
    label: object


class ByIdentity:
    __hash__ = object.__hash__

    def __eq__(self, other):
        return True


Y = np.array([0, 1, 2, 0, 1, 2])
DAYS = np.array(["2026-01-01", "2026-02-01", "2026-03-01"] * 2, "M8[D]")
ZONED = pd.Series(DAYS).dt.tz_localize("UTC")
SPANS = (Y + 1).astype("m8[D]")
TENTHS = (Y + 1) / 10
RECORDS = np.array([(1, 2), (3, 4)], "i4,i4")
ALIKE = {
    "tensors": (Tensor(Y), list(Tensor(Y))),
    "a column of tensors": (Tensor(Y[:, None]), list(Tensor(Y[:, None]))),
    "nested tensors": ([(y, (y, "a")) for y in Tensor(Y)], [(y, (y, "a")) for y in Y.tolist()]),
    "tensors in records": ([Record(y) for y in Tensor(Y)], [Record(y) for y in Tensor(Y)]),
    "tensors in sets": ([frozenset([y]) for y in Tensor(Y)], [frozenset([y]) for y in Y]),
    "days and nanoseconds": (DAYS, DAYS.astype("M8[ns]")),
    "months and dates": (DAYS.astype("M8[M]"), DAYS.tolist()),
    "pandas and NumPy": (pd.Series(DAYS), list(DAYS.astype("M8[s]"))),
    "zones": (ZONED, [time.to_pydatetime() for time in ZONED.dt.tz_convert("Asia/Tokyo")]),
    "durations": (SPANS.astype("m8[ns]"), [dt.timedelta(days=int(y) + 1) for y in Y]),
    "records": (np.rec.fromarrays([Y, DAYS.astype("M8[ns]")]), list(zip(Y, DAYS, strict=True))),
    "an index": (pd.MultiIndex.from_arrays([Y, SPANS]), list(zip(Y, SPANS, strict=True))),
    "float32": (TENTHS.tolist(), TENTHS.astype(np.float32)),
    "float32 categories": (pd.Series(TENTHS, dtype="float32").astype("category"), TENTHS),
    "bfloat16": (TENTHS, bfloat16([0.10009765625, 0.2001953125, 0.30078125] * 2)),
    "records with none masked": (np.ma.array(np.rec.fromarrays([Y, Y])), [(y, y) for y in Y]),
    "categories": (pd.Categorical(Y), Y.astype(float)),
}


@pytest.mark.parametrize("case", ALIKE)
def test_equal_labels_are_one_label(case):
    first, second = ALIKE[case]
    both = dr.Plan(6, targets=6, groups=first, target_groups=second).draw(size=20, rng=1)
    assert np.array_equal(
        both, dr.Plan(6, targets=6, groups=Y, target_groups=Y).draw(size=20, rng=1)
    )
    for labels in (first, second):
        assert all((Y[dr.grouped(labels, rng=seed)] != Y).all() for seed in range(20))


def test_times_that_differ_by_a_nanosecond_are_two_labels():
    assert dr.grouped(pd.Series(np.array([0, 1], "M8[ns]"))).tolist() == [1, 0]


@pytest.mark.parametrize(
    "gap",
    [
        None,
        np.nan,
        np.float32("nan"),
        pd.NA,
        pd.NaT,
        np.datetime64("NaT", "s"),
        decimal.Decimal("nan"),
    ],
)
@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: (1, (2, x)), Record])
def test_a_missing_label_is_refused_at_any_depth(gap, wrap):
    with pytest.raises(ValueError, match="missing"):
        dr.grouped([wrap(gap), wrap(1), wrap(2)])


MASK = np.random.default_rng(1).random((9, 9)) < 0.7
FLAGS = [np.array, Tensor, pd.DataFrame, nullable, np.ndarray.tolist, list, np.asfortranarray]
SPARSE = [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array]


@pytest.mark.parametrize("form", [*FLAGS, *SPARSE])
@pytest.mark.parametrize(
    ("rule", "mask"), [("forbid", ~MASK), ("allow", MASK), ("require", np.eye(9, k=7, dtype=bool))]
)
def test_a_matrix_of_flags_is_its_pairs(form, rule, mask):
    plans = [dr.Plan(9, **{rule: given}) for given in (form(mask), np.argwhere(mask).tolist())]
    assert np.array_equal(*(plan.draw(size=10, rng=1) for plan in plans))


@pytest.mark.parametrize("form", FLAGS + SPARSE)
def test_a_matrix_of_costs_is_its_dict(form):
    costs = np.random.default_rng(1).integers(-2, 3, (6, 4))
    listed = {pair: int(cost) for pair, cost in np.ndenumerate(costs)}
    plans = [dr.Plan(6, targets=4, costs=given) for given in (form(costs), listed)]
    assert np.array_equal(*(plan.draw(size=10, rng=1) for plan in plans))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dr.grouped(pd.DataFrame({"a": Y, "b": Y})), "table"),
        (lambda: dr.grouped(np.stack([Y, Y + 1])), "table"),
        (lambda: dr.grouped((Tensor(Y), Tensor(Y + 1))), "zip"),
        (lambda: dr.grouped(pd.Series(["a", None, "b"], dtype=object)), "missing"),
        (lambda: dr.grouped(np.ma.array([1, 2, 3], mask=[0, 1, 0])), "missing"),
        (lambda: dr.grouped([(ByIdentity(),), (ByIdentity(),)]), "identity"),
        (lambda: dr.Plan(3, forbid=[(0, True)]), "boolean"),
        (lambda: dr.Plan(3, forbid={0: [False, True]}), "boolean"),
        (lambda: dr.Plan(3, forbid={0: Tensor(True)}), "boolean"),
        (lambda: dr.Plan(3, costs={(True, 2): 1}), "boolean"),
        (lambda: dr.Plan(3, forbid=[(False, True)]), r"shape \(3, 3\)"),
        (lambda: dr.Plan(3, forbid=np.eye(3, dtype=int)), "matrix != 0"),
        (lambda: dr.Plan(4, forbid=pd.Series({0: [2, 3], 1: [0]})), "to_dict"),
        (lambda: dr.Plan(4, forbid=pd.Series({0: 2, 1: 3})), "to_dict"),
        (lambda: dr.Plan(4, forbid=dr.derangement(4, rng=1)), "enumerate"),
        (lambda: dr.Plan(5, forbid=dr.Plan(5, k=3).draw(rng=1)), "enumerate"),
        (lambda: dr.Plan(4, forbid=Tensor([[0, 0, 1], [2, 3, 0]])), r"array\.T"),
        (lambda: dr.Plan(6, forbid=dr.Plan(6).draw(size=3, rng=1)), r"enumerate\(array\.T\)"),
        (lambda: dr.Plan(3, forbid={"Ann": "Bo"}), "forbid .* positions.* 'Ann'"),
        (lambda: dr.Plan(3, forbid={0: -1}), "forbid .* never from the end.* no element -1"),
        (lambda: dr.Plan(3, allow=np.array([[0, 2**32 + 1]])), "allow .* no element 4294967297"),
        (lambda: dr.Plan(4, groups=[[0, 1], [2, 3]]), r"members.*\[0, 0, 1, 1\]"),
        (lambda: dr.Plan(4, groups=[{0, 1}, {2, 3}]), r"members.*\[0, 0, 1, 1\]"),
        (lambda: dr.Plan(4, blocks=np.array([[0, 1], [2, 3]])), r"members.*\[0, 0, 1, 1\]"),
        (lambda: dr.Plan(3, targets=["a", "b"]), "targets must be an integer"),
        (lambda: dr.Plan(3, costs={(0, 1): 0.5}), "costs .* round"),
        (lambda: dr.Plan(2, costs=[[np.inf, 1], [1, np.inf]]), "forbid=np.isinf"),
        (lambda: dr.Plan(3, targets=2, capacities=pd.Series([1, None])), "math.inf"),
        (lambda: dr.grouped(pd.DataFrame({"a": Y}).groupby("a")), "ngroup"),
        (lambda: dr.grouped([["a"], ["a", "b"], ["c"]]), "only as a whole"),
        (lambda: dr.grouped("aaab"), "over half.*fewest=True"),
        (lambda: dr.Plan(2, costs=[[0, np.nan], [1, 0]]), "missing"),
        (lambda: dr.derange(SparseTensor(Y)), "to_dense"),
        (lambda: dr.derange(memoryview(bytearray(3))), "make a list"),
        (
            lambda: dr.Plan(3, allow=np.eye(3, k=1, dtype=bool)),
            "element 2 is allowed to go nowhere",
        ),
        (lambda: dr.Plan(2, costs=np.full((2, 2), 0.5)), "round"),
        (lambda: dr.Plan(2, costs=np.full((2, 2), 2**40)), "32 bits"),
        (lambda: dr.Plan(2, costs=pd.DataFrame(1, ["a", "b"], ["b", "a"])), "reindex"),
        (lambda: dr.derange(pd.Series(Y)), r"x\.to_numpy"),
        (lambda: dr.derangement(5, rng=TorchGenerator()), r"not a torch\.Generator"),
        (lambda: dr.grouped(np.ma.array(RECORDS, mask=[(0, 0), (0, 1)])), "missing"),
        (lambda: dr.grouped(list(np.ma.array(RECORDS, mask=[(0, 0), (0, 1)]))), "missing"),
        (lambda: dr.derange(pd.Series(Y), axis=1), "no axis 1"),
        (lambda: dr.grouped(SparseTensor(Y)), "to_dense"),
        (lambda: dr.Plan(9, forbid=SparseTensor(MASK)), "to_dense"),
        (lambda: dr.Plan(9, forbid={0: SparseTensor(MASK[0])}), "to_dense"),
        (lambda: dr.Plan(9, costs=SparseTensor(MASK)), "to_dense"),
        (lambda: dr.Plan(2, forbid=nullable([[True, None], [False, False]])), "missing"),
        (lambda: dr.Plan(2, costs=nullable([[1, None], [2, 3]])), "missing"),
        (lambda: dr.Plan(3, forbid=nullable([[0, True]])), "boolean"),
        (lambda: dr.derangement(5, rng=Tensor([0, 42])), "torch.randint.*jax.random.bits"),
    ],
)
def test_what_would_be_misread_is_refused(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


@pytest.mark.parametrize("form", [np.array, Tensor])
def test_the_indices_of_a_mask_do_not_pass_for_pairs(form):
    for count in (0, 1, 2, 3):
        with pytest.raises(TypeError, match="mask itself"):
            dr.Plan(5, forbid=tuple(map(form, np.nonzero(np.eye(count)))))


@pytest.mark.parametrize("form", FLAGS)
def test_two_columns_of_0_and_1_are_refused(form):
    with pytest.raises(ValueError, match="!= 0"):
        dr.Plan(4, targets=2, forbid=form(np.array([[0, 1], [0, 1], [1, 0], [1, 0]])))


def test_an_array_with_one_pair_for_each_element_is_pairs():
    last = np.stack([np.arange(9), dr.derangement(9, rng=1)], axis=1)
    for pairs in (last, last[:, ::-1], last[::-1]):
        assert np.array_equal(dr.Plan(9, require=pairs).draw()[pairs[:, 0]], pairs[:, 1])


@pytest.mark.parametrize(
    "pairs",
    [
        ((0, 1), (1, 0)),
        list(np.array([[0, 1], [1, 0], [2, 0]])),
        [(0, 1), (1, 0), (1, 0)],
        np.array([[0, 1], [1, 0], [2, 0]]),
        np.array([[0, 1], [1, 0]]),
        pd.DataFrame({"from": [0, 1], "to": [1, 0]}),
        [[0, 1], [1, 0]],
        {(0, 1), (1, 0)},
        {0: {1}, 1: np.array([0])},
    ],
)
def test_plain_pairs_are_kept(pairs):
    assert dr.Plan(3, targets=2, require=pairs).draw()[:2].tolist() == [1, 0]


def advised(x, axis=0):
    """What the message's advice gives."""
    with pytest.raises(TypeError, match="use x") as refusal:
        dr.derange(x, axis=axis)
    return eval(str(refusal.value).partition("use ")[2], {"x": x, "derangement": dr.derangement})


def test_the_advice_keeps_values_and_types():
    ids = pd.array([2**53 + 1, None], "Int64")
    frame = pd.DataFrame({"id": ids, "w": [0.5, 2], "c": pd.Categorical(["b", "a"])})
    frame["name"] = ["Oak", None]
    swapped = frame[::-1].reset_index(drop=True)
    assert advised(frame).equals(swapped)
    assert frame.assign(**{name: advised(frame[name]) for name in frame}).equals(swapped)


@pytest.mark.parametrize("form", [Tensor, pd.DataFrame])
@pytest.mark.parametrize("axis", [1, -1])
def test_the_advice_follows_the_axis(form, axis):
    table = np.arange(6).reshape(3, 2)
    assert np.array_equal(advised(form(table), axis), table[:, ::-1])


@pytest.mark.parametrize("form", [*SPARSE, scipy.sparse.dia_array, scipy.sparse.bsr_array])
def test_the_advice_works_for_sparse_matrices(form):
    table = np.arange(6).reshape(2, 3)
    assert np.array_equal(advised(form(table)).toarray(), table[::-1])


@pytest.mark.parametrize("derive", [np.negative, abs, lambda x: np.ma.array(-x.data, mask=x.mask)])
@pytest.mark.parametrize("moved", [0, 1])
@pytest.mark.parametrize("shape", [(4,), (4, 1)])
def test_a_shared_mask_is_left_alone(derive, moved, shape):
    data = np.array([1, 4, 9, -999]).reshape(shape)
    x = np.ma.array(data, mask=data < 0)
    both = x, derive(x)
    expected = [array.tolist() for array in both]
    expected[moved] = both[moved][dr.derangement(4, rng=1)].tolist()
    dr.derange(both[moved], rng=1)
    assert [array.tolist() for array in both] == expected


VIEWS = [lambda x: x[1:], lambda x: x.T, lambda x: x.ravel(), lambda x: x.view(), np.ma.array]
MASKINGS = [np.ma.masked_less, lambda x, low: np.ma.array(x, mask=x < low)]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("make", MASKINGS)
def test_an_earlier_view_follows_its_masked_array(view, make):
    whole = make(np.array([1, 4, 9, -999]), 0)
    earlier, expected = view(whole), whole[dr.derangement(4, rng=1)]
    dr.derange(whole, rng=1)
    assert whole.tolist() == expected.tolist() and earlier.tolist() == view(expected).tolist()


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("make", MASKINGS)
def test_a_mask_that_must_both_move_and_stay_is_refused(view, make):
    whole = make(np.array([1, 4, 9, -999]), 0)
    arrays = whole, view(whole), -whole
    before = [array.tolist() for array in arrays]
    with pytest.raises(ValueError, match=r"x\.copy"):
        dr.derange(whole)
    assert [array.tolist() for array in arrays] == before


def test_a_frozen_view_is_not_overlooked():
    whole = np.ma.masked_less([1, 4, 9, -999], 0)
    earlier = whole[1:]
    gc.freeze()
    try:
        with pytest.raises(ValueError, match=r"x\.copy"):
            dr.derange(whole)
    finally:
        gc.unfreeze()
    assert earlier.tolist() == [4, 9, None]


@pytest.mark.parametrize("writeable", [False, True])
def test_the_array_that_was_given_as_a_mask_is_left_alone(writeable):
    mask = np.array([True, False])
    mask.flags.writeable = writeable
    x = np.ma.array([1, 2], mask=mask)
    dr.derange(x)
    assert x.tolist() == [2, None] and mask.tolist() == [True, False]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("make", MASKINGS)
def test_a_view_of_a_masked_array_is_refused(view, make):
    whole = make(np.array([1, 4, 9, -999]), 0)
    with pytest.raises(ValueError, match=r"x\.copy"):
        dr.derange(view(whole), rng=1)
    assert whole.tolist() == [1, 4, 9, None]


def test_views_of_plain_arrays_make_no_view_of_a_masked_one():
    data, mask = np.arange(4), np.arange(4) < 1
    x = np.ma.array(data.reshape(2, 2), mask=mask.reshape(2, 2))
    dr.derange(x)
    assert x.tolist() == [[2, 3], [None, 1]]


def test_a_view_whose_whole_is_gone_is_deranged():
    x = np.ma.masked_less(np.arange(4), 1).reshape(2, 2)
    dr.derange(x)
    assert x.tolist() == [[2, 3], [None, 1]]


def hard_masked(items):
    return np.ma.array(items, mask=[item % 3 == 0 for item in items], hard_mask=True)


SEQUENCES = [list, collections.deque, collections.UserList, bytearray, hard_masked]
SEQUENCES += [lambda items: array.array("q", items), lambda items: collections.deque(items, 8)]


@pytest.mark.parametrize("make", SEQUENCES)
def test_an_interruption_at_any_instruction_loses_nothing(make):
    def trace(frame, event, _):
        nonlocal left
        frame.f_trace_opcodes, left = True, left - (event == "opcode")
        if left == 0:
            raise KeyboardInterrupt
        return trace

    dr.derange(make(range(8)))
    for moment in range(1, 10_000):
        items, left = make(range(8)), moment
        sys.settrace(trace)
        try:
            dr.derange(items, rng=1)
        except KeyboardInterrupt:
            pass
        finally:
            sys.settrace(None)
        values = list(items.data if make is hard_masked else items)
        assert sorted(values) == list(range(8))
        assert make is not hard_masked or np.array_equal(items.mask, items.data % 3 == 0)
        if left > 0:
            break
    assert moment > 20 and values == dr.derangement(8, rng=1).tolist()


def test_the_last_axis_of_a_fortran_array_moves_like_any_other():
    items = np.asfortranarray(np.arange(60).reshape(3, 4, 5))
    expected = items[..., dr.derangement(5, rng=1)]
    dr.derange(items, axis=-1, rng=1)
    assert np.array_equal(items, expected)


def draw(plan):
    return plan.approx_draw(size=(2, 3), rng=1).images


def test_a_plan_travels():
    plan = dr.Plan(9, k=2, allow=MASK, groups="aabbccdde", costs={(0, 2): -1})
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        drawn = [pool.apply(draw, [plan]), draw(copy.copy(plan)), draw(copy.deepcopy(plan))]
    assert all(np.array_equal(images, draw(plan)) for images in drawn)
    assert drawn[0].shape == (2, 3, 9, 2) and b"numpy" not in pickle.dumps(plan)


def test_many_draws_are_those_of_one_generator_in_turn():
    plan, rng = dr.Plan(6, groups=Y), np.random.default_rng(1)
    assert plan.draw(size=4, rng=np.random.default_rng(1)).tolist() == [
        plan.draw(rng=rng).tolist() for _ in range(4)
    ]
