//! Has each different description decided once, and several at a time on several threads.

use std::rc::Rc;
use std::sync::LazyLock;

use foldhash::{HashMap, HashSet};

use super::case::Case;
use super::judge::{Judge, SolverOptions};
use super::resolution::Resolution;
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

/// The built-in dictionary, from which any thread can have a solver.
pub struct Solvers {
    pub dictionary: Loaded,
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
    shares_work: bool,
}

impl<'a> Solver<'a> {
    pub fn new(splits: &'a Splits<'a>, mut pool: CandidatePool<'a>, options: SolverOptions<'a>) -> Self {
        // Each thread has a cache, and there is one more that they share.
        pool.limit_cache(MAX_POOL_BYTES / (ordered::threads_for(usize::MAX) + 1));
        let judges = Workers::of(Judge::new(splits, pool, options));
        Solver {
            judges,
            remembered: HashMap::default(),
            remembered_bytes: 0,
            shares_work: options.shares_work,
        }
    }

    /// Solves descriptions that are about to be asked for. That changes no answer, but lets threads share the work.
    pub fn prepare<'c>(&mut self, upcoming: impl Iterator<Item = &'c Case>) {
        if !self.shares_work {
            return;
        }
        let mut seen = HashSet::default();
        let new = upcoming.filter(|&case| !self.remembered.contains_key(case) && seen.insert(case));
        self.solve(new.cloned().collect());
    }

    pub fn resolve(&mut self, case: &Case) -> Rc<Resolution> {
        if !self.remembered.contains_key(case) {
            self.solve(vec![case.clone()]);
        }
        Rc::clone(&self.remembered[case])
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
