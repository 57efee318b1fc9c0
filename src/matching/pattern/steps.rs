//! A compiled pattern: a list of steps, in which operands come before their operators.
//!
//! For example, `...⿰木?` has these four:
//!
//! ```text
//! 0  head 木, Shape { ; }
//! 1  Anything
//! 2  Shape { ⿰, children: [0, 1] }
//! 3  Anywhere { inner: 2 }
//! ```

use super::head::HeadTest;
use super::regex::Regex;
use crate::font::Font;
use crate::model::eids::OwnedText;
use crate::model::eids::syntax::LEAF;

#[derive(Debug)]
pub struct Pattern {
    /// The last step is the whole pattern.
    pub steps: Vec<Step>,
    /// How many [`Rule::Anywhere`] steps there are. Each has a slot in the matcher's memo.
    pub memo_slots: usize,
}

/// A step's number in its [`Pattern`].
pub type StepId = usize;

/// One node of a pattern.
#[derive(Debug)]
pub struct Step {
    /// If both the step and the node have a head, this test alone decides, and the rule is not used.
    pub head: Option<HeadTest>,
    pub rule: Rule,
    /// The matcher makes sure that it has enough stack before it goes below this step.
    pub checks_stack: bool,
}

/// How a step matches a node, where their heads don't decide.
#[derive(Debug)]
pub enum Rule {
    /// `?` matches every node.
    Anything,
    /// `...` matches if `inner` matches the node or a descendant. `slot` is its place in the memo.
    Anywhere { inner: StepId, slot: usize },
    /// `!`
    Not(StepId),
    /// `&`
    And(StepId, StepId),
    /// `|`
    Or(StepId, StepId),
    /// `=` and `*` match what their operand does. They only change how that operand is compiled.
    Same(StepId),
    /// An ordinary functor matches a node with the same functor, whose children match in order.
    Shape { functor: OwnedText, children: Box<[StepId]> },
    /// An ordinary functor under `*`, whose two or three children may match in any order.
    Unordered { functor: OwnedText, children: Box<[StepId]> },
    /// `@` ignores how one operator is bracketed. Its items are the flattened children of its operand.
    Associative { functor: OwnedText, arity: usize, items: Box<[StepId]> },
    /// `/` reads its operand's head and functor as regexes.
    Regex { head: Option<Box<Regex>>, functor: Box<Regex>, children: Box<[StepId]> },
    /// `#` matches the heads that a font covers. It is `None` if too few fonts were given.
    Font(Option<Font>),
}

impl Step {
    /// Whether the step is a head and nothing more, as a character that stands alone is.
    pub fn is_character(&self) -> bool {
        let Rule::Shape { functor: OwnedText::Char(LEAF), children } = &self.rule else {
            return false;
        };
        self.head.is_some() && children.is_empty()
    }
}

impl Pattern {
    /// The step that is the whole pattern.
    pub fn top(&self) -> StepId {
        self.steps.len() - 1
    }

    pub fn step(&self, id: StepId) -> &Step {
        &self.steps[id]
    }

    /// The characters that are the whole pattern, or one of its alternatives. They need no entry in a dictionary.
    pub fn plain_characters(&self) -> Vec<char> {
        let plain = self.alternatives().filter(|step| step.is_character());
        plain.flat_map(|step| step.head.iter().flat_map(HeadTest::characters)).copied().collect()
    }

    /// Whether the pattern is `?`, and so asks nothing of a character.
    pub fn is_any_character(&self) -> bool {
        self.alternatives().any(|step| step.head.is_none() && matches!(step.rule, Rule::Anything))
    }

    fn alternatives(&self) -> impl Iterator<Item = &Step> {
        let is_or = matches!(self.step(self.top()).rule, Rule::Or(..));
        let ids = if is_or { self.chain(self.top()).collect() } else { vec![self.top()] };
        ids.into_iter().map(|id| self.step(id))
    }

    /// Whether the pattern asks about a font that was not given.
    pub fn lacks_font(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.rule, Rule::Font(None)))
    }

    /// Whether the top of the pattern has both a head and an operator, as `<明>⿰日月` has. An entry
    /// with a head is compared with the head alone, so the operator does nothing.
    pub fn has_operator_hidden_by_head(&self) -> bool {
        let top = self.step(self.top());
        top.head.is_some() && matches!(&top.rule, Rule::Shape { children, .. } if !children.is_empty())
    }

    /// The operands of the chain of `&`, or of `|`, that starts at `top`. For `|日|月木` they are 日, 月
    /// and 木. This lets a caller with a limit on its depth count a long list as one level.
    pub fn chain(&self, top: StepId) -> impl Iterator<Item = StepId> {
        let is_and = matches!(self.steps[top].rule, Rule::And(..));
        let mut pending = vec![top];
        std::iter::from_fn(move || {
            loop {
                let id = pending.pop()?;
                let step = &self.steps[id];
                // A step with a head is more than its rule, so it can't be merged into the chain.
                if id != top && step.head.is_some() {
                    return Some(id);
                }
                match step.rule {
                    Rule::And(left, right) if is_and => pending.extend([right, left]),
                    Rule::Or(left, right) if !is_and => pending.extend([right, left]),
                    _ => return Some(id),
                }
            }
        })
    }
}
