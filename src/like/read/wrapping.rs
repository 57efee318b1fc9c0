//! Finds a description inside what surrounds it where people copy it from.
//!
//! A table may wrap a form as `^⿱相心$(GT)`. Aozora Bunko wraps a note in one of these ways, with full-width
//! brackets or ASCII ones:
//!
//! ```text
//! ※［＃「木＋毎」、第3水準1-85-69］     in its texts
//! ［＃「※」は「木＋毎」、12-3］         in its older texts
//! ※(「木＋毎」、第3水準1-85-69)        in its XHTML edition, as the alt text of an image
//! ```
//!
//! After the description come *references*: codes, pages and readings. A code names the character outright,
//! so it then counts as the description.

use std::ops::Range;

use super::codes::{CharacterCode, code_at, digit_value};
use super::kana::is_hiragana;
use crate::han::StrokeCounting;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::ids::is_operator;
use crate::model::ids_table::unwrap_ids;

pub const OPENING_QUOTES: [char; 2] = ['「', '｢'];
pub const CLOSING_QUOTES: [char; 2] = ['」', '｣'];
pub const COMMAS: [char; 4] = ['、', '､', '，', ','];
/// These join the parts of a formula, or take one away.
pub const JOINING_SIGNS: [char; 4] = ['＋', '／', '＜', '－'];
pub const OPENING_ROUND: [char; 2] = ['(', '（'];
pub const CLOSING_ROUND: [char; 2] = [')', '）'];

/// What a text has in place of the character that a note describes.
const PLACEHOLDER: char = '※';
/// The ways in which an older note says which character it is about.
const SUBJECTS: [&str; 3] = ["「※」は", "｢※｣は", "※は"];
/// These may come before a description, and say only that JIS X 0213 lacks the character.
const OUTSIDE_STANDARD_LABELS: [&str; 2] = ["非0213外字：", "非0213外字:"];
/// The XHTML edition has these tags around a note for which it has no image.
pub const NOTE_START_TAG: &str = r#"<span class="notes">"#;
pub const NOTE_END_TAG: &str = "</span>";

/// The range of the text that is the description itself.
pub fn description_range(text: &str) -> Range<usize> {
    let mut inside = text.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
    inside = alt_text(inside).unwrap_or(inside);

    if let Some(note) = note_at(inside)
        && note.length == inside.len()
    {
        inside = note.description();
    } else if inside.starts_with(|c| c == '^' || c == '@' || is_operator(c)) {
        let (ids, _tag) = unwrap_ids(inside);
        inside = without_references_if_quoted(ids);
    } else {
        inside = without_references_if_quoted(inside);
    }
    range_in(text, inside)
}

/// Where `slice`, which must be a slice of `text`, is in it. Their addresses give its offset.
pub fn range_in(text: &str, slice: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}

/// Whether the text has a note in Aozora Bunko's manner, wrapped or not.
pub fn has_note(text: &str) -> bool {
    text.contains(OPENING_QUOTES) || text.char_indices().any(|(offset, _)| note_at(&text[offset..]).is_some())
}

/// The alt text of an image, if the text is just the tag of one.
fn alt_text(text: &str) -> Option<&str> {
    let attributes = text.strip_prefix("<img ")?.strip_suffix('>')?;
    if attributes.contains("<img ") {
        return None;
    }
    let (_, from_value) = attributes.split_once(r#"alt=""#)?;
    Some(from_value.split_once('"')?.0)
}

/// A note with its brackets.
pub struct WrappedNote<'t> {
    /// What is between the brackets.
    body: &'t str,
    /// The bytes of the whole note, with its placeholder and any ruby after it.
    pub length: usize,
}

impl<'t> WrappedNote<'t> {
    /// The slice of the note that says which character is meant.
    pub fn description(&self) -> &'t str {
        without_references(self.body)
    }
}

/// The wrapped note that the text starts with, if there is one.
pub fn note_at(text: &str) -> Option<WrappedNote<'_>> {
    let after_placeholder = text.strip_prefix(PLACEHOLDER);
    let start = skip_tag(after_placeholder.unwrap_or(text), NOTE_START_TAG);

    let (body, rest) = if let Some(after_bracket) = start.strip_prefix(['［', '[']) {
        split_at_close(after_bracket.strip_prefix(['＃', '#'])?, &['［', '['], &['］', ']'])
    } else {
        split_at_close(after_placeholder?.strip_prefix(OPENING_ROUND)?, &OPENING_ROUND, &CLOSING_ROUND)
    };

    let rest = skip_tag(rest, NOTE_END_TAG);
    let after_ruby = rest.strip_prefix('《').and_then(|ruby| ruby.split_once('》'));
    let rest = after_ruby.map_or(rest, |(_, after)| after);
    Some(WrappedNote { body, length: text.len() - rest.len() })
}

