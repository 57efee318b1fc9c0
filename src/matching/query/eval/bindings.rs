//! Hands out lanes to the ways of binding a query's variables in one entry.
//!
//! The entry's classes are numbered from 0, and those numbers are the variables' *values*. A *block* is as
//! many combinations of values as there are lanes: with 256 lanes and two variables, 16 values of each.
//! Most entries then need only one block. With one lane, a block is one binding.

use super::word::Word;
use crate::matching::query::program::{MAX_VARIABLES, Query};

/// How one variable's values are spread over the lanes.
#[derive(Default)]
struct Axis<W> {
    /// How many of its values a block has.
    width: usize,
    /// The lanes of each of those values, and then no lanes, for any other value.
    lanes_of: Vec<W>,
    /// For each count up to `width`, the lanes of the first so many values.
    lanes_below: Vec<W>,
    /// The lowest value in the current block.
    first: usize,
}

pub struct Bindings<W> {
    /// The numbers of the variables that the query uses.
    variables: Vec<usize>,
    axes: [Axis<W>; MAX_VARIABLES],
    /// The value that each node of the entry equals.
    pub values: Vec<u32>,
    pub value_count: usize,
}

impl<W: Word> Bindings<W> {
    pub fn new(query: &Query) -> Self {
        let variables = query.variables();
        let mut axes: [Axis<W>; MAX_VARIABLES] = Default::default();

        // The bits of a lane's number are shared among the variables as evenly as they can be.
        let lane_bits = W::COUNT.ilog2() as usize;
        let mut stride = 1;
        for (place, &variable) in variables.iter().enumerate() {
            let width = 1 << ((lane_bits + place) / variables.len());
            axes[variable] = Axis::new(width, stride);
            stride *= width;
        }
        Bindings { variables, axes, values: Vec::new(), value_count: 0 }
    }

    /// Binds the variable to a block's worth of values, from `first` on. Returns the value after them.
    #[inline]
    pub fn bind(&mut self, variable: usize, first: usize) -> usize {
        self.axes[variable].first = first;
        first + self.axes[variable].width
    }

    /// The lanes of this block in which every variable stands for some part.
    #[inline]
    pub fn in_use(&self) -> W {
        let mut lanes = W::ALL;
        if W::COUNT > 1 {
            for &variable in &self.variables {
                let axis = &self.axes[variable];
                lanes &= axis.lanes_below[axis.width.min(self.value_count - axis.first)];
            }
        }
        lanes
    }

    /// For each node, the lanes of this block in which it equals the variable.
    #[inline]
    pub fn equal_to(&self, variable: usize) -> impl Iterator<Item = W> {
        let Axis { width, first, .. } = self.axes[variable];
        let lanes_of = &self.axes[variable].lanes_of[..=width];
        self.values.iter().map(move |&value| {
            let offset = value.wrapping_sub(first as u32);
            if W::COUNT == 1 { W::all_if(offset == 0) } else { lanes_of[width.min(offset as usize)] }
        })
    }
}

impl<W: Word> Axis<W> {
    /// An axis whose value goes up by one every `stride` lanes, and starts again after `width` values.
    fn new(width: usize, stride: usize) -> Self {
        let mut lanes_of = vec![W::NONE; width + 1];
        for lane in 0..W::COUNT {
            lanes_of[lane / stride % width] |= W::only(lane);
        }

        let mut lanes_below = vec![W::NONE];
        for value in 0..width {
            lanes_below.push(lanes_below[value] | lanes_of[value]);
        }
        Axis { width, lanes_of, lanes_below, first: 0 }
    }
}
