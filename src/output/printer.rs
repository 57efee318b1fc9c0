//! The sink that prints.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use foldhash::HashSet;

use super::colour::{self, LINE, SOURCE};
use super::entry::EntryWriter;
use super::out::{Out, WriteError};
use super::sort::Sorter;
use super::{PrintOptions, Shape, drawing, json, say};
use crate::eids::{FaultKind, NodeId, OwnedText, Position};
use crate::search::{Hit, Sink, Wants, Written};

/// More than this from one source would only bury the first. `--check` lists them all.
const MAX_FAULTS_SHOWN: u64 = 20;
const MAX_FORK_BYTES: usize = 1 << 20;
/// A fork leaves larger entries, whose indented text could be huge, to the sink that can write.
const MAX_FORK_NODES: usize = 2000;
const LEFT_BY_FORK: &str = "left to the sink that writes";

/// The source being searched.
#[derive(Default)]
struct Source {
    /// For JSON.
    label: String,
    /// For `-l` and `--count`, which print a name as it is.
    listed: Vec<u8>,
    /// For messages.
    name: String,
    is_prefixed: bool,
    faults: u64,
}

pub struct Printer {
    options: PrintOptions,
    pub out: Out,
    wants: Wants,
    writer: EntryWriter,
    source: Source,
    /// The pattern being answered, in a batch.
    pattern: Option<String>,
    /// How many results this answer has had.
    results: u64,
    heads: HashSet<OwnedText>,
    sorter: Option<Sorter>,
    /// A batch reports each fault once, not once a pattern.
    pub repeats_search: bool,
    pub has_faults: bool,
    is_fork: bool,
}

impl Printer {
    pub fn new(options: PrintOptions, out: Out) -> Printer {
        let one_line = options.batch || (options.only_parts && options.cooking.raw);
        let own_line = one_line || options.sort.is_some();
        Printer {
            options,
            out,
            wants: wants(options, own_line),
            writer: EntryWriter::new(options.cooking, options.only_parts, own_line, one_line),
            source: Source::default(),
            pattern: None,
            results: 0,
            heads: HashSet::default(),
            sorter: options.sort.map(Sorter::new),
            repeats_search: false,
            has_faults: false,
            is_fork: false,
        }
    }

    /// `label` goes in prefixes and `name` in messages.
    pub fn start_source(&mut self, label: &Path, name: &str, is_prefixed: bool) {
        let listed =
            if label == Path::new("-") { name.as_bytes() } else { label.as_os_str().as_encoded_bytes() };
        self.source = Source {
            label: label.to_string_lossy().into(),
            listed: listed.into(),
            name: name.into(),
            is_prefixed,
            faults: 0,
        };
        let pattern = self.pattern.clone().map(|pattern| (pattern.into_bytes(), self.colour(LINE)));
        let file = is_prefixed.then(|| (label.as_os_str().as_encoded_bytes().to_vec(), self.colour(SOURCE)));
        self.writer.set_prefixes(pattern.into_iter().chain(file).collect());
    }

    pub fn end_source(&mut self, selected: u64) -> Result<(), WriteError> {
        if let Some(more) = self.source.faults.checked_sub(MAX_FAULTS_SHOWN).filter(|&more| more > 0) {
            say(format_args!("{}: {more} more faults; --check lists them all", self.source.name));
        }
        let colour = self.colour(SOURCE);
        let name =
            |out: &mut Vec<u8>| colour::paint(colour, out, |out| out.extend_from_slice(&self.source.listed));
        match self.options.shape {
            Shape::Count if self.options.batch => self.results += selected,
            Shape::Count if self.source.is_prefixed => {
                name(&mut self.out.buffer);
                self.out.line(format_args!(":{selected}"))?;
            }
            Shape::Count => self.out.line(selected)?,
            Shape::Names(having) if having == (selected > 0) => {
                let (before, after) = self.separators();
                self.out.push(before)?;
                name(&mut self.out.buffer);
                self.out.push(after)?;
                self.results += 1;
            }
            _ => {}
        }
        if self.options.line_buffered { self.out.flush() } else { Ok(()) }
    }

