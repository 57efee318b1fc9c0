//! Finds the built-in characters that are made of some given parts and of nothing else, in any layout.

use foldhash::HashSet;

use super::description::Arrangement;
use super::shortlist::Operand;
use super::trees::{Splits, arrangement_of, is_root};
use crate::han;
use crate::model::index::{IdSet, LinkFilter, PartId};

/// Nobody who talks about a character gives more parts than this, nor parts that lie deeper in it.
const MAX_PARTS: usize = 5;
const MAX_DEPTH: usize = 3;

pub struct Whole {
    pub character: char,
    /// How its two or three largest pieces lie.
    pub arrangement: Arrangement,
    /// In the order of writing.
    pub parts: Vec<char>,
    /// The characters that some of those parts make on the way, as 五 and 口 make 吾 in 語.
    pub groups: Vec<char>,
}

/// A part may be used any number of times. The parts are given by their classes.
pub fn wholes_of(classes: &HashSet<char>, splits: &Splits<'_>) -> Vec<Whole> {
    let table = &splits.table;
    let numbers: Vec<u32> = classes.iter().map(|&class| class.into()).collect();
    let Operand { parts: given, mut parents } = Operand::of_classes(&numbers, table);

    let mut made = given.clone().for_lookups();
    let mut found = IdSet::from_iter([]);
    for _ in 0..MAX_DEPTH {
        let new = parents
            .filter(|id| table.row(id).children().iter().all(|&child| made.contains(child)))
            .without(&found);
        found = found.or(&new);
        made = made.or(&new).for_lookups();
        parents = table.parents(&new.and(&table.inner()), &LinkFilter::new(|_, _| true));
    }

    let whole_at = |root: PartId| {
        let arrangement = arrangement_of(table.operator(root).character());
        let mut whole = Whole {
            character: table.head(root)?.as_char()?,
            arrangement,
            parts: Vec::new(),
            groups: Vec::new(),
        };
        whole.add_children(root, &given, splits)?;
        Some(whole)
    };
    found.iter().filter(|&id| is_root(table, id)).filter_map(whole_at).collect()
}

impl Whole {
    /// Returns `None` if the parts are too many, or are changed and not just joined.
    fn add_children(&mut self, id: PartId, given: &IdSet, splits: &Splits<'_>) -> Option<()> {
        let row = splits.table.row(id);
        if matches!(arrangement_of(row.operator.character()), Arrangement::Altered(_)) {
            return None;
        }
        for &child in row.children() {
            let character = splits.table.head(child).and_then(|head| head.as_char());
            if given.contains(child) {
                self.parts.push(character?);
            } else {
                self.groups.extend(character);
                self.add_children(child, given, splits)?;
            }
        }
        (self.parts.len() <= MAX_PARTS).then_some(())
    }

    pub fn has(&self, class: char) -> bool {
        let mut all = self.parts.iter().chain(&self.groups).chain([&self.character]);
        all.any(|&part| han::class_of(part) == class)
    }
}
