//! Walks over a parsed tree, in time linear in its size.
//!
//! The walks rely on prefix order: a node's subtree is the range `node..tree.end(node)`. So a forward
//! walk meets parents before their children, and a backward walk meets children first.

use std::mem;

use crate::matching::query::eval::branches::Branches;
use crate::matching::query::eval::passes::{Pass, Spacing};
use crate::matching::query::eval::sequences::Rows;
use crate::model::eids::{NodeId, Tree};
use crate::model::index::{OperatorId, Row};

#[inline(always)]
pub fn operator_of(tree: Tree<'_>, node: NodeId) -> OperatorId {
    OperatorId { bits: tree.node(node).operator() }
}

impl Rows for Tree<'_> {
    #[inline(always)]
    fn row(&self, node: u32) -> Row {
        let node = node as NodeId;
        let mut children = [0; 3];
        for_each_child(*self, node, Branches::ALL, |position, child, _| children[position] = child as u32);
        Row::new(operator_of(*self, node), children)
    }

    #[inline(always)]
    fn operator(&self, node: u32) -> OperatorId {
        operator_of(*self, node as NodeId)
    }
}

/// Replaces a set by the nodes that a pass leads to from it.
pub fn follow(pass: Pass, tree: Tree<'_>, set: &mut [bool]) {
    // This spares the loops their bounds checks.
    let set = &mut set[..tree.size()];
    match pass {
        Pass::Up(Branches::ALL) => mark_ancestors(tree, set),
        Pass::Down(Branches::ALL) => mark_descendants(tree, set),
        Pass::Up(allowed) => for_each_ancestor(tree, set, |node, set| {
            if !set[node] {
                for_each_child(tree, node, allowed, |_, child, is_allowed| {
                    set[node] |= is_allowed & set[child]
                });
            }
        }),
        Pass::Down(allowed) => {
            for node in 0..tree.size() {
                if set[node] {
                    for_each_child(tree, node, allowed, |_, child, is_allowed| set[child] |= is_allowed);
                }
            }
        }
        // Going backwards clears each child before its parent marks it.
        Pass::OneDown(allowed) => {
            for node in (0..tree.size()).rev() {
                if mem::take(&mut set[node]) {
                    for_each_child(tree, node, allowed, |_, child, is_allowed| set[child] = is_allowed);
                }
            }
        }
        Pass::ToEarlierSibling(allowed, spacing) => {
            let reaches_far = spacing == Spacing::AnyGap;
            move_across(tree, allowed, set, |[_, second, third]| {
                [second | (third & reaches_far), third, false]
            });
        }
        Pass::ToLaterSibling(allowed, spacing) => {
            let reaches_far = spacing == Spacing::AnyGap;
            move_across(tree, allowed, set, |[first, second, _]| {
                [false, first, second | (first & reaches_far)]
            });
        }
        Pass::ToOtherSibling(allowed) => {
            move_across(tree, allowed, set, |[first, second, _]| [second, first, false])
        }
    }
}

/// Calls `visit` with the position of each child, the child, and whether its branch is `allowed`.
#[inline(always)]
fn for_each_child(
    tree: Tree<'_>,
    node: NodeId,
    allowed: Branches,
    mut visit: impl FnMut(usize, NodeId, bool),
) {
    let operator = operator_of(tree, node);
    let mut child = node + 1;
    // With a fixed number of rounds, the compiler unrolls this loop.
    for position in 0..3 {
        if position == operator.arity() {
            break;
        }
        if position > 0 {
            child = tree.end(child);
        }
        visit(position, child, allowed.meets(Branches::to_children(operator)[position]));
    }
}

/// Calls `visit` for each node that has a member below it, children first. It may add the node to the set.
#[inline(always)]
fn for_each_ancestor(tree: Tree<'_>, set: &mut [bool], mut visit: impl FnMut(NodeId, &mut [bool])) {
    let mut next_member = tree.size();
    for node in (0..tree.size()).rev() {
        if next_member < tree.end(node) {
            visit(node, set);
        }
        next_member = if set[node] { node } else { next_member };
    }
}

/// Gives the children of each node the flags that `rule` makes of theirs, if their branches are `allowed`.
#[inline(always)]
fn move_across(tree: Tree<'_>, allowed: Branches, set: &mut [bool], rule: impl Fn([bool; 3]) -> [bool; 3]) {
    for_each_ancestor(tree, set, |node, set| {
        let [first, second, third] = Branches::to_children(operator_of(tree, node));
        if !allowed.meets(first | second | third) {
            for_each_child(tree, node, allowed, |_, child, _| set[child] = false);
            return;
        }
        let mut flags = [false; 3];
        for_each_child(tree, node, allowed, |position, child, _| flags[position] = set[child]);
        let flags = rule(flags);
        for_each_child(tree, node, allowed, |position, child, is_allowed| {
            set[child] = is_allowed & flags[position]
        });
    });
    // The root has no siblings.
    set[0] = false;
}

/// Marks the ancestors of the nodes that are marked already.
#[inline]
fn mark_ancestors(tree: Tree<'_>, set: &mut [bool]) {
    // A node holds a member if the first member at or after it is within its subtree. The `if`
    // only picks a value, so it can be compiled without a branch.
    let mut next_member = tree.size();
    for (node, flag) in set.iter_mut().enumerate().rev() {
        next_member = if *flag { node } else { next_member };
        *flag = next_member < tree.end(node);
    }
}

/// Marks the descendants of the nodes that are marked already.
#[inline]
fn mark_descendants(tree: Tree<'_>, set: &mut [bool]) {
    // This is the furthest end of any marked subtree so far.
    let mut marked_until = 0;
    for (node, flag) in set.iter_mut().enumerate() {
        marked_until = if *flag { marked_until.max(tree.end(node)) } else { marked_until };
        *flag = node < marked_until;
    }
}
