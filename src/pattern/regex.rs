//! PCRE2 regular expressions over heads and functors.

use anyhow::{Result, anyhow};

use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::eids::syntax::LEAF;
use crate::need::{Feature, Need, Places};

/// PCRE2's default of 32 KiB is too little for a repeated group over a long gloss.
const JIT_STACK_BYTES: usize = 8 << 20;

#[derive(Debug)]
pub struct Regex {
    compiled: pcre2::bytes::Regex,
    /// Most nullary functors are this one, so its answer is kept.
    matches_leaf: Option<bool>,
}

impl Regex {
    pub fn new(source: &str) -> Result<Regex, String> {
        let compiled = pcre2::bytes::RegexBuilder::new()
            .utf(true)
            .jit_if_available(true)
            .max_jit_stack_size(Some(JIT_STACK_BYTES))
            .build(source)
            .map_err(|error| format!("bad regex '{}': {}", excerpt(source), cause(&error)))?;
        let matches_leaf = compiled.is_match(&[LEAF as u8]).ok();
        Ok(Regex { compiled, matches_leaf })
    }

    /// What an entry has if this matches a head or functor at one of `places`.
    pub fn need(&self, places: Places) -> Need {
        let literal = required_literal(self.compiled.as_str());
        if literal.chars().nth(1).is_some() {
            Need::has(Feature::Spelt(literal.into()), places)
        } else {
            Need::Always
        }
    }

    /// Running into one of PCRE2's limits is an error, since the answer is then unknown.
    #[inline]
    pub fn is_match(&self, text: Text<'_>) -> Result<bool> {
        if let (Text::Char(LEAF), Some(answer)) = (text, self.matches_leaf) {
            return Ok(answer);
        }
        self.compiled.is_match(text.bytes(&mut [0; 4])).map_err(|error| {
            let source = excerpt(self.compiled.as_str());
            anyhow!("the regex '{source}' gave up: {}; make it backtrack less", cause(&error))
        })
    }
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
