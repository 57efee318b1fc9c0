//! Makes the locator that singles out a selector's nodes in the table of parts, as a tester does in a tree.

use super::selector::{Selector, Test};
use super::sink::Locate;
use crate::formula::{Locator, LocatorBuilder};
use crate::index::{IdSet, Parts};

/// The locator for the selected entries at `roots`. If there is none, those entries must be parsed.
pub fn locator(selector: &Selector, what: Locate, table: &Parts<'_>, roots: &IdSet) -> Option<Locator> {
    // No test matches what an inverted selector selects, so nothing is singled out.
    let tests = if selector.invert { &[] } else { selector.tests() };

    let mut builder = LocatorBuilder::default();
    let mut steps = Vec::new();
    for test in tests {
        let singled_out = match (test, what) {
            (Test::Pattern(pattern), Locate::Parts) => builder.pattern_parts(pattern)?,
            (Test::Pattern(pattern), Locate::Marks) => builder.pattern_marks(pattern)?,
            (Test::Query(query), Locate::Parts) => builder.query_parts(query)?,
            (Test::Query(query), Locate::Marks) => builder.query_marks(query)?,
        };
        // If the test singles out no part, it is the whole entry that matched.
        let mut step = builder.or_whole(singled_out);

        // A test that is alone matches every selected entry.
        if tests.len() > 1 {
            let matching = match test {
                Test::Pattern(pattern) => builder.formulas.pattern(pattern),
                Test::Query(query) => builder.formulas.query(query),
            };
            step = builder.if_matching(matching, step)?;
        }
        steps.push(step);
    }
    builder.finish(&steps, table, roots)
}
