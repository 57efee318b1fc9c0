//! Matches sequences by Brzozowski derivatives.
//!
//! The *derivative* of a term by a part is the term for what is left to match after that part. The
//! derivative of `日 then 月*` by a 日 is `月*`, and by any other part it is [`VOID`]. A list of parts
//! matches if deriving by each in turn leaves a term that matches the empty list.
//!
//! Derivatives are memoized, so the terms that are met become the states of an automaton that is
//! built only as far as the entries need.

use foldhash::HashMap;

use super::terms::{EMPTY, STEPS_PER_TERM, Signature, Term, TermId, Terms, VOID};
use crate::support::stack;

/// Signatures below this get a place in the flat table of transitions. Most sequences have at most
/// three different items, and so at most eight signatures.
const COMMON_SIGNATURES: usize = 8;

/// A table of terms, with the derivatives that have been taken of them.
#[derive(Debug, Default)]
pub struct Derivatives {
    pub terms: Terms,
    /// The derivative of each term by each signature that has been asked for.
    known: HashMap<(TermId, Signature), TermId>,
    /// The same for the common signatures, without hashing. Each term has a row of
    /// [`COMMON_SIGNATURES`] places.
    transitions: Vec<Option<TermId>>,
    /// The named terms that stand for derivatives still under way. Each has a flag that says
    /// whether it has been used inside its own body.
    unfinished: HashMap<TermId, bool>,
}

impl Derivatives {
    /// Returns what is left of `term` to match after a part with this signature.
    ///
    /// This runs for every child of every row, so the look-up in the flat table is inlined and the
    /// rest is kept out of line.
    #[inline(always)]
    pub fn derive(&mut self, term: TermId, part: Signature) -> TermId {
        // These are VOID and EMPTY, which match no part.
        if term <= EMPTY {
            return VOID;
        }
        // Inside another derivative the answer may be an unfinished name. The table must not keep
        // that, and `look_up` must see each use of it.
        if self.terms.is_in_recursion() || part >= COMMON_SIGNATURES as Signature {
            return self.look_up(term, part);
        }

        let index = term as usize * COMMON_SIGNATURES + part as usize;
        match self.transitions.get(index) {
            Some(&Some(derivative)) => derivative,
            _ => self.add_transition(index, term, part),
        }
    }

    #[inline(never)]
    fn add_transition(&mut self, index: usize, term: TermId, part: Signature) -> TermId {
        let derivative = self.look_up(term, part);
        if self.transitions.len() <= index {
            self.transitions.resize(index + 1, None);
        }
        self.transitions[index] = Some(derivative);
        derivative
    }

    /// Returns a derivative from the hash table, taking it first if it isn't there.
    fn look_up(&mut self, term: TermId, part: Signature) -> TermId {
        let Some(&derivative) = self.known.get(&(term, part)) else {
            return self.derive_and_remember(term, part);
        };
        if self.terms.is_in_recursion()
            && let Some(is_used) = self.unfinished.get_mut(&derivative)
        {
            *is_used = true;
        }
        derivative
    }

    fn derive_and_remember(&mut self, term: TermId, part: Signature) -> TermId {
        self.terms.add_work(STEPS_PER_TERM);
        if self.terms.is_over_limit() {
            return VOID;
        }

        let depth = self.terms.enter();
        let derivative = stack::descend(depth, || self.derive_by_rule(term, part));
        self.terms.leave();

        self.known.insert((term, part), derivative);
        derivative
    }

    fn derive_by_rule(&mut self, term: TermId, part: Signature) -> TermId {
        match self.terms.get(term).clone() {
            Term::Void | Term::Empty => VOID,
            Term::Item(bit) => {
                let is_in_item = part & (1 << bit) != 0;
                if is_in_item { EMPTY } else { VOID }
            }
            Term::Then(first, second) => self.derive_then(first, second, part),
            Term::With(a, b) => self.derive_with(a, b, part),
            Term::Or(alternatives) => {
                let rests: Vec<TermId> = alternatives.iter().map(|&term| self.derive(term, part)).collect();
                self.terms.union(&rests)
            }
            Term::And(a, b) => {
                let rest_of_a = self.derive(a, part);
                let rest_of_b = self.derive(b, part);
                self.terms.make(Term::And(rest_of_a, rest_of_b))
            }
            Term::Not(kept, excluded) => {
                let rest_of_kept = self.derive(kept, part);
                let rest_of_excluded = self.derive(excluded, part);
                self.terms.make(Term::Not(rest_of_kept, rest_of_excluded))
            }
            Term::Star(inner) => {
                let rest_of_inner = self.derive(inner, part);
                self.terms.make(Term::Then(rest_of_inner, term))
            }
            Term::Named(body) => self.derive_named(term, body, part),
        }
    }

    /// Derives `first then second`. The part belongs to `first`, or to `second` if `first` can be
    /// empty.
    fn derive_then(&mut self, first: TermId, second: TermId, part: Signature) -> TermId {
        let rest_of_first = self.derive(first, part);
        let if_in_first = self.terms.make(Term::Then(rest_of_first, second));
        let if_in_second = if self.terms.is_nullable(first) { self.derive(second, part) } else { VOID };
        self.terms.or(if_in_first, if_in_second)
    }

    /// Derives `a with b`. The part may belong to either.
    fn derive_with(&mut self, a: TermId, b: TermId, part: Signature) -> TermId {
        let rest_of_a = self.derive(a, part);
        let rest_of_b = self.derive(b, part);
        let if_in_a = self.terms.make(Term::With(rest_of_a, b));
        let if_in_b = self.terms.make(Term::With(a, rest_of_b));
        self.terms.or(if_in_a, if_in_b)
    }

    /// Derives a recursive name.
    ///
    /// The derivative is a new name, which is recorded before the body is derived. If the body
    /// leads back here, it finds that record and goes no deeper. That is what lets left recursion end.
    fn derive_named(&mut self, named: TermId, body: TermId, part: Signature) -> TermId {
        let new_name = self.terms.declare();
        self.known.insert((named, part), new_name);
        self.unfinished.insert(new_name, false);

        let rest_of_body = self.derive(body, part);
        self.terms.define(new_name, rest_of_body);

        // Names are never shared, so a name that its body didn't use would only add a state.
        let is_used = self.unfinished.remove(&new_name) == Some(true);
        if is_used { new_name } else { rest_of_body }
    }
}
