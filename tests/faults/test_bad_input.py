"""Every export refuses bad input with its documented status and cause, and writes nothing."""

import ctypes

import pytest
from binding import CONSTANTS
from calls import PARAMETERS, Call, cause, isolated, library
from table import FREES, GREATEST, INFALLIBLE, INVALID, MAX, NULL, OK, TABLE, U32

every_row = pytest.mark.parametrize("name", TABLE)


@pytest.fixture(autouse=True)
def silence(capfd):
    yield
    assert capfd.readouterr() == ("", "")


def expect(name, n, changes, status, words=""):
    # A cause left over from an earlier call must not pass for this one's.
    library.derange_check(2, None)
    with Call(name, n, changes) as call:
        before = call.arrays()
        assert call() == status, (name, n, str(changes)[:80], cause())
        if status != OK:
            assert call.arrays() == before, (name, changes)
            assert words in cause() and (cause() != "perm is NULL" or words), (name, cause())


def test_no_export_is_missing():
    assert sorted([*TABLE, *INFALLIBLE, *FREES]) == sorted(PARAMETERS)


@every_row
@isolated
def test_the_least_sizes(name):
    expect(name, 8, {}, OK)
    if PARAMETERS[name].get("from") != "size_t":
        expect(name, 0, {}, OK)
    expect(name, 1, {}, TABLE[name].one)


@every_row
@isolated
def test_null_and_misaligned_pointers(name):
    for parameter, kind in PARAMETERS[name].items():
        if "*" in kind and parameter not in ["ctx", "exact", "stop", "same", "least", "most"]:
            expect(name, 8, {parameter: None}, NULL, f"{parameter} is NULL")
        if kind.endswith(("_t *", "**", "int *")) or "struct derange_" in kind:
            room = ctypes.create_string_buffer(4096)
            expect(name, 8, {parameter: ctypes.addressof(room) + 1}, INVALID, "not aligned")


@every_row
@isolated
def test_the_greatest_integers(name):
    for parameter, kind in PARAMETERS[name].items():
        if "*" not in kind:
            status = (GREATEST | TABLE[name].greatest)[parameter]
            greatest = {"uint32_t": U32, "int32_t": U32 // 2, "int": U32 // 2}.get(kind, MAX)
            expect(name, 8, {parameter: greatest}, status)


@pytest.mark.parametrize("name", [name for name, row in TABLE.items() if row.bad])
@isolated
def test_bad_arguments(name):
    for changes, status, words in TABLE[name].bad:
        expect(name, 8, changes, status, words)


@isolated
def test_the_exact_flag_is_optional():
    expect("plan_approx_draw", 8, {"exact": None}, OK)


@isolated
def test_what_cannot_fail():
    for name in FREES:
        getattr(library, f"derange_{name}")(None)
    statuses = [OK, *(value for name, value in CONSTANTS.items() if name.startswith("ERROR_"))]
    texts = {library.derange_strerror(status) for status in statuses}
    assert len(texts) == len(statuses)
    for unknown in [-(2**31), -1, len(statuses), 2**31 - 1]:
        assert library.derange_strerror(unknown) == b"unknown status" not in texts
    assert library.derange_version().startswith(b"%d." % CONSTANTS["VERSION_MAJOR"])
