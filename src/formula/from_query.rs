//! Translates a query into a formula.
//!
//! `日 left of 月` is a set of places in an entry, and whether a 日 is in it depends on what is around
//! that 日. No formula can say that. But a search asks only whether the set has any member, and that
//! shows in the subtree of the fork above the two. So an operation's formula depends on which
//! [`Question`] is asked about its set.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::bound::Bound;
use super::build::Formulas;
use super::cost::SolvingCost;
use super::descent::Descent;
use super::kinds::{CutFormula, CutItem, Formula, FunctorCheck, HeadCheck};
use crate::pattern::Regex;
use crate::query::{FunctorSet, Op, OpId, Operator, Ordinal, Query, Relation, Repeat, WORD_LINK};
use crate::stack;

impl<'a> Formulas<'a> {
    /// The roots of the entries in which the query finds something. Of a part that is not a root,
    /// the formula means nothing.
    pub fn query(&mut self, query: &'a Query) -> Bound {
        if self.is_full() {
            return Bound::UNKNOWN;
        }

        let mut translator = QueryTranslator {
            formulas: self,
            query,
            answers: HashMap::default(),
            open_cuts: Vec::new(),
            depth: 0,
            has_unsolvable_cycle: false,
        };
        let bound = translator.ask(Question::AnyMember, query.result());
        if translator.has_unsolvable_cycle {
            return Bound::UNKNOWN;
        }
        self.bind(bound, query)
    }

    /// The parts in the set of one of the query's operations, which must have no variables.
    pub(super) fn members_of(&mut self, query: &'a Query, op: OpId) -> Bound {
        let mut translator = QueryTranslator {
            formulas: self,
            query,
            answers: HashMap::default(),
            open_cuts: Vec::new(),
            depth: 0,
            has_unsolvable_cycle: false,
        };
        let bound = translator.ask(Question::Member, op);
        if translator.has_unsolvable_cycle { Bound::UNKNOWN } else { bound }
    }
}

/// What a formula is to say of a part, about the set of one of the query's operations.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// Is this part in the set?
    Member,
    /// Is this part in the set, given that it is a root?
    RootMember,
    /// Has the set any member, in the entry that this part is the root of?
    AnyMember,
}

struct QueryTranslator<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    query: &'a Query,
    /// The translations so far. An operation with several uses is translated once for each question.
    answers: HashMap<(Question, OpId), Bound>,
    /// A *cut* is a `row(…)`, `column(…)` or `word(…)`, which cuts a part into a sequence of items. These
    /// are the cuts that are being translated, inside the innermost recursive name.
    open_cuts: Vec<OpId>,
    /// How many calls of `ask` are in progress.
    depth: usize,
    /// The query has a recursion that the solver can't work out. The solver handles only recursion
    /// through sets that are exact and free of variables.
    has_unsolvable_cycle: bool,
}

