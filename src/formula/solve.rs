//! Works out the set of parts that a formula holds of, one arm a kind of formula.
//!
//! Each is asked only about the parts that are still in question. An anchored operand is worked out
//! first and followed upward by the table's links. Any other is asked about just the children, or
//! the descendants, of those parts.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::heads::FEW_PARTS;
use super::probe::{Automata, Prober};
use super::{Formula, FormulaId, Formulas, FunctorCheck, Path};
use crate::eids::Text;
use crate::eids::syntax::LEAF;
use crate::index::{Gathering, IdSet, LinkFilter, OperatorId, Parts};
use crate::stack;

/// Reading one part's row costs about as much as following this many links.
const LINKS_PER_ROW: usize = 16;
/// Beyond a few visits to each formula, so many are allowed for recursion.
const SPARE_VISITS: usize = 3000;

/// The work ran into a limit. Testing the entries one by one will give the answer, or say which
/// entry it can't be had for.
#[derive(Debug)]
pub struct GaveUp;

impl From<anyhow::Error> for GaveUp {
    fn from(_: anyhow::Error) -> Self {
        GaveUp
    }
}

pub(super) struct Solver<'s, 'a> {
    formulas: &'s Formulas<'a>,
    table: &'s Parts<'s>,
    /// For a formula with several uses: the parts that it has been asked about, and its members among those.
    known: HashMap<FormulaId, (IdSet, IdSet)>,
    /// The set of each recursive formula, or as much of it as has been found.
    fixed_points: HashMap<FormulaId, IdSet>,
    /// How many of those are still growing.
    growing: usize,
    automata: Automata<'a>,
    visits_left: usize,
    depth: usize,
}

impl<'s, 'a> Solver<'s, 'a> {
    pub fn new(formulas: &'s Formulas<'a>, table: &'s Parts<'s>) -> Self {
        let (known, fixed_points, automata) = Default::default();
        let visits_left = SPARE_VISITS + 8 * formulas.list.len();
        Solver { formulas, table, known, fixed_points, growing: 0, automata, visits_left, depth: 0 }
    }

    /// The parts of `among` that the formula holds of.
    pub fn members(&mut self, id: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let facts = self.formulas.facts[id];
        match self.formulas.list[id] {
            Formula::Everything => return Ok(among.clone()),
            _ if among.is_empty() => return Ok(IdSet::EMPTY),
            _ if facts.uses <= 1 || (facts.is_recursive && self.growing > 0) => return self.visit(id, among),
            _ => {}
        }
        let (asked, mut found) = self.known.remove(&id).unwrap_or((IdSet::EMPTY, IdSet::EMPTY));
        let unasked = among.without(&asked);
        if !unasked.is_empty() {
            found = found.or(&self.visit(id, &unasked)?);
        }
        let members = found.and(among);
        self.known.insert(id, (asked.or(among), found));
        Ok(members)
    }

    fn visit(&mut self, id: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        self.visits_left = self.visits_left.checked_sub(1).ok_or(GaveUp)?;
        self.depth += 1;
        let members = stack::descend(self.depth, || self.by_kind(id, among));
        self.depth -= 1;
        members
    }

    fn by_kind(&mut self, id: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let table = self.table;
        Ok(match &self.formulas.list[id] {
            Formula::Everything => among.clone(),
            Formula::Nothing => IdSet::EMPTY,
            Formula::Root => among.and(&table.roots()),
            Formula::Headless => among.filter(|id| table.head(id).is_none()),
            Formula::BareLeaf => table.with_rare_functor(Text::Char(LEAF), 0).collect::<IdSet>().and(among),
            Formula::Head(check) => check.members(table, among)?,
            Formula::Shape(check, children) => self.shape(*check, children, among)?,
            Formula::Not(inner) => among.without(&self.members(*inner, among)?),
            Formula::All(operands) => {
                operands.iter().try_fold(among.clone(), |left, &operand| self.members(operand, &left))?
            }
            Formula::Any(operands) => {
                let mut found = Gathering::default();
                for &operand in operands {
                    found.add_all(&self.members(operand, among)?);
                }
                found.finish()
            }
            Formula::Within(inner, Path::Any) => {
                table.ancestors(&self.members_inside(*inner, among)?).and(among)
            }
            Formula::Within(inner, path) => {
                let links = LinkFilter::new(|operator, position| path.allows(operator, position));
                table.ancestors_by(&self.members_inside(*inner, among)?, &links).and(among)
            }
            Formula::Count(inner, wanted) => self.count(*inner, wanted, among)?,
            Formula::Recursive(body) => self.fixed_point(id, *body)?.and(among),
            Formula::Cut { .. } | Formula::Bind(..) => self.probe(id, among)?,
            Formula::Variable(_) => unreachable!("a variable is inside a binding"),
        })
    }

    /// The formula's members among these parts and all that is inside them, and perhaps others.
    fn members_inside(&mut self, id: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let inside = match among.len() <= FEW_PARTS && !self.formulas.facts[id].is_anchored() {
            true => self.table.descendants(among),
            false => among.or(&self.table.inner()),
        };
        self.members(id, &inside)
    }

