//! The tokens that the lexer hands to the layout.

use std::ops::Range;

use super::ast::{Container, Operator, Ordinal, Primary, Repeat, StrokeRange};
use crate::support::diagnostic::{Diagnostic, excerpt};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Primary(Primary),
    Operator(Operator),
    /// `and`, which means [`Operator::Equals`] but earns a warning.
    And,
    /// `strokes 9-12`
    Strokes(StrokeRange),
    Ordinal(Ordinal),
    Either,
    From,
    To,
    /// `Name is`
    Define(String),
    /// `prefix Name`
    Prefix(String),
    /// An opening bracket, alone or as in `row(`.
    Open {
        /// The bracket that must close this one.
        close: char,
        container: Option<Container>,
    },
    Close(char),
    Comma,
    Semicolon,
}

impl TokenKind {
    /// Whether the token takes what came before it as its left operand.
    pub fn is_infix(&self) -> bool {
        matches!(self, TokenKind::Operator(_) | TokenKind::And | TokenKind::Strokes(_))
    }

    /// Whether an expression must follow the token.
    pub fn takes_operand(&self) -> bool {
        !matches!(
            self,
            TokenKind::Primary(_)
                | TokenKind::Strokes(_)
                | TokenKind::Close(_)
                | TokenKind::Comma
                | TokenKind::Semicolon
        )
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// The token's bytes in the query, without any repeat marks.
    pub span: Range<usize>,
    /// The column at which the token starts, in terminal cells, as the user sees it.
    pub column: usize,
    pub starts_line: bool,
    /// The `*`, `+` or `?` that is stuck to the token's end.
    pub repeat: Option<Repeat>,
}

impl Token {
    /// Returns the token as the user wrote it in `text`, fit to be quoted in a message.
    pub fn spelling(&self, text: &str) -> String {
        excerpt(&text[self.span.clone()])
    }

    /// Makes an error or a warning that points at the token's start.
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span.start, message)
    }
}
