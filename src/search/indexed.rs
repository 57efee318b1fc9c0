//! Visits only the entries that the index lets through.

use anyhow::{Result, ensure};

use super::Statistics;
use super::scan::{Halt, Scanner};
use super::sink::Sink;
use crate::eids::next_line;
use crate::index::{Candidate, Candidates, Index};

/// If the index turns out to be damaged or of no use, returns the offset from which the text must be read
/// without it. All that was found before then came from checked blocks, and stands.
pub fn search(
    scanner: &mut Scanner<'_>,
    index: &Index,
    text: &[u8],
    sink: &mut impl Sink,
) -> Result<Option<usize>> {
    let options = scanner.options;
    let mut unread_from = Some(0);
    if let Ok(mut candidates) = Candidates::new(index, scanner.selector.need(), options.stages) {
        // Reading straight through is then faster, as it can use several threads.
        if candidates.is_useless && !options.stages.observed {
            return Ok(Some(0));
        }
        let outcome = visit(scanner, &mut candidates, text, sink);
        scanner.counts += Statistics { filters: candidates.counts, ..Statistics::default() };
        if options.debug_index {
            sink.trace(&candidates.describe());
        }
        unread_from = outcome?;
    }
    ensure!(unread_from.is_none() || !options.debug_index, "--bitvec-debug: the index is damaged");
    Ok(unread_from)
}

fn visit(
    scanner: &mut Scanner<'_>,
    candidates: &mut Candidates<'_>,
    text: &[u8],
    sink: &mut impl Sink,
) -> Result<Option<usize>> {
    let mut unread_from = 0;
    let may_copy = scanner.selector.need_is_exact && !sink.wants().tree && !scanner.options.stages.observed;
    loop {
        let batch = match candidates.next_batch() {
            Ok(Some(batch)) => batch,
            Ok(None) => return Ok(None),
            Err(_) => return Ok(Some(unread_from)),
        };
        // Touching a batch's entries together lets their cache misses overlap.
        let touch = |all, &Candidate { start, .. }| all ^ text[start] ^ text.get(start + 48).unwrap_or(&0);
        if sink.wants().tree || sink.wants().text {
            std::hint::black_box(batch.iter().fold(0, touch));
        }
        for &Candidate { start, line_bytes } in batch {
            if start < unread_from {
                return Ok(Some(unread_from));
            }
            let halt = if may_copy && line_bytes > 1 {
                scanner.copy(text, start..start + line_bytes, sink)?
            } else {
                let parsed = scanner.parser.parse(&text[start..], true);
                scanner.take(text, start, parsed, true, true, sink)?
            };
            unread_from = match halt {
                Halt::At(next) => next,
                Halt::Fault(_, fault) => {
                    scanner.report(text, start, fault, sink)?;
                    next_line(text, start + fault.resume_after).unwrap_or(text.len())
                }
                Halt::Inside(_) | Halt::Enough => return Ok(None),
            };
        }
    }
}
