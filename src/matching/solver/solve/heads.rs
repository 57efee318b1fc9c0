//! Finds the parts whose heads pass a check.
//!
//! Where a check names its heads, they are looked up. A look-up also gives a few parts with other
//! heads, so whatever it finds is still checked.

use crate::han::{Condition, WordGloss};
use crate::matching::pattern::{HeadTest, Regex};
use crate::matching::solver::predicate::{GaveUp, HeadCheck, PredicateLimits};
use crate::model::eids::{Text, push_char};
use crate::model::index::{IdSet, IdSetBuilder, Part, PartId, Parts, Subtree};

/// Looking up one head costs about as much as checking this many parts.
const PARTS_PER_LOOK_UP: usize = 8;
/// Comparing a head with more ranges than this takes as long as giving it to PCRE2 in a batch.
const MAX_COMPARED_RANGES: usize = 16;

/// The parts of `among` whose heads pass the check.
pub fn with_head(
    check: HeadCheck<'_>,
    table: &Parts<'_>,
    among: &IdSet,
    limits: PredicateLimits,
) -> Result<IdSet, GaveUp> {
    match check {
        HeadCheck::OneOf(tests) => Ok(passing_any_test(tests, table, among)),
        HeadCheck::Meets(condition) => Ok(meeting_condition(condition, table, among)),
        HeadCheck::InFont(font) => Ok(among.filter(|part| font.covers(table.head(part)))),
        HeadCheck::Strokes(query, range) => {
            Ok(among.filter(|part| query.has_strokes(table.head(part), range)))
        }
        HeadCheck::Matches(regex) => matching_regex(regex, table, among, limits),
    }
}

fn passing_any_test(tests: &[HeadTest], table: &Parts<'_>, among: &IdSet) -> IdSet {
    let mut found = IdSetBuilder::default();
    for test in tests {
        let passes = |part: PartId| table.head(part).is_some_and(|head| test.accepts(head));
        let Some(spellings) = test.spellings() else {
            found.add_all(&among.filter(passes));
            continue;
        };
        for spelling in &spellings {
            for part in table.near_head(spelling.as_text()) {
                if among.contains(part) && passes(part) {
                    found.insert(part);
                }
            }
        }
    }
    found.finish()
}

fn meeting_condition(condition: &Condition, table: &Parts<'_>, among: &IdSet) -> IdSet {
    let meets = |id: PartId| condition.accepts_entry(Subtree::Stored(Part { table, id }));
    match condition.listed() {
        Some(listed) if listed.len() * PARTS_PER_LOOK_UP < among.len() => {
            let candidates: IdSet = listed.iter().flat_map(|&c| table.near_head(Text::Char(c))).collect();
            // A word's own reading and meaning are in no list, so each word has to be asked.
            candidates.and(among).or(&WordGloss::candidates(table, among)).filter(meets)
        }
        _ => among.filter(meets),
    }
}

fn matching_regex(
    regex: &Regex,
    table: &Parts<'_>,
    among: &IdSet,
    limits: PredicateLimits,
) -> Result<IdSet, GaveUp> {
    let candidates = if among.len() <= limits.few_parts {
        among.clone()
    } else if let Some(text) = regex.required_text() {
        let heads = table.strings_with(text);
        let with_text: IdSet = heads.into_iter().flat_map(|head| table.near_head(head)).collect();
        with_text.and(among)
    } else if let Some(candidates) = candidates_by_character(regex, table, among) {
        candidates
    } else {
        candidates_by_batch(regex, table, among, limits.heads_per_batch)
    };

    candidates.try_filter(|part| match table.head(part) {
        Some(head) => Ok(regex.is_match(head)?),
        None => Ok(false),
    })
}

/// The parts of `among` whose heads the regex may match, if it needs one of a few ranges of characters.
fn candidates_by_character(regex: &Regex, table: &Parts<'_>, among: &IdSet) -> Option<IdSet> {
    let ranges = regex.required_characters()?;
    if ranges.len() > MAX_COMPARED_RANGES {
        return None;
    }
    Some(among.filter(|part| match table.head(part) {
        Some(Text::Char(c)) => ranges.iter().any(|range| range.contains(&c)),
        Some(Text::Long(_)) => true,
        None => false,
    }))
}

/// The parts of `among` whose heads the regex may match.
///
/// Calling PCRE2 costs far more than its look at one character. So it is given many heads at once, as
/// the lines of one text, and a batch with no match is ruled out as a whole.
fn candidates_by_batch(regex: &Regex, table: &Parts<'_>, among: &IdSet, batch_size: usize) -> IdSet {
    let Some(multi_line) = regex.multi_line() else {
        return among.clone();
    };

    let mut candidates = IdSetBuilder::default();
    let mut batch = Vec::new();
    let mut lines = Vec::new();
    let mut parts = among.iter().peekable();
    while parts.peek().is_some() {
        for part in parts.by_ref().take(batch_size) {
            match table.head(part) {
                Some(Text::Char(c)) if c >= ' ' => {
                    push_char(c, &mut lines);
                    lines.push(b'\n');
                    batch.push(part);
                }
                // A control character or a longer head might break the line, so it is tried singly.
                Some(_) => candidates.insert(part),
                None => {}
            }
        }

        if multi_line.may_match(&lines) {
            for &part in &batch {
                candidates.insert(part);
            }
        }
        batch.clear();
        lines.clear();
    }
    candidates.finish()
}
