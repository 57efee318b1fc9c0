//! The store of predicates, and their constructors.
//!
//! Each constructor takes bounds and returns a bound. It simplifies what it can, and its result is
//! loose if a loose operand makes it so.

use std::ops::RangeInclusive;

use super::bound::Bound;
use super::cost::SolvingCost;
use super::descent::Descent;
use super::kinds::{Counted, FunctorCheck, HeadCheck, MAX_ARITY, Predicate, PredicateId};
use super::limits::PredicateLimits;
use crate::han::Condition;
use crate::matching::query::FunctorSet;
use crate::model::eids::Text;

/// An `All` with up to this many operands is merged into an `All` that has it as an operand. A longer
/// one stays nested, so that its operands aren't copied again at every level.
const MAX_MERGED_OPERANDS: usize = 16;

/// Predicates that refer to each other by their numbers.
pub struct Predicates<'a> {
    list: Vec<Predicate<'a>>,
    /// The properties of each predicate in `list`.
    properties: Vec<Properties>,
    limits: PredicateLimits,
}

/// What the solver needs to know of a predicate before it works on it.
#[derive(Clone, Copy)]
pub struct Properties {
    pub cost: SolvingCost,
    /// The predicate or one inside it is [`SolvingCost::Heavy`].
    pub has_heavy_work: bool,
    /// The predicate may depend on parts at any depth.
    pub looks_deep: bool,
    /// The predicate has a variable in it, and so it stands for no one set.
    pub has_variable: bool,
    /// The predicate can lose members when more parts equal its variable.
    pub opposes_variable: bool,
    /// The predicate is known to hold of no inner part.
    pub has_only_roots: bool,
    /// The predicate may tell a root from an inner part with the same subtree.
    pub asks_for_root: bool,
    /// The predicate refers to a recursive one, so its set may grow while that one is worked out.
    pub is_recursive: bool,
    /// How many predicates have this one as an operand. A set that several need is worth keeping.
    pub uses: u32,
}

impl Default for Predicates<'_> {
    fn default() -> Self {
        Predicates::with_limits(PredicateLimits::default())
    }
}

impl<'a> Predicates<'a> {
    pub fn with_limits(limits: PredicateLimits) -> Self {
        let mut predicates = Predicates { list: Vec::new(), properties: Vec::new(), limits };
        // The constants of `Bound` rely on this order.
        predicates.add(Predicate::Everything);
        predicates.add(Predicate::Nothing);
        predicates.add(Predicate::Root);
        predicates
    }

