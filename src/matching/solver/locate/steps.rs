//! The kinds of step that a locator takes at a part.

use crate::matching::query::Ordinal;
use crate::matching::solver::predicate::Descent;

/// A step's number in its locator.
pub type WalkId = usize;
/// A set's number in its locator.
pub(super) type SetId = usize;

// Every locator starts with these two steps.
pub(super) const NOTHING: WalkId = 0;
pub(super) const TAKE: WalkId = 1;

pub(super) enum Walk {
    Nothing,
    /// The part is one of those to be found.
    Take,
    /// Takes each of these steps at the part.
    Each(Box<[WalkId]>),
    /// Takes one step or the other, by whether the part is in the set.
    If {
        set: SetId,
        then: WalkId,
        otherwise: WalkId,
    },
    /// Takes one step at each child, in order.
    Children(Box<[WalkId]>),
    /// The same, but a child with the part's own operator stands for its children, as under `@`.
    Flattened(Box<[WalkId]>),
    Inside(Inside),
    /// At a root, takes the nodes that are in the locator's list with this number.
    Listed(usize),
    /// Keeps just one of the nodes that a step finds.
    Pick(Ordinal, WalkId),
    /// Takes the part if this step finds nothing.
    OrWhole(WalkId),
    /// Takes `first`, but if that finds the part itself, takes `instead` in its place.
    UnlessWhole {
        first: WalkId,
        instead: WalkId,
    },
}

/// Takes a step at each member of a set that the descent leads to, the part itself included.
#[derive(Clone, Copy)]
pub(super) struct Inside {
    pub members: SetId,
    /// The parts from which the descent leads to a member. No others are entered.
    pub holders: SetId,
    pub descent: Descent,
    pub nesting: Nesting,
    pub then: WalkId,
}

/// Which of the members that lie one inside another are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    Outermost,
    All,
}
