//! Translates a relation between two parts into a predicate about the part that holds them both.
//!
//! Whether a 日 is `left of 月` depends on what is around it, so no predicate can say that of the 日. But
//! it shows in their *fork*, the lowest part that contains both. That is a row with 日 somewhere in one
//! child, and 月 somewhere in a later child. Such a part is a *witness* of the relation.

use crate::matching::query::{FunctorSet, Relation, Spacing, across, along};
use crate::matching::solver::predicate::{
    Bound, Descent, FunctorCheck, MAX_ARITY, Predicates, outermost_position,
};
use crate::model::eids::Text;
use crate::model::ids::Side;

impl<'a> Predicates<'a> {
    /// The parts at which a member of `a` and a member of `b` meet in this relation. For `left of` that is
    /// the row that holds them apart, and for `contains` it is the outer one of the two.
    pub fn witness(&mut self, relation: Relation, a: Bound, b: Bound) -> Bound {
        let junction = relation.junction();
        match relation {
            Relation::Contains => self.nested(a, b, Descent::Any),
            Relation::In => self.nested(b, a, Descent::Any),
            Relation::Starts => self.nested_either_way(a, b, Descent::FirstChildren),
            Relation::Ends => self.nested_either_way(a, b, Descent::LastChildren),
            Relation::Beside(side) if side.comes_first() => self.anywhere_before(junction, a, b),
            Relation::Beside(_) => self.anywhere_before(junction, b, a),
            Relation::JustBeside(side) if side.comes_first() => self.just_beside(side, a, b),
            Relation::JustBeside(side) => self.just_beside(side.opposite(), b, a),
            Relation::AtEdge(side) => self.at_edge(side, a, b),
            Relation::Surrounds | Relation::AnywhereBefore => self.anywhere_before(junction, a, b),
            Relation::SurroundedBy | Relation::AnywhereAfter => self.anywhere_before(junction, b, a),
            Relation::Overlaps => {
                let a_first = self.anywhere_before(junction, a, b);
                let b_first = self.anywhere_before(junction, b, a);
                self.any(&[a_first, b_first])
            }
            Relation::JustBefore => self.just_before(a, b),
            Relation::JustAfter => self.just_before(b, a),
        }
    }

    /// The members of `outer` from which the descent leads to a member of `inner`.
    pub fn nested(&mut self, outer: Bound, inner: Bound, descent: Descent) -> Bound {
        let leads_to_inner = self.within(inner, descent);
        self.all(&[outer, leads_to_inner])
    }

    fn nested_either_way(&mut self, a: Bound, b: Bound, descent: Descent) -> Bound {
        let a_outside = self.nested(a, b, descent);
        let b_outside = self.nested(b, a, descent);
        self.any(&[a_outside, b_outside])
    }

    /// The forks with `earlier` anywhere in one child, and `later` anywhere in a later child.
    fn anywhere_before(&mut self, junction: Option<FunctorSet>, earlier: Bound, later: Bound) -> Bound {
        let first_branch = self.within(earlier, Descent::Any);
        // In `$x above $x` the two are the same, and need only be worked out once.
        let second_branch = if later == earlier { first_branch } else { self.within(later, Descent::Any) };
        self.fork(junction, Spacing::AnyGap, first_branch, second_branch)
    }

    /// The forks in which `earlier` ends one child, and `later` starts the next.
    fn just_before(&mut self, earlier: Bound, later: Bound) -> Bound {
        let first_branch = self.within(earlier, Descent::LastChildren);
        let second_branch = self.within(later, Descent::FirstChildren);
        self.fork(None, Spacing::Adjacent, first_branch, second_branch)
    }

    /// The rows or columns in which `earlier` and `later` touch the facing edges of two neighbours.
    /// `side` is where `earlier` lies, so it is the left or the top.
    fn just_beside(&mut self, side: Side, earlier: Bound, later: Bound) -> Bound {
        let first_branch = self.within(earlier, Descent::Edge(side.opposite()));
        let second_branch = self.within(later, Descent::Edge(side));
        self.fork(Some(along(side)), Spacing::Adjacent, first_branch, second_branch)
    }

    /// The members of `outer` that have a member of `inner` at this side.
    ///
    /// At least one row or column between the two must run towards that side. So 日 is at the left of
    /// `⿰日月`, but not of `⿱日月`.
    fn at_edge(&mut self, side: Side, inner: Bound, outer: Bound) -> Bound {
        let touches_edge = self.within(inner, Descent::Edge(side));
        let mut shapes = Vec::new();
        for (functor, arity) in along(side).iter() {
            let mut children = [Bound::EVERYTHING; MAX_ARITY];
            children[outermost_position(side, arity)] = touches_edge;
            shapes.push(self.shape(FunctorCheck::Is(Text::Char(functor)), &children[..arity]));
        }

        let runs_towards_side = self.any(&shapes);
        self.nested(outer, runs_towards_side, Descent::Through(across(side)))
    }

    /// The parts with one child in `first_branch` and a later child in `second_branch`. Their operator
    /// must be one of `junction`, if that is given.
    fn fork(
        &mut self,
        junction: Option<FunctorSet>,
        spacing: Spacing,
        first_branch: Bound,
        second_branch: Bound,
    ) -> Bound {
        let mut shapes = Vec::new();
        for (check, arity) in fork_operators(junction) {
            for (first, second) in [(0, 1), (1, 2), (0, 2)] {
                let is_adjacent = second == first + 1;
                if second >= arity || (spacing == Spacing::Adjacent && !is_adjacent) {
                    continue;
                }
                let mut children = [Bound::EVERYTHING; MAX_ARITY];
                children[first] = first_branch;
                children[second] = second_branch;
                shapes.push(self.shape(check, &children[..arity]));
            }
        }
        self.any(&shapes)
    }
}

/// The functor and the arity of each operator that a fork may have.
fn fork_operators(junction: Option<FunctorSet>) -> Vec<(FunctorCheck<'static>, usize)> {
    let Some(operators) = junction else {
        return vec![(FunctorCheck::Any, 2), (FunctorCheck::Any, 3)];
    };
    operators.iter().map(|(functor, arity)| (FunctorCheck::Is(Text::Char(functor)), arity)).collect()
}
