//! Says how to find the nodes that stand in a relation to a member of a set, or that an ordinal picks.
//!
//! Each relation is a way through the tree, from the member to those nodes. For `left of` it leads up to a
//! child of a row, across to an earlier child, and down into that. Each leg is a pass over all the nodes.
//! docs/reference/queries.md defines each relation.

use super::branches::Branches;
use super::word::Word;
use crate::matching::query::operators::across;
use crate::matching::query::syntax::Relation;
use crate::model::eids::NodeId;

/// Which of a fork's children may be its two branches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    /// Another child may lie between them.
    AnyGap,
    Adjacent,
}

/// One leg of a relation. It takes only the branches that it names.
#[derive(Clone, Copy)]
pub enum Pass {
    /// Any number of steps up, or none.
    Up(Branches),
    /// Any number of steps down, or none.
    Down(Branches),
    OneDown(Branches),
    ToEarlierSibling(Branches, Spacing),
    ToLaterSibling(Branches, Spacing),
    /// To the other of two children.
    ToOtherSibling(Branches),
}

/// The passes that lead from the members of `B` to the nodes that `Part relation B` finds.
pub fn passes_of(relation: Relation) -> Vec<Pass> {
    let forks = relation.junction().map_or(Branches::ALL, Branches::under);
    let anywhere = |sideways| vec![Pass::Up(Branches::ALL), sideways, Pass::Down(Branches::ALL)];
    let earlier = |spacing| Pass::ToEarlierSibling(forks & !Branches::LAST, spacing);
    let later = |spacing| Pass::ToLaterSibling(forks & !Branches::FIRST, spacing);

    match relation {
        Relation::Contains => vec![Pass::Up(Branches::ALL)],
        Relation::In => vec![Pass::Down(Branches::ALL)],
        Relation::Starts => vec![Pass::Up(Branches::FIRST), Pass::Down(Branches::FIRST)],
        Relation::Ends => vec![Pass::Up(Branches::LAST), Pass::Down(Branches::LAST)],
        Relation::Beside(side) if side.comes_first() => anywhere(earlier(Spacing::AnyGap)),
        Relation::Surrounds | Relation::AnywhereBefore => anywhere(earlier(Spacing::AnyGap)),
        Relation::Beside(_) | Relation::SurroundedBy | Relation::AnywhereAfter => {
            anywhere(later(Spacing::AnyGap))
        }
        Relation::Overlaps => anywhere(Pass::ToOtherSibling(forks)),
        Relation::JustBeside(side) => {
            let sideways =
                if side.comes_first() { earlier(Spacing::Adjacent) } else { later(Spacing::Adjacent) };
            vec![Pass::Up(Branches::on_edge(side)), sideways, Pass::Down(Branches::on_edge(side.opposite()))]
        }
        Relation::JustBefore => {
            vec![Pass::Up(Branches::FIRST), earlier(Spacing::Adjacent), Pass::Down(Branches::LAST)]
        }
        Relation::JustAfter => {
            vec![Pass::Up(Branches::LAST), later(Spacing::Adjacent), Pass::Down(Branches::FIRST)]
        }
        Relation::AtEdge(side) => vec![
            Pass::Down(Branches::under(across(side))),
            Pass::OneDown(Branches::towards(side)),
            Pass::Down(Branches::on_edge(side)),
        ],
    }
}

/// Puts in `out`, which starts empty, the member of each lane that has `skipped` members before it.
#[inline]
pub fn pick_member<W: Word>(set: &[W], order: impl Iterator<Item = NodeId>, skipped: u32, out: &mut [W]) {
    if W::COUNT == 1 {
        if let Some(node) = order.filter(|&node| !set[node].is_empty()).nth(skipped as usize) {
            out[node] = W::ALL;
        }
        return;
    }

    // Each lane counts down from `skipped` in binary, with one word for each digit. The member that it
    // picks is the first that takes the count below zero.
    let mut digits = [W::NONE; u32::BITS as usize];
    let digits = &mut digits[..(u32::BITS - skipped.leading_zeros()) as usize];
    for (place, digit) in digits.iter_mut().enumerate() {
        *digit = W::all_if((skipped >> place) & 1 == 1);
    }

    let mut waiting = W::ALL;
    for node in order {
        let mut borrow = set[node] & waiting;
        if borrow.is_empty() {
            continue;
        }
        for digit in digits.iter_mut() {
            *digit = *digit ^ borrow;
            borrow &= *digit;
        }
        out[node] = borrow;
        waiting &= !borrow;
        if waiting.is_empty() {
            break;
        }
    }
}
