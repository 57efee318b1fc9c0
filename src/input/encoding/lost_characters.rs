//! Notices a pipe from PowerShell 5, which by default sends `?` in place of each character beyond ASCII.
//!
//! In a pattern `?` is any part, so the answer would be wrong without being an error.

use std::io::{self, IsTerminal};

use memchr::memmem;

use super::sniff::Content;
use crate::input::io::{Peek, Problem, ProblemListener, Severity, Stream};
use crate::support::system::is_regular_file;

const WARNING: &str = "standard input has ? and no Han character. PowerShell 5 pipes each of those as ?, \
                       unless you first run $OutputEncoding = [Text.UTF8Encoding]::new()";

/// Warns if standard input seems to have come through such a pipe. Returns all of the stream.
pub fn check_for_lost_characters(
    stdin: Stream,
    content: Content,
    on_problem: ProblemListener,
) -> io::Result<Stream> {
    let is_windows_pipe = cfg!(windows) && !io::stdin().is_terminal() && !is_regular_file(io::stdin());
    if !is_windows_pipe {
        return Ok(stdin);
    }
    // A pattern may be one character. Prose and dictionaries have single question marks of their own.
    let sign = match content {
        Content::List | Content::Questions => "?",
        Content::Dictionary | Content::RunningText => "??",
    };
    let mut peek = Peek::new(stdin);
    peek.see_more()?;
    if peek.seen.is_ascii() && memmem::find(&peek.seen, sign.as_bytes()).is_some() {
        on_problem(&Problem::new(Severity::Remark, WARNING.into()));
    }
    Ok(peek.into_stream())
}
