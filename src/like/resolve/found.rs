//! The notations of descriptions, and what is known of one that has been found in a text.

use std::ops::Range;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `⿰氵胡`
    Ids,
    /// `[金*本]`
    Cbeta,
    /// `※［＃「てへん＋劣」、第3水準1-84-77］`
    Aozora,
}

impl Notation {
    const ALL: [Notation; 3] = [Notation::Ids, Notation::Cbeta, Notation::Aozora];

    pub fn name(self) -> &'static str {
        match self {
            Notation::Ids => "ids",
            Notation::Cbeta => "cbeta",
            Notation::Aozora => "aozora",
        }
    }
}

/// The notations to look for.
#[derive(Clone, Debug)]
pub struct Notations(Vec<Notation>);

impl Notations {
    pub fn all() -> Notations {
        Notations(Notation::ALL.into())
    }

    pub fn has(&self, notation: Notation) -> bool {
        self.0.contains(&notation)
    }
}

impl FromStr for Notations {
    type Err = &'static str;

    /// Reads a list such as `ids,cbeta`.
    fn from_str(list: &str) -> Result<Self, Self::Err> {
        let mut notations = Vec::new();
        for name in list.split(',').map(str::trim) {
            let named = Notation::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name));
            notations.push(named.ok_or("use ids, cbeta or aozora, or several with commas between them")?);
        }
        Ok(Notations(notations))
    }
}

/// Why a description can't be replaced, whatever it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// An IDS ends before all its operators have their parts.
    Incomplete,
    /// A note has no closing bracket on its line.
    Unclosed,
    TooLong,
    /// A note is about a ※, but it is not clear which.
    UnclearPlace,
}

/// A description in a text. All its ranges are of bytes, and hold valid UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub notation: Notation,
    /// All that the character would take the place of, with any tags around it.
    pub whole: Range<usize>,
    /// What says which character is meant. For a note, that is what its brackets hold.
    pub content: Range<usize>,
    /// The text between a ※ and a note that comes later, which stays after the character.
    pub kept: Range<usize>,
    pub flaw: Option<Flaw>,
}

impl Found {
    /// A description that has no wrapping.
    pub fn bare(notation: Notation, range: Range<usize>, flaw: Option<Flaw>) -> Found {
        Found { notation, whole: range.clone(), content: range, kept: 0..0, flaw }
    }
}
