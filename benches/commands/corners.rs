//! The searches whose cost is mostly in selecting: variables, nested relations, ordinals and the like.

use crate::case::{Case, Invocation, Program};
use crate::files::{ANSWER, BUILT_IN_COPY};

/// Without an index some of these take seconds.
const ROUNDS_WITHOUT_INDEX: usize = 1;

const SEARCHES: [&[&str]; 18] = [
    &["--heads", "@⿱⿱???"],
    &["--heads", "-Q", "first 口"],
    &["--heads", "-Q", "3rd 一"],
    &["--heads", "-Q", "starts 口"],
    &["--heads", "-Q", "口 in (Part surrounds Part)"],
    &["--heads", "-Q", "口 left of (Part above Part)"],
    &["--heads", "-Q", "Up is 虫 or (Part above Up); contains 2 Up"],
    &["--heads", "-Q", "$x just above $x"],
    &["--heads", "-Q", "$x just left of $x"],
    &["--heads", "-Q", "contains 3 $x"],
    &["--heads", "-Q", "contains exactly 3 $x"],
    &["--heads", "-Q", "Character = row($x then Part then $x)"],
    &["--heads", "-Q", "Character = row($x then Anything then $x)"],
    &["--heads", "-v", "-Q", "$x not $x"],
    &["--heads", "-Q", "contains ($x left of $y), contains ($y above $x)"],
    &["--heads", "-Q", "$x left of $y above $z"],
    &["--heads", "-m10", "-Q", "$x left of $y above $z"],
    &["--color=always", "-Q", "$x just above $x"],
];

pub fn against_cat() -> Vec<Case> {
    let mut cases = Vec::new();
    for search in SEARCHES {
        let command = Invocation::new(Program::Idsgrep, &[search, &["-dhan"]].concat());
        let cat = Invocation::new(Program::CatOfAnswer, &[ANSWER]);
        cases.push(Case::new(search.join(" "), command, cat));
    }
    cases
}

/// No ratio here should be above 1.
pub fn against_no_index() -> Vec<Case> {
    let mut cases = Vec::new();
    for search in SEARCHES {
        let indexed = Invocation::new(Program::Idsgrep, &[search, &[BUILT_IN_COPY]].concat());
        let unindexed = Invocation::new(Program::Idsgrep, &[search, &["-I", BUILT_IN_COPY]].concat());
        cases.push(Case::new(search.join(" "), indexed, unindexed).with_max_rounds(ROUNDS_WITHOUT_INDEX));
    }
    cases
}
