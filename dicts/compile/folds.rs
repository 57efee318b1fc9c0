//! Makes the tables of which characters are forms of one component, for src/han/variants.rs.

use std::collections::BTreeMap;

use super::dicts::{CJK_STROKES, equivalents, leaders_of_groups};
use super::source::{inverse_map_source, map_source};

/// Rust source for `FOLDS`, which pairs forms with their leaders, and for its inverse `UNFOLDS`.
pub fn source() -> String {
    let leaders = leaders();
    map_source("FOLDS", &leaders) + &inverse_map_source("UNFOLDS", &leaders)
}

/// Maps each form to its leader, by dicts/folds.txt and Unicode's equivalents. Leaders are not keys.
fn leaders() -> BTreeMap<char, char> {
    let mut leaders = leaders_of_groups("folds");

    for (form, unified) in equivalents() {
        // Single strokes are not folded. Nor is ⺫: it is Unicode's 目 and the databases' 罒, so `han`
        // matches it with both.
        if CJK_STROKES.contains(&form) || form == '⺫' {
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
