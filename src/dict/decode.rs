//! Takes gzip and other encodings off a stream, which leaves UTF-8.

use std::borrow::Cow;
use std::{error, fmt, io};

use encoding_rs::{Decoder, DecoderResult, EUC_JP, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use super::encoding::{Coding, choose_encoding};
use super::gunzip::{GZIP_SIGNATURE, Gunzip};
use super::problem::ProblemListener;
use super::stream::{Convert, Converted, Peek, Stream};

const UTF_16_MARKS: [[u8; 2]; 2] = [[0xFF, 0xFE], [0xFE, 0xFF]];
/// So much of a long first line is enough to tell the byte order of UTF-16.
const BYTE_ORDER_SAMPLE_BYTES: usize = 256;

/// The error for a text in some other encoding.
#[derive(Debug)]
pub struct NotUtf8;

impl fmt::Display for NotUtf8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this isn't UTF-8")
    }
}

impl error::Error for NotUtf8 {}

/// Whether these bytes are already the text, so that they can be searched where they lie.
pub fn is_plain(bytes: &[u8], encoding: Option<Coding>) -> bool {
    !is_gzip(bytes) && choose_encoding(bytes, encoding) == UTF_8
}

/// A file that is cut short within the signature counts too, so that it is reported as cut short.
fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(&GZIP_SIGNATURE) || start == &GZIP_SIGNATURE[..1]
}

/// The stream's text in UTF-8. Messages about it start with `name`.
pub fn decode(
    stream: Stream,
    named: Option<Coding>,
    name: &str,
    on_problem: ProblemListener,
) -> io::Result<Stream> {
    let mut peek = peek_at_signature(stream)?;
    if is_gzip(&peek.seen) {
        let unzipped = Gunzip::new(peek.into_stream(), name, on_problem);
        peek = peek_at_signature(Box::new(unzipped))?;
    }
    if matches!(named, Some(Coding::Utf16)) {
        while !peek.has_ended && !shows_byte_order(&peek.seen) {
            peek.see_more()?;
        }
    }

    let encoding = choose_encoding(&peek.seen, named);
    if encoding == UTF_8 {
        return Ok(peek.into_stream());
    }
    let transcoder = Transcoder { decoder: encoding.new_decoder_with_bom_removal(), line: 1 };
    Ok(Box::new(Converted::new(peek.into_stream(), transcoder)))
}

/// Reads just enough to tell gzip and byte-order marks.
fn peek_at_signature(stream: Stream) -> io::Result<Peek> {
    let signatures = [GZIP_SIGNATURE, UTF_16_MARKS[0], UTF_16_MARKS[1]];
    let mut peek = Peek::new(stream);
    while !peek.has_ended && signatures.iter().any(|signature| signature.starts_with(&peek.seen)) {
        peek.see_more()?;
    }
    Ok(peek)
}

/// Whether this start of a UTF-16 text is a whole line, or else long enough.
fn shows_byte_order(start: &[u8]) -> bool {
    let is_line_feed = |unit: &[u8; 2]| matches!(unit, [0, b'\n'] | [b'\n', 0]);
    start.len() >= BYTE_ORDER_SAMPLE_BYTES || start.as_chunks().0.iter().any(is_line_feed)
}

/// The text without its invalid bytes.
pub fn valid_text(bytes: &[u8]) -> Cow<'_, str> {
    match simdutf8::basic::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => Cow::Owned(bytes.utf8_chunks().map(|run| run.valid()).collect()),
    }
}

/// Mends text that was decoded from EUC-JP. The Encoding Standard follows Windows for a few
/// characters, but EDICT's UTF-8 edition follows JIS, and both editions should give the same entries.
pub fn as_in_jis(text: &str) -> String {
    const WINDOWS_AND_JIS: [(&str, &str); 6] =
        [("～", "〜"), ("－", "−"), ("∥", "‖"), ("￠", "¢"), ("￡", "£"), ("￢", "¬")];

    let mut replacements = Vec::new();
    for (windows, jis) in WINDOWS_AND_JIS {
        for start in memmem::find_iter(text.as_bytes(), windows) {
            replacements.push((start..start + windows.len(), jis));
        }
    }
    replacements.sort_unstable_by_key(|(place, _)| place.start);

    let mut mended = String::with_capacity(text.len());
    let mut copied = 0;
    for (place, jis) in replacements {
        mended.push_str(&text[copied..place.start]);
        mended.push_str(jis);
        copied = place.end;
    }
    mended + &text[copied..]
}

/// Converts to UTF-8. Bytes that are not in the encoding are an error, as the encoding is likely wrong.
struct Transcoder {
    decoder: Decoder,
    /// The line that the text so far ends on.
    line: usize,
}

impl Transcoder {
    fn invalid_bytes(&self) -> io::Error {
        let encoding = self.decoder.encoding();
        let is_utf_16 = encoding == UTF_16LE || encoding == UTF_16BE;
        let advice = if is_utf_16 { "is it cut short?" } else { "is --encoding right?" };
        io::Error::other(format!("line {} is not valid {}; {advice}", self.line, encoding.name()))
    }
}

impl Convert for Transcoder {
    fn convert(&mut self, input: &mut Vec<u8>, is_last: bool, output: &mut Vec<u8>) -> io::Result<()> {
        let room = self.decoder.max_utf8_buffer_length_without_replacement(input.len());
        output.resize(room.expect("one read is small"), 0);
        let (result, _, written) = self.decoder.decode_to_utf8_without_replacement(input, output, is_last);
        output.truncate(written);
        // The decoder itself keeps a character that is cut off at the end.
        input.clear();

        if self.decoder.encoding() == EUC_JP {
            *output = as_in_jis(&valid_text(output)).into_bytes();
        }
        self.line += memchr::memchr_iter(b'\n', output).count();
        if result == DecoderResult::InputEmpty { Ok(()) } else { Err(self.invalid_bytes()) }
    }
}
