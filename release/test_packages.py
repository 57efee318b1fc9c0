"""Tests of the packages' notices. Run with the folder that release/build has filled as the only argument."""

import subprocess
import sys
import unittest
import zipfile
from pathlib import Path

import notices

DIST = Path(sys.argv[1])


def from_wheel(system: str, name: str) -> str:
    (path,) = DIST.glob(f"*{system}*.whl")
    with zipfile.ZipFile(path) as wheel:
        (member,) = [member for member in wheel.namelist() if member.endswith(name)]
        return wheel.read(member).decode()


class Packages(unittest.TestCase):
    def test_a_crate_with_no_notice_fails_the_build(self) -> None:
        with self.assertRaisesRegex(notices.MissingNoticeError, "bare v1"):
            notices.check([notices.Component("sound v1", "MIT", ["terms"]), notices.Component("bare v1", "MIT", [])])

    def test_the_notices_cover_wuff_the_standard_library_and_the_runtime(self) -> None:
        for system, runtime in [("linux", "Zig's runtime"), ("win", "MinGW-w64's runtime")]:
            text = from_wheel(system, "LICENSE-THIRD-PARTY")
            for name in ["wuff", "Rust's standard library", runtime]:
                self.assertIn(f"\n==== {name}", text)

    def test_the_wheels_licence_expression_has_the_crates(self) -> None:
        self.assertRegex(from_wheel("linux", "METADATA"), r"(?m)^License-Expression: MIT AND .* AND Zlib")

    def test_lintian_finds_no_error_but_the_lack_of_an_address(self) -> None:
        (package,) = DIST.glob("*_amd64.deb")
        done = subprocess.run(["lintian", "--allow-root", package], stdout=subprocess.PIPE, text=True, check=False)
        self.assertIn(done.returncode, [0, 2])
        errors = [line for line in done.stdout.splitlines() if line.startswith("E:")]
        self.assertEqual([line for line in errors if "Maintainer" not in line], [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
