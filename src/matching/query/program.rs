//! A compiled query: a graph of operations, which may refer to each other in cycles.
//!
//! An operation yields either a *set* of an entry's parts or a *sequence*, which is a pattern over
//! a list of parts. In `row(日 then Anything)`, the `日` is a set and the `then` is a sequence. A
//! set that stands in a sequence is called an *item*. The `row( )` is a *cut*: the set of rows that
//! can be cut into a list of parts that matches the sequence.

use super::syntax::{Container, Operator, Ordinal, Repeat, StrokeRange};
use crate::font::Font;
use crate::han::{self, StrokeCounting};
use crate::matching::pattern::{HeadTest, Pattern, Regex};
use crate::model::eids::{OwnedText, Text, Tree, base_characters};

/// The most variables in a query. Each multiplies the work by the number of an entry's parts.
pub const MAX_VARIABLES: usize = 3;

/// An index into [`Query::ops`].
pub type OpId = usize;
/// A set of variables, with bit `n` for variable number `n`.
pub type VariableSet = u8;

#[derive(Debug)]
pub enum Op {
    /// The root of the entry.
    Character,
    /// Every node of the entry.
    Part,
    Heads(HeadSet),
    Pattern(Pattern),
    Regex(Regex),
    Font(Font),
    /// The parts that equal the variable with this number, counting from 0.
    Variable(usize),
    /// A name, with the operation that it stands for. Every cycle passes through one of these.
    Defined(OpId),
    Binary(Operator, OpId, OpId),
    Strokes(OpId, StrokeRange),
    Ordinal(Ordinal, OpId),
    /// The rows, columns or words that match a sequence.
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

    /// Returns the *opposed* operand, if there is one: the operand that can remove parts from the
    /// result by gaining parts itself, as B does in `A not B`.
    pub fn opposed_operand(&self) -> Option<OpId> {
        match *self {
            Op::Binary(Operator::Not | Operator::Count { exactly: true, .. }, _, operand)
            | Op::Ordinal(_, operand) => Some(operand),
            _ => None,
        }
    }
}

/// A test for any of several heads.
#[derive(Debug)]
pub struct HeadSet {
    pub tests: Vec<HeadTest>,
    /// The single characters that the tests accept, sorted for a binary search.
    pub characters: Vec<char>,
}

impl HeadSet {
    pub fn new(tests: Vec<HeadTest>) -> HeadSet {
        let mut characters: Vec<char> = tests.iter().flat_map(HeadTest::characters).copied().collect();
        characters.sort_unstable();
        HeadSet { tests, characters }
    }

    /// Whether every head is a single character, so that `characters` lists them all.
    pub fn are_characters(&self) -> bool {
        self.tests.iter().all(|test| !test.characters().is_empty())
    }

    /// Whether any head is several Han characters or kana, and not the name of a part.
    pub fn has_word(&self) -> bool {
        self.tests.iter().any(|test| match test {
            HeadTest::Exact(head) => {
                base_characters(&head.as_text().to_str()).filter(|c| !c.is_ascii()).count() > 1
            }
            HeadTest::Forms(_) => false,
            HeadTest::Word(word) => word.iter().any(|forms| !forms[0].is_ascii()),
        })
    }

    /// Appends to `out` a flag for each node, which says whether it has one of the heads.
    #[inline]
    pub fn select(&self, tree: Tree<'_>, out: &mut Vec<bool>) {
        let nodes = tree.nodes(0..tree.size());
        // This is by far the commonest case, and it needs no branch for any node.
        if let [only] = self.characters[..]
            && !tree.has_long_strings()
        {
            out.extend(nodes.map(|node| node.has_character_as_head(only)));
            return;
        }

        out.extend(nodes.map(|node| {
            let label_matches = match (node.label(), &self.characters[..]) {
                (Text::Char(c), &[only]) => c == only,
                (Text::Char(c), characters) => characters.binary_search(&c).is_ok(),
                (Text::Long(_), _) => self.tests.iter().any(|test| test.accepts(node.label())),
            };
            // A node with no head is labelled by its functor. `&` rules it out without a branch.
            node.has_head() & label_matches
        }));
    }
}

