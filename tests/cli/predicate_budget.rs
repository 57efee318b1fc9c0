//! Many patterns on an indexed file take a bounded amount of memory, and lose no match.

use crate::sandbox::{Outcome, Sandbox, binary};

/// Its bracketings take about two hundred predicates.
const COSTLY: &str = "@,,,,,,,,abcdefghi";

fn count_under_a_memory_cap(patterns: &str, dictionary: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("patterns", patterns).write("x.eids", dictionary).index("x.eids");
    let script = "ulimit -v 1500000; exec \"$0\" --count --file=patterns x.eids";
    Outcome::of(sandbox.command("sh").args(["-c", script]).arg(binary()), b"")
}

#[test]
fn patterns_past_the_budget_for_predicates_still_match() {
    let patterns = format!("{COSTLY}\n").repeat(150_000) + "⿰日月\n";
    count_under_a_memory_cap(&patterns, ",a,b,c,d,e,f,g,hi\n【明】⿰日月\n【林】⿰木木\n").prints("2\n");
}

#[test]
fn one_pattern_can_not_outspend_the_budget() {
    // A balanced tree of alternatives, so that it is not too deep.
    let pattern = (0..17).fold(COSTLY.to_owned(), |half, _| format!("|{half}{half}"));
    count_under_a_memory_cap(&pattern, ",a,b,c,d,e,f,g,hi\n【林】⿰木木\n").prints("1\n");
}
