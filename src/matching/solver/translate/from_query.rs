//! Translates a query into a predicate.
//!
//! `日 left of 月` is a set of places in an entry, and whether a 日 is in it depends on what is around
//! that 日. No predicate can say that. But a search asks only whether the set has any member, and that
//! shows in the subtree of the fork above the two. So an operation's predicate depends on which
//! [`Question`] is asked about its set.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use crate::matching::pattern::Regex;
use crate::matching::query::{Op, OpId, Operator, Ordinal, Query, Relation};
use crate::matching::solver::predicate::{
    Bound, Counted, Descent, FunctorCheck, HeadCheck, Predicate, Predicates,
};
use crate::support::stack;

impl<'a> Predicates<'a> {
    /// The parts in the set of one of the query's operations, which must have no variables.
    pub fn members_of(&mut self, query: &'a Query, op: OpId) -> Bound {
        let mut translator = QueryTranslator::new(self, query);
        let bound = translator.ask(Question::Member, op);
        if translator.has_unsolvable_cycle { Bound::UNKNOWN } else { bound }
    }
}

/// What a predicate is to say of a part, about the set of one of the query's operations.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    /// Is this part in the set?
    Member,
    /// Is this part in the set, given that it is a root?
    RootMember,
    /// Has the set any member, in the entry that this part is the root of?
    AnyMember,
}

pub struct QueryTranslator<'f, 'a> {
    pub predicates: &'f mut Predicates<'a>,
    pub query: &'a Query,
    /// The variables that become the predicate's one variable. Nothing is said of the others.
    kept_variables: Vec<usize>,
    /// The predicate for that variable, once it has been needed.
    variable: Option<Bound>,
    /// The translations so far. An operation with several uses is translated once for each question.
    answers: HashMap<(Question, OpId), Bound>,
    /// A *cut* is a `row(…)`, `column(…)` or `word(…)`, which cuts a part into a sequence of items. These
    /// are the cuts that are being translated, inside the innermost recursive name.
    pub open_cuts: Vec<OpId>,
    /// How many calls of `ask` are in progress.
    depth: usize,
    /// The query has a recursion that the solver can't work out. The solver handles only recursion
    /// through sets that are exact and free of variables.
    pub has_unsolvable_cycle: bool,
}

impl<'f, 'a> QueryTranslator<'f, 'a> {
    pub fn new(predicates: &'f mut Predicates<'a>, query: &'a Query) -> Self {
        QueryTranslator {
            predicates,
            query,
            kept_variables: Vec::new(),
            variable: None,
            answers: HashMap::default(),
            open_cuts: Vec::new(),
            depth: 0,
            has_unsolvable_cycle: false,
        }
    }

    /// The roots of the entries in which the query finds something, if the `kept_variables` all stand
    /// for the same part. The bound is loose if the query has other variables.
    pub fn translate(&mut self, kept_variables: &[usize]) -> Bound {
        let query = self.query;
        self.kept_variables = kept_variables.to_vec();
        self.answers.retain(|&(_, op), _| query.facts(op).variables == 0);

        let bound = self.ask(Question::AnyMember, query.result());
        if self.has_unsolvable_cycle { Bound::UNKNOWN } else { bound }
    }

    /// The parts that equal the predicate's variable.
    pub fn variable(&mut self) -> Bound {
        *self.variable.get_or_insert_with(|| self.predicates.add(Predicate::Variable))
    }

    /// The parts for which the answer to the question about `op` is yes.
    pub fn ask(&mut self, question: Question, op: OpId) -> Bound {
        if let Some(&bound) = self.answers.get(&(question, op)) {
            return bound;
        }

        self.depth += 1;
        let bound = stack::descend(self.depth, || match question {
            Question::Member => self.member(op),
            Question::RootMember => self.root_member(op),
            Question::AnyMember => self.any_member(op),
        });
        self.depth -= 1;

        self.answers.insert((question, op), bound);
        bound
    }

    /// Answers [`Question::Member`].
    fn member(&mut self, op: OpId) -> Bound {
        let query = self.query;
        let is_binary = matches!(query.op(op), Op::Binary(..));
        // More can be said exactly of a root than of other parts, since nothing is around it.
        if is_binary && !query.facts(op).is_recursive && query.finds_only_roots(op) {
            let as_root = self.ask(Question::RootMember, op);
            return self.predicates.all(&[Bound::ROOT, as_root]);
        }
        self.member_by_kind(op)
    }

