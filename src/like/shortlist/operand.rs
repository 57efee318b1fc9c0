//! Finds the parts of a table that are made of some others and nothing else, by the links to their parents.

use super::part_key::{EntityNames, PartKey};
use crate::model::index::{IdSet, IdSetBuilder, LinkFilter, Parts};
use crate::model::profile::PartClass;

/// The parts of a table that one described part may be, and the parts that have one of those as a child.
pub struct Operand {
    pub parts: IdSet,
    pub parents: IdSet,
}

impl Operand {
    /// The class of an entity finds nothing, since its name is not at hand.
    pub fn of_classes(classes: &[PartClass], table: &Parts<'_>) -> Operand {
        let entities = EntityNames::of(&[]);
        let mut parts = IdSetBuilder::default();
        for &class in classes {
            parts.add_all(&PartKey::Class(class).find_in(table, &entities));
        }
        Operand::new(parts.finish(), table)
    }

    pub fn new(parts: IdSet, table: &Parts<'_>) -> Operand {
        let parents = table.parents(&parts, &LinkFilter::new(|_, _| true));
        Operand { parts, parents }
    }
}

/// The parts whose children are these operands, in this order or backwards.
pub fn made_of(operands: &[&Operand], table: &Parts<'_>) -> IdSet {
    let shared =
        operands[1..].iter().fold(operands[0].parents.clone(), |shared, next| shared.and(&next.parents));
    shared.filter(|parent| {
        let row = table.row(parent);
        let children = row.children();
        let fits = |(operand, &child): (&&Operand, _)| operand.parts.contains(child);
        children.len() == operands.len()
            && (operands.iter().zip(children).all(fits) || operands.iter().rev().zip(children).all(fits))
    })
}
