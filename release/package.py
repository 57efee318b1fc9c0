"""Builds the wheels, the archives and the Debian packages of a release, with their checksums.

Run it through release/build, which sets up the compilers.
"""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import debian_package
import documents
import notices
from systems import ROOT, SYSTEMS, System


def build_wheel(system: System, folder: Path) -> Path:
    command = ["maturin", "build", "--profile=release-lto", "-Zbuild-std=std,panic_abort", "--target", system.triple]
    subprocess.run([*command, "--out", folder, *system.maturin_options], cwd=ROOT, check=True)
    (wheel,) = folder.glob("*.whl")
    return wheel


def unpack_wheel(wheel: Path) -> Path:
    subprocess.run([sys.executable, "-m", "wheel", "unpack", wheel, "--dest", wheel.parent], check=True)
    (record,) = wheel.parent.glob("*/*.dist-info")
    return record.parent


def write_wheel(unpacked: Path, share: Path, components: list[notices.Component], out: Path) -> None:
    """Packs a wheel again, with the files that could not be made before its binary was."""
    (record,) = unpacked.glob("*.dist-info")
    (data,) = unpacked.glob("*.data")
    (record / "licenses" / documents.NOTICES).write_text(notices.text_of(components), "utf-8")
    metadata = record / "METADATA"
    metadata.write_text(with_licences(metadata.read_text("utf-8"), components), "utf-8")
    shutil.copytree(share, data / "data/share")
    subprocess.run([sys.executable, "-m", "wheel", "pack", unpacked, "--dest-dir", out], check=True)


def with_licences(metadata: str, components: list[notices.Component]) -> str:
    """maturin states only the project's own licence."""
    own = re.search(r"(?m)^License(?:-Expression)?: (.*)$", metadata)
    if own is None:
        raise notices.MissingNoticeError("the wheel's metadata states no licence")
    lines = f"License-Expression: {notices.licence_expression(own[1], components)}\nLicense-File: {documents.NOTICES}"
    return metadata.replace(own[0], lines, 1)


def write_archive(name: str, system: System, binary: Path, share: Path, terms: str, out: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, name)
        documents.copy_manual_and_licences(folder, terms)
        shutil.copy(binary, folder)
        shutil.copytree(share, folder / "share")
        shutil.make_archive(str(out / name), system.archive_format, scratch, name, owner="root", group="root")


def write_checksums(out: Path) -> None:
    files = sorted(out.glob("idsgrep[-_]*"))
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (out / "SHA256SUMS").write_text("".join(lines))


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="release/build", description="Build the files of a release.")
    parser.add_argument("systems", nargs="*", metavar="SYSTEM", help=f"any of {', '.join(SYSTEMS)}; all by default")
    parser.add_argument("--out", type=Path, default=ROOT / "target/dist", metavar="FOLDER")
    options = parser.parse_args()
    for name in options.systems:
        if name not in SYSTEMS:
            parser.error(f"there is no system {name}; use any of {', '.join(SYSTEMS)}")
    return options


def main() -> None:
    options = read_options()
    out = options.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    # The builder's home folder would otherwise be in the binary's messages.
    os.environ["RUSTFLAGS"] += f" --remap-path-prefix={Path.home()}=~"

    with tempfile.TemporaryDirectory() as scratch:
        share = Path(scratch, "share")
        for name, system in SYSTEMS.items():
            is_wanted = not options.systems or name in options.systems
            # The binary for this machine is always built, since it writes the manual page and the completions.
            if not is_wanted and not system.runs_here:
                continue
            unpacked = unpack_wheel(build_wheel(system, Path(scratch, name)))
            (binary,) = unpacked.glob("*.data/scripts/idsgrep*")
            if system.runs_here:
                documents.write_shared_files(binary, share)
            if not is_wanted:
                continue

            components = notices.components_of(system)
            terms = notices.text_of(components)
            write_archive(f"{unpacked.name}-{name}", system, binary, share, terms, out)
            if system.debian_architecture:
                debian_package.write(system.debian_architecture, binary, share, terms, out)
            write_wheel(unpacked, share, components, out)
    write_checksums(out)


if __name__ == "__main__":
    try:
        main()
    except (subprocess.CalledProcessError, notices.MissingNoticeError) as failure:
        sys.exit(f"release/build: {failure}")
