//! Finds the parts whose heads pass a check.

use super::solve::GaveUp;
use super::{Cost, HeadCheck};
use crate::eids::{Text, push_char};
use crate::index::{Gathering, IdSet, PartId, Parts};
use crate::pattern::Regex;

/// How many heads are put to a regex at once.
const HEADS_AT_ONCE: usize = if cfg!(test) { 3 } else { 256 };
/// Looking up one head costs about as much as checking this many parts.
const PARTS_PER_LOOK_UP: usize = 8;
/// Searching all the strings for a regex's text is worth it only to save trying more parts than this.
pub(super) const FEW_PARTS: usize = if cfg!(test) { 2 } else { 2000 };

impl HeadCheck<'_> {
    pub(super) fn cost(self) -> Cost {
        match self {
            HeadCheck::OneOf(_) => Cost::LookUp,
            HeadCheck::Matches(regex) if regex.required_text().is_some() => Cost::Spread,
            // Even a listed condition goes after the pattern, which may have left few parts to ask about.
            HeadCheck::InFont(_) | HeadCheck::Strokes(..) | HeadCheck::Meets(_) => Cost::EachPart,
            HeadCheck::Matches(_) => Cost::Heavy,
        }
    }

    pub(super) fn members(self, table: &Parts<'_>, among: &IdSet) -> Result<IdSet, GaveUp> {
        Ok(match self {
            HeadCheck::OneOf(tests) => {
                let mut found = Gathering::default();
                for test in tests {
                    let passes = |id: &PartId| {
                        among.contains(*id) && table.head(*id).is_some_and(|head| test.accepts(head))
                    };
                    let Some(spellings) = test.spellings() else {
                        found.add_all(&among.filter(|id| passes(&id)));
                        continue;
                    };
                    let near = spellings.iter().flat_map(|head| table.near_head(head.as_text()));
                    near.filter(passes).for_each(|id| found.insert(id));
                }
                found.finish()
            }
            HeadCheck::Meets(condition) => {
                let near = |listed: &[char]| {
                    listed.iter().flat_map(|&c| table.near_head(Text::Char(c))).collect::<IdSet>().and(among)
                };
                let candidates = condition
                    .listed()
                    .filter(|listed| listed.len() * PARTS_PER_LOOK_UP < among.len())
                    .map(near);
                candidates
                    .as_ref()
                    .unwrap_or(among)
                    .filter(|id| table.head(id).is_some_and(|head| condition.accepts(head)))
            }
            HeadCheck::InFont(font) => among.filter(|id| font.covers(table.head(id))),
            HeadCheck::Strokes(query, range) => among.filter(|id| query.has_strokes(table.head(id), range)),
            HeadCheck::Matches(regex) => {
                let candidates = match regex.required_text() {
                    Some(text) if among.len() > FEW_PARTS => table
                        .strings_with(text)
                        .into_iter()
                        .flat_map(|head| table.near_head(head))
                        .collect::<IdSet>()
                        .and(among),
                    _ => heads_that_may_match(regex, table, among),
                };
                candidates.try_filter(|id| table.head(id).map_or(Ok(false), |head| regex.is_match(head)))?
            }
        })
    }
}

/// Calling PCRE2 costs far more than its look at one character, so it sees many heads as the lines
/// of one text, and only a text with a match has its heads tried singly.
fn heads_that_may_match(regex: &Regex, table: &Parts<'_>, among: &IdSet) -> IdSet {
    let Some(by_line) = (among.len() > FEW_PARTS).then(|| regex.multi_line()).flatten() else {
        return among.clone();
    };
    let (mut found, mut members) = (Gathering::default(), among.iter().peekable());
    let (mut ids, mut lines) = (Vec::new(), Vec::new());
    while members.peek().is_some() {
        for id in members.by_ref().take(HEADS_AT_ONCE) {
            match table.head(id) {
                Some(Text::Char(c @ ' '..)) => {
                    push_char(c, &mut lines);
                    lines.push(b'\n');
                    ids.push(id);
                }
                Some(_) => found.insert(id),
                None => {}
            }
        }
        if by_line.may_match(&lines) {
            ids.iter().for_each(|&id| found.insert(id));
        }
        ids.clear();
        lines.clear();
    }
    found.finish()
}
