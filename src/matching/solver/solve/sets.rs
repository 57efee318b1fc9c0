//! Works out the set of parts that a predicate holds of.
//!
//! Each predicate is asked only about the parts that are still in question, which are called `among`.
//! An anchored operand, such as the 木 of `⿰木?`, is worked out first and followed upward by the
//! table's links. Any other operand is asked about just the children, or the descendants, of `among`.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::heads::with_head;
use crate::matching::pattern::Regex;
use crate::matching::solver::lanes::TableCut;
use crate::matching::solver::predicate::{
    Bound, Counted, CutPredicate, Descent, FunctorCheck, GaveUp, Predicate, PredicateId, PredicateLimits,
    Predicates,
};
use crate::model::eids::Text;
use crate::model::eids::syntax::LEAF;
use crate::model::index::{IdSet, IdSetBuilder, LinkFilter, OperatorId, Parts};
use crate::support::stack;

/// Reading one part's row costs about as much as following this many links.
const LINKS_PER_ROW: usize = 16;
/// Listing one parent's child costs about as much as asking a predicate about this many inner parts.
const INNER_PARTS_PER_PARENT: usize = 4;
/// The visits that each predicate adds to the budget. A shared predicate may be visited for each of its uses.
const VISITS_PER_PREDICATE: usize = 8;
/// The further visits that are allowed for the rounds of a recursion.
const SPARE_VISITS: usize = 3000;
/// Each round of [`Predicates::solve_first`] reaches at least so many times as far as the last. The rounds
/// repeat the work on the inner parts, so they must be few.
const MIN_ROUND_GROWTH: usize = 2;
/// And at most so many times as far, since the hits may be just ahead.
const MAX_ROUND_GROWTH: usize = 8;

impl<'a> Predicates<'a> {
    /// The roots that the bound holds of.
    pub fn solve(&self, bound: Bound, table: &Parts<'_>) -> Result<IdSet, GaveUp> {
        Solver::new(self, table).members(bound.predicate, &table.roots())
    }

    /// Whether the bound is solved by going up from the parts that it names, which is quick.
    pub fn only_follows_links(&self, bound: Bound) -> bool {
        let properties = self.properties(bound.predicate);
        properties.cost.is_anchored() && !properties.has_heavy_work
    }

    /// Like [`Predicates::solve`], but it may stop once it has found so many entries that are not faulty.
    pub fn solve_first(&self, bound: Bound, table: &Parts<'_>, wanted: usize) -> Result<IdSet, GaveUp> {
        // Following links takes as long for a few roots as for all.
        if self.only_follows_links(bound) {
            return self.solve(bound, table);
        }

        let entry_count = table.roots().len();
        let mut found = IdSet::EMPTY;
        let mut start = 0;
        let mut end = self.limits().first_round.max(wanted);
        while start < entry_count && found.without(&table.faults()).len() < wanted {
            end = end.min(entry_count);
            let round = IdSet::from(table.root_of(start as u32)..table.root_of(end as u32));
            found = found.or(&Solver::new(self, table).members(bound.predicate, &round)?);
            start = end;
            // The next round should find the rest, if the hits go on as they have begun.
            let growth = if found.is_empty() { MAX_ROUND_GROWTH } else { wanted.div_ceil(found.len()) };
            end *= growth.clamp(MIN_ROUND_GROWTH, MAX_ROUND_GROWTH);
        }
        Ok(found)
    }

    /// For each predicate, its members in the entries with these roots, and perhaps some of its others.
    pub fn solve_inside(
        &self,
        predicates: &[PredicateId],
        table: &Parts<'_>,
        roots: &IdSet,
    ) -> Result<Vec<IdSet>, GaveUp> {
        let mut solver = Solver::new(self, table);
        predicates.iter().map(|&predicate| solver.members_inside(predicate, roots)).collect()
    }
}

/// What has been worked out so far for a predicate with several uses.
struct PartialSet {
    /// The parts that the predicate has been asked about.
    asked: IdSet,
    /// The parts of `asked` that it holds of.
    members: IdSet,
}

impl PartialSet {
    const EMPTY: PartialSet = PartialSet { asked: IdSet::EMPTY, members: IdSet::EMPTY };

    fn heap_bytes(&self) -> usize {
        self.asked.heap_bytes() + self.members.heap_bytes()
    }
}

