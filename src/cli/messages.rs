//! Words the trouble with an input, for every mode.

use std::io;

use anyhow::Error;

use crate::input::{ENCODING_ADVICE, NotUtf8, PROBLEMS_SHOWN, Problem, Severity};
use crate::support::diagnostic::{LineError, say, warn};

/// The error with its place: `FILE: what`, or `FILE:LINE: what`.
pub fn placed(name: &str, error: &Error) -> String {
    let has_own_place = error.chain().next().is_some_and(|outermost| outermost.is::<Problem>());
    if has_own_place {
        return error.to_string();
    }
    if let Some(LineError { line, cause }) = LineError::outermost(error) {
        return format!("{name}:{line}: {cause:#}");
    }
    let in_stream = error.downcast_ref::<io::Error>().and_then(io::Error::get_ref);
    if error.is::<NotUtf8>() || in_stream.is_some_and(|cause| cause.is::<NotUtf8>()) {
        return format!("{name}: {error:#}; {ENCODING_ADVICE}");
    }
    format!("{name}: {error:#}")
}

/// Shows a fault as an error, and anything less as a warning.
pub fn show_problem(problem: &Problem) {
    if problem.severity >= Severity::Fault {
        say(problem);
    } else {
        warn(problem);
    }
}

/// Shows the first few problems, and counts the rest. Returns whether any is a fault.
pub fn show_problems(problems: &[Problem]) -> bool {
    for problem in problems.iter().take(PROBLEMS_SHOWN) {
        show_problem(problem);
    }
    let worst = problems.iter().map(|problem| problem.severity).max().unwrap_or(Severity::Remark);
    if problems.len() > PROBLEMS_SHOWN {
        let what = match worst {
            Severity::Remark => "warnings",
            Severity::BadRow | Severity::Unfit => "bad rows skipped",
            Severity::Fault | Severity::Fatal => "faults",
        };
        warn(format_args!("{} {what} in all; --check lists them", problems.len()));
    }
    worst >= Severity::Fault
}
