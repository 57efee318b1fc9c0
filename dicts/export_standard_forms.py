#!/usr/bin/env python3
"""Export each character's standard forms, for --variants, from Mojidata's moji.db.

usage: export_standard_forms.py PATH/TO/moji.db      (README.md says where to get it, and gives the rule)
"""

import sqlite3
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from export import field, level_rows, set_rows, write

# A character, and one of its standard forms.
Link = tuple[str, str]

# In these tables of the CJKVI Database, a row has the traditional form and then the simplified one.
SIMPLIFICATIONS = ["cjkvi/simplified", "cjkvi/variant-simplified"]
# In these it has Japan's present form and then the old one.
OLD_FORMS = ["joyo/variant", "jinmei2/variant"]
# These pair two codes for what is one shape.
TWINS = ["ucs-scs/variant", "cjkvi/duplicate", "jinmei1/variant", "hyogai/variant"]
# These have the usual form and then any other that a dictionary or a register has met. They even join 士 with 土.
BROAD_TABLES = [
    *(f"{name}/variant" for name in ["cjkvi", "dypytz", "hydzd", "jisx0212", "jisx0213", "koseki", "twedu"]),
    *["hydzd/simplified", "jp/old-style", "cjkvi/pseudo-simplified"],
]
# Each of these has the common characters of one script, and seldom two spellings of the same one.
LISTS = ["joyo", "gb2312", "big5-level1"]
# These are common too, but often a second spelling, as 峯 is of 峰.
LOOSE_LIST = "jis0208-level1"
# So many broad tables must agree to join two characters that are each on some list.
VOTES_ACROSS_LISTS = 3
# And so many if they are on the same list, as 裏 and 裡 are.
VOTES_WITHIN_LIST = 6
IDS_OPERATORS = "⿰⿱⿲⿳⿴⿵⿶⿷⿸⿹⿺⿻"


def cjkvi_links(db: sqlite3.Connection, tables: Iterable[str]) -> set[Link]:
    """The second character of each row with the first. Variation selectors are dropped, and so is a row with an IDS."""
    rows = (row for table in tables for row in db.execute(f'SELECT subject, object FROM "kdpv_{table}"'))
    links = {(second[0], first[0]) for first, second in rows}
    return {link for link in links if not any(character in IDS_OPERATORS for character in link)}


def unihan_links(db: sqlite3.Connection, name: str) -> set[Link]:
    return set(db.execute("SELECT UCS, value FROM unihan_variant WHERE property = ?", [name]))


def turned(links: set[Link]) -> set[Link]:
    return {(second, first) for first, second in links}


def both_ways(links: set[Link]) -> set[Link]:
    return links | turned(links)


def official_forms(db: sqlite3.Connection) -> dict[str, set[str]]:
    """The forms that each character stands for by some country's reform of its script."""
    links = unihan_links(db, "kTraditionalVariant") | cjkvi_links(db, SIMPLIFICATIONS)
    links |= turned(cjkvi_links(db, OLD_FORMS))
    twins = both_ways(cjkvi_links(db, TWINS) | unihan_links(db, "kZVariant"))

    forms: dict[str, set[str]] = defaultdict(set)
    for character, form in links | twins:
        forms[character].add(form)
    return forms


def broad_links(db: sqlite3.Connection) -> list[tuple[Link, int]]:
    """Each link of the broad tables, with how many of them have it either way round. The surest come first."""
    tables = [cjkvi_links(db, [table]) for table in BROAD_TABLES] + [unihan_links(db, "kSemanticVariant")]
    votes = Counter(link for table in tables for link in both_ways(table))
    return sorted(((link, votes[link]) for link in set().union(*tables)), key=lambda each: (-each[1], each[0]))


def standard_forms(db: sqlite3.Connection) -> dict[str, set[str]]:
    lists_of: dict[str, set[str]] = defaultdict(set)
    for name, characters in [*set_rows(db), *level_rows(db)]:
        for character in characters if name in LISTS else "":
            lists_of[character].add(name)
    levels = {name: characters for name, characters in level_rows(db)}
    common = set(lists_of) | set(levels[LOOSE_LIST])

    official = official_forms(db)
    forms = defaultdict(set, {character: set(own) for character, own in official.items()})
    # For each form, the common characters that have it.
    holders = defaultdict(set, {character: {character} for character in common})
    for character in common:
        for form in forms[character]:
            holders[form].add(character)
    official_holders = {form: sorted(own) for form, own in holders.items()}

    def votes_to_join(first: str, second: str) -> int:
        if ({first} | forms[first]) & ({second} | forms[second]):
            return 0
        return VOTES_WITHIN_LIST if lists_of[first] & lists_of[second] else VOTES_ACROSS_LISTS

    def give(character: str, form: str, votes: int) -> None:
        if character not in common:
            forms[character] |= {form} | official.get(form, set())
        elif votes >= VOTES_ACROSS_LISTS and all(votes >= votes_to_join(character, c) for c in holders[form]):
            forms[character].add(form)
            holders[form].add(character)

    for (character, form), votes in broad_links(db):
        if character in common and form not in common:
            give(form, character, votes)
        else:
            give(character, form, votes)
        # 挙 stands for 擧, which is a variant of 舉.
        for holder in official_holders.get(character, []):
            give(holder, form, votes)
    return forms


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    db = sqlite3.connect(Path(sys.argv[1]).resolve().as_uri() + "?mode=ro", uri=True)
    # A compatibility ideograph counts as its unified one anyway.
    unified = set(field(db, "kTotalStrokes")) - set(field(db, "kCompatibilityVariant"))
    rows = ((c, "".join(sorted(forms & unified - {c}))) for c, forms in sorted(standard_forms(db).items()))
    write("standard-forms.txt", ((c, forms) for c, forms in rows if c in unified and forms))


if __name__ == "__main__":
    main()
