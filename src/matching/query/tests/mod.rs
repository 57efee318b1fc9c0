//! Tests of the query language.
//!
//! `syntax` checks how text is read. `properties` compares the evaluator with the `naive` one, on
//! the random queries that `strategies` makes.

mod naive;
mod properties;
pub mod strategies;
mod syntax;

use crate::matching::pattern::Context;
use crate::matching::query::error::QueryError;
use crate::matching::query::library::Library;
use crate::matching::query::parsed::ParsedQuery;

fn try_parse(text: &str) -> Result<ParsedQuery, QueryError> {
    ParsedQuery::from_query(text, &Context::default(), &Library::default())
}

fn parse(text: &str) -> ParsedQuery {
    try_parse(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}
