//! Takes gzip and other encodings off a stream, without waiting for more than it must.

use std::borrow::Cow;
use std::io::{self, Cursor, ErrorKind, Read};
use std::{error, fmt};

use encoding_rs::{Decoder, DecoderResult, EUC_JP, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use super::gunzip::{GZIP, Gunzip};

const UTF_16_MARKS: [[u8; 2]; 2] = [[0xFF, 0xFE], [0xFE, 0xFF]];
pub const READ_BYTES: usize = 64 << 10;

pub type Stream = Box<dyn Read>;

/// The text is in some other encoding.
#[derive(Debug)]
pub struct NotUtf8;

impl fmt::Display for NotUtf8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this isn't UTF-8")
    }
}

impl error::Error for NotUtf8 {}

/// What `--encoding` says.
#[derive(Clone, Copy, Debug)]
pub enum Coding {
    Named(&'static Encoding),
    /// In whichever byte order makes sense of it.
    Utf16,
}

pub fn parse_encoding(label: &str) -> Result<Coding, String> {
    // The names that Windows, iconv and Python use, where the Encoding Standard lacks them.
    let standard = match label.to_ascii_lowercase().replace(['_', '-'], "").as_str() {
        "cp932" | "shiftjis" => "shift_jis",
        "eucjp" => "euc-jp",
        "cp936" | "euccn" => "gbk",
        "cp949" | "euckr" => "euc-kr",
        "cp950" => "big5",
        "utf16" | "ucs2" | "unicode" => return Ok(Coding::Utf16),
        "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "latin1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(standard.as_bytes()).map(Coding::Named).ok_or_else(|| {
        "use a name such as utf-8, utf-16le, shift_jis, euc-jp, gb18030, big5 or euc-kr".into()
    })
}

/// Whether these bytes are already the text.
pub fn is_plain(bytes: &[u8], encoding: Option<Coding>) -> bool {
    !is_gzip(bytes) && choose_encoding(bytes, encoding) == UTF_8
}

/// Even if it is cut short within its signature.
fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(&GZIP) || start == &GZIP[..1]
}

/// A byte-order mark outranks what the user says, as it does in browsers.
fn choose_encoding(start: &[u8], named: Option<Coding>) -> &'static Encoding {
    let is_utf_32 = start.starts_with(&[0xFF, 0xFE, 0, 0]);
    match (Encoding::for_bom(start).filter(|_| !is_utf_32), named) {
        (Some((encoding, _)), _) | (None, Some(Coding::Named(encoding))) => encoding,
        (None, Some(Coding::Utf16)) => likelier_byte_order(start),
        (None, None) => UTF_8,
    }
}

/// Read the wrong way round, ASCII, operators, brackets and kana all turn into other things.
fn likelier_byte_order(start: &[u8]) -> &'static Encoding {
    let sense = |unit_of: fn([u8; 2]) -> u16| -> usize {
        let weight = |unit| match unit {
            0x0A | 0x2FF0..=0x2FFF | 0x3010 | 0x3011 => 8,
            0x09 | 0x0D | 0x20..=0x7E | 0x3000..=0x30FF => 2,
            unit => usize::from(matches!(unit, 0x4E00..=0x9FFF | 0xD840..=0xD8BF)),
        };
        start.as_chunks().0.iter().map(|&unit| weight(unit_of(unit))).sum()
    };
    if sense(u16::from_be_bytes) > sense(u16::from_le_bytes) { UTF_16BE } else { UTF_16LE }
}

/// The Encoding Standard follows Windows for a few characters of EUC-JP. EDICT's UTF-8 edition follows JIS.
pub fn as_in_jis(text: &str) -> String {
    let pairs = [("～", "〜"), ("－", "−"), ("∥", "‖"), ("￠", "¢"), ("￡", "£"), ("￢", "¬")];
    let places = |pair: (&'static str, &'static str)| {
        memmem::find_iter(text.as_bytes(), pair.0).map(move |at| (at, pair))
    };
    let mut changes: Vec<_> = pairs.into_iter().flat_map(places).collect();
    changes.sort_unstable();
    let (mut changed, mut copied) = (String::with_capacity(text.len()), 0);
    for (at, (windows, jis)) in changes {
        changed.extend([&text[copied..at], jis]);
        copied = at + windows.len();
    }
    changed + &text[copied..]
}

