//! Says which entries a search selects: its patterns and queries, and the conditions on their heads.

use std::sync::{Arc, OnceLock};

use super::anchors::Anchors;
use crate::han::Condition;
use crate::matching::pattern::Pattern;
use crate::matching::query::Query;
use crate::model::requirement::{Positions, Requirement};

/// One thing that an entry may match.
#[derive(Debug)]
pub enum Test {
    Pattern(Pattern),
    Query(Query),
}

impl Test {
    /// The characters that the test names as whole matches.
    pub fn plain_characters(&self) -> Vec<char> {
        match self {
            Test::Pattern(pattern) => pattern.plain_characters(),
            Test::Query(query) => query.plain_characters(),
        }
    }

    /// Whether the test asks nothing at all of a character.
    pub fn is_any_character(&self) -> bool {
        match self {
            Test::Pattern(pattern) => pattern.is_any_character(),
            Test::Query(query) => query.is_any_character(),
        }
    }

    /// What an entry must have if it matches the test.
    fn requirement_to_match(&self) -> Requirement {
        match self {
            Test::Pattern(pattern) => pattern.requirement(true, Positions::ROOT),
            Test::Query(query) => query.requirement(),
        }
    }

    /// What an entry must have if it doesn't match the test. For example, it fails `!木` only if it has 木.
    fn requirement_to_fail(&self) -> Requirement {
        match self {
            Test::Pattern(pattern) => pattern.requirement(false, Positions::ROOT),
            Test::Query(_) => Requirement::Always,
        }
    }
}

/// Selects the entries that any test matches or, inverted, that none does.
#[derive(Debug)]
pub struct Selector {
    pub tests: Vec<Test>,
    pub invert: bool,
    /// The head of a selected entry meets all of these, whether or not the tests are inverted.
    pub conditions: Arc<[Condition]>,
    // Only some routes have a use for these two, so they are made on demand.
    requirement: OnceLock<Requirement>,
    anchors: OnceLock<Anchors>,
}

impl Selector {
    pub fn new(tests: Vec<Test>, invert: bool) -> Selector {
        Selector {
            tests,
            invert,
            conditions: Arc::default(),
            requirement: OnceLock::new(),
            anchors: OnceLock::new(),
        }
    }

    pub fn of_every_entry() -> Selector {
        Selector::new(Vec::new(), true)
    }

    /// Selects only entries whose heads also meet these conditions.
    pub fn with_conditions(self, conditions: &Arc<[Condition]>) -> Selector {
        Selector { conditions: Arc::clone(conditions), ..self }
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// What every selected entry has.
    pub fn requirement(&self) -> &Requirement {
        self.requirement.get_or_init(|| {
            if self.invert {
                Requirement::all(self.tests.iter().map(Test::requirement_to_fail))
            } else {
                Requirement::any(self.tests.iter().map(Test::requirement_to_match))
            }
        })
    }

    /// The tests, filed under the heads that they can't match without.
    pub fn anchors(&self) -> &Anchors {
        self.anchors.get_or_init(|| Anchors::new(self.tests.iter().map(Test::requirement_to_match)))
    }
}