    /// Starts the answer to one pattern of a batch.
    pub fn start_answer(&mut self, pattern: &str) -> Result<(), WriteError> {
        (self.results, self.pattern) = (0, Some(pattern.to_owned()));
        self.heads.clear();
        match self.options.shape {
            Shape::Count | Shape::Heads | Shape::Names(_) => {
                write!(self.out, "{}\t", pattern.replace('\t', " "))?
            }
            Shape::Json => {
                self.out.push(b"{\"pattern\":")?;
                json::write_string(pattern, &mut self.out)?;
                self.out.push(b",\"matches\":[")?;
            }
            Shape::Entries | Shape::Drawing | Shape::Nothing => {}
        }
        Ok(())
    }

    /// `error` says why the pattern has no answer.
    pub fn end_answer(&mut self, error: Option<&str>) -> Result<(), WriteError> {
        self.release_sorted()?;
        match (self.options.shape, error) {
            (Shape::Nothing, _) => {}
            (Shape::Count, None) => self.out.line(self.results)?,
            (Shape::Json, None) => self.out.line(format_args!("],\"count\":{}}}", self.results))?,
            (Shape::Json, Some(error)) => {
                write!(self.out, "],\"count\":{},\"error\":", self.results)?;
                json::write_string(error, &mut self.out)?;
                self.out.push(b"}\n")?;
            }
            _ => self.out.push(b"\n")?,
        }
        self.out.flush()
    }

    pub fn finish(&mut self) -> Result<(), WriteError> {
        self.release_sorted()?;
        self.out.flush()
    }

    fn release_sorted(&mut self) -> Result<(), WriteError> {
        let Some(mut sorter) = self.sorter.take() else { return Ok(()) };
        let outcome = sorter.drain(|result| {
            let (before, after) = self.separators();
            self.results += 1;
            [before, result, after].into_iter().try_for_each(|piece| self.out.push(piece))
        });
        self.sorter = Some(sorter);
        outcome
    }

    /// What goes before and after the next result.
    #[inline]
    fn separators(&self) -> (&'static [u8], &'static [u8]) {
        match (self.options.shape, self.options.batch) {
            (Shape::Entries, _) | (Shape::Drawing, true) => (b"", b""),
            (_, false) => (b"", b"\n"),
            _ if self.results == 0 => (b"", b""),
            (Shape::Json, true) => (b",", b""),
            (_, true) => (b" ", b""),
        }
    }

