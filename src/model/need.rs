//! What an entry must have for a pattern or query to match it.
//!
//! A [`Need`] is the one thing that patterns and queries hand to the index and the other prefilters.
//! It is made of ANDs and ORs over [`Feature`]s at [`Places`]. It is true of every entry that matches,
//! and of as few others as can be arranged. For example, the need of `⿰木?` is displayed as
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
pub enum Place {
    Root,
    /// The root's first or only child.
    First,
    /// The root's last child, of two or three.
    Last,
    /// The root's middle child, or any node below the root's children.
    Deep,
}

impl Place {
    /// The place of the child at `index`, under a node at this place that has `arity` children.
    #[inline]
    pub fn of_child(self, index: usize, arity: usize) -> Place {
        match self {
            Place::Root if index == 0 => Place::First,
            Place::Root if index + 1 == arity => Place::Last,
            _ => Place::Deep,
        }
    }
}

/// A set of places, with a bit for each [`Place`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Places(u8);

impl Places {
    pub const NONE: Places = Places(0);
    pub const ROOT: Places = Places::only(Place::Root);
    pub const DEEP: Places = Places::only(Place::Deep);
    pub const ALL: Places = Places(0b1111);
    /// Every place but the root.
    pub const INNER: Places = Places(Places::ALL.0 & !Places::ROOT.0);

    const fn only(place: Place) -> Places {
        Places(1 << place as u8)
    }

    fn contains(self, place: Place) -> bool {
        self & Places::only(place) != Places::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Place> {
        let all = [Place::Root, Place::First, Place::Last, Place::Deep];
        all.into_iter().filter(move |&place| self.contains(place))
    }

    pub fn has_root(self) -> bool {
        self.contains(Place::Root)
    }

    /// The places of the child at `index`, under a node at one of these places that has `arity` children.
    pub fn of_child(self, index: usize, arity: usize) -> Places {
        let mut places = Places::NONE;
        for parent in self.iter() {
            places = places | Places::only(parent.of_child(index, arity));
        }
        places
    }

    /// These places, and those of their descendants.
    pub fn and_below(self) -> Places {
        self | self.below()
    }

    /// The places of the descendants of nodes at these places.
    pub fn below(self) -> Places {
        if self.has_root() { Places::INNER } else { Places::DEEP }
    }
}

impl BitOr for Places {
    type Output = Places;

    fn bitor(self, other: Places) -> Places {
        Places(self.0 | other.0)
    }
}

impl BitAnd for Places {
    type Output = Places;

    fn bitand(self, other: Places) -> Places {
        Places(self.0 & other.0)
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
pub enum Need {
    /// Every entry meets it, so it turns none away.
    Always,
    /// No entry meets it.
    Never,
    /// The entry has a node with this feature, at one of these places.
    Has(Feature, Places),
    All(Vec<Need>),
    Any(Vec<Need>),
}

impl Need {
    /// Patterns and queries give [`Need::Always`] for anything that is nested deeper than this. So code
    /// can recurse on a need without checking its stack.
    pub const MAX_DEPTH: usize = 24;

    /// The need for a node with this feature, at one of these places.
    pub fn has(feature: Feature, places: Places) -> Need {
        if places == Places::NONE { Need::Never } else { Need::Has(feature, places) }
    }

    /// The need for a node with this functor and arity, at one of these places.
    pub fn operator(functor: Text<'_>, arity: usize, places: Places) -> Need {
        Need::has(Feature::Operator(functor.into(), arity), places)
    }

    /// Whether an index records enough of the need's features to turn any entry away.
    pub fn is_indexed(&self) -> bool {
        match self {
            Need::Always | Need::Has(Feature::Spelt(_) | Feature::HeadAmong(_), _) => false,
            Need::Never | Need::Has(..) => true,
            Need::All(operands) => operands.iter().any(Need::is_indexed),
            Need::Any(operands) => operands.iter().all(Need::is_indexed),
        }
    }

    /// The AND of the needs, simplified so that no operand is a constant or another AND.
    pub fn all(needs: impl IntoIterator<Item = Need>) -> Need {
        let mut operands = Vec::new();
        for need in needs {
            match need {
                Need::Never => return Need::Never,
                Need::Always => {}
                Need::All(inner) => operands.extend(inner),
                other => operands.push(other),
            }
        }
        match operands.len() {
            0 => Need::Always,
            1 => operands.remove(0),
            _ => Need::All(operands),
        }
    }

    /// The OR of the needs, simplified so that no operand is a constant or another OR.
    pub fn any(needs: impl IntoIterator<Item = Need>) -> Need {
        let mut operands = Vec::new();
        for need in needs {
            match need {
                Need::Always => return Need::Always,
                Need::Never => {}
                Need::Any(inner) => operands.extend(inner),
                other => operands.push(other),
            }
        }
        match operands.len() {
            0 => Need::Never,
            1 => operands.remove(0),
            _ => Need::Any(operands),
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

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Need::Always => write!(f, "always"),
            Need::Never => write!(f, "never"),
            Need::Has(feature, places) => {
                let places: Vec<Place> = places.iter().collect();
                write!(f, "{feature} at {places:?}")
            }
            Need::All(operands) => write_joined(f, operands, " and "),
            Need::Any(operands) => write_joined(f, operands, " or "),
        }
    }
}

/// Writes the operands in brackets, with the separator between them.
fn write_joined(f: &mut fmt::Formatter<'_>, operands: &[Need], separator: &str) -> fmt::Result {
    let texts: Vec<String> = operands.iter().map(Need::to_string).collect();
    write!(f, "({})", texts.join(separator))
}
