//! The names of the files in a subject's folder.

/// The dictionary that most cases search.
pub const DICTIONARY: &str = "dictionary.eids";
/// What `--import` writes of the built-in data.
pub const BUILT_IN_COPY: &str = "copy.eids";
/// The dictionary ten times over.
pub const TENFOLD: &str = "tenfold.eids";
/// A word list, as EIDS.
pub const WORDS: &str = "words.eids";

/// A word list to import.
pub const EDICT: &str = "edict";
/// An IDS table to import.
pub const TABLE: &str = "table.txt";
/// A table for `--duplicates`.
pub const PROPOSAL: &str = "proposal.txt";
/// A table for `--duplicates` whose rows are like no character, and so each get the longest search.
pub const NEW_FORMS: &str = "new-forms.txt";
/// Two tables for `--duplicates` whose rows all have one IDS. The second has ten times as many.
pub const SAME_FORMS: [&str; 2] = ["same-1000.txt", "same-10000.txt"];
/// A font, if one was given.
pub const FONT: &str = "font";

/// The patterns of the query list, one a line.
pub const PATTERNS: &str = "patterns";
/// The descriptions, one a line.
pub const DESCRIPTIONS: &str = "descriptions";
/// Questions in three languages, one a line.
pub const QUESTIONS: &str = "questions";
/// The first [`HEAD_COUNT`] one-character heads of the dictionary, one a line.
pub const HEADS: &str = "heads";
pub const HEAD_COUNT: usize = 10_000;

/// 100 MB of running text.
pub const LONG_TEXT: &str = "long.txt";
/// 1 KB of running text.
pub const SHORT_TEXT: &str = "short.txt";

/// The output of the case that is being timed.
pub const ANSWER: &str = "answer";
