//! The notations of descriptions, and what is known of one that has been found in a text.

use std::ops::Range;
use std::rc::Rc;
use std::str::FromStr;

use super::tei::Declared;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `⿰氵胡`
    Ids,
    /// `[金*本]`
    Cbeta,
    /// `※［＃「てへん＋劣」、第3水準1-84-77］`
    Aozora,
    /// `<g ref="#CB00003"/>`
    Tei,
    /// `&KR0001;`, or a private-use character
    Code,
    /// `{氵胡}`
    Braces,
}

impl Notation {
    const ALL: [Notation; 6] =
        [Notation::Ids, Notation::Cbeta, Notation::Aozora, Notation::Tei, Notation::Code, Notation::Braces];

    /// Ordinary text may look like these, so they are sought only if they are asked for.
    pub fn is_optional(self) -> bool {
        matches!(self, Notation::Code | Notation::Braces)
    }

    pub fn name(self) -> &'static str {
        match self {
            Notation::Ids => "ids",
            Notation::Cbeta => "cbeta",
            Notation::Aozora => "aozora",
            Notation::Tei => "tei",
            Notation::Code => "codes",
            Notation::Braces => "braces",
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

    pub fn usual() -> Notations {
        Notations(Notation::ALL.into_iter().filter(|notation| !notation.is_optional()).collect())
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
            if name.eq_ignore_ascii_case("all") {
                notations.extend(Notation::ALL);
                continue;
            }
            let named = Notation::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name));
            notations.push(named.ok_or(
                "use all, or ids, cbeta, aozora, tei, codes or braces, or several with commas between them",
            )?);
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
    /// A part of an IDS or a formula is no Han character, nor any sign that stands for one.
    OddPart,
    TooLong,
    /// A note is about a ※, but it is not clear which.
    UnclearPlace,
    /// A note has the start tag of an element without its end tag, or the other way round.
    CrossesTags,
}

impl Flaw {
    /// Whether it is still clear what a replacement would take the place of.
    pub fn has_clear_extent(self) -> bool {
        matches!(self, Flaw::Incomplete | Flaw::OddPart | Flaw::UnclearPlace)
    }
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
    /// The name of its entity or its image's file, or the id that it refers to.
    pub name: Range<usize>,
    /// What a TEI header says of it.
    pub declared: Option<Rc<Declared>>,
    /// It is an entity or an image like any other, and is a gaiji only if the editor's table has it.
    pub is_ordinary: bool,
}

impl Found {
    /// A description that has no wrapping.
    pub fn bare(notation: Notation, range: Range<usize>, flaw: Option<Flaw>) -> Found {
        Found {
            notation,
            whole: range.clone(),
            content: range,
            kept: 0..0,
            flaw,
            name: 0..0,
            declared: None,
            is_ordinary: false,
        }
    }

    /// Where the character would be. An older note leaves some text after that.
    pub fn place_of_character(&self) -> Range<usize> {
        if self.kept.is_empty() { self.whole.clone() } else { self.whole.start..self.kept.start }
    }
}
