//! Chooses a search's route. No other file does, and a plan never changes once it is made.
//!
//! For a dictionary with a table of parts, the selector is first rewritten as a predicate. The route
//! depends on whether that predicate can be solved, so solving it is part of making the plan. A search
//! that finds its index damaged gives up its plan, and asks [`Plan::after_damage`] for another. One that
//! hoped in vain for early hits asks [`Plan::after_early_hits`].

use std::io::Read;

use super::route::Route;
use super::routes::{Candidates, CodePoints};
use super::select::{SearchOptions, Selector, Test};
use super::sink::{HitFields, Locate};
use super::source::Source;
use crate::input::{IndexedText, Loaded};
use crate::matching::solver::{Bound, Locator, LocatorBuilder, Predicates};
use crate::model::index::{IdSet, Parts};

/// A route, with all that is needed to follow it.
pub struct Plan<'a> {
    route: Route,
    task: Task<'a>,
}

/// The work that a plan leaves to be done. Several routes differ only in the candidates that they test.
pub enum Task<'a> {
    /// No entries are wanted, so nothing is read.
    Nothing,
    TestCodePoints(&'a CodePoints),
    ReadStream(&'a mut dyn Read),
    ScanText(&'a [u8]),
    ScanStartOfText(&'a [u8]),
    TestCandidates(Candidates<'a>),
    /// Give the entries at these roots. They are the selected entries and the faulty ones.
    GiveFromTable {
        indexed: &'a IndexedText,
        table: Box<Parts<'a>>,
        roots: IdSet,
        /// Finds the nodes that the sink wants singled out, if it wants any.
        locator: Option<Locator>,
    },
}

impl<'a> Plan<'a> {
    /// Plans a search for a sink that wants these fields.
    pub fn new(
        selector: &Selector,
        source: Source<'a>,
        wanted_fields: HitFields,
        options: SearchOptions,
    ) -> Plan<'a> {
        let planner = Planner { selector, wanted_fields, options, may_seek_early_hits: true };
        match source {
            Source::CodePoints(list) => planner.plan(Route::CodePoints, || Task::TestCodePoints(list)),
            Source::Stream(stream) => planner.plan(Route::Stream, move || Task::ReadStream(stream)),
            Source::Loaded(dictionary) => planner.for_dictionary(dictionary),
        }
    }

    /// Plans to search a dictionary again, now that its first entries have had too few hits.
    pub fn after_early_hits(
        selector: &Selector,
        dictionary: &'a Loaded,
        wanted_fields: HitFields,
        options: SearchOptions,
    ) -> Plan<'a> {
        Planner { selector, wanted_fields, options, may_seek_early_hits: false }.for_dictionary(dictionary)
    }

    /// Plans to search a dictionary again without its index. That can't be done if it has no text.
    pub fn after_damage(dictionary: &'a Loaded) -> Option<Plan<'a>> {
        let text = dictionary.text()?;
        Some(Plan { route: Route::Scan, task: Task::ScanText(text) })
    }

    pub fn route(&self) -> Route {
        self.route
    }

    pub fn into_task(self) -> Task<'a> {
        self.task
    }
}

/// What the choice of a route depends on, besides the source.
struct Planner<'s> {
    selector: &'s Selector,
    wanted_fields: HitFields,
    options: SearchOptions,
    may_seek_early_hits: bool,
}

impl Planner<'_> {
    /// Whether the search wants no entries, as with `-m 0`. It still has a route to report, but it must
    /// not spend time on the index.
    fn reads_nothing(&self) -> bool {
        self.options.limit == Some(0)
    }

    /// Whether the search ends after some hits, and takes them in the order of the text.
    fn wants_first_hits(&self) -> bool {
        self.options.limit.is_some() && self.options.tree_match && self.wanted_fields.order.is_none()
    }

    fn plan<'a>(&self, route: Route, make_task: impl FnOnce() -> Task<'a>) -> Plan<'a> {
        let task = if self.reads_nothing() { Task::Nothing } else { make_task() };
        Plan { route, task }
    }

    fn for_dictionary<'a>(&self, dictionary: &'a Loaded) -> Plan<'a> {
        if let Some(indexed) = dictionary.indexed() {
            let plan = match indexed.parts() {
                Some(table) if self.options.uses_parts => self.with_table(dictionary, indexed, table),
                // The index is of version 1, or the user has said `--disable-parts`.
                _ => self.filter_everything(dictionary, indexed),
            };
            if let Some(plan) = plan {
                return plan;
            }
        }
        self.plan(Route::Scan, || Task::ScanText(dictionary.text().unwrap_or_default()))
    }

    /// Plans to use a table of parts, or returns `None` if a scan is better.
    fn with_table<'a>(
        &self,
        dictionary: &'a Loaded,
        indexed: &'a IndexedText,
        table: Parts<'a>,
    ) -> Option<Plan<'a>> {
        let mut predicates = Predicates::default();
        let bound = add_predicate(self.selector, &mut predicates);

        if !bound.is_exact && predicates.is_idle(bound) {
            return self.filter_everything(dictionary, indexed);
        }

        let route = if !bound.is_exact {
            Route::Narrow
        } else if self.wanted_fields.needs_parsing() {
            Route::DecideThenParse
        } else {
            Route::Decide
        };
        if self.reads_nothing() {
            return Some(Plan { route, task: Task::Nothing });
        }

        if self.may_seek_early_hits
            && self.wants_first_hits()
            && !predicates.only_follows_links(bound)
            && let Some(text) = dictionary.text()
        {
            return Some(Plan { route: Route::EarlyHits, task: Task::ScanStartOfText(text) });
        }

        let solved = match self.options.limit.and_then(|limit| usize::try_from(limit).ok()) {
            // A loose bound doesn't tell how many of its entries will be selected.
            Some(wanted) if bound.is_exact => predicates.solve_first(bound, &table, wanted),
            _ => predicates.solve(bound, &table),
        };
        let Ok(allowed) = solved else {
            // Solving ran into a limit. Testing the entries one by one either gives the answer, or
            // says for which entry it can't be had.
            return self.filter_everything(dictionary, indexed);
        };
        // Every search must visit the faulty entries, to report them.
        let roots = allowed.or(&table.faults());

        let locator = if route == Route::DecideThenParse { self.locator(&table, &roots) } else { None };
        let route = if locator.is_some() { Route::Decide } else { route };

        let task = match route {
            Route::Decide => Task::GiveFromTable { indexed, table: Box::new(table), roots, locator },
            Route::DecideThenParse => Task::TestCandidates(Candidates::of_roots(indexed, &table, roots)),
            _ => Task::TestCandidates(Candidates::of_roots(indexed, &table, roots).filtered()),
        };
        Some(Plan { route, task })
    }

    /// What spares the hits at `roots` from being parsed, if there are enough of them to pay for it.
    fn locator(&self, table: &Parts<'_>, roots: &IdSet) -> Option<Locator> {
        let hits = self.options.limit.unwrap_or(u64::MAX).min(roots.len() as u64);
        if hits < self.options.tuning.min_located_hits as u64 {
            return None;
        }
        let what = self.wanted_fields.locate?;
        if hits == roots.len() as u64 {
            return locator(self.selector, what, table, roots);
        }
        // A faulty entry is no hit, so it doesn't count towards the limit.
        let reached: IdSet = roots.iter().take(hits as usize + table.faults().len()).collect();
        locator(self.selector, what, table, &reached)
    }

    /// Plans to put every entry to the filters, or returns `None` if a scan is better.
    fn filter_everything<'a>(&self, dictionary: &Loaded, indexed: &'a IndexedText) -> Option<Plan<'a>> {
        // Filters that can turn no entry away only slow the reading down, unless they were asked for.
        let can_scan = self.options.uses_parts && dictionary.text().is_some();
        if can_scan && !self.selector.requirement().is_indexed() {
            return None;
        }
        Some(self.plan(Route::Filter, || {
            Task::TestCandidates(Candidates::of_entries(indexed, indexed.all_entries()).filtered())
        }))
    }
}

