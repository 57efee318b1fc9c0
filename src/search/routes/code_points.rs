//! The dictionary that `-U` makes up, with an entry for each code point.
//!
//! Each entry is a single node. Its head is the character, and its functor tells the facts that were
//! asked for, with semicolons between them. With `-Uxd`, the functor of 一 is `U+4E00;19968`.

use std::fmt::{self, Write};
use std::str::FromStr;

use anyhow::Result;

use super::emitter::Emitter;
use super::searcher::Searcher;
use crate::input::Origin;
use crate::model::eids::OwnedText;
use crate::model::eids::syntax::LEAF;
use crate::model::requirement::{Feature, Requirement};
use crate::support::ordered::Flow;

const LAST_BEFORE_SURROGATES: char = '\u{D7FF}';
const SURROGATE_COUNT: u64 = 0x800;

/// A fact about a code point that a functor can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CodePointFact {
    Block,
    Decimal,
    Hexadecimal,
}

impl CodePointFact {
    fn of_letter(letter: char) -> Result<CodePointFact, String> {
        match letter {
            'b' => Ok(CodePointFact::Block),
            'd' => Ok(CodePointFact::Decimal),
            'x' => Ok(CodePointFact::Hexadecimal),
            _ => Err(format!("{letter} is not one of x (hexadecimal), d (decimal) and b (block)")),
        }
    }

    fn write(self, character: char, out: &mut String) -> fmt::Result {
        match self {
            CodePointFact::Block => {
                let block = unicode_blocks::find_unicode_block(character);
                out.write_str(block.map_or("No_Block", |block| block.name()))
            }
            CodePointFact::Decimal => write!(out, "{}", u32::from(character)),
            CodePointFact::Hexadecimal => write!(out, "U+{:04X}", u32::from(character)),
        }
    }
}

/// The dictionary of all code points. It is parsed from the letters after `-U`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodePoints {
    /// What each entry's functor tells, in order.
    facts: Vec<CodePointFact>,
}

impl FromStr for CodePoints {
    type Err = String;

    fn from_str(letters: &str) -> Result<CodePoints, String> {
        let facts = letters.chars().map(CodePointFact::of_letter).collect::<Result<_, _>>()?;
        Ok(CodePoints { facts })
    }
}

impl CodePoints {
    /// Replaces `functor` with the functor of this character's entry.
    fn write_functor(&self, character: char, functor: &mut String) -> fmt::Result {
        functor.clear();
        if self.facts.is_empty() {
            functor.push(LEAF);
        }
        for (place, fact) in self.facts.iter().enumerate() {
            if place > 0 {
                functor.push(';');
            }
            fact.write(character, functor)?;
        }
        Ok(())
    }
}

/// Makes up and tests the entry of each code point that could be selected.
pub fn test_code_points(
    searcher: &mut Searcher<'_>,
    list: &CodePoints,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    let characters: Box<dyn Iterator<Item = char>> = match possible_heads(searcher.selector.requirement()) {
        Some(characters) => Box::new(characters.into_iter()),
        None => Box::new('\0'..=char::MAX),
    };

    let mut functor = String::new();
    for character in characters {
        list.write_functor(character, &mut functor)?;
        if !searcher.scanner.selects_leaf(character, &functor)? {
            continue;
        }
        let origin = Origin { line: line_of(character), ..Origin::default() };
        if emitter.give_with_tree(&mut searcher.scanner, None, origin)? == Flow::Stop {
            break;
        }
    }
    Ok(())
}

/// The line that a character's entry would be on. Surrogates are not characters, so they have no lines.
fn line_of(character: char) -> u64 {
    let skipped = if character > LAST_BEFORE_SURROGATES { SURROGATE_COUNT } else { 0 };
    u64::from(character) + 1 - skipped
}

/// The characters whose entries may meet the requirement, in order, or `None` if any may.
///
/// An entry is only a root with a head and no children, so it can meet no need for anything else.
fn possible_heads(requirement: &Requirement) -> Option<Vec<char>> {
    match requirement {
        Requirement::Always => None,
        Requirement::Has(feature, places) if places.has_root() => match feature {
            Feature::Operator(_, 0) | Feature::Spelt(_) => None,
            Feature::HeadAmong(characters) => Some(characters.to_vec()),
            Feature::Head(OwnedText::Char(character)) => Some(vec![*character]),
            _ => Some(Vec::new()),
        },
        Requirement::Never | Requirement::Has(..) => Some(Vec::new()),
        Requirement::All(requirements) => requirements.iter().filter_map(possible_heads).min_by_key(Vec::len),
        Requirement::Any(requirements) => {
            let mut characters = Vec::new();
            for requirement in requirements {
                characters.extend(possible_heads(requirement)?);
            }
            characters.sort_unstable();
            characters.dedup();
            Some(characters)
        }
    }
}
