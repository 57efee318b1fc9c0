//! The dictionary in the binary, made by the build script.
//!
//! It is stored as tables of parts with no text: one for all its forms, and one for each region.
//! Spelling an entry from its parts costs less than fetching its line would.

use std::ops::Range;

use super::origin::Origins;
use crate::model::ids_table::{Region, RegionTag};
use crate::model::index::{Index, LineSpeller, Provenance};

pub const NAME: &str = "han.eids";

/// The indices of all the dictionaries, one after another.
static INDICES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.bvecs"));
/// The different sets of regions that forms are tagged with.
static TAGS: &[u32] = include!(concat!(env!("OUT_DIR"), "/han_tags.rs"));
/// For each entry of each dictionary, the place of its tag in `TAGS`.
static TAG_PLACES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han_tag_places.bin"));
/// Where each dictionary starts in `INDICES` and in `TAG_PLACES`. The dictionary of all forms is first,
/// then the regions' in order, and the last pair is where they all end.
static STARTS: [(usize, usize); Region::COUNT + 2] = include!(concat!(env!("OUT_DIR"), "/han_starts.rs"));

/// Where one dictionary's data lies.
struct Extent {
    index: Range<usize>,
    tag_places: Range<usize>,
}

fn extent(region: Option<Region>) -> Extent {
    let place = region.map_or(0, |region| region.number() + 1);
    let (index_start, tags_start) = STARTS[place];
    let (index_end, tags_end) = STARTS[place + 1];
    Extent { index: index_start..index_end, tag_places: tags_start..tags_end }
}

/// The index of one region's forms, or of all forms.
pub fn built_in_index(region: Option<Region>) -> Index {
    Index::open(&INDICES[extent(region).index], Provenance::Trusted).expect("the build script made it")
}

/// Whether any form is tagged with this region.
pub fn has_region(region: Region) -> bool {
    TAGS.iter().any(|&bits| RegionTag::from_bits(bits).has(region))
}

pub fn origins(region: Option<Region>) -> Origins {
    let (tag_places, _) = TAG_PLACES[extent(region).tag_places].as_chunks();
    Origins::BuiltIn { tag_places, tags: TAGS }
}

/// Spells the whole dictionary out as EIDS.
pub fn text(region: Option<Region>) -> Vec<u8> {
    let index = built_in_index(region);
    let table = index.parts(&[]).expect("the build script made it");
    let mut text = Vec::new();
    LineSpeller::new(&table).lines(0..index.entries(), &mut text);
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::ids_table::IdsTable;

    #[test]
    fn the_parts_spell_just_what_the_table_expands_to() {
        let table =
            IdsTable::built_in(include_str!("../../../dicts/ids.txt"), crate::han::respelling).unwrap();
        for region in Region::all().map(Some).chain([None]) {
            let mut expanded = Vec::new();
            table.expand(region, &mut expanded, drop).unwrap();
            assert!(text(region) == expanded, "{region:?}");
        }
    }
}
