//! Translates a pattern into a formula, rule by rule.
//!
//! Most rules have a formula of their own. `*` and `@` have none, so each becomes a union of all the
//! shapes that it allows: `*⿰日月` is `⿰日月` or `⿰月日`.

use crate::matching::pattern::{Pattern, Rule, StepId, permutations};
use crate::matching::solver::predicate::{Bound, Descent, Formula, Formulas, FunctorCheck, HeadCheck};
use crate::model::eids::Text;

impl<'a> Formulas<'a> {
    /// The parts that the pattern matches.
    pub fn pattern(&mut self, pattern: &'a Pattern) -> Bound {
        self.pattern_step(pattern, pattern.top())
    }

    /// The parts that one step of the pattern matches.
    pub fn pattern_step(&mut self, pattern: &'a Pattern, step: StepId) -> Bound {
        let mut translator = PatternTranslator { formulas: self, pattern };
        translator.step(step, 0)
    }
}

struct PatternTranslator<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    pattern: &'a Pattern,
}

impl<'a> PatternTranslator<'_, 'a> {
    /// The parts that a step matches, by its head or by its rule.
    fn step(&mut self, id: StepId, depth: usize) -> Bound {
        if self.formulas.is_full() {
            return Bound::UNKNOWN;
        }

        let step = self.pattern.step(id);
        let Some(test) = &step.head else {
            return self.rule(id, depth);
        };

        let by_head = self.formulas.head(HeadCheck::OneOf(std::slice::from_ref(test)));
        let by_rule =
            if step.is_character() { self.formulas.add(Formula::BareLeaf) } else { self.rule(id, depth) };
        self.formulas.by_head_or_else(by_head, by_rule)
    }

    /// The parts that a step's rule matches, leaving its head aside.
    fn rule(&mut self, id: StepId, depth: usize) -> Bound {
        if depth > self.formulas.limits().max_pattern_depth {
            return Bound::UNKNOWN;
        }

        let operands = self.operands(id, depth);
        match &self.pattern.step(id).rule {
            Rule::Anything => Bound::EVERYTHING,
            Rule::Anywhere { .. } => self.formulas.within(operands[0], Descent::Any),
            Rule::Not(_) => self.formulas.not(operands[0]),
            Rule::And(..) => self.formulas.all(&operands),
            Rule::Or(..) => self.formulas.any(&operands),
            Rule::Same(_) => operands[0],
            Rule::Shape { functor, .. } => {
                self.formulas.shape(FunctorCheck::Is(functor.as_text()), &operands)
            }
            Rule::Unordered { functor, .. } => self.in_any_order(functor.as_text(), &operands),
            Rule::Associative { functor, arity, .. } => {
                self.associative(functor.as_text(), *arity, &operands)
            }
            Rule::Regex { head, functor, .. } => {
                let by_functor = self.formulas.shape(FunctorCheck::Matches(functor), &operands);
                let Some(head) = head else {
                    return by_functor;
                };
                let by_head = self.formulas.head(HeadCheck::Matches(head));
                self.formulas.by_head_or_else(by_head, by_functor)
            }
            Rule::Font(Some(font)) => self.formulas.head(HeadCheck::InFont(font)),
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
            shapes.push(self.formulas.shape(FunctorCheck::Is(functor), &reordered));
        }
        self.formulas.any(&shapes)
    }

    /// The parts that join these items with one operator, in any bracketing. No item may have that
    /// operator itself.
    fn associative(&mut self, functor: Text<'a>, arity: usize, items: &[Bound]) -> Bound {
        let has_operator = self.formulas.operator(functor, arity);
        if arity == 0 {
            return has_operator;
        }
        // A unary operator can be repeated any number of times, so its bracketings can't be listed.
        if arity == 1 || items.len() > self.formulas.limits().max_associative_items {
            return self.with_items_anywhere(has_operator, items);
        }

        let lacks_operator = self.formulas.not(has_operator);
        let items: Vec<Bound> =
            items.iter().map(|&item| self.formulas.all(&[item, lacks_operator])).collect();
        self.formulas.bracketings(&[(functor, arity)], &items)
    }

    /// A loose bound for `@`: the part has the operator, and each item is somewhere inside it.
    fn with_items_anywhere(&mut self, has_operator: Bound, items: &[Bound]) -> Bound {
        let mut required = Vec::new();
        for &item in items {
            required.push(self.formulas.within(item, Descent::Any));
        }
        required.push(has_operator);
        self.formulas.all(&required).loosened()
    }
}
