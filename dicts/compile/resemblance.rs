//! Makes the tables of which parts are one and which only look alike, for src/han/resemblance.rs.
//!
//! A *class* is all the shapes that one part takes, and is named by one of them, its *leader*.

use std::collections::BTreeMap;

use super::dicts::{equivalents, rows};
use super::forms::{SHAPES, by_code};
use super::source::{inverse_map_source, map_source, variant_source};
use crate::model::han_tables::layout::{CLASS_FILTER_WORDS, class_filter_bit};

/// Maps each form to the leader of its class. Leaders are not keys.
pub fn classes() -> BTreeMap<char, char> {
    let mut leaders = BTreeMap::from_iter(by_code(|shape| shape.is_same.then_some(shape.part)));

    // A form that dicts/forms.txt doesn't place joins the class of its unified ideograph.
    for (form, unified) in equivalents() {
        let leader = leaders.get(&unified).copied().unwrap_or(unified);
        leaders.entry(form).or_insert(leader);
    }

    leaders.retain(|form, leader| form != leader);
    leaders
}

/// The leaders of the parts that change their shape with their place.
pub fn shape_shifters() -> Vec<char> {
    let mut parts: Vec<char> = SHAPES.iter().filter(|shape| shape.is_same).map(|shape| shape.part).collect();
    parts.dedup();
    parts
}

/// Rust source for all the tables. src/han/resemblance.rs lists them.
pub fn source() -> String {
    let classes = classes();
    let tables = [
        map_source("LEADER_OF_FORM", &classes),
        inverse_map_source("FORMS_OF_LEADER", &classes),
        class_filter_source(&classes),
        format!("static SHAPE_SHIFTERS: &[char] = &{:?};\n", shape_shifters()),
        LookAlikes::read(&classes).source(),
    ];
    tables.concat()
}

/// Source for a filter that has a bit set for each form that is not the leader of its class.
fn class_filter_source(classes: &BTreeMap<char, char>) -> String {
    let mut filter = [0u64; CLASS_FILTER_WORDS];
    for &form in classes.keys() {
        let (word, mask) = class_filter_bit(form);
        filter[word] |= mask;
    }
    format!("static CLASS_FILTER: [u64; {CLASS_FILTER_WORDS}] = {filter:?};\n")
}

/// The pairs of classes that resemble each other.
struct LookAlikes<'a> {
    classes: &'a BTreeMap<char, char>,
    /// For each ordered pair of leaders, the word for a variant of `han::Resemblance`.
    kinds: BTreeMap<(char, char), String>,
}

impl<'a> LookAlikes<'a> {
    fn read(classes: &'a BTreeMap<char, char>) -> Self {
        let mut look_alikes = LookAlikes { classes, kinds: BTreeMap::new() };

        // Each row has a kind of resemblance, and then groups with spaces between.
        for row in rows("look-alikes") {
            for group in row[1].split(' ') {
                look_alikes.add_group(group, &row[0]);
            }
        }

        // Many of these pairs are variants too, so they must come first.
        for row in rows("unifiable") {
            let pair = row.concat();
            // What is true of a positional form need not be of its class: 衤 is like 忄, but 衣 is not like 心.
            if !pair.chars().any(|c| classes.contains_key(&c)) {
                look_alikes.add_group(&pair, "unifiable");
            }
        }

        // Each row has a character and its variants, which together are one group.
        for row in rows("variants") {
            look_alikes.add_group(&row.concat(), "variant");
        }
        look_alikes
    }

    /// Records that every two characters of the group resemble each other. A pair keeps its first kind.
    fn add_group(&mut self, group: &str, kind: &str) {
        // `side` holds one way only. 肉 is written as 月 beside something, but 月 merely looks like 肉.
        let reverse_kind = if kind == "side" { "alike" } else { kind };
        let leaders: Vec<char> = group.chars().map(|c| self.classes.get(&c).copied().unwrap_or(c)).collect();

        for (place, &earlier) in leaders.iter().enumerate() {
            for &later in &leaders[place + 1..] {
                if earlier != later {
                    self.kinds.entry((earlier, later)).or_insert_with(|| kind.to_owned());
                    self.kinds.entry((later, earlier)).or_insert_with(|| reverse_kind.to_owned());
                }
            }
        }
    }

    fn source(&self) -> String {
        let mut items = String::new();
        for ((leader, other), kind) in &self.kinds {
            items += &format!("({leader:?}, ({other:?}, {})),", variant_source("Resemblance", kind));
        }
        format!("static LOOK_ALIKES: &[(char, (char, Resemblance))] = &[{items}];\n")
    }
}