pub fn decode(stream: Stream, named: Option<Coding>, name: &str) -> io::Result<Stream> {
    let mut peek = Peek::with_signature(stream)?;
    if is_gzip(&peek.seen) {
        peek = Peek::with_signature(Box::new(Gunzip::new(peek.into_stream(), name)))?;
    }
    let has_line = |seen: &[u8]| {
        seen.len() >= 256 || seen.as_chunks().0.iter().any(|unit| matches!(unit, [0, b'\n'] | [b'\n', 0]))
    };
    while matches!(named, Some(Coding::Utf16)) && !peek.ended && !has_line(&peek.seen) {
        peek.see_more()?;
    }
    let encoding = choose_encoding(&peek.seen, named);
    if encoding == UTF_8 {
        return Ok(peek.into_stream());
    }
    let decoder = Some(encoding.new_decoder_with_bom_removal());
    Ok(Box::new(Transcoder {
        stream: peek.into_stream(),
        decoder,
        ready: Cursor::default(),
        line: 1,
        failure: None,
    }))
}

/// The text without its invalid bytes.
pub fn valid_text(bytes: &[u8]) -> Cow<'_, str> {
    match simdutf8::basic::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => Cow::Owned(bytes.utf8_chunks().map(|run| run.valid()).collect()),
    }
}

/// A stream whose start can be looked at, and is then read again.
pub struct Peek {
    stream: Stream,
    pub seen: Vec<u8>,
    pub ended: bool,
}

impl Peek {
    pub fn new(stream: Stream) -> Peek {
        Peek { stream, seen: Vec::new(), ended: false }
    }

    /// Having seen enough to tell gzip and byte-order marks.
    fn with_signature(stream: Stream) -> io::Result<Peek> {
        let mut peek = Peek::new(stream);
        let may_be_signature =
            |seen: &[u8]| [GZIP, UTF_16_MARKS[0], UTF_16_MARKS[1]].iter().any(|mark| mark.starts_with(seen));
        while !peek.ended && may_be_signature(&peek.seen) {
            peek.see_more()?;
        }
        Ok(peek)
    }

    pub fn see_more(&mut self) -> io::Result<()> {
        self.ended = read_some(&mut self.stream, &mut self.seen)? == 0;
        Ok(())
    }

    pub fn into_stream(self) -> Stream {
        // A terminal gives its end only once.
        let rest = if self.ended { Box::new(io::empty()) } else { self.stream };
        Box::new(Cursor::new(self.seen).chain(rest))
    }
}

/// Appends what one read gives, and returns how much that is.
pub fn read_some(stream: &mut dyn Read, buffer: &mut Vec<u8>) -> io::Result<usize> {
    let filled = buffer.len();
    buffer.resize(filled + READ_BYTES, 0);
    let count = loop {
        match stream.read(&mut buffer[filled..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    buffer.truncate(filled + count.as_ref().unwrap_or(&0));
    count
}

/// Gives UTF-8. Bytes that are not in the encoding are an error, as the encoding is likely wrong.
struct Transcoder {
    stream: Stream,
    /// `None` after the end.
    decoder: Option<Decoder>,
    ready: Cursor<Vec<u8>>,
    line: usize,
    /// Due once the text before it has been read.
    failure: Option<io::Error>,
}

impl Transcoder {
    fn refill(&mut self, mut decoder: Decoder) -> io::Result<()> {
        let mut encoded = Vec::new();
        let is_last = read_some(&mut self.stream, &mut encoded)? == 0;
        let room =
            decoder.max_utf8_buffer_length_without_replacement(encoded.len()).expect("one read is small");
        let mut text = vec![0; room];
        let (result, _, written) = decoder.decode_to_utf8_without_replacement(&encoded, &mut text, is_last);
        text.truncate(written);
        if decoder.encoding() == EUC_JP {
            text = as_in_jis(&valid_text(&text)).into_bytes();
        }
        self.line += memchr::memchr_iter(b'\n', &text).count();
        self.ready = Cursor::new(text);
        if result != DecoderResult::InputEmpty {
            let encoding = decoder.encoding();
            let advice = if encoding == UTF_16LE || encoding == UTF_16BE {
                "is it cut short?"
            } else {
                "is --encoding right?"
            };
            self.failure = Some(io::Error::other(format!(
                "line {} is not valid {}; {advice}",
                self.line,
                encoding.name()
            )));
        } else if !is_last {
            self.decoder = Some(decoder);
        }
        Ok(())
    }
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            match self.decoder.take() {
                Some(decoder) => self.refill(decoder)?,
                None => return self.failure.take().map_or(Ok(0), Err),
            }
        }
    }
}
