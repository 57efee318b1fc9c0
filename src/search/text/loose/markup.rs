//! What may come between two characters of a match. The rules are the same for every file.
//!
//! An *aside* is a ruby, a note, a tag or the inside of `<rt>`. A match may go round one or lie within one, but
//! never goes in or out. So 花《はな》 has はな but not 花は.

use memchr::{memmem, memrchr3};

use crate::han::is_han;
use crate::like::note_length;
use crate::model::eids::first_char;
use crate::model::ids::is_private_use;

/// No ruby, note or tag that is looked for backwards is longer.
const MAX_ASIDE_BYTES: usize = 3000;

/// Whether this is a Han character, a kana or hangul, and so is never passed over.
#[inline]
pub fn is_script(c: char) -> bool {
    match c {
        // The middle dot and the double hyphen are among the katakana.
        '・' | '゠' => false,
        // Kana and their marks, in full and half width.
        'ぁ'..='ヿ' | 'ㇰ'..='ㇿ' | 'ｦ'..='ﾟ' | '\u{1AFF0}'..='\u{1B16F}' => true,
        // The signs that repeat a character, or stand for one.
        '々'..='〇' | '〱'..='〵' | '〻' => true,
        // Hangul's syllables and letters.
        '가'..='\u{D7FF}' | '\u{1100}'..='\u{11FF}' | 'ㄱ'..='ㆎ' | '\u{A960}'..='\u{A97F}' => true,
        // These planes have room for characters newer than our data.
        '\u{20000}'..='\u{3FFFD}' => true,
        _ => is_han(c),
    }
}

/// Whether a phrase does without this character. Its letters and digits must still be there.
pub fn is_passed_over_in_phrase(c: char) -> bool {
    !is_script(c) && !c.is_alphanumeric() && !is_private_use(c)
}

/// The length of the ruby or the note that the text starts with.
pub fn bracketed_length(text: &[u8]) -> Option<usize> {
    match first_char(text)? {
        '《' => ruby_length(text),
        _ => note_length(text),
    }
}

/// What has a Han character is a title, and no ruby. A note inside a ruby may have any.
fn ruby_length(text: &[u8]) -> Option<usize> {
    let mut length = '《'.len_utf8();
    while length < MAX_ASIDE_BYTES {
        let c = first_char(&text[length..])?;
        length += note_length(&text[length..]).unwrap_or(c.len_utf8());
        if c == '》' {
            return Some(length);
        }
        if is_han(c) || matches!(c, '《' | '\n') {
            break;
        }
    }
    None
}

/// Whether the text ends with a ruby or a note. Its last character is a closing bracket.
pub fn ends_with_bracketed(text: &[u8], closing: char) -> bool {
    let nearby = &text[text.len().saturating_sub(MAX_ASIDE_BYTES)..];
    let openings: &[&str] = if closing == '》' { &["《"] } else { &["［＃", "[#", "［#", "[＃"] };
    // A note may have others inside it, and then its opening is not the last.
    const MAX_TRIES: usize = 4;
    openings.iter().any(|opening| {
        let mut starts = memmem::rfind_iter(nearby, opening).take(MAX_TRIES);
        starts.any(|start| bracketed_length(&nearby[start..]) == Some(nearby.len() - start))
    })
}

/// What a tag does to the reading that `<rt>` or `<rp>` starts. HTML lets their end tags be left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    StartsReading,
    EndsReading,
    /// The tag ends a reading only if one is open.
    MayEndReading,
    Other,
}

/// The kind of the tag that the text starts with.
pub fn tag_at(text: &[u8]) -> Option<Tag> {
    let inside = text.strip_prefix(b"<")?;
    let (is_end, rest) = inside.strip_prefix(b"/").map_or((false, inside), |rest| (true, rest));
    if !rest.first().is_some_and(|&first| first.is_ascii_alphabetic() || matches!(first, b'!' | b'?')) {
        return None;
    }
    let name = &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()];
    let is_named = |wanted: &str| name.eq_ignore_ascii_case(wanted.as_bytes());
    Some(match (is_named("rt") || is_named("rp"), is_end) {
        (true, false) => Tag::StartsReading,
        (true, true) => Tag::EndsReading,
        _ if is_named("ruby") || is_named("rb") => Tag::MayEndReading,
        _ => Tag::Other,
    })
}

/// Whether a `>` just after this text would end a tag that starts on its last line.
pub fn ends_inside_tag(text: &[u8]) -> bool {
    let nearby = &text[text.len().saturating_sub(MAX_ASIDE_BYTES)..];
    memrchr3(b'<', b'>', b'\n', nearby).is_some_and(|start| tag_at(&nearby[start..]).is_some())
}

/// A phrase without the rubies and notes that it was copied with.
pub fn without_asides(mut phrase: &str) -> String {
    let mut plain = String::new();
    while let Some(c) = phrase.chars().next() {
        let aside = bracketed_length(phrase.as_bytes());
        plain.extend(aside.is_none().then_some(c));
        phrase = &phrase[aside.unwrap_or(c.len_utf8())..];
    }
    plain
}
