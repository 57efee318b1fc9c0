//! Writes maps of characters as Rust source, in the sorted pairs that src/han/pairs.rs searches.

use std::collections::BTreeMap;

/// Source for a static array of the map's `(key, value)` pairs.
pub fn map_source(name: &str, map: &BTreeMap<char, char>) -> String {
    pairs_source(name, map.iter().map(|(&key, &value)| (key, value)).collect())
}

/// Source for a static array of the map's pairs the other way round, as `(value, key)`.
pub fn inverse_map_source(name: &str, map: &BTreeMap<char, char>) -> String {
    pairs_source(name, map.iter().map(|(&key, &value)| (value, key)).collect())
}

fn pairs_source(name: &str, mut pairs: Vec<(char, char)>) -> String {
    pairs.sort_unstable();
    format!("static {name}: [(char, char); {}] = {pairs:?};\n", pairs.len())
}

/// Source for the variant of an enum that a word of a file names: `Side::Left` for `left`.
pub fn variant_source(enum_name: &str, word: &str) -> String {
    let (initial, rest) = word.split_at(1);
    format!("{enum_name}::{}{rest}", initial.to_uppercase())
}
