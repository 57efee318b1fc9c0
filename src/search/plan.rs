//! Chooses a search's route. [`Plan::new`] is the only place that does.

use std::fmt;

use super::Source;
use super::selector::Selector;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Make up an entry for each code point that could match, and test it.
    CodePoints,
    /// Parse and test the entries as they arrive.
    Stream,
    /// Parse and test the whole text, passing over the plain lines that lack a needed character.
    Scan,
    /// Take the entries that the posting lists allow and the Bloom filters pass, and parse and test those.
    Filter,
}

impl Plan {
    pub fn new(selector: &Selector, source: &Source<'_>) -> Plan {
        let index = match source {
            Source::CodePoints(_) => return Plan::CodePoints,
            Source::Stream(_) => return Plan::Stream,
            Source::Loaded(dictionary) => dictionary.index.as_ref(),
        };
        match index {
            Ok(_) if selector.need().is_indexed() => Plan::Filter,
            // An index that can turn no entry away only slows the reading.
            Ok(_) | Err(_) => Plan::Scan,
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Plan::CodePoints => "make up code points, and test each",
            Plan::Stream => "read the stream, and test each entry",
            Plan::Scan => "scan the text, and test each entry",
            Plan::Filter => "filter the entries, and test those that pass",
        })
    }
}
