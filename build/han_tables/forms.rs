//! The tables of variant forms and of stroke counts.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{SLOTS, own_slot, rows};

const CJK_STROKES: RangeInclusive<char> = '\u{31C0}'..='\u{31E5}';

pub fn equivalents() -> impl Iterator<Item = (char, char)> {
    let code_point = |hex: &str| char::from_u32(u32::from_str_radix(hex, 16).ok()?);
    let pair = move |row: Vec<String>| code_point(&row[0]).zip(code_point(&row[1]));
    rows("equivalents")
        .into_iter()
        .map(move |row| pair(row).expect("each row of equivalents.txt is two code points"))
}

/// Rust source for `FOLDS`, of forms and their leaders, and `UNFOLDS`, the other way round.
pub fn folds() -> String {
    let mut leaders = BTreeMap::new();
    for group in rows("folds") {
        let forms: Vec<char> = group[0].chars().collect();
        leaders.extend(forms.iter().map(|&form| (form, forms[0])));
    }
    // ⺫ is Unicode's 目 and the databases' 罒, so `han` matches it with both.
    for (form, unified) in equivalents().filter(|pair| !CJK_STROKES.contains(&pair.0) && pair.0 != '⺫') {
        let leader = *leaders.get(&unified).or(leaders.get(&form)).unwrap_or(&unified);
        leaders.extend([(form, leader), (unified, leader)]);
    }
    leaders.retain(|form, leader| form != leader);
    pairs_source("FOLDS", leaders.iter().map(|(&form, &leader)| (form, leader)))
        + &pairs_source("UNFOLDS", leaders.iter().map(|(&form, &leader)| (leader, form)))
}

/// Rust source for a table of these pairs, in order.
pub fn pairs_source(name: &str, pairs: impl Iterator<Item = (char, char)>) -> String {
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    format!("static {name}: [(char, char); {}] = {pairs:?};\n", pairs.len())
}

/// A byte for each slot. Each of these files corrects the ones before it.
pub fn strokes(files: &[&str]) -> Vec<u8> {
    let mut counts = vec![0; SLOTS];
    for row in files.iter().flat_map(|file| rows(file)) {
        let count = row[0].parse().expect("each row of strokes starts with a number");
        row[1].chars().for_each(|c| counts[own_slot(c)] = count);
    }
    CJK_STROKES.for_each(|stroke| counts[own_slot(stroke)] = 1);
    for (form, unified) in equivalents() {
        if counts[own_slot(form)] == 0 {
            counts[own_slot(form)] = counts[own_slot(unified)];
        }
    }
    counts
}
