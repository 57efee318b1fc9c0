//! Lists the ways in which the strokes of a list's parts can add up.
//!
//! A name's forms may differ in their strokes: `hand` is 手 with four, or 扌 with three. So `hand 3`
//! has two combinations: a four-stroke hand in a character of seven strokes, or a three-stroke hand
//! in one of six.

use super::required::RequiredPart;
use crate::han::StrokeCounting;
use crate::support::diagnostic::Diagnostic;

/// The most combinations for one list. Each becomes an alternative of the query, and their number
/// multiplies with every part whose forms differ.
const MAX_COMBINATIONS: usize = 64;

/// One choice of stroke counts for all the parts.
#[derive(Clone, Default)]
pub struct Combination<'a> {
    /// The conditions that an entry must all meet.
    pub conditions: Vec<PartCondition<'a>>,
    /// The sum of the strokes of the chosen forms.
    pub strokes: u32,
}

/// Says that an entry has a part at least `count` times.
#[derive(Clone)]
pub struct PartCondition<'a> {
    pub part: &'a RequiredPart,
    /// The stroke count of the form that is meant, or `None` if any form will do.
    pub strokes: Option<u32>,
    pub count: u32,
}

impl<'a> PartCondition<'a> {
    fn any_form(part: &'a RequiredPart) -> Self {
        PartCondition { part, strokes: None, count: part.count }
    }
}

/// A combination in which some occurrences of the current part have no stroke count yet.
struct PartialCombination<'a> {
    combination: Combination<'a>,
    unassigned: u32,
}

/// Returns the only combination of a list that doesn't count strokes.
pub fn of_any_forms(parts: &[RequiredPart]) -> Combination<'_> {
    Combination { conditions: parts.iter().map(PartCondition::any_form).collect(), strokes: 0 }
}

/// Returns a combination for each way of choosing the stroke counts of the parts.
pub fn by_stroke_count(
    parts: &[RequiredPart],
    counting: StrokeCounting,
) -> Result<Vec<Combination<'_>>, Diagnostic> {
    let mut combinations = vec![Combination::default()];
    for part in parts {
        // A part within another has its strokes counted there. Every part is within itself.
        let is_within_another = parts.iter().filter(|other| part.is_within(other)).count() > 1;
        if is_within_another {
            for combination in &mut combinations {
                combination.conditions.push(PartCondition::any_form(part));
            }
        } else {
            let stroke_counts = stroke_counts(part, counting)?;
            combinations = add_part(combinations, part, &stroke_counts)?;
        }
    }
    Ok(combinations)
}

/// Returns the different stroke counts of the part's forms, smallest first.
fn stroke_counts(part: &RequiredPart, counting: StrokeCounting) -> Result<Vec<u32>, Diagnostic> {
    let mut counts: Vec<u32> = part.forms.iter().filter_map(|&form| counting.strokes(form)).collect();
    if counts.is_empty() {
        return Err(Diagnostic::new(
            part.offset,
            "this part's stroke count is unknown; leave out the number",
        ));
    }
    counts.sort_unstable();
    counts.dedup();
    Ok(counts)
}

/// Extends each combination with each way of sharing the part's occurrences among `stroke_counts`.
fn add_part<'a>(
    combinations: Vec<Combination<'a>>,
    part: &'a RequiredPart,
    stroke_counts: &[u32],
) -> Result<Vec<Combination<'a>>, Diagnostic> {
    let mut partials = Vec::new();
    for combination in combinations {
        partials.push(PartialCombination { combination, unassigned: part.count });
    }

    for (index, &strokes) in stroke_counts.iter().enumerate() {
        let is_last = index + 1 == stroke_counts.len();
        // If all the forms have the same strokes, the query needn't ask for them.
        let required_strokes = if stroke_counts.len() > 1 { Some(strokes) } else { None };

        let mut extended = Vec::new();
        for partial in &partials {
            // The last stroke count must take all the occurrences that are left.
            let fewest = if is_last { partial.unassigned } else { 0 };
            for count in fewest..=partial.unassigned {
                let mut combination = partial.combination.clone();
                if count > 0 {
                    combination.conditions.push(PartCondition { part, strokes: required_strokes, count });
                    combination.strokes += strokes * count;
                }
                extended.push(PartialCombination { combination, unassigned: partial.unassigned - count });
            }
        }

        if extended.len() > MAX_COMBINATIONS {
            let message = format!(
                "these parts' forms add up in over {MAX_COMBINATIONS} ways; type the forms that you see"
            );
            return Err(Diagnostic::new(part.offset, message));
        }
        partials = extended;
    }
    Ok(partials.into_iter().map(|partial| partial.combination).collect())
}
