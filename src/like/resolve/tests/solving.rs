//! Tests of the solver's shortcuts, against the built-in dictionary.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::input::{self, Input, ReadOptions};
use crate::like::resolve::case::Case;
use crate::like::resolve::finding::finder::{Finder, Finding};
use crate::like::resolve::finding::found::Notations;
use crate::like::resolve::judge::{CandidatesFor, SolverOptions};
use crate::like::resolve::resolution::Resolution;
use crate::like::resolve::solver::Solver;
use crate::like::shortlist::CandidatePool;
use crate::like::trees::Splits;

fn with_solver(candidates_for: CandidatesFor, work: impl FnOnce(&mut Solver<'_>)) {
    let (dictionary, _) = input::open(&Input::BuiltIn, &ReadOptions::default(), true).unwrap();
    let dictionary = dictionary.load().unwrap();
    let built_in = input::built_in_index(None);
    let splits = Splits::new(&built_in);
    let pool = CandidatePool::new(&dictionary, &splits, &[]).unwrap();
    let options = SolverOptions { conditions: &[], candidates_for, most_candidates: 10, shares_work: true };
    work(&mut Solver::new(&splits, pool, options));
}

fn case_of(description: &str) -> Case {
    let text = description.as_bytes();
    match Finder::new(&Notations::all()).next(text, text.len(), &mut |_| true) {
        Some(Finding::Description(found)) => Case::of(&found, text),
        _ => panic!("{description} is no description"),
    }
}

fn resolve(solver: &mut Solver<'_>, description: &str) -> Rc<Resolution> {
    solver.resolve(&case_of(description))
}

#[test]
fn a_repeated_description_is_solved_once() {
    with_solver(CandidatesFor::Doubtful, |solver| {
        let first = resolve(solver, "[金*本]");
        resolve(solver, "⿰氵胡");
        assert!(Rc::ptr_eq(&first, &resolve(solver, "[金*本]")));

        let on_one_page = resolve(solver, "※［＃「木＋毎」、12-3］");
        assert!(Rc::ptr_eq(&on_one_page, &resolve(solver, "※［＃「木＋毎」、345-6］")));
    });
}

#[test]
fn descriptions_that_are_solved_together_get_what_they_get_alone() {
    let descriptions =
        ["⿰氵胡", "⿻日丨", "⿰鼎⿱龜鹵", "⿰君邑", "⿰氵胡", "⿱土心", "⿰木⿱鼎心", "⿱相心"];
    let outcomes_after = |upcoming: &[Case]| {
        let mut outcomes = Vec::new();
        with_solver(CandidatesFor::All, |solver| {
            solver.prepare(upcoming.iter());
            outcomes.extend(descriptions.map(|ids| format!("{:?}", resolve(solver, ids))));
        });
        outcomes
    };
    assert_eq!(outcomes_after(&descriptions.map(case_of)), outcomes_after(&[]));
}

#[test]
fn notes_that_differ_only_in_their_codes_are_solved_apart() {
    with_solver(CandidatesFor::Doubtful, |solver| {
        assert_eq!(resolve(solver, "※［＃「日＋丨」、U+7531］").verdict, Ok('由'));
        assert_eq!(resolve(solver, "※［＃「日＋丨」、U+7532］").verdict, Ok('甲'));
    });
}

/// A verdict may come from a look-up alone. The candidates come from a ranking, which shares none of its search.
#[test]
fn a_ranking_bears_out_each_verdict() {
    let parts =
        ["木", "口", "手", "水", "金", "心", "火", "邑", "君", "胡", "古", "月", "日", "女", "人", "相"];
    let mut sure = BTreeSet::new();
    with_solver(CandidatesFor::All, |solver| {
        for operator in ['⿰', '⿱'] {
            for first in parts {
                for second in parts {
                    let ids = format!("{operator}{first}{second}");
                    let resolution = resolve(solver, &ids);
                    let exact = resolution.candidates.iter().filter(|candidate| candidate.distance == 0);
                    let exact: Vec<char> = exact.map(|candidate| candidate.character).collect();

                    if let Ok(c) = resolution.verdict {
                        assert!(exact.contains(&c), "{ids} gave {c}, but the exact ones are {exact:?}");
                        sure.insert(c);
                    }
                }
            }
        }
    });
    assert!(sure.len() > 100, "{sure:?}");
}