/// What scheduling has found out about one operation.
#[derive(Clone, Debug, Default)]
pub struct OpFacts {
    /// Whether the operation yields a sequence, and not a set.
    pub is_sequence: bool,
    /// Whether the operation is on a cycle.
    pub is_recursive: bool,
    /// The variables that the operation depends on, however indirectly.
    pub variables: VariableSet,
    /// The variables of the opposed operand or, for a cut, of those in its sequence. While one is
    /// unbound, taking it as any part would not give a superset of the operation's result.
    pub opposed_variables: VariableSet,
    /// For a set that some sequence has as an item, its bit in a part's signature.
    pub item_bit: Option<u32>,
    /// For a cut, the sets that its sequence has as items.
    pub items: Vec<OpId>,
    /// For a cut, whether its sequence has a `not`, so that it may lose rows when an item gains parts.
    pub has_negation: bool,
    /// For a set, the sets that are computed directly from it.
    pub readers: Vec<OpId>,
}

/// Sets that are computed together: one alone, or all those of one cycle.
#[derive(Debug)]
pub struct QueryStage {
    pub ops: Vec<OpId>,
    pub is_recursive: bool,
    /// The variables that the stage depends on. It must run again when one of them changes.
    pub variables: VariableSet,
}

#[derive(Debug)]
pub struct Query {
    pub(super) ops: Vec<Op>,
    /// The facts about each operation.
    pub(super) facts: Vec<OpFacts>,
    /// The stages that the result needs. Each comes after those that it uses.
    pub(super) stages: Vec<QueryStage>,
    pub(super) result: OpId,
    /// In running text, the item that `Anything` repeats. Unlike `Part`, it takes kana and punctuation too.
    pub(super) anything: Option<OpId>,
    /// Whether variant forms count as the same head, as with `-i`.
    pub(super) fold_variants: bool,
    /// How strokes are counted.
    pub(super) counting: StrokeCounting,
}

impl Query {
    pub fn op(&self, id: OpId) -> &Op {
        &self.ops[id]
    }

    pub fn facts(&self, id: OpId) -> &OpFacts {
        &self.facts[id]
    }

    pub fn op_count(&self) -> usize {
        self.ops.len()
    }

    /// Returns the stages that the result needs, in the order in which to compute them.
    pub fn stages(&self) -> &[QueryStage] {
        &self.stages
    }

    /// Returns the numbers of the variables that the result depends on.
    pub fn variables(&self) -> Vec<usize> {
        let used = self.facts[self.result].variables;
        (0..MAX_VARIABLES).filter(|number| used & (1 << number) != 0).collect()
    }

    /// Returns the operation whose parts the query finds.
    pub fn result(&self) -> OpId {
        self.result
    }

    /// Whether the operation's set is known to have no member but the root, in any entry.
    pub fn finds_only_roots(&self, id: OpId) -> bool {
        // Each of these sets includes all of `id`'s, so it is enough that one has only the root.
        let mut supersets = vec![id];

        // A cycle of names would never end, so the walk takes at most a step for each operation.
        for _ in 0..self.ops.len() {
            let Some(superset) = supersets.pop() else {
                break;
            };
            match self.ops[superset] {
                Op::Character | Op::Cut(Container::Word, _) => return true,
                Op::Binary(Operator::Or | Operator::Then | Operator::With, ..) => {}
                Op::Binary(Operator::Equals, left, right) => supersets.extend([right, left]),
                Op::Binary(_, inner, _)
                | Op::Defined(inner)
                | Op::Strokes(inner, _)
                | Op::Ordinal(_, inner) => {
                    supersets.push(inner);
                }
                _ => {}
            }
        }
        false
    }

    /// Returns the spelling that a head shares with all those that a variable takes as equal to it.
    #[inline]
    pub fn head_for_variables(&self, head: Text<'_>) -> OwnedText {
        if self.fold_variants { fold_head(head) } else { head.into() }
    }

    /// Whether a part with this head has a known stroke count within `range`.
    #[inline]
    pub fn has_strokes(&self, head: Option<Text<'_>>, range: StrokeRange) -> bool {
        let Some(character) = head.and_then(Text::base_character) else {
            return false;
        };
        self.counting.strokes(character).is_some_and(|count| (range.least..=range.most).contains(&count))
    }
}

/// Returns the one spelling that stands for a head and all its variants.
fn fold_head(head: Text<'_>) -> OwnedText {
    match head {
        Text::Char(c) => OwnedText::Char(han::fold(c)),
        Text::Long(_) => {
            let folded: String = base_characters(&head.to_str()).map(han::fold).collect();
            Text::new(&folded).into()
        }
    }
}
