//! Makes formulas, simplified and with their costs, and keeps track of which are exact.

use std::ops::RangeInclusive;

use super::{Bound, Cost, Facts, Formula, FormulaId, Formulas, FunctorCheck, HeadCheck, Path};
use crate::eids::Text;
use crate::han::Condition;
use crate::index::Parts;
use crate::query::{Operators, Query};

const fn exact(formula: FormulaId) -> Bound {
    Bound { formula, is_exact: true }
}

impl Bound {
    pub(super) const EVERYTHING: Bound = exact(0);
    pub(super) const NOTHING: Bound = exact(1);
    pub(super) const ROOT: Bound = exact(2);
    /// For what no formula can say.
    pub(super) const UNKNOWN: Bound = Bound::EVERYTHING.loosened();

    /// The same formula, for a test that says more than it does.
    pub(super) const fn loosened(self) -> Bound {
        Bound { is_exact: self.formula == Bound::NOTHING.formula, ..self }
    }

    fn is(self, other: Bound) -> bool {
        self.formula == other.formula
    }

    fn unless_loose(self, operands: &[Bound]) -> Bound {
        if operands.iter().all(|operand| operand.is_exact) { self } else { self.loosened() }
    }
}

fn ids(bounds: &[Bound]) -> Box<[FormulaId]> {
    bounds.iter().map(|bound| bound.formula).collect()
}

impl Formula<'_> {
    pub(super) fn operands(&self) -> Vec<FormulaId> {
        match self {
            Formula::Everything
            | Formula::Nothing
            | Formula::Root
            | Formula::Headless
            | Formula::BareLeaf
            | Formula::Head(_)
            | Formula::Variable(_) => Vec::new(),
            Formula::Shape(_, operands) | Formula::All(operands) | Formula::Any(operands) => {
                operands.to_vec()
            }
            Formula::Not(only)
            | Formula::Within(only, _)
            | Formula::Count(only, _)
            | Formula::Recursive(only)
            | Formula::Bind(only, _) => vec![*only],
            Formula::Cut { items, .. } => items.iter().map(|item| item.1).collect(),
        }
    }
}

impl Default for Formulas<'_> {
    fn default() -> Self {
        let mut formulas = Formulas { list: Vec::new(), facts: Vec::new() };
        [Formula::Everything, Formula::Nothing, Formula::Root]
            .into_iter()
            .for_each(|formula| _ = formulas.add(formula));
        formulas
    }
}

impl<'a> Formulas<'a> {
    /// The caller says whether its operands were exact.
    pub(super) fn add(&mut self, formula: Formula<'a>) -> Bound {
        let mut facts = Facts { cost: self.cost(&formula), variables: 0, is_recursive: false, uses: 0 };
        for operand in formula.operands() {
            let operand = &mut self.facts[operand];
            operand.uses += 1;
            facts.variables |= operand.variables;
            facts.is_recursive |= operand.is_recursive;
        }
        match formula {
            Formula::Variable(number) => facts.variables = 1 << number,
            Formula::Bind(..) => facts.variables = 0,
            Formula::Recursive(_) => facts.is_recursive = true,
            _ => {}
        }
        self.list.push(formula);
        self.facts.push(facts);
        exact(self.list.len() - 1)
    }

    fn cost(&self, formula: &Formula<'_>) -> Cost {
        let of = |id: &FormulaId| self.facts[*id].cost;
        match formula {
            Formula::Nothing | Formula::BareLeaf => Cost::LookUp,
            Formula::Everything | Formula::Root => Cost::Pass,
            Formula::Headless => Cost::EachPart,
            Formula::Head(check) => check.cost(),
            Formula::Shape(check, children) => {
                let own = match check {
                    FunctorCheck::Is(functor) if Parts::is_rare(*functor, children.len()) => Cost::LookUp,
                    FunctorCheck::Is(_) | FunctorCheck::Any => Cost::Pass,
                    FunctorCheck::Matches(regex) if regex.required_text().is_some() => Cost::Spread,
                    FunctorCheck::Matches(_) => Cost::EachPart,
                };
                match children.iter().map(of).min().filter(|&cost| cost <= Cost::Spread) {
                    _ if own <= Cost::Spread => own,
                    Some(_) => Cost::Spread,
                    None => children.iter().map(of).fold(own, Cost::max),
                }
            }
            Formula::Not(inner) => of(inner).max(Cost::EachPart),
            Formula::All(operands) => operands.iter().map(of).min().unwrap_or(Cost::Pass),
            Formula::Any(operands) => operands.iter().map(of).max().unwrap_or(Cost::LookUp),
            Formula::Within(inner, _) | Formula::Count(inner, _) => of(inner).max(Cost::Spread),
            Formula::Recursive(_) => Cost::Spread,
            Formula::Cut { .. } | Formula::Variable(_) | Formula::Bind(..) => Cost::Heavy,
        }
    }

    pub(super) fn head(&mut self, check: HeadCheck<'a>) -> Bound {
        self.add(Formula::Head(check))
    }

    /// The parts whose heads meet it.
    pub fn condition(&mut self, condition: &'a Condition) -> Bound {
        self.head(HeadCheck::Meets(condition))
    }

