//! From a query's text to its syntax tree, after Robert Miller's LAPIS: `lexer` makes tokens,
//! `layout` hangs them in a token tree by brackets, commas and indentation, and `translate` turns
//! that into a [`Syntax`]. `explain` writes one back.

mod explain;
mod keywords;
mod layout;
mod lexer;
mod token;
mod translate;

pub use keywords::{is_keyword, keyword_phrases};

use crate::diagnostic::Diagnostic;

/// A place in [`Syntax::expressions`].
pub type ExprId = usize;

#[derive(Debug, Default)]
pub struct Syntax {
    /// Flat, so that no depth of nesting can overflow the stack when it is dropped.
    pub expressions: Vec<Expr>,
    pub statements: Vec<Statement>,
    pub warnings: Vec<Diagnostic>,
}

impl Syntax {
    pub fn parse(text: &str) -> Result<Syntax, Diagnostic> {
        translate::translate(text, layout::arrange(text, lexer::tokens(text)?)?)
    }

    pub fn add(&mut self, kind: Kind, offset: usize) -> ExprId {
        self.expressions.push(Expr { kind, offset });
        self.expressions.len() - 1
    }
}

#[derive(Debug)]
pub struct Statement {
    /// Absolute, such as `.Mine.Old`; empty for the root.
    pub namespace: String,
    /// What it defines, as written.
    pub name: Option<String>,
    pub body: ExprId,
    pub offset: usize,
}

/// The absolute name that `name` has when it is defined in `namespace`.
pub fn qualify(namespace: &str, name: &str) -> String {
    if name.starts_with('.') { name.trim_end_matches('.').to_owned() } else { format!("{namespace}.{name}") }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Primary(Primary),
    Binary(Operator, ExprId, ExprId),
    Strokes(ExprId, StrokeRange),
    Ordinal(Ordinal, ExprId),
    Cut(Container, ExprId),
    Repeat(Repeat, ExprId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Primary {
    Character,
    Part,
    Anything,
    /// From 1.
    Font(usize),
    Head(String),
    Pattern(String),
    Regex(String),
    Variable(String),
    Name(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Relation(Relation),
    Count { exactly: bool, count: u32 },
    Equals,
    Or,
    Not,
    Then,
    With,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Contains,
    In,
    /// `left of`, `above` and so on.
    Beside(Side),
    JustBeside(Side),
    AtEdge(Side),
    Surrounds,
    SurroundedBy,
    Overlaps,
    Starts,
    Ends,
    JustBefore,
    JustAfter,
    AnywhereBefore,
    AnywhereAfter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Row,
    Column,
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ordinal {
    /// From 1.
    Nth(u32),
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    AnyNumber,
    AtLeastOnce,
    Optional,
}

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StrokeRange {
    pub least: u32,
    pub most: u32,
}
