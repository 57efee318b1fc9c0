//! Sequences as regular expressions, with intersection, difference, interleaving and recursion.
//!
//! Terms are simplified and shared as they are made, so equal terms have equal ids. That is what
//! lets the terms that `derivatives` meets serve as the states of an automaton.

use foldhash::{HashMap, HashSet};

use crate::support::stack;

/// An index into a [`Terms`].
pub type TermId = u32;
/// All that a sequence needs to know of a part: a bit for each item whose set has the part.
pub type Signature = u128;

/// The term that matches no list of parts. It must be 0: [`Terms::or`] and the memos of cuts
/// rely on that.
pub const VOID: TermId = 0;
/// The term that matches only the empty list.
pub const EMPTY: TermId = 1;

/// What making a term or a derivative costs, in the budget's steps. It hashes and allocates, so it
/// is far dearer than a node's turn in a pass.
pub const STEPS_PER_TERM: usize = 100;
/// What it costs to go over one term that exists already, in sorting a union or in a fixed point.
const STEPS_PER_VISIT: usize = 10;
/// The most work for one table of terms. Every term costs work, so this also bounds their memory.
const MAX_WORK: usize = 200_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Void,
    Empty,
    /// Matches one part that has this bit in its signature.
    Item(u32),
    /// Matches the first and then the second.
    Then(TermId, TermId),
    /// Matches the two interleaved.
    With(TermId, TermId),
    /// Matches any of the alternatives. There are at least two, and they are sorted.
    Or(Box<[TermId]>),
    And(TermId, TermId),
    /// Matches what the first does and the second doesn't.
    Not(TermId, TermId),
    /// Matches its operand any number of times.
    Star(TermId),
    /// Matches what its body does, and the body may lead back to it. It is never shared, since the
    /// body is set later.
    Named(TermId),
}

/// A table of terms, with what has been worked out about each.
#[derive(Debug)]
pub struct Terms {
    terms: Vec<Term>,
    /// For each term, whether it matches the empty list, once that is known.
    nullable: Vec<Option<bool>>,
    /// For each term, the items that its derivative may depend on, once they are known.
    awaited: Vec<Option<Signature>>,
    /// The id of each shared term.
    ids: HashMap<Term, TermId>,
    /// The union of each pair of terms that has been asked for.
    unions: HashMap<(TermId, TermId), TermId>,
    /// The depth of the recursion over terms, for [`stack::descend`].
    depth: usize,
    /// The work done since the table was made, in the budget's steps.
    work: usize,
}

impl Default for Terms {
    /// Makes a table that has only [`VOID`] and [`EMPTY`].
    fn default() -> Self {
        Terms {
            terms: vec![Term::Void, Term::Empty],
            nullable: vec![Some(false), Some(true)],
            awaited: vec![Some(0), Some(0)],
            ids: HashMap::default(),
            unions: HashMap::default(),
            depth: 0,
            work: 0,
        }
    }
}

impl Terms {
    pub fn get(&self, id: TermId) -> &Term {
        &self.terms[id as usize]
    }

    pub fn work(&self) -> usize {
        self.work
    }

    pub fn add_work(&mut self, steps: usize) {
        self.work += steps;
    }

    /// Whether the limit of work has been passed. If so, the answers can't be trusted.
    pub fn is_over_limit(&self) -> bool {
        self.work > MAX_WORK
    }

    fn push(&mut self, term: Term) -> TermId {
        self.work += STEPS_PER_TERM;
        self.terms.push(term);
        self.nullable.push(None);
        self.awaited.push(None);
        self.terms.len() as TermId - 1
    }

    /// Makes a named term, which is to be given its body by [`Terms::define`].
    pub fn declare(&mut self) -> TermId {
        self.push(Term::Named(VOID))
    }

    pub fn define(&mut self, named: TermId, body: TermId) {
        self.terms[named as usize] = Term::Named(body);
    }

    /// Returns the id of `term`, or of a simpler term that matches the same.
    pub fn make(&mut self, term: Term) -> TermId {
        if let Some(simpler) = self.simplify(&term) {
            return simpler;
        }

        // The order of these operands doesn't matter, so both orders are made to share one id.
        let term = match term {
            Term::With(a, b) => Term::With(a.min(b), a.max(b)),
            Term::And(a, b) => Term::And(a.min(b), a.max(b)),
            other => other,
        };
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let id = self.push(term.clone());
        self.ids.insert(term, id);
        id
    }

    /// Returns an existing term that matches the same as `term`, if a simple rule gives one.
    fn simplify(&self, term: &Term) -> Option<TermId> {
        match *term {
            Term::Then(VOID, _) | Term::Then(_, VOID) => Some(VOID),
            Term::Then(EMPTY, only) | Term::Then(only, EMPTY) => Some(only),
            Term::With(VOID, _) | Term::With(_, VOID) => Some(VOID),
            Term::With(EMPTY, only) | Term::With(only, EMPTY) => Some(only),
            Term::And(VOID, _) | Term::And(_, VOID) => Some(VOID),
            Term::And(a, b) if a == b => Some(a),
            Term::Not(VOID, _) => Some(VOID),
            Term::Not(only, VOID) => Some(only),
            Term::Not(a, b) if a == b => Some(VOID),
            Term::Star(VOID | EMPTY) => Some(EMPTY),
            Term::Star(inner) if matches!(self.get(inner), Term::Star(_)) => Some(inner),
            _ => None,
        }
    }

