#!/usr/bin/env python3
"""Export the positions of the symbols, letters and kana in JIS X 0213, from Python's codec for that standard.

usage: export_jis0213_symbols.py
"""

from pathlib import Path

HERE = Path(__file__).resolve().parent

# The kanji start in the next row of plane 1, and plane 2 has nothing else.
LAST_ROW = 13
CELLS_PER_ROW = 94
# This stands in a cell that is empty, or that holds a space.
GAP = "."
# EUC adds this to the row and to the cell.
EUC_OFFSET = 0xA0

# The codec has a look-alike in these rows and cells. glibc's has the characters that are given here.
CORRECTIONS = {(1, 29): "\u2014", (2, 54): "\uff5f", (2, 55): "\uff60"}


def text_at(row: int, cell: int) -> str:
    """A few cells have no code point of their own, and are a letter with a combining mark."""
    if (row, cell) in CORRECTIONS:
        return CORRECTIONS[row, cell]
    try:
        text = bytes([EUC_OFFSET + row, EUC_OFFSET + cell]).decode("euc_jis_2004")
    except UnicodeDecodeError:
        return GAP
    return GAP if text.isspace() else text


def main() -> None:
    lines = []
    for row in range(1, LAST_ROW + 1):
        cells = [text_at(row, cell) for cell in range(1, CELLS_PER_ROW + 1)]
        lines.append(f"1-{row}\t{' '.join(cells)}\n")
    (HERE / "jis0213-symbols.txt").write_bytes("".join(lines).encode())


if __name__ == "__main__":
    main()
