//! Runs one search: makes its plan, follows it, and starts again if that ends early or meets a damaged index.

use anyhow::Result;

use super::plan::{Plan, Task};
use super::route::Route;
use super::routes::{
    Emitter, FaultListener, Searcher, give_early_hits, give_from_table, read_stream, scan_text,
    test_candidates, test_code_points,
};
use super::select::{SearchOptions, Selector};
use super::sink::Sink;
use super::source::Source;
use super::statistics::Statistics;
use crate::input::{DamagedIndex, Loaded, Origins};

/// What a search did. It has a route and statistics even if it ended in an error.
pub struct Outcome {
    pub result: Result<()>,
    /// The last route that the search took.
    pub route: Route,
    pub statistics: Statistics,
    /// For a stream that was left early, the offset at which the last selected entry ends.
    pub stopped_at: Option<u64>,
}

/// Gives the sink each entry of the source that the selector selects, and tells `on_fault` of each
/// entry that doesn't parse.
pub fn search(
    selector: &Selector,
    options: SearchOptions,
    source: Source<'_>,
    sink: &mut dyn Sink,
    on_fault: FaultListener<'_>,
) -> Outcome {
    let dictionary = match source {
        Source::Loaded(dictionary) => Some(dictionary),
        Source::CodePoints(_) | Source::Stream(_) => None,
    };
    let origins = dictionary.map_or(&Origins::Own, Loaded::origins);
    let mut emitter = Emitter::new(sink, on_fault, options.limit, origins);
    let mut searcher = Searcher::new(selector, options);

    let plan = Plan::new(selector, source, emitter.wanted_fields(), options);
    let mut route = plan.route();
    let mut result = follow(plan, &mut searcher, &mut emitter);

    if route == Route::EarlyHits
        && result.is_ok()
        && !emitter.has_stopped()
        && let Some(dictionary) = dictionary
    {
        emitter.start_over();
        let plan = Plan::after_early_hits(selector, dictionary, emitter.wanted_fields(), options);
        route = plan.route();
        result = follow(plan, &mut searcher, &mut emitter);
    }

    if result.as_ref().is_err_and(|error| error.is::<DamagedIndex>()) {
        result = match dictionary.and_then(Plan::after_damage) {
            Some(plan) => {
                // The hits so far came from sound blocks, so they stand, and are not given again.
                emitter.start_over();
                route = plan.route();
                follow(plan, &mut searcher, &mut emitter)
            }
            // Only the built-in dictionary has no text to fall back on, so this binary is itself damaged.
            None => result,
        };
    }

    let mut statistics = searcher.statistics + searcher.scanner.take_statistics();
    statistics.selected = emitter.selected();
    Outcome { result, route, statistics, stopped_at: searcher.stopped_at }
}

fn follow(plan: Plan<'_>, searcher: &mut Searcher<'_>, emitter: &mut Emitter<'_>) -> Result<()> {
    match plan.into_task() {
        Task::Nothing => Ok(()),
        Task::TestCodePoints(list) => test_code_points(searcher, list, emitter),
        Task::ReadStream(stream) => read_stream(searcher, stream, emitter),
        Task::ScanText(text) => scan_text(searcher, text, emitter),
        Task::ScanStartOfText(text) => give_early_hits(searcher, text, emitter),
        Task::TestCandidates(candidates) => test_candidates(searcher, &candidates, emitter),
        Task::GiveFromTable { indexed, table, roots, locator } => {
            give_from_table(searcher, indexed, &table, &roots, locator.as_ref(), emitter)
        }
    }
}