pub struct Solver<'s, 'a> {
    pub predicates: &'s Predicates<'a>,
    pub table: &'s Parts<'s>,
    cache: HashMap<PredicateId, PartialSet>,
    /// The memory that the sets in `cache` take.
    cached_bytes: usize,
    /// The set of each recursive predicate, or as much of it as has been found.
    fixed_points: HashMap<PredicateId, IdSet>,
    /// How many of those sets are still growing.
    open_recursions: usize,
    /// The matcher of each cut, which keeps what it has learnt from one round of a recursion to the next.
    cuts: HashMap<PredicateId, TableCut<'a, bool>>,
    /// The budget. The solver gives up when it runs out.
    visits_left: usize,
    /// How many visits are in progress.
    depth: usize,
}

impl<'s, 'a> Solver<'s, 'a> {
    pub fn new(predicates: &'s Predicates<'a>, table: &'s Parts<'s>) -> Self {
        Solver {
            predicates,
            table,
            cache: HashMap::default(),
            cached_bytes: 0,
            fixed_points: HashMap::default(),
            open_recursions: 0,
            cuts: HashMap::default(),
            visits_left: SPARE_VISITS + VISITS_PER_PREDICATE * predicates.len(),
            depth: 0,
        }
    }

    /// The parts of `among` that the predicate holds of.
    fn members(&mut self, predicate: PredicateId, among: &IdSet) -> Result<IdSet, GaveUp> {
        if matches!(self.predicates.get(predicate), Predicate::Everything) {
            return Ok(among.clone());
        }
        if among.is_empty() {
            return Ok(IdSet::EMPTY);
        }

        let properties = self.predicates.properties(predicate);
        let may_still_grow = properties.is_recursive && self.open_recursions > 0;
        if properties.uses <= 1 || may_still_grow {
            self.visit(predicate, among)
        } else {
            self.cached_members(predicate, among)
        }
    }

    /// Like [`Solver::members`], but works only on the parts that haven't been asked about before.
    fn cached_members(&mut self, predicate: PredicateId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let mut known = self.cache.remove(&predicate).unwrap_or(PartialSet::EMPTY);
        self.cached_bytes -= known.heap_bytes();

        let unasked = among.without(&known.asked);
        if !unasked.is_empty() {
            let new_members = self.visit(predicate, &unasked)?;
            known.members = known.members.or(&new_members);
        }
        known.asked = known.asked.or(among);

        let members = known.members.and(among);
        self.remember(predicate, known);
        Ok(members)
    }

    /// Puts a set in the cache, which is first emptied if it is full. The tests of a search share no
    /// predicates, so most of what is lost belongs to tests that are finished.
    fn remember(&mut self, predicate: PredicateId, known: PartialSet) {
        if self.cached_bytes > self.predicates.limits().max_cached_bytes {
            self.cache.clear();
            self.cached_bytes = 0;
        }

        self.cached_bytes += known.heap_bytes();
        // A recursive predicate may have been cached again while it was being worked on.
        if let Some(replaced) = self.cache.insert(predicate, known) {
            self.cached_bytes -= replaced.heap_bytes();
        }
    }

    /// Works on a predicate, at the price of one visit and one level of recursion.
    fn visit(&mut self, predicate: PredicateId, among: &IdSet) -> Result<IdSet, GaveUp> {
        self.visits_left = self.visits_left.checked_sub(1).ok_or(GaveUp)?;
        self.depth += 1;
        let members = stack::descend(self.depth, || self.members_by_kind(predicate, among));
        self.depth -= 1;
        members
    }

