//! Writes a query as a formula.
//!
//! `日 left of 月` is a set of places in an entry, and whether a 日 is in it depends on what is
//! around that 日. But a search asks only whether the set has any member, and that shows in the
//! subtree of the fork above the two. So each operation is asked one of three [`Question`]s.

use foldhash::HashMap;

use super::{Bound, Cost, Formula, Formulas, FunctorCheck, HeadCheck, Path};
use crate::eids::Text;
use crate::query::{Op, OpId, Operator, Operators, Ordinal, Query, Relation, Repeat, Side, WORD_LINK};
use crate::stack;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// Is this part in the set?
    Member,
    /// Is this part in the set, given that it is a root?
    RootMember,
    /// Has the set any member, in the entry that this part is the root of?
    AnyMember,
}

impl<'a> Formulas<'a> {
    /// The roots of the entries in which the query finds something, and any other parts.
    pub fn query(&mut self, query: &'a Query) -> Bound {
        let mut writer = Writer {
            formulas: self,
            query,
            known: HashMap::default(),
            open_cuts: Vec::new(),
            depth: 0,
            has_loose_cycle: false,
        };
        let found = writer.ask(Question::AnyMember, query.result());
        if writer.has_loose_cycle { Bound::UNKNOWN } else { self.bind(found, query) }
    }
}

struct Writer<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    query: &'a Query,
    known: HashMap<(Question, OpId), Bound>,
    /// The cuts that are being written, inside the innermost recursive name.
    open_cuts: Vec<OpId>,
    depth: usize,
    /// Some recursion is not one of exact sets that are free of variables.
    has_loose_cycle: bool,
}

/// Which of a fork's children may be the two branches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branches {
    InOrder,
    Neighbours,
}

impl Writer<'_, '_> {
    fn ask(&mut self, question: Question, op: OpId) -> Bound {
        if let Some(&bound) = self.known.get(&(question, op)) {
            return bound;
        }
        self.depth += 1;
        let bound = stack::descend(self.depth, || match question {
            Question::Member => self.member(op),
            Question::RootMember => self.root_member(op),
            Question::AnyMember => self.any_member(op),
        });
        self.depth -= 1;
        self.known.insert((question, op), bound);
        bound
    }

    fn both(&mut self, first: (Question, OpId), second: (Question, OpId)) -> Bound {
        let operands = [self.ask(first.0, first.1), self.ask(second.0, second.1)];
        self.formulas.all(&operands)
    }

    /// `or`, `=` and `not`, which ask the same of their operands as is asked of them.
    fn combine(&mut self, question: Question, operator: Operator, left: OpId, right: OpId) -> Bound {
        let (left, right) = (self.ask(question, left), self.ask(question, right));
        let right = if operator == Operator::Not { self.formulas.not(right) } else { right };
        if operator == Operator::Or {
            self.formulas.any(&[left, right])
        } else {
            self.formulas.all(&[left, right])
        }
    }

    fn member(&mut self, op: OpId) -> Bound {
        let query = self.query;
        if query.finds_only_roots(op)
            && !query.facts(op).is_recursive
            && matches!(query.op(op), Op::Binary(..))
        {
            let at_root = self.ask(Question::RootMember, op);
            return self.formulas.all(&[Bound::ROOT, at_root]);
        }
        self.member_by_operator(op)
    }

    fn member_by_operator(&mut self, op: OpId) -> Bound {
        let query = self.query;
        match *query.op(op) {
            Op::Character => Bound::ROOT,
            Op::Part => Bound::EVERYTHING,
            Op::Heads(ref heads) => self.formulas.head(HeadCheck::OneOf(&heads.tests)),
            Op::Pattern(ref pattern) => self.formulas.pattern(pattern),
            Op::Font(ref font) => self.formulas.head(HeadCheck::InFont(font)),
            Op::Regex(ref regex) => {
                let check = FunctorCheck::Matches(regex);
                let shapes =
                    [0, 1, 2, 3].map(|arity| self.formulas.shape(check, &[Bound::EVERYTHING; 3][..arity]));
                let (by_head, by_functor) =
                    (self.formulas.head(HeadCheck::Matches(regex)), self.formulas.any(&shapes));
                self.formulas.by_head_or_else(by_head, by_functor)
            }
            Op::Variable(number) => self.formulas.add(Formula::Variable(number)),
            Op::Defined(body) if query.facts(op).is_recursive => self.recursive(op, body),
            Op::Defined(body) => self.ask(Question::Member, body),
            Op::Strokes(inner, range) => {
                let operands =
                    [self.ask(Question::Member, inner), self.formulas.head(HeadCheck::Strokes(query, range))];
                self.formulas.all(&operands)
            }
            // It is its own item, by way of a sequence's name.
            Op::Cut(..) if self.open_cuts.contains(&op) => {
                self.has_loose_cycle = true;
                Bound::UNKNOWN
            }
            Op::Cut(container, sequence) => {
                self.open_cuts.push(op);
                let bound = self.cut(op, container.operators(), sequence);
                self.open_cuts.pop();
                bound
            }
            Op::Binary(operator @ (Operator::Or | Operator::Equals | Operator::Not), left, right) => {
                self.combine(Question::Member, operator, left, right)
            }
            Op::Binary(Operator::Relation(Relation::Contains), left, right) => {
                self.containing(left, right, 1, u32::MAX)
            }
            Op::Binary(Operator::Count { exactly, count }, left, right) => {
                self.containing(left, right, count, if exactly { count } else { u32::MAX })
            }
            // These depend on what is around the part.
            Op::Binary(Operator::Relation(_), inner, _) | Op::Ordinal(_, inner) => {
                self.ask(Question::Member, inner).loosened()
            }
            Op::Repeat(..) | Op::Binary(Operator::Then | Operator::With, ..) => {
                unreachable!("a sequence is no set")
            }
        }
    }