/// This runs at each character of a note, where `trim_start_matches` would prepare a whole search each time.
fn skip_tag<'t>(text: &'t str, tag: &str) -> &'t str {
    text.strip_prefix(tag).unwrap_or(text)
}

/// Splits the text that follows an opening bracket into what is before the closing one and what is after it.
/// Notes are written by hand, so a bracket that is never closed takes in all the rest.
pub fn split_at_close<'t>(text: &'t str, opening: &[char], closing: &[char]) -> (&'t str, &'t str) {
    let mut depth = 0;
    for (offset, c) in text.char_indices() {
        if opening.contains(&c) {
            depth += 1;
        } else if closing.contains(&c) {
            let rest = &text[offset + c.len_utf8()..];
            if depth == 0 || rest.is_empty() {
                return (&text[..offset], rest);
            }
            depth -= 1;
        }
    }
    (text, "")
}

/// A note is often copied without its brackets, and then only its quotes show that it is one.
fn without_references_if_quoted(text: &str) -> &str {
    if text.contains(OPENING_QUOTES) { without_references(text) } else { text }
}

/// Returns the code among a note's references, or else the description before them.
fn without_references(body: &str) -> &str {
    let note = NoteFields::of(body);
    let code = note.fields.iter().find_map(|field| code_of_kanji(field, ends_in_prose(note.description)));
    code.unwrap_or(note.description)
}

/// Three bare numbers may be a volume, a page and a line. They are trusted as a code only over prose.
pub fn ends_in_prose(description: &str) -> bool {
    description.ends_with(is_hiragana)
}

/// What is between a note's brackets, split at its commas.
pub struct NoteFields<'t> {
    /// Whether the note starts with 「※」は.
    pub has_subject: bool,
    /// What comes between that and the first reference.
    pub description: &'t str,
    pub has_references: bool,
    /// What follows each comma.
    pub fields: Vec<&'t str>,
}

impl<'t> NoteFields<'t> {
    pub fn of(body: &'t str) -> Self {
        let body = body.trim();
        let after_subject = skip_subject(body);
        let body = after_subject.map_or(body, |rest| rest.trim_start_matches(COMMAS));
        let body = OUTSIDE_STANDARD_LABELS.iter().find_map(|label| body.strip_prefix(label)).unwrap_or(body);

        let fields = fields_after_commas(without_quote_around_all(body));
        let first_reference = fields.iter().find(|field| is_reference(field.text));
        NoteFields {
            has_subject: after_subject.is_some(),
            description: first_reference.map_or(body, |field| &body[..field.comma]).trim_end(),
            has_references: first_reference.is_some(),
            fields: fields.iter().map(|field| field.text).collect(),
        }
    }
}

/// Some notes have their one pair of quotes around the references too: 「てへん＋劣、第3水準1-84-77」. This drops
/// the closing quote, which would make the last of those seem to be a part's.
fn without_quote_around_all(body: &str) -> &str {
    let has_one_quotation = body.starts_with(OPENING_QUOTES) && body.matches(OPENING_QUOTES).count() == 1;
    match body.strip_suffix(CLOSING_QUOTES) {
        Some(unclosed) if has_one_quotation => unclosed,
        _ => body,
    }
}

/// Returns what follows a note's 「※」は, if it starts so. It may first quote the word, as in 「※る」の「※」は.
fn skip_subject(body: &str) -> Option<&str> {
    let mut from_subject = body;
    if let Some(quoted) = body.strip_prefix(OPENING_QUOTES) {
        let (word, rest) = split_at_close(quoted, &OPENING_QUOTES, &CLOSING_QUOTES);
        if word.contains(PLACEHOLDER) {
            from_subject = rest.strip_prefix('の').unwrap_or(body);
        }
    }
    SUBJECTS.iter().find_map(|subject| from_subject.strip_prefix(subject))
}

/// What follows one comma of a note, up to the next.
struct NoteField<'t> {
    /// The offset of the comma.
    comma: usize,
    text: &'t str,
}

