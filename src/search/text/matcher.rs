//! What one thread needs to find the phrases, from one text to the next.

use super::loose::LooseMatcher;
use super::phrases::Phrases;
use super::strict::StrictMatcher;
use super::undecoded::LineSieve;
use crate::input::Input;
use crate::like::Resolver;

pub enum Matcher<'p> {
    Strict(StrictMatcher<'p>, LineSieve<'p>),
    Loose(Box<LooseMatcher<'p>>),
}

impl<'p> Matcher<'p> {
    /// A loose search needs a `resolver`, to read the descriptions in a text. A strict one has none.
    pub fn new(phrases: &'p Phrases, resolver: Option<Resolver<'p>>) -> Self {
        match resolver {
            Some(resolver) => Matcher::Loose(Box::new(LooseMatcher::new(phrases, resolver))),
            None => Matcher::Strict(StrictMatcher::new(phrases), LineSieve::new(phrases)),
        }
    }

    /// Says that the next text is this input's, whose name the editor's replacements may go by.
    pub fn start_file(&mut self, input: &Input) {
        if let Matcher::Loose(loose) = self {
            loose.start_file(&input.file_name());
        }
    }

    /// Whether several threads can share one large text. They can't if a match may leave its line.
    pub fn can_share_text(&self) -> bool {
        matches!(self, Matcher::Strict(..))
    }
}
