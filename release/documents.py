"""What goes into a package beside the binary: the manual, the completions and the licences."""

import json
import re
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path

from systems import ROOT, System

NOTICES = "LICENSE-THIRD-PARTY"

# What the binary writes, by its place under a prefix's share folder.
SHARED_FILES = {
    "man/man1/idsgrep.1": "--man",
    "bash-completion/completions/idsgrep": "--completions=bash",
    "zsh/site-functions/_idsgrep": "--completions=zsh",
    "fish/vendor_completions.d/idsgrep.fish": "--completions=fish",
}

LICENCE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice|unlicense", re.IGNORECASE)
LINK_TO_TABLE = re.compile(r"\]\(\.\./(dicts/[\w-]+\.txt)\)")


def write_shared_files(binary: Path, share: Path) -> None:
    for name, option in SHARED_FILES.items():
        (share / name).parent.mkdir(parents=True)
        subprocess.run([binary, option, f"--output={share / name}"], check=True)


def copy_manual_and_licences(folder: Path, notices: str) -> None:
    """The files keep their places, so that the links between them work."""
    shutil.copytree(ROOT / "docs", folder / "docs")
    (folder / "dicts").mkdir()
    pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    linked_tables = [ROOT / name for name in LINK_TO_TABLE.findall(pages)]
    licences = [ROOT / "LICENSE", ROOT / "dicts/README.md", *ROOT.glob("dicts/LICENSE-*")]
    for file in [ROOT / "README.md", *licences, *linked_tables]:
        shutil.copy(file, folder / file.relative_to(ROOT))
    (folder / NOTICES).write_text(notices, "utf-8")


def notices_of_crates(system: System) -> str:
    """The terms of each crate in the binary. A text that several share is given once."""
    linked = linked_crates(system)
    summary = []
    crates_by_text = defaultdict(list)
    for package in json.loads(cargo("metadata", "--format-version=1", "--filter-platform", system.triple))["packages"]:
        crate = f"{package['name']} v{package['version']}"
        if crate not in linked or package["source"] is None:
            continue
        summary.append(f"{crate}: {package['license']}\n")
        for text in licence_texts(Path(package["manifest_path"]).parent):
            crates_by_text[text].append(crate)

    heading = "idsgrep is built with Rust's standard library (MIT OR Apache-2.0), and with these crates.\n\n"
    texts = [f"\n\n==== {', '.join(crates)}\n\n{text}" for text, crates in crates_by_text.items()]
    return heading + "".join(summary + texts) + "\n"


def linked_crates(system: System) -> set[str]:
    tree = cargo("tree", "--target", system.triple, "--edges=normal,no-proc-macro", "--prefix=none")
    return {" ".join(line.split()[:2]) for line in tree.splitlines()}


def licence_texts(crate: Path) -> list[str]:
    files = [file for file in sorted(crate.iterdir()) if file.is_file() and LICENCE_NAME.match(file.name)]
    texts = [file.read_text("utf-8", "replace").strip() for file in files]
    # pcre2-sys carries PCRE2 and its compiler, whose terms are only in the comments that open their sources.
    if crate.name.startswith("pcre2-sys-"):
        for source in ["pcre2_compile.c", "sljitLir.c"]:
            text = next(crate.rglob(source)).read_text("utf-8", "replace")
            texts.append(text[: text.index("*/", text.index("DAMAGE"))].strip())
    return texts


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