    fn members_by_kind(&mut self, predicate: PredicateId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let members = match self.predicates.get(predicate) {
            Predicate::Everything => among.clone(),
            Predicate::Nothing => IdSet::EMPTY,
            Predicate::Root => among.and(&table.roots()),
            Predicate::Headless => among.filter(|part| table.head(part).is_none()),
            Predicate::BareLeaf => {
                // A `;` leaf with a head is a common kind of part, so the rare ones are just those with none.
                let bare_leaves: IdSet = table.with_rare_functor(Text::Char(LEAF), 0).collect();
                bare_leaves.and(among)
            }
            Predicate::Head(check) => with_head(*check, table, among, self.predicates.limits())?,
            Predicate::NearHead(head) => table.near_head(head.as_text()).collect::<IdSet>().and(among),
            Predicate::Shape(check, children) => self.shape(*check, children, among)?,
            Predicate::Not(inner) => among.without(&self.members(*inner, among)?),
            Predicate::All(operands) => self.intersection(operands, among)?,
            Predicate::Any(operands) => self.union(operands, among)?,
            Predicate::Within(inner, descent) => self.within(*inner, *descent, among)?,
            Predicate::Count(inner, counted, wanted) => self.count(*inner, *counted, wanted, among)?,
            Predicate::Recursive(body) => self.fixed_point(predicate, *body)?.and(among),
            Predicate::Cut(cut) => self.cut(predicate, cut, among)?,
            Predicate::Query(query) => self.query(query, among)?,
            Predicate::Variable => unreachable!("a variable is inside a sieve"),
        };
        Ok(members)
    }

    fn intersection(&mut self, operands: &[PredicateId], among: &IdSet) -> Result<IdSet, GaveUp> {
        let mut remaining = among.clone();
        for &operand in operands {
            remaining = self.members(operand, &remaining)?;
        }
        Ok(remaining)
    }

    fn union(&mut self, operands: &[PredicateId], among: &IdSet) -> Result<IdSet, GaveUp> {
        let mut found = IdSetBuilder::default();
        for &operand in operands {
            found.add_all(&self.members(operand, among)?);
        }
        Ok(found.finish())
    }

    fn within(&mut self, inner: PredicateId, descent: Descent, among: &IdSet) -> Result<IdSet, GaveUp> {
        let members = self.members_inside(inner, among)?;
        let above = if matches!(descent, Descent::Any) {
            self.table.ancestors(&members)
        } else {
            let links = LinkFilter::new(|operator, position| descent.allows(operator, position));
            self.table.ancestors_by(&members, &links)
        };
        Ok(above.and(among))
    }

    /// The predicate's members among these parts and their descendants, and perhaps some of its others.
    pub fn members_inside(&mut self, predicate: PredicateId, among: &IdSet) -> Result<IdSet, GaveUp> {
        // Listing the descendants pays only if they are few, and the predicate has work for each part.
        let are_few = among.len() <= self.predicates.limits().few_parts;
        let inside = if are_few && !self.is_anchored(predicate) {
            self.table.descendants(among)
        } else {
            among.or(&self.table.inner())
        };
        self.members(predicate, &inside)
    }

    fn is_anchored(&self, predicate: PredicateId) -> bool {
        self.predicates.properties(predicate).cost.is_anchored()
    }

    /// Solves a [`Predicate::Shape`] by narrowing `among` with one child after another.
    fn shape(
        &mut self,
        check: FunctorCheck<'_>,
        children: &[PredicateId],
        among: &IdSet,
    ) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let limits = self.predicates.limits();
        let arity = children.len();

        let mut remaining = among.clone();
        // The operator is checked as late as it can be, since following links may check it for free.
        let mut operator_is_checked = false;
        for position in self.positions_to_check(children) {
            let child = children[position];

            // Go up from the child's members, if that is cheaper than reading the remaining rows.
            let mut anchored_members = None;
            if self.is_anchored(child) && remaining.len() > 1 {
                let members = self.members(child, &table.inner())?;
                if table.count_links(&members) <= remaining.len() * LINKS_PER_ROW {
                    remaining =
                        parents_with_operator(check, arity, table, &members, position).and(&remaining);
                    operator_is_checked |= !matches!(check, FunctorCheck::Matches(_));
                    continue;
                }
                anchored_members = Some(members);
            }

            // Otherwise go down from the remaining parts, which must first have the right arity.
            if !operator_is_checked {
                remaining = with_operator(check, arity, table, &remaining, limits)?;
                operator_is_checked = true;
            }
            let members = match anchored_members {
                Some(members) => members,
                None => self.members_among_children(child, &remaining, position)?,
            };
            remaining = self.with_child_in(members, &remaining, position);
        }

