//! What to suggest to a person whose search found nothing.

use std::io::{self, IsTerminal, Read};

use super::patterns::{Language, PatternText};
use super::settings::Search;
use crate::diagnostic::say;
use crate::eids::syntax::description_arity;
use crate::output::{self, Out, PrintOptions, Shape, Summary};
use crate::search::{self, SearchOptions, Selector, Source, Test};

/// A stream can't be read twice, so this much of its start is kept to be searched again.
const MAX_RECORDED_BYTES: usize = 6 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    NotWanted,
    NoMatchYet,
    WouldMatch,
}

/// With `-v` or `-q`, finding nothing calls for no advice.
fn takes_advice(search: &Search) -> bool {
    !search.invert && search.print.shape != Shape::Summary(Summary::Nothing)
}

/// Whether a person is there to read that a search has found nothing.
fn is_watched(search: &Search) -> bool {
    takes_advice(search) && io::stderr().is_terminal()
}

/// Finds out whether `-i` would have matched, while that is worth telling.
pub struct FoldingHint<'a> {
    search: &'a Search,
    texts: &'a [PatternText],
    finding: Finding,
    /// Compiled when a source first has no hit.
    selector: Option<Selector>,
}

impl<'a> FoldingHint<'a> {
    pub fn new(search: &'a Search, texts: &'a [PatternText]) -> Self {
        let is_wanted = !search.patterns.context.fold_variants && is_watched(search);
        let finding = if is_wanted { Finding::NoMatchYet } else { Finding::NotWanted };
        FoldingHint { search, texts, finding, selector: None }
    }

    pub fn record<R>(&self, stream: R) -> Recorder<R> {
        let room = if self.finding == Finding::NoMatchYet { MAX_RECORDED_BYTES } else { 0 };
        Recorder { stream, recorded: Vec::new(), room }
    }

    /// Searches a source again with `-i`, unless the search has selected something by now.
    pub fn try_on(&mut self, source: Source<'_>, has_selected: bool) {
        if has_selected {
            self.finding = Finding::NotWanted;
        }
        if self.finding != Finding::NoMatchYet {
            return;
        }
        let selector = self.selector.get_or_insert_with(|| {
            let compiler = self.search.patterns.compiler().quiet().folding();
            Selector::new(self.texts.iter().filter_map(|text| compiler.compile(text).ok()).collect(), false)
                .with_conditions(&self.search.conditions)
        });
        let options = SearchOptions { limit: Some(1), ..self.search.options };
        let silent = PrintOptions { shape: Shape::Summary(Summary::Nothing), ..PrintOptions::default() };
        let sink = &mut *output::printer(silent, Out::default());
        if search::search(selector, options, source, sink, &mut |_, _| ()).statistics.selected > 0 {
            self.finding = Finding::WouldMatch;
        }
    }

    pub fn tell(&self, selector: &Selector) {
        if takes_advice(self.search)
            && selector
                .tests()
                .iter()
                .any(|test| matches!(test, Test::Pattern(pattern) if pattern.has_idle_operator()))
        {
            say(
                "nothing matched; where a pattern and an entry both have a head, only the head is compared, so leave the head out to search by structure",
            );
        }
        if self.finding == Finding::WouldMatch {
            say("nothing matched, but with -i, which takes variant forms as equal, something would");
        }
        if is_watched(self.search) {
            say(
                "to list the nearest characters, describe what you saw to --like, as in: idsgrep --like 木目心",
            );
        }
    }
}

/// Keeps the start of what is read through it.
pub struct Recorder<R> {
    stream: R,
    recorded: Vec<u8>,
    room: usize,
}

impl<R> Recorder<R> {
    pub fn recorded(&self) -> &[u8] {
        &self.recorded
    }
}

impl<R: Read> Read for Recorder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.recorded.extend_from_slice(&buffer[..count.min(self.room - self.recorded.len())]);
        Ok(count)
    }
}

/// Notices when what was searched is plain text, in which no entry has any parts.
#[derive(Default)]
pub struct PartsHint {
    has_text: bool,
    has_parts: bool,
}

impl PartsHint {
    pub fn see(&mut self, text: &[u8], is_built_in: bool) {
        // The first two bytes of every operator, and the start of the ASCII names of the commonest.
        let signs: [&[u8]; 4] = [b"\xE2\xBF", b"[lr]", b"[tb]", "】,".as_bytes()];
        self.has_text |= !text.is_empty();
        self.has_parts = self.has_parts
            || is_built_in
            || signs.iter().any(|sign| memchr::memmem::find(text, sign).is_some());
    }

    pub fn watch<R: Read>(&mut self, stream: R) -> impl Read {
        Watcher { stream, hint: self }
    }

    pub fn is_due(&self, search: &Search, texts: &[PatternText]) -> bool {
        let asks_for_parts = |pattern: &PatternText| {
            search.patterns.language != Language::Eids
                || pattern.text.contains("...")
                || pattern.text.contains(|c| description_arity(c).is_some())
        };
        self.has_text && !self.has_parts && takes_advice(search) && texts.iter().any(asks_for_parts)
    }

    pub fn tell(&self) {
        say("no entry in this input has any parts; to search running text or a list of characters, add -t");
    }
}

struct Watcher<'h, R> {
    stream: R,
    hint: &'h mut PartsHint,
}

impl<R: Read> Read for Watcher<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.read(buffer).inspect(|&count| self.hint.see(&buffer[..count], false))
    }
}
