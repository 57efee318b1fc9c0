//! Looks for a few hits at the start of a text, before a predicate is solved.
//!
//! Solving has a fixed cost, since it works on the inner parts however few hits are wanted. If nearly every
//! entry matches, as in `-m3 -Q 'contains 2 Part'`, testing the first entries is over sooner.

use anyhow::Result;

use super::emitter::Emitter;
use super::parsed::Passage;
use super::scanner::{Halt, Scanner};
use super::searcher::Searcher;
use crate::search::select::Test;

/// Each variable of a query makes the test of an entry about so many times slower, and solving hardly slower.
const SLOWDOWN_PER_VARIABLE: usize = 8;

/// Gives hits from the start of the text, for as long as they come fast enough to reach the limit soon.
/// It stops before an entry that is faulty or can't be decided, and leaves that to the next route.
pub fn give_early_hits(searcher: &mut Searcher<'_>, text: &[u8], emitter: &mut Emitter<'_>) -> Result<()> {
    let tuning = searcher.options.tuning;
    let most_bytes =
        tuning.max_early_bytes / SLOWDOWN_PER_VARIABLE.pow(most_variables(searcher.selector.tests()));
    let passage = Passage::whole(text);

    let mut range = 0..tuning.first_early_bytes.min(most_bytes).min(text.len());
    loop {
        let give = |scanner: &mut Scanner<'_>, span| emitter.give_parsed(scanner, passage, span);
        let Halt::Finished { next } = searcher.scanner.scan(passage, range, give)? else { return Ok(()) };

        let bytes_to_limit = next.saturating_mul(emitter.limit()).checked_div(emitter.selected() as usize);
        if next >= text.len() || bytes_to_limit.is_none_or(|bytes| bytes > most_bytes) {
            return Ok(());
        }
        range = next..text.len().min(2 * next);
    }
}

fn most_variables(tests: &[Test]) -> u32 {
    let variables_of = |test: &Test| match test {
        Test::Pattern(_) => 0,
        Test::Query(query) => query.variables().len() as u32,
    };
    tests.iter().map(variables_of).max().unwrap_or(0)
}
