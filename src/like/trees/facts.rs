//! Gives the program's Han tables the interface that `profile` shares with the build script.

use crate::han::{self, StrokeCounting};
use crate::model::profile::CharacterFacts;

/// The facts about characters that are compiled into the program.
pub struct BuiltInFacts;

impl CharacterFacts for BuiltInFacts {
    #[inline]
    fn class(&self, c: char) -> char {
        han::class_of(c)
    }

    #[inline]
    fn strokes(&self, c: char) -> Option<u32> {
        StrokeCounting::Unihan.strokes(c)
    }

    fn shifts_shape(&self, class: char) -> bool {
        han::shifts_shape(class)
    }

    fn commonness(&self, c: char) -> u8 {
        han::commonness(c)
    }
}