    /// Answers [`Question::Member`], without using the knowledge that a part is a root.
    fn member_by_kind(&mut self, op: OpId) -> Bound {
        let query = self.query;
        match *query.op(op) {
            Op::Character => Bound::ROOT,
            Op::Part => Bound::EVERYTHING,
            Op::Heads(ref heads) => self.predicates.head(HeadCheck::OneOf(&heads.tests)),
            Op::Pattern(ref pattern) => self.predicates.pattern(pattern),
            Op::Font(ref font) => self.predicates.head(HeadCheck::InFont(font)),
            Op::Regex(ref regex) => self.regex(regex),
            Op::Variable(number) if self.kept_variables.contains(&number) => self.variable(),
            Op::Variable(_) => Bound::UNKNOWN,
            Op::Defined(body) if query.facts(op).is_recursive => self.recursive(op, body),
            Op::Defined(body) => self.ask(Question::Member, body),
            Op::Strokes(inner, range) => {
                let inner = self.ask(Question::Member, inner);
                let has_strokes = self.predicates.head(HeadCheck::Strokes(query, range));
                self.predicates.all(&[inner, has_strokes])
            }
            Op::Cut(container, sequence) => self.cut(op, container.operators(), sequence),
            Op::Binary(operator @ (Operator::Or | Operator::Equals | Operator::Not), left, right) => {
                self.set_operation(Question::Member, operator, left, right)
            }
            Op::Binary(Operator::Relation(Relation::Contains), outer, inner) => {
                let outer = self.ask(Question::Member, outer);
                self.containing(outer, inner, 1..=u32::MAX)
            }
            Op::Binary(Operator::Count { exactly, count }, outer, inner) => {
                let outer = self.ask(Question::Member, outer);
                self.containing(outer, inner, wanted_counts(exactly, count))
            }
            // These depend on what is around the part. All that we know is that they pick from `inner`.
            Op::Binary(Operator::Relation(_), inner, _) | Op::Ordinal(_, inner) => {
                self.ask(Question::Member, inner).loosened()
            }
            Op::Repeat(..) | Op::Binary(Operator::Then | Operator::With, ..) => {
                unreachable!("a sequence is no set")
            }
        }
    }

    /// Answers [`Question::RootMember`].
    fn root_member(&mut self, op: OpId) -> Bound {
        if self.query.facts(op).is_recursive {
            return self.ask(Question::Member, op);
        }
        match *self.query.op(op) {
            Op::Character => Bound::EVERYTHING,
            Op::Defined(body) => self.ask(Question::RootMember, body),
            Op::Binary(operator @ (Operator::Or | Operator::Equals | Operator::Not), left, right) => {
                self.set_operation(Question::RootMember, operator, left, right)
            }
            // A root contains every part of its entry, so any member of `inner` will do.
            Op::Binary(Operator::Relation(Relation::Contains), outer, inner) => {
                let is_outer = self.ask(Question::RootMember, outer);
                let has_inner = self.ask(Question::AnyMember, inner);
                self.predicates.all(&[is_outer, has_inner])
            }
            // A root is in nothing but itself.
            Op::Binary(Operator::Relation(Relation::In), left, right) => {
                self.set_operation(Question::RootMember, Operator::Equals, left, right)
            }
            Op::Binary(Operator::Count { exactly, count }, outer, inner) => {
                let is_outer = self.ask(Question::RootMember, outer);
                self.containing(is_outer, inner, wanted_counts(exactly, count))
            }
            // A root comes first in reading order.
            Op::Ordinal(Ordinal::Nth(1), inner) => self.ask(Question::RootMember, inner),
            Op::Ordinal(Ordinal::Nth(_), _) => Bound::NOTHING,
            Op::Ordinal(Ordinal::Last, inner) => self.ask(Question::RootMember, inner).loosened(),
            // Whatever shares a root's first or last leaf is on the way down to that leaf.
            Op::Binary(Operator::Relation(relation @ (Relation::Starts | Relation::Ends)), outer, inner) => {
                let descent =
                    if relation == Relation::Starts { Descent::FirstChildren } else { Descent::LastChildren };
                let is_outer = self.ask(Question::RootMember, outer);
                let inner = self.ask(Question::Member, inner);
                self.predicates.nested(is_outer, inner, descent)
            }
            // The other relations are between two parts that lie apart, or put the left one strictly inside.
            Op::Binary(Operator::Relation(_), ..) => Bound::NOTHING,
            _ => self.member_by_kind(op),
        }
    }

    /// Answers [`Question::AnyMember`].
    fn any_member(&mut self, op: OpId) -> Bound {
        let query = self.query;
        if query.finds_only_roots(op) {
            return self.ask(Question::RootMember, op);
        }
        if query.facts(op).is_recursive {
            let member = self.ask(Question::Member, op);
            return self.predicates.within(member, Descent::Any);
        }

        match *query.op(op) {
            // A set has a first and a last member whenever it has any.
            Op::Defined(inner) | Op::Ordinal(Ordinal::Nth(1) | Ordinal::Last, inner) => {
                self.ask(Question::AnyMember, inner)
            }
            Op::Ordinal(Ordinal::Nth(number), inner) => {
                let members = self.ask(Question::Member, inner);
                let has_enough = self.predicates.count(members, Counted::All, number..=u32::MAX);
                if has_enough.is_exact {
                    return has_enough;
                }
                let has_any = self.ask(Question::AnyMember, inner);
                self.predicates.all(&[has_any, has_enough])
            }
            Op::Binary(Operator::Or, left, right) => {
                self.set_operation(Question::AnyMember, Operator::Or, left, right)
            }
            _ => {
                let witness = self.witness(op);
                self.has_witness(op, witness)
            }
        }
    }

