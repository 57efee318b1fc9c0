//! Checks that a query's operations make sense, and finds the order in which to compute them.
//!
//! Only sets are put in order. A sequence has no value of its own: the cut that holds it reads the
//! sequence's items directly.

use bitvec::prelude::*;

use super::program::{Op, OpFacts, OpId, QueryStage, VariableSet};
use super::syntax::Operator;

/// The most different items in all of a query's sequences. Each needs a bit of a signature.
const MAX_ITEMS: u32 = u128::BITS;

const WHAT_MAKES_A_SEQUENCE: &str = "`then`, `with`, `Anything`, *, + and ? make a sequence";

pub struct Schedule {
    /// The facts about each operation.
    pub facts: Vec<OpFacts>,
    pub stages: Vec<QueryStage>,
}

/// A mistake in a query, with the operation at which to report it.
pub struct ScheduleError {
    pub op: OpId,
    pub message: String,
}

/// Checks all the operations, and orders those that `result` needs.
pub fn schedule(ops: &[Op], result: OpId) -> Result<Schedule, ScheduleError> {
    let mut scheduler = Scheduler::new(ops);
    scheduler.check(result)?;

    let sets = scheduler.sets_needed_for(result);
    for &set in &sets {
        if matches!(ops[set], Op::Cut(..)) {
            scheduler.record_items(set)?;
        }
        scheduler.record_as_reader(set);
    }

    let stages = scheduler.order_in_stages(sets);
    Ok(Schedule { facts: scheduler.facts, stages })
}

struct Scheduler<'a> {
    ops: &'a [Op],
    /// For each operation, a bit for each operation that it uses, however indirectly. An operation
    /// uses itself only if it is on a cycle.
    uses: Vec<BitVec>,
    facts: Vec<OpFacts>,
    /// How many sets have been given an item's bit.
    item_count: u32,
}

impl<'a> Scheduler<'a> {
    /// Finds the facts that hold of each operation whether or not the result needs it.
    fn new(ops: &'a [Op]) -> Self {
        let uses: Vec<BitVec> = (0..ops.len()).map(|id| reachable(ops, id, |_| true)).collect();

        let mut facts = Vec::with_capacity(ops.len());
        for (id, op) in ops.iter().enumerate() {
            let opposed_variables = match op.opposed_operand() {
                Some(operand) => variables_of(ops, operand, &uses[operand]),
                None => 0,
            };
            facts.push(OpFacts {
                is_sequence: is_sequence(ops, id),
                is_recursive: uses[id][id],
                variables: variables_of(ops, id, &uses[id]),
                opposed_variables,
                ..OpFacts::default()
            });
        }
        Scheduler { ops, uses, facts, item_count: 0 }
    }

    fn uses(&self, user: OpId, used: OpId) -> bool {
        self.uses[user][used]
    }

    fn share_a_cycle(&self, a: OpId, b: OpId) -> bool {
        self.uses(a, b) && self.uses(b, a)
    }

    fn check(&self, result: OpId) -> Result<(), ScheduleError> {
        for (id, op) in self.ops.iter().enumerate() {
            if op.opposed_operand().is_some_and(|operand| self.uses(operand, id)) {
                let message = "a name can't be defined through the right side of `not`, `exactly` or an ordinal, since it could then contradict itself";
                return Err(ScheduleError { op: id, message: message.into() });
            }
            if takes_only_sets(op) && op.operands().any(|operand| self.facts[operand].is_sequence) {
                let message = format!(
                    "expected parts here, but {WHAT_MAKES_A_SEQUENCE}; put that in row( ), column( ) or word( ), or bracket this operator with its own operands"
                );
                return Err(ScheduleError { op: id, message });
            }
        }

        if self.facts[result].is_sequence {
            let message = format!(
                "{WHAT_MAKES_A_SEQUENCE}, which must be inside row( ), column( ) or word( ); any one part is Part"
            );
            return Err(ScheduleError { op: result, message });
        }
        Ok(())
    }

    fn sets_needed_for(&self, result: OpId) -> Vec<OpId> {
        let is_needed = |id| id == result || self.uses(result, id);
        (0..self.ops.len()).filter(|&id| is_needed(id) && !self.facts[id].is_sequence).collect()
    }

    /// Records the items and the opposed variables of a cut's sequence.
    fn record_items(&mut self, cut: OpId) -> Result<(), ScheduleError> {
        let in_sequence = reachable(self.ops, cut, |id| self.facts[id].is_sequence);
        for id in in_sequence.iter_ones() {
            if self.facts[id].is_sequence {
                self.facts[cut].opposed_variables |= self.facts[id].opposed_variables;
                self.facts[cut].has_negation |= self.ops[id].opposed_operand().is_some();
            } else {
                self.facts[cut].items.push(id);
                self.assign_item_bit(id)?;
            }
        }
        Ok(())
    }

