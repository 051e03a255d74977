"""What derange.hpp cannot do, it refuses with one error that says why."""

import subprocess

import pytest
from system import CONSUMER, ROOT


def errors(compiler, source, *options):
    command = [compiler, "-fsyntax-only", f"-I{ROOT / 'include'}", *options, source]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode != 0
    return [line for line in result.stderr.splitlines() if "error:" in line]


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@pytest.mark.parametrize(
    ("options", "needed"),
    [
        ("-std=c++98", "C++17"),
        ("-std=c++11", "C++17"),
        ("-std=c++14", "C++17"),
        ("-std=c++14 -fno-exceptions", "C++17 with exceptions"),
        ("-std=c++17 -fno-exceptions", "exceptions"),
        ("-xc", "C++17, so include derange.h"),
    ],
)
def test_a_whole_program_is_told_what_it_needs(compiler, options, needed):
    (error,) = errors(compiler, CONSUMER / "main.cpp", *options.split())
    assert f"derange.hpp needs {needed}" in error


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("derange::derange(std::list<int>(5), rng)", "random access"),
        ("derange::derange(std::string_view(), rng)", "can be swapped"),
        ("derange::random(rng, 5, std::vector<int>(5))", "of the result's type"),
        ("derange::grouped(rng, std::vector<std::vector<int>>(5))", "no matching function"),
    ],
)
def test_a_range_of_the_wrong_kind_is_refused(tmp_path, call, cause):
    source = tmp_path / "main.cpp"
    source.write_text(
        f"#include <derange.hpp>\n#include <list>\nvoid use(derange::rng &rng) {{ {call}; }}\n"
    )
    (error,) = errors("clang++", source, "-std=c++17")
    assert cause in error
