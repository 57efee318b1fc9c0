//! A compiled query: operations on sets of parts and on sequences, which may refer to each other
//! in cycles.

use super::syntax::{Container, Operator, Ordinal, Repeat, StrokeRange};
use crate::eids::{OwnedText, Text, Tree, base_characters};
use crate::han::{self, Counting};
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

    /// Whether each is a single character, so that `characters` lists them all.
    pub fn are_characters(&self) -> bool {
        self.tests.iter().all(|test| !test.characters().is_empty())
    }

    /// Flags the nodes that have one of them.
    #[inline]
    pub fn select(&self, tree: Tree<'_>, out: &mut [bool]) {
        for (flag, node) in out.iter_mut().zip(tree.nodes(0..tree.size())) {
            *flag = node.has_head()
                & match (node.label(), &self.characters[..]) {
                    (Text::Char(c), &[only]) => c == only,
                    (Text::Char(c), characters) => characters.binary_search(&c).is_ok(),
                    (Text::Long(_), _) => self.tests.iter().any(|test| test.accepts(node.label())),
                };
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
    /// For a set, the sets that are worked out from it.
    pub readers: Vec<OpId>,
}

/// Operations on sets that are worked out together: one alone, or all of one cycle.
#[derive(Debug)]
pub struct QueryStage {
    pub ops: Vec<OpId>,
    pub is_recursive: bool,
    pub variables: Variables,
}

#[derive(Debug)]
pub struct Query {
    pub(super) ops: Vec<Op>,
    pub(super) facts: Vec<Facts>,
    /// Each after those that it uses.
    pub(super) stages: Vec<QueryStage>,
    pub(super) result: OpId,
    pub(super) fold_variants: bool,
    pub(super) counting: Counting,
}

impl Query {
    pub fn op(&self, id: OpId) -> &Op {
        &self.ops[id]
    }

    pub fn facts(&self, id: OpId) -> &Facts {
        &self.facts[id]
    }

    /// The operation whose parts the query finds.
    pub fn result(&self) -> OpId {
        self.result
    }

    /// Whether the operation's set can have no member but the root, in any entry.
    pub fn finds_only_roots(&self, id: OpId) -> bool {
        // A cycle of names would never end, so the walk is no longer than the query.
        let mut pending = vec![id];
        for _ in 0..self.ops.len() {
            match pending.pop().map(|id| &self.ops[id]) {
                Some(Op::Character | Op::Cut(Container::Word, _)) => return true,
                Some(Op::Binary(Operator::Or | Operator::Then | Operator::With, ..)) | None => {}
                Some(&Op::Binary(Operator::Equals, left, right)) => pending.extend([right, left]),
                Some(
                    &(Op::Binary(_, inner, _)
                    | Op::Defined(inner)
                    | Op::Strokes(inner, _)
                    | Op::Ordinal(_, inner)),
                ) => pending.push(inner),
                Some(_) => {}
            }
        }
        false
    }

    /// Whether a variable can take parts from the result by equalling more.
    pub fn opposes_variables(&self) -> bool {
        self.facts.iter().any(|facts| facts.opposed_variables != 0)
    }

    /// Whether a variable takes parts with these heads as equal.
    #[inline]
    pub fn takes_as_equal(&self, a: Text<'_>, b: Text<'_>) -> bool {
        a == b || (self.fold_variants && fold_head(a) == fold_head(b))
    }

    #[inline]
    pub fn has_strokes(&self, head: Option<Text<'_>>, range: StrokeRange) -> bool {
        let count = head.and_then(Text::base_character).and_then(|c| self.counting.strokes(c));
        count.is_some_and(|count| (range.least..=range.most).contains(&count))
    }
}

/// The spelling that stands for a head and all its variants.
pub fn fold_head(head: Text<'_>) -> OwnedText {
    match head {
        Text::Char(c) => OwnedText::Char(han::fold(c)),
        Text::Long(_) => {
            Text::new(&base_characters(&head.to_str()).map(han::fold).collect::<String>()).into()
        }
    }
}