    /// Returns the union of two terms.
    ///
    /// This runs for every child of every row, and one side is usually [`VOID`]. So that case is
    /// inlined, and the rest is kept out of line.
    #[inline(always)]
    pub fn or(&mut self, a: TermId, b: TermId) -> TermId {
        if a == VOID || b == VOID || a == b {
            // VOID is the smallest id, so this picks the other term.
            return a.max(b);
        }
        self.union_of_two(a, b)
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

    /// Returns the union of any number of terms. It is flattened and sorted, so that the same
    /// alternatives always give the same id.
    pub fn union(&mut self, alternatives: &[TermId]) -> TermId {
        let mut flat = Vec::new();
        for &alternative in alternatives {
            match self.get(alternative) {
                Term::Void => {}
                Term::Or(inner) => flat.extend_from_slice(inner),
                _ => flat.push(alternative),
            }
        }
        self.work += STEPS_PER_TERM + flat.len() * STEPS_PER_VISIT;

        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => VOID,
            [only] => only,
            _ => self.make(Term::Or(flat.into())),
        }
    }

    /// Runs one level of a recursion over terms, with enough stack for it.
    ///
    /// All such recursions share one depth, since they call each other.
    #[inline]
    fn descend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.enter();
        let result = stack::descend(depth, || work(self));
        self.leave();
        result
    }

    /// Counts one more level of recursion over terms, and returns the new depth.
    #[inline]
    pub fn enter(&mut self) -> usize {
        self.depth += 1;
        self.depth
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Whether a recursion over terms is under way.
    #[inline]
    pub fn is_in_recursion(&self) -> bool {
        self.depth > 0
    }

    /// Returns the bits of a part's signature that the term's derivative may depend on.
    #[inline]
    pub fn awaited_items(&mut self, id: TermId) -> Signature {
        if let Some(known) = self.awaited[id as usize] {
            return known;
        }
        let awaited = self.descend(|terms| terms.find_awaited_items(id));
        self.awaited[id as usize] = Some(awaited);
        awaited
    }

    fn find_awaited_items(&mut self, id: TermId) -> Signature {
        match self.get(id).clone() {
            Term::Void | Term::Empty => 0,
            Term::Item(bit) => 1 << bit,
            Term::Then(first, _) if !self.is_nullable(first) => self.awaited_items(first),
            Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) | Term::Not(a, b) => {
                self.awaited_items(a) | self.awaited_items(b)
            }
            Term::Or(alternatives) => {
                let mut awaited = 0;
                for &alternative in &alternatives {
                    awaited |= self.awaited_items(alternative);
                }
                awaited
            }
            Term::Star(inner) => self.awaited_items(inner),
            // The body may lead back to the name, so it isn't followed. Any item may matter.
            Term::Named(_) => Signature::MAX,
        }
    }

    /// Whether the term is *nullable*: whether it matches the empty list.
    #[inline]
    pub fn is_nullable(&mut self, id: TermId) -> bool {
        match self.nullable[id as usize] {
            Some(known) => known,
            None => self.find_nullable(id),
        }
    }

    /// Decides whether `root` is nullable, and likewise each undecided term that this depends on.
    ///
    /// Terms may form cycles, so the answer is a least fixed point. Every term starts as not
    /// nullable, and rounds of the rules correct that until a round changes nothing.
    fn find_nullable(&mut self, root: TermId) -> bool {
        let mut not_nullable = self.undecided_terms_under(root);
        for &id in &not_nullable {
            self.nullable[id as usize] = Some(false);
        }

        while !self.is_over_limit() {
            let count_before = not_nullable.len();
            self.work += count_before * STEPS_PER_VISIT;
            not_nullable.retain(|&id| {
                let is_nullable = self.is_nullable_so_far(id);
                self.nullable[id as usize] = Some(is_nullable);
                !is_nullable
            });
            if not_nullable.len() == count_before {
                break;
            }
        }
        self.nullable[root as usize] == Some(true)
    }

    /// Lists the terms that must be decided to know whether `root` is nullable, oldest first.
    fn undecided_terms_under(&mut self, root: TermId) -> Vec<TermId> {
        let mut undecided = Vec::new();
        let mut seen = HashSet::default();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if self.nullable[id as usize].is_some() || !seen.insert(id) {
                continue;
            }
            undecided.push(id);
            match *self.get(id) {
                Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) => pending.extend([a, b]),
                Term::Or(ref alternatives) => pending.extend_from_slice(alternatives),
                Term::Named(body) => pending.push(body),
                Term::Not(kept, excluded) => {
                    // No cycle passes through the right side, so it can be decided first.
                    self.descend(|terms| terms.is_nullable(excluded));
                    pending.push(kept);
                }
                Term::Void | Term::Empty | Term::Item(_) | Term::Star(_) => {}
            }
        }

        // Terms are made after their operands, so this order needs a second round only for cycles.
        undecided.sort_unstable();
        // Deciding the right side of a `Not` may have decided some that were already listed.
        undecided.retain(|&id| self.nullable[id as usize].is_none());
        undecided
    }

    /// Whether the term is nullable, going by what is known of its operands so far.
    fn is_nullable_so_far(&self, id: TermId) -> bool {
        let is_nullable = |operand: &TermId| self.nullable[*operand as usize] == Some(true);
        match self.get(id) {
            Term::Void | Term::Item(_) => false,
            Term::Empty | Term::Star(_) => true,
            Term::Then(a, b) | Term::With(a, b) | Term::And(a, b) => is_nullable(a) && is_nullable(b),
            Term::Or(alternatives) => alternatives.iter().any(is_nullable),
            Term::Not(kept, excluded) => is_nullable(kept) && !is_nullable(excluded),
            Term::Named(body) => is_nullable(body),
        }
    }
}
