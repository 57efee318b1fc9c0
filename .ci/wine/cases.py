"""Copies the conformance cases that are run under Wine, as they read on Windows.

usage: cases.py CONFORMANCE_FOLDER OUT_FOLDER
"""

import json
import sys
from pathlib import Path
from typing import Any

# All the groups would take too long.
GROUPS = {"cli", "builtin", "files", "dictionary", "query", "facts", "like", "mended", "tables", "text"}
GROUPS |= {"resolve", "pictures"}

Case = dict[str, Any]


def can_run_on_windows(case: Case) -> bool:
    return not any(":" in name for name in case.get("files", {}))


def with_backslashes(case: Case) -> Case:
    """A path that -r has put together is printed with Windows' own separator."""
    if "-r" not in case["args"] or not isinstance(case.get("stdout"), str):
        return case
    expected = case["stdout"]
    for name in case.get("files", {}):
        expected = expected.replace(name, name.replace("/", "\\"))
    return {**case, "stdout": expected}


def main() -> None:
    source = Path(sys.argv[1])
    lines = [line for file in sorted(source.rglob("*.jsonl")) for line in file.read_bytes().splitlines()]
    cases = [case for case in map(json.loads, lines) if case["group"] in GROUPS and can_run_on_windows(case)]
    if not cases:
        sys.exit(f"there are no cases in {source}")

    out = Path(sys.argv[2])
    out.mkdir(parents=True, exist_ok=True)
    (out / "cases.jsonl").write_text("".join(json.dumps(with_backslashes(case)) + "\n" for case in cases))


if __name__ == "__main__":
    main()
