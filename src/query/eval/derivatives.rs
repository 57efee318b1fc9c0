//! Sequences as regular expressions with intersection, difference, interleaving and recursion,
//! matched by Brzozowski derivatives.
//!
//! Terms are shared and simplified as they are built, and derivatives are memoized, so the terms
//! met become the states of an automaton that is built only as far as the entries need. The
//! derivative of a recursive name is a new name, entered before its body is derived, which is what
//! lets left recursion end.

use foldhash::{HashMap, HashSet};

use crate::stack;

pub type TermId = u32;
/// A bit for each set of parts that an item is in.
pub type Signature = u128;

/// Matches no sequence.
pub const VOID: TermId = 0;
/// Matches the empty sequence.
pub const EMPTY: TermId = 1;

/// What making a term or a derivative costs, in the budget's steps.
const STEPS_PER_TERM: usize = 100;
/// Most sequences have at most three different items.
const COMMON_SIGNATURES: usize = 8;
const MAX_WORK: usize = 200_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Void,
    Empty,
    /// One item, with this bit in its signature.
    Item(u32),
    Then(TermId, TermId),
    With(TermId, TermId),
    /// In order, and at least two.
    Or(Box<[TermId]>),
    And(TermId, TermId),
    Not(TermId, TermId),
    Star(TermId),
    /// Never shared, since its body is set later.
    Named(TermId),
}

#[derive(Debug)]
pub struct Terms {
    terms: Vec<Term>,
    /// By term, once known.
    nullable: Vec<Option<bool>>,
    /// By term, once known: the items that its derivative may depend on.
    awaited: Vec<Option<Signature>>,
    shared: HashMap<Term, TermId>,
    derivatives: HashMap<(TermId, Signature), TermId>,
    /// The same for the common signatures, as a table by term.
    transitions: Vec<Option<TermId>>,
    unions: HashMap<(TermId, TermId), TermId>,
    /// The names whose derivatives are under way, and whether each has been met inside its own.
    unfinished: HashMap<TermId, bool>,
    depth: usize,
    /// In the budget's steps, since these terms were started.
    pub work: usize,
}

impl Default for Terms {
    fn default() -> Self {
        let (shared, derivatives, transitions, unions, unfinished) = Default::default();
        let (terms, nullable) = (vec![Term::Void, Term::Empty], vec![Some(false), Some(true)]);
        Terms {
            terms,
            nullable,
            awaited: vec![Some(0); 2],
            shared,
            derivatives,
            transitions,
            unions,
            unfinished,
            depth: 0,
            work: 0,
        }
    }
}

impl Terms {
    /// Once true, answers are no longer to be trusted.
    pub fn is_spent(&self) -> bool {
        self.work > MAX_WORK
    }

    fn push(&mut self, term: Term) -> TermId {
        self.work += STEPS_PER_TERM;
        self.terms.push(term);
        self.nullable.push(None);
        self.awaited.push(None);
        self.terms.len() as TermId - 1
    }

    /// A name to be given its body by [`Terms::define`].
    pub fn declare(&mut self) -> TermId {
        self.push(Term::Named(VOID))
    }

    pub fn define(&mut self, name: TermId, body: TermId) {
        self.terms[name as usize] = Term::Named(body);
    }

    /// The term, simplified and shared.
    pub fn make(&mut self, term: Term) -> TermId {
        let term = match term {
            Term::Then(VOID, _) | Term::Then(_, VOID) | Term::With(VOID, _) | Term::With(_, VOID) => {
                return VOID;
            }
            Term::And(VOID, _) | Term::And(_, VOID) | Term::Not(VOID, _) => return VOID,
            Term::Then(EMPTY, only)
            | Term::Then(only, EMPTY)
            | Term::With(EMPTY, only)
            | Term::With(only, EMPTY) => return only,
            Term::Not(only, VOID) => return only,
            Term::And(a, b) if a == b => return a,
            Term::Not(a, b) if a == b => return VOID,
            Term::Star(VOID | EMPTY) => return EMPTY,
            Term::Star(inner) if matches!(self.terms[inner as usize], Term::Star(_)) => return inner,
            Term::With(a, b) => Term::With(a.min(b), a.max(b)),
            Term::And(a, b) => Term::And(a.min(b), a.max(b)),
            other => other,
        };
        if let Some(&id) = self.shared.get(&term) {
            return id;
        }
        let id = self.push(term.clone());
        self.shared.insert(term, id);
        id
    }

