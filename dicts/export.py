#!/usr/bin/env python3
"""Export the built-in dictionary's tables from Mojidata's moji.db.

usage: export.py PATH/TO/moji.db      (README.md says where to get it)
"""

import re
import sqlite3
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product
from pathlib import Path

HERE = Path(__file__).resolve().parent

Row = tuple[str, ...]
# Two characters, in order of code point.
Pair = tuple[str, str]
# Each character's IDSes, as lists of operators and parts.
Forms = dict[str, list[list[str]]]

# The jōyō and jinmeiyō kanji whose radical and rest, in Unihan, don't add up to the count that Japan uses.
JAPANESE_STROKE_CORRECTIONS = {"求": 7, "収": 4, "赳": 10}

# Smaller parts than this are like too much else to be called unifiable. look-alikes.txt has those that matter.
MIN_UNIFIABLE_STROKES = 3
# Variants whose stroke counts are further apart than this differ in more than a detail.
MAX_STROKES_APART = 1
# Two parts that tell apart fewer pairs of variants than this may do so by chance.
MIN_PAIRS_OF_VARIANTS = 2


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


def adobe_glyphs(value: str) -> dict[int, int]:
    """The strokes of each glyph in a value of kRSAdobe_Japan1_6, with the character's own glyph first.

    C+1410+85.3.6 is glyph 1410, whose radical 85 has 3 strokes and whose rest has 6. A V marks a variant.
    """
    strokes: dict[int, int] = {}
    for glyph in sorted(value.split(), key=lambda glyph: not glyph.startswith("C")):
        _, number, counts = glyph.split("+")
        strokes.setdefault(int(number), sum(int(count) for count in counts.split(".")[1:]))
    return strokes


def japanese_stroke_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """Likewise for Japan, by the glyph that each character has had since JIS X 0213:2004."""
    glyphs = {character: adobe_glyphs(value) for character, value in field(db, "kRSAdobe_Japan1_6").items()}
    glyph_of_2004 = dict(db.execute("SELECT UCS, CID FROM aj1_UniJIS2004_H"))
    # A few glyphs are listed only under another character, such as a compatibility ideograph.
    all_glyphs = {number: count for own in glyphs.values() for number, count in own.items()}

    by_count: dict[int, list[str]] = {}
    for character, own in glyphs.items():
        number = glyph_of_2004.get(character, next(iter(own)))
        count = own[number] if number in own else all_glyphs[number]
        by_count.setdefault(JAPANESE_STROKE_CORRECTIONS.get(character, count), []).append(character)
    for count in sorted(by_count):
        yield (str(count), "".join(sorted(by_count[count])))


def mandarin_readings(db: sqlite3.Connection) -> dict[str, str]:
    """The customary reading, and then the others that China's two standard dictionaries give."""
    readings: dict[str, list[str]] = {}
    for name in ["kMandarin", "kTGHZ2013", "kXHC1983"]:
        for character, value in field(db, name).items():
            # A dictionary's reading comes after its page and a colon.
            spellings = (unicodedata.normalize("NFC", each.split(":")[-1]) for each in value.split())
            readings.setdefault(character, []).extend(spellings)
    return {character: " ".join(dict.fromkeys(spellings)) for character, spellings in readings.items()}


def reading_rows(db: sqlite3.Connection) -> Iterator[Row]:
    names = ["kJapanese", "kCantonese", "kHangul", "kVietnamese"]
    fields = [mandarin_readings(db), *(field(db, name) for name in names)]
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


def ordered(first: str, second: str) -> Pair:
    return (min(first, second), max(first, second))


def cjkvi_pairs(db: sqlite3.Connection, *tables: str) -> set[Pair]:
    """The pairs in some tables of the CJKVI Database, without their variation selectors."""
    rows = (row for table in tables for row in db.execute(f'SELECT subject, object FROM "kdpv_{table}"'))
    return {ordered(first[0], second[0]) for first, second in rows}


def unihan_pairs(db: sqlite3.Connection, name: str) -> set[Pair]:
    """The pairs in a Unihan field of variants, whose values are such as U+6B72<kMatthews."""
    return {
        ordered(character, chr(int(code, 16)))
        for character, value in field(db, name).items()
        for code in re.findall(r"U\+(\w+)", value)
    }


def read_forms(db: sqlite3.Connection) -> Forms:
    forms: Forms = {}
    for character, ids in db.execute("SELECT UCS, IDS FROM ids"):
        # A number in braces is one unencoded part.
        forms.setdefault(character, []).append(re.findall(r"\{\d+\}|.", ids.removeprefix("〾")))
    return forms