    fn colour(&self, colour: &'static [u8]) -> Option<&'static [u8]> {
        self.options.colour.then_some(colour)
    }

    #[inline]
    fn result(&mut self, hit: &Hit<'_>, top: NodeId, marks: &[NodeId]) -> Result<(), WriteError> {
        if self.options.shape == Shape::Heads
            && !hit.tree.head(top).is_some_and(|head| self.heads.insert(head.into()))
        {
            return Ok(());
        }
        if let Some(mut sorter) = self.sorter.take() {
            std::mem::swap(&mut self.out, &mut sorter.held);
            let outcome = self.write(hit, top, marks);
            std::mem::swap(&mut self.out, &mut sorter.held);
            sorter.add(hit.tree.head(top));
            self.sorter = Some(sorter);
            return outcome;
        }
        let (before, after) = self.separators();
        self.results += 1;
        self.out.buffer.extend(before);
        self.write(hit, top, marks)?;
        self.out.buffer.extend(after);
        Ok(())
    }

    #[inline]
    fn write(&mut self, hit: &Hit<'_>, top: NodeId, marks: &[NodeId]) -> Result<(), WriteError> {
        match self.options.shape {
            Shape::Entries => {
                self.prefixes(hit.line);
                self.writer.write(hit, top, marks, &mut self.out)
            }
            Shape::Drawing => {
                self.prefixes(hit.line);
                drawing::draw(hit.tree, top, marks, &mut self.out)
            }
            Shape::Json => Ok(json::write_record(hit, top, &self.source.label, &mut self.out)?),
            Shape::Heads => {
                let mut buffer = [0; 4];
                let head = hit.tree.head(top).map_or(&[][..], |head| head.bytes(&mut buffer));
                head.iter().for_each(|&byte| match byte {
                    b'\n' => self.out.buffer.extend(b"\\n"),
                    b'\r' => self.out.buffer.extend(b"\\r"),
                    _ => self.out.buffer.push(byte),
                });
                self.out.spill()
            }
            Shape::Count | Shape::Names(_) | Shape::Nothing => Ok(()),
        }
    }

    #[inline]
    fn prefixes(&mut self, line: u64) {
        let line = self.options.line_numbers.then(|| (line, self.colour(LINE)));
        self.writer.write_prefixes(line, &mut self.out.buffer);
    }

    #[inline]
    fn end_hit(&mut self) -> Result<()> {
        if self.options.line_buffered {
            self.out.flush()?;
        }
        Ok(())
    }
}

fn wants(options: PrintOptions, own_line: bool) -> Wants {
    let PrintOptions { shape, cooking, colour, line_numbers, only_parts, sort, .. } = options;
    let prints_hits = !matches!(shape, Shape::Count | Shape::Names(_) | Shape::Nothing);
    let is_prefixed = matches!(shape, Shape::Entries | Shape::Drawing);
    let is_raw = shape == Shape::Entries && cooking.raw;
    Wants {
        tree: prints_hits && (!is_raw || colour || only_parts || sort.is_some()),
        text: prints_hits,
        line: shape == Shape::Json || (line_numbers && is_prefixed),
        parts: only_parts && prints_hits,
        marks: colour && is_prefixed,
        gap: is_raw && !own_line,
    }
}

impl Sink for Printer {
    #[inline]
    fn wants(&self) -> Wants {
        self.wants
    }

    #[inline]
    fn hit(&mut self, hit: &Hit<'_>) -> Result<()> {
        if !self.wants.text {
            return Ok(());
        }
        anyhow::ensure!(!self.is_fork || hit.tree.size() <= MAX_FORK_NODES, LEFT_BY_FORK);
        if self.options.only_parts {
            for part in hit.parts {
                let marks = if self.options.colour { std::slice::from_ref(part) } else { &[] };
                self.result(hit, *part, marks)?;
            }
        } else {
            self.result(hit, 0, hit.marks)?;
        }
        self.end_hit()
    }

    #[inline]
    fn copy(&mut self, written: Written<'_>, line: u64) -> Result<()> {
        self.prefixes(line);
        self.writer.copy(written, &mut self.out)?;
        self.end_hit()
    }

    fn gap(&mut self, bytes: &[u8]) -> Result<()> {
        Ok(self.out.push(bytes)?)
    }

    fn fault(&mut self, position: Position, kind: FaultKind) -> Result<()> {
        anyhow::ensure!(!self.is_fork, LEFT_BY_FORK);
        self.has_faults = true;
        self.source.faults += u64::from(!self.repeats_search);
        if (1..=MAX_FAULTS_SHOWN).contains(&self.source.faults) {
            // So that the message comes after the results before it, where both go to one place.
            self.out.flush()?;
            say(format_args!("{}:{position}: {kind}", self.source.name));
        }
        Ok(())
    }

    fn trace(&mut self, message: &str) {
        say(format_args!("{}: {message}", self.source.name));
    }

    fn idle(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }

    fn fork(&self) -> Option<Printer> {
        let PrintOptions { shape, line_numbers, line_buffered, sort, .. } = self.options;
        let is_independent = shape == Shape::Entries
            && !line_numbers
            && !line_buffered
            && sort.is_none()
            && self.writer.hits_are_independent();
        (is_independent || !self.wants.text).then(|| Printer {
            writer: self.writer.clone(),
            is_fork: true,
            ..Printer::new(self.options, Out::default())
        })
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.is_fork && self.out.buffer.len() > MAX_FORK_BYTES
    }

    fn join(&mut self, fork: &mut Printer, keep: bool) -> Result<()> {
        if keep {
            self.out.push(&fork.out.buffer)?;
        }
        fork.out.buffer.clear();
        Ok(())
    }
}
