//! Reads a stream whose encoding has yet to show itself.
//!
//! ASCII and UTF-8 are passed on as they arrive. A line that may be in another encoding is held back
//! until it and the later ones show which.

use std::io::{self, Cursor, Read};
use std::mem;

use encoding_rs::{EUC_JP, Encoding};
use memchr::memrchr2;

use super::charset::{EVIDENCE_BYTES, Evidence, Guess, Method, ascii_prefix, is_utf8_so_far};
use super::decode::{ENCODING_ADVICE, NotUtf8, Told, transcode};
use super::names::Charset;
use crate::input::io::{Stream, read_some};
use crate::model::eids::whole_characters;

/// The most that is held back behind a line of unclear encoding, in wait for more evidence.
const MAX_HELD_BYTES: usize = 16 << 20;
/// Once the evidence is this long, it is weighed again only when it has doubled. Otherwise a pipe
/// that brings a line at a time would have the same lines weighed over and over.
const EAGER_EVIDENCE_BYTES: usize = 2 << 10;

/// What an input holds, which decides what becomes of it if its encoding can't be told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// Its readers judge the invalid bytes of the whole of it.
    Dictionary,
    RunningText,
    /// A file of patterns or characters. Its reader refuses any invalid byte.
    List,
    /// Each line is due an answer at once, so none is ever held back.
    Questions,
}

pub struct Sniffer {
    source: Stream,
    method: Method,
    content: Content,
    evidence: Evidence,
    /// The verdict on the evidence, and how long the evidence was then.
    guess: Guess,
    weighed_bytes: usize,
    /// What has been read and not passed on. The first `examined` bytes are in the evidence.
    held: Vec<u8>,
    examined: usize,
    /// Something beyond ASCII has been passed on as UTF-8.
    has_passed_non_ascii: bool,
    lines_passed: usize,
    ready: Cursor<Vec<u8>>,
    /// The encoding is settled, and `source` now gives the rest as UTF-8.
    is_settled: bool,
}

impl Sniffer {
    pub fn new(source: Stream, method: Method, content: Content) -> Sniffer {
        Sniffer {
            source,
            method,
            content,
            evidence: Evidence::default(),
            guess: Guess::Utf8,
            weighed_bytes: 0,
            held: Vec::new(),
            examined: 0,
            has_passed_non_ascii: false,
            lines_passed: 0,
            ready: Cursor::default(),
            is_settled: false,
        }
    }

    /// Weighs what has arrived, and then passes it on, holds it back, or settles the encoding.
    fn advance(&mut self, has_ended: bool) -> io::Result<()> {
        let end = if has_ended { self.held.len() } else { self.examinable_end() };
        self.evidence.add(&self.held[self.examined..end]);
        self.examined = end;

        let is_final = has_ended || self.evidence.is_full() || self.held.len() > MAX_HELD_BYTES;
        let length = self.evidence.lines().len();
        let is_worth_weighing = length > self.weighed_bytes
            && (is_final || length < EAGER_EVIDENCE_BYTES || length >= 2 * self.weighed_bytes);
        if is_worth_weighing {
            self.guess = self.method.guess(&self.evidence);
            self.weighed_bytes = length;
        }

        let may_wait = self.content != Content::Questions;
        match &self.guess {
            // The lines that were passed on have been misread, and can't be called back.
            Guess::Legacy(_) if self.has_passed_non_ascii && may_wait => return Err(not_utf8()),
            &Guess::Legacy(encoding) => self.settle(Some(encoding), has_ended),
            Guess::Unclear(_) if may_wait && !is_final => {}
            Guess::Unclear(possible) if may_wait && !self.may_be_edict(possible) => {
                return Err(too_little_to_tell(possible));
            }
            Guess::Unknown if is_final && self.content == Content::RunningText => return Err(not_utf8()),
            _ if is_final => self.settle(None, has_ended),
            _ => self.pass_on(),
        }
        Ok(())
    }

    /// Where the bytes end that can be judged now. That is after the last whole line, unless the
    /// rest of the bytes can be judged without waiting for their line's end.
    fn examinable_end(&self) -> usize {
        let line_break = memrchr2(b'\n', b'\r', &self.held[self.examined..]);
        let start = self.examined + line_break.map_or(0, |place| place + 1);
        let unfinished = &self.held[start..];
        if unfinished.len() >= EVIDENCE_BYTES {
            return self.held.len();
        }

        let characters = &unfinished[..whole_characters(unfinished)];
        let has_long_character = characters.iter().any(|&byte| byte >= 0xE0);
        if is_utf8_so_far(unfinished) && (has_long_character || self.evidence.is_plainly_utf8()) {
            start + characters.len()
        } else {
            start + ascii_prefix(unfinished)
        }
    }

    /// EDICT is published in EUC-JP, so its readers take even a line or two of it as that.
    fn may_be_edict(&self, possible: &[&'static Encoding]) -> bool {
        let mut lines = self.evidence.lines().split_inclusive(|&byte| byte == b'\n');
        self.content == Content::Dictionary
            && possible.contains(&EUC_JP)
            && lines.next().is_some_and(|line| line.trim_ascii_end().ends_with(b"/"))
    }

    fn pass_on(&mut self) {
        let unexamined = self.held.split_off(self.examined);
        let passed = mem::replace(&mut self.held, unexamined);
        self.examined = 0;
        self.has_passed_non_ascii |= !passed.is_ascii();
        self.ready = Cursor::new(passed);
    }

    /// From now on the stream is read in this encoding, or as it is.
    fn settle(&mut self, encoding: Option<Charset>, has_ended: bool) {
        let held = Cursor::new(mem::take(&mut self.held));
        let source = mem::replace(&mut self.source, Box::new(io::empty()));
        // A terminal gives its end only once, and would wait for more if it were read again.
        let rest: Stream = if has_ended { Box::new(held) } else { Box::new(held.chain(source)) };
        let told = if self.method == Method::AnyEncoding { Told::Guessed } else { Told::Declared };
        self.source = match encoding {
            Some(encoding) => transcode(rest, encoding, told, self.lines_passed + 1),
            None => rest,
        };
        self.is_settled = true;
    }
}

impl Read for Sniffer {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let mut count = self.ready.read(buffer)?;
            if count == 0 && !buffer.is_empty() {
                if self.is_settled {
                    return self.source.read(buffer);
                }
                if !self.held.is_empty() {
                    let has_ended = read_some(&mut self.source, &mut self.held)? == 0;
                    self.advance(has_ended)?;
                    continue;
                }
                // A text may be ASCII for ever, so that is passed on with no copy.
                count = self.source.read(buffer)?;
                if count == 0 || ascii_prefix(&buffer[..count]) < count {
                    self.held.extend_from_slice(&buffer[..count]);
                    self.advance(count == 0)?;
                    continue;
                }
            }
            self.lines_passed += memchr::memchr_iter(b'\n', &buffer[..count]).count();
            return Ok(count);
        }
    }
}

fn not_utf8() -> io::Error {
    io::Error::other(format!("{NotUtf8}; {ENCODING_ADVICE}"))
}

fn too_little_to_tell(possible: &[&'static Encoding]) -> io::Error {
    let names: Vec<String> = possible.iter().map(|encoding| encoding.name().to_ascii_lowercase()).collect();
    io::Error::other(format!(
        "{NotUtf8}, and there is too little to tell its encoding by; name that with --encoding, such as {}",
        names.join(" or ")
    ))
}
