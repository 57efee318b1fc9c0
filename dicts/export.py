#!/usr/bin/env python3
"""Export the built-in dictionary's tables from Mojidata's moji.db.

usage: export.py PATH/TO/moji.db      (README.md says where to get it)
"""

import sqlite3
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent

Row = tuple[str, ...]


def ids_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """One row a character, in code point order, with its forms in the source's order."""
    forms: dict[str, list[str]] = {}
    query = "SELECT UCS, source, IDS FROM ids ORDER BY rowid"
    for character, regions, ids in db.execute(query):
        forms.setdefault(character, []).append(f"{ids}({regions})")
    for character in sorted(forms):
        yield (character, *forms[character])


def stroke_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """One row a stroke count, with all the characters that have it."""
    by_count: dict[int, list[str]] = {}
    for character, count in db.execute("SELECT UCS, value FROM unihan_kTotalStrokes"):
        by_count.setdefault(int(count), []).append(character)
    for count in sorted(by_count):
        yield (str(count), "".join(sorted(by_count[count])))


def equivalent_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """Code points, since editors normalise compatibility ideographs away."""
    query = "SELECT * FROM radeqv WHERE radical_CJKUI IS NOT NULL"
    pairs = [(ord(form), ord(unified)) for form, unified in db.execute(query)]
    for form, unified in db.execute("SELECT * FROM unihan_kCompatibilityVariant"):
        pairs.append((ord(form), int(unified.removeprefix("U+"), 16)))
    for pair in sorted(pairs):
        yield tuple(f"{code:04X}" for code in pair)


def radical_rows(db: sqlite3.Connection) -> Iterator[Row]:
    query = """SELECT radical_character, radical_CJKUI FROM radicals
               WHERE radical_simplified = 0 ORDER BY radical_number"""
    for radical, ideograph in db.execute(query):
        name = unicodedata.name(radical).removeprefix("KANGXI RADICAL ")
        yield (ideograph, name.title().replace(" ", ""))


def write(name: str, rows: Iterable[Row]) -> None:
    text = "".join("\t".join(row) + "\n" for row in rows)
    (HERE / name).write_bytes(text.encode())


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    db = sqlite3.connect(Path(sys.argv[1]).resolve().as_uri() + "?mode=ro", uri=True)
    write("ids.txt", ids_rows(db))
    write("strokes.txt", stroke_rows(db))
    write("equivalents.txt", equivalent_rows(db))
    write("radicals.txt", radical_rows(db))


if __name__ == "__main__":
    main()
