//! What `--statistics` and `--bitvec-debug` say of a search.

use std::time::Duration;

use anyhow::Result;

use crate::cli::patterns::{PatternText, Patterns};
use crate::output::Out;
use crate::search::{Route, Statistics};

/// Writes the line of `--statistics`. docs/reference/differences.md lists its fields.
pub fn write(
    statistics: &Statistics,
    preparation: Duration,
    patterns: &Patterns,
    texts: &[PatternText],
    out: &mut Out,
) -> Result<()> {
    let Statistics { filters, tested, selected, memo } = statistics;
    let compiler = patterns.compiler().quiet();
    let queries = texts.iter().map(|text| compiler.explain(text)).collect::<Result<Vec<_>>>()?;
    out.line(format_args!(
        "STATS {} {} {} {tested} {selected} {} {} {:.6} {} {:.6} {}",
        filters.checks,
        filters.lambda_hits,
        filters.bdd_hits,
        memo.checks,
        memo.hits,
        user_time().as_secs_f64(),
        filters.bdd_nodes,
        preparation.as_secs_f64(),
        queries.join(" "),
    ))?;
    Ok(out.flush()?)
}

/// What `--bitvec-debug` says of one source.
pub fn trace(route: Route, statistics: &Statistics) -> String {
    let Statistics { filters, tested, selected, .. } = statistics;
    format!(
        "plan: {route}\n  {} candidates, {} after lambda, {} after a BDD of {} nodes, {tested} tested, {selected} selected",
        filters.checks, filters.lambda_hits, filters.bdd_hits, filters.bdd_nodes,
    )
}

#[cfg(unix)]
fn user_time() -> Duration {
    // SAFETY: `rusage` is all integers, so zeros are a valid value of it, and `getrusage` writes
    // only to the one that it is given.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    Duration::from_secs(usage.ru_utime.tv_sec as u64) + Duration::from_micros(usage.ru_utime.tv_usec as u64)
}

#[cfg(not(unix))]
fn user_time() -> Duration {
    Duration::ZERO
}
