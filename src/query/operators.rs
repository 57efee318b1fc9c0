//! The kinds of node that the language speaks of: rows, columns and enclosures.

use super::syntax::{Container, Relation, Side};
use crate::eids::syntax::description_arity;
use crate::eids::{NodeId, NodeRef, Text, Tree};

/// The binary functor that chains the characters of a word.
pub const WORD_LINK: Text<'static> = Text::Char(',');

const ROWS: Operators = Operators::of(&['⿰', '⿲']);
const COLUMNS: Operators = Operators::of(&['⿱', '⿳']);
const ENCLOSURES: Operators = Operators::of(&['⿴', '⿵', '⿶', '⿷', '⿸', '⿹', '⿺', '⿼', '⿽']);
const OVERLAYS: Operators = Operators::of(&['⿻']);

/// Some description characters, each with its own arity.
#[derive(Clone, Copy, Debug)]
pub struct Operators(u64);

impl Operators {
    const fn of(mut functors: &[char]) -> Operators {
        let mut bits = 0;
        while let [functor, rest @ ..] = functors {
            bits |= NodeRef::description_bit_of(*functor, description_arity(*functor).unwrap());
            functors = rest;
        }
        Operators(bits)
    }

    #[inline]
    pub fn include(self, tree: Tree<'_>, id: NodeId) -> bool {
        self.0 & tree.node(id).description_bit() != 0
    }

    #[inline]
    pub fn has(self, functor: char, arity: usize) -> bool {
        ('⿰'..='⿿').contains(&functor) && self.0 & NodeRef::description_bit_of(functor, arity) != 0
    }

    pub fn iter(self) -> impl Iterator<Item = (char, usize)> {
        let all = ('⿰'..='⿿').filter_map(|functor| Some((functor, description_arity(functor)?)));
        all.filter(move |&(functor, arity)| self.has(functor, arity))
    }
}

impl Container {
    /// `None` for a word, which is a chain and is not cut.
    pub fn operators(self) -> Option<Operators> {
        match self {
            Container::Row => Some(ROWS),
            Container::Column => Some(COLUMNS),
            Container::Word => None,
        }
    }
}

impl Side {
    /// The nodes whose children run towards or away from this side.
    pub fn along(self) -> Operators {
        if matches!(self, Side::Left | Side::Right) { ROWS } else { COLUMNS }
    }

    /// The nodes whose children all touch this side.
    pub fn across(self) -> Operators {
        if matches!(self, Side::Left | Side::Right) { COLUMNS } else { ROWS }
    }

    pub fn comes_first(self) -> bool {
        matches!(self, Side::Left | Side::Top)
    }

    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
            Side::Top => Side::Bottom,
            Side::Bottom => Side::Top,
        }
    }
}

impl Relation {
    /// The kind of node that must lie between two parts in this relation, if there is one.
    pub fn junction(self) -> Option<Operators> {
        match self {
            Relation::Beside(side) | Relation::JustBeside(side) | Relation::AtEdge(side) => {
                Some(side.along())
            }
            Relation::Surrounds | Relation::SurroundedBy => Some(ENCLOSURES),
            Relation::Overlaps => Some(OVERLAYS),
            _ => None,
        }
    }
}
