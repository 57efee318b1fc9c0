//! Makes the tables of which characters are forms of one component, for src/han/folding.rs.

use std::collections::BTreeMap;

use super::dicts::{CJK_STROKES, equivalents};
use super::forms::by_code;
use super::source::{inverse_map_source, map_source};

/// Rust source for all the tables. src/han/folding.rs lists them.
pub fn source() -> String {
    let folded = by_code(|shape| shape.is_folded.then_some(shape.part));
    let is_shared = |form: char| folded.iter().filter(|&&(other, _)| other == form).count() > 1;
    let (shared, own): (Vec<_>, Vec<_>) = folded.iter().partition(|&&(form, _)| is_shared(form));

    let leaders = leaders(&own, is_shared);
    let tables = [
        map_source("FOLDS", &leaders),
        inverse_map_source("UNFOLDS", &leaders),
        format!("const SHARED_SHAPES: [(char, char); {}] = {shared:?};\n", shared.len()),
    ];
    tables.concat()
}

/// Maps each form to its leader, by the pairs from dicts/forms.txt and Unicode's equivalents. Leaders are not keys.
fn leaders(pairs: &[(char, char)], is_shared: impl Fn(char) -> bool) -> BTreeMap<char, char> {
    let mut leaders = BTreeMap::new();
    for &(form, leader) in pairs {
        leaders.extend([(form, leader), (leader, leader)]);
    }

    for (form, unified) in equivalents() {
        // Single strokes are not folded. Nor is a shared shape: ⺫ is Unicode's 目, but the databases' 罒.
        if CJK_STROKES.contains(&form) || is_shared(form) {
            continue;
        }

        // If either of the two is in a group already, the other joins it.
        let known_leader = leaders.get(&unified).or(leaders.get(&form));
        let leader = known_leader.copied().unwrap_or(unified);
        leaders.insert(form, leader);
        leaders.insert(unified, leader);
    }

    leaders.retain(|form, leader| form != leader);
    leaders
}