def sole_differences(comparisons: Iterable[tuple[list[str], list[str]]]) -> set[Pair]:
    """The parts in which two IDSes differ, wherever they differ in nothing else: 歲 and 歳 for ⿰木歲 and ⿰木歳."""
    found: set[Pair] = set()
    for first, second in comparisons:
        if len(first) == len(second):
            differences = {(a, b) for a, b in zip(first, second, strict=True) if a != b}
            if len(differences) == 1:
                found.add(ordered(*differences.pop()))
    return found


def differing_parts(pairs: Iterable[Pair], forms: Forms) -> Counter[Pair]:
    """For each two parts, how many of these pairs of characters differ only by them."""
    counts: Counter[Pair] = Counter()
    for first, second in pairs:
        counts.update(sole_differences(product(forms.get(first, []), forms.get(second, []))))
    return counts


def unified_pairs(db: sqlite3.Connection, forms: Forms) -> set[Pair]:
    """The shapes that Unicode has unified, or would have but for a source's separate codes or an oversight."""
    twins = cjkvi_pairs(db, "ucs-scs/variant", "cjkvi/duplicate") | unihan_pairs(db, "kZVariant")
    # BabelStone notes such a pair as U+4F75≡U+5002, or as U+5668(J)=U+20F96 if just one region's glyph is alike.
    for (comment,) in db.execute("SELECT comment FROM ids_comment"):
        for first, second in re.findall(r"U\+(\w+)(?:\(\w+\))?[≡=]U\+(\w+)", comment):
            twins.add(ordered(chr(int(first, 16)), chr(int(second, 16))))

    regional_forms = (two for own in forms.values() for two in combinations(own, 2))
    return twins | set(differing_parts(twins, forms)) | sole_differences(regional_forms)


def interchanged_pairs(db: sqlite3.Connection, forms: Forms) -> set[Pair]:
    """The variants that CJKVI chose itself, and the dictionaries' that recur as parts. None is a simplification."""
    simplified = cjkvi_pairs(db, "cjkvi/simplified") | unihan_pairs(db, "kSimplifiedVariant")
    chosen = cjkvi_pairs(db, "cjkvi/variant") - simplified
    dictionaries = [f"{name}/variant" for name in ["hydzd", "jisx0212", "jisx0213", "koseki", "twedu"]]
    variants = chosen | (cjkvi_pairs(db, "jp/old-style", *dictionaries) - simplified)

    counts = differing_parts((pair for pair in variants if pair[0] != pair[1]), forms)
    return chosen | {pair for pair in variants if counts[pair] >= MIN_PAIRS_OF_VARIANTS}


def unifiable_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """Pairs that differ only in a detail of shape, of which at least one is a part of other characters."""
    forms = read_forms(db)
    strokes = {character: int(count) for character, count in field(db, "kTotalStrokes").items()}
    parts = {part for character, own in forms.items() for form in own for part in form if part != character}
    large_enough = {character for character in forms if strokes.get(character, 0) >= MIN_UNIFIABLE_STROKES}

    radicals = {row[0] for row in radical_rows(db)}

    unified = unified_pairs(db, forms)
    for pair in sorted(unified | interchanged_pairs(db, forms)):
        first, second = pair
        # One radical may stand for another in a few characters, as 木 does for 水. They are still two shapes.
        if radicals.issuperset(pair):
            continue
        if first == second or not large_enough.issuperset(pair) or parts.isdisjoint(pair):
            continue
        if pair in unified or abs(strokes[first] - strokes[second]) <= MAX_STROKES_APART:
            yield pair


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


def by_radical_rows(db: sqlite3.Connection) -> Iterator[Row]:
    """One row a Kangxi radical. A value such as 149'.7 has its number first, and the first of several is the usual one."""
    by_number: dict[int, list[str]] = {}
    for character, value in field(db, "kRSUnicode").items():
        by_number.setdefault(int(value.split(".")[0].rstrip("'")), []).append(character)
    for number in sorted(by_number):
        yield (str(number), "".join(sorted(by_number[number])))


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
    write("unifiable.txt", unifiable_rows(db))
    write("equivalents.txt", equivalent_rows(db))
    write("radicals.txt", radical_rows(db))
    write("by-radical.txt", by_radical_rows(db))


if __name__ == "__main__":
    main()