/// Adds to `predicates` one for the whole selector, and returns it.
fn add_predicate<'s>(selector: &'s Selector, predicates: &mut Predicates<'s>) -> Bound {
    let mut alternatives = Vec::with_capacity(selector.tests.len());
    for test in &selector.tests {
        alternatives.push(match test {
            Test::Pattern(pattern) => predicates.pattern(pattern),
            Test::Query(query) => predicates.query(query),
        });
    }
    let any_test = predicates.any(&alternatives);

    let mut requirements = Vec::new();
    for condition in selector.conditions.iter() {
        requirements.push(predicates.condition(condition));
    }
    requirements.push(if selector.invert { predicates.not(any_test) } else { any_test });
    predicates.all(&requirements)
}

// Makes the locator that singles out a selector's nodes in the table of parts, as a tester does in a tree.

/// The locator for the selected entries at `roots`. If there is none, those entries must be parsed.
fn locator(selector: &Selector, what: Locate, table: &Parts<'_>, roots: &IdSet) -> Option<Locator> {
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
                Test::Pattern(pattern) => builder.predicates.pattern(pattern),
                Test::Query(query) => builder.predicates.query(query),
            };
            step = builder.if_matching(matching, step)?;
        }
        steps.push(step);
    }
    builder.finish(&steps, table, roots)
}