    fn containing(&mut self, outer: OpId, inner: OpId, least: u32, most: u32) -> Bound {
        let inner = self.ask(Question::Member, inner);
        let operands = [self.ask(Question::Member, outer), self.formulas.count(inner, least..=most)];
        self.formulas.all(&operands)
    }

    fn recursive(&mut self, name: OpId, body: OpId) -> Bound {
        // Entered before its body, which refers to it.
        let bound = self.formulas.add(Formula::Recursive(Bound::NOTHING.formula));
        self.known.insert((Question::Member, name), bound);
        let outer_cuts = std::mem::take(&mut self.open_cuts);
        let body = self.ask(Question::Member, body);
        self.open_cuts = outer_cuts;
        self.formulas.list[bound.formula] = Formula::Recursive(body.formula);
        self.has_loose_cycle |= !body.is_exact || self.query.facts(name).variables != 0;
        bound
    }

    fn root_member(&mut self, op: OpId) -> Bound {
        match *self.query.op(op) {
            _ if self.query.facts(op).is_recursive => self.ask(Question::Member, op),
            Op::Character => Bound::EVERYTHING,
            Op::Defined(body) => self.ask(Question::RootMember, body),
            Op::Binary(operator @ (Operator::Or | Operator::Equals | Operator::Not), left, right) => {
                self.combine(Question::RootMember, operator, left, right)
            }
            Op::Binary(Operator::Relation(Relation::Contains), left, right) => {
                self.both((Question::RootMember, left), (Question::AnyMember, right))
            }
            _ => self.member_by_operator(op),
        }
    }

    fn any_member(&mut self, op: OpId) -> Bound {
        let query = self.query;
        let witness = match *query.op(op) {
            _ if query.finds_only_roots(op) => return self.ask(Question::RootMember, op),
            _ if query.facts(op).is_recursive => self.ask(Question::Member, op),
            Op::Defined(inner) | Op::Ordinal(Ordinal::Nth(1) | Ordinal::Last, inner) => {
                return self.ask(Question::AnyMember, inner);
            }
            Op::Binary(Operator::Or, left, right) => {
                return self.combine(Question::AnyMember, Operator::Or, left, right);
            }
            Op::Binary(Operator::Relation(relation), left, right) if relation != Relation::Contains => {
                let (a, b) = (self.ask(Question::Member, left), self.ask(Question::Member, right));
                self.witness(relation, a, b)
            }
            _ => self.ask(Question::Member, op),
        };
        let mut needed = vec![self.formulas.within(witness, Path::Any)];
        // Where that is only a bound, it helps to know that the operands have members too.
        if let (false, false, &Op::Binary(operator, left, right)) =
            (witness.is_exact, query.facts(op).is_recursive, query.op(op))
        {
            let needs_right = !matches!(operator, Operator::Not | Operator::Count { count: 0, .. });
            let operands = [left].into_iter().chain(needs_right.then_some(right));
            needed.extend(operands.map(|operand| self.ask(Question::AnyMember, operand)));
        }
        self.formulas.all(&needed)
    }

