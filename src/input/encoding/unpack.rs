//! Takes gzip and other encodings off an input, which leaves UTF-8.

use std::io;

use encoding_rs::Encoding;

use super::decode::{Told, transcode};
use super::guess::{
    Guess, Sample, ascii_prefix, is_utf8_so_far, likeliest_encoding, may_be_utf16, unmarked_utf16,
};
use super::names::{Charset, Coding, declared_encoding, is_utf_32};
use super::sniff::{Content, Sniffer};
use crate::input::io::{GZIP_SIGNATURE, Gunzip, Peek, ProblemListener, Stream};
use crate::model::eids::has_line_break;

const UTF_16_MARKS: [[u8; 2]; 2] = [[0xFF, 0xFE], [0xFE, 0xFF]];
/// So much of a long first line is enough to tell UTF-16, and its byte order.
const UTF_16_SAMPLE_BYTES: usize = 256;

/// How an input that is all in memory is to be read.
pub enum Packing {
    /// The bytes are the text, and so many at its start are known to be ASCII.
    Plain { ascii_bytes: usize },
    /// The text is mostly not UTF-8, but is in no other encoding that can be told.
    Unknown,
    /// The text is in this encoding.
    Encoded(Charset, Told),
    /// The bytes have to go through [`unpack`].
    Packed,
}

impl Packing {
    pub fn of(bytes: &[u8], named: Option<Coding>) -> Packing {
        if is_gzip(bytes) || is_utf_32(bytes) {
            return Packing::Packed;
        }
        let declared = declared_encoding(bytes, named);
        if let Some(charset) = declared.filter(|&charset| charset != Charset::UTF_8) {
            return Packing::Encoded(charset, Told::Declared);
        }
        if declared.is_none()
            && let Some(charset) = unmarked_utf16(bytes)
        {
            return Packing::Encoded(charset, Told::Guessed);
        }

        let ascii_bytes = ascii_prefix(bytes);
        let mut sample = Sample::default();
        sample.add(&bytes[ascii_bytes..]);
        match sample.guess() {
            Guess::Utf8 => Packing::Plain { ascii_bytes },
            Guess::Legacy(charset) if declared.is_none() => Packing::Encoded(charset, Told::Guessed),
            Guess::Legacy(_) | Guess::Unknown => Packing::Unknown,
            Guess::TooLittle => Packing::Packed,
        }
    }
}

/// Whether there is nothing to take off these bytes, so that they are searched where they lie.
pub fn is_plain(bytes: &[u8], named: Option<Coding>) -> bool {
    matches!(Packing::of(bytes, named), Packing::Plain { .. } | Packing::Unknown)
}

/// Whether the bytes have a zero that neither gzip nor UTF-16 explains.
pub fn is_binary(bytes: &[u8], named: Option<Coding>) -> bool {
    let is_utf_16 =
        || declared_encoding(bytes, named).or_else(|| unmarked_utf16(bytes)).is_some_and(Charset::is_utf_16);
    memchr::memchr(0, bytes).is_some() && !is_gzip(bytes) && !is_utf_16()
}

/// Decodes the names in an archive, which need not say what they are in. They are guessed all together.
pub fn decode_names(names: &[&[u8]], named: Option<Coding>) -> Vec<String> {
    let is_utf8 = |name: &&[u8]| str::from_utf8(name).is_ok();
    let others: Vec<&[u8]> = names.iter().copied().filter(|name| !is_utf8(name)).collect();
    let encoding = match named {
        _ if others.is_empty() => encoding_rs::UTF_8,
        Some(Coding::Named(charset)) if !charset.is_utf_16() => charset.standard(),
        _ => likeliest_encoding(&others.join(&b'\n')),
    };
    let decode = |name: &&[u8]| {
        let encoding = if is_utf8(name) { encoding_rs::UTF_8 } else { encoding };
        encoding.decode_without_bom_handling(name).0.into_owned()
    };
    names.iter().map(decode).collect()
}

/// A file that is cut short within the signature counts too, so that it is reported as cut short.
pub fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(&GZIP_SIGNATURE) || start == &GZIP_SIGNATURE[..1]
}

/// The stream's text in UTF-8. Messages about it start with `name`.
pub fn unpack(
    stream: Stream,
    named: Option<Coding>,
    content: Content,
    name: &str,
    on_problem: ProblemListener,
) -> io::Result<Stream> {
    let mut peek = peek_at_start(stream, named)?;
    if is_gzip(&peek.seen) {
        let unzipped = Gunzip::new(peek.into_stream(), name, on_problem);
        peek = peek_at_start(Box::new(unzipped), named)?;
    }
    if is_utf_32(&peek.seen) {
        return Err(io::Error::other("this is UTF-32; save it as UTF-8"));
    }

    // One `--encoding` serves all the inputs, and a list in UTF-8 is often used on a text that is not.
    let may_be_utf8 =
        matches!(content, Content::List | Content::Questions) && Encoding::for_bom(&peek.seen).is_none();
    let declared = match declared_encoding(&peek.seen, named) {
        Some(charset) if charset == Charset::UTF_8 || (may_be_utf8 && !charset.is_utf_16()) => Some(charset),
        Some(_) if may_be_utf8 && is_printable_utf8(&peek.seen) => Some(Charset::UTF_8),
        Some(charset) => return Ok(transcode(peek.into_stream(), charset, Told::Declared, 1)),
        None => match unmarked_utf16(&peek.seen) {
            Some(charset) => return Ok(transcode(peek.into_stream(), charset, Told::Guessed, 1)),
            None => None,
        },
    };
    Ok(Box::new(Sniffer::new(peek.into_stream(), declared, content)))
}

/// Reads just enough to tell gzip, byte-order marks and UTF-16.
fn peek_at_start(stream: Stream, named: Option<Coding>) -> io::Result<Peek> {
    let signatures = [GZIP_SIGNATURE, UTF_16_MARKS[0], UTF_16_MARKS[1]];
    let mut peek = Peek::new(stream);
    while !peek.has_ended && signatures.iter().any(|signature| signature.starts_with(&peek.seen)) {
        peek.see_more()?;
    }
    while !peek.has_ended && needs_more_for_utf_16(&peek.seen, named) {
        peek.see_more()?;
    }
    Ok(peek)
}

/// Whether the text may be UTF-16 that only its first line can show, and that has not all arrived.
fn needs_more_for_utf_16(start: &[u8], named: Option<Coding>) -> bool {
    if is_gzip(start) || start.len() >= UTF_16_SAMPLE_BYTES || Encoding::for_bom(start).is_some() {
        return false;
    }
    let is_line_feed = |unit: &[u8; 2]| matches!(unit, [0, b'\n'] | [b'\n', 0]);
    match named {
        Some(Coding::Named(_)) => false,
        Some(Coding::Utf16) if is_printable_utf8(start) && start.ends_with(b"\n") => false,
        Some(Coding::Utf16) => !start.as_chunks().0.iter().any(is_line_feed),
        None => may_be_utf16(start) && !has_line_break(start),
    }
}

/// Whether the bytes are UTF-8 with no control characters, as even a line of UTF-16 hardly ever is.
fn is_printable_utf8(start: &[u8]) -> bool {
    is_utf8_so_far(start) && start.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}
