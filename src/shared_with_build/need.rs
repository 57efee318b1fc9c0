//! What an entry must have for a pattern or query to match it.
//!
//! A [`Need`] is the one thing that front ends hand to the index and the other prefilters. It is a
//! formula of ANDs and ORs over [`Feature`]s at [`Places`], true of every entry that matches and
//! of as few others as can be arranged.

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::sync::Arc;

use crate::eids::{OwnedText, Text};

/// Where a node stands in its entry. Each place has one word of the Bloom vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Root,
    /// The root's first or only child.
    First,
    /// The root's last child, of two or three.
    Last,
    Deep,
}

impl Place {
    #[inline]
    pub fn of_child(self, index: usize, arity: usize) -> Place {
        match self {
            Place::Root if index == 0 => Place::First,
            Place::Root if index + 1 == arity => Place::Last,
            _ => Place::Deep,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Places(u8);

impl Places {
    pub const NONE: Places = Places(0);
    pub const ROOT: Places = Places(1 << Place::Root as u8);
    pub const DEEP: Places = Places(1 << Place::Deep as u8);
    pub const ALL: Places = Places(0b1111);
    pub const INNER: Places = Places(Places::ALL.0 & !Places::ROOT.0);

    pub fn iter(self) -> impl Iterator<Item = Place> {
        let all = [Place::Root, Place::First, Place::Last, Place::Deep];
        all.into_iter().filter(move |&place| self.0 >> place as u8 & 1 != 0)
    }

    pub fn has_root(self) -> bool {
        self & Places::ROOT != Places::NONE
    }

    pub fn of_child(self, index: usize, arity: usize) -> Places {
        Places(self.iter().fold(0, |bits, place| bits | 1 << place.of_child(index, arity) as u8))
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

/// Something true of a single node.
#[derive(Clone, Debug, PartialEq)]
pub enum Feature {
    /// This head, give or take variation selectors.
    Head(OwnedText),
    /// A head that is one of these characters, which are in order: a font's coverage.
    HeadAmong(Arc<[char]>),
    /// A head or functor with this text in it, which is two characters or more.
    Spelt(Box<str>),
    Headless,
    /// A functor and its arity.
    Operator(OwnedText, usize),
    /// A nullary semicolon with no head, which the pattern for any single character matches.
    BareLeaf,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Need {
    Always,
    Never,
    Has(Feature, Places),
    All(Vec<Need>),
    Any(Vec<Need>),
}

impl Need {
    /// Front ends say [`Need::Always`] of anything nested deeper, so needs are safe to recurse on.
    pub const MAX_DEPTH: usize = 24;

    pub fn has(feature: Feature, places: Places) -> Need {
        if places == Places::NONE { Need::Never } else { Need::Has(feature, places) }
    }

    pub fn operator(functor: Text<'_>, arity: usize, places: Places) -> Need {
        Need::has(Feature::Operator(functor.into(), arity), places)
    }

    /// Whether an index knows enough of it to turn any entry away.
    pub fn is_indexed(&self) -> bool {
        match self {
            Need::Always | Need::Has(Feature::Spelt(_) | Feature::HeadAmong(_), _) => false,
            Need::Never | Need::Has(..) => true,
            Need::All(parts) => parts.iter().any(Need::is_indexed),
            Need::Any(parts) => parts.iter().all(Need::is_indexed),
        }
    }

    pub fn all(needs: impl IntoIterator<Item = Need>) -> Need {
        let mut parts = Vec::new();
        for need in needs {
            match need {
                Need::Never => return Need::Never,
                Need::Always => {}
                Need::All(inner) => parts.extend(inner),
                other => parts.push(other),
            }
        }
        if parts.len() > 1 { Need::All(parts) } else { parts.pop().unwrap_or(Need::Always) }
    }

    pub fn any(needs: impl IntoIterator<Item = Need>) -> Need {
        let mut parts = Vec::new();
        for need in needs {
            match need {
                Need::Always => return Need::Always,
                Need::Never => {}
                Need::Any(inner) => parts.extend(inner),
                other => parts.push(other),
            }
        }
        if parts.len() > 1 { Need::Any(parts) } else { parts.pop().unwrap_or(Need::Never) }
    }
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, joint) = match self {
            Need::Always => return write!(f, "always"),
            Need::Never => return write!(f, "never"),
            Need::All(parts) => (parts, " and "),
            Need::Any(parts) => (parts, " or "),
            Need::Has(feature, places) => {
                match feature {
                    Feature::Head(head) => write!(f, "head {}", head.as_text())?,
                    Feature::HeadAmong(chars) => write!(f, "one of {} heads", chars.len())?,
                    Feature::Spelt(text) => write!(f, "text {text}")?,
                    Feature::Headless => write!(f, "no head")?,
                    Feature::Operator(functor, arity) => write!(f, "{}/{arity}", functor.as_text())?,
                    Feature::BareLeaf => write!(f, "bare ;")?,
                }
                return write!(f, " at {:?}", places.iter().collect::<Vec<_>>());
            }
        };
        write!(f, "({})", parts.iter().map(Need::to_string).collect::<Vec<_>>().join(joint))
    }
}
