//! The readable query language (`-Q`) and parts lists (`-p`).
//!
//! `syntax` reads a query's text into a [`syntax::Syntax`] tree, and `parts` makes one from a list
//! of parts. `compile` looks up its `names` and lays it out as a [`Query`]: a graph of operations,
//! which `schedule` checks and orders. `needs` says what that requires of a candidate, and an
//! [`Evaluator`] finds the parts of an entry that it denotes.

mod compile;
mod eval;
mod names;
mod needs;
mod operators;
mod parts;
mod program;
mod schedule;
mod syntax;

pub use eval::{Automaton, Evaluator, Signature, State};
pub use names::Library;
pub use operators::{Operators, WORD_LINK};
pub use program::{MAX_VARIABLES, Op, OpId, Query, Variables};
pub use syntax::{Operator, Ordinal, Relation, Repeat, Side, StrokeRange};

use crate::diagnostic::Diagnostic;
use crate::pattern::Context;
use syntax::Syntax;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum QueryError {
    InQuery(Diagnostic),
    /// With its place already in the message.
    InLibrary(String),
}

impl From<Diagnostic> for QueryError {
    fn from(diagnostic: Diagnostic) -> Self {
        QueryError::InQuery(diagnostic)
    }
}

/// A query as it was read.
pub struct ParsedQuery {
    pub query: Query,
    syntax: Syntax,
}

impl ParsedQuery {
    pub fn of_query(text: &str, context: &Context, library: &Library) -> Result<ParsedQuery, QueryError> {
        ParsedQuery::of(crate::query::syntax::parse(text)?, context, library)
    }

    pub fn of_parts(text: &str, context: &Context, library: &Library) -> Result<ParsedQuery, QueryError> {
        ParsedQuery::of(parts::translate(text, context, library)?, context, library)
    }

    fn of(mut syntax: Syntax, context: &Context, library: &Library) -> Result<ParsedQuery, QueryError> {
        let (query, warnings) = compile::compile(&syntax, context, library)?;
        syntax.warnings.extend(warnings);
        Ok(ParsedQuery { query, syntax })
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.syntax.warnings
    }

    /// The query, fully bracketed, on one line.
    pub fn explain(&self) -> String {
        self.syntax.explain()
    }
}

#[cfg(test)]
pub mod tests;
