"""The manual's snippets compile and run against the installed files, and its links lead somewhere."""

import re

import pytest
from system import BUILD, ROOT, run

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
# Each is a language, the code, and what it prints, which is a text block right beneath it.
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
SNIPPETS = [found for page in PAGES for found in BLOCK.findall(page.read_text())]
HEADERS = {"c": "derange.h stdio.h", "cpp": "derange.hpp cassert iostream random"}
# Other tests run these, in folders of their own.
SHELL = {
    "cmake -S . -B build && cmake --build build && sudo cmake --install build && sudo ldconfig",
    'cmake -S . -B build && cmake --build build && cmake --install build --prefix "$HOME/.local"',
    "tests/cross aarch64 windows",
    "cmake -S . -B build -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc \\",
    "-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DDERANGE_RUST_TARGET=aarch64-unknown-linux-gnu",
}


def snippets(language):
    """The code that is not a whole program, each piece in braces, and all that it prints."""
    found = [piece for kind, *piece in SNIPPETS if kind == language and "main(" not in piece[0]]
    assert found
    return "".join(f"{{\n{code}}}\n" for code, _ in found), "".join(shown for _, shown in found)


def test_no_snippet_is_left_out():
    # A text block quotes messages, and has nothing to run.
    assert {kind for kind, *_ in SNIPPETS} == {
        "c",
        "cpp",
        "rust",
        "pycon",
        "console",
        "sh",
        "cmake",
        "text",
    }
    shell = "".join(code for kind, code, _ in SNIPPETS if kind == "sh" and "guests" not in code)
    assert {line.split("#")[0].strip() for line in shell.splitlines()} == SHELL


@pytest.mark.parametrize(("language", "compiler"), [("c", "gcc"), ("cpp", "g++")])
def test_c_and_cpp(installed, tmp_path, language, compiler):
    source = tmp_path / f"main.{language}"
    includes = "".join(f"#include <{name}>\n" for name in HEADERS[language].split())
    blocks, shown = snippets(language)
    source.write_text(f"{includes}int main(void) {{\n{blocks}}}\n")
    assert (
        run(installed.link(source, tmp_path / "main", "-Wall", "-Werror", compiler=compiler))
        == shown
    )


def test_rust(tmp_path):
    project = tmp_path / "user"
    run("cargo", "new", "--vcs=none", project)
    run("cargo", "add", "--path", ROOT / "derange-core", cwd=project)
    blocks, shown = snippets("rust")
    (project / "src/main.rs").write_text(
        f"fn main() -> derange_core::Result<()> {{ {blocks} Ok(()) }}"
    )
    assert run("cargo", "run", "--quiet", cwd=project) == shown


def test_whole_programs_are_the_examples_and_print_what_is_shown(installed, tmp_path):
    examples = {path.read_text(): path for path in (ROOT / "c-examples").glob("*.c")}
    programs = [(code, shown) for _, code, shown in SNIPPETS if "main(" in code]
    assert programs
    for code, shown in programs:
        assert run(installed.link(examples[code], tmp_path / "main")) == shown


def test_the_page_for_c_works_with_a_private_prefix(tmp_path):
    blocks = BLOCK.findall((ROOT / "docs" / "c.md").read_text())
    first = {kind: (code, shown) for kind, code, shown in reversed(blocks)}
    (tmp_path / "guests.c").write_text(first["c"][0])
    (tmp_path / "CMakeLists.txt").write_text(first["cmake"][0])
    run("cmake", "--install", BUILD, "--prefix", tmp_path / ".local")
    (archive,) = tmp_path.rglob("libderange.a")
    if archive.parent.name != "lib":
        (tmp_path / ".local" / "lib").symlink_to(archive.parent)
    plain, private, with_cmake, static = (code for kind, code, _ in blocks if kind == "sh")
    found = {"PKG_CONFIG_PATH": archive.parent / "pkgconfig"}
    for script, variables in [
        (plain, {**found, "LD_LIBRARY_PATH": archive.parent}),
        (private, {}),
        (with_cmake, {}),
        (static, found),
    ]:
        printed = run("sh", "-ec", script, cwd=tmp_path, HOME=tmp_path, **variables)
        assert printed.endswith(first["c"][1])
    assert "libderange" not in run("readelf", "--dynamic", tmp_path / "guests")
    with pytest.raises(AssertionError, match="libderange.so.1: cannot open shared object file"):
        run("sh", "-ec", plain, cwd=tmp_path, **found)


def test_the_page_for_c_names_every_status():
    statuses = re.findall(r"#define DERANGE_ERROR_(\w+)", (ROOT / "include/derange.h").read_text())
    assert statuses and all(f"`{x}`" in (ROOT / "docs" / "c.md").read_text() for x in statuses)


def test_transcripts_are_on_the_pages_that_tests_python_replays():
    pages = {page.name for page in PAGES if "```console" in page.read_text()}
    assert pages == {"README.md", "command.md", "guide.md"}


def test_every_plot_is_described():
    assert not [page.name for page in PAGES if "![](" in page.read_text()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for name, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((.*?)\)", page.read_text())
    ):
        headings = re.findall(
            r"^#+ (.*)", (page.parent / (name or page.name)).read_text(), re.MULTILINE
        )
        slugs = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
        assert not anchor or anchor in slugs
