//! A query as `-t` takes it, for which `word( )` matches some characters of a line.

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;

use super::eval::{Automaton, Signature};
use super::program::{Op, OpId, Query};
use super::syntax::{Container, Operator};

/// The most states of a word's automaton. Each character of a text may have to be tried in all of them.
const MAX_STATES: usize = 2000;
/// The most edges between them, which bounds the time that they take to make.
const MAX_EDGES: usize = 1_000_000;

/// One of the things that a query joins by `or`.
pub enum Alternative<'q> {
    /// The characters that have any part that this operation finds.
    Character(OpId),
    Word(LineWord<'q>),
}

/// A `word( )` of a query.
#[derive(Clone, Copy)]
pub struct LineWord<'q> {
    query: &'q Query,
    cut: OpId,
    sequence: OpId,
}

/// A state of a word's automaton.
pub struct WordState {
    pub accepts: bool,
    /// The number of the state that each signature leads to, unless nothing can match after it.
    pub next: Vec<Option<usize>>,
}

impl Query {
    /// Whether the query depends on a `word( )`.
    pub fn has_word(&self) -> bool {
        self.uses_word(self.result)
    }

    fn uses_word(&self, op: OpId) -> bool {
        let is_word = |&op: &OpId| matches!(self.ops[op], Op::Cut(Container::Word, _));
        self.reached_from(op, |op| self.ops[op].operands().collect()).iter().any(is_word)
    }

    /// The operation, and all those that `next` leads to from it, each once.
    fn reached_from(&self, start: OpId, next: impl Fn(OpId) -> Vec<OpId>) -> Vec<OpId> {
        let mut reached = vec![start];
        let mut index = 0;
        while let Some(&op) = reached.get(index) {
            for operand in next(op) {
                if !reached.contains(&operand) {
                    reached.push(operand);
                }
            }
            index += 1;
        }
        reached
    }

    /// The operations whose sets make up this one's, by names and `or`. `Character = X` has X's.
    fn united_in(&self, start: OpId, may_open: impl Fn(OpId) -> bool) -> Vec<OpId> {
        let is_character = |op: OpId| matches!(self.ops[op], Op::Character);
        let inner = |op: OpId| match self.ops[op] {
            _ if !may_open(op) => Vec::new(),
            Op::Defined(body) => vec![body],
            Op::Binary(Operator::Or, left, right) => vec![left, right],
            Op::Binary(Operator::Equals, left, right) if is_character(left) => vec![right],
            _ => Vec::new(),
        };
        let mut united = self.reached_from(start, inner);
        united.retain(|&op| inner(op).is_empty());
        united
    }

    /// The characters that the query names as whole matches. They need no entry in a dictionary.
    pub fn plain_characters(&self) -> Vec<char> {
        let mut characters = Vec::new();
        for op in self.united_in(self.result, |_| true) {
            if let Op::Heads(heads) = &self.ops[op] {
                characters.extend(&heads.characters);
            }
        }
        characters
    }

    /// Whether the query just says `Part` or `Character`, and so asks nothing of a character.
    pub fn is_any_character(&self) -> bool {
        let is_any = |&op: &OpId| matches!(self.ops[op], Op::Part | Op::Character);
        self.united_in(self.result, |_| true).iter().any(is_any)
    }

    /// Whether the query names a head of several characters, which no one character of a text has.
    pub fn has_long_head(&self) -> bool {
        self.ops.iter().any(|op| matches!(op, Op::Heads(heads) if heads.has_word()))
    }

    pub fn alternatives(&self) -> Result<Vec<Alternative<'_>>> {
        let mut alternatives = Vec::new();
        for op in self.united_in(self.result, |op| self.uses_word(op)) {
            match self.ops[op] {
                _ if !self.uses_word(op) => alternatives.push(Alternative::Character(op)),
                Op::Cut(Container::Word, sequence) if !self.uses_word(sequence) => {
                    ensure!(
                        self.facts[op].variables == 0,
                        "with -t, word( ) can't have a variable; each of its items is tested on one character alone"
                    );
                    alternatives.push(Alternative::Word(LineWord { query: self, cut: op, sequence }));
                }
                _ => bail!("with -t, word( ) must be the whole query, or be joined to the rest by `or`"),
            }
        }
        Ok(alternatives)
    }
}

impl LineWord<'_> {
    /// The items that a character must be tested for, each with its bit in a signature.
    pub fn items(self) -> impl Iterator<Item = (OpId, Signature)> {
        let items =
            self.query.facts[self.cut].items.iter().filter(move |&&item| Some(item) != self.query.anything);
        items.map(move |&item| (item, self.bit_of(item)))
    }

    fn bit_of(self, item: OpId) -> Signature {
        self.query.facts[item].item_bit.map_or(0, |bit| 1 << bit)
    }

    /// The whole automaton for characters with these signatures. It starts in the first state.
    pub fn states(self, signatures: &[Signature]) -> Result<Vec<WordState>> {
        let anything = self.query.anything.map_or(0, |item| self.bit_of(item));
        let mut automaton = Automaton::new(self.query);
        let mut terms = vec![automaton.start(self.sequence)];
        let mut numbers: HashMap<_, usize> = [(terms[0], 0)].into_iter().collect();
        let mut states = Vec::new();
        while let Some(&term) = terms.get(states.len()) {
            let awaited = automaton.awaited_items(term);
            let mut next = Vec::new();
            for signature in signatures {
                let after = automaton.after(term, (signature | anything) & awaited);
                next.push((after != Automaton::FAILED).then(|| {
                    *numbers.entry(after).or_insert_with(|| {
                        terms.push(after);
                        terms.len() - 1
                    })
                }));
            }
            states.push(WordState { accepts: automaton.accepts(term), next });
            ensure!(
                terms.len() <= MAX_STATES
                    && states.len() * signatures.len() <= MAX_EDGES
                    && !automaton.is_over_limit(),
                "with -t, word( ) is over the limit of {MAX_STATES} states; use * or + in place of a name that recurs"
            );
        }
        Ok(states)
    }
}
