//! The tables of which parts are one, and which only look alike.

use std::collections::BTreeMap;

use super::forms::{equivalents, pairs_source};
use super::rows;

/// Each form that another stands for, with that other.
pub fn classes() -> BTreeMap<char, char> {
    let mut leaders = BTreeMap::new();
    for row in rows("forms") {
        let forms: Vec<char> = row[0].chars().collect();
        leaders.extend(forms.iter().map(|&form| (form, forms[0])));
    }
    for (form, unified) in equivalents() {
        let leader = *leaders.get(&unified).unwrap_or(&unified);
        leaders.entry(form).or_insert(leader);
    }
    leaders.retain(|form, leader| form != leader);
    leaders
}

/// The leaders of the parts that change their shape with their place.
pub fn shape_shifters() -> Vec<char> {
    rows("forms").iter().filter_map(|row| row[0].chars().next()).collect()
}

/// Rust source for `CLASSES` and its inverse `FORMS`, for `MAY_FOLD`, and for `LOOK_ALIKES`.
pub fn source() -> String {
    let classes = classes();
    let class = |c: char| *classes.get(&c).unwrap_or(&c);
    let mut pairs = BTreeMap::new();
    let variants = rows("variants").into_iter().map(|row| vec!["variant".into(), row.concat()]);
    for row in rows("look-alikes").into_iter().chain(variants) {
        let kind = row[0][..1].to_uppercase() + &row[0][1..];
        for group in row[1].split(' ') {
            for (first, a) in group.chars().map(class).enumerate() {
                for b in group.chars().map(class).skip(first + 1).filter(|&b| b != a) {
                    pairs.entry((a, b)).or_insert(kind.clone());
                    pairs.entry((b, a)).or_insert(kind.replace("Side", "Alike"));
                }
            }
        }
    }
    let look_alikes: String =
        pairs.iter().map(|((a, b), kind)| format!("({a:?}, {b:?}, Resemblance::{kind}),")).collect();
    let mut may_fold = [0u64; 512];
    classes.keys().for_each(|&c| may_fold[c as usize / 64 % 512] |= 1 << (c as usize % 64));
    pairs_source("CLASSES", classes.iter().map(|(&form, &leader)| (form, leader)))
        + &pairs_source("FORMS", classes.iter().map(|(&form, &leader)| (leader, form)))
        + &format!("static MAY_FOLD: [u64; 512] = {may_fold:?};\n")
        + &format!("static SHAPE_SHIFTERS: &[char] = &{:?};\n", shape_shifters())
        + &format!("static LOOK_ALIKES: &[(char, char, Resemblance)] = &[{look_alikes}];\n")
}