/// Splits a note at its commas, but not at those of a part, which are in round brackets or in a note of its own.
fn fields_after_commas(body: &str) -> Vec<NoteField<'_>> {
    let mut commas = Vec::new();
    // For each round bracket that is open, how many commas came before it.
    let mut commas_before_brackets = Vec::new();
    let mut offset = 0;
    let mut open_quotes = 0;
    while let Some(c) = body[offset..].chars().next() {
        let lacks_comma = open_quotes <= 0 && follows_without_comma(&body[..offset], &body[offset..]);
        open_quotes += i32::from(OPENING_QUOTES.contains(&c)) - i32::from(CLOSING_QUOTES.contains(&c));
        if COMMAS.contains(&c) || lacks_comma {
            commas.push(offset);
        } else if OPENING_ROUND.contains(&c) {
            commas_before_brackets.push(commas.len());
        } else if CLOSING_ROUND.contains(&c)
            && let Some(count) = commas_before_brackets.pop()
        {
            commas.truncate(count);
        }
        offset += note_at(&body[offset..]).map_or(c.len_utf8(), |inner| inner.length);
    }

    let mut fields = Vec::new();
    for (index, &comma) in commas.iter().enumerate() {
        let end = commas.get(index + 1).copied().unwrap_or(body.len());
        let text = body[comma..end].trim_start_matches(COMMAS).trim().trim_matches('。');
        let quoted_code = quoted_code(text).filter(|_| body[..comma].ends_with(CLOSING_QUOTES));
        fields.push(NoteField { comma, text: quoted_code.unwrap_or(text) });
    }
    fields
}

/// Whether a code or a page starts here, though only a closing quote, a space or a full stop sets it off.
fn follows_without_comma(before: &str, rest: &str) -> bool {
    let reference = rest.trim_start_matches([' ', '　', '。']);
    let is_set_off =
        before.ends_with(CLOSING_QUOTES) || (reference.len() < rest.len() && before.ends_with(is_in_word));
    if !is_set_off {
        return false;
    }
    let field = reference.split(COMMAS).next().unwrap_or_default();
    let is_page =
        field.starts_with(|c| digit_value(c).is_some()) && field.contains(['-', '－']) && !has_prose(field);
    is_page || code_in_field(quoted_code(field).unwrap_or(field)).is_some()
}

/// The space in `第4水準 2-80-55` is inside the code.
fn is_in_word(c: char) -> bool {
    !c.is_ascii()
        && !c.is_whitespace()
        && !COMMAS.contains(&c)
        && !JOINING_SIGNS.contains(&c)
        && !"準点号。：".contains(c)
}

/// The code that a field has in quotes, if that is all that it has.
fn quoted_code(field: &str) -> Option<&str> {
    let inside = field.strip_prefix(OPENING_QUOTES)?.strip_suffix(CLOSING_QUOTES)?;
    code_at(inside).is_some_and(|code| code.length == inside.len()).then_some(inside)
}

/// Whether a field is a code, a page such as `12-3` or `上巻-12-下-3`, or a reading. Those say nothing of a shape.
fn is_reference(field: &str) -> bool {
    if field.starts_with("読みは") || field.starts_with("よみは") {
        return true;
    }
    // The list of notes that Aozora Bunko publishes has ページ数-行数 where a text would have its page.
    let has_number = field.contains(|c| digit_value(c).is_some()) || field.starts_with("ページ数");
    !has_prose(field) && (has_number || code_at(field).is_some())
}

fn has_prose(text: &str) -> bool {
    text.contains(|c| is_hiragana(c) || OPENING_QUOTES.contains(&c) || CLOSING_QUOTES.contains(&c))
}

/// The code that a field gives for the whole character. One that runs on into a formula is that of a part, and
/// one that runs on into words is that of another character, as in `U+6318の異体字`.
pub fn code_in_field(field: &str) -> Option<CharacterCode> {
    let code = code_at(field)?;
    let rest = &field[code.length..];
    // A remark in brackets leaves the code as it is.
    let before_remark = rest.split(OPENING_ROUND).next().unwrap_or(rest);
    let runs_on = has_prose(before_remark) || rest.contains(JOINING_SIGNS);
    if runs_on || (code.is_bare && !rest.is_empty()) { None } else { Some(code) }
}

/// The code that a field gives, if it is that of a Han character.
fn code_of_kanji(field: &str, may_be_bare: bool) -> Option<&str> {
    let code = code_in_field(field)?;
    StrokeCounting::Unihan.strokes(code.character?)?;
    if code.is_bare && !may_be_bare {
        return None;
    }
    Some(&field[..code.length])
}
