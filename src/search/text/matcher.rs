//! What one thread needs to find the phrases, from one text to the next.

use super::loose::LooseMatcher;
use super::phrases::Phrases;
use super::strict::StrictMatcher;
use super::undecoded::LineSieve;
use crate::like::Solver;

pub enum Matcher<'p> {
    Strict(StrictMatcher<'p>, LineSieve<'p>),
    Loose(Box<LooseMatcher<'p>>),
}

impl<'p> Matcher<'p> {
    /// A loose search needs a `solver`, to read the descriptions in a text. A strict one has none.
    pub fn new(phrases: &'p Phrases, solver: Option<Solver<'p>>) -> Self {
        match solver {
            Some(solver) => Matcher::Loose(Box::new(LooseMatcher::new(phrases, solver))),
            None => Matcher::Strict(StrictMatcher::new(phrases), LineSieve::new(phrases)),
        }
    }

    /// Whether several threads can share one large text. They can't if a match may leave its line.
    pub fn can_share_text(&self) -> bool {
        matches!(self, Matcher::Strict(..))
    }
}
