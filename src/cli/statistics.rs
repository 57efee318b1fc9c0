//! The line that `--statistics` prints.

use std::time::Duration;

use anyhow::Result;

use super::patterns::{PatternText, Patterns};
use crate::output::Out;
use crate::search::Statistics;

pub fn write(
    statistics: &Statistics,
    preparation: Duration,
    patterns: &Patterns,
    texts: &[PatternText],
    out: &mut Out,
) -> Result<()> {
    let Statistics { filters, tree_checks, tree_hits, memo } = statistics;
    let compiler = patterns.compiler().quiet();
    let queries = texts.iter().map(|text| compiler.explain(text)).collect::<Result<Vec<_>>>()?;
    out.line(format_args!(
        "STATS {} {} {} {tree_checks} {tree_hits} {} {} {:.6} {} {:.6} {}",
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
