//! PCRE2 regular expressions over heads and functors.

use anyhow::{Result, anyhow};

use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::eids::syntax::LEAF;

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
