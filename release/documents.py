"""What goes into a package beside the binary: the manual, the completions and the licences."""

import re
import shutil
import subprocess
from pathlib import Path

from systems import ROOT

NOTICES = "LICENSE-THIRD-PARTY"

# What the binary writes, by its place under a prefix's share folder.
SHARED_FILES = {
    "man/man1/idsgrep.1": "--man",
    "bash-completion/completions/idsgrep": "--completions=bash",
    "zsh/site-functions/_idsgrep": "--completions=zsh",
    "fish/vendor_completions.d/idsgrep.fish": "--completions=fish",
}

LINK_TO_TABLE = re.compile(r"\]\((?:\.\./)+(dicts/[\w-]+\.txt)\)")


def write_shared_files(binary: Path, share: Path) -> None:
    for name, option in SHARED_FILES.items():
        (share / name).parent.mkdir(parents=True)
        subprocess.run([binary, option, f"--output={share / name}"], check=True)


def copy_manual_and_licences(folder: Path, notices: str) -> None:
    """The files keep their places, so that the links between them work."""
    shutil.copytree(ROOT / "docs", folder / "docs")
    (folder / "dicts").mkdir()
    pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/**/*.md"))
    linked_tables = [ROOT / name for name in LINK_TO_TABLE.findall(pages)]
    licences = [ROOT / "LICENSE", ROOT / "dicts/README.md", *ROOT.glob("dicts/LICENSE-*")]
    for file in [ROOT / "README.md", *licences, *linked_tables]:
        shutil.copy(file, folder / file.relative_to(ROOT))
    (folder / NOTICES).write_text(notices, "utf-8")
