//! Tests of the query language.
//!
//! `syntax` checks how text is read. `properties` compares the evaluator with the `naive` one, on
//! the random queries that `strategies` makes.

mod naive;
mod properties;
mod strategies;
mod syntax;

pub use strategies::{any_query, query_with_variables};

use crate::pattern::Context;
use crate::query::{Library, ParsedQuery, QueryError};

fn try_parse(text: &str) -> Result<ParsedQuery, QueryError> {
    ParsedQuery::from_query(text, &Context::default(), &Library::default())
}

fn parse(text: &str) -> ParsedQuery {
    try_parse(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}
