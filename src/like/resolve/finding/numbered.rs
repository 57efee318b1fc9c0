//! Finds the gaiji that have a number or a picture in place of a description, and those in braces.
//!
//! ```text
//! &KR0001;   {{SKchar|12}}   a private-use character   <img class="gaiji" src="g1.png"/>   <g ref="#CB00003"/>
//! {氵胡}   {日/立}   {洋羊=胡}   {{?|⿰氵胡}}
//! ```

use std::ops::Range;

use super::document::Document;
use super::found::{Found, Notation};
use super::markup::{MAX_TAG_BYTES, Tag, reference_at, starts_element};
use crate::han::is_han;
use crate::like::read::NoteCode;
use crate::model::eids::first_char;
use crate::model::ids::{entity_length, entity_name, is_operator, is_private_use, is_variation_selector};

/// Nothing in braces is longer.
const MAX_BRACED_BYTES: usize = 200;
/// Prose has words in braces too, and few characters are described by more parts than this in a row.
const MAX_LISTED_PARTS: usize = 4;
const IMAGE_END_TAG: &[u8] = b"</img>";

/// The valid text that some bytes start with, up to a limit.
fn start_of(bytes: &[u8], most_bytes: usize) -> &str {
    bytes[..bytes.len().min(most_bytes)].utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// The private-use character that the text starts with, as itself or as a reference, and its length.
pub fn private_use_at(text: &[u8]) -> Option<(char, usize)> {
    let written = reference_at(text).or_else(|| first_char(text).map(|c| (c, c.len_utf8())));
    written.filter(|&(c, _)| is_private_use(c))
}

/// A private-use character or an entity. One such as `&nbsp;` is a gaiji only if the editor's table says so.
pub fn code_at(text: &[u8], start: usize) -> Option<Found> {
    if let Some((_, length)) = private_use_at(&text[start..]) {
        return Some(Found::bare(Notation::Code, start..start + length, None));
    }
    let name = entity_name(start_of(&text[start..], MAX_BRACED_BYTES))?;
    let is_numbered =
        name.starts_with(|c: char| c.is_ascii_uppercase()) && name.contains(|c: char| c.is_ascii_digit());
    let whole = start..start + entity_length(name);
    Some(Found {
        name: start + 1..whole.end - 1,
        is_ordinary: !is_numbered,
        ..Found::bare(Notation::Code, whole, None)
    })
}

/// A template of Wikisource's, or some parts in braces.
pub fn braces_at(text: &[u8], start: usize) -> Option<Found> {
    let line = start_of(&text[start..], MAX_BRACED_BYTES).lines().next()?;
    if let Some(inside) = line.strip_prefix("{{") {
        let (inside, _) = inside.split_once("}}")?;
        let whole = start..start + inside.len() + "{{}}".len();
        let (name, argument) = inside.split_once('|').unwrap_or((inside, ""));
        let argument_start = whole.end - "}}".len() - argument.len();
        let description = argument.split('|').next().unwrap_or_default();
        return match name {
            "SKchar" | "SKchar2" => Some(Found::bare(Notation::Code, whole, None)),
            "?" | "？" => {
                let content = argument_start..argument_start + description.len();
                Some(Found { content, ..Found::bare(Notation::Braces, whole, None) })
            }
            _ => None,
        };
    }

    let (inside, _) = line[1..].split_once('}')?;
    let is_sign = |c: char| "/=*+@()／＝＊＋（）".contains(c) || is_operator(c);
    let parts = inside.chars().filter(|&c| !is_sign(c) && !is_variation_selector(c));
    let has_parts = parts.clone().all(|c| is_han(c) || c == '？') && parts.clone().count() >= 2;
    let is_description = has_parts && (inside.contains(is_sign) || parts.count() <= MAX_LISTED_PARTS);
    let whole = start..start + inside.len() + "{}".len();
    is_description
        .then(|| Found { content: start + 1..whole.end - 1, ..Found::bare(Notation::Braces, whole, None) })
}

/// What some braces hold, in a notation that `--like` reads.
pub fn as_formula(braced: &str) -> String {
    let change = braced.split_once(['=', '＝']).and_then(|(whole_and_part, replacement)| {
        let (last, _) = whole_and_part.char_indices().next_back().filter(|&(last, _)| last > 0)?;
        Some((whole_and_part.split_at(last), replacement))
    });
    match change {
        Some(((whole, part), replacement)) => format!("[{whole}-{part}+{replacement}]"),
        None if braced.contains(['/', '／', '*', '＊', '@']) => format!("[{braced}]"),
        None => braced.to_owned(),
    }
}

/// A `<g>` of TEI's that is empty or holds a private-use character.
pub fn glyph_at(text: &[u8], start: usize, document: &Document) -> Option<Found> {
    let tag = Tag::at(&text[start..], "g")?;
    // SVG has a <g> too, which refers to nothing.
    let reference = tag.attribute("ref").or(document.is_tei.then_some(0..0))?;
    let content_start = start + tag.text.len();
    let (content, end) = if tag.is_empty_element() {
        (content_start..content_start, content_start)
    } else {
        let (content, after) = start_of(&text[content_start..], MAX_BRACED_BYTES).split_once('<')?;
        let (end_tag, _) = after.strip_prefix('/')?.split_once('>')?;
        let private = private_use_at(content.trim().as_bytes());
        let is_missing = private.map_or(0, |(_, length)| length) == content.trim().len()
            && !content.contains(['\n', '\r']);
        let content = content_start..content_start + content.len();
        let end = content.end + end_tag.len() + "</>".len();
        is_missing.then_some((content, end))?
    };

    let id = tag.text[reference.clone()].rsplit('#').next().unwrap_or_default();
    Some(Found {
        content,
        name: start + reference.end - id.len()..start + reference.end,
        declared: document.glyph(id),
        ..Found::bare(Notation::Tei, start..end, None)
    })
}

/// Where a `<g>` starts that goes on after the last line of the text.
pub fn unfinished_glyph(text: &[u8]) -> Option<usize> {
    let nearby = text.len().saturating_sub(MAX_TAG_BYTES);
    let start = nearby + memchr::memrchr(b'<', &text[nearby..])?;
    (starts_element(&text[start..], "g") && Tag::at(&text[start..], "g").is_none()).then_some(start)
}

/// An image on one line. One whose alt text is a note is left to be found by that.
pub fn image_at(text: &[u8], start: usize) -> Option<Found> {
    let tag = Tag::at(&text[start..], "img").filter(|tag| !tag.text.contains(['\n', '\r', '※']))?;
    let mut whole = start..start + tag.text.len();
    if text[whole.end..].starts_with(IMAGE_END_TAG) {
        whole.end += IMAGE_END_TAG.len();
    }
    let name = file_stem(&tag, start)?;
    let is_gaiji =
        ["class", "src"].iter().any(|key| tag.value_of(key).is_some_and(|value| value.contains("gaiji")));
    let has_code = is_gaiji && NoteCode::of_file(&tag.text[name.start - start..name.end - start]).is_some();
    let notation = if has_code { Notation::Aozora } else { Notation::Code };
    Some(Found { content: start..start, name, is_ordinary: !is_gaiji, ..Found::bare(notation, whole, None) })
}

/// Where the name of an image's file is, without its folder and its suffix. The tag starts at `start`.
pub fn file_stem(tag: &Tag<'_>, start: usize) -> Option<Range<usize>> {
    let source = tag.attribute("src")?;
    let file = tag.text[source.clone()].rsplit('/').next()?;
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let stem_start = start + source.end - file.len();
    Some(stem_start..stem_start + stem.len())
}
