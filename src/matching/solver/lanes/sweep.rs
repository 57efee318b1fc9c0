//! Works out the lanes in which predicates with a variable hold of each part, from the children upward.
//!
//! It takes a batch of parts at a time, and fills one predicate's column after another. The inner parts go
//! first, in order. After that the roots depend on nothing but them, so threads can share the roots.

use foldhash::HashMap;

use super::columns::{ColumnUse, constrained_children, plan_columns, shape_with_variable};
use super::cuts::TableCut;
use super::lane_map::{LaneMap, SIEVE_WORDS, SieveLanes};
use super::tally::Tally;
use crate::matching::query::{Branches, Word};
use crate::matching::solver::predicate::{
    CutPredicate, FunctorCheck, GaveUp, Predicate, PredicateId, Predicates, SolvedSets,
};
use crate::model::eids::Text;
use crate::model::index::{IdSet, Members, OperatorId, PartId, Parts, Row};

/// The most words of lanes that are kept for the inner parts, which is 256 MiB of them.
const MAX_KEPT_WORDS: usize = (256 << 20) / size_of::<SieveLanes>();

/// Some parts with their columns, and the rest of one thread's working memory.
#[derive(Default)]
pub struct Batch<'a> {
    parts: Vec<PartId>,
    rows: Vec<Row>,
    columns: HashMap<PredicateId, Vec<SieveLanes>>,
    cuts: HashMap<PredicateId, TableCut<'a, SieveLanes>>,
    /// The indices of the rows that have some operator.
    selected: Vec<usize>,
}

impl Batch<'_> {
    pub fn parts(&self) -> &[PartId] {
        &self.parts
    }

    pub fn column(&self, predicate: PredicateId) -> &[SieveLanes] {
        &self.columns[&predicate]
    }

    /// Takes a column's buffer out, so that it can be written while the other columns are read.
    fn take_buffer(&mut self, predicate: PredicateId) -> Vec<SieveLanes> {
        let mut buffer = self.columns.remove(&predicate).unwrap_or_default();
        buffer.clear();
        buffer
    }
}

/// What roots need to know of the inner parts.
pub struct Sweep<'s, 'a> {
    predicates: &'s Predicates<'a>,
    table: &'s Parts<'s>,
    lane_map: &'s LaneMap<'s>,
    sets: &'s SolvedSets,
    plan: Vec<(PredicateId, ColumnUse)>,
    /// The columns that parents look into, for all the inner parts so far.
    kept: HashMap<PredicateId, Vec<SieveLanes>>,
    /// Likewise the counts, for each predicate that counts.
    tallies: HashMap<PredicateId, Tally<SIEVE_WORDS>>,
}

impl<'s, 'a> Sweep<'s, 'a> {
    /// Sweeps the inner parts, so that the `wanted` columns can then be had for any roots.
    pub fn of_inner_parts(
        predicates: &'s Predicates<'a>,
        wanted: &[PredicateId],
        table: &'s Parts<'s>,
        lane_map: &'s LaneMap<'s>,
        sets: &'s SolvedSets,
    ) -> Result<Self, GaveUp> {
        let plan = plan_columns(predicates, wanted);
        let mut sweep = Sweep {
            predicates,
            table,
            lane_map,
            sets,
            plan,
            kept: HashMap::default(),
            tallies: HashMap::default(),
        };
        sweep.allocate()?;

        let inner = table.inner();
        let mut parts = inner.iter();
        let mut batch = Batch::default();
        while sweep.load(&mut parts, &mut batch) {
            for step in 0..sweep.plan.len() {
                let (predicate, column) = sweep.plan[step];
                if column.for_inner {
                    sweep.compute_inner(predicate, &mut batch)?;
                }
            }
        }
        Ok(sweep)
    }

    /// Makes room for all that is kept of the inner parts.
    fn allocate(&mut self) -> Result<(), GaveUp> {
        let inner_count = self.table.inner().len();
        let mut words_per_part = 0;
        for &(predicate, column) in &self.plan {
            if let Predicate::Count(_, counted, wanted) = self.predicates.get(predicate)
                && self.predicates.has_variable(predicate)
            {
                let most = (*wanted.end() < u8::MAX).then_some(u32::from(*wanted.end()));
                let tally = Tally::new(*counted, u32::from(*wanted.start()), most);
                words_per_part += tally.width();
                self.tallies.insert(predicate, tally);
            }
            words_per_part += usize::from(column.is_kept);
            if words_per_part.saturating_mul(inner_count) > MAX_KEPT_WORDS {
                return Err(GaveUp);
            }
            if column.is_kept {
                self.kept.insert(predicate, Vec::with_capacity(inner_count));
            }
        }
        for tally in self.tallies.values_mut() {
            tally.reserve(inner_count);
        }
        Ok(())
    }

