//! Puts together the predicate for a whole query.
//!
//! Most queries translate exactly. For the others, the translation only rules entries out, and a
//! [`Predicate::Query`] decides the rest by running the query on their stored parts.

use super::from_query::{QueryTranslator, Question};
use crate::matching::query::{Op, Query};
use crate::matching::solver::predicate::{
    Bound, Counted, Descent, HeadCheck, Occurrences, Predicate, Predicates, Primary, QueryPredicate, Sieve,
};
use crate::model::requirement::{Feature, Requirement};

impl<'a> Predicates<'a> {
    /// The roots of the entries in which the query finds something. Of a part that is not a root,
    /// the predicate means nothing.
    pub fn query(&mut self, query: &'a Query) -> Bound {
        if self.is_full() {
            return Bound::UNKNOWN;
        }

        let mut translator = QueryTranslator::new(self, query);
        // The outline is what can be said of the query with its variables left out.
        let mut outline = translator.translate(&[]);
        if outline.is_exact {
            return outline;
        }
        if translator.has_unsolvable_cycle {
            outline = translator.predicates.requirement(&query.requirement());
        }
        if outline == Bound::NOTHING {
            return outline;
        }
        let Some(primaries) = primaries(&mut translator) else {
            return outline;
        };
        let sieves = sieves(&mut translator);

        let mut required = self.worth_solving_first(outline, !sieves.is_empty());
        required.push(self.add(Predicate::Query(QueryPredicate { query, primaries, sieves })));
        self.all(&required)
    }

    /// What it takes to run the query on every entry, or `None` if one of its tests has no exact predicate.
    pub fn query_without_sieves(&mut self, query: &'a Query) -> Option<QueryPredicate<'a>> {
        let primaries = primaries(&mut QueryTranslator::new(self, query))?;
        Some(QueryPredicate { query, primaries, sieves: Box::default() })
    }

    /// Those conditions of the outline that save more work than they take. They count as exact, since
    /// they are to go with a predicate that is.
    fn worth_solving_first(&self, outline: Bound, has_sieves: bool) -> Vec<Bound> {
        let mut conditions = match self.get(outline.predicate) {
            Predicate::All(operands) => operands.to_vec(),
            _ => vec![outline.predicate],
        };
        // A search through all the parts, as for a column in `$x above $x`, says less than a sieve does.
        if has_sieves {
            conditions.retain(|&condition| {
                let properties = self.properties(condition);
                properties.cost.is_anchored() || !properties.looks_deep
            });
        }
        conditions.into_iter().map(Bound::exact).collect()
    }

    /// A bound for the roots of the entries that meet the requirement.
    ///
    /// `S is 虫 or (Part left of S); S` has no predicate, but it needs a 虫 somewhere. Only the heads of a
    /// requirement are used, since those are what can be looked up.
    fn requirement(&mut self, requirement: &Requirement) -> Bound {
        // One look-up for all the alternatives is followed upward only once.
        if let Some(nodes) = self.nodes_that_meet(requirement) {
            return self.within(nodes, Descent::Any).loosened();
        }
        match requirement {
            Requirement::Never => Bound::NOTHING,
            Requirement::Always | Requirement::Has(..) => Bound::UNKNOWN,
            Requirement::All(requirements) => {
                let operands: Vec<Bound> =
                    requirements.iter().map(|requirement| self.requirement(requirement)).collect();
                self.all(&operands)
            }
            Requirement::Any(requirements) => {
                let operands: Vec<Bound> =
                    requirements.iter().map(|requirement| self.requirement(requirement)).collect();
                self.any(&operands)
            }
        }
    }

    /// The parts that may meet the requirement by themselves, if it is just a choice of heads.
    fn nodes_that_meet(&mut self, requirement: &Requirement) -> Option<Bound> {
        match requirement {
            Requirement::Has(Feature::Head(head), _) => Some(self.add(Predicate::NearHead(head.clone()))),
            Requirement::Has(Feature::BareLeaf, _) => Some(self.add(Predicate::BareLeaf)),
            Requirement::Any(requirements) => {
                let alternatives: Option<Vec<Bound>> =
                    requirements.iter().map(|requirement| self.nodes_that_meet(requirement)).collect();
                Some(self.any(&alternatives?))
            }
            _ => None,
        }
    }
}

/// The predicates for the query's tests of single parts, or `None` if one of them is loose.
fn primaries(translator: &mut QueryTranslator<'_, '_>) -> Option<Box<[Primary]>> {
    let query = translator.query;
    let mut primaries = Vec::new();
    for &op in query.stages().iter().flat_map(|stage| &stage.ops) {
        let bound = match *query.op(op) {
            Op::Heads(_) | Op::Pattern(_) | Op::Regex(_) | Op::Font(_) => {
                translator.ask(Question::Member, op)
            }
            Op::Strokes(_, range) => translator.predicates.head(HeadCheck::Strokes(query, range)),
            _ => continue,
        };
        if !bound.is_exact {
            return None;
        }
        primaries.push(Primary { op, predicate: bound.predicate });
    }
    Some(primaries.into())
}

/// The sieves for a query, in the order in which to use them.
fn sieves(translator: &mut QueryTranslator<'_, '_>) -> Box<[Sieve]> {
    let variables = translator.query.variables();
    let mut sieves = Vec::new();

    // Each variable must have some value that suits it, whatever the others stand for.
    for &variable in &variables {
        let bound = translator.translate(&[variable]);
        sieves.push(sieve_of(translator, bound));
    }
    // Many entries match with the same part for all the variables.
    if variables.len() > 1 {
        let bound = translator.translate(&variables);
        if bound.is_exact {
            sieves.push(Sieve { is_necessary: false, is_inherited: false, ..sieve_of(translator, bound) });
        }
    }

    sieves.retain(|sieve| translator.predicates.has_variable(sieve.predicate));
    sieves.into()
}

/// The sieve for a predicate that holds wherever the query matches.
fn sieve_of(translator: &mut QueryTranslator<'_, '_>, bound: Bound) -> Sieve {
    let properties = translator.predicates.properties(bound.predicate);
    let looks_anywhere =
        matches!(translator.predicates.get(bound.predicate), Predicate::Within(_, Descent::Any));
    let is_inherited = bound.is_exact && looks_anywhere && !properties.asks_for_root;

    let mut occurrences = None;
    if properties.opposes_variable {
        let variable = translator.variable();
        let mut at_least =
            |least| translator.predicates.count(variable, Counted::All, least..=u32::MAX).predicate;
        occurrences = Some(Occurrences { at_least_once: at_least(1), at_least_twice: at_least(2) });
    }
    Sieve {
        predicate: bound.predicate,
        is_necessary: true,
        is_sufficient: bound.is_exact,
        is_inherited,
        occurrences,
    }
}
