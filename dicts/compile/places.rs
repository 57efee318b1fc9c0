//! Makes the tables of where each radical takes its positional forms, for src/han/places.rs.

use std::collections::BTreeMap;

use super::dicts::{character_of, equivalents, rows};
use super::resemblance::classes;
use super::source::map_source;

/// Rust source for both tables. src/han/places.rs lists them.
pub fn source() -> String {
    positional_forms_source() + &map_source("UNIFIED_OF_FORM", &unified_forms())
}

fn positional_forms_source() -> String {
    let mut rows = rows("places");
    rows.sort_by_key(|row| character_of(row));

    let mut items = String::new();
    for row in rows {
        let radical = character_of(&row);
        let shape = row[1].chars().next().expect("each row of places.txt has a form");
        let places: Vec<String> = row[2].split(' ').map(|place| variant_source("Side", place)).collect();
        let places = places.join(",");
        let change = variant_source("ShapeChange", row.get(3).map_or("usual", String::as_str));

        let value = format!("PositionalForm {{ shape: {shape:?}, places: &[{places}], change: {change} }}");
        for form in row[1].chars() {
            items += &format!("({radical:?}, ({form:?}, {value})),");
        }
    }
    format!("static POSITIONAL_FORMS: &[(char, (char, PositionalForm))] = &[{items}];\n")
}

/// Source for the variant of an enum that a word of the file names: `Side::Left` for `left`.
fn variant_source(enum_name: &str, word: &str) -> String {
    let (initial, rest) = word.split_at(1);
    format!("{enum_name}::{}{rest}", initial.to_uppercase())
}

/// Unicode's equivalents, but for those that dicts/forms.txt puts in another class, as it does ⺼ and 肉.
fn unified_forms() -> BTreeMap<char, char> {
    let leaders = classes();
    let class_of = |c: char| leaders.get(&c).copied().unwrap_or(c);
    equivalents().into_iter().filter(|&(form, unified)| class_of(form) == class_of(unified)).collect()
}
