//! Hands out lanes to the ways of binding a query's variables in one entry.
//!
//! The entry's classes are numbered from 0, and those numbers are the variables' *values*. A *block* is as
//! many combinations of values as there are lanes: with 256 lanes and two variables, 16 values of each.
//! Most entries need only one block.

use super::classes::{Class, Classes};
use super::unfolded::Node;
use super::word::Lanes;
use crate::matching::query::{MAX_VARIABLES, Query};

/// How one variable's values are spread over the lanes.
#[derive(Default)]
struct Axis<const N: usize> {
    /// How many of its values a block has.
    width: usize,
    /// The lanes of each of those values, and then no lanes, for any other value.
    lanes_of: Vec<Lanes<N>>,
    /// For each count up to `width`, the lanes of the first so many values.
    lanes_below: Vec<Lanes<N>>,
    /// The lowest value in the current block.
    first: usize,
}

pub struct Bindings<const N: usize> {
    /// The numbers of the variables that the query uses.
    variables: Vec<usize>,
    axes: [Axis<N>; MAX_VARIABLES],
    /// The class of each node of the entry.
    classes: Vec<Class>,
    /// The value that each node equals.
    values: Vec<u32>,
    value_count: usize,
    /// For each class, one more than its value while an entry is being numbered, and otherwise zero.
    value_of_class: Vec<u32>,
}

impl<const N: usize> Bindings<N> {
    pub fn new(query: &Query, classes: &Classes<'_>) -> Self {
        let variables = query.variables();
        let mut axes: [Axis<N>; MAX_VARIABLES] = Default::default();

        // The bits of a lane's number are shared among the variables as evenly as they can be.
        let lane_bits = Lanes::<N>::COUNT.ilog2() as usize;
        let mut stride = 1;
        for (place, &variable) in variables.iter().enumerate() {
            let width = 1 << ((lane_bits + place) / variables.len());
            axes[variable] = Axis::new(width, stride);
            stride *= width;
        }

        let value_of_class = vec![0; classes.count()];
        Bindings { variables, axes, classes: Vec::new(), values: Vec::new(), value_count: 0, value_of_class }
    }

    /// Numbers the classes of an entry, and goes to its first block.
    pub fn start_entry(&mut self, nodes: &[Node], classes: &Classes<'_>) {
        if self.variables.is_empty() {
            return;
        }
        self.classes.clear();
        self.classes.extend(nodes.iter().map(|node| classes.of(node.part)));

        // The deepest parts recur most often, so they go first, where a match ends the search soonest.
        let mut count = 0;
        for &class in self.classes.iter().rev() {
            let value = &mut self.value_of_class[class as usize];
            let is_new = *value == 0;
            count += u32::from(is_new);
            *value = if is_new { count } else { *value };
        }
        self.value_count = count as usize;

        self.values.clear();
        self.values.extend(self.classes.iter().map(|&class| self.value_of_class[class as usize] - 1));
        for &class in &self.classes {
            self.value_of_class[class as usize] = 0;
        }
        for axis in &mut self.axes {
            axis.first = 0;
        }
    }

    /// Goes to the next block, and returns whether there is one.
    pub fn advance(&mut self) -> bool {
        for &variable in &self.variables {
            let axis = &mut self.axes[variable];
            axis.first += axis.width;
            if axis.first < self.value_count {
                return true;
            }
            axis.first = 0;
        }
        false
    }

    /// The lanes of this block in which every variable stands for some part.
    pub fn in_use(&self) -> Lanes<N> {
        let mut lanes = Lanes::ALL;
        for &variable in &self.variables {
            let axis = &self.axes[variable];
            lanes &= axis.lanes_below[axis.width.min(self.value_count - axis.first)];
        }
        lanes
    }

    /// For each node, the lanes of this block in which it equals the variable.
    #[inline]
    pub fn equal_to(&self, variable: usize) -> impl Iterator<Item = Lanes<N>> {
        let axis = &self.axes[variable];
        self.values
            .iter()
            .map(|&value| axis.lanes_of[(value as usize).wrapping_sub(axis.first).min(axis.width)])
    }
}

impl<const N: usize> Axis<N> {
    /// An axis whose value goes up by one every `stride` lanes, and starts again after `width` values.
    fn new(width: usize, stride: usize) -> Self {
        let mut lanes_of = vec![Lanes::NONE; width + 1];
        for lane in 0..Lanes::<N>::COUNT {
            lanes_of[lane / stride % width] |= Lanes::only(lane);
        }

        let mut lanes_below = vec![Lanes::NONE];
        for value in 0..width {
            lanes_below.push(lanes_below[value] | lanes_of[value]);
        }
        Axis { width, lanes_of, lanes_below, first: 0 }
    }
}
