//! What a stretch of a question may be.

use std::ops::Range;

use super::keyword::{Keyword, PartPlace};
use crate::like::costs::Cost;
use crate::like::description::Component;

/// A part that a question mentions.
#[derive(Clone, Debug)]
pub struct Mention {
    pub component: Component,
    /// Where the part lies, if its name says: さんずい is on the left.
    pub place: Option<PartPlace>,
    /// The mention is a Han character with nothing to mark it as a part, so it may belong to a word.
    pub is_bare: bool,
}

impl Mention {
    pub fn of(component: Component) -> Mention {
        Mention { component, place: None, is_bare: false }
    }
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Part(Mention),
    Keyword(Keyword),
    /// So many of a part. Japanese puts the count after its part, and Chinese and English before.
    Count {
        number: u8,
        follows_part: bool,
    },
    /// Words that are not understood.
    SetAside,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// The token's place among the question's letters.
    pub span: Range<usize>,
    pub meaning: Meaning,
    /// How unlikely it is that these letters mean this, on the scale of a distance.
    pub cost: Cost,
}

impl Token {
    pub fn keyword(&self) -> Option<Keyword> {
        match self.meaning {
            Meaning::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub fn is_of_grammar(&self) -> bool {
        matches!(self.meaning, Meaning::Keyword(_) | Meaning::Count { .. })
    }

    /// Whether the token says where parts lie, how many there are, or how they are changed.
    pub fn is_of_layout(&self) -> bool {
        use Keyword::{Edit, Half, Layout, Place, Toward};
        matches!(
            self.meaning,
            Meaning::Keyword(Place(_) | Half(_) | Toward(_) | Layout(_) | Edit(_))
                | Meaning::Count { number: 2.., .. }
        )
    }

    /// Whether the token says anything about the character. The others only affect how likely a reading is.
    pub fn is_significant(&self) -> bool {
        match self.meaning {
            Meaning::Part(_) => true,
            Meaning::Count { number, .. } => number > 1,
            Meaning::SetAside => false,
            Meaning::Keyword(keyword) => !matches!(
                keyword,
                Keyword::Pause
                    | Keyword::Filler
                    | Keyword::Particle
                    | Keyword::Ask
                    | Keyword::Verb
                    | Keyword::Link
                    | Keyword::Like
                    | Keyword::Modifier
                    | Keyword::Size
            ),
        }
    }
}
