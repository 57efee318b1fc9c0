//! The dictionary that `-U` makes up, with an entry for each code point.

use std::fmt::Write;
use std::str::FromStr;

use anyhow::Result;

use super::Searcher;
use super::feed::Feed;
use crate::dict::Origin;
use crate::eids::OwnedText;
use crate::eids::syntax::LEAF;
use crate::need::{Feature, Need};
use crate::ordered::Flow;

const SURROGATES: u64 = 0x800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Block,
    Decimal,
    Hexadecimal,
}

/// What each entry's functor tells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodePoints(Vec<Field>);

impl FromStr for CodePoints {
    type Err = String;

    fn from_str(letters: &str) -> Result<CodePoints, String> {
        let field = |letter| match letter {
            'b' => Ok(Field::Block),
            'd' => Ok(Field::Decimal),
            'x' => Ok(Field::Hexadecimal),
            _ => Err(format!("{letter} is not one of x (hexadecimal), d (decimal) and b (block)")),
        };
        letters.chars().map(field).collect::<Result<_, _>>().map(CodePoints)
    }
}

impl CodePoints {
    fn describe(&self, c: char, functor: &mut String) -> std::fmt::Result {
        functor.clear();
        for (place, field) in self.0.iter().enumerate() {
            functor.extend((place > 0).then_some(';'));
            match field {
                Field::Block => functor
                    .push_str(unicode_blocks::find_unicode_block(c).map_or("No_Block", |block| block.name())),
                Field::Decimal => write!(functor, "{}", c as u32)?,
                Field::Hexadecimal => write!(functor, "U+{:04X}", c as u32)?,
            }
        }
        functor.extend(self.0.is_empty().then_some(LEAF));
        Ok(())
    }
}

impl Searcher<'_> {
    pub(super) fn make_up_entries(&mut self, list: &CodePoints, feed: &mut Feed<'_>) -> Result<()> {
        let characters: Box<dyn Iterator<Item = char>> = match candidates(self.selector.need()) {
            Some(characters) => Box::new(characters.into_iter()),
            None => Box::new('\0'..=char::MAX),
        };
        let mut functor = String::new();
        for c in characters {
            list.describe(c, &mut functor)?;
            let line = u64::from(c) + 1 - if c > '\u{D7FF}' { SURROGATES } else { 0 };
            if self.scanner.selects_leaf(c, &functor)?
                && feed.give_with_tree(&mut self.scanner, None, Origin { line, ..Origin::default() })?
                    == Flow::Stop
            {
                break;
            }
        }
        Ok(())
    }
}

/// The characters, in order, whose entries may meet the need. `None` for all. Each entry is one
/// nullary node with a head.
fn candidates(need: &Need) -> Option<Vec<char>> {
    match need {
        Need::Always => None,
        Need::Has(Feature::Operator(_, 0) | Feature::Spelt(_), places) if places.has_root() => None,
        Need::Has(Feature::HeadAmong(characters), places) if places.has_root() => Some(characters.to_vec()),
        Need::Has(Feature::Head(OwnedText::Char(c)), places) if places.has_root() => Some(vec![*c]),
        Need::Never | Need::Has(..) => Some(Vec::new()),
        Need::All(parts) => parts.iter().filter_map(candidates).min_by_key(Vec::len),
        Need::Any(parts) => {
            let mut characters = parts.iter().map(candidates).collect::<Option<Vec<_>>>()?.concat();
            characters.sort_unstable();
            characters.dedup();
            Some(characters)
        }
    }
}
