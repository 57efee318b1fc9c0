//! Converts text in a known encoding to UTF-8.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::{error, fmt, io};

use encoding_rs::{Decoder, DecoderResult, EUC_JP, Encoding};
use memchr::memmem;

use super::names::Charset;
use crate::input::io::{Convert, Converted, Stream};
use crate::model::eids::push_utf8;

/// What to do about [`NotUtf8`].
pub const ENCODING_ADVICE: &str =
    "name its encoding with --encoding, such as shift_jis, euc-jp, gb18030 or big5";

/// The error for a text in some other encoding.
#[derive(Debug)]
pub struct NotUtf8;

impl fmt::Display for NotUtf8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this isn't UTF-8")
    }
}

impl error::Error for NotUtf8 {}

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

/// An encoding in which ASCII is itself, and nearly every other character is two bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DoubleByte(&'static Encoding);

impl DoubleByte {
    pub fn of(charset: Charset) -> Option<DoubleByte> {
        let Charset::Standard(encoding) = charset else { return None };
        let is_double_byte =
            encoding.is_ascii_compatible() && !encoding.is_single_byte() && charset != Charset::UTF_8;
        is_double_byte.then_some(DoubleByte(encoding))
    }

    /// What these bytes are decoded to, if that is just one character.
    pub fn character_of(self, bytes: &[u8]) -> Option<char> {
        let text = self.0.decode_without_bom_handling_and_without_replacement(bytes)?;
        if self.0 == EUC_JP { as_in_jis(&text).parse().ok() } else { text.parse().ok() }
    }
}

/// How an input's encoding came to be known.
#[derive(Clone, Copy)]
pub enum Told {
    /// The user or a byte-order mark has named it.
    Declared,
    Guessed,
}

/// The stream's text in UTF-8. `first_line` is the number that messages give to its first line.
pub fn transcode(stream: Stream, charset: Charset, told: Told, first_line: usize) -> Stream {
    let transcoder = Transcoder {
        charset,
        decoder: charset.standard().new_decoder_with_bom_removal(),
        told,
        line: first_line,
    };
    Box::new(Converted::new(stream, transcoder))
}

/// Converts to UTF-8. Bytes that are not in the encoding are an error, as the encoding is likely wrong.
struct Transcoder {
    charset: Charset,
    decoder: Decoder,
    told: Told,
    /// The line that the text so far ends on.
    line: usize,
}

impl Transcoder {
    fn invalid_bytes(&self) -> io::Error {
        let encoding = self.decoder.encoding();
        let advice = match self.told {
            _ if self.charset.is_utf_16() => "is it cut short?",
            Told::Declared => "is --encoding right?",
            Told::Guessed => "if that is not the file's encoding, name the right one with --encoding",
        };
        io::Error::other(format!("line {} is not valid {}; {advice}", self.line, encoding.name()))
    }

    /// The decoder itself keeps a character that is cut off at the end.
    fn decode(&mut self, input: &[u8], is_last: bool, output: &mut Vec<u8>) -> io::Result<()> {
        let start = output.len();
        let room = self.decoder.max_utf8_buffer_length_without_replacement(input.len());
        output.resize(start + room.expect("one read is small"), 0);
        let (result, _, written) =
            self.decoder.decode_to_utf8_without_replacement(input, &mut output[start..], is_last);
        output.truncate(start + written);

        self.line += memchr::memchr_iter(b'\n', &output[start..]).count();
        if result == DecoderResult::InputEmpty { Ok(()) } else { Err(self.invalid_bytes()) }
    }

    fn convert_cp950(&mut self, input: &mut Vec<u8>, is_last: bool, output: &mut Vec<u8>) -> io::Result<()> {
        let mut rest = &input[..];
        loop {
            let (length, user_defined) = next_user_defined(rest);
            self.decode(&rest[..length], false, output)?;
            rest = &rest[length..];
            let Some(character) = user_defined else { break };
            push_utf8(character, output);
            rest = &rest[2..];
        }
        *input = rest.to_vec();
        if is_last { self.decode(input, is_last, output) } else { Ok(()) }
    }
}

impl Convert for Transcoder {
    fn convert(&mut self, input: &mut Vec<u8>, is_last: bool, output: &mut Vec<u8>) -> io::Result<()> {
        if self.charset == Charset::Cp950 {
            return self.convert_cp950(input, is_last, output);
        }
        let outcome = self.decode(input, is_last, output);
        input.clear();
        if self.decoder.encoding() == EUC_JP {
            *output = as_in_jis(&valid_text(output)).into_bytes();
        }
        outcome
    }
}

// The characters that users define in Windows' Big5, which Windows gives private-use code points.

/// The second bytes of a character. There are 157.
const TRAILS: [RangeInclusive<u8>; 2] = [0x40..=0x7E, 0xA1..=0xFE];

/// Each range of codes, with the code point of its first.
const USER_AREAS: [(RangeInclusive<u16>, u32); 4] = [
    (0xFA40..=0xFEFE, 0xE000),
    (0x8E40..=0xA0FE, 0xE311),
    (0x8140..=0x8DFE, 0xEEB8),
    (0xC6A1..=0xC8FE, 0xF6B1),
];

/// Returns the length of the whole characters before the first that is user-defined, and that one if it is there.
fn next_user_defined(bytes: &[u8]) -> (usize, Option<char>) {
    let mut offset = 0;
    loop {
        match bytes[offset..] {
            [] | [0x81..=0xFE] => return (offset, None),
            [lead @ 0x81..=0xFE, trail, ..] => match private_use_character(u16::from_be_bytes([lead, trail]))
            {
                Some(character) => return (offset, Some(character)),
                None => offset += 2,
            },
            _ => offset += 1,
        }
    }
}

fn private_use_character(code: u16) -> Option<char> {
    let (area, first) = USER_AREAS.iter().find(|(area, _)| area.contains(&code))?;
    char::from_u32(first + ordinal(code)? - ordinal(*area.start())?)
}

/// A number that rises by one from each valid code to the next.
fn ordinal(code: u16) -> Option<u32> {
    let [lead, trail] = code.to_be_bytes();
    let trails = || TRAILS.into_iter().flatten();
    let place = trails().position(|valid| valid == trail)?;
    Some((usize::from(lead) * trails().count() + place) as u32)
}
