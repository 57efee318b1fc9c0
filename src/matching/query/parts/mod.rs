//! Parts lists (`-p`), such as `木日勿`, `water sun` or `木 4`.
//!
//! A list is turned into the query that says the same, so nothing later needs to know of lists:
//!
//! | list | query |
//! |---|---|
//! | `木日木` | `Character contains 2 木, contains 日` |
//! | `木 4` | `Character contains 木, strokes 8` |
//!
//! `read` splits the text into parts, and `required` works out how many of each an entry must have.
//! If a number of remaining strokes was given, `combinations` lists the ways in which the parts'
//! strokes can add up. This file then writes the syntax tree.

mod combinations;
mod read;
mod required;

use self::combinations::Combination;
use crate::matching::pattern::Context;
use crate::matching::query::error::QueryError;
use crate::matching::query::library::Library;
use crate::matching::query::syntax::{ExprId, ExprKind, Operator, Primary, Relation, StrokeRange, Syntax};

/// The offset for an expression that stands for no one part of the list.
const START_OF_LIST: usize = 0;

/// Makes the syntax tree of the query that says the same as the parts list `text`.
pub fn translate(text: &str, context: &Context, library: &Library) -> Result<Syntax, QueryError> {
    let list = read::read_list(text)?;
    let parts = required::required_parts(list.parts, context, library)?;
    let combinations = match list.remaining_strokes {
        Some(_) => combinations::by_stroke_count(&parts, context.counting)?,
        None => vec![combinations::of_any_forms(&parts)],
    };
    Ok(write_query(&combinations, list.remaining_strokes))
}

/// Makes the query for the entries that fit any of the combinations. There is always at least one.
fn write_query(combinations: &[Combination<'_>], remaining_strokes: Option<u32>) -> Syntax {
    let mut syntax = Syntax::default();
    let mut body = write_combination(&mut syntax, &combinations[0], remaining_strokes);
    for combination in &combinations[1..] {
        let alternative = write_combination(&mut syntax, combination, remaining_strokes);
        body = syntax.add(ExprKind::Binary(Operator::Or, body, alternative), START_OF_LIST);
    }
    syntax.add_query(body);
    syntax
}

/// Adds an expression such as `Character contains A, contains 2 B, strokes 9`.
fn write_combination(
    syntax: &mut Syntax,
    combination: &Combination<'_>,
    remaining_strokes: Option<u32>,
) -> ExprId {
    let mut character = syntax.add(ExprKind::Primary(Primary::Character), START_OF_LIST);
    for condition in &combination.conditions {
        let offset = condition.part.offset;
        let mut part = syntax.add(ExprKind::Primary(condition.part.primary.clone()), offset);
        if let Some(strokes) = condition.strokes {
            part = with_strokes(syntax, part, strokes);
        }

        let contains = match condition.count {
            1 => Operator::Relation(Relation::Contains),
            count => Operator::Count { exactly: false, count },
        };
        character = syntax.add(ExprKind::Binary(contains, character, part), offset);
    }

    match remaining_strokes {
        Some(remaining) => with_strokes(syntax, character, remaining.saturating_add(combination.strokes)),
        None => character,
    }
}

fn with_strokes(syntax: &mut Syntax, operand: ExprId, strokes: u32) -> ExprId {
    syntax.add(ExprKind::Strokes(operand, StrokeRange::exactly(strokes)), START_OF_LIST)
}
