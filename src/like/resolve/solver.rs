//! Has each different description decided once, and several at a time on several threads.

use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};

use super::filter::Occurrence;
use super::finder::Finder;
use super::found::{Flaw, Notation, Notations};
use super::judge::{Case, Judge, SolverOptions};
use super::resolution::{Doubt, Resolution};
use crate::input::{Loaded, built_in_dictionary, built_in_index};
use crate::like::shortlist::CandidatePool;
use crate::like::trees::Splits;
use crate::model::ids_table::Region;
use crate::model::index::Index;
use crate::support::ordered::{self, Flow, Workers};

/// The resolutions are kept until they fill about this much, and then all dropped. That is room for every
/// description that a large canon has, and still little for an endless pipe.
const MAX_REMEMBERED_BYTES: usize = 6 << 20;
/// Roughly the memory of a resolution or a candidate, besides its text.
const BYTES_PER_RECORD: usize = 128;
/// The most that all the threads' pools may keep of what they have looked up, for the same reason.
const MAX_POOL_BYTES: usize = 12 << 20;

/// A description, or a piece of one, with what takes its place if that is sure.
pub struct Described {
    pub place: Range<usize>,
    pub replacement: Option<String>,
}

/// The built-in dictionary, from which any thread can have a solver.
pub struct Solvers {
    dictionary: Loaded,
    splits: Splits<'static>,
}

impl Solvers {
    pub fn new(region: Option<Region>) -> Solvers {
        static ALL_FORMS: LazyLock<Index> = LazyLock::new(|| built_in_index(None));
        Solvers { dictionary: built_in_dictionary(region), splits: Splits::new(&ALL_FORMS) }
    }

    pub fn solver<'a>(&'a self, options: SolverOptions<'a>) -> Solver<'a> {
        // The sets don't narrow the field, since the next best character in a set is still the wrong one.
        let pool =
            CandidatePool::new(&self.dictionary, &self.splits, &[]).expect("the build script made its parts");
        Solver::new(&self.splits, pool, options)
    }
}

pub struct Solver<'a> {
    judges: Workers<Judge<'a>>,
    remembered: HashMap<Case, Rc<Resolution>>,
    remembered_bytes: usize,
}

impl<'a> Solver<'a> {
    pub fn new(splits: &'a Splits<'a>, mut pool: CandidatePool<'a>, options: SolverOptions<'a>) -> Self {
        // Each thread has a cache, and there is one more that they share.
        pool.limit_cache(MAX_POOL_BYTES / (ordered::threads_for(usize::MAX) + 1));
        let judges = Workers::of(Judge::new(splits, pool, options));
        Solver { judges, remembered: HashMap::default(), remembered_bytes: 0 }
    }

    /// Solves descriptions that are about to be asked for. That changes no answer, but lets threads share the work.
    pub fn prepare(&mut self, upcoming: &[(Notation, &str)]) {
        let mut seen = HashSet::default();
        let mut cases: Vec<Case> =
            upcoming.iter().map(|&(notation, content)| Case::of(notation, content)).collect();
        cases.retain(|case| !self.remembered.contains_key(case) && seen.insert(case.clone()));
        self.solve(cases);
    }

    pub fn resolve(&mut self, occurrence: &Occurrence<'_>) -> Rc<Resolution> {
        self.resolve_content(occurrence.notation, occurrence.content, occurrence.flaw)
    }

    fn resolve_content(&mut self, notation: Notation, content: &str, flaw: Option<Flaw>) -> Rc<Resolution> {
        if let Some(flaw) = flaw {
            return Rc::new(Resolution::of(Err(Doubt::Flawed(flaw))));
        }
        let case = Case::of(notation, content);
        if !self.remembered.contains_key(&case) {
            self.solve(vec![case.clone()]);
        }
        Rc::clone(&self.remembered[&case])
    }

    /// The descriptions in some whole lines, in order.
    pub fn descriptions_in(&mut self, text: &[u8]) -> Vec<Described> {
        let notations = Notations::all();
        let mut finder = Finder::new(&notations);
        let mut descriptions = Vec::new();
        while let Some(found) = finder.next(text, text.len()) {
            let content = String::from_utf8_lossy(&text[found.content]);
            let replacement = self.resolve_content(found.notation, &content, found.flaw).replacement();
            if found.kept.is_empty() {
                descriptions.push(Described { place: found.whole, replacement });
            } else {
                descriptions.push(Described { place: found.whole.start..found.kept.start, replacement });
                descriptions.push(Described {
                    place: found.kept.end..found.whole.end,
                    replacement: Some(String::new()),
                });
            }
        }
        descriptions
    }

    /// Afterwards all of these are remembered, though earlier ones may not be.
    fn solve(&mut self, cases: Vec<Case>) {
        if cases.is_empty() {
            return;
        }
        if self.remembered_bytes > MAX_REMEMBERED_BYTES {
            self.remembered.clear();
            self.remembered_bytes = 0;
        }

        let remember = |job: usize, resolution: Resolution| {
            self.remembered_bytes +=
                cases[job].text.len() + BYTES_PER_RECORD * (1 + resolution.candidates.len());
            self.remembered.insert(cases[job].clone(), Rc::new(resolution));
            Ok(Flow::Continue)
        };
        self.judges
            .run(cases.len(), |judge, job| judge.decide(&cases[job]), remember)
            .expect("nothing here fails");
    }
}
