//! Gives parsed trees to a query's runner.

use anyhow::{Result, ensure};
use foldhash::HashMap;

use super::walks;
use crate::matching::pattern::Matcher;
use crate::matching::query::eval::classes::{Class, ClassKey, ClassNumbers};
use crate::matching::query::eval::passes::Pass;
use crate::matching::query::eval::runner::{Entry, Runner};
use crate::matching::query::eval::sequences::Rows;
use crate::matching::query::program::{Op, OpId, Query};
use crate::model::eids::{NodeId, OwnedText, Tree};
use crate::model::index::OperatorId;

/// The most flags in all the sets for one entry. A flag is a byte, so this caps them at 512 MiB.
const MAX_FLAGS: usize = 512 << 20;

/// The steps that any entry may take. More would let costlier queries finish, and would make a
/// hopeless one take longer to fail.
const STEPS_PER_ENTRY: usize = 600_000_000;
/// The further steps for each node. They let the longest query make one pass for each of its
/// operations, however large the entry is.
const STEPS_PER_NODE: usize = 1_000;

/// The room that the classes may always keep. It is enough that ordinary entries never reallocate,
/// and little enough to clear quickly.
const KEPT_CLASSES: usize = 100;

/// Runs one query on one thread.
pub struct Evaluator<'q> {
    query: &'q Query,
    runner: Runner<'q, bool>,
    scratch: Scratch,
    /// For each node, whether the query denotes it.
    found: Vec<bool>,
}

/// The memory that is reused from tree to tree.
#[derive(Default)]
struct Scratch {
    patterns: Matcher,
    classes: ClassNumbers,
    counts: Vec<u32>,
}

impl<'q> Evaluator<'q> {
    pub fn new(query: &'q Query) -> Self {
        Evaluator { query, runner: Runner::new(query), scratch: Scratch::default(), found: Vec::new() }
    }

    /// Whether the query denotes any part of the entry.
    pub fn matches(&mut self, tree: Tree<'_>) -> Result<bool> {
        self.runner.matches(&mut ParsedEntry::new(self.query, tree, &mut self.scratch)?)
    }

    /// Adds the parts that the query denotes to `parts`, in reading order.
    pub fn parts(&mut self, tree: Tree<'_>, parts: &mut Vec<NodeId>) -> Result<()> {
        self.find(tree)?;
        parts.extend(members(&self.found));
        Ok(())
    }

    /// Adds the parts to show in colour to `marks`.
    ///
    /// These are the parts found. But colouring a whole entry would tell nothing, so if the root is
    /// found, they are the parts whose heads the query names.
    pub fn marks(&mut self, tree: Tree<'_>, marks: &mut Vec<NodeId>) -> Result<()> {
        self.find(tree)?;
        let is_root_found = self.found[0];
        if !is_root_found {
            marks.extend(members(&self.found));
            return Ok(());
        }

        for &op in self.query.stages.iter().flat_map(|stage| &stage.ops) {
            if matches!(self.query.ops[op], Op::Heads(_)) {
                marks.extend(members(self.runner.set(op)));
            }
        }
        Ok(())
    }

    fn find(&mut self, tree: Tree<'_>) -> Result<()> {
        self.runner.find(&mut ParsedEntry::new(self.query, tree, &mut self.scratch)?, &mut self.found)
    }
}

/// Returns the members of a set, in reading order.
fn members(set: &[bool]) -> impl Iterator<Item = NodeId> {
    (0..set.len()).filter(|&node| set[node])
}

struct ParsedEntry<'a> {
    query: &'a Query,
    tree: Tree<'a>,
    scratch: &'a mut Scratch,
}

impl<'a> ParsedEntry<'a> {
    #[inline]
    fn new(query: &'a Query, tree: Tree<'a>, scratch: &'a mut Scratch) -> Result<Self> {
        let flag_count = tree.size().saturating_mul(query.ops.len());
        ensure!(flag_count <= MAX_FLAGS, "the query has too many operators for an entry this large");
        Ok(ParsedEntry { query, tree, scratch })
    }
}

