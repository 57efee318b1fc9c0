//! For each relation, the parts that stand in it to some member of a set, in time linear in the tree.

use super::{members, reset};
use crate::eids::{NodeId, Tree};
use crate::query::syntax::{Relation, Side};

#[derive(Debug, Default)]
pub struct Scratch {
    flags: Vec<bool>,
    counts: Vec<u32>,
}

impl Scratch {
    /// `out` starts empty.
    pub fn related(&mut self, relation: Relation, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        let operators = relation.junction();
        let junction = |node| operators.is_some_and(|operators| operators.include(tree, node));
        match relation {
            Relation::Contains => mark_ancestors(tree, set, out),
            Relation::In => {
                out.copy_from_slice(set);
                spread_down(tree, out);
            }
            Relation::Beside(side) if side.comes_first() => {
                self.forked(tree, set, out, junction, |own, other| own < other)
            }
            Relation::Surrounds => self.forked(tree, set, out, junction, |own, other| own < other),
            Relation::Beside(_) | Relation::SurroundedBy => {
                self.forked(tree, set, out, junction, |own, other| own > other)
            }
            Relation::Overlaps => self.forked(tree, set, out, junction, |own, other| own != other),
            Relation::JustBeside(side) => self.just_beside(side, tree, set, out),
            Relation::AtEdge(side) => self.at_edge(side, tree, set, out),
            // In prefix order, the nodes that share a first leaf are a run that ends in that leaf.
            Relation::Starts => runs(tree).for_each(|run| out[run.clone()].fill(set[run].contains(&true))),
            Relation::Ends => {
                let ends = self.ends_of(tree, set);
                super::select(out, |node| ends[tree.end(node)]);
            }
            Relation::JustBefore => {
                reset(&mut self.flags, tree.size() + 1);
                runs(tree).for_each(|run| self.flags[run.start] = set[run.clone()].contains(&true));
                super::select(out, |node| self.flags[tree.end(node)]);
            }
            Relation::JustAfter => {
                let ends = self.ends_of(tree, set);
                runs(tree).for_each(|run| out[run.clone()].fill(ends[run.start]));
            }
            Relation::AnywhereBefore => {
                let last = members(set).last().unwrap_or(0);
                super::select(out, |node| tree.end(node) <= last);
            }
            Relation::AnywhereAfter => {
                let first_end = members(set).map(|member| tree.end(member)).min().unwrap_or(tree.size());
                out[first_end..].fill(true);
            }
        }
    }

    /// Marks the parts whose number of innermost members is `wanted`.
    pub fn counted(&mut self, tree: Tree<'_>, set: &[bool], wanted: impl Fn(u32) -> bool, out: &mut [bool]) {
        // By node, how many innermost members there are from it to the end of the tree.
        let from = &mut self.counts;
        reset(from, tree.size() + 1);
        for node in (0..tree.size()).rev() {
            let after = from[tree.end(node)];
            from[node] = from[node + 1] + u32::from(set[node] && from[node + 1] == after);
            out[node] = wanted(from[node] - after);
        }
    }

    /// By node, whether a member's subtree ends just before it.
    fn ends_of(&mut self, tree: Tree<'_>, set: &[bool]) -> &[bool] {
        reset(&mut self.flags, tree.size() + 1);
        members(set).for_each(|member| self.flags[tree.end(member)] = true);
        &self.flags
    }

    /// Marks the parts whose fork with a member is a junction, with their branches `in_order`.
    #[inline]
    fn forked(
        &mut self,
        tree: Tree<'_>,
        set: &[bool],
        out: &mut [bool],
        is_junction: impl Fn(NodeId) -> bool,
        in_order: impl Fn(NodeId, NodeId) -> bool,
    ) {
        let holds_member = &mut self.flags;
        reset(holds_member, tree.size());
        mark_ancestors(tree, set, holds_member);
        for fork in (0..tree.size()).filter(|&node| holds_member[node] && is_junction(node)) {
            for other in tree.children(fork).filter(|&branch| holds_member[branch]) {
                tree.children(fork).for_each(|own| out[own] |= in_order(own, other));
            }
        }
        spread_down(tree, out);
    }

    fn just_beside(&mut self, side: Side, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        // By node, whether a member is on the edge that would face the part.
        let faces = &mut self.flags;
        reset(faces, tree.size());
        let (along, across) = (side.along(), side.across());
        // Only ancestors of members can have one on an edge.
        mark_ancestors(tree, set, faces);
        for node in (0..tree.size()).rev() {
            if faces[node] && !set[node] {
                faces[node] = edge_children(tree, node, side).any(|child| faces[child]);
            }
        }
        for node in 0..tree.size() {
            if along.include(tree, node) {
                let mut earlier = node + 1;
                for later in tree.children(node).skip(1) {
                    let (own, other) = if side.comes_first() { (earlier, later) } else { (later, earlier) };
                    out[own] |= faces[other];
                    earlier = later;
                }
            }
            if out[node] && (along.include(tree, node) || across.include(tree, node)) {
                edge_children(tree, node, side.opposite()).for_each(|child| out[child] = true);
            }
        }
    }

    fn at_edge(&mut self, side: Side, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        // By node, whether it is on a member's edge, whatever the way there.
        let on_edge = &mut self.flags;
        on_edge.clear();
        on_edge.extend_from_slice(set);
        for node in 0..tree.size() {
            if on_edge[node] {
                let has_passed = out[node] || side.along().include(tree, node);
                for child in edge_children(tree, node, side) {
                    (on_edge[child], out[child]) = (true, has_passed);
                }
            }
        }
    }
}

/// The children that are on a side of the node.
#[inline]
fn edge_children(tree: Tree<'_>, node: NodeId, side: Side) -> impl Iterator<Item = NodeId> {
    let arity = tree.arity(node);
    let (skipped, taken) = if side.along().include(tree, node) {
        (if side.comes_first() { 0 } else { arity - 1 }, 1)
    } else {
        (0, if side.across().include(tree, node) { arity } else { 0 })
    };
    tree.children(node).skip(skipped).take(taken)
}

/// Marks the members and their ancestors.
#[inline]
fn mark_ancestors(tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
    let mut next_member = tree.size();
    for node in (0..tree.size()).rev() {
        next_member = if set[node] { node } else { next_member };
        out[node] = next_member < tree.end(node);
    }
}

/// Marks the descendants of the marked nodes.
#[inline]
fn spread_down(tree: Tree<'_>, flags: &mut [bool]) {
    let mut marked_until = 0;
    for (node, flag) in flags.iter_mut().enumerate() {
        marked_until = if *flag { marked_until.max(tree.end(node)) } else { marked_until };
        *flag = node < marked_until;
    }
}

/// For each leaf, the nodes whose first leaf it is.
fn runs(tree: Tree<'_>) -> impl Iterator<Item = std::ops::Range<NodeId>> {
    let mut start = 0;
    (0..tree.size())
        .filter(move |&node| tree.arity(node) == 0)
        .map(move |leaf| std::mem::replace(&mut start, leaf + 1)..leaf + 1)
}
