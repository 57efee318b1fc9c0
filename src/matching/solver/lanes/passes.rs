//! Finds the nodes of an unfolded entry that stand in a relation to a member of a set.
//!
//! Each relation is a way through the tree, from the member to those nodes. For `left of` it leads up to a
//! child of a row, across to an earlier child, and down into that. Each leg is a pass over all the nodes.

use super::branches::Branches;
use super::unfolded::Node;
use super::word::Lanes;
use crate::matching::query::{Ordinal, Relation};
use crate::matching::solver::predicate::Descent;
use crate::matching::solver::translate::Spacing;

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
    let anywhere = |across| vec![Pass::Up(Branches::ALL), across, Pass::Down(Branches::ALL)];
    let earlier = |spacing| Pass::ToEarlierSibling(forks & !Branches::LAST, spacing);
    let later = |spacing| Pass::ToLaterSibling(forks & !Branches::FIRST, spacing);
    let edge = |side| Branches::of(Descent::Edge(side));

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
            let across =
                if side.comes_first() { earlier(Spacing::Adjacent) } else { later(Spacing::Adjacent) };
            vec![Pass::Up(edge(side)), across, Pass::Down(edge(side.opposite()))]
        }
        Relation::JustBefore => {
            vec![Pass::Up(Branches::FIRST), earlier(Spacing::Adjacent), Pass::Down(Branches::LAST)]
        }
        Relation::JustAfter => {
            vec![Pass::Up(Branches::LAST), later(Spacing::Adjacent), Pass::Down(Branches::FIRST)]
        }
        Relation::AtEdge(side) => vec![
            Pass::Down(Branches::under(side.across())),
            Pass::OneDown(Branches::towards(side)),
            Pass::Down(edge(side)),
        ],
    }
}

impl Pass {
    /// Replaces a set, which has the lanes of each node, by the nodes that this pass leads to from it.
    #[inline]
    pub fn run<const N: usize>(self, nodes: &[Node], set: &mut [Lanes<N>]) {
        let through = |allowed: Branches, node: &Node| Lanes::all_if(allowed.meets(node.branch));
        match self {
            Pass::Up(allowed) => {
                for (index, node) in nodes.iter().enumerate().rev() {
                    set[node.parent as usize] |= set[index] & through(allowed, node);
                }
            }
            Pass::Down(allowed) => {
                for (index, node) in nodes.iter().enumerate() {
                    set[index] |= set[node.parent as usize] & through(allowed, node);
                }
            }
            // Going backwards reads each parent before it is replaced.
            Pass::OneDown(allowed) => {
                for (index, node) in nodes.iter().enumerate().rev() {
                    set[index] = set[node.parent as usize] & through(allowed, node);
                }
            }
            Pass::ToEarlierSibling(allowed, spacing) => {
                hand_on(nodes.iter().zip(set).rev(), allowed, spacing)
            }
            Pass::ToLaterSibling(allowed, spacing) => hand_on(nodes.iter().zip(set), allowed, spacing),
            Pass::ToOtherSibling(allowed) => {
                for (index, node) in nodes.iter().enumerate() {
                    set[index] &= through(allowed, node);
                    if (allowed & Branches::LAST).meets(node.branch) {
                        set.swap(index - 1, index);
                    }
                }
            }
        }
    }
}

/// Gives each node on an `allowed` branch the lanes of the sibling that came before it, or of all those.
#[inline(always)]
fn hand_on<'s, const N: usize>(
    nodes: impl Iterator<Item = (&'s Node, &'s mut Lanes<N>)>,
    allowed: Branches,
    spacing: Spacing,
) {
    let passes_over = Lanes::all_if(spacing == Spacing::AnyGap);
    let mut carried = Lanes::NONE;
    for (node, lanes) in nodes {
        let received = carried & Lanes::all_if(allowed.meets(node.branch));
        carried = *lanes | (received & passes_over);
        *lanes = received;
    }
}

/// Leaves in each lane of a set only the member that the ordinal picks. `order` is the reading order.
pub fn keep_ordinal<const N: usize>(ordinal: Ordinal, order: &mut [usize], set: &mut [Lanes<N>]) {
    let place = match ordinal {
        Ordinal::Nth(number) => number as usize - 1,
        Ordinal::Last => {
            order.reverse();
            0
        }
    };

    // Each round takes the first remaining member out of every lane, and the last round keeps just those.
    let rounds_before = place.min(order.len());
    for round in 0..=rounds_before {
        let mut seen = Lanes::NONE;
        for &node in order.iter() {
            let members = set[node];
            set[node] &= if round == rounds_before { !seen } else { seen };
            seen |= members;
        }
    }
}
