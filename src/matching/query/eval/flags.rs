//! Helpers for a set of parts that is kept as one `bool` for each node, in prefix order.
//!
//! The loops here zip slices and use `&` and `|` on the flags, so that they need no bounds checks
//! and no branches.

use crate::model::eids::NodeId;

/// The root is the first node in prefix order.
pub const ROOT: NodeId = 0;

/// Returns the members of a set, in reading order.
pub fn members(set: &[bool]) -> impl Iterator<Item = NodeId> {
    (0..set.len()).filter(|&node| set[node])
}

/// Makes `buffer` hold `size` default values, keeping its allocation.
#[inline]
pub fn reset<T: Copy + Default>(buffer: &mut Vec<T>, size: usize) {
    buffer.clear();
    buffer.resize(size, T::default());
}

/// Makes `out` the set of the nodes that pass a test.
#[inline]
pub fn select(out: &mut [bool], is_member: impl Fn(NodeId) -> bool) {
    for (node, flag) in out.iter_mut().enumerate() {
        *flag = is_member(node);
    }
}

/// Sets each flag of `out` by `rule`, from the same node's flags in `left` and `right`.
#[inline]
pub fn combine(out: &mut [bool], left: &[bool], right: &[bool], rule: impl Fn(bool, bool) -> bool) {
    for (flag, (&in_left, &in_right)) in out.iter_mut().zip(left.iter().zip(right)) {
        *flag = rule(in_left, in_right);
    }
}

#[inline]
pub fn intersect_with(set: &mut [bool], other: &[bool]) {
    for (flag, in_other) in set.iter_mut().zip(other) {
        *flag &= in_other;
    }
}

#[inline]
pub fn union_with(set: &mut [bool], other: &[bool]) {
    for (flag, in_other) in set.iter_mut().zip(other) {
        *flag |= in_other;
    }
}