impl Entry for ParsedEntry<'_> {
    type Word = bool;

    #[inline]
    fn size(&self) -> usize {
        self.tree.size()
    }

    #[inline]
    fn step_limit(&self) -> usize {
        STEPS_PER_NODE.saturating_mul(self.size()).saturating_add(STEPS_PER_ENTRY)
    }

    #[inline]
    fn rows(&self) -> impl Rows {
        self.tree
    }

    #[inline]
    fn reading_order(&mut self) -> impl DoubleEndedIterator<Item = NodeId> {
        0..self.size()
    }

    fn number_classes(&mut self, values: &mut Vec<Class>) -> usize {
        let tree = self.tree;
        let classes = &mut self.scratch.classes;
        classes.clear(tree.size().max(KEPT_CLASSES));
        values.resize(tree.size(), 0);
        // A tree has a new symbol for each use of a long functor, so one use stands for the rest.
        let mut long_functors: Option<HashMap<OwnedText, u32>> = None;

        // Going backwards classifies children before their parents.
        for node in (0..tree.size()).rev() {
            if let Some(head) = tree.head(node) {
                values[node] = classes.add(ClassKey::Head(self.query.head_for_variables(head)));
                continue;
            }
            let mut operator = walks::operator_of(tree, node);
            if operator.character().is_none() {
                let symbol = long_functors.get_or_insert_default().entry(tree.functor(node).into());
                operator = OperatorId::new(*symbol.or_insert(operator.functor()), operator.arity());
            }
            let mut children = [0; 3];
            for (class, child) in children.iter_mut().zip(tree.children(node)) {
                *class = values[child];
            }
            values[node] = classes.add(ClassKey::Structure(operator, children));
        }

        // The values are tried in rising order, which this makes reading order.
        let count = classes.count();
        for value in values {
            *value = count as Class - 1 - *value;
        }
        count
    }

    #[inline]
    fn test(&mut self, op: OpId, sets: &[Vec<bool>], out: &mut Vec<bool>) -> Result<()> {
        let tree = self.tree;
        let nodes = 0..tree.size();
        match self.query.ops[op] {
            Op::Heads(ref heads) => heads.select(tree, out),
            Op::Pattern(ref pattern) => {
                out.resize(tree.size(), false);
                self.scratch.patterns.match_every_node(pattern, tree, out)?;
            }
            Op::Regex(ref regex) => {
                for node in tree.nodes(nodes) {
                    out.push(regex.is_match(node.label())?);
                }
            }
            Op::Font(ref font) => out.extend(nodes.map(|node| font.covers(tree.head(node)))),
            Op::Strokes(operand, range) => {
                out.extend(&sets[operand]);
                for (node, flag) in out.iter_mut().enumerate() {
                    *flag = *flag && self.query.has_strokes(tree.head(node), range);
                }
            }
            _ => unreachable!("no other operation tests single parts"),
        }
        Ok(())
    }

    #[inline]
    fn follow(&self, pass: Pass, set: &mut [bool]) {
        walks::follow(pass, self.tree, set);
    }

    #[inline]
    fn count(&mut self, count: u32, exactly: bool, set: &mut [bool]) {
        // For each node, the number of innermost members from there to the end of the tree.
        let count_from = &mut self.scratch.counts;
        count_from.resize(set.len() + 1, 0);
        count_from[set.len()] = 0;

        for (node, flag) in set.iter_mut().enumerate().rev() {
            let after_subtree = count_from[self.tree.end(node)];
            let is_innermost = *flag && count_from[node + 1] == after_subtree;
            count_from[node] = count_from[node + 1] + u32::from(is_innermost);

            let inside = count_from[node] - after_subtree;
            *flag = inside == count || (inside > count && !exactly);
        }
    }
}