    /// The parts that show that `op` has a member.
    ///
    /// What depends only on a part's own subtree can be handed on to another operand. In
    /// `口 in (Part surrounds Part)`, it is the first `Part` that must contain 口, and with that the whole
    /// is one relation between two sets that predicates can say.
    fn witness(&mut self, mut op: OpId) -> Bound {
        let query = self.query;
        // What has been handed on to the members of `op`.
        let mut required = Bound::EVERYTHING;

        while !query.facts(op).is_recursive && !query.finds_only_roots(op) {
            match *query.op(op) {
                Op::Defined(body) => op = body,
                Op::Binary(Operator::Relation(Relation::Contains), outer, inner) => {
                    let inner = self.ask(Question::Member, inner);
                    required = self.predicates.witness(Relation::Contains, required, inner);
                    op = outer;
                }
                Op::Binary(
                    Operator::Relation(relation @ (Relation::In | Relation::AtEdge(_))),
                    inner,
                    outer,
                ) => {
                    let inner = self.members_that(inner, required);
                    required = self.predicates.witness(relation, inner, Bound::EVERYTHING);
                    op = outer;
                }
                Op::Binary(Operator::Relation(relation), left, right) => {
                    let left = self.members_that(left, required);
                    let right = self.ask(Question::Member, right);
                    return self.predicates.witness(relation, left, right);
                }
                _ => break,
            }
        }
        self.members_that(op, required)
    }

    fn members_that(&mut self, op: OpId, required: Bound) -> Bound {
        let members = self.ask(Question::Member, op);
        self.predicates.all(&[members, required])
    }

    /// The roots that contain a `witness`, which is a part that shows that `op` has a member.
    fn has_witness(&mut self, op: OpId, witness: Bound) -> Bound {
        let mut required = vec![self.predicates.within(witness, Descent::Any)];

        // A loose bound gets tighter if we add that the operands must have members too.
        if !witness.is_exact
            && let Op::Binary(operator, left, right) = *self.query.op(op)
        {
            required.push(self.ask(Question::AnyMember, left));
            let right_may_be_empty = matches!(operator, Operator::Not | Operator::Count { count: 0, .. });
            if !right_may_be_empty {
                required.push(self.ask(Question::AnyMember, right));
            }
        }
        self.predicates.all(&required)
    }

    /// Translates `or`, `=` or `not`, which pass the question on to both of their operands.
    fn set_operation(&mut self, question: Question, operator: Operator, left: OpId, right: OpId) -> Bound {
        let left = self.ask(question, left);
        let right = self.ask(question, right);
        match operator {
            Operator::Or => self.predicates.any(&[left, right]),
            Operator::Not => {
                let not_right = self.predicates.not(right);
                self.predicates.all(&[left, not_right])
            }
            _ => self.predicates.all(&[left, right]),
        }
    }

    /// The parts whose heads the regex matches, and the headless parts whose functors it matches.
    fn regex(&mut self, regex: &'a Regex) -> Bound {
        let check = FunctorCheck::Matches(regex);
        let shapes = [0, 1, 2, 3].map(|arity| self.predicates.shape_with_any_children(check, arity));
        let by_head = self.predicates.head(HeadCheck::Matches(regex));
        let by_functor = self.predicates.any(&shapes);
        self.predicates.by_head_or_else(by_head, by_functor)
    }

    /// The members of `outer` that contain a `wanted` number of members of `inner`.
    fn containing(&mut self, outer: Bound, inner: OpId, wanted: RangeInclusive<u32>) -> Bound {
        let inner = self.ask(Question::Member, inner);
        let has_count = self.predicates.count(inner, Counted::Innermost, wanted);
        self.predicates.all(&[outer, has_count])
    }

    /// The members of a name whose body refers back to it.
    fn recursive(&mut self, name: OpId, body: OpId) -> Bound {
        // The answer is recorded before the body is translated, since the body will ask for it.
        let declared = self.predicates.declare_recursive();
        self.answers.insert((Question::Member, name), declared);

        // A cut may recur by way of this name, because the recorded answer ends that cycle.
        let outer_cuts = std::mem::take(&mut self.open_cuts);
        let body = self.ask(Question::Member, body);
        self.open_cuts = outer_cuts;

        self.predicates.define_recursive(declared, body);
        if !body.is_exact || self.query.facts(name).variables != 0 {
            self.has_unsolvable_cycle = true;
        }
        declared
    }
}

/// The counts that `contains 3` or `contains exactly 3` accepts.
fn wanted_counts(exactly: bool, count: u32) -> RangeInclusive<u32> {
    let most = if exactly { count } else { u32::MAX };
    count..=most
}
