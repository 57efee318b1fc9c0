//! PCRE2 regular expressions over heads and functors.

use std::cell::RefCell;

use anyhow::{Result, anyhow};
use memchr::memmem::Finder;

use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::eids::syntax::LEAF;
use crate::need::{Feature, Need, Places};

/// PCRE2's default of 32 KiB is too little for a repeated group over a long gloss.
const LARGE_STACK_BYTES: usize = 8 << 20;
const PCRE2_ERROR_JIT_STACKLIMIT: i32 = -46;

thread_local! {
    /// The last regex that needed a large stack. One for each regex would exhaust the address space.
    static WITH_LARGE_STACK: RefCell<Option<pcre2::bytes::Regex>> = const { RefCell::new(None) };
}

#[derive(Debug)]
pub struct Regex {
    compiled: pcre2::bytes::Regex,
    /// Prefilters rule out text that lacks this, so matching must too, or they could hide an error.
    required: Option<Box<Finder<'static>>>,
    /// Most nullary functors are this one, so its answer is kept.
    matches_leaf: Option<bool>,
}

fn compile(source: &str, stack_bytes: Option<usize>) -> Result<pcre2::bytes::Regex, pcre2::Error> {
    pcre2::bytes::RegexBuilder::new()
        .utf(true)
        .jit_if_available(true)
        .max_jit_stack_size(stack_bytes)
        .build(source)
}

impl Regex {
    pub fn new(source: &str) -> Result<Regex, String> {
        let compiled = compile(source, None)
            .map_err(|error| format!("bad regex '{}': {}", excerpt(source), cause(&error)))?;
        let literal = Some(required_literal(source)).filter(|literal| literal.chars().nth(1).is_some());
        let matches_leaf = compiled.is_match(&[LEAF as u8]).ok();
        Ok(Regex {
            compiled,
            required: literal.map(|literal| Box::new(Finder::new(literal).into_owned())),
            matches_leaf,
        })
    }

    /// Text of two characters or more that every match contains, if any is known.
    pub fn required_text(&self) -> Option<&Finder<'static>> {
        self.required.as_deref()
    }

    /// The same regex for a text of many subjects, each a line. `None` if it could tell the difference.
    pub fn by_line(&self) -> Option<ByLine> {
        let source = self.compiled.as_str();
        let builder = || {
            pcre2::bytes::RegexBuilder::new().utf(true).jit_if_available(true).multi_line(true).build(source)
        };
        stays_within_its_line(source).then(builder)?.ok().map(ByLine)
    }

    /// What an entry has if this matches a head or functor at one of `places`.
    pub fn need(&self, places: Places) -> Need {
        let spelt = |finder: &Finder<'_>| Feature::Spelt(String::from_utf8_lossy(finder.needle()).into());
        self.required.as_deref().map_or(Need::Always, |finder| Need::has(spelt(finder), places))
    }

    /// Running into one of PCRE2's limits is an error, since the answer is then unknown.
    #[inline]
    pub fn is_match(&self, text: Text<'_>) -> Result<bool> {
        if let (Text::Char(LEAF), Some(answer)) = (text, self.matches_leaf) {
            return Ok(answer);
        }
        let mut buffer = [0; 4];
        let subject = text.bytes(&mut buffer);
        if self.required.as_ref().is_some_and(|finder| finder.find(subject).is_none()) {
            return Ok(false);
        }
        let outcome = match self.compiled.is_match(subject) {
            Err(error) if error.code() == PCRE2_ERROR_JIT_STACKLIMIT => self.is_match_on_large_stack(subject),
            outcome => outcome,
        };
        outcome.map_err(|error| {
            let source = excerpt(self.compiled.as_str());
            anyhow!("the regex '{source}' gave up: {}; make it backtrack less", cause(&error))
        })
    }

    #[cold]
    fn is_match_on_large_stack(&self, subject: &[u8]) -> Result<bool, pcre2::Error> {
        let source = self.compiled.as_str();
        WITH_LARGE_STACK.with_borrow_mut(|kept| {
            let regex = kept.take().filter(|regex| regex.as_str() == source);
            kept.insert(regex.map_or_else(|| compile(source, Some(LARGE_STACK_BYTES)), Ok)?).is_match(subject)
        })
    }
}

pub struct ByLine(pcre2::bytes::Regex);

impl ByLine {
    /// True if the regex matches any of the lines, and perhaps also if it doesn't.
    pub fn may_match(&self, lines: &[u8]) -> bool {
        self.0.is_match(lines).unwrap_or(true)
    }
}

/// Whether a match in a subject alone is still one when other lines are around it. Not so with
/// options, verbs, lookaround, the anchors of the whole subject, or anything that won't give back
/// a line break once it has taken one.
fn stays_within_its_line(source: &str) -> bool {
    let plain_groups = source.replace("(?:", "(");
    !plain_groups.as_bytes().windows(2).any(|pair| match *pair {
        [b'(', b'?' | b'*'] | [b'*' | b'+' | b'?' | b'}', b'+'] => true,
        [b'\\', letter] => b"AzZGKRXCEgk".contains(&letter),
        _ => false,
    })
}

/// PCRE2's own words, without the wrapper's preamble.
fn cause(error: &pcre2::Error) -> String {
    let message = error.to_string();
    message.splitn(3, ": ").last().unwrap_or_default().to_owned()
}

/// Text that every match contains, perhaps empty. It is sought only in the plain start of a regex
/// with no alternatives, where nothing that follows can undo it.
pub(super) fn required_literal(source: &str) -> &str {
    let (mut longest, mut rest) = ("", if source.contains('|') { "" } else { source });
    loop {
        let (run, after) = rest.split_at(rest.find(|c| r"\^$.[]()?*+{}".contains(c)).unwrap_or(rest.len()));
        // A quantifier may follow, even behind a comment, and make the last character optional.
        let is_sure = after.is_empty() || after.starts_with(['^', '$', '.', '[']) || after.starts_with(r"\b");
        let sure =
            if is_sure { run } else { run.char_indices().next_back().map_or("", |last| &run[..last.0]) };
        longest = std::cmp::max_by_key(longest, sure, |text| text.len());
        match after.strip_prefix(['^', '$', '.', '?', '*', '+']).or_else(|| after.strip_prefix(r"\b")) {
            Some(next) => rest = next,
            None => return longest,
        }
    }
}