    /// The column of a `Within` for all the inner parts.
    pub fn inner_column(&self, predicate: PredicateId) -> &[SieveLanes] {
        &self.kept[&predicate]
    }

    /// Fills the batch with the next of these roots and their columns, and returns whether there were any.
    pub fn compute_roots(&self, roots: &mut Members<'_>, batch: &mut Batch<'a>) -> Result<bool, GaveUp> {
        if !self.load(roots, batch) {
            return Ok(false);
        }
        for &(predicate, column) in &self.plan {
            if column.for_roots {
                let mut out = batch.take_buffer(predicate);
                self.compute(predicate, batch, &mut out)?;
                batch.columns.insert(predicate, out);
            }
        }
        Ok(true)
    }

    /// Starts a batch with the next of these parts, and returns whether there were any.
    fn load(&self, parts: &mut Members<'_>, batch: &mut Batch<'_>) -> bool {
        parts.next_block(self.predicates.limits().parts_per_batch, &mut batch.parts);
        self.table.read_rows(&batch.parts, &mut batch.rows);
        !batch.parts.is_empty()
    }

    /// Fills a column for a batch of inner parts, and keeps what their parents will need.
    fn compute_inner(&mut self, predicate: PredicateId, batch: &mut Batch<'a>) -> Result<(), GaveUp> {
        let mut out = batch.take_buffer(predicate);
        // A child may be in the same batch as its parent, so in two cases each part is kept at once.
        match self.predicates.get(predicate) {
            Predicate::Within(inner, descent) if self.predicates.has_variable(predicate) => {
                let allowed = descent.branches();
                let kept = self.kept.entry(predicate).or_default();
                for (row, &own) in batch.rows.iter().zip(batch.column(*inner)) {
                    kept.push(own | below(row, allowed, kept));
                }
                out.extend_from_slice(&kept[kept.len() - batch.rows.len()..]);
            }
            kind => {
                if let Predicate::Count(inner, ..) = kind
                    && let Some(tally) = self.tallies.get_mut(&predicate)
                {
                    for (row, &is_member) in batch.rows.iter().zip(batch.column(*inner)) {
                        out.push(tally.push(child_indices(row), is_member));
                    }
                } else {
                    self.compute(predicate, batch, &mut out)?;
                }
                if let Some(kept) = self.kept.get_mut(&predicate) {
                    kept.extend_from_slice(&out);
                }
            }
        }
        batch.columns.insert(predicate, out);
        Ok(())
    }

    /// Puts a predicate's column in `out`. All that it needs of the batch's children must have been kept.
    fn compute(
        &self,
        predicate: PredicateId,
        batch: &mut Batch<'a>,
        out: &mut Vec<SieveLanes>,
    ) -> Result<(), GaveUp> {
        out.resize(batch.parts.len(), SieveLanes::NONE);
        if !self.predicates.has_variable(predicate) {
            fill_from_set(&self.sets[&predicate], &batch.parts, out);
            return Ok(());
        }

        match self.predicates.get(predicate) {
            Predicate::Variable => {
                for (lanes, &part) in out.iter_mut().zip(&batch.parts) {
                    *lanes = self.lane_map.lanes_of(part);
                }
            }
            Predicate::Not(inner) => combine(out, batch.column(*inner), |_, inner| !inner),
            Predicate::All(operands) => {
                out.fill(SieveLanes::ALL);
                for &operand in operands {
                    combine(out, batch.column(operand), |a, b| a & b);
                }
            }
            Predicate::Any(operands) => {
                for &operand in operands {
                    match shape_with_variable(self.predicates, operand) {
                        Some((check, children)) => self.add_shape(check, children, batch, out),
                        None => combine(out, batch.column(operand), |a, b| a | b),
                    }
                }
            }
            Predicate::Shape(check, children) => self.add_shape(*check, children, batch, out),
            Predicate::Within(inner, descent) => {
                let allowed = descent.branches();
                let kept = &self.kept[&predicate];
                out.copy_from_slice(batch.column(*inner));
                for (lanes, row) in out.iter_mut().zip(&batch.rows) {
                    *lanes |= below(row, allowed, kept);
                }
            }
            Predicate::Count(inner, ..) => {
                let tally = &self.tallies[&predicate];
                let mut count = vec![SieveLanes::NONE; tally.width()];
                out.copy_from_slice(batch.column(*inner));
                for (lanes, row) in out.iter_mut().zip(&batch.rows) {
                    *lanes = tally.count(child_indices(row), *lanes, &mut count);
                }
            }
            Predicate::Cut(cut) => self.cut(predicate, cut, batch, out)?,
            _ => unreachable!("no other predicate can have a variable in it"),
        }
        Ok(())
    }