    #[inline]
    pub fn get(&self, id: PredicateId) -> &Predicate<'a> {
        &self.list[id]
    }

    #[inline]
    pub fn properties(&self, id: PredicateId) -> Properties {
        self.properties[id]
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether the budget is spent. A translator then finishes what it has begun, and begins nothing more.
    pub fn is_full(&self) -> bool {
        self.list.len() >= self.limits.max_predicates
    }

    pub fn limits(&self) -> PredicateLimits {
        self.limits
    }

    pub fn has_variable(&self, id: PredicateId) -> bool {
        self.properties[id].has_variable
    }

    /// Whether the bound holds of every root, so that solving it would turn no entry away.
    pub fn is_idle(&self, bound: Bound) -> bool {
        matches!(self.list[bound.predicate], Predicate::Everything | Predicate::Root)
    }

    /// Stores a predicate as it is. The bound is exact, so the caller must loosen it if an operand is loose.
    pub fn add(&mut self, predicate: Predicate<'a>) -> Bound {
        let cost = SolvingCost::of(&predicate, |&operand| self.properties[operand].cost);
        let looks_deep =
            matches!(predicate, Predicate::Within(..) | Predicate::Count(..) | Predicate::Cut(_));
        let has_heavy_work = cost == SolvingCost::Heavy;
        let mut properties = Properties {
            cost,
            has_heavy_work,
            looks_deep,
            has_variable: false,
            opposes_variable: false,
            has_only_roots: self.has_only_roots(&predicate),
            asks_for_root: matches!(
                predicate,
                Predicate::Root | Predicate::Recursive(_) | Predicate::Query(_)
            ),
            is_recursive: false,
            uses: 0,
        };
        for operand in predicate.operands() {
            let operand = &mut self.properties[operand];
            operand.uses += 1;
            properties.has_heavy_work |= operand.has_heavy_work;
            properties.looks_deep |= operand.looks_deep;
            properties.has_variable |= operand.has_variable;
            properties.opposes_variable |= operand.opposes_variable;
            properties.asks_for_root |= operand.asks_for_root;
            properties.is_recursive |= operand.is_recursive;
        }
        match predicate {
            Predicate::Variable => properties.has_variable = true,
            Predicate::Query(_) => properties.has_variable = false,
            Predicate::Recursive(_) => properties.is_recursive = true,
            _ => {}
        }
        properties.opposes_variable |= properties.has_variable && predicate.opposes_operands();

        let id = self.list.len();
        self.list.push(predicate);
        self.properties.push(properties);
        Bound::exact(id)
    }

    fn has_only_roots(&self, predicate: &Predicate<'_>) -> bool {
        let of_operand = |&operand: &PredicateId| self.properties[operand].has_only_roots;
        match predicate {
            Predicate::Nothing | Predicate::Root => true,
            Predicate::All(operands) => operands.iter().any(of_operand),
            Predicate::Any(operands) => operands.iter().all(of_operand),
            // No part is above a root.
            Predicate::Within(inner, _) | Predicate::Count(inner, ..) => of_operand(inner),
            _ => false,
        }
    }

    /// Adds a recursive predicate with no body yet, so that its body can refer to it.
    pub fn declare_recursive(&mut self) -> Bound {
        self.add(Predicate::Recursive(Bound::NOTHING.predicate))
    }

    /// Gives a body to a predicate from [`Predicates::declare_recursive`].
    pub fn define_recursive(&mut self, declared: Bound, body: Bound) {
        self.list[declared.predicate] = Predicate::Recursive(body.predicate);
    }

    /// The parts whose heads pass the check.
    pub fn head(&mut self, check: HeadCheck<'a>) -> Bound {
        self.add(Predicate::Head(check))
    }

    /// The parts whose heads meet the condition.
    pub fn condition(&mut self, condition: &'a Condition) -> Bound {
        self.head(HeadCheck::Meets(condition))
    }

    /// The parts in `by_head`, and the parts in `otherwise` that have no head. This is how EIDS
    /// matches: where a part has a head, the head alone decides.
    pub fn by_head_or_else(&mut self, by_head: Bound, otherwise: Bound) -> Bound {
        let without_head = if matches!(self.list[otherwise.predicate], Predicate::BareLeaf) {
            otherwise
        } else {
            let headless = self.add(Predicate::Headless);
            self.all(&[headless, otherwise])
        };
        self.any(&[by_head, without_head])
    }

    /// The parts whose functors pass the check, and whose children are in these sets, in order.
    pub fn shape(&mut self, check: FunctorCheck<'a>, children: &[Bound]) -> Bound {
        // A root is nobody's child.
        if children.iter().any(|child| self.properties[child.predicate].has_only_roots) {
            return Bound::NOTHING;
        }
        self.add(Predicate::Shape(check, predicate_ids(children))).loosened_by(children)
    }

    /// The parts whose functors pass the check, and that have so many children of any kind.
    pub fn shape_with_any_children(&mut self, check: FunctorCheck<'a>, arity: usize) -> Bound {
        self.shape(check, &[Bound::EVERYTHING; MAX_ARITY][..arity])
    }

    /// The parts with this operator, whatever their children are.
    pub fn operator(&mut self, functor: Text<'a>, arity: usize) -> Bound {
        self.shape_with_any_children(FunctorCheck::Is(functor), arity)
    }

    pub fn one_of_operators(&mut self, operators: FunctorSet) -> Bound {
        let mut alternatives = Vec::new();
        for (functor, arity) in operators.iter() {
            alternatives.push(self.operator(Text::Char(functor), arity));
        }
        self.any(&alternatives)
    }

    /// The parts that fail the test that `inner` is a bound for.
    pub fn not(&mut self, inner: Bound) -> Bound {
        // Any part that a loose bound allows may still fail its test, so none can be ruled out.
        if !inner.is_exact {
            return Bound::UNKNOWN;
        }
        match inner {
            Bound::EVERYTHING => Bound::NOTHING,
            Bound::NOTHING => Bound::EVERYTHING,
            _ => self.add(Predicate::Not(inner.predicate)),
        }
    }

    /// The intersection of the operands.
    pub fn all(&mut self, operands: &[Bound]) -> Bound {
        let mut kept: Vec<PredicateId> = Vec::new();
        for operand in operands {
            match &self.list[operand.predicate] {
                Predicate::Nothing => return Bound::NOTHING,
                Predicate::Everything => {}
                // Merging lets the cheapest operand of both go first.
                Predicate::All(inner) if inner.len() <= MAX_MERGED_OPERANDS => kept.extend(inner),
                _ => kept.push(operand.predicate),
            }
        }
        kept.sort_by_key(|&id| (self.properties[id].cost, id));
        kept.dedup();

        let intersection = match kept[..] {
            [] => Bound::EVERYTHING,
            [only] => Bound::exact(only),
            _ => self.add(Predicate::All(kept.into())),
        };
        intersection.loosened_by(operands)
    }

    /// The union of the operands.
    pub fn any(&mut self, operands: &[Bound]) -> Bound {
        if operands.contains(&Bound::EVERYTHING) {
            return Bound::EVERYTHING;
        }
        if operands.contains(&Bound::UNKNOWN) {
            return Bound::UNKNOWN;
        }

        let mut kept = operands.to_vec();
        kept.retain(|&operand| operand != Bound::NOTHING);
        match kept[..] {
            [] => Bound::NOTHING,
            [only] => only,
            _ => self.add(Predicate::Any(predicate_ids(&kept))).loosened_by(&kept),
        }
    }

    /// The parts that are in `inner`, or from which the descent leads to a part that is.
    pub fn within(&mut self, inner: Bound, descent: Descent) -> Bound {
        match self.list[inner.predicate] {
            // These sets already have every part that is above a member. No part is above a root.
            Predicate::Everything
            | Predicate::Nothing
            | Predicate::Root
            | Predicate::Within(_, Descent::Any) => inner,
            _ => self.add(Predicate::Within(inner.predicate, descent)).loosened_by(&[inner]),
        }
    }

    /// The parts that contain a `wanted` number of the members of `inner`.
    /// The range is either a single number, or open-ended up to `u32::MAX`.
    pub fn count(&mut self, inner: Bound, counted: Counted, wanted: RangeInclusive<u32>) -> Bound {
        let at_least_one = self.within(inner, Descent::Any);
        let least = *wanted.start();
        let most = *wanted.end();
        if least == 0 {
            return if most == 0 { self.not(at_least_one) } else { Bound::EVERYTHING };
        }
        if inner == Bound::NOTHING || (least == 1 && most == u32::MAX) {
            return at_least_one;
        }

        // The solver's counts saturate at 255, so only the counts below that are known.
        match u8::try_from(least) {
            Ok(least) if least < u8::MAX && inner.is_exact => {
                let most = u8::try_from(most).unwrap_or(u8::MAX);
                self.add(Predicate::Count(inner.predicate, counted, least..=most))
            }
            // A larger set has at least as many members, and as many innermost ones, so the lower limit still holds.
            Ok(least) if least > 1 && least < u8::MAX => {
                self.add(Predicate::Count(inner.predicate, counted, least..=u8::MAX)).loosened()
            }
            _ => at_least_one.loosened(),
        }
    }

    /// What the bound requires of a part, whatever its variable stands for.
    ///
    /// Dropping the variable doesn't mark the result as loose. It is meant to be intersected with a
    /// predicate that still checks it.
    pub fn without_variable(&mut self, bound: Bound) -> Bound {
        if !self.has_variable(bound.predicate) {
            return bound;
        }

        let mut kept = Vec::new();
        if let Predicate::All(operands) = &self.list[bound.predicate] {
            for &operand in operands {
                if !self.has_variable(operand) {
                    kept.push(Bound::exact(operand));
                }
            }
        }
        self.all(&kept).loosened_by(&[bound])
    }
}

fn predicate_ids(bounds: &[Bound]) -> Box<[PredicateId]> {
    bounds.iter().map(|bound| bound.predicate).collect()
}