        if operator_is_checked {
            Ok(remaining)
        } else {
            with_operator(check, arity, table, &remaining, limits)
        }
    }

    /// The positions of the children that can rule a part out, with the cheapest first.
    fn positions_to_check(&self, children: &[PredicateId]) -> Vec<usize> {
        let mut positions: Vec<usize> = (0..children.len()).collect();
        positions
            .retain(|&position| !matches!(self.predicates.get(children[position]), Predicate::Everything));
        positions.sort_by_key(|&position| {
            // A negation seldom rules much out.
            let is_negation = matches!(self.predicates.get(children[position]), Predicate::Not(_));
            (self.predicates.properties(children[position]).cost, is_negation)
        });
        positions
    }

    /// The predicate's members among the children that `parents` have at `position`, and perhaps others.
    fn members_among_children(
        &mut self,
        predicate: PredicateId,
        parents: &IdSet,
        position: usize,
    ) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let inner_parts = table.inner();
        if parents.len() * INNER_PARTS_PER_PARENT > inner_parts.len() {
            return self.members(predicate, &inner_parts);
        }
        let children: IdSet = parents.iter().map(|parent| table.child(parent, position)).collect();
        self.members(predicate, &children)
    }

    /// The `parents` whose child at `position` is one of `children`.
    fn with_child_in(&self, children: IdSet, parents: &IdSet, position: usize) -> IdSet {
        let table = self.table;
        let children = children.for_lookups();
        if children.is_empty() {
            return IdSet::EMPTY;
        }
        parents.filter(|parent| children.contains(table.child(parent, position)))
    }

    /// Solves a [`Predicate::Count`].
    fn count(
        &mut self,
        inner: PredicateId,
        counted: Counted,
        wanted: &RangeInclusive<u8>,
        among: &IdSet,
    ) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let members = self.members_inside(inner, among)?.for_lookups();
        // Every other part has a count of zero, which is never wanted.
        let to_count = table.ancestors(&members).and(&among.or(&table.inner()));

        // Children have lower numbers than their parents, so each part finds their counts ready.
        let mut counts = vec![0u8; table.inner().len()];
        let with_wanted_count = to_count.filter(|part| {
            let mut in_children = 0u8;
            for &child in table.row(part).children() {
                in_children = in_children.saturating_add(counts[child as usize]);
            }
            let own = u8::from(members.contains(part));
            let count = match counted {
                Counted::Innermost => in_children.max(own),
                Counted::All => in_children.saturating_add(own),
            };
            // A root has no slot, since it is nobody's child.
            if let Some(slot) = counts.get_mut(part as usize) {
                *slot = count;
            }
            wanted.contains(&count)
        });
        Ok(with_wanted_count.and(among))
    }

    /// The whole set of a recursive predicate. It starts empty, and the body is solved again and again
    /// until the set stops growing.
    fn fixed_point(&mut self, predicate: PredicateId, body: PredicateId) -> Result<IdSet, GaveUp> {
        // Either the set is finished, or its own body is asking for what has been found so far.
        if let Some(set) = self.fixed_points.get(&predicate) {
            return Ok(set.clone());
        }

        self.open_recursions += 1;
        let mut set = IdSet::EMPTY;
        loop {
            self.fixed_points.insert(predicate, set.clone());
            let grown = self.members(body, &self.table.all())?;
            // A query may not recur through `not`, so each round keeps all that the last one found.
            if grown.len() <= set.len() {
                break;
            }
            set = grown;
        }
        self.open_recursions -= 1;

        // Inside another recursion, this set was worked out from one that may yet grow.
        if self.open_recursions > 0 {
            self.fixed_points.remove(&predicate);
        }
        Ok(set)
    }

    /// Solves a [`Predicate::Cut`], by running its sequence over each part of `among`.
    fn cut(
        &mut self,
        predicate: PredicateId,
        cut: &CutPredicate<'a>,
        among: &IdSet,
    ) -> Result<IdSet, GaveUp> {
        let mut items = Vec::new();
        for &item in &cut.items {
            items.push(self.members_inside(item, among)?.for_lookups());
        }
        let table = self.table;
        let matcher = self.cuts.entry(predicate).or_insert_with(|| TableCut::new(cut.query, cut.op));
        let in_item = |item: usize, part| items[item].contains(part);
        among.try_filter(|part| matcher.matches(table, &in_item, part, table.row(part).operator))
    }
}

/// The parts of `among` that have this arity, and whose functors pass the check.
fn with_operator(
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
fn parents_with_operator(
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
