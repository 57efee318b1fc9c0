#!/usr/bin/env python3
"""Export the built-in dictionary's tables from Mojidata's moji.db.

usage: export.py PATH/TO/moji.db      (README.md says where to get it)
"""

import sqlite3
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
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


def field(db: sqlite3.Connection, name: str) -> dict[str, str]:
    """A Unihan field, by character."""
    return dict(db.execute(f"SELECT UCS, value FROM unihan_{name}"))


def japanese_stroke_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """Likewise for Japan. A value such as C+1410+85.3.6 ends with the radical's strokes and the rest."""
    by_count: dict[int, list[str]] = {}
    for character, value in field(db, "kRSAdobe_Japan1_6").items():
        own_glyph = min(value.split(), key=lambda glyph: not glyph.startswith("C"))
        count = sum(int(strokes) for strokes in own_glyph.split(".")[1:])
        by_count.setdefault(count, []).append(character)
    for count in sorted(by_count):
        yield (str(count), "".join(sorted(by_count[count])))


def reading_rows(db: sqlite3.Connection) -> Iterator[Row]:
    names = ["kMandarin", "kJapanese", "kCantonese", "kHangul", "kVietnamese"]
    fields = [field(db, name) for name in names]
    for character in sorted({character for values in fields for character in values}):
        # A Hangul reading is followed by a colon and the lists that have it.
        readings = (values.get(character, "").split() for values in fields)
        yield (character, *(" ".join(each.split(":")[0] for each in language) for language in readings))


def members(db: sqlite3.Connection, name: str, keep: Callable[[str], bool] = bool) -> str:
    return "".join(sorted(character for character, value in field(db, name).items() if keep(value)))


def set_rows(db: sqlite3.Connection) -> Iterator[Row]:
    # The other values point to the character that the list has in this one's place.
    yield ("joyo", members(db, "kJoyoKanji", str.isdigit))
    yield ("jinmeiyo", members(db, "kJinmeiyoKanji"))
    yield ("jis0208", members(db, "kJis0"))
    # Unihan lists only what JIS X 0213 adds.
    yield ("jis0213", "".join(sorted(members(db, "kJis0") + members(db, "kJIS0213"))))
    yield ("gb2312", members(db, "kGB0"))
    yield ("tgh", members(db, "kTGH"))
    yield ("big5", members(db, "kBigFive"))
    yield ("hanja", members(db, "kKoreanEducationHanja"))
    yield ("iicore", members(db, "kIICore"))
    yield ("core", members(db, "kUnihanCore2020"))


def level_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """The school grades, and the part of each standard that holds its everyday characters."""
    for grade in "123456":
        yield (f"grade{grade}", members(db, "kGradeLevel", grade.__eq__))
    yield ("jis0208-level1", members(db, "kJis0", lambda code: code < "4800"))
    yield ("tgh-level1", members(db, "kTGH", lambda place: int(place.split(":")[1]) <= 3500))
    yield ("big5-level1", members(db, "kBigFive", lambda code: code <= "C67E"))


def frequency_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """A value such as xíng(2943) háng(218) has a count for each reading."""
    for character, value in sorted(field(db, "kHanyuPinlu").items()):
        yield (character, str(sum(int(reading.split("(")[1].rstrip(")")) for reading in value.split())))


def variant_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """Pairs of ways to write one character, of which at least one is a part of other characters."""
    tables = ["cjkvi/simplified", "cjkvi/variant", "jp/old-style", "ucs-scs/variant", "joyo/variant"]
    pairs = [pair for table in tables for pair in db.execute(f'SELECT subject, object FROM "kdpv_{table}"')]
    known = {character for (character,) in db.execute("SELECT UCS FROM ids")}
    parts = {part for (ids,) in db.execute("SELECT IDS FROM ids") for part in ids}
    usable = {(min(pair), max(pair)) for pair in pairs if known.issuperset(pair) and parts.intersection(pair)}
    yield from sorted(pair for pair in usable if pair[0] != pair[1])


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
    write("strokes-japan.txt", japanese_stroke_rows(db))
    write("readings.txt", reading_rows(db))
    write("meanings.txt", sorted(field(db, "kDefinition").items()))
    write("sets.txt", set_rows(db))
    write("levels.txt", level_rows(db))
    write("frequencies.txt", frequency_rows(db))
    write("variants.txt", variant_rows(db))
    write("equivalents.txt", equivalent_rows(db))
    write("radicals.txt", radical_rows(db))


if __name__ == "__main__":
    main()
