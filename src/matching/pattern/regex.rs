//! PCRE2 regular expressions over heads and functors.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use anyhow::{Result, anyhow};
use memchr::memmem::Finder;
use pcre2::bytes::{Regex as Pcre2Regex, RegexBuilder};

use super::regex_source::{required_characters, required_literal, stays_within_its_line};
use crate::model::eids::Text;
use crate::model::eids::syntax::LEAF;
use crate::model::requirement::{Feature, Positions, Requirement};
use crate::support::diagnostic::excerpt;

/// The stack for a second try. PCRE2's default of 32 KiB is too little for a repeated group over a
/// long gloss.
const LARGE_STACK_BYTES: usize = 8 << 20;
/// PCRE2's error code for running out of that stack.
const PCRE2_ERROR_JIT_STACKLIMIT: i32 = -46;

thread_local! {
    /// The last regex that needed a large stack. Keeping such a stack for every regex would exhaust
    /// the address space.
    static WITH_LARGE_STACK: RefCell<Option<Pcre2Regex>> = const { RefCell::new(None) };
}

#[derive(Debug)]
pub struct Regex {
    compiled: Pcre2Regex,
    /// Text that every match contains. The prefilters rule out a subject that lacks it, so matching
    /// must do the same. Otherwise a subject that makes PCRE2 give up would be an error on some routes only.
    required: Option<Box<Finder<'static>>>,
    /// Whether the regex matches `;`. Most leaves have that functor, so the answer is kept.
    matches_leaf: Option<bool>,
}

impl Regex {
    pub fn new(source: &str) -> Result<Regex, String> {
        let compiled = builder()
            .build(source)
            .map_err(|error| format!("bad regex '{}': {}", excerpt(source), cause(&error)))?;

        let literal = required_literal(source);
        let has_two_characters = literal.chars().nth(1).is_some();
        let required = has_two_characters.then(|| Box::new(Finder::new(literal).into_owned()));

        let matches_leaf = compiled.is_match(&[LEAF as u8]).ok();
        Ok(Regex { compiled, required, matches_leaf })
    }

    /// Text of two characters or more that every match contains, if any is known.
    pub fn required_text(&self) -> Option<&Finder<'static>> {
        self.required.as_deref()
    }

    /// Ranges of characters, of which every match contains one, if any such are known.
    pub fn required_characters(&self) -> Option<Vec<RangeInclusive<char>>> {
        required_characters(self.compiled.as_str())
    }

    /// The same regex, for a text that has many subjects as its lines. It is `None` if the other lines
    /// could keep the regex from matching one.
    pub fn multi_line(&self) -> Option<MultiLineRegex> {
        let source = self.compiled.as_str();
        if !stays_within_its_line(source) {
            return None;
        }
        let compiled = builder().multi_line(true).build(source).ok()?;
        Some(MultiLineRegex { compiled })
    }

    /// What an entry must have if the regex is to match a head or functor at one of `places`.
    pub fn requirement(&self, places: Positions) -> Requirement {
        let Some(finder) = &self.required else {
            return Requirement::Always;
        };
        let text = String::from_utf8_lossy(finder.needle());
        Requirement::has(Feature::Spelt(text.into()), places)
    }

    /// Whether the regex matches somewhere in the text. Running into one of PCRE2's limits is an
    /// error, since the answer is then unknown.
    #[inline]
    pub fn is_match(&self, text: Text<'_>) -> Result<bool> {
        if let (Text::Char(LEAF), Some(answer)) = (text, self.matches_leaf) {
            return Ok(answer);
        }

        let mut buffer = [0; 4];
        let subject = text.bytes(&mut buffer);
        if let Some(finder) = &self.required
            && finder.find(subject).is_none()
        {
            return Ok(false);
        }

        let result = match self.compiled.is_match(subject) {
            Err(error) if error.code() == PCRE2_ERROR_JIT_STACKLIMIT => self.is_match_on_large_stack(subject),
            result => result,
        };
        result.map_err(|error| {
            let source = excerpt(self.compiled.as_str());
            anyhow!("the regex '{source}' gave up: {}; make it backtrack less", cause(&error))
        })
    }

    #[cold]
    fn is_match_on_large_stack(&self, subject: &[u8]) -> Result<bool, pcre2::Error> {
        let source = self.compiled.as_str();
        WITH_LARGE_STACK.with_borrow_mut(|kept| {
            // Another regex is dropped first, so that a thread never has two large stacks.
            let reusable = kept.take().filter(|regex| regex.as_str() == source);
            let regex = match reusable {
                Some(regex) => regex,
                None => builder().max_jit_stack_size(Some(LARGE_STACK_BYTES)).build(source)?,
            };
            kept.insert(regex).is_match(subject)
        })
    }
}

/// A regex that looks at many subjects in one call, with each subject on a line of its own.
pub struct MultiLineRegex {
    compiled: Pcre2Regex,
}

impl MultiLineRegex {
    /// Returns true if the regex matches any of the lines. It may also return true if it doesn't.
    pub fn may_match(&self, lines: &[u8]) -> bool {
        self.compiled.is_match(lines).unwrap_or(true)
    }
}

/// A builder with the options that all of our regexes have.
fn builder() -> RegexBuilder {
    let mut builder = RegexBuilder::new();
    builder.utf(true).jit_if_available(true);
    builder
}

/// PCRE2's own words for an error, without the two clauses that the pcre2 crate puts before them.
fn cause(error: &pcre2::Error) -> String {
    let message = error.to_string();
    message.splitn(3, ": ").last().unwrap_or_default().to_owned()
}
