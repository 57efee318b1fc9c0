//! Finds the parts whose operators pass a check. An operator is a functor and an arity.

use crate::matching::pattern::Regex;
use crate::matching::solver::predicate::{FunctorCheck, GaveUp, PredicateLimits};
use crate::model::index::{IdSet, LinkFilter, OperatorId, Parts};

/// The parts of `among` that have this arity, and whose functors pass the check.
pub fn with_operator(
    check: FunctorCheck<'_>,
    arity: usize,
    table: &Parts<'_>,
    among: &IdSet,
    limits: PredicateLimits,
) -> Result<IdSet, GaveUp> {
    match check {
        FunctorCheck::Is(functor) => Ok(table.with_functor(functor, arity, among)),
        FunctorCheck::Any => table.with_operator(among, |operator| Ok(operator.arity() == arity)),
        FunctorCheck::Matches(regex) => matching_regex(regex, arity, table, among, limits),
    }
}

fn matching_regex(
    regex: &Regex,
    arity: usize,
    table: &Parts<'_>,
    among: &IdSet,
    limits: PredicateLimits,
) -> Result<IdSet, GaveUp> {
    let matches = |operator: OperatorId| -> Result<bool, GaveUp> {
        Ok(operator.arity() == arity && regex.is_match(table.functor(operator))?)
    };

    match regex.required_text() {
        // The required text has two characters or more, and so long a functor is always a rare one.
        Some(text) if among.len() > limits.few_parts => {
            let functors = table.strings_with(text);
            let with_text: IdSet =
                functors.into_iter().flat_map(|functor| table.with_rare_functor(functor, arity)).collect();
            table.with_operator(&with_text.and(among), matches)
        }
        _ => table.with_operator(among, matches),
    }
}

/// The parents of `children` that have them at `position`, and whose operators may pass the check.
///
/// A link tells its parent's operator, so the parents' rows needn't be read. The result is exact
/// unless the check is a regex, which is not run here.
pub fn parents_with_operator(
    check: FunctorCheck<'_>,
    arity: usize,
    table: &Parts<'_>,
    children: &IdSet,
    position: usize,
) -> IdSet {
    let may_pass = |operator: OperatorId| match check {
        FunctorCheck::Is(functor) => table.functor(operator) == functor,
        FunctorCheck::Any | FunctorCheck::Matches(_) => true,
    };
    let links = LinkFilter::new(|operator, link_position| {
        link_position == position && operator.arity() == arity && may_pass(operator)
    });
    table.parents(children, &links)
}