    fn shape(
        &mut self,
        check: FunctorCheck<'_>,
        children: &[FormulaId],
        among: &IdSet,
    ) -> Result<IdSet, GaveUp> {
        let (table, facts) = (self.table, &self.formulas.facts);
        let mut positions: Vec<usize> = (0..children.len())
            .filter(|&at| !matches!(self.formulas.list[children[at]], Formula::Everything))
            .collect();
        positions.sort_by_key(|&position| facts[children[position]].cost);
        let is_operator = |operator: OperatorId| {
            operator.arity() == children.len()
                && !matches!(check, FunctorCheck::Is(functor) if table.functor(operator) != functor)
        };
        // Links tell their parents' operators, so following one child's spares looking at those.
        let mut knows_operator = false;
        let mut left = among.clone();
        for position in positions {
            let mut members = None;
            if facts[children[position]].is_anchored() && left.len() > 1 {
                let members = members.insert(self.members(children[position], &table.inner())?);
                if table.count_links(members) <= left.len() * LINKS_PER_ROW {
                    let links = LinkFilter::new(|operator, at| at == position && is_operator(operator));
                    left = table.parents(members, &links).and(&left);
                    knows_operator |= !matches!(check, FunctorCheck::Matches(_));
                    continue;
                }
            }
            if !std::mem::replace(&mut knows_operator, true) {
                left = self.with_operator(check, children.len(), &left)?;
            }
            let child_of = |id| table.row(id).children().get(position).copied().unwrap_or_default();
            let members = match members {
                Some(members) => members,
                None if left.len() > table.inner().len() => {
                    self.members(children[position], &table.inner())?
                }
                None => self.members(children[position], &left.iter().map(child_of).collect())?,
            };
            let members = members.for_lookups();
            left = if members.is_empty() {
                IdSet::EMPTY
            } else {
                left.filter(|id| members.contains(child_of(id)))
            };
        }
        if knows_operator { Ok(left) } else { self.with_operator(check, children.len(), &left) }
    }

    fn with_operator(&self, check: FunctorCheck<'_>, arity: usize, among: &IdSet) -> Result<IdSet, GaveUp> {
        let table = self.table;
        Ok(match check {
            FunctorCheck::Is(functor) => table.with_functor(functor, arity, among),
            FunctorCheck::Any => {
                table.with_operator(among, |operator| Ok::<_, GaveUp>(operator.arity() == arity))?
            }
            FunctorCheck::Matches(regex) => {
                let matches = |operator: OperatorId| {
                    if operator.arity() == arity {
                        regex.is_match(table.functor(operator))
                    } else {
                        Ok(false)
                    }
                };
                match regex.required_text().filter(|_| among.len() > FEW_PARTS) {
                    Some(text) => {
                        let with_text = table
                            .strings_with(text)
                            .into_iter()
                            .flat_map(|functor| table.with_rare_functor(functor, arity));
                        table.with_operator(&with_text.collect::<IdSet>().and(among), matches)?
                    }
                    None => table.with_operator(among, matches)?,
                }
            }
        })
    }

    fn count(
        &mut self,
        inner: FormulaId,
        wanted: &RangeInclusive<u8>,
        among: &IdSet,
    ) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let members = self.members_inside(inner, among)?.for_lookups();
        let mut counts = vec![0u8; table.inner().len()];
        // Children have lower numbers, so each part finds their counts ready.
        let counted = table.ancestors(&members).and(&among.or(&table.inner())).filter(|id| {
            let inside = table
                .row(id)
                .children()
                .iter()
                .fold(0u8, |sum, &child| sum.saturating_add(counts[child as usize]));
            let count = inside.max(members.contains(id).into());
            counts.get_mut(id as usize).into_iter().for_each(|slot| *slot = count);
            wanted.contains(&count)
        });
        Ok(counted.and(among))
    }

    fn fixed_point(&mut self, id: FormulaId, body: FormulaId) -> Result<IdSet, GaveUp> {
        if let Some(set) = self.fixed_points.get(&id) {
            return Ok(set.clone());
        }
        self.growing += 1;
        let mut set = IdSet::EMPTY;
        loop {
            self.fixed_points.insert(id, set.clone());
            let grown = self.members(body, &self.table.all())?;
            if grown.len() <= set.len() {
                break;
            }
            set = grown;
        }
        self.growing -= 1;
        // Inside another recursion, it was worked out from a set that may yet grow.
        if self.growing > 0 {
            self.fixed_points.remove(&id);
        }
        Ok(set)
    }

    /// Works out the sets that the formula's variables and sequences are tried against, and then tries each part.
    fn probe(&mut self, top: FormulaId, among: &IdSet) -> Result<IdSet, GaveUp> {
        let formulas = self.formulas;
        let mut sets = vec![None; formulas.list.len()];
        let (mut pending, mut is_seen) = (formulas.list[top].operands(), vec![false; sets.len()]);
        while let Some(id) = pending.pop() {
            match formulas.facts[id].variables {
                _ if std::mem::replace(&mut is_seen[id], true) => {}
                0 => sets[id] = Some(self.members_inside(id, among)?.for_lookups()),
                _ => pending.extend(formulas.list[id].operands()),
            }
        }
        Prober::new(formulas, self.table, &sets, &mut self.automata).members(top, among)
    }
}
