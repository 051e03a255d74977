"""The C ABI against that of the last release. As a program, this rewrites the baseline.

Rust's debugging information says little about what C sees. So the types and constants come from
an empty library compiled from the header, which another test ties to the Rust code.
"""

import re
import subprocess
import tempfile
from pathlib import Path

import pytest
from system import BUILD, HERE, ROOT, run

BASELINE = HERE / "baseline.abi"
HEADER = (ROOT / "include" / "derange.h").read_text()


def empty_library(header, folder):
    source = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    constants = re.findall(r"#define DERANGE_(?!VERSION)(\w+) (\d+)", source)
    # A function that returns them makes the constants part of the ABI.
    enumerators = ", ".join(f"{name} = {value}" for name, value in constants)
    source = source.replace(");", ") {}") + f"enum constant {{ {enumerators} }} constants() {{}}"
    versions = (BUILD / "derange.map").read_text().replace("global:", "global: constants;")
    (folder / "derange.c").write_text(source)
    (folder / "derange.map").write_text(versions)
    options = "-Wl,--version-script=derange.map,-soname,libderange.so.1"
    run("gcc", "-g", "-w", "-shared", "-fPIC", options, "derange.c", "-o", "empty.so", cwd=folder)
    return folder / "empty.so"


def breaks(library, *options):
    command = ["abidiff", "--no-added-syms", "--no-architecture", *options, BASELINE, library]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode % 4 == 0, result.stderr
    return result.stdout if result.returncode else None


def test_no_type_or_constant_has_changed(installed, tmp_path):
    assert not breaks(empty_library((installed.prefix / "include/derange.h").read_text(), tmp_path))


def test_no_symbol_or_version_has_gone(installed, tmp_path):
    run("strip", "-o", tmp_path / "stripped.so", installed.libdir / "libderange.so")
    (tmp_path / "skip").write_text("[suppress_function]\nname = constants\nchange_kind = all\n")
    assert not breaks(tmp_path / "stripped.so", "--suppressions", tmp_path / "skip")


@pytest.mark.parametrize(
    ("old", "new", "report"),
    [
        ("uint64_t attempts", "uint32_t attempts", "derange_approx_transpositions"),
        ("DERANGE_ERROR_LIMIT 4", "DERANGE_ERROR_LIMIT 44", "ERROR_LIMIT"),
        ("derange_status derange_first(", "static int derange_first(", "derange_first"),
    ],
)
def test_a_break_is_noticed(tmp_path, old, new, report):
    assert report in breaks(empty_library(HEADER.replace(old, new), tmp_path))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        plain = ["--no-corpus-path", "--no-comp-dir-path", "--no-show-locs", "--no-architecture"]
        BASELINE.write_text(run("abidw", *plain, empty_library(HEADER, Path(scratch))))
