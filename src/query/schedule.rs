//! Checks that a query's operations make sense, and finds the order in which to work them out.

use bitvec::prelude::*;

use super::program::{Facts, Op, OpId, QueryStage, Variables};
use super::syntax::Operator;

/// The bits of an item's signature.
const MAX_ITEMS: u32 = u128::BITS;

pub struct Refusal {
    pub op: OpId,
    pub message: String,
}

fn refuse<T>(op: OpId, message: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal { op, message: message.into() })
}

pub fn plan(ops: &[Op], result: OpId) -> Result<(Vec<Facts>, Vec<QueryStage>), Refusal> {
    let uses: Vec<BitVec> = (0..ops.len()).map(|op| reach(ops, op, |_| true)).collect();
    let variables = |op: OpId| {
        let bit = |used: OpId| if let Op::Variable(number) = ops[used] { 1 << number } else { 0 };
        uses[op].iter_ones().fold(bit(op), |all: Variables, used| all | bit(used))
    };
    let opposed = |op: OpId| ops[op].opposed_operand().map_or(0, variables);
    let is_sequence = sequences(ops);
    let mut facts: Vec<Facts> = (0..ops.len())
        .map(|op| Facts {
            is_sequence: is_sequence[op],
            is_recursive: uses[op][op],
            variables: variables(op),
            opposed_variables: opposed(op),
            ..Facts::default()
        })
        .collect();
    check(ops, result, &uses, &is_sequence)?;

    let mut wanted: Vec<OpId> =
        (0..ops.len()).filter(|&op| (op == result || uses[result][op]) && !is_sequence[op]).collect();
    let mut item_bits = 0;
    for &cut in wanted.iter().filter(|&&op| matches!(ops[op], Op::Cut(..))) {
        for inside in reach(ops, cut, |op| is_sequence[op]).iter_ones() {
            if is_sequence[inside] {
                facts[cut].opposed_variables |= opposed(inside);
                continue;
            }
            facts[cut].items.push(inside);
            if facts[inside].item_bit.is_none() {
                if item_bits == MAX_ITEMS {
                    return refuse(
                        inside,
                        format!(
                            "the query is over the limit of {MAX_ITEMS} different items in its sequences"
                        ),
                    );
                }
                facts[inside].item_bit = Some(item_bits);
                item_bits += 1;
            }
        }
    }

    for &reader in &wanted {
        let is_cut = matches!(ops[reader], Op::Cut(..));
        let read = if is_cut { facts[reader].items.clone() } else { ops[reader].operands().collect() };
        read.into_iter().for_each(|op| facts[op].readers.push(reader));
    }

    // An operation uses more than any that it uses outside its own cycle.
    let cycle = |op: OpId| uses[op].iter_ones().find(|&used| uses[used][op]).unwrap_or(op);
    // Within a cycle cuts go last, being the slowest, so that their first run has something to find.
    let turn = |op: OpId| (matches!(ops[op], Op::Cut(..)), matches!(ops[op], Op::Defined(_)));
    wanted
        .sort_by_cached_key(|&op| (uses[op].count_ones() + usize::from(!uses[op][op]), cycle(op), turn(op)));
    let stage = |ops: &[OpId]| QueryStage {
        ops: ops.to_vec(),
        is_recursive: facts[ops[0]].is_recursive,
        variables: facts[ops[0]].variables,
    };
    let stages = wanted.chunk_by(|&a, &b| uses[a][b] && uses[b][a]).map(stage).collect();
    Ok((facts, stages))
}

/// The operands of `top`, and theirs in turn for each that it is to `pass`.
fn reach(ops: &[Op], top: OpId, pass: impl Fn(OpId) -> bool) -> BitVec {
    let (mut reached, mut pending) = (bitvec![0; ops.len()], vec![top]);
    while let Some(op) = pending.pop() {
        pending
            .extend(ops[op].operands().filter(|&operand| !reached.replace(operand, true) && pass(operand)));
    }
    reached
}

/// Whether it takes sequences as it does sets, and gives what it takes.
fn takes_either(op: &Op) -> bool {
    matches!(op, Op::Defined(_) | Op::Binary(Operator::Or | Operator::Equals | Operator::Not, ..))
}

fn makes_sequence(op: &Op) -> bool {
    matches!(op, Op::Repeat(..) | Op::Binary(Operator::Then | Operator::With, ..))
}

fn sequences(ops: &[Op]) -> Vec<bool> {
    let is_sequence = |op: OpId| {
        makes_sequence(&ops[op])
            || (takes_either(&ops[op])
                && reach(ops, op, |inner| takes_either(&ops[inner]))
                    .iter_ones()
                    .any(|inner| makes_sequence(&ops[inner])))
    };
    (0..ops.len()).map(is_sequence).collect()
}

fn check(ops: &[Op], result: OpId, uses: &[BitVec], is_sequence: &[bool]) -> Result<(), Refusal> {
    const SEQUENCE: &str = "`then`, `with`, `Anything`, *, + and ? make a sequence";
    for (id, op) in ops.iter().enumerate() {
        if op.opposed_operand().is_some_and(|operand| uses[operand][id]) {
            return refuse(
                id,
                "a name can't be defined through the right side of `not`, `exactly` or an ordinal, since it could then contradict itself",
            );
        }
        let wants_parts = !takes_either(op) && !makes_sequence(op) && !matches!(op, Op::Cut(..));
        if wants_parts && op.operands().any(|operand| is_sequence[operand]) {
            return refuse(
                id,
                format!(
                    "expected parts here, but {SEQUENCE}; put that in row( ), column( ) or word( ), or bracket this operator with its own operands"
                ),
            );
        }
    }
    if is_sequence[result] {
        return refuse(
            result,
            format!("{SEQUENCE}, which must be inside row( ), column( ) or word( ); any one part is Part"),
        );
    }
    Ok(())
}
