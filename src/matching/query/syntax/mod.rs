//! Reads a query's text into a syntax tree. The syntax follows Robert Miller's LAPIS.
//!
//! There are three steps:
//!
//! 1. `lexer` splits the text into tokens.
//! 2. `layout` arranges the tokens in a token tree, by brackets, commas and indentation.
//! 3. `translate` checks the token tree and turns it into a [`Syntax`], whose types are in `ast`.
//!    It asks `advice` what to say about a mistake.
//!
//! `explain` goes the other way, from a syntax tree to text.

mod advice;
mod ast;
mod cursor;
mod explain;
mod keywords;
mod layout;
mod lexer;
mod token;
mod translate;
mod words;

pub use ast::{
    Container, ExprId, ExprKind, Operator, Ordinal, Primary, Relation, Repeat, Statement, StrokeRange,
    Syntax, qualify,
};
pub use keywords::{is_keyword, keyword_phrases};

use crate::support::diagnostic::Diagnostic;

/// Reads a query or a library. Names are not looked up yet.
pub fn parse(text: &str) -> Result<Syntax, Diagnostic> {
    let tokens = lexer::tokenize(text)?;
    let token_tree = layout::arrange(text, tokens)?;
    translate::translate(text, &token_tree)
}
