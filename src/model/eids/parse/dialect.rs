//! The ways in which the parser may read the same text differently.

/// The parser's options. Dictionaries are read strictly, and patterns as a person types them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// Whether to replace aliases such as `[lr]` with their functors.
    pub canonicalize: bool,
    /// Whether to accept what an input method types: `？` for `?`, and U+3000 as a space.
    pub typed: bool,
}

impl Dialect {
    pub const DICTIONARY: Dialect = Dialect { canonicalize: true, typed: false };

    /// The character that `written` stands for outside brackets.
    #[inline]
    pub fn interpret(self, written: char) -> char {
        match written {
            '？' if self.typed => '?',
            '\u{3000}' if self.typed => ' ',
            other => other,
        }
    }
}
