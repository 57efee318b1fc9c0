//! Reads a stream whose encoding has yet to show itself.
//!
//! ASCII and UTF-8 are passed on as they arrive. A line that may be in another encoding is held back
//! until it and the later ones show which.

use std::io::{self, Cursor, Read};
use std::mem;

use memchr::memrchr2;

use super::decode::{ENCODING_ADVICE, NotUtf8, Told, transcode};
use super::guess::{Guess, SAMPLE_BYTES, Sample, ascii_prefix, is_utf8_so_far};
use super::names::Charset;
use crate::input::io::{Stream, read_some};
use crate::model::eids::whole_characters;

/// The most that is held back behind a line of unclear encoding, in wait for more of the text.
const MAX_HELD_BYTES: usize = 16 << 20;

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
    /// The encoding that the user has named. The text may still prove to be UTF-8.
    declared: Option<Charset>,
    content: Content,
    sample: Sample,
    /// What has been read and not passed on. The first `examined` bytes have been sampled.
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
    pub fn new(source: Stream, declared: Option<Charset>, content: Content) -> Sniffer {
        Sniffer {
            source,
            declared,
            content,
            sample: Sample::default(),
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
        self.sample.add(&self.held[self.examined..end]);
        self.examined = end;

        let is_final = has_ended || self.sample.is_full() || self.held.len() > MAX_HELD_BYTES;
        let may_wait = self.content != Content::Questions;
        match self.guess() {
            // The lines that were passed on have been misread, and can't be called back.
            Guess::Legacy(_) if self.has_passed_non_ascii && may_wait => return Err(not_utf8()),
            Guess::Legacy(charset) => self.settle(Some(charset), has_ended),
            Guess::TooLittle | Guess::Unknown if may_wait && !is_final => {}
            Guess::TooLittle if may_wait && !self.may_be_edict() => return Err(too_little_to_tell()),
            Guess::Unknown if self.content == Content::RunningText => return Err(not_utf8()),
            _ if is_final => self.settle(None, has_ended),
            _ => self.pass_on(),
        }
        Ok(())
    }

    fn guess(&self) -> Guess {
        match self.declared {
            None => self.sample.guess(),
            Some(charset) if charset == Charset::UTF_8 => match self.sample.guess() {
                Guess::Legacy(_) | Guess::Unknown => Guess::Unknown,
                Guess::Utf8 | Guess::TooLittle => Guess::Utf8,
            },
            Some(_) if self.sample.bytes().is_empty() || self.sample.is_plainly_utf8() => Guess::Utf8,
            Some(charset) => Guess::Legacy(charset),
        }
    }

    /// Where the bytes end that can be judged now. That is after the last whole line, unless the
    /// rest of the bytes can be judged without waiting for their line's end.
    fn examinable_end(&self) -> usize {
        let line_break = memrchr2(b'\n', b'\r', &self.held[self.examined..]);
        let start = self.examined + line_break.map_or(0, |place| place + 1);
        let unfinished = &self.held[start..];
        if unfinished.len() >= SAMPLE_BYTES {
            return self.held.len();
        }

        let characters = &unfinished[..whole_characters(unfinished)];
        let has_long_character = characters.iter().any(|&byte| byte >= 0xE0);
        if is_utf8_so_far(unfinished) && (has_long_character || self.sample.is_plainly_utf8()) {
            start + characters.len()
        } else {
            start + ascii_prefix(unfinished)
        }
    }

    /// EDICT is published in EUC-JP, so its readers take even a line or two of it as that.
    fn may_be_edict(&self) -> bool {
        self.content == Content::Dictionary && self.held.trim_ascii_end().ends_with(b"/")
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
        let told = if self.declared.is_none() { Told::Guessed } else { Told::Declared };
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

fn too_little_to_tell() -> io::Error {
    io::Error::other(format!("{NotUtf8}, and there is too little to tell by; {ENCODING_ADVICE}"))
}
