//! What the lexer hands to the layout.

use std::ops::Range;

use super::{Container, Operator, Ordinal, Primary, Repeat, StrokeRange};
use crate::diagnostic::excerpt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Primary(Primary),
    Operator(Operator),
    /// Means [`Operator::Equals`], and earns a warning.
    And,
    Strokes(StrokeRange),
    Ordinal(Ordinal),
    Either,
    From,
    To,
    /// `Name is`
    Define(String),
    /// `prefix Name`
    Prefix(String),
    Open {
        close: char,
        container: Option<Container>,
    },
    Close(char),
    Comma,
    Semicolon,
}

impl Symbol {
    /// Whether it takes what came before as its left operand.
    pub fn is_infix(&self) -> bool {
        matches!(self, Symbol::Operator(_) | Symbol::And | Symbol::Strokes(_))
    }

    pub fn takes_operand(&self) -> bool {
        !matches!(
            self,
            Symbol::Primary(_) | Symbol::Strokes(_) | Symbol::Close(_) | Symbol::Comma | Symbol::Semicolon
        )
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub symbol: Symbol,
    pub span: Range<usize>,
    /// In terminal cells, as the user sees it.
    pub column: usize,
    pub starts_line: bool,
    /// The `*`, `+` or `?` stuck to its end.
    pub repeat: Option<Repeat>,
}

impl Token {
    /// As the user wrote it.
    pub fn spelling(&self, text: &str) -> String {
        excerpt(&text[self.span.clone()])
    }
}
