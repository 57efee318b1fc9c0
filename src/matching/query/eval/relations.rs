//! Finds the parts that stand in a relation to some member of a set, in time linear in the tree.
//!
//! For `A left of B` the set is B, and every part that is left of one of its members gets marked.
//! The evaluator then keeps those that are in A. docs/queries.md defines each relation.
//!
//! The passes rely on prefix order: a node's subtree is the range `node..tree.end(node)`. So a
//! forward pass meets parents before their children, and a backward pass meets children first.

use std::ops::Range;

use super::flags::{members, reset, select};
use crate::matching::query::operators::FunctorSet;
use crate::matching::query::syntax::{Relation, Side};
use crate::model::eids::{NodeId, Tree};

/// The buffers that the passes work in, kept so that no pass allocates.
///
/// In each method, `set` is the relation's right side, and `out` starts empty.
#[derive(Debug, Default)]
pub struct RelationFinder {
    flags: Vec<bool>,
    counts: Vec<u32>,
}

impl RelationFinder {
    /// Marks the parts that stand in `relation` to some member of `set`.
    pub fn mark_related(&mut self, relation: Relation, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        let junction = relation.junction();
        let comes_earlier = |own: NodeId, other: NodeId| own < other;
        let comes_later = |own: NodeId, other: NodeId| own > other;
        match relation {
            Relation::Contains => mark_ancestors(tree, set, out),
            Relation::In => {
                out.copy_from_slice(set);
                mark_descendants(tree, out);
            }
            Relation::Beside(Side::Left | Side::Top) | Relation::Surrounds => {
                self.mark_across_fork(tree, set, junction, comes_earlier, out);
            }
            Relation::Beside(Side::Right | Side::Bottom) | Relation::SurroundedBy => {
                self.mark_across_fork(tree, set, junction, comes_later, out);
            }
            Relation::Overlaps => self.mark_across_fork(tree, set, junction, |own, other| own != other, out),
            Relation::JustBeside(side) => self.mark_just_beside(side, tree, set, out),
            Relation::AtEdge(side) => self.mark_at_edge(side, tree, set, out),
            Relation::Starts => {
                for run in first_leaf_runs(tree) {
                    let has_member = set[run.clone()].contains(&true);
                    out[run].fill(has_member);
                }
            }
            Relation::Ends => {
                let member_ends_at = self.member_ends(tree, set);
                select(out, |node| member_ends_at[tree.end(node)]);
            }
            Relation::JustBefore => {
                let member_starts_at = self.member_starts(tree, set);
                select(out, |node| member_starts_at[tree.end(node)]);
            }
            Relation::JustAfter => {
                let member_ends_at = self.member_ends(tree, set);
                for run in first_leaf_runs(tree) {
                    let follows_member = member_ends_at[run.start];
                    out[run].fill(follows_member);
                }
            }
            Relation::AnywhereBefore => {
                let last_member = members(set).last().unwrap_or(0);
                select(out, |node| tree.end(node) <= last_member);
            }
            Relation::AnywhereAfter => {
                let first_end = members(set).map(|member| tree.end(member)).min();
                out[first_end.unwrap_or(tree.size())..].fill(true);
            }
        }
    }

    /// Marks the parts that contain a number of innermost members that `accepts` allows. A member
    /// is innermost if it has no other member inside it.
    pub fn mark_by_count(
        &mut self,
        tree: Tree<'_>,
        set: &[bool],
        accepts: impl Fn(u32) -> bool,
        out: &mut [bool],
    ) {
        // For each node, the number of innermost members from there to the end of the tree.
        let count_from = &mut self.counts;
        reset(count_from, tree.size() + 1);

        for node in (0..tree.size()).rev() {
            let after_subtree = count_from[tree.end(node)];
            let is_innermost = set[node] && count_from[node + 1] == after_subtree;
            count_from[node] = count_from[node + 1] + u32::from(is_innermost);
            out[node] = accepts(count_from[node] - after_subtree);
        }
    }

    /// Returns a flag for each position, up to the tree's size, at which a member's subtree ends.
    fn member_ends(&mut self, tree: Tree<'_>, set: &[bool]) -> &[bool] {
        reset(&mut self.flags, tree.size() + 1);
        for member in members(set) {
            self.flags[tree.end(member)] = true;
        }
        &self.flags
    }

    /// Returns a flag for each position, up to the tree's size, that starts a run with a member in
    /// it. Any subtree that ends at that position is just before the member.
    #[inline]
    fn member_starts(&mut self, tree: Tree<'_>, set: &[bool]) -> &[bool] {
        reset(&mut self.flags, tree.size() + 1);
        for run in first_leaf_runs(tree) {
            let start = run.start;
            self.flags[start] = set[run].contains(&true);
        }
        &self.flags
    }

