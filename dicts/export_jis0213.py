#!/usr/bin/env python3
"""Export the positions of the kanji in JIS X 0213 from Mojidata's moji.db.

usage: export_jis0213.py PATH/TO/moji.db      (README.md says where to get it)
"""

import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent

CELLS_PER_ROW = 94
# This stands in a cell that is empty, or whose character is no kanji.
GAP = "."

# A plane, a row and a cell.
Position = tuple[int, int, int]


def positions(db: sqlite3.Connection) -> Iterator[tuple[Position, str]]:
    """Unihan writes a position of JIS X 0208 as 1601, and one that JIS X 0213 adds as 1,14,03."""
    for character, value in db.execute("SELECT UCS, value FROM unihan_kJis0"):
        yield (1, int(value[:2]), int(value[2:])), character
    for character, value in db.execute("SELECT UCS, value FROM unihan_kJIS0213"):
        plane, row, cell = (int(number) for number in value.split(","))
        yield (plane, row, cell), character


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    db = sqlite3.connect(Path(sys.argv[1]).resolve().as_uri() + "?mode=ro", uri=True)

    rows: dict[tuple[int, int], list[str]] = {}
    for (plane, row, cell), character in positions(db):
        rows.setdefault((plane, row), [GAP] * CELLS_PER_ROW)[cell - 1] = character

    lines = (f"{plane}-{row}\t{''.join(cells)}\n" for (plane, row), cells in sorted(rows.items()))
    (HERE / "jis0213.txt").write_bytes("".join(lines).encode())


if __name__ == "__main__":
    main()
