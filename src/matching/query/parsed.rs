//! Takes a query or a parts list all the way from its text to its compiled form.

use super::compile::{Focus, compile};
use super::error::QueryError;
use super::library::Library;
use super::parts;
use super::program::Query;
use super::syntax::{self, Syntax};
use crate::matching::pattern::Context;
use crate::support::diagnostic::Diagnostic;

/// A compiled query, with its syntax tree for `--explain` and its warnings.
pub struct ParsedQuery {
    pub query: Query,
    syntax: Syntax,
}

impl ParsedQuery {
    /// Compiles a query, as given to `-Q`.
    pub fn from_query(text: &str, context: &Context, library: &Library) -> Result<ParsedQuery, QueryError> {
        let syntax = syntax::parse(text)?;
        ParsedQuery::of_syntax(syntax, context, library)
    }

    /// Compiles a parts list, as given to `-p`.
    pub fn from_parts(text: &str, context: &Context, library: &Library) -> Result<ParsedQuery, QueryError> {
        let syntax = parts::translate(text, context, library)?;
        ParsedQuery::of_syntax(syntax, context, library)
    }

    fn of_syntax(
        mut syntax: Syntax,
        context: &Context,
        library: &Library,
    ) -> Result<ParsedQuery, QueryError> {
        let compiled = compile(&syntax, context, library, Focus::Whole)?;
        syntax.warnings.extend(compiled.warnings);
        Ok(ParsedQuery { query: compiled.query, syntax })
    }

    /// Compiles the query again, so that it finds something less.
    pub fn focused(&self, focus: Focus, context: &Context, library: &Library) -> Result<Query, QueryError> {
        Ok(compile(&self.syntax, context, library, focus)?.query)
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.syntax.warnings
    }

    /// Writes the query on one line, fully bracketed.
    pub fn explain(&self) -> String {
        self.syntax.explain()
    }
}