    #[inline(always)]
    pub fn or(&mut self, a: TermId, b: TermId) -> TermId {
        if a == VOID || b == VOID || a == b { a.max(b) } else { self.union_of_two(a, b) }
    }

    #[inline(never)]
    fn union_of_two(&mut self, a: TermId, b: TermId) -> TermId {
        if let Some(&union) = self.unions.get(&(a, b)) {
            return union;
        }
        let union = self.union(&[a, b]);
        self.unions.insert((a, b), union);
        union
    }

    fn union(&mut self, alternatives: &[TermId]) -> TermId {
        let mut flat = Vec::new();
        for &alternative in alternatives {
            match &self.terms[alternative as usize] {
                Term::Void => {}
                Term::Or(inner) => flat.extend_from_slice(inner),
                _ => flat.push(alternative),
            }
        }
        self.work += STEPS_PER_TERM + flat.len() * 10;
        flat.sort_unstable();
        flat.dedup();
        if flat.len() > 1 { self.make(Term::Or(flat.into())) } else { flat.pop().unwrap_or(VOID) }
    }

    /// What is left to match after an item.
    #[inline(always)]
    pub fn derive(&mut self, term: TermId, item: Signature) -> TermId {
        if term <= EMPTY {
            return VOID;
        }
        if self.depth > 0 || item >= COMMON_SIGNATURES as Signature {
            return self.look_up(term, item);
        }
        let place = term as usize * COMMON_SIGNATURES + item as usize;
        self.transitions
            .get(place)
            .copied()
            .flatten()
            .unwrap_or_else(|| self.add_transition(place, term, item))
    }

    #[inline(never)]
    fn add_transition(&mut self, place: usize, term: TermId, item: Signature) -> TermId {
        let derivative = self.look_up(term, item);
        self.transitions.resize(self.transitions.len().max(place + 1), None);
        *self.transitions[place].insert(derivative)
    }

    fn look_up(&mut self, term: TermId, item: Signature) -> TermId {
        match self.derivatives.get(&(term, item)) {
            Some(&known) if self.depth == 0 => known,
            Some(&known) => {
                self.unfinished.entry(known).and_modify(|is_met| *is_met = true);
                known
            }
            None => self.derive_anew(term, item),
        }
    }

    fn derive_anew(&mut self, term: TermId, item: Signature) -> TermId {
        self.work += STEPS_PER_TERM;
        if self.is_spent() {
            return VOID;
        }
        self.depth += 1;
        let derivative = stack::descend(self.depth, || self.by_rule(term, item));
        self.depth -= 1;
        self.derivatives.insert((term, item), derivative);
        derivative
    }

    fn by_rule(&mut self, id: TermId, item: Signature) -> TermId {
        let term = match self.terms[id as usize].clone() {
            Term::Void | Term::Empty => return VOID,
            Term::Item(bit) => return if item >> bit & 1 != 0 { EMPTY } else { VOID },
            Term::Then(first, second) => {
                let in_first = Term::Then(self.derive(first, item), second);
                let in_first = self.make(in_first);
                let in_second = if self.is_nullable(first) { self.derive(second, item) } else { VOID };
                return self.or(in_first, in_second);
            }
            Term::With(a, b) => {
                let either = [Term::With(self.derive(a, item), b), Term::With(a, self.derive(b, item))];
                let [in_a, in_b] = either.map(|term| self.make(term));
                return self.or(in_a, in_b);
            }
            Term::Or(alternatives) => {
                let derivatives: Vec<TermId> =
                    alternatives.iter().map(|&term| self.derive(term, item)).collect();
                return self.union(&derivatives);
            }
            Term::And(a, b) => Term::And(self.derive(a, item), self.derive(b, item)),
            Term::Not(a, b) => Term::Not(self.derive(a, item), self.derive(b, item)),
            Term::Star(inner) => Term::Then(self.derive(inner, item), id),
            Term::Named(body) => {
                let name = self.declare();
                self.derivatives.insert((id, item), name);
                self.unfinished.insert(name, false);
                let derivative = self.derive(body, item);
                self.define(name, derivative);
                return if self.unfinished.remove(&name) == Some(true) { name } else { derivative };
            }
        };
        self.make(term)
    }

