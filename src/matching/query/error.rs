//! The error for a query or parts list that can't be compiled.

use crate::support::diagnostic::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum QueryError {
    /// A mistake in the query. The caller knows where that text came from, and shows the place.
    InQuery(Diagnostic),
    /// A mistake in the user's library, or a failure to read it. The message already gives the place.
    InLibrary(String),
}

impl From<Diagnostic> for QueryError {
    fn from(diagnostic: Diagnostic) -> Self {
        QueryError::InQuery(diagnostic)
    }
}
