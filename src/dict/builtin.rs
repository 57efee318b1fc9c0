//! The dictionary in the binary, made by the build script.
//!
//! It is stored as tables of parts with no text: one for all its forms, and one for each region.
//! Spelling an entry from its parts costs less than fetching its line would.

use super::{Origins, Region};
use crate::index::{Index, LineSpeller, Provenance};
use crate::table::Tag;

pub const NAME: &str = "han.eids";

static INDICES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.bvecs"));
/// The different region tags, and for each entry its tag's place among them.
static TAGS: &[u32] = include!(concat!(env!("OUT_DIR"), "/han_tags.rs"));
static TAG_PLACES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han_tag_places.bin"));
/// Where each dictionary's index and tag places start: those of all forms, and then the regions' in order.
static STARTS: [(usize, usize); Region::COUNT + 2] = include!(concat!(env!("OUT_DIR"), "/han_starts.rs"));

fn bounds(region: Option<Region>) -> [(usize, usize); 2] {
    let place = region.map_or(0, |region| region.number() + 1);
    [STARTS[place], STARTS[place + 1]]
}

pub fn index(region: Option<Region>) -> Index {
    let [start, end] = bounds(region);
    Index::open(&INDICES[start.0..end.0], Provenance::Trusted).expect("the build script made it")
}

/// Whether any form is tagged with this region.
pub fn has_region(region: Region) -> bool {
    TAGS.iter().any(|&bits| Tag::from_bits(bits).has(region))
}

pub fn origins(region: Option<Region>) -> Origins {
    let [start, end] = bounds(region);
    Origins::BuiltIn(TAG_PLACES[start.1..end.1].as_chunks().0, TAGS)
}

pub fn text(region: Option<Region>) -> Vec<u8> {
    let (index, mut text) = (index(region), Vec::new());
    let table = index.parts(&[]).expect("the build script made it");
    LineSpeller::new(&table).lines(0..index.entries(), &mut text);
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::Table;

    #[test]
    fn the_parts_spell_just_what_the_table_expands_to() {
        let table = Table::built_in(include_str!("../../dicts/ids.txt"), crate::han::respelling).unwrap();
        for region in Region::all().map(Some).chain([None]) {
            let mut expanded = Vec::new();
            table.expand(region, &mut expanded, drop).unwrap();
            assert!(text(region) == expanded, "{region:?}");
        }
    }
}
