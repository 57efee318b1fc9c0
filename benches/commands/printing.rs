//! The searches whose cost is mostly in printing their answers.

use crate::case::{Case, Invocation, Program};
use crate::files::{ANSWER, BUILT_IN_COPY};

const SEARCHES: [&[&str]; 16] = [
    &["--color=always", "...木"],
    &["--color=always", "-Q", "日 left of 月"],
    &["--color=always", "-Q", "Part above 心"],
    &["--color=always", "-c", "indent", "...木"],
    &["-o", "...⿰木?"],
    &["--tree", "-m200", "...木"],
    &["--tree", "--color=always", "...木"],
    &["--info", "...木"],
    &["--ids", "...木"],
    &["--ids=full", "...木"],
    &["-c", "indent", "...木"],
    &["-c", "ascii", "...木"],
    &["--heads", "--sort=common", "?"],
    &["--info", "--sort=strokes", "...木"],
    &["--heads", "-v", "...一"],
    &["--heads", "-Q", "strokes 30-40"],
];

pub fn from_built_in() -> Vec<Case> {
    against_cat("-dhan")
}

pub fn from_indexed_copy() -> Vec<Case> {
    against_cat(BUILT_IN_COPY)
}

/// Each search of the dictionary that this argument names.
fn against_cat(dictionary: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for search in SEARCHES {
        let command = Invocation::new(Program::Idsgrep, &[search, &[dictionary]].concat());
        let cat = Invocation::new(Program::CatOfAnswer, &[ANSWER]);
        cases.push(Case::new(search.join(" "), command, cat));
    }
    cases
}
