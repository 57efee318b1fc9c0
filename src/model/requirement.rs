//! What an entry must have for a pattern or query to match it.
//!
//! A [`Requirement`] is the one thing that patterns and queries hand to the index and the other prefilters.
//! It is made of ANDs and ORs over [`Feature`]s at [`Positions`]. It is true of every entry that matches,
//! and of as few others as can be arranged. For example, the requirement of `⿰木?` is displayed as
//!
//! ```text
//! (⿰/2 at [Root] and (head 木 at [First] or bare ; at [First]))
//! ```

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::sync::Arc;

use super::eids::{OwnedText, Text};

/// Where a node stands in its entry. Each place has one word of the Bloom vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Root,
    /// The root's first or only child.
    First,
    /// The root's last child, of two or three.
    Last,
    /// The root's middle child, or any node below the root's children.
    Deep,
}

impl Position {
    /// The place of the child at `index`, under a node at this place that has `arity` children.
    #[inline]
    pub fn of_child(self, index: usize, arity: usize) -> Position {
        match self {
            Position::Root if index == 0 => Position::First,
            Position::Root if index + 1 == arity => Position::Last,
            _ => Position::Deep,
        }
    }
}

/// A set of places, with a bit for each [`Position`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Positions(u8);

impl Positions {
    pub const NONE: Positions = Positions(0);
    pub const ROOT: Positions = Positions::only(Position::Root);
    pub const DEEP: Positions = Positions::only(Position::Deep);
    pub const ALL: Positions = Positions(0b1111);
    /// Every place but the root.
    pub const INNER: Positions = Positions(Positions::ALL.0 & !Positions::ROOT.0);

    const fn only(place: Position) -> Positions {
        Positions(1 << place as u8)
    }

    fn contains(self, place: Position) -> bool {
        self & Positions::only(place) != Positions::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Position> {
        let all = [Position::Root, Position::First, Position::Last, Position::Deep];
        all.into_iter().filter(move |&place| self.contains(place))
    }

    pub fn has_root(self) -> bool {
        self.contains(Position::Root)
    }

    /// The places of the child at `index`, under a node at one of these places that has `arity` children.
    pub fn of_child(self, index: usize, arity: usize) -> Positions {
        let mut places = Positions::NONE;
        for parent in self.iter() {
            places = places | Positions::only(parent.of_child(index, arity));
        }
        places
    }

    /// These places, and those of their descendants.
    pub fn and_below(self) -> Positions {
        self | self.below()
    }

    /// The places of the descendants of nodes at these places.
    pub fn below(self) -> Positions {
        if self.has_root() { Positions::INNER } else { Positions::DEEP }
    }
}

impl BitOr for Positions {
    type Output = Positions;

    fn bitor(self, other: Positions) -> Positions {
        Positions(self.0 | other.0)
    }
}

impl BitAnd for Positions {
    type Output = Positions;

    fn bitand(self, other: Positions) -> Positions {
        Positions(self.0 & other.0)
    }
}

/// Something that is true of a single node.
#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    /// The node has this head, give or take variation selectors.
    Head(OwnedText),
    /// The node's head is one of these sorted characters, which are those that a font covers.
    HeadAmong(Arc<[char]>),
    /// The node's head or functor contains this text, which has two characters or more.
    Spelt(Box<str>),
    /// The node has no head.
    Headless,
    /// The node has this functor and this arity.
    Operator(OwnedText, usize),
    /// The node is a `;` leaf with no head. The pattern for any single character matches such a leaf.
    BareLeaf,
}

/// A condition that an entry must meet to be worth testing.
#[derive(Clone, Debug, PartialEq)]
pub enum Requirement {
    /// Every entry meets it, so it turns none away.
    Always,
    /// No entry meets it.
    Never,
    /// The entry has a node with this feature, at one of these places.
    Has(Feature, Positions),
    All(Vec<Requirement>),
    Any(Vec<Requirement>),
}

impl Requirement {
    /// Patterns and queries give [`Requirement::Always`] for anything that is nested deeper than this. So code
    /// can recurse on a requirement without checking its stack.
    pub const MAX_DEPTH: usize = 24;

    /// The requirement for a node with this feature, at one of these places.
    pub fn has(feature: Feature, places: Positions) -> Requirement {
        if places == Positions::NONE { Requirement::Never } else { Requirement::Has(feature, places) }
    }

    /// The requirement for a node with this functor and arity, at one of these places.
    pub fn operator(functor: Text<'_>, arity: usize, places: Positions) -> Requirement {
        Requirement::has(Feature::Operator(functor.into(), arity), places)
    }

    /// Whether an index records enough of the requirement's features to turn any entry away.
    pub fn is_indexed(&self) -> bool {
        match self {
            Requirement::Always | Requirement::Has(Feature::Spelt(_) | Feature::HeadAmong(_), _) => false,
            Requirement::Never | Requirement::Has(..) => true,
            Requirement::All(operands) => operands.iter().any(Requirement::is_indexed),
            Requirement::Any(operands) => operands.iter().all(Requirement::is_indexed),
        }
    }

    /// The AND of the requirements, simplified so that no operand is a constant or another AND.
    pub fn all(requirements: impl IntoIterator<Item = Requirement>) -> Requirement {
        let mut operands = Vec::new();
        for requirement in requirements {
            match requirement {
                Requirement::Never => return Requirement::Never,
                Requirement::Always => {}
                Requirement::All(inner) => operands.extend(inner),
                other => operands.push(other),
            }
        }
        match operands.len() {
            0 => Requirement::Always,
            1 => operands.remove(0),
            _ => Requirement::All(operands),
        }
    }

    /// The OR of the requirements, simplified so that no operand is a constant or another OR.
    pub fn any(requirements: impl IntoIterator<Item = Requirement>) -> Requirement {
        let mut operands = Vec::new();
        for requirement in requirements {
            match requirement {
                Requirement::Always => return Requirement::Always,
                Requirement::Never => {}
                Requirement::Any(inner) => operands.extend(inner),
                other => operands.push(other),
            }
        }
        match operands.len() {
            0 => Requirement::Never,
            1 => operands.remove(0),
            _ => Requirement::Any(operands),
        }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Feature::Head(head) => write!(f, "head {}", head.as_text()),
            Feature::HeadAmong(characters) => write!(f, "one of {} heads", characters.len()),
            Feature::Spelt(text) => write!(f, "text {text}"),
            Feature::Headless => write!(f, "no head"),
            Feature::Operator(functor, arity) => write!(f, "{}/{arity}", functor.as_text()),
            Feature::BareLeaf => write!(f, "bare ;"),
        }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Requirement::Always => write!(f, "always"),
            Requirement::Never => write!(f, "never"),
            Requirement::Has(feature, places) => {
                let places: Vec<Position> = places.iter().collect();
                write!(f, "{feature} at {places:?}")
            }
            Requirement::All(operands) => write_joined(f, operands, " and "),
            Requirement::Any(operands) => write_joined(f, operands, " or "),
        }
    }
}

/// Writes the operands in brackets, with the separator between them.
fn write_joined(f: &mut fmt::Formatter<'_>, operands: &[Requirement], separator: &str) -> fmt::Result {
    let texts: Vec<String> = operands.iter().map(Requirement::to_string).collect();
    write!(f, "({})", texts.join(separator))
}
