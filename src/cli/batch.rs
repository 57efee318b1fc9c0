//! `--batch`: answers each line of standard input, with the dictionaries opened once.

use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, ensure};

use super::faults::Faults;
use super::like;
use super::patterns::{Language, MAX_PATTERN_BYTES, PatternText, is_blank};
use super::run::Session;
use super::selectors::Selectors;
use super::settings::Search;
use super::statistics;
use super::status::Status;
use crate::diagnostic::say;
use crate::dict::{self, Input, Loaded};
use crate::eids::has_line_break;
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::output::Out;
use crate::search::Source;

/// Making an index costs about as much as this many searches without one.
const SEARCHES_BEFORE_INDEXING: usize = 3;

pub fn run(search: &Search, out: Out) -> Result<Status> {
    let mut session = Session::new(search, out);
    match search.patterns.language {
        Language::Description => describe_each(search, &mut session)?,
        _ => search_each(search, &mut session)?,
    }
    session.printer.out().flush()?;
    Ok(session.status())
}

fn describe_each(search: &Search, session: &mut Session<'_>) -> Result<()> {
    let (dictionaries, compiler) = (like::open_all(session, &search.inputs)?, search.patterns.compiler());
    if dictionaries.is_empty() && session.has_trouble {
        return Ok(());
    }
    like::with_finder(search, &dictionaries, |finder| {
        answer_lines(
            search,
            session,
            |pattern| compiler.describe(pattern),
            |description, _, session| {
                finder.answer(&[description], session)?;
                Ok(session.printer.end_answer(None)?)
            },
        )
    })
}

fn search_each(search: &Search, session: &mut Session<'_>) -> Result<()> {
    let mut dictionaries: Vec<(&Input, Loaded, Faults)> = Vec::new();
    for input in &search.inputs {
        match session.open(input)?.map(|dictionary| dictionary.load()) {
            Some(Ok(loaded)) => dictionaries.push((input, loaded, Faults::default())),
            Some(Err(error)) => session.report(&input.name(), error)?,
            None => {}
        }
    }
    // Empty answers would say that nothing matches.
    if dictionaries.is_empty() && search.code_points.is_none() && session.has_trouble {
        return Ok(());
    }
    let (compiler, mut searches) = (search.patterns.compiler(), 0);
    let compile = |pattern: &PatternText| {
        let started = Instant::now();
        Ok((Selectors::compile(search, &compiler, std::slice::from_ref(pattern))?, started.elapsed()))
    };
    answer_lines(search, session, compile, |(selectors, preparation), pattern, session| {
        if searches == SEARCHES_BEFORE_INDEXING && search.use_index {
            dictionaries.iter_mut().for_each(|(_, loaded, _)| loaded.index_in_memory());
        }
        answer(session, search, &selectors, &mut dictionaries)?;
        searches += 1;
        if search.statistics {
            let counted = std::mem::take(&mut session.statistics);
            statistics::write(&counted, preparation, &search.patterns, &[pattern], session.printer.out())?;
        }
        Ok(())
    })
}

/// A line that can't be read gets an empty answer, and the batch goes on.
fn answer_lines<Q>(
    search: &Search,
    session: &mut Session<'_>,
    read: impl Fn(&PatternText) -> Result<Q>,
    mut answer: impl FnMut(Q, PatternText, &mut Session<'_>) -> Result<()>,
) -> Result<()> {
    let origin = Rc::<str>::from(Input::Stdin.name());
    let mut lines = Lines {
        input: BufReader::new(dict::decode(Box::new(io::stdin()), None, &origin)?),
        after_return: false,
    };
    for line in 1.. {
        // The asker may be waiting for the answers so far, unless it has already sent more.
        if !lines.has_next() || search.print.line_buffered {
            session.printer.out().flush()?;
        }
        let Some(bytes) = lines.next().with_context(|| format!("{origin}:{line}"))? else { break };
        let text = String::from_utf8_lossy(&bytes).trim_start_matches(BYTE_ORDER_MARK).to_owned();
        if is_blank(&text) {
            continue;
        }
        let pattern = PatternText { text, origin: Rc::clone(&origin), line };
        session.printer.start_answer(&pattern.text)?;
        let question = str::from_utf8(&bytes)
            .map_err(|_| anyhow!("{origin}:{line}:1: the pattern isn't UTF-8"))
            .and_then(|_| read(&pattern));
        match question {
            Ok(question) => answer(question, pattern, session)?,
            Err(error) => {
                session.has_trouble = true;
                session.printer.out().flush()?;
                say(&error);
                session.printer.end_answer(error.to_string().lines().next())?;
            }
        }
        if session.is_decided() {
            break;
        }
    }
    Ok(())
}

fn answer(
    session: &mut Session<'_>,
    search: &Search,
    selectors: &Selectors,
    dictionaries: &mut [(&Input, Loaded, Faults)],
) -> Result<()> {
    let had_trouble = std::mem::take(&mut session.has_trouble);
    if let Some(list) = &search.code_points {
        session.search_code_points(selectors.usual(), list)?;
    }
    for (input, loaded, faults) in dictionaries {
        session.search_input(selectors.for_input(input), input, Source::Loaded(loaded), faults)?;
    }
    session.printer.end_answer(session.has_trouble.then_some("the search failed; see standard error"))?;
    session.has_trouble |= had_trouble;
    Ok(())
}

/// Lines that end in LF, CRLF or CR, each given without waiting for the byte after it.
struct Lines<R> {
    input: BufReader<R>,
    after_return: bool,
}

impl<R: Read> Lines<R> {
    /// Whether another line has surely arrived. A first line break may only end the last one's CRLF.
    fn has_next(&self) -> bool {
        self.input.buffer().get(1..).is_some_and(has_line_break)
    }

    fn next(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let available = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(Some(line).filter(|line| !line.is_empty())),
                available => available?,
            };
            let end = memchr::memchr2(b'\n', b'\r', available);
            let (length, terminator) = (end.unwrap_or(available.len()), end.map(|end| available[end]));
            line.extend_from_slice(&available[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            ensure!(
                line.len() <= MAX_PATTERN_BYTES,
                "the line is over the limit of {} MiB",
                MAX_PATTERN_BYTES >> 20
            );
            let ends_crlf = std::mem::replace(&mut self.after_return, terminator == Some(b'\r'))
                && length == 0
                && terminator == Some(b'\n');
            if terminator.is_some() && !ends_crlf {
                return Ok(Some(line));
            }
        }
    }
}