    /// Adds to `out` the lanes in which a shape holds.
    fn add_shape(
        &self,
        check: FunctorCheck<'_>,
        children: &[PredicateId],
        batch: &mut Batch<'_>,
        out: &mut [SieveLanes],
    ) {
        let arity = children.len();
        let selected = match check {
            FunctorCheck::Any => {
                select_rows(&batch.rows, &mut batch.selected, |operator| operator.arity() == arity)
            }
            FunctorCheck::Is(Text::Char(functor)) => {
                let wanted = OperatorId::of_char(functor, arity);
                select_rows(&batch.rows, &mut batch.selected, |operator| operator == wanted)
            }
            _ => unreachable!("only relations and cuts put a variable in a shape"),
        };

        let columns: Vec<(usize, &[SieveLanes])> = constrained_children(self.predicates, children)
            .map(|(position, child)| (position, self.kept[&child].as_slice()))
            .collect();
        let lanes_at = |row: &Row, (position, column): (usize, &[SieveLanes])| {
            column[row.padded_children()[position] as usize]
        };
        // Every relation's shape asks about two children, so that case has a loop with no inner one.
        if let [first, second] = columns[..] {
            for &index in selected {
                let row = &batch.rows[index];
                out[index] |= lanes_at(row, first) & lanes_at(row, second);
            }
            return;
        }
        for &index in selected {
            let row = &batch.rows[index];
            out[index] |=
                columns.iter().fold(SieveLanes::ALL, |lanes, &column| lanes & lanes_at(row, column));
        }
    }

    fn cut(
        &self,
        predicate: PredicateId,
        cut: &CutPredicate<'a>,
        batch: &mut Batch<'a>,
        out: &mut [SieveLanes],
    ) -> Result<(), GaveUp> {
        let matcher = batch.cuts.entry(predicate).or_insert_with(|| TableCut::new(cut.query, cut.op));
        let items: Vec<_> = cut.items.iter().map(|item| self.kept[item].as_slice()).collect();
        let in_item = |item: usize, part: PartId| items[item][part as usize];
        for ((lanes, &part), row) in out.iter_mut().zip(&batch.parts).zip(&batch.rows) {
            *lanes = matcher.matches(self.table, &in_item, part, row.operator)?;
        }
        Ok(())
    }
}

fn fill_from_set(set: &IdSet, parts: &[PartId], out: &mut [SieveLanes]) {
    for (lanes, &part) in out.iter_mut().zip(parts) {
        *lanes = SieveLanes::all_if(set.contains(part));
    }
}

#[inline(always)]
fn combine(
    out: &mut [SieveLanes],
    other: &[SieveLanes],
    operation: impl Fn(SieveLanes, SieveLanes) -> SieveLanes,
) {
    for (lanes, &other) in out.iter_mut().zip(other) {
        *lanes = operation(*lanes, other);
    }
}

/// The indices of the rows whose operators pass a test.
#[inline(always)]
fn select_rows<'b>(
    rows: &[Row],
    buffer: &'b mut Vec<usize>,
    passes: impl Fn(OperatorId) -> bool,
) -> &'b [usize] {
    buffer.resize(rows.len(), 0);
    // Writing every index, and keeping only some, saves a branch that is hard to predict.
    let mut count = 0;
    for (index, row) in rows.iter().enumerate() {
        buffer[count] = index;
        count += usize::from(passes(row.operator));
    }
    &buffer[..count]
}

/// The union of a column's lanes for the children that are on `allowed` branches.
#[inline(always)]
fn below(row: &Row, allowed: Branches, column: &[SieveLanes]) -> SieveLanes {
    let mut lanes = SieveLanes::NONE;
    if allowed == Branches::ALL {
        for child in child_indices(row) {
            lanes |= column[child];
        }
    } else {
        for (child, branch) in child_indices(row).zip(Branches::to_children(row.operator)) {
            lanes |= column[child] & SieveLanes::all_if(allowed.meets(branch));
        }
    }
    lanes
}

#[inline(always)]
fn child_indices(row: &Row) -> impl Iterator<Item = usize> {
    row.children().iter().map(|&child| child as usize)
}
