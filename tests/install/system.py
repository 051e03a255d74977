"""Running a user's tools."""

import os
import re
import shlex
import shutil
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = ROOT / "build" / "cmake"
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
EXPORTS = set(
    re.findall(
        r"^\w.*[ *](derange_\w+)\(", (ROOT / "include" / "derange.h").read_text(), re.MULTILINE
    )
)
VERSIONS = ["DERANGE_1.0", "DERANGE_1.1", "DERANGE_1.2", "DERANGE_2.0"]
# Each export keeps the version that the ABI baseline recorded. Any other has the newest.
RELEASED = dict(
    re.findall(
        r"name='(derange_\w+)' version='(DERANGE_[\d.]+)'", (HERE / "baseline.abi").read_text()
    )
)
VERSIONED = {f"{name}@@{RELEASED.get(name, VERSIONS[-1])}" for name in EXPORTS} | set(VERSIONS)
CONSUMER = HERE / "consumer"
# What every form of the consumer prints: derange_random at n = 10, from seed 1 and stream 0.
MAIN_JOB = "5 2 9 6 0 1 7 8 3 4 \n"


def run(*command, cwd=None, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "CARGO_TARGET_DIR"}
    environment |= {name: str(value) for name, value in variables.items()}
    result = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )
    assert result.returncode == 0, f"{command}\n{result.stdout[-4000:]}{result.stderr[-4000:]}"
    return result.stdout


def copy_sources(target):
    for name in run(
        "git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT
    ).splitlines():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, target / name, follow_symlinks=False)
    return target


def cmake(source, build, *options, **variables):
    run("cmake", "-S", source, "-B", build, *options, **variables)
    run("cmake", "--build", build, "--parallel")


def symbols(path, *options):
    lines = run("nm", "--defined-only", *options, path).splitlines()
    return {
        line.split(maxsplit=2)[2]
        for line in lines
        if line.count(" ") >= 2 and not line.endswith(":")
    }


def consumers_work(build):
    return all(run(build / name) == MAIN_JOB for name in ["shared", "static", "cpp"])


@dataclass
class Tree:
    prefix: Path
    libdir: Path

    def pkg_config(self, *options):
        return shlex.split(
            run("pkg-config", *options, "derange", PKG_CONFIG_PATH=self.libdir / "pkgconfig")
        )

    def link(self, source, program, *options, compiler="gcc"):
        """Builds a program on the shared library, with pkg-config's flags."""
        flags = self.pkg_config("--cflags", "--libs")
        run(compiler, source, "-o", program, *options, *flags, f"-Wl,-rpath,{self.libdir}")
        return program

    def link_archive(self, source, program, *libraries):
        run(
            "gcc",
            source,
            "-o",
            program,
            *self.pkg_config("--cflags"),
            *libraries,
            "-lpthread",
            "-ldl",
            "-lm",
        )
        return program

    def serves_users(self, scratch, *options):
        cmake(CONSUMER, scratch / "consumer", f"-DCMAKE_PREFIX_PATH={self.prefix}", *options)
        command = run(
            self.prefix / "bin" / "derange", "--seed=1", "--notation=one-line", "--zero-based", "10"
        )
        linked = run(self.link(CONSUMER / "main.c", scratch / "main"))
        return consumers_work(scratch / "consumer") and command == linked == MAIN_JOB
