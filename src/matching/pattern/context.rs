//! The options that change what a pattern or query means.

use crate::font::Font;
use crate::han::{Leeway, StrokeCounting};

/// What the command line says about how patterns and queries are to be read.
#[derive(Clone, Debug)]
pub struct Context {
    /// Replace aliases such as `[lr]` with their functors.
    pub canonicalize: bool,
    /// Which other characters a head matches, as `-i` and `--variants` ask.
    pub leeway: Leeway,
    /// Allow for the built-in dictionary's spelling. It writes the part 訁 as 言, for example, so a side
    /// form that is named as a part also matches its respelling.
    pub respells: bool,
    /// The search is of running text, and not of a dictionary.
    pub is_for_text: bool,
    /// How strokes are counted.
    pub counting: StrokeCounting,
    /// The fonts that `#1`, `#2` and so on refer to.
    pub fonts: Vec<Font>,
}

impl Default for Context {
    fn default() -> Self {
        Context {
            canonicalize: true,
            leeway: Leeway::default(),
            respells: false,
            is_for_text: false,
            counting: StrokeCounting::default(),
            fonts: Vec::new(),
        }
    }
}
