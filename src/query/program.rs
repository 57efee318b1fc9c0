//! A compiled query: operations on sets of parts and on sequences, which may refer to each other
//! in cycles.

use super::syntax::{Container, Operator, Ordinal, Relation, Repeat, Side, StrokeRange};
use crate::eids::{NodeId, Text, Tree};
use crate::pattern::{Font, HeadTest, Pattern, Regex};

pub const MAX_VARIABLES: usize = 3;

/// A place in [`Query::ops`].
pub type OpId = usize;
/// A bit for each variable.
pub type Variables = u8;

#[derive(Debug)]
pub enum Op {
    Character,
    Part,
    Heads(Heads),
    Pattern(Pattern),
    Regex(Regex),
    Font(Font),
    Variable(usize),
    /// What a name stands for. Every cycle passes through one of these.
    Defined(OpId),
    Binary(Operator, OpId, OpId),
    Strokes(OpId, StrokeRange),
    Ordinal(Ordinal, OpId),
    Cut(Container, OpId),
    Repeat(Repeat, OpId),
}

impl Op {
    pub fn operands(&self) -> impl Iterator<Item = OpId> + use<> {
        let operands = match *self {
            Op::Character
            | Op::Part
            | Op::Heads(_)
            | Op::Pattern(_)
            | Op::Regex(_)
            | Op::Font(_)
            | Op::Variable(_) => [None, None],
            Op::Defined(only)
            | Op::Strokes(only, _)
            | Op::Ordinal(_, only)
            | Op::Cut(_, only)
            | Op::Repeat(_, only) => [Some(only), None],
            Op::Binary(_, left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }

    /// The operand that can take parts from the result by gaining some.
    pub fn opposed_operand(&self) -> Option<OpId> {
        match *self {
            Op::Binary(Operator::Not | Operator::Count { exactly: true, .. }, _, operand)
            | Op::Ordinal(_, operand) => Some(operand),
            _ => None,
        }
    }
}

/// Any of several heads.
#[derive(Debug)]
pub struct Heads {
    pub tests: Vec<HeadTest>,
    /// The single characters that they accept, in order.
    pub characters: Vec<char>,
}

impl Heads {
    pub fn new(tests: Vec<HeadTest>) -> Heads {
        let mut characters: Vec<char> = tests.iter().flat_map(HeadTest::characters).copied().collect();
        characters.sort_unstable();
        Heads { tests, characters }
    }

    #[inline]
    pub fn accept(&self, tree: Tree<'_>, id: NodeId) -> bool {
        match tree.head(id) {
            Some(Text::Char(c)) => self.characters.binary_search(&c).is_ok(),
            Some(Text::Long(_)) => self.tests.iter().any(|test| test.accepts(tree, id)),
            None => false,
        }
    }
}

/// What the schedule has found out about an operation.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub is_sequence: bool,
    pub is_recursive: bool,
    pub variables: Variables,
    /// Until these are bound, taking them as any part would not give a superset of the result.
    pub opposed_variables: Variables,
    /// For a set that some sequence has as an item, its bit in an item's signature.
    pub item_bit: Option<u32>,
    /// For a cut, the sets that its sequence has as items.
    pub items: Vec<OpId>,
}

/// Operations on sets that are worked out together: one alone, or all of one cycle.
#[derive(Debug)]
pub struct Stage {
    pub ops: Vec<OpId>,
    pub is_recursive: bool,
    pub variables: Variables,
}

#[derive(Debug)]
pub struct Query {
    pub(super) ops: Vec<Op>,
    pub(super) facts: Vec<Facts>,
    /// Each after those that it uses.
    pub(super) stages: Vec<Stage>,
    pub(super) result: OpId,
    pub(super) fold_variants: bool,
}

const ROWS: [(char, usize); 2] = [('⿰', 2), ('⿲', 3)];
const COLUMNS: [(char, usize); 2] = [('⿱', 2), ('⿳', 3)];
const ENCLOSURES: [(char, usize); 9] =
    [('⿴', 2), ('⿵', 2), ('⿶', 2), ('⿷', 2), ('⿸', 2), ('⿹', 2), ('⿺', 2), ('⿼', 2), ('⿽', 2)];

/// A kind of node, as its functors and their arities.
pub type Operators = &'static [(char, usize)];

#[inline]
pub fn is_among(operators: Operators, tree: Tree<'_>, id: NodeId) -> bool {
    operators.iter().any(|&(functor, arity)| tree.operator_is(id, Text::Char(functor), arity))
}

impl Container {
    pub fn operators(self) -> Operators {
        match self {
            Container::Row => &ROWS,
            Container::Column => &COLUMNS,
            Container::Word => &[(',', 2)],
        }
    }
}

impl Side {
    /// The nodes whose children run towards or away from this side.
    pub fn along(self) -> Operators {
        if matches!(self, Side::Left | Side::Right) { &ROWS } else { &COLUMNS }
    }

    /// The nodes whose children all touch this side.
    pub fn across(self) -> Operators {
        if matches!(self, Side::Left | Side::Right) { &COLUMNS } else { &ROWS }
    }

    pub fn comes_first(self) -> bool {
        matches!(self, Side::Left | Side::Top)
    }

    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
            Side::Top => Side::Bottom,
            Side::Bottom => Side::Top,
        }
    }
}

impl Relation {
    /// The kind of node that must lie between two parts in this relation, if there is one.
    pub fn junction(self) -> Option<Operators> {
        match self {
            Relation::Beside(side) | Relation::JustBeside(side) | Relation::AtEdge(side) => {
                Some(side.along())
            }
            Relation::Surrounds | Relation::SurroundedBy => Some(&ENCLOSURES),
            Relation::Overlaps => Some(&[('⿻', 2)]),
            _ => None,
        }
    }
}
