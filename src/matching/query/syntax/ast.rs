//! The syntax tree of a query or a library. docs/reference/queries.md defines what each construct means.

use crate::model::ids::Side;
use crate::support::diagnostic::Diagnostic;

/// An index into [`Syntax::expressions`].
pub type ExprId = usize;

/// A list of statements, with all the expressions in them.
#[derive(Debug, Default)]
pub struct Syntax {
    /// Expressions refer to their operands by index. With no boxes, no depth of nesting can
    /// overflow the stack when the tree is dropped.
    pub expressions: Vec<Expr>,
    pub statements: Vec<Statement>,
    pub warnings: Vec<Diagnostic>,
}

impl Syntax {
    /// Adds an expression that was written at the byte `offset`.
    pub fn add(&mut self, kind: ExprKind, offset: usize) -> ExprId {
        self.expressions.push(Expr { kind, offset });
        self.expressions.len() - 1
    }

    /// Adds a statement that defines no name, to be the query of a tree that was not parsed.
    pub fn add_query(&mut self, body: ExprId) {
        self.statements.push(Statement { namespace: String::new(), name: None, body, offset: 0 });
    }
}

/// A definition such as `Plant is 木 or 艹`, or a bare expression.
#[derive(Debug)]
pub struct Statement {
    /// The absolute name of the enclosing namespace, such as `.Mine.Old`. The root's is empty.
    pub namespace: String,
    /// The name that the statement defines, as it was written.
    pub name: Option<String>,
    pub body: ExprId,
    /// The byte at which the statement starts.
    pub offset: usize,
}

/// Returns the absolute name that `name` has when it is defined in `namespace`.
///
/// A name that starts with a dot is absolute already.
pub fn qualify(namespace: &str, name: &str) -> String {
    if name.starts_with('.') { name.trim_end_matches('.').to_owned() } else { format!("{namespace}.{name}") }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// The byte at which a message about this expression points.
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Primary(Primary),
    /// `A op B`
    Binary(Operator, ExprId, ExprId),
    /// `A strokes 9-12`
    Strokes(ExprId, StrokeRange),
    /// `2nd A`
    Ordinal(Ordinal, ExprId),
    /// `row(S)`, `column(S)` or `word(S)`
    Cut(Container, ExprId),
    /// `S*`, `S+` or `S?`
    Repeat(Repeat, ExprId),
}

/// An expression that has no operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Primary {
    /// The root of the entry.
    Character,
    /// Every node of the entry.
    Part,
    /// Short for `Part*`.
    Anything,
    /// The parts whose head is in one of the `-f` fonts, which are numbered from 1.
    Font(usize),
    /// `日` or `'CDP-8C4B'`
    Head(String),
    /// An EIDS pattern, written between backquotes.
    Pattern(String),
    /// `/regex/`
    Regex(String),
    /// `$x`. The name is kept in lower case, without its `$`.
    Variable(String),
    /// `Water` or `Mine.Plant`
    Name(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Relation(Relation),
    /// `contains 3` or `contains exactly 3`
    Count {
        exactly: bool,
        count: u32,
    },
    /// Intersection.
    Equals,
    /// Union.
    Or,
    /// Difference.
    Not,
    /// One sequence after another.
    Then,
    /// Two sequences interleaved.
    With,
}

/// How one part lies with respect to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Contains,
    In,
    /// `left of`, `above` and so on.
    Beside(Side),
    /// `just left of`, `just above` and so on.
    JustBeside(Side),
    /// `at left of`, `at top of` and so on.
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

/// The kind of part whose items a sequence is matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Row,
    Column,
    Word,
}

/// Picks one member of a set, in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ordinal {
    /// The first member is `Nth(1)`.
    Nth(u32),
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// `*`
    AnyNumber,
    /// `+`
    AtLeastOnce,
    /// `?`
    Optional,
}

/// A range of stroke counts that includes both its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StrokeRange {
    pub least: u32,
    pub most: u32,
}

impl StrokeRange {
    pub fn exactly(count: u32) -> StrokeRange {
        StrokeRange { least: count, most: count }
    }
}
