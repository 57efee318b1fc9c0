//! The names of the ways through a source, which `--bitvec-debug` prints.
//!
//! | route | is chosen when |
//! |---|---|
//! | decide | the predicate is exact, as nearly all are |
//! | decide, then parse | likewise, but colour or `-o` needs the nodes of under 200 hits, or nodes that the table can't locate |
//! | early hits | `-m`, `-q` or `-l` wants a few hits of a file, and the predicate doesn't start from a named part |
//! | narrow | the predicate is loose: a pattern is over 40 levels deep, has `@` with a unary operator or over nine items, or is past the budget |
//! | filter | there is no useful predicate, solving it ran into a limit, the index is version 1, or `--disable-parts` asks |
//! | scan | there is no index, it can turn nothing away, or it proved to be damaged |
//! | stream | the source is a pipe, or a file that must be decoded |
//! | code points | `-U` asks |
//!
//! Watching a search doesn't change its route.

use std::fmt;

/// A way to find the selected entries of one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Make up an entry for each code point that could match, and test it.
    CodePoints,
    /// Parse and test the entries as they arrive.
    Stream,
    /// Parse and test the whole text, passing over the plain lines that lack a needed character.
    Scan,
    /// Parse and test the first entries, in the hope that they have all the hits that are wanted.
    EarlyHits,
    /// Filter every entry by its Bloom vector, and parse and test the rest.
    Filter,
    /// Take what the table of parts allows, filter that, and parse and test the rest.
    Narrow,
    /// Select from the table of parts, and parse what is selected to locate the nodes that matched.
    DecideThenParse,
    /// Select from the table of parts, and parse only an entry that the index can't give, such as a faulty one.
    Decide,
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Route::CodePoints => "make up code points, and test each",
            Route::Stream => "read the stream, and test each entry",
            Route::Scan => "scan the text, and test each entry",
            Route::EarlyHits => "test the first entries, and find enough hits there",
            Route::Filter => "filter every entry, and test the rest",
            Route::Narrow => "narrow by the parts, filter, and test the rest",
            Route::DecideThenParse => "decide by the parts, and parse the hits",
            Route::Decide => "decide by the parts, and parse nothing",
        })
    }
}
