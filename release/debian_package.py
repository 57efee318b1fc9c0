"""Makes a .deb."""

import email.utils
import gzip
import os
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path

import documents
from systems import ROOT

CONTROL = """\
Package: idsgrep
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {kibibytes}
Depends: libc6 (>= 2.17)
Suggests: fonts-noto-cjk
Section: text
Priority: optional
Description: {description}
 Finds a character by its parts, in a dictionary or in running text, and draws
 it even if no font has it.
"""

CHANGELOG = """\
idsgrep ({version}) unstable; urgency=medium

  * Version {version}.

 -- {maintainer}  {date}
"""


def maintainer() -> str:
    """Debian wants an address, and the project has none. So whoever builds the package may give their own."""
    name = os.environ.get("DEBFULLNAME", "The idsgrep project")
    address = os.environ.get("DEBEMAIL")
    return f"{name} <{address}>" if address else name


def write(architecture: str, binary: Path, share: Path, notices: str, out: Path) -> None:
    package = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))["package"]
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        lay_out(root / "usr", binary, share, notices)
        changelog = CHANGELOG.format(**package, maintainer=maintainer(), date=email.utils.formatdate(localtime=True))
        (root / "usr/share/doc/idsgrep/changelog.gz").write_bytes(gzip.compress(changelog.encode(), mtime=0))

        kibibytes = sum(file.stat().st_size for file in root.rglob("*")) // 1024
        (root / "DEBIAN").mkdir()
        control = CONTROL.format(**package, architecture=architecture, kibibytes=kibibytes, maintainer=maintainer())
        (root / "DEBIAN/control").write_text(control)
        for path in [root, *root.rglob("*")]:
            path.chmod(0o755 if path.is_dir() or path.parent.name == "bin" else 0o644)
        subprocess.run(["dpkg-deb", "--root-owner-group", "-Zgzip", "--build", root, out], check=True)


def lay_out(usr: Path, binary: Path, share: Path, notices: str) -> None:
    shutil.copytree(share, usr / "share")
    (usr / "bin").mkdir()
    shutil.copy(binary, usr / "bin")
    documents.copy_manual_and_licences(usr / "share/doc/idsgrep", notices)
    shutil.copy(ROOT / "LICENSE", usr / "share/doc/idsgrep/copyright")

    # Debian compresses manual pages, and has its own folder for zsh.
    page = usr / "share/man/man1/idsgrep.1"
    page.with_name("idsgrep.1.gz").write_bytes(gzip.compress(page.read_bytes(), mtime=0))
    page.unlink()
    (usr / "share/zsh/site-functions").rename(usr / "share/zsh/vendor-completions")
