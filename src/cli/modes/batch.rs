//! `--batch`: answers each line of standard input as a pattern, with the dictionaries opened once.

use std::slice;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::cli::args::Arguments;
use crate::cli::patterns::PatternText;
use crate::cli::session::{Answer, Faults, PatternSearch, Selectors, Session, questions, statistics};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::input::{Input, Loaded};

/// Making an index costs about as much as this many searches without one.
const SEARCHES_BEFORE_INDEXING: usize = 3;

pub struct Batch {
    search: PatternSearch,
}

/// A dictionary that stays in memory for the whole batch.
struct HeldDictionary<'a> {
    input: &'a Input,
    loaded: Loaded,
    faults: Faults,
}

/// One line of the batch, compiled.
struct CompiledLine {
    selectors: Selectors,
    /// How long the compiling took, for `--statistics`.
    preparation: Duration,
}

impl Batch {
    pub fn read(arguments: &Arguments) -> Result<Batch> {
        let mut search = PatternSearch::read(arguments, settings::patterns_of_batch(arguments)?)?;
        questions::settle_for_batch(&mut search.common)?;
        Ok(Batch { search })
    }

    pub fn run(&self) -> Result<Status> {
        let PatternSearch { common, criteria, code_points, .. } = &self.search;
        let mut session = Session::new(common);
        let mut dictionaries = self.load_dictionaries(&mut session)?;
        // With nothing to search, empty answers would falsely say that nothing matches.
        if dictionaries.is_empty() && code_points.is_none() && session.troubles() > 0 {
            return Ok(Status::Trouble);
        }

        let compiler = criteria.patterns.compiler();
        let compile = |pattern: &PatternText| {
            let started = Instant::now();
            let selectors = criteria.selectors(&compiler, slice::from_ref(pattern), &common.inputs.list)?;
            Ok(CompiledLine { selectors, preparation: started.elapsed() })
        };
        let mut searches = 0;
        questions::answer_each(&mut session, compile, |question, pattern, session| {
            if searches == SEARCHES_BEFORE_INDEXING && common.use_index {
                for dictionary in &mut dictionaries {
                    dictionary.loaded.index_in_memory();
                }
            }
            searches += 1;
            self.answer(&question, pattern, &mut dictionaries, session)
        })
    }

    fn load_dictionaries(&self, session: &mut Session<'_>) -> Result<Vec<HeldDictionary<'_>>> {
        let mut dictionaries = Vec::new();
        for input in &self.search.common.inputs.list {
            let Some(dictionary) = session.open_dictionary(input)? else { continue };
            match dictionary.load() {
                Ok(loaded) => dictionaries.push(HeldDictionary { input, loaded, faults: Faults::default() }),
                Err(error) => session.report(&input.name(), error)?,
            }
        }
        Ok(dictionaries)
    }

    fn answer(
        &self,
        question: &CompiledLine,
        pattern: PatternText,
        dictionaries: &mut [HeldDictionary<'_>],
        session: &mut Session<'_>,
    ) -> Result<()> {
        let earlier_troubles = session.troubles();
        let mut answer = Answer::new(&self.search, session);
        if let Some(list) = &self.search.code_points {
            answer.search_code_points(question.selectors.usual(), list)?;
        }
        for HeldDictionary { input, loaded, faults } in dictionaries {
            answer.search_loaded(question.selectors.for_input(input), input, loaded, faults)?;
        }

        let totals = answer.statistics;
        let has_failed = session.troubles() > earlier_troubles;
        session.end_answer(has_failed.then_some("the search failed; see standard error"))?;
        if self.search.prints_statistics {
            let patterns = &self.search.criteria.patterns;
            statistics::write(&totals, question.preparation, patterns, &[pattern], session.printer.out())?;
        }
        Ok(())
    }
}
