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

#[derive(Clone)]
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

    let found = found.for_lookups();
    let cutter = Cutter { splits, given: &given, made: &found };
    let mut wholes = Vec::new();
    for root in found.iter().filter(|&id| is_root(table, id)) {
        let Some(character) = table.head(root).and_then(|head| head.as_char()) else { continue };
        let arrangement = arrangement_of(table.operator(root).character());
        let uncut = Whole { character, arrangement, parts: Vec::new(), groups: Vec::new() };
        wholes.extend(cutter.with_children(root, uncut));
    }
    wholes
}

struct Cutter<'a> {
    splits: &'a Splits<'a>,
    given: &'a IdSet,
    /// What the given parts make. A part may be in both sets, and then gives a whole either way.
    made: &'a IdSet,
}

impl Cutter<'_> {
    /// Each way to add a node's children to a whole. There is none if the parts are too many, or are changed and not
    /// just joined.
    fn with_children(&self, id: PartId, whole: Whole) -> Vec<Whole> {
        let row = self.splits.table.row(id);
        if matches!(arrangement_of(row.operator.character()), Arrangement::Altered(_)) {
            return Vec::new();
        }
        let mut ways = vec![whole];
        for &child in row.children() {
            ways = ways.into_iter().flat_map(|way| self.with_part(child, way)).collect();
        }
        ways
    }

    fn with_part(&self, id: PartId, mut whole: Whole) -> Vec<Whole> {
        let character = self.splits.table.head(id).and_then(|head| head.as_char());
        let mut ways = Vec::new();
        if let Some(part) = character.filter(|_| self.given.contains(id) && whole.parts.len() < MAX_PARTS) {
            ways.push(Whole { parts: [&whole.parts[..], &[part]].concat(), ..whole.clone() });
        }
        if self.made.contains(id) && whole.parts.len() + 2 <= MAX_PARTS {
            whole.groups.extend(character);
            ways.extend(self.with_children(id, whole));
        }
        ways
    }
}

impl Whole {
    pub fn has(&self, class: char) -> bool {
        let mut all = self.parts.iter().chain(&self.groups).chain([&self.character]);
        all.any(|&part| han::class_of(part) == class)
    }
}
