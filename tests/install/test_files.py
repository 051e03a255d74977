"""What is installed, and how it links."""

import re
import subprocess

import pytest
from system import BUILD, CONSUMER, EXPORTS, HERE, MAIN_JOB, ROOT, VERSION, VERSIONED, run, symbols

VALGRIND = ["valgrind", "--quiet", "--error-exitcode=1", "--leak-check=full"]
EXAMPLES = sorted(
    path for path in (ROOT / "c-examples").glob("*.c") if "<mpi.h>" not in path.read_text()
)


def test_the_moved_tree_serves_users(installed, tmp_path):
    assert installed.serves_users(tmp_path, f"-DWANTED={VERSION}")


def test_a_project_that_asks_for_an_earlier_release_is_served(installed, tmp_path):
    assert installed.serves_users(tmp_path, "-DWANTED=1.2")


def test_a_later_major_version_is_not_found(installed, tmp_path):
    with pytest.raises(AssertionError, match="compatible\\s+with\\s+requested"):
        installed.serves_users(tmp_path, "-DWANTED=3")


def test_no_build_path_is_left(installed):
    for path in filter(lambda path: path.is_file(), installed.prefix.rglob("*")):
        for trace in [ROOT, BUILD, "/opt/first", "/.cargo/"]:
            assert str(trace).encode() not in path.read_bytes(), path


def test_everything_has_one_version(installed):
    assert installed.pkg_config("--modversion") == [VERSION]
    assert run(installed.prefix / "bin" / "derange", "--version") == f"derange {VERSION}\n"
    assert (installed.libdir / "libderange.so").resolve().name == f"libderange.so.{VERSION}"
    assert (ROOT / "debian" / "changelog").read_text().startswith(f"derange ({VERSION}-")
    for name in ["include/derange.h", "share/man/man1/derange.1", "share/man/man3/derange.3"]:
        assert VERSION in (installed.prefix / name).read_text()


def test_the_man_page_of_the_command_is_well_formed(installed):
    page = installed.prefix / "share/man/man1/derange.1"
    assert run("sh", "-c", 'groff -man -ww -z "$0" 2>&1', page) == ""


@pytest.mark.parametrize(
    ("package", "folder"), [("derange-ffi", "licenses"), ("derange-cli", "command/licenses")]
)
def test_every_dependency_has_its_licence(installed, package, folder):
    tree = run("cargo", "tree", "--locked", "-p", package, "-enormal", "--prefix=none", cwd=ROOT)
    crates = {line.split()[0] for line in tree.splitlines() if not line.startswith("derange")}
    assert "num-bigint" in crates
    licences = installed.prefix / "share/doc/derange" / folder
    for crate in crates | {"rust"}:
        assert list((licences / crate).iterdir()), crate
    assert (licences / "clap").exists() == (package == "derange-cli")


def test_the_completions_are_where_the_shells_look(installed):
    share = installed.prefix / "share"
    script = """source "$0"; COMP_WORDS=(derange lines --dis); COMP_CWORD=2
        _derange derange --dis lines; echo "${COMPREPLY[@]}" """
    assert (
        run("bash", "-c", script, share / "bash-completion/completions/derange") == "--distinct\n"
    )
    assert (share / "zsh/site-functions/_derange").read_text().startswith("#compdef derange")
    assert "complete -c derange" in (share / "fish/vendor_completions.d/derange.fish").read_text()


def test_only_our_symbols_are_defined(installed):
    versioned = symbols(installed.libdir / "libderange.so", "--dynamic")
    assert versioned == VERSIONED
    archived = symbols(installed.libdir / "libderange.a", "--extern-only")
    assert archived == EXPORTS


def test_the_shared_library_is_small_and_needs_little(installed, tmp_path):
    run("strip", "-o", tmp_path / "stripped", installed.libdir / "libderange.so")
    assert (tmp_path / "stripped").stat().st_size < 2_500_000
    details = run("readelf", "--wide", "--dynamic", "--segments", tmp_path / "stripped")
    assert "soname: [libderange.so.1]" in details
    assert re.search(r"GNU_STACK.* RW ", details)
    for needed in re.findall(r"Shared library: \[(.*)\]", details):
        assert re.match(r"(libc|libm|libgcc_s)\.so|ld-linux", needed)


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    archive = tmp_path_factory.mktemp("other") / "libother.a"
    run("rustc", "--edition=2024", "--crate-type=staticlib", HERE / "other.rs", "-o", archive)
    return archive


@pytest.mark.parametrize("order", [1, -1])
def test_the_archive_leaves_its_neighbours_alone(installed, other, tmp_path, order):
    # The other archive is raw, and would itself hide libm if it came first.
    libraries = (
        [installed.libdir / "libderange.a", "-lm", other]
        if order == 1
        else ["-lm", other, installed.libdir / "libderange.a"]
    )
    run(installed.link_archive(HERE / "neighbours.c", tmp_path / "program", *libraries))


def test_a_fully_static_program_works_and_has_no_big_integers(installed, tmp_path):
    flags = installed.pkg_config("--static", "--cflags", "--libs")
    run(
        "cc",
        "-static",
        "-Wl,--fatal-warnings",
        CONSUMER / "main.c",
        "-o",
        tmp_path / "small",
        *flags,
    )
    assert run(tmp_path / "small") == MAIN_JOB
    run("cc", "-static", ROOT / "c-examples" / "cycles.c", "-o", tmp_path / "big", *flags)
    assert "count" in run(tmp_path / "big")
    for program, expected in [("small", False), ("big", True)]:
        # The compiler merges identical drop functions, and may keep the name of any of their types.
        names = (name for name in symbols(tmp_path / program) if "drop_in_place" not in name)
        assert any("num_bigint" in name for name in names) == expected


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize(
    "standard", ["c89", "c99", "c11", "c17", "c++98", "c++17", "c++20", "c++2b"]
)
def test_the_headers_compile_alone(installed, tmp_path, compiler, standard):
    for header in ["derange.h", "derange.hpp"][: 1 + ("++" in standard and standard != "c++98")]:
        source = tmp_path / ("alone.cpp" if "++" in standard else "alone.c")
        source.write_text(f"#include <{header}>\n")
        warnings = ["-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Wshadow", "-Werror"]
        run(
            compiler,
            f"-std={standard}",
            *warnings,
            "-fsyntax-only",
            source,
            *installed.pkg_config("--cflags"),
        )


def test_each_part_of_the_cpp_header_is_installed_and_compiles_alone(installed):
    parts = [path.name for path in (ROOT / "include" / "derange").iterdir()]
    assert "base.hpp" in parts
    for part in parts:
        run("g++", "-std=c++17", "-fsyntax-only", installed.prefix / "include" / "derange" / part)


def test_unloading_neither_crashes_nor_leaks(installed, tmp_path):
    program = installed.link_archive(HERE / "unload.c", tmp_path / "unload")
    run(program, installed.libdir / "libderange.so.1")
    run(*VALGRIND, program, installed.libdir / "libderange.so.1")


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_are_clean(installed, tmp_path, example):
    arguments = ["1000"] if example.stem == "appendix" else []
    run(*VALGRIND, installed.link(example, tmp_path / "plain", "-g"), *arguments)
    checked = installed.link(
        example, tmp_path / "checked", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"
    )
    result = subprocess.run([checked, *arguments], capture_output=True, text=True, check=True)
    assert result.stdout and not result.stderr
