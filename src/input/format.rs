//! The formats that a dictionary can be read from, and their names for `--format`.

use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Eids,
    /// Rows of characters and their IDSes, in columns or as JSON Lines.
    Table,
    /// KanjiVG's XML or SVG.
    KanjiVg,
    /// A Japanese word list, as EDICT or EDICT2.
    Edict,
    /// A Chinese word list, as CC-CEDICT.
    Cedict,
}

impl Format {
    const ALL: [Format; 5] = [Format::Eids, Format::Table, Format::KanjiVg, Format::Edict, Format::Cedict];
    /// The name of each format, in the order of [`Format::ALL`].
    const NAMES: [&str; 5] = ["eids", "table", "kanjivg", "edict", "cedict"];
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        match Format::NAMES.iter().position(|&known| known == name) {
            Some(place) => Ok(Format::ALL[place]),
            None => Err(format!("use one of {}, or text in a search", Format::NAMES.join(", "))),
        }
    }
}
