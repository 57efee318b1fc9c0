//! Writes each rule of a pattern as a formula.

use foldhash::HashMap;

use super::{Bound, Formula, Formulas, FunctorCheck, HeadCheck, Path};
use crate::eids::Text;
use crate::pattern::{Pattern, Rule, StepId, permutations};

/// Anything deeper is left to the matcher.
const MAX_DEPTH: usize = if cfg!(test) { 4 } else { 40 };
/// The ways to bracket a run grow as a power of its length.
const MAX_RUN_ITEMS: usize = if cfg!(test) { 4 } else { 9 };

impl<'a> Formulas<'a> {
    /// The parts that the pattern matches.
    pub fn pattern(&mut self, pattern: &'a Pattern) -> Bound {
        self.step(pattern, pattern.top(), 0)
    }

    fn step(&mut self, pattern: &'a Pattern, id: StepId, depth: usize) -> Bound {
        let step = pattern.step(id);
        let Some(test) = &step.head else { return self.rule(pattern, id, depth) };
        let by_head = self.head(HeadCheck::OneOf(std::slice::from_ref(test)));
        let by_rule =
            if step.is_character() { self.add(Formula::BareLeaf) } else { self.rule(pattern, id, depth) };
        self.by_head_or_else(by_head, by_rule)
    }

    /// The head decides for a part that has one.
    pub(super) fn by_head_or_else(&mut self, by_head: Bound, otherwise: Bound) -> Bound {
        let headless = match self.list[otherwise.formula] {
            Formula::BareLeaf => otherwise,
            _ => {
                let headless = self.add(Formula::Headless);
                self.all(&[headless, otherwise])
            }
        };
        self.any(&[by_head, headless])
    }

    fn steps(
        &mut self,
        pattern: &'a Pattern,
        ids: impl IntoIterator<Item = StepId>,
        depth: usize,
    ) -> Vec<Bound> {
        ids.into_iter().map(|id| self.step(pattern, id, depth + 1)).collect()
    }

    fn rule(&mut self, pattern: &'a Pattern, id: StepId, depth: usize) -> Bound {
        if depth > MAX_DEPTH {
            return Bound::UNKNOWN;
        }
        let rule = &pattern.step(id).rule;
        let operands = match rule {
            Rule::And(..) | Rule::Or(..) => self.steps(pattern, pattern.chain(id), depth),
            Rule::Anything | Rule::Font(_) => Vec::new(),
            Rule::Anywhere { inner, .. } | Rule::Not(inner) | Rule::Same(inner) => {
                self.steps(pattern, [*inner], depth)
            }
            Rule::Shape { children, .. }
            | Rule::Unordered { children, .. }
            | Rule::Regex { children, .. }
            | Rule::Associative { items: children, .. } => {
                self.steps(pattern, children.iter().copied(), depth)
            }
        };
        match rule {
            Rule::Anything => Bound::EVERYTHING,
            Rule::Anywhere { .. } => self.within(operands[0], Path::Any),
            Rule::Not(_) => self.not(operands[0]),
            Rule::And(..) => self.all(&operands),
            Rule::Or(..) => self.any(&operands),
            Rule::Same(_) => operands[0],
            Rule::Shape { functor, .. } => self.shape(FunctorCheck::Is(functor.as_text()), &operands),
            Rule::Unordered { functor, .. } => {
                let in_order = |order: &[usize; 3]| {
                    let children: Vec<Bound> =
                        order[..operands.len()].iter().map(|&place| operands[place]).collect();
                    self.shape(FunctorCheck::Is(functor.as_text()), &children)
                };
                let orders: Vec<Bound> = permutations(operands.len()).iter().map(in_order).collect();
                self.any(&orders)
            }
            Rule::Associative { functor, arity, .. } => self.run_of(functor.as_text(), *arity, &operands),
            Rule::Regex { head, functor, .. } => {
                let by_functor = self.shape(FunctorCheck::Matches(functor), &operands);
                match head {
                    Some(regex) => {
                        let by_head = self.head(HeadCheck::Matches(regex));
                        self.by_head_or_else(by_head, by_functor)
                    }
                    None => by_functor,
                }
            }
            Rule::Font(Some(font)) => self.head(HeadCheck::InFont(font)),
            Rule::Font(None) => Bound::NOTHING,
        }
    }

    /// These items under one operator, in any bracketing. No item has that operator itself.
    fn run_of(&mut self, functor: Text<'a>, arity: usize, items: &[Bound]) -> Bound {
        let operator = self.operator(functor, arity);
        if arity == 0 {
            return operator;
        }
        if arity == 1 || items.len() > MAX_RUN_ITEMS {
            let mut needed: Vec<Bound> = items.iter().map(|&item| self.within(item, Path::Any)).collect();
            needed.push(operator);
            return self.all(&needed).loosened();
        }
        let other_operator = self.not(operator);
        // By its start and end, each stretch of the items as one part. The shorter ones come first.
        let mut stretches: HashMap<(usize, usize), Bound> = HashMap::default();
        for length in 1..=items.len() {
            for (start, end) in (0..=items.len() - length).map(|start| (start, start + length)) {
                let splits: Vec<Vec<usize>> = match arity {
                    2 => (start + 1..end).map(|a| vec![start, a, end]).collect(),
                    _ => (start + 1..end)
                        .flat_map(|a| (a + 1..end).map(move |b| vec![start, a, b, end]))
                        .collect(),
                };
                let split = |ends: &Vec<usize>| {
                    let children: Vec<Bound> =
                        ends.windows(2).map(|pair| stretches[&(pair[0], pair[1])]).collect();
                    self.shape(FunctorCheck::Is(functor), &children)
                };
                let ways: Vec<Bound> = splits.iter().map(split).collect();
                let stretch =
                    if length == 1 { self.all(&[items[start], other_operator]) } else { self.any(&ways) };
                stretches.insert((start, end), stretch);
            }
        }
        stretches[&(0, items.len())]
    }
}