    fn assign_item_bit(&mut self, item: OpId) -> Result<(), ScheduleError> {
        if self.facts[item].item_bit.is_some() {
            return Ok(());
        }
        if self.item_count == MAX_ITEMS {
            let message =
                format!("the query is over the limit of {MAX_ITEMS} different items in its sequences");
            return Err(ScheduleError { op: item, message });
        }
        self.facts[item].item_bit = Some(self.item_count);
        self.item_count += 1;
        Ok(())
    }

    /// Adds `reader` to the readers of each set that it is computed from.
    fn record_as_reader(&mut self, reader: OpId) {
        let inputs = match &self.ops[reader] {
            Op::Cut(..) => self.facts[reader].items.clone(),
            op => op.operands().collect(),
        };
        for input in inputs {
            self.facts[input].readers.push(reader);
        }
    }

    fn order_in_stages(&self, mut sets: Vec<OpId>) -> Vec<QueryStage> {
        sets.sort_by_cached_key(|&id| self.stage_order(id));

        let mut stages = Vec::new();
        for ops in sets.chunk_by(|&a, &b| self.share_a_cycle(a, b)) {
            // All the operations of a cycle have the same variables.
            let facts = &self.facts[ops[0]];
            stages.push(QueryStage {
                ops: ops.to_vec(),
                is_recursive: facts.is_recursive,
                variables: facts.variables,
            });
        }
        stages
    }

    fn stage_order(&self, id: OpId) -> StageOrder {
        let used = &self.uses[id];
        let closure_size = if self.uses(id, id) { used.count_ones() } else { used.count_ones() + 1 };
        StageOrder {
            closure_size,
            cycle: used.iter_ones().find(|&other| self.uses(other, id)).unwrap_or(id),
            is_cut: matches!(self.ops[id], Op::Cut(..)),
            is_name: matches!(self.ops[id], Op::Defined(_)),
        }
    }
}

/// The key that sorts sets into the order in which they are computed. Earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StageOrder {
    /// The number of operations that the set uses, counting itself. It is larger than that of
    /// anything that the set uses outside its own cycle, so operands come first.
    closure_size: usize,
    /// The first operation of the set's cycle, or else the set itself. It keeps a cycle together.
    cycle: OpId,
    /// Within a cycle, cuts go last. They are the slowest, so their first run should have
    /// something to find.
    is_cut: bool,
    /// A name only copies its body, so it goes after the other operations.
    is_name: bool,
}

/// Returns a bit for each operand of `start`, and in turn for each operand of those that the walk
/// may `pass_through`.
fn reachable(ops: &[Op], start: OpId, pass_through: impl Fn(OpId) -> bool) -> BitVec {
    let mut reached = bitvec![0; ops.len()];
    let mut pending = vec![start];
    while let Some(id) = pending.pop() {
        for operand in ops[id].operands() {
            if reached[operand] {
                continue;
            }
            reached.set(operand, true);
            if pass_through(operand) {
                pending.push(operand);
            }
        }
    }
    reached
}

/// Returns the variables among the operation `id` and the operations that it has `used`.
fn variables_of(ops: &[Op], id: OpId, used: &BitSlice) -> VariableSet {
    let mut variables = 0;
    for other in used.iter_ones().chain([id]) {
        if let Op::Variable(number) = ops[other] {
            variables |= 1 << number;
        }
    }
    variables
}

fn is_sequence(ops: &[Op], id: OpId) -> bool {
    if !follows_its_operands(&ops[id]) {
        return makes_sequence(&ops[id]);
    }
    let sources = reachable(ops, id, |inner| follows_its_operands(&ops[inner]));
    sources.iter_ones().any(|source| makes_sequence(&ops[source]))
}

/// Whether the operation yields a sequence if any operand is one, and a set otherwise.
fn follows_its_operands(op: &Op) -> bool {
    matches!(op, Op::Defined(_) | Op::Binary(Operator::Or | Operator::Equals | Operator::Not, ..))
}

/// Whether the operation yields a sequence whatever its operands are.
fn makes_sequence(op: &Op) -> bool {
    matches!(op, Op::Repeat(..) | Op::Binary(Operator::Then | Operator::With, ..))
}

fn takes_only_sets(op: &Op) -> bool {
    !follows_its_operands(op) && !makes_sequence(op) && !matches!(op, Op::Cut(..))
}