    /// The lowest parts that have in them an `a` and a `b` in this relation.
    fn witness(&mut self, relation: Relation, a: Bound, b: Bound) -> Bound {
        let junction = relation.junction();
        let in_order = |side: Side| if side.comes_first() { [a, b] } else { [b, a] };
        let anywhere = [Path::Any; 2];
        match relation {
            Relation::Contains => self.nested(a, b, Path::Any),
            Relation::In => self.nested(b, a, Path::Any),
            Relation::Starts | Relation::Ends => {
                let path =
                    if relation == Relation::Starts { Path::FirstChildren } else { Path::LastChildren };
                let either = [self.nested(a, b, path), self.nested(b, a, path)];
                self.formulas.any(&either)
            }
            Relation::Beside(side) => self.fork(junction, Branches::InOrder, in_order(side), anywhere),
            Relation::JustBeside(side) => {
                let first = if side.comes_first() { side } else { side.opposite() };
                self.fork(
                    junction,
                    Branches::Neighbours,
                    in_order(side),
                    [Path::Edge(first.opposite()), Path::Edge(first)],
                )
            }
            Relation::AtEdge(side) => {
                let on_edge = self.formulas.within(a, Path::Edge(side));
                let outermost = |(functor, arity): (char, usize)| {
                    let mut children = vec![Bound::EVERYTHING; arity];
                    children[if side.comes_first() { 0 } else { arity - 1 }] = on_edge;
                    self.formulas.shape(FunctorCheck::Is(Text::Char(functor)), &children)
                };
                let shapes: Vec<Bound> = side.along().iter().map(outermost).collect();
                let first_along = self.formulas.any(&shapes);
                self.nested(b, first_along, Path::Through(side.across()))
            }
            Relation::Surrounds | Relation::AnywhereBefore => {
                self.fork(junction, Branches::InOrder, [a, b], anywhere)
            }
            Relation::SurroundedBy | Relation::AnywhereAfter => {
                self.fork(junction, Branches::InOrder, [b, a], anywhere)
            }
            Relation::Overlaps => {
                let either =
                    [[a, b], [b, a]].map(|pair| self.fork(junction, Branches::InOrder, pair, anywhere));
                self.formulas.any(&either)
            }
            Relation::JustBefore => {
                self.fork(None, Branches::Neighbours, [a, b], [Path::LastChildren, Path::FirstChildren])
            }
            Relation::JustAfter => {
                self.fork(None, Branches::Neighbours, [b, a], [Path::LastChildren, Path::FirstChildren])
            }
        }
    }

    fn nested(&mut self, outer: Bound, inner: Bound, path: Path) -> Bound {
        let inner = self.formulas.within(inner, path);
        self.formulas.all(&[outer, inner])
    }

    /// A part with one of these operators, or any, whose two branches lead by these paths to `ends`.
    fn fork(
        &mut self,
        operators: Option<Operators>,
        branches: Branches,
        ends: [Bound; 2],
        paths: [Path; 2],
    ) -> Bound {
        let [first, second] = [0, 1].map(|branch| self.formulas.within(ends[branch], paths[branch]));
        let checks: Vec<(FunctorCheck<'_>, usize)> = match operators {
            Some(operators) => operators
                .iter()
                .map(|(functor, arity)| (FunctorCheck::Is(Text::Char(functor)), arity))
                .collect(),
            None => vec![(FunctorCheck::Any, 2), (FunctorCheck::Any, 3)],
        };
        let mut shapes = Vec::new();
        for (check, arity) in checks {
            for (earlier, later) in [(0, 1), (1, 2), (0, 2)] {
                if later < arity && (later == earlier + 1 || branches == Branches::InOrder) {
                    let mut children = [Bound::EVERYTHING; 3];
                    (children[earlier], children[later]) = (first, second);
                    shapes.push(self.formulas.shape(check, &children[..arity]));
                }
            }
        }
        self.formulas.any(&shapes)
    }

    /// `operators` is `None` for a word.
    fn cut(&mut self, cut: OpId, operators: Option<Operators>, sequence: OpId) -> Bound {
        let query = self.query;
        let (own, path) = match operators {
            Some(operators) => (self.formulas.one_of_operators(operators), Path::Through(operators)),
            None => {
                let link = self.formulas.operator(WORD_LINK, 2);
                (self.formulas.all(&[Bound::ROOT, link]), Path::Any)
            }
        };
        let needed = self.needed_items(sequence, path, &mut HashMap::default());
        let item =
            |&item: &OpId| (query.facts(item).item_bit.unwrap_or_default(), self.ask(Question::Member, item));
        let items: Vec<(u32, Bound)> = query.facts(cut).items.iter().map(item).collect();
        let matches = match items.iter().all(|item| item.1.is_exact) {
            true => self.formulas.add(Formula::Cut {
                query,
                cut,
                items: items.iter().map(|item| (item.0, item.1.formula)).collect(),
            }),
            false => Bound::UNKNOWN,
        };
        self.formulas.all(&[own, needed, matches])
    }

    /// The parts that have, at the end of the path, the items that the sequence can't do without, so
    /// far as those are quick to find.
    fn needed_items(&mut self, op: OpId, path: Path, known: &mut HashMap<OpId, Bound>) -> Bound {
        if let Some(&bound) = known.get(&op) {
            return bound;
        }
        known.insert(op, Bound::EVERYTHING);
        let (query, depth) = (self.query, known.len());
        let mut of = |op| stack::descend(depth, || self.needed_items(op, path, known));
        let needed = match *query.op(op) {
            _ if !query.facts(op).is_sequence => {
                let item = self.ask(Question::Member, op);
                let item = self.formulas.without_variables(item);
                let facts = self.formulas.facts[item.formula];
                if facts.cost <= Cost::Pass { self.formulas.within(item, path) } else { Bound::EVERYTHING }
            }
            Op::Defined(inner)
            | Op::Repeat(Repeat::AtLeastOnce, inner)
            | Op::Binary(Operator::Not, inner, _) => of(inner),
            Op::Binary(operator, left, right) => {
                let operands = [of(left), of(right)];
                if operator == Operator::Or {
                    self.formulas.any(&operands)
                } else {
                    self.formulas.all(&operands)
                }
            }
            _ => Bound::EVERYTHING,
        };
        known.insert(op, needed);
        needed
    }
}
