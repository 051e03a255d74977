#!/usr/bin/env python3
"""Rewrites the paragraphs of debian/copyright that describe the crates in the source archive.

The other paragraphs are kept: the texts of the licences, and the files whose terms differ from
their crate's. It needs no network if cargo has the crates, as it does in the source archive.
"""

import json
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COPYRIGHT = ROOT / "debian" / "copyright"
# The folders whose crates packaging/dist puts in vendor/.
WORKSPACES = [ROOT, ROOT / "derange-py"]
DEBIAN_NAMES = {"MIT": "Expat", "LGPL-2.1-or-later": "LGPL-2.1+"}
# A line that claims a copyright. The Apache licence ends with a blank form of one.
NOTICE = re.compile(r"^ *Copyright (?:\([cC]\) |© )?((?!\[)[\dA-Z].*)", re.MULTILINE)


@dataclass
class Crate:
    folder: str
    holders: list[str]
    licence: str


def holders(name: str, source: Path, authors: list[str]) -> list[str]:
    """The notices in a crate's licence files, or else the authors in its manifest."""
    files = [
        path
        for top in source.iterdir()
        if top.name.upper().startswith(("LICEN", "COPY", "AUTHORS"))
        for path in (top.iterdir() if top.is_dir() else [top])
    ]
    notices = {
        notice.strip().rstrip(".")
        for path in files
        for notice in NOTICE.findall(path.read_text(encoding="utf-8"))
    }
    named = {notice for notice in notices if re.search("[A-Za-z]", notice)}
    # Such a notice covers only a crate's tables of data.
    if all(re.search("Unicode|WHATWG", notice) for notice in named):
        named |= set(authors) or {f"The {name} developers"}
    return sorted(named)


def in_debian_terms(expression: str) -> str:
    """Translates an SPDX expression. Debian groups with a comma where SPDX has brackets."""
    parts = expression.replace(" / ", "/").replace("/", " OR ").split(" AND ")
    terms = []
    for part in parts:
        bracketed = part.startswith("(") and part.endswith(")")
        choices = part[1:-1] if bracketed else part
        if re.search("[()]", choices) or (" OR " in part and len(parts) > 1 and not bracketed):
            raise ValueError(f"cannot translate the licence {expression}")
        names = re.sub(r" WITH (\S+)-exception", r" with \1 exception", choices).split(" OR ")
        terms.append(" or ".join(sorted(DEBIAN_NAMES.get(name, name) for name in names)))
    return ", and ".join(terms)


def vendored_crates() -> list[Crate]:
    command = ["cargo", "metadata", "--locked", "--all-features", "--format-version=1"]
    by_id = {
        package["id"]: package
        for folder in WORKSPACES
        for package in json.loads(subprocess.check_output(command, cwd=folder))["packages"]
    }
    packages = list(by_id.values())
    packages.sort(key=lambda package: [-int(n) for n in re.findall(r"\d+", package["version"])])
    crates: dict[str, Crate] = {}
    for package in packages:
        name = package["name"]
        if package["source"] is None:
            continue
        if not package["license"]:
            raise ValueError(f"the crate {name} names no licence")
        # `cargo vendor` adds the version to the folder of each but the newest.
        folder = f"{name}-{package['version']}" if name in crates else name
        source = Path(package["manifest_path"]).parent
        crates[folder] = Crate(
            folder, holders(name, source, package["authors"]), in_debian_terms(package["license"])
        )
    return sorted(crates.values(), key=lambda crate: crate.folder)


def updated(text: str, crates: list[Crate]) -> str:
    """Puts the crates into a copyright file. Fails if that lacks the text of a crate's licence."""
    kept = [
        paragraph
        for paragraph in text.strip().split("\n\n")
        if not re.match(r"Files: vendor/[^/]+/\*\n", paragraph)
    ]
    texts = {paragraph.splitlines()[0] for paragraph in kept}
    groups = defaultdict(list)
    for crate in crates:
        for name in re.split(" or |, and ", crate.licence):
            if f"License: {name}" not in texts:
                raise ValueError(f"add the text of {name} to debian/copyright, for {crate.folder}")
        groups["\n ".join(crate.holders), crate.licence].append(f"vendor/{crate.folder}/*")
    paragraphs = [
        "Files: {}\nCopyright: {}\nLicense: {}".format("\n ".join(files), *terms)
        for terms, files in groups.items()
    ]
    # The last match wins, so the crates come after the header and `Files: *`, and before the rest.
    return "\n\n".join(kept[:2] + paragraphs + kept[2:]) + "\n"


if __name__ == "__main__":
    try:
        new = updated(COPYRIGHT.read_text(encoding="utf-8"), vendored_crates())
    except ValueError as error:
        raise SystemExit(f"derange: {error}") from None
    COPYRIGHT.write_text(new, encoding="utf-8")
