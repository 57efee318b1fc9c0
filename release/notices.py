"""Gathers the terms of all the code in a binary: crates, Rust's standard library and the linker's runtime."""

import importlib.metadata
import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from systems import ROOT, System

LICENCE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)

# Debian takes the licence files out of these sources, and keeps their terms here.
RUST_TERMS = Path("/usr/share/doc/rust-web-src/copyright")
MINGW_TERMS = Path("/usr/share/doc/mingw-w64-common/copyright")


class MissingNoticeError(Exception):
    """Some code would be shipped without its terms."""


class Component(NamedTuple):
    name: str
    # An SPDX expression.
    licence: str
    texts: list[str]


def components_of(system: System) -> list[Component]:
    """Everything in the binary that is not the project's own. Each must have a licence and a notice."""
    runtime = mingw_runtime() if "windows" in system.triple else zig_runtime()
    components = [standard_library(), runtime, *crates(system)]
    check(components)
    return components


def check(components: list[Component]) -> None:
    lacking = [component.name for component in components if not component.licence or not any(component.texts)]
    if lacking:
        raise MissingNoticeError(f"no licence or notice was found for {', '.join(lacking)}; see release/notices.py")


def text_of(components: list[Component]) -> str:
    """A text that several components share is given once."""
    summary = [f"{component.name}: {component.licence}\n" for component in components]
    names_by_text = defaultdict(list)
    for component in components:
        for text in component.texts:
            names_by_text[text].append(component.name)
    texts = [f"\n\n==== {', '.join(names)}\n\n{text}" for text, names in names_by_text.items()]
    return "idsgrep is built with these.\n\n" + "".join(summary + texts) + "\n"


def licence_expression(own: str, components: list[Component]) -> str:
    """One SPDX expression for the project's own terms and those of all its components."""
    terms = own.split(" AND ")
    for component in components:
        if " OR " in component.licence:
            terms.append(f"({component.licence})")
        else:
            terms += component.licence.split(" AND ")
    return " AND ".join(dict.fromkeys(terms))


def standard_library() -> Component:
    paragraphs = RUST_TERMS.read_text("utf-8").split("\n\n")
    holders = [text for text in paragraphs if re.match(r"Files:\s+[^:]*\blibrary/", text)]
    licence_names = "MIT|BSD-2-clause|Unicode-Data-Files-and-Software-License|Apache-2.0 with LLVM exception"
    licences = [text for text in paragraphs if re.match(rf"License: ({licence_names})\n", text)]
    licence = "(MIT OR Apache-2.0) AND Apache-2.0 WITH LLVM-exception AND BSD-2-Clause AND Unicode-3.0"
    return Component("Rust's standard library", licence, ["\n\n".join(holders + licences)] if holders else [])


def mingw_runtime() -> Component:
    return Component("MinGW-w64's runtime", "ZPL-2.1", [MINGW_TERMS.read_text("utf-8").strip()])


def zig_runtime() -> Component:
    zig = importlib.metadata.distribution("ziglang")
    files = [Path(str(zig.locate_file(name))) for name in ["ziglang/LICENSE", "ziglang/lib/libunwind/LICENSE.TXT"]]
    texts = [file.read_text("utf-8").strip() for file in files]
    return Component("Zig's runtime and unwinder", "MIT AND Apache-2.0 WITH LLVM-exception", texts)


def crates(system: System) -> list[Component]:
    tree = cargo("tree", "--target", system.triple, "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    components = []
    for package in json.loads(cargo("metadata", "--format-version=1", "--filter-platform", system.triple))["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name not in linked or package["source"] is None:
            continue
        folder = Path(package["manifest_path"]).parent
        # Old crates write a choice of licences with a slash.
        licence = re.sub(r" */ *", " OR ", package["license"] or "")
        texts = licence_files(folder)
        if package["name"] == "wuff" and not texts:
            texts = [notice_of_wuff(folder, package["authors"])]
        components.append(Component(name, licence, texts))
        if package["name"] == "pcre2-sys":
            components.append(Component("PCRE2", "BSD-3-Clause", [opening_comment(folder, "pcre2_compile.c")]))
            components.append(Component("PCRE2's compiler", "BSD-2-Clause", [opening_comment(folder, "sljitLir.c")]))
    return components


def licence_files(crate: Path) -> list[str]:
    files = [file for file in sorted(crate.iterdir()) if file.is_file() and LICENCE_NAME.match(file.name)]
    return [file.read_text("utf-8", "replace").strip() for file in files]


def notice_of_wuff(crate: Path, authors: list[str]) -> str:
    """The crate is under the MIT licence but has no file of it, so this puts together what the crate itself says."""
    sources = "".join(file.read_text("utf-8") for file in sorted(crate.glob("src/**/*.rs")))
    copyrights = dict.fromkeys(re.findall(r"Copyright .*", sources))
    own_licence = (ROOT / "LICENSE").read_text("utf-8")
    terms = own_licence[own_licence.index("Permission is hereby granted") :].strip()
    credit = f"wuff is by {', '.join(authors)}, and is a port of Google's woff2."
    return "\n".join([credit, *copyrights, "", terms])


def opening_comment(crate: Path, source: str) -> str:
    """PCRE2's terms come with its crate only as the comments that open its sources."""
    text = next(crate.rglob(source)).read_text("utf-8", "replace")
    return text[: text.index("*/", text.index("DAMAGE"))].strip()


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
