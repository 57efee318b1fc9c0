//! The markup that sources put in and around a form: brackets, tags and emphasis.
//!
//! BabelStone's `^⿰日月$(GTJ)`, for example, is the form `⿰日月` with the tag `GTJ`.

use crate::model::ids::{bracketed_length, is_operator, operator_arity};
use crate::model::ids_table::region::RegionTag;

/// Markdown's marks of emphasis and code. `**` comes before `*`, so that it is taken off whole.
const EMPHASIS_MARKS: [&str; 4] = ["**", "__", "*", "`"];

const FOOTNOTE_MARKS: [char; 5] = ['*', '＊', '†', '‡', '※'];

/// Takes off what surrounds the form in a field. Returns the form, and the text of its tag or else "".
///
/// Besides the tag, that is CHISE's `@apparent=`, Markdown's emphasis, a footnote's mark, BabelStone's `^` and `$`, and a
/// leading `{字}` that names the glyph.
pub fn unwrap_ids(field: &str) -> (&str, &str) {
    let field = field.strip_prefix("@apparent=").unwrap_or(field);
    let field = strip_emphasis(field);
    let (form, tag) = split_off_tag(strip_footnote_mark(field));
    let form = strip_anchors(strip_footnote_mark(form));
    (strip_glyph_name(form), tag)
}

/// The form in a field, without its tag or anything else that surrounds it.
pub fn bare_form(field: &str) -> &str {
    let (form, _tag) = unwrap_ids(field);
    form
}

fn strip_emphasis(field: &str) -> &str {
    // Nearly every field is turned away by this one test.
    if !field.starts_with(['*', '_', '`']) {
        return field;
    }

    for mark in EMPHASIS_MARKS {
        if let Some(rest) = field.strip_prefix(mark)
            && let Some(inside) = rest.strip_suffix(mark)
            && !inside.is_empty()
        {
            return inside;
        }
    }
    field
}

/// Takes a mark such as `*`, `†` or `※2` off the end of an IDS or its tag. It only points to a remark.
fn strip_footnote_mark(field: &str) -> &str {
    let unnumbered = field.trim_end_matches(|c: char| c.is_ascii_digit());
    let unmarked = unnumbered.trim_end_matches(FOOTNOTE_MARKS);
    let is_marked = unmarked.len() < unnumbered.len();
    if is_marked && field.contains(is_operator) && !lacks_components(unmarked) {
        unmarked.trim_end()
    } else {
        field
    }
}

/// Whether an IDS has fewer characters than its operators take, so that a sign after it is a component.
fn lacks_components(ids: &str) -> bool {
    let wanted: usize = ids.chars().filter_map(operator_arity).sum();
    ids.trim().chars().count() <= wanted
}

/// Returns the text before the field's tag, and the text inside the tag's brackets.
fn split_off_tag(field: &str) -> (&str, &str) {
    if let Some((form, tag)) = split_off_brackets(field, '(', ')')
        && tag.is_ascii()
    {
        return (form, tag);
    }

    // Square brackets may name a component too, so they are a tag only if they list regions.
    if let Some((form, tag)) = split_off_brackets(field, '[', ']')
        && RegionTag::parse(tag).is_some()
    {
        return (form, tag);
    }
    (field, "")
}

/// If `text` ends with a pair of these brackets, returns what is before the pair and what is in it.
fn split_off_brackets(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let unclosed = text.strip_suffix(close)?;
    let open_at = find_unclosed_bracket(unclosed, open, close)?;
    let before = unclosed[..open_at].trim_end();

    // The brackets of a chain of strokes, `#(…)`, are a part of the form.
    if before.is_empty() || before.ends_with('#') {
        return None;
    }
    Some((before, &unclosed[open_at + open.len_utf8()..]))
}

/// The offset of the last opening bracket that has no partner after it.
fn find_unclosed_bracket(text: &str, open: char, close: char) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices().rev() {
        if c == close {
            depth += 1;
        } else if c == open {
            if depth == 0 {
                return Some(at);
            }
            depth -= 1;
        }
    }
    None
}

/// Takes off the `^` and `$` that BabelStone puts around each form.
fn strip_anchors(form: &str) -> &str {
    form.strip_prefix('^').and_then(|rest| rest.strip_suffix('$')).unwrap_or(form)
}

/// Takes off a leading `{字}`. With nothing after it, it is a component, and stays.
fn strip_glyph_name(form: &str) -> &str {
    if form.starts_with('{')
        && let Some(length) = bracketed_length(form, '}')
        && length < form.len()
    {
        return &form[length..];
    }
    form
}