impl<'a> QueryTranslator<'_, 'a> {
    /// The parts for which the answer to the question about `op` is yes.
    fn ask(&mut self, question: Question, op: OpId) -> Bound {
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
            return self.formulas.all(&[Bound::ROOT, as_root]);
        }
        self.member_by_kind(op)
    }

    /// Answers [`Question::Member`], without using the knowledge that a part is a root.
    fn member_by_kind(&mut self, op: OpId) -> Bound {
        let query = self.query;
        match *query.op(op) {
            Op::Character => Bound::ROOT,
            Op::Part => Bound::EVERYTHING,
            Op::Heads(ref heads) => self.formulas.head(HeadCheck::OneOf(&heads.tests)),
            Op::Pattern(ref pattern) => self.formulas.pattern(pattern),
            Op::Font(ref font) => self.formulas.head(HeadCheck::InFont(font)),
            Op::Regex(ref regex) => self.regex(regex),
            Op::Variable(number) => self.formulas.add(Formula::Variable(number)),
            Op::Defined(body) if query.facts(op).is_recursive => self.recursive(op, body),
            Op::Defined(body) => self.ask(Question::Member, body),
            Op::Strokes(inner, range) => {
                let inner = self.ask(Question::Member, inner);
                let has_strokes = self.formulas.head(HeadCheck::Strokes(query, range));
                self.formulas.all(&[inner, has_strokes])
            }
            Op::Cut(container, sequence) => self.cut(op, container.operators(), sequence),
            Op::Binary(operator @ (Operator::Or | Operator::Equals | Operator::Not), left, right) => {
                self.set_operation(Question::Member, operator, left, right)
            }
            Op::Binary(Operator::Relation(Relation::Contains), outer, inner) => {
                self.containing(outer, inner, 1..=u32::MAX)
            }
            Op::Binary(Operator::Count { exactly, count }, outer, inner) => {
                let most = if exactly { count } else { u32::MAX };
                self.containing(outer, inner, count..=most)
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
                self.formulas.all(&[is_outer, has_inner])
            }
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
            return self.formulas.within(member, Descent::Any);
        }

        match *query.op(op) {
            // A set has a first and a last member whenever it has any.
            Op::Defined(inner) | Op::Ordinal(Ordinal::Nth(1) | Ordinal::Last, inner) => {
                self.ask(Question::AnyMember, inner)
            }
            Op::Binary(Operator::Or, left, right) => {
                self.set_operation(Question::AnyMember, Operator::Or, left, right)
            }
            Op::Binary(Operator::Relation(relation), left, right) if relation != Relation::Contains => {
                let left = self.ask(Question::Member, left);
                let right = self.ask(Question::Member, right);
                let witness = self.formulas.witness(relation, left, right);
                self.has_witness(op, witness)
            }
            _ => {
                let member = self.ask(Question::Member, op);
                self.has_witness(op, member)
            }
        }
    }

    /// The roots that contain a `witness`, which is a part that shows that `op` has a member.
    fn has_witness(&mut self, op: OpId, witness: Bound) -> Bound {
        let mut required = vec![self.formulas.within(witness, Descent::Any)];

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
        self.formulas.all(&required)
    }

    /// Translates `or`, `=` or `not`, which pass the question on to both of their operands.
    fn set_operation(&mut self, question: Question, operator: Operator, left: OpId, right: OpId) -> Bound {
        let left = self.ask(question, left);
        let right = self.ask(question, right);
        match operator {
            Operator::Or => self.formulas.any(&[left, right]),
            Operator::Not => {
                let not_right = self.formulas.not(right);
                self.formulas.all(&[left, not_right])
            }
            _ => self.formulas.all(&[left, right]),
        }
    }

    /// The parts whose heads the regex matches, and the headless parts whose functors it matches.
    fn regex(&mut self, regex: &'a Regex) -> Bound {
        let check = FunctorCheck::Matches(regex);
        let shapes = [0, 1, 2, 3].map(|arity| self.formulas.shape_with_any_children(check, arity));
        let by_head = self.formulas.head(HeadCheck::Matches(regex));
        let by_functor = self.formulas.any(&shapes);
        self.formulas.by_head_or_else(by_head, by_functor)
    }

    /// The members of `outer` that contain a `wanted` number of members of `inner`.
    fn containing(&mut self, outer: OpId, inner: OpId, wanted: RangeInclusive<u32>) -> Bound {
        let inner = self.ask(Question::Member, inner);
        let outer = self.ask(Question::Member, outer);
        let has_count = self.formulas.count(inner, wanted);
        self.formulas.all(&[outer, has_count])
    }

    /// The members of a name whose body refers back to it.
    fn recursive(&mut self, name: OpId, body: OpId) -> Bound {
        // The answer is recorded before the body is translated, since the body will ask for it.
        let declared = self.formulas.declare_recursive();
        self.answers.insert((Question::Member, name), declared);

        // A cut may recur by way of this name, because the recorded answer ends that cycle.
        let outer_cuts = std::mem::take(&mut self.open_cuts);
        let body = self.ask(Question::Member, body);
        self.open_cuts = outer_cuts;

        self.formulas.define_recursive(declared, body);
        if !body.is_exact || self.query.facts(name).variables != 0 {
            self.has_unsolvable_cycle = true;
        }
        declared
    }

    /// The members of a `row(…)` or `column(…)`, or of a `word(…)` if `operators` is `None`.
    fn cut(&mut self, op: OpId, operators: Option<FunctorSet>, sequence: OpId) -> Bound {
        // In `S is 木 then row(S)`, the row is among its own items. A formula can recur through the name
        // of a set of parts, but not through that of a sequence.
        if self.open_cuts.contains(&op) {
            self.has_unsolvable_cycle = true;
            return Bound::UNKNOWN;
        }
        self.open_cuts.push(op);

        // Running the sequence is slow, so two cheap conditions go with it to rule parts out first.
        let is_container = match operators {
            Some(operators) => self.formulas.one_of_operators(operators),
            None => {
                let is_link = self.formulas.operator(WORD_LINK, 2);
                self.formulas.all(&[Bound::ROOT, is_link])
            }
        };
        let to_items = operators.map_or(Descent::Any, Descent::Through);
        let has_items = self.has_required_items(sequence, to_items, &mut HashMap::default());
        let matches_sequence = self.matches_sequence(op);

        self.open_cuts.pop();
        self.formulas.all(&[is_container, has_items, matches_sequence])
    }

    /// The formula that runs the sequence of the cut `op`. There is none unless every item is exact.
    fn matches_sequence(&mut self, op: OpId) -> Bound {
        let query = self.query;
        let mut items = Vec::new();
        let mut all_are_exact = true;
        for &item in &query.facts(op).items {
            let bound = self.ask(Question::Member, item);
            // The schedule has given every item of a sequence its bit.
            let bit = query.facts(item).item_bit.unwrap_or_default();
            items.push(CutItem { bit, formula: bound.formula });
            all_are_exact &= bound.is_exact;
        }

        if !all_are_exact {
            return Bound::UNKNOWN;
        }
        self.formulas.add(Formula::Cut(CutFormula { query, op, items: items.into() }))
    }

    /// The parts from which the descent leads to each item that the sequence `op` can't do without.
    /// For `木 then (日 or 月) then 心*`, those are 木 and one of 日 and 月.
    ///
    /// `seen` has the result for each piece of the sequence that has been visited.
    fn has_required_items(&mut self, op: OpId, descent: Descent, seen: &mut HashMap<OpId, Bound>) -> Bound {
        if let Some(&bound) = seen.get(&op) {
            return bound;
        }
        // Where a sequence recurs, the inner use finds this and requires nothing.
        seen.insert(op, Bound::EVERYTHING);

        let bound = if self.query.facts(op).is_sequence {
            self.has_items_of_operands(op, descent, seen)
        } else {
            self.has_item(op, descent)
        };
        seen.insert(op, bound);
        bound
    }

    /// The recursive case of [`QueryTranslator::has_required_items`].
    fn has_items_of_operands(
        &mut self,
        op: OpId,
        descent: Descent,
        seen: &mut HashMap<OpId, Bound>,
    ) -> Bound {
        let query = self.query;
        // Each level of the recursion adds to `seen`, so its size is at least the depth.
        let depth = seen.len();
        let mut required_by =
            |operand| stack::descend(depth, || self.has_required_items(operand, descent, seen));
        match *query.op(op) {
            Op::Defined(inner)
            | Op::Repeat(Repeat::AtLeastOnce, inner)
            | Op::Binary(Operator::Not, inner, _) => required_by(inner),
            Op::Binary(Operator::Or, left, right) => {
                let operands = [required_by(left), required_by(right)];
                self.formulas.any(&operands)
            }
            Op::Binary(_, left, right) => {
                let operands = [required_by(left), required_by(right)];
                self.formulas.all(&operands)
            }
            _ => Bound::EVERYTHING,
        }
    }

    /// The parts from which the descent leads to the item, or all parts if the item is slow to find.
    fn has_item(&mut self, item: OpId, descent: Descent) -> Bound {
        let item = self.ask(Question::Member, item);
        let item = self.formulas.without_variables(item);
        if self.formulas.properties(item.formula).cost > SolvingCost::Pass {
            return Bound::EVERYTHING;
        }
        self.formulas.within(item, descent)
    }
}
