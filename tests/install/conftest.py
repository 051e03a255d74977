"""Builds and installs once, for all the tests of the installed files."""

import shutil

import pytest
from system import BUILD, Tree, copy_sources, run


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """Staged with DESTDIR, and then moved to a path with a space."""
    base = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", "/opt/first", DESTDIR=base)
    shutil.move(base / "opt" / "first", base / "moved here")
    (library,) = (base / "moved here").rglob("libderange.a")
    return Tree(base / "moved here", library.parent)


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """The working tree, committed to a git repository of its own."""
    path = copy_sources(tmp_path_factory.mktemp("repository"))
    run("git", "init", "--quiet", "--initial-branch=main", path)
    run("git", "-C", path, "add", "--all")
    run(
        "git",
        "-C",
        path,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "--no-gpg-sign",
        "--quiet",
        "-m",
        "Test",
    )
    return path
