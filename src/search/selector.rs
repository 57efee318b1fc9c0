//! Which entries a search selects.

use std::sync::OnceLock;

use super::gate::Gate;
use crate::need::{Need, Places};
use crate::pattern::Pattern;
use crate::query::Query;

#[derive(Debug)]
pub enum Test {
    Pattern(Pattern),
    Query(Query),
}

impl Test {
    fn need_is_exact(&self) -> bool {
        match self {
            Test::Pattern(pattern) => pattern.need_is_exact(),
            Test::Query(query) => query.need_is_exact(),
        }
    }

    fn need(&self, matches: bool) -> Need {
        match self {
            Test::Pattern(pattern) => pattern.need(matches, Places::ROOT),
            Test::Query(query) if matches => query.need(),
            Test::Query(_) => Need::Always,
        }
    }
}

/// Selects the entries that any test matches or, inverted, that none does.
#[derive(Debug)]
pub struct Selector {
    pub(super) tests: Vec<Test>,
    pub(super) invert: bool,
    need: Need,
    /// Every entry that meets the need is selected.
    pub(super) need_is_exact: bool,
    /// A look-up through the index has no use for it.
    gate: OnceLock<Gate>,
}

impl Selector {
    pub fn new(tests: Vec<Test>, invert: bool) -> Selector {
        let needs = tests.iter().map(|test| test.need(!invert));
        let need = if invert { Need::all(needs) } else { Need::any(needs) };

        Selector {
            need_is_exact: !invert && tests.iter().all(Test::need_is_exact),
            tests,
            invert,
            need,
            gate: OnceLock::new(),
        }
    }

    /// What every selected entry has.
    pub fn need(&self) -> &Need {
        &self.need
    }

    pub(super) fn gate(&self) -> &Gate {
        self.gate.get_or_init(|| Gate::new(self.tests.iter().map(|test| test.need(true))))
    }
}
