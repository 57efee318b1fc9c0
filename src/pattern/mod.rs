//! EIDS patterns.
//!
//! `compile` reads a pattern into a [`Pattern`]: a flat list of steps, each an optional head and a
//! [`Rule`]. A [`Matcher`] tests trees against it with one arm a rule, `needs` says what each rule
//! requires of a candidate, and `marks` which parts of a match to show. All three
//! match on `Rule` with no default arm, so a new rule can't forget one of them.

mod cmap;
mod compile;
mod font;
mod head;
mod marks;
mod matcher;
mod needs;
mod regex;

pub use font::Font;
pub use head::HeadTest;
pub use matcher::{Matcher, MemoCounts};
pub use regex::Regex;

use crate::eids::OwnedText;
use crate::eids::syntax::LEAF;
use crate::han::Counting;

/// The options that change what a pattern means.
#[derive(Clone, Debug)]
pub struct Context {
    /// Replace aliases such as `[lr]` with their functors.
    pub canonicalize: bool,
    pub fold_variants: bool,
    /// A side form that is named as a part also matches its respelling in the built-in dictionary.
    pub respells: bool,
    pub counting: Counting,
    pub fonts: Vec<Font>,
}

impl Default for Context {
    fn default() -> Self {
        Context {
            canonicalize: true,
            fold_variants: false,
            respells: false,
            counting: Counting::default(),
            fonts: Vec::new(),
        }
    }
}

#[derive(Debug)]
pub struct Pattern {
    /// Operands come before their operators, so the last step is the whole pattern.
    steps: Vec<Step>,
    /// How many [`Rule::Anywhere`] steps there are.
    memo_slots: usize,
}

pub type StepId = usize;

#[derive(Debug)]
pub struct Step {
    /// Decides alone where the node has a head too.
    pub head: Option<HeadTest>,
    pub rule: Rule,
    /// Matching makes sure of its stack here.
    checkpoint: bool,
}

#[derive(Debug)]
pub enum Rule {
    /// `?`
    Anything,
    /// `...`
    Anywhere { inner: StepId, slot: usize },
    /// `!`
    Not(StepId),
    /// `&`
    And(StepId, StepId),
    /// `|`
    Or(StepId, StepId),
    /// `=` and `*`, which do their work when their operand is compiled.
    Same(StepId),
    /// An ordinary functor.
    Shape { functor: OwnedText, children: Box<[StepId]> },
    /// An ordinary functor with two or three children, under `*`.
    Unordered { functor: OwnedText, children: Box<[StepId]> },
    /// `@`, with its operand flattened.
    Associative { functor: OwnedText, arity: usize, items: Box<[StepId]> },
    /// `/`
    Regex { head: Option<Box<Regex>>, functor: Box<Regex>, children: Box<[StepId]> },
    /// `#`, with no font if there are too few.
    Font(Option<Font>),
}

impl Step {
    /// Whether it is a head and nothing more, as a character standing alone is.
    pub fn is_character(&self) -> bool {
        self.head.is_some()
            && matches!(&self.rule, Rule::Shape { functor: OwnedText::Char(LEAF), children } if children.is_empty())
    }
}

impl Pattern {
    pub fn top(&self) -> StepId {
        self.steps.len() - 1
    }

    pub fn step(&self, id: StepId) -> &Step {
        &self.steps[id]
    }

    /// Whether it asks about a font that was not given.
    pub fn lacks_font(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.rule, Rule::Font(None)))
    }

    /// Whether it has a head and an operator at its top, of which an entry with a head meets only the head.
    pub fn has_idle_operator(&self) -> bool {
        let top = self.step(self.top());
        top.head.is_some() && matches!(&top.rule, Rule::Shape { children, .. } if !children.is_empty())
    }

    /// The operands of a run of `&` or of `|`, so that a long list counts as one level.
    pub fn chain(&self, top: StepId) -> impl Iterator<Item = StepId> {
        let is_and = matches!(self.steps[top].rule, Rule::And(..));
        let mut pending = vec![top];
        std::iter::from_fn(move || {
            loop {
                let id = pending.pop()?;
                let step = &self.steps[id];
                match (&step.rule, is_and) {
                    (Rule::And(left, right), true) | (Rule::Or(left, right), false)
                        if id == top || step.head.is_none() =>
                    {
                        pending.extend([*right, *left]);
                    }
                    _ => return Some(id),
                }
            }
        })
    }
}

/// Every order of two or three children.
pub fn permutations(arity: usize) -> &'static [[usize; 3]] {
    &[[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]][..if arity == 2 { 2 } else { 6 }]
}

#[cfg(test)]
mod tests;