    /// The bits of an item's signature that the term's derivative may depend on.
    #[inline]
    pub fn awaited(&mut self, term: TermId) -> Signature {
        self.awaited[term as usize].unwrap_or_else(|| {
            self.depth += 1;
            let awaited = stack::descend(self.depth, || self.awaited_by_rule(term));
            self.depth -= 1;
            *self.awaited[term as usize].insert(awaited)
        })
    }

    fn awaited_by_rule(&mut self, term: TermId) -> Signature {
        match self.terms[term as usize].clone() {
            Term::Void | Term::Empty => 0,
            Term::Item(bit) => 1 << bit,
            Term::Then(first, _) if !self.is_nullable(first) => self.awaited(first),
            Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) | Term::Not(a, b) => {
                self.awaited(a) | self.awaited(b)
            }
            Term::Or(alternatives) => alternatives.iter().fold(0, |all, &term| all | self.awaited(term)),
            Term::Star(inner) => self.awaited(inner),
            // Its body may lead back to it.
            Term::Named(_) => Signature::MAX,
        }
    }

    /// Whether it matches the empty sequence.
    #[inline]
    pub fn is_nullable(&mut self, term: TermId) -> bool {
        self.nullable[term as usize].unwrap_or_else(|| self.settle(term))
    }

    /// Finds the least fixed point for all the terms under `top` that have no answer yet.
    fn settle(&mut self, top: TermId) -> bool {
        let (mut open, mut seen, mut pending) = (Vec::new(), HashSet::default(), vec![top]);
        while let Some(id) = pending.pop() {
            if self.nullable[id as usize].is_some() || !seen.insert(id) {
                continue;
            }
            open.push(id);
            match self.terms[id as usize] {
                Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) => pending.extend([a, b]),
                Term::Or(ref alternatives) => pending.extend_from_slice(alternatives),
                Term::Named(body) => pending.push(body),
                Term::Not(a, b) => {
                    // No recursion passes through the right side, so it can be settled first.
                    self.depth += 1;
                    stack::descend(self.depth, || self.is_nullable(b));
                    self.depth -= 1;
                    pending.push(a);
                }
                Term::Void | Term::Empty | Term::Item(_) | Term::Star(_) => {}
            }
        }
        // Terms are made after their operands, so this order needs a second round only for cycles.
        open.sort_unstable();
        open.retain(|&id| self.nullable[id as usize].is_none());
        open.iter().for_each(|&id| self.nullable[id as usize] = Some(false));
        let mut before = usize::MAX;
        while open.len() < before && !self.is_spent() {
            before = open.len();
            self.work += before * 10;
            open.retain(|&id| {
                let is_nullable = nullable_by_rule(&self.terms[id as usize], &self.nullable);
                self.nullable[id as usize] = Some(is_nullable);
                !is_nullable
            });
        }
        self.nullable[top as usize] == Some(true)
    }
}

fn nullable_by_rule(term: &Term, known: &[Option<bool>]) -> bool {
    let is_nullable = |id: &TermId| known[*id as usize] == Some(true);
    match term {
        Term::Void | Term::Item(_) => false,
        Term::Empty | Term::Star(_) => true,
        Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) => is_nullable(a) && is_nullable(b),
        Term::Or(alternatives) => alternatives.iter().any(is_nullable),
        Term::Not(a, b) => is_nullable(a) && !is_nullable(b),
        Term::Named(body) => is_nullable(body),
    }
}
