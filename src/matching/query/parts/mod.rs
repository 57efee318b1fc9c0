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
//! strokes can add up. `write` makes the syntax tree.

mod combinations;
mod read;
mod required;
mod write;

use crate::matching::pattern::Context;
use crate::matching::query::error::QueryError;
use crate::matching::query::library::Library;
use crate::matching::query::syntax::Syntax;

/// Makes the syntax tree of the query that says the same as the parts list `text`.
pub fn translate(text: &str, context: &Context, library: &Library) -> Result<Syntax, QueryError> {
    let list = read::read_list(text)?;
    let parts = required::required_parts(list.parts, context, library)?;
    let combinations = match list.remaining_strokes {
        Some(_) => combinations::by_stroke_count(&parts, context.counting)?,
        None => vec![combinations::of_any_forms(&parts)],
    };
    Ok(write::write_query(&combinations, list.remaining_strokes))
}
