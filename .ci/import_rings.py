"""Fails if some source files import each other, directly or round a ring.

A module counts as importing the files that it declares. So a file must take an item from the
sibling that defines it, and never from its own mod.rs. Tests are left out.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]

CRATES = ["src/lib.rs", "dicts/compile/mod.rs", "benches/commands/main.rs"]


def modules_of(root: Path) -> dict[Module, Path]:
    """Each file of the crate, by the path of its module."""
    modules: dict[Module, Path] = {(): root}
    for file in sorted(root.parent.rglob("*.rs")):
        names = file.relative_to(root.parent).with_suffix("").parts
        if file.name != "main.rs" and file != root and "tests" not in names and names != ("testing",):
            modules[names[:-1] if names[-1] == "mod" else names] = file
    return modules


def code_of(file: Path) -> str:
    """The text without its comments and its tests."""
    text = re.split(r"#\[cfg\(test\)\]\nmod tests \{", file.read_text("utf-8"))[0]
    return re.sub(r"(?m)^\s*//.*$", "", text)


def paths_in(code: str) -> Iterator[list[str]]:
    """Every path that starts with crate or super. `a::{b, c::d}` is two paths."""
    for start, group in re.findall(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^;]*)\};)?", code):
        if group:
            for item in re.findall(r"[\w:]+", re.sub(r"::\{[^{}]*\}| as \w+", "", group)):
                yield f"{start}::{item}".split("::")
        elif "::" in start:
            yield start.split("::")


def resolve(path: list[str], importer: Module, modules: dict[Module, Path]) -> Module:
    """The module in which the path ends."""
    module = importer
    for name in path:
        if name == "crate":
            module = ()
        elif name == "super":
            module = module[:-1]
        elif (*module, name) in modules:
            module = (*module, name)
        else:
            break
    return module


def imports_of(root: Path) -> dict[Path, set[Path]]:
    modules = modules_of(root)
    imports: dict[Path, set[Path]] = {}
    for module, file in modules.items():
        used = {resolve(path, module, modules) for path in paths_in(code_of(file))}
        declared = {other for other in modules if other and other[:-1] == module}
        # The root has no items of its own, only short paths to other modules.
        imports[file] = {modules[other] for other in used | declared if other not in (module, ())}
    return imports


def rings_in(imports: dict[Path, set[Path]]) -> Iterator[list[Path]]:
    """Each ring is broken once it is found, so that the next one shows."""
    while True:
        try:
            graphlib.TopologicalSorter(imports).prepare()
            return
        except graphlib.CycleError as error:
            ring: list[Path] = error.args[1][::-1]
            deepest = max(range(len(ring) - 1), key=lambda place: ring[place].name != "mod.rs")
            imports[ring[deepest]].remove(ring[deepest + 1])
            yield ring


def main() -> int:
    rings = [ring for crate in CRATES for ring in rings_in(imports_of(Path(crate)))]
    for ring in rings:
        print(" imports ".join(map(str, ring)))
    print(f"{len(rings)} rings of imports")
    return 1 if rings else 0


if __name__ == "__main__":
    sys.exit(main())
