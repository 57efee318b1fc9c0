//! Runs a search in each of the ways that a text can arrive.

use std::io::{Cursor, Read};

use anyhow::Result;

use crate::input::{Bytes, RunningText};
use crate::like::{Notations, Replacements, Resolver, SolverOptions, Solvers};
use crate::search::text::blocks::{Sharing, Threads, search, search_whole};
use crate::search::text::line::{BinaryFiles, Line, LineFields, LineOptions, LineSink, Match};
use crate::search::text::selection::Selection;
use crate::search::text::{Matcher, Phrases, Sought};

pub const MATCHING_LINES: LineOptions =
    LineOptions { invert: false, limit: None, before: 0, after: 0, binary_files: BinaryFiles::Report };

/// A line as the sink was given it.
#[derive(Debug, PartialEq)]
pub struct GivenLine {
    pub text: Vec<u8>,
    pub number: u64,
    pub offset: u64,
    pub is_selected: bool,
    pub starts_group: bool,
    pub matches: Vec<Match>,
}

impl LineSink for Vec<GivenLine> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        let Line { text, number, offset, is_selected, starts_group, matches } = *line;
        self.push(GivenLine {
            text: text.into(),
            number,
            offset,
            is_selected,
            starts_group,
            matches: matches.into(),
        });
        Ok(())
    }

    fn wanted_fields(&self) -> LineFields {
        LineFields { number: true, offset: true, matches: true, readings: true }
    }
}

/// A stream that gives only a few bytes at each read.
struct Trickle {
    text: Cursor<Vec<u8>>,
    step: usize,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.step.min(buffer.len());
        self.text.read(&mut buffer[..length])
    }
}

/// The lines that a search gives. They must be the same from memory, from a pipe that gives `step` bytes at a time, and
/// from chunks of that size, on one thread and on several.
pub fn searched(text: &[u8], sought: &Sought<'_>, options: LineOptions, step: usize) -> Vec<GivenLine> {
    let phrases = Phrases::new(sought).unwrap();
    let solvers = sought.is_loose.then(|| Solvers::new(None));
    let (notations, replacements) = (Notations::usual(), Replacements::default());
    let solver = solvers.as_ref().map(|solvers| solvers.solver(SolverOptions::VERDICTS_ONLY));
    let mut matcher =
        Matcher::new(&phrases, solver.map(|solver| Resolver::new(solver, &notations, &replacements)));

    let whole = RunningText::Plain { bytes: Bytes::Owned(text.to_vec()), ascii_bytes: 0 };
    let piped = RunningText::Stream(Box::new(Trickle { text: Cursor::new(text.to_vec()), step }));
    let [from_memory, from_pipe] = [whole, piped].map(|text| {
        let mut given = Vec::new();
        search(text, &mut matcher, options, Threads::AsUseful, Some(&mut given)).unwrap();
        given
    });
    assert!(from_pipe == from_memory, "a pipe gave {from_pipe:?}, and not {from_memory:?}");

    for threads in [1, 3] {
        let mut given = Vec::new();
        let mut selection = Selection::new(options, &mut matcher, Some(&mut given));
        let sharing = Sharing { chunk_bytes: step, threads };
        search_whole(&Bytes::Owned(text.to_vec()), 0, sharing, &mut selection).unwrap();
        assert!(given == from_memory, "{threads} threads gave {given:?}, and not {from_memory:?}");
    }
    from_memory
}
