//! What can be told of a regex from its source text, without parsing it.
//!
//! The questions here only allow shortcuts. So each has a safe answer, which it gives for any syntax
//! that it doesn't follow.

use std::ops::RangeInclusive;

/// The characters that have a special meaning in a regex, apart from `|`.
const METACHARACTERS: &str = r"\^$.[]()?*+{}";
const WORD_BOUNDARY: &str = r"\b";

/// The escapes that may act differently among other lines: the anchors of the whole subject (`\A`,
/// `\z`, `\Z`, `\G`), `\K`, those that can take a line break or part of a character for good (`\R`, `\X`,
/// `\C`), `\E`, which can hide a possessive quantifier, and references to groups (`\g`, `\k`).
const LINE_SENSITIVE_ESCAPES: &[u8] = b"AzZGKRXCEgk";

/// Whether a match in a subject alone is still a match when other lines are around the subject.
///
/// That isn't so with options, verbs, lookaround, the anchors of the whole subject, or anything that
/// won't give back a line break once it has taken one.
pub fn stays_within_its_line(source: &str) -> bool {
    // A non-capturing group is the one harmless thing that starts with `(?`.
    let with_plain_groups = source.replace("(?:", "(");
    !with_plain_groups.as_bytes().windows(2).any(is_line_sensitive)
}

fn is_line_sensitive(pair: &[u8]) -> bool {
    match *pair {
        // An option, a lookaround, an atomic group or a verb.
        [b'(', b'?' | b'*'] => true,
        // A possessive quantifier.
        [b'*' | b'+' | b'?' | b'}', b'+'] => true,
        [b'\\', letter] => LINE_SENSITIVE_ESCAPES.contains(&letter),
        _ => false,
    }
}

/// Text that every match contains, which may be empty. For `\bthigh bones?\b` it is "thigh bone".
///
/// It is the longest run of ordinary characters in the plain start of the regex, where nothing that
/// follows can undo it. The plain start ends at the first group, class, brace, or escape other than `\b`.
pub fn required_literal(source: &str) -> &str {
    // With alternatives, any run might be avoided.
    if source.contains('|') {
        return "";
    }

    let mut longest = "";
    let mut rest = source;
    loop {
        let run_length = rest.find(|c| METACHARACTERS.contains(c)).unwrap_or(rest.len());
        let (run, after) = rest.split_at(run_length);
        let required = if may_start_with_quantifier(after) { without_last_character(run) } else { run };
        if required.len() >= longest.len() {
            longest = required;
        }

        match skip_plain_operator(after) {
            Some(next) => rest = next,
            None => return longest,
        }
    }
}

/// Ranges of characters, of which every match contains one. For `^[日月一-十]$` they are those of the class.
///
/// They are known only if the regex starts with one ordinary character or one plain class, or with `^` and that.
pub fn required_characters(source: &str) -> Option<Vec<RangeInclusive<char>>> {
    if source.contains('|') {
        return None;
    }

    let unanchored = source.strip_prefix('^').unwrap_or(source);
    let first = unanchored.chars().next()?;
    let rest = &unanchored[first.len_utf8()..];
    let (ranges, after) = match first {
        '[' => {
            let (class, after) = rest.split_once(']')?;
            (ranges_of_class(class)?, after)
        }
        _ if METACHARACTERS.contains(first) => return None,
        _ => (vec![first..=first], rest),
    };

    let is_ordinary = |c: char| !METACHARACTERS.contains(c);
    let is_required = after.starts_with(is_ordinary) || !may_start_with_quantifier(after);
    is_required.then_some(ranges)
}

/// The ranges of a class, given without its brackets, if it has only ordinary characters and ranges of them.
fn ranges_of_class(class: &str) -> Option<Vec<RangeInclusive<char>>> {
    // A `]` that comes first is a member of its class, so an empty one has not really ended.
    if class.is_empty() || class.contains(['^', '\\', '[']) {
        return None;
    }

    let characters: Vec<char> = class.chars().collect();
    let mut ranges = Vec::new();
    let mut rest = &characters[..];
    loop {
        rest = match *rest {
            [] => return Some(ranges),
            [low, '-', high, ref after @ ..] => {
                ranges.push(low..=high);
                after
            }
            ['-', ..] => return None,
            [only, ref after @ ..] => {
                ranges.push(only..=only);
                after
            }
        };
    }
}

/// Whether this text may make the character before it optional. A quantifier can do so even from
/// behind a comment, so only a few beginnings are known to be safe.
fn may_start_with_quantifier(text: &str) -> bool {
    let is_safe =
        text.is_empty() || text.starts_with(['^', '$', '.', '[']) || text.starts_with(WORD_BOUNDARY);
    !is_safe
}

/// The text after its first operator, if ordinary characters still stand for themselves after that one.
fn skip_plain_operator(text: &str) -> Option<&str> {
    text.strip_prefix(['^', '$', '.', '?', '*', '+']).or_else(|| text.strip_prefix(WORD_BOUNDARY))
}

fn without_last_character(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next_back();
    characters.as_str()
}
