//! Makes the tables of where each radical takes its forms and how it encloses, for src/han/places.rs.

use std::collections::BTreeMap;

use super::dicts::equivalents;
use super::forms::{RESPELLINGS, Shape, by_code};
use super::resemblance::classes;
use super::source::{map_source, variant_source};

/// Rust source for all the tables. src/han/places.rs lists them.
pub fn source() -> String {
    let tables = [
        positional_forms_source(),
        map_source("UNIFIED_OF_FORM", &unified_forms()),
        map_source("RESPELLINGS", &RESPELLINGS),
        map_source("GLYPHS", &BTreeMap::from_iter(by_code(|shape| shape.glyph))),
        map_source("ENCLOSING_OPERATORS", &BTreeMap::from_iter(by_code(|shape| shape.operator))),
        enclosers_source("ENCLOSERS_IN_NOTES", |shape| shape.encloses_in_notes.as_deref()),
        enclosers_source("ENCLOSERS_IN_SENTENCES", |shape| shape.encloses_in_sentences.as_deref()),
    ];
    tables.concat()
}

fn positional_forms_source() -> String {
    let mut forms = by_code(|shape| Some((shape.part, positional_form_source(shape)?)));
    forms.sort_by_key(|&(_, (part, _))| part);

    let mut items = String::new();
    for (code, (part, form)) in forms {
        items += &format!("({part:?}, ({code:?}, {form})),");
    }
    format!("static POSITIONAL_FORMS: &[(char, (char, PositionalForm))] = &[{items}];\n")
}

/// Source for a `PositionalForm`, if the shape has places.
fn positional_form_source(shape: &Shape) -> Option<String> {
    let mut words: Vec<&str> = shape.places.as_ref()?.split(' ').collect();
    let change = words.pop_if(|word| matches!(*word, "slight" | "seldom")).unwrap_or("usual");
    let change = variant_source("ShapeChange", change);
    let places: Vec<String> = words.iter().map(|side| variant_source("Side", side)).collect();
    let places = places.join(",");
    Some(format!("PositionalForm {{ shape: {:?}, places: &[{places}], change: {change} }}", shape.codes[0]))
}

/// Source for a table that pairs the leader of each class with what a column says of it.
fn enclosers_source(name: &str, column: fn(&Shape) -> Option<&str>) -> String {
    let leaders = classes();
    let class_of = |c: char| leaders.get(&c).copied().unwrap_or(c);
    let by_class: BTreeMap<char, &str> =
        by_code(column).into_iter().map(|(code, word)| (class_of(code), word)).collect();

    let mut items = String::new();
    for (class, word) in by_class {
        items += &format!("({class:?}, {}),", variant_source("Encloses", word));
    }
    format!("static {name}: &[(char, Encloses)] = &[{items}];\n")
}

/// Unicode's equivalents, but for those that dicts/forms.txt puts in another class, as it does ⺼ and 肉.
fn unified_forms() -> BTreeMap<char, char> {
    let leaders = classes();
    let class_of = |c: char| leaders.get(&c).copied().unwrap_or(c);
    equivalents().into_iter().filter(|&(form, unified)| class_of(form) == class_of(unified)).collect()
}
