//! Translates a pattern into a predicate, rule by rule.
//!
//! Most rules have a predicate of their own. `*` and `@` have none, so each becomes a union of all the
//! shapes that it allows: `*⿰日月` is `⿰日月` or `⿰月日`.

use crate::matching::pattern::{Pattern, Rule, StepId, permutations};
use crate::matching::solver::predicate::{Bound, Descent, FunctorCheck, HeadCheck, Predicate, Predicates};
use crate::model::eids::Text;

impl<'a> Predicates<'a> {
    /// The parts that the pattern matches.
    pub fn pattern(&mut self, pattern: &'a Pattern) -> Bound {
        self.pattern_step(pattern, pattern.top())
    }

    /// The parts that one step of the pattern matches.
    pub fn pattern_step(&mut self, pattern: &'a Pattern, step: StepId) -> Bound {
        let mut translator = PatternTranslator { predicates: self, pattern };
        translator.step(step, 0)
    }
}

struct PatternTranslator<'f, 'a> {
    predicates: &'f mut Predicates<'a>,
    pattern: &'a Pattern,
}

impl<'a> PatternTranslator<'_, 'a> {
    /// The parts that a step matches, by its head or by its rule.
    fn step(&mut self, id: StepId, depth: usize) -> Bound {
        if self.predicates.is_full() {
            return Bound::UNKNOWN;
        }

        let step = self.pattern.step(id);
        let Some(test) = &step.head else {
            return self.rule(id, depth);
        };

        let by_head = self.predicates.head(HeadCheck::OneOf(std::slice::from_ref(test)));
        let by_rule =
            if step.is_character() { self.predicates.add(Predicate::BareLeaf) } else { self.rule(id, depth) };
        self.predicates.by_head_or_else(by_head, by_rule)
    }

    /// The parts that a step's rule matches, leaving its head aside.
    fn rule(&mut self, id: StepId, depth: usize) -> Bound {
        if depth > self.predicates.limits().max_pattern_depth {
            return Bound::UNKNOWN;
        }

        let operands = self.operands(id, depth);
        match &self.pattern.step(id).rule {
            Rule::Anything => Bound::EVERYTHING,
            Rule::Anywhere { .. } => self.predicates.within(operands[0], Descent::Any),
            Rule::Not(_) => self.predicates.not(operands[0]),
            Rule::And(..) => self.predicates.all(&operands),
            Rule::Or(..) => self.predicates.any(&operands),
            Rule::Same(_) => operands[0],
            Rule::Shape { functor, .. } => {
                self.predicates.shape(FunctorCheck::Is(functor.as_text()), &operands)
            }
            Rule::Unordered { functor, .. } => self.in_any_order(functor.as_text(), &operands),
            Rule::Associative { functor, arity, .. } => {
                self.associative(functor.as_text(), *arity, &operands)
            }
            Rule::Regex { head, functor, .. } => {
                let by_functor = self.predicates.shape(FunctorCheck::Matches(functor), &operands);
                let Some(head) = head else {
                    return by_functor;
                };
                let by_head = self.predicates.head(HeadCheck::Matches(head));
                self.predicates.by_head_or_else(by_head, by_functor)
            }
            Rule::Font(Some(font)) => self.predicates.head(HeadCheck::InFont(font)),
            Rule::Font(None) => Bound::NOTHING,
        }
    }

    /// Translates the operands of the step `id`, which is at `depth`.
    fn operands(&mut self, id: StepId, depth: usize) -> Vec<Bound> {
        let pattern = self.pattern;
        let mut translate = |operand| self.step(operand, depth + 1);
        match &pattern.step(id).rule {
            Rule::Anything | Rule::Font(_) => Vec::new(),
            Rule::And(..) | Rule::Or(..) => pattern.chain(id).map(translate).collect(),
            Rule::Anywhere { inner, .. } | Rule::Not(inner) | Rule::Same(inner) => vec![translate(*inner)],
            Rule::Shape { children, .. }
            | Rule::Unordered { children, .. }
            | Rule::Regex { children, .. }
            | Rule::Associative { items: children, .. } => children.iter().copied().map(translate).collect(),
        }
    }

    /// The parts that have this functor, and these children in any order.
    fn in_any_order(&mut self, functor: Text<'a>, children: &[Bound]) -> Bound {
        let arity = children.len();
        let mut shapes = Vec::new();
        for order in permutations(arity) {
            let reordered: Vec<Bound> = order[..arity].iter().map(|&position| children[position]).collect();
            shapes.push(self.predicates.shape(FunctorCheck::Is(functor), &reordered));
        }
        self.predicates.any(&shapes)
    }

    /// The parts that join these items with one operator, in any bracketing. No item may have that
    /// operator itself.
    fn associative(&mut self, functor: Text<'a>, arity: usize, items: &[Bound]) -> Bound {
        let has_operator = self.predicates.operator(functor, arity);
        if arity == 0 {
            return has_operator;
        }
        // A unary operator can be repeated any number of times, so its bracketings can't be listed.
        if arity == 1 || items.len() > self.predicates.limits().max_associative_items {
            return self.with_items_anywhere(has_operator, items);
        }

        let lacks_operator = self.predicates.not(has_operator);
        let items: Vec<Bound> =
            items.iter().map(|&item| self.predicates.all(&[item, lacks_operator])).collect();
        self.predicates.bracketings(&[(functor, arity)], &items)
    }

    /// A loose bound for `@`: the part has the operator, and each item is somewhere inside it.
    fn with_items_anywhere(&mut self, has_operator: Bound, items: &[Bound]) -> Bound {
        let mut required = Vec::new();
        for &item in items {
            required.push(self.predicates.within(item, Descent::Any));
        }
        required.push(has_operator);
        self.predicates.all(&required).loosened()
    }
}
