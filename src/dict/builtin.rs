//! The dictionary in the binary, made by build.rs.
//!
//! It is stored as tables of parts with no text: one for all its forms, and one for each region.
//! Spelling an entry from its parts costs less than fetching its line would.

use super::Region;
use crate::index::{Index, LineSpeller, Provenance};

pub const NAME: &str = "han.eids";

static INDICES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.bvecs"));
/// Where each index starts in those bytes: that of all forms, and then the regions' in order.
static STARTS: [usize; Region::COUNT + 2] = include!(concat!(env!("OUT_DIR"), "/han_starts.rs"));

pub fn index(region: Option<Region>) -> Index {
    let place = region.map_or(0, |region| region.number() + 1);
    Index::open(&INDICES[STARTS[place]..STARTS[place + 1]], Provenance::Trusted).expect("build.rs made it")
}

pub fn text(region: Option<Region>) -> Vec<u8> {
    let (index, mut text) = (index(region), Vec::new());
    let table = index.parts(&[]).expect("build.rs made it");
    LineSpeller::new(&table).lines(0..index.entries(), &mut text);
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dict::table::Table;

    #[test]
    fn the_parts_spell_just_what_the_table_expands_to() {
        let table = Table::built_in(include_str!("../../dicts/ids.txt")).unwrap();
        for region in Region::all().map(Some).chain([None]) {
            let mut expanded = Vec::new();
            table.expand(region, &mut expanded, |_| ()).unwrap();
            assert!(text(region) == expanded, "{region:?}");
        }
    }
}