    /// Marks the parts whose fork with a member is a `junction`. The fork of two parts is the lowest
    /// node above both. `in_order` is given the fork's child that leads to the part, and then the
    /// one that leads to the member.
    #[inline]
    fn mark_across_fork(
        &mut self,
        tree: Tree<'_>,
        set: &[bool],
        junction: Option<FunctorSet>,
        in_order: impl Fn(NodeId, NodeId) -> bool,
        out: &mut [bool],
    ) {
        let holds_member = &mut self.flags;
        reset(holds_member, tree.size());
        mark_ancestors(tree, set, holds_member);

        let is_junction = |node| junction.is_some_and(|operators| operators.include(tree, node));
        for fork in (0..tree.size()).filter(|&node| holds_member[node] && is_junction(node)) {
            for other in tree.children(fork).filter(|&child| holds_member[child]) {
                for own in tree.children(fork) {
                    out[own] |= in_order(own, other);
                }
            }
        }
        mark_descendants(tree, out);
    }

    /// Marks the parts that touch a member on its `side`.
    fn mark_just_beside(&mut self, side: Side, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        let has_member_on_edge = self.nodes_with_member_on_edge(side, tree, set);
        let along = side.along();
        let across = side.across();

        for node in 0..tree.size() {
            // Of two neighbouring children, mark the one on that side if a member faces it.
            if along.include(tree, node) {
                let mut earlier = node + 1;
                for later in tree.children(node).skip(1) {
                    let own = if side.comes_first() { earlier } else { later };
                    let other = if side.comes_first() { later } else { earlier };
                    out[own] |= has_member_on_edge[other];
                    earlier = later;
                }
            }

            // Whatever is on the facing edge of a marked part touches the member too.
            if out[node] && (along.include(tree, node) || across.include(tree, node)) {
                for child in children_on_edge(tree, node, side.opposite()) {
                    out[child] = true;
                }
            }
        }
    }

    /// Returns a flag for each node that is a member, or has one on its edge at `side`.
    #[inline]
    fn nodes_with_member_on_edge(&mut self, side: Side, tree: Tree<'_>, set: &[bool]) -> &[bool] {
        let flags = &mut self.flags;
        reset(flags, tree.size());

        // Only the ancestors of members can have one on an edge, so only they are looked into.
        mark_ancestors(tree, set, flags);
        for node in (0..tree.size()).rev() {
            if flags[node] && !set[node] {
                flags[node] = children_on_edge(tree, node, side).any(|child| flags[child]);
            }
        }
        flags
    }

    /// Marks the parts on a member's edge at `side`. The way down to the part must pass a node that
    /// runs along that direction: nothing is at the left of a character that has only columns.
    fn mark_at_edge(&mut self, side: Side, tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
        // For each node, whether it is on a member's edge, whatever the way there.
        let is_on_edge = &mut self.flags;
        is_on_edge.clear();
        is_on_edge.extend_from_slice(set);

        for node in 0..tree.size() {
            if !is_on_edge[node] {
                continue;
            }
            let has_passed_along = out[node] || side.along().include(tree, node);
            for child in children_on_edge(tree, node, side) {
                is_on_edge[child] = true;
                out[child] = has_passed_along;
            }
        }
    }
}

/// Returns the children that touch the node's `side`. For the left side, that is the first child
/// of a row, every child of a column, and no child of anything else.
#[inline]
fn children_on_edge(tree: Tree<'_>, node: NodeId, side: Side) -> impl Iterator<Item = NodeId> {
    let arity = tree.arity(node);
    let indices = if side.along().include(tree, node) {
        if side.comes_first() { 0..1 } else { arity - 1..arity }
    } else if side.across().include(tree, node) {
        0..arity
    } else {
        0..0
    };
    tree.children(node).skip(indices.start).take(indices.end - indices.start)
}

/// Marks the members and their ancestors.
#[inline]
fn mark_ancestors(tree: Tree<'_>, set: &[bool], out: &mut [bool]) {
    // A node holds a member if the first member at or after it is within its subtree. The `if`
    // only picks a value, so it can be compiled without a branch.
    let mut next_member = tree.size();
    for node in (0..tree.size()).rev() {
        next_member = if set[node] { node } else { next_member };
        out[node] = next_member < tree.end(node);
    }
}

/// Marks the descendants of the nodes that are marked already.
#[inline]
fn mark_descendants(tree: Tree<'_>, flags: &mut [bool]) {
    // This is the furthest end of any marked subtree so far.
    let mut marked_until = 0;
    for (node, flag) in flags.iter_mut().enumerate() {
        marked_until = if *flag { marked_until.max(tree.end(node)) } else { marked_until };
        *flag = node < marked_until;
    }
}

/// Returns, for each leaf, the nodes whose first leaf it is. In prefix order they are a run that
/// ends in that leaf: `⿰⿱日月木` has the runs `⿰⿱日`, `月` and `木`.
fn first_leaf_runs(tree: Tree<'_>) -> impl Iterator<Item = Range<NodeId>> {
    let leaves = (0..tree.size()).filter(move |&node| tree.arity(node) == 0);
    let mut start = 0;
    leaves.map(move |leaf| {
        let run = start..leaf + 1;
        start = run.end;
        run
    })
}
