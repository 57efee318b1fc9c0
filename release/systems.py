"""The systems that a release is built for."""

from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class System(NamedTuple):
    triple: str
    maturin_options: list[str]
    archive_format: str = "gztar"
    debian_architecture: str | None = None
    runs_here: bool = False


# Zig links against glibc 2.17, whatever this machine has, and maturin checks that nothing newer is needed.
OLD_GLIBC = ["--zig", "--compatibility", "manylinux2014"]
# For a Mac, rustc would strip the binary with a tool that Debian's package lacks.
STRIP_BY_LINKER = ["-Cstrip=none", "-Clink-arg=-s"]

# The one that runs here comes first, since the others' packages need what it writes.
SYSTEMS = {
    "linux-x86_64": System("x86_64-unknown-linux-gnu", OLD_GLIBC, debian_architecture="amd64", runs_here=True),
    "linux-arm64": System("aarch64-unknown-linux-gnu", OLD_GLIBC, debian_architecture="arm64"),
    "windows-x86_64": System("x86_64-pc-windows-gnu", [], archive_format="zip"),
    "macos-arm64": System("aarch64-apple-darwin", ["--zig", "--", *STRIP_BY_LINKER]),
}