    pub(super) fn shape(&mut self, check: FunctorCheck<'a>, children: &[Bound]) -> Bound {
        if children.contains(&Bound::NOTHING) {
            return Bound::NOTHING;
        }
        self.add(Formula::Shape(check, ids(children))).unless_loose(children)
    }

    /// It has this operator, whatever its children are.
    pub(super) fn operator(&mut self, functor: Text<'a>, arity: usize) -> Bound {
        self.shape(FunctorCheck::Is(functor), &[Bound::EVERYTHING; 3][..arity])
    }

    pub(super) fn one_of_operators(&mut self, operators: Operators) -> Bound {
        let each: Vec<Bound> =
            operators.iter().map(|(functor, arity)| self.operator(Text::Char(functor), arity)).collect();
        self.any(&each)
    }

    /// Of what a loose bound holds of, any part may still fail the test.
    pub fn not(&mut self, inner: Bound) -> Bound {
        match inner {
            Bound { is_exact: false, .. } => Bound::UNKNOWN,
            Bound::EVERYTHING => Bound::NOTHING,
            Bound::NOTHING => Bound::EVERYTHING,
            _ => self.add(Formula::Not(inner.formula)),
        }
    }

    pub fn all(&mut self, operands: &[Bound]) -> Bound {
        let mut kept: Vec<FormulaId> = Vec::new();
        for operand in operands {
            match &self.list[operand.formula] {
                Formula::Nothing => return Bound::NOTHING,
                Formula::Everything => {}
                // Flattening lets the cheapest of them all go first.
                Formula::All(inner) if inner.len() <= 16 => kept.extend(inner),
                _ => kept.push(operand.formula),
            }
        }
        kept.sort_by_key(|&id| (self.facts[id].cost, id));
        kept.dedup();
        match kept[..] {
            [] => Bound::EVERYTHING,
            [only] => exact(only),
            _ => self.add(Formula::All(kept.into())),
        }
        .unless_loose(operands)
    }

    pub fn any(&mut self, operands: &[Bound]) -> Bound {
        if let Some(&everything) =
            operands.iter().filter(|operand| operand.is(Bound::EVERYTHING)).max_by_key(|bound| bound.is_exact)
        {
            return everything;
        }
        let kept: Vec<Bound> =
            operands.iter().copied().filter(|&operand| operand != Bound::NOTHING).collect();
        match kept[..] {
            [] => Bound::NOTHING,
            [only] => only,
            _ => self.add(Formula::Any(ids(&kept))).unless_loose(&kept),
        }
    }

    pub(super) fn within(&mut self, inner: Bound, path: Path) -> Bound {
        match self.list[inner.formula] {
            // No root is below another part.
            Formula::Everything | Formula::Nothing | Formula::Root | Formula::Within(_, Path::Any) => inner,
            _ => self.add(Formula::Within(inner.formula, path)).unless_loose(&[inner]),
        }
    }

    pub(super) fn count(&mut self, inner: Bound, wanted: RangeInclusive<u32>) -> Bound {
        let somewhere = self.within(inner, Path::Any);
        // Counts stop at the highest byte, so only those below it are known.
        let least = u8::try_from(*wanted.start()).ok().filter(|&least| least < u8::MAX && inner.is_exact);
        match (least, *wanted.start(), *wanted.end()) {
            (_, 0, 0) => self.not(somewhere),
            (_, 0, _) => Bound::EVERYTHING,
            (_, 1, u32::MAX) => somewhere,
            (Some(least), _, most) => {
                self.add(Formula::Count(inner.formula, least..=most.try_into().unwrap_or(u8::MAX)))
            }
            (None, ..) => somewhere.loosened(),
        }
    }

    /// What the formula requires whatever its variables stand for.
    pub(super) fn without_variables(&mut self, bound: Bound) -> Bound {
        let is_free = |id: &FormulaId| self.facts[*id].variables == 0;
        let kept: Vec<Bound> = match &self.list[bound.formula] {
            _ if is_free(&bound.formula) => return bound,
            Formula::All(operands) => operands.iter().copied().filter(is_free).map(exact).collect(),
            _ => Vec::new(),
        };
        self.all(&kept).unless_loose(&[bound])
    }

    /// Binds the variables as far down as it can, where fewer parts have to be tried.
    pub(super) fn bind(&mut self, bound: Bound, query: &'a Query) -> Bound {
        let has_variables = |id: &FormulaId| self.facts[*id].variables != 0;
        let bound_inside = match &self.list[bound.formula] {
            _ if !has_variables(&bound.formula) => bound,
            Formula::All(operands) => {
                let (dependent, mut rest): (Vec<_>, Vec<_>) =
                    operands.iter().map(|&id| exact(id)).partition(|operand| has_variables(&operand.formula));
                rest.push(match dependent[..] {
                    [only] => self.bind(only, query),
                    _ => {
                        let together = self.all(&dependent);
                        self.add(Formula::Bind(together.formula, query))
                    }
                });
                self.all(&rest)
            }
            // Under a `not`, the choice that works may lie elsewhere in the entry.
            &Formula::Within(inner, path) if !query.opposes_variables() => {
                let inner = self.bind(exact(inner), query);
                self.within(inner, path)
            }
            _ => self.add(Formula::Bind(bound.formula, query)),
        };
        bound_inside.unless_loose(&[bound])
    }
}
