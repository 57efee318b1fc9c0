//! A small convolutional network, which turns features into a vector. Two pictures of one character get nearly the same.
//!
//! Its file is the layers in order. Each has four 16-bit numbers: the side of its window, its stride, and how many
//! inputs and outputs a cell has. Then come a scale and then a bias for each output, as 32-bit floats. Last are the
//! weights as signed bytes, by the window's row, its column, the input and the output. All is little-endian.

use super::features::{Features, GRID, USUAL_FEATURE};
use crate::support::system::with_widest_vectors;

pub const DIMENSIONS: usize = 64;

/// Its length is 1.
pub type Vector = [f32; DIMENSIONS];

/// The outputs are worked out so many at a time, which fit in registers.
const OUTPUTS_AT_ONCE: usize = 32;

pub struct Network<'a> {
    layers: Vec<Layer<'a>>,
}

struct Layer<'a> {
    window: usize,
    stride: usize,
    inputs: usize,
    outputs: usize,
    scales: &'a [[u8; 4]],
    biases: &'a [[u8; 4]],
    weights: &'a [u8],
}

/// The number and the value of each input of a cell that is not zero. Most are zero.
type Cell = Vec<(usize, f32)>;

impl<'a> Network<'a> {
    pub fn built_in() -> Network<'static> {
        Network::new(include_bytes!("../../dicts/ocr-network.bin"))
    }

    /// The bytes are used where they lie. They must be what training/train.py wrote.
    pub fn new(mut bytes: &'a [u8]) -> Network<'a> {
        let mut layers = Vec::new();
        while !bytes.is_empty() {
            let mut take = |length: usize| bytes.split_off(..length).expect("the network's file is whole");
            let mut number = || usize::from(u16::from_le_bytes(take(2).as_chunks().0[0]));
            let (window, stride, inputs, outputs) = (number(), number(), number(), number());
            let (scales, _) = take(4 * outputs).as_chunks();
            let (biases, _) = take(4 * outputs).as_chunks();
            let weights = take(window * window * inputs * outputs);
            layers.push(Layer { window, stride, inputs, outputs, scales, biases, weights });
        }
        Network { layers }
    }

    pub fn vector_of(&self, features: &Features) -> Vector {
        let mut values: Vec<f32> =
            features.iter().map(|&feature| f32::from(feature) / USUAL_FEATURE).collect();
        let mut side = GRID;
        for layer in &self.layers {
            values = layer.apply(&rectified(&values, layer.inputs), side);
            side /= layer.stride;
        }
        normalised(values.try_into().expect("the last layer has one cell"))
    }
}

pub fn normalised(mut vector: Vector) -> Vector {
    let length = vector.iter().map(|value| value * value).sum::<f32>().sqrt();
    for value in &mut vector {
        *value /= length;
    }
    vector
}

/// Keeps only the positive values.
fn rectified(values: &[f32], per_cell: usize) -> Vec<Cell> {
    let positive = |cell: &[f32]| {
        // Each value is written, and then kept or not, since a branch would be guessed wrongly half the time.
        let mut kept = vec![(0, 0.0); per_cell];
        let mut count = 0;
        for (input, &value) in cell.iter().enumerate() {
            kept[count] = (input, value);
            count += usize::from(value > 0.0);
        }
        kept.truncate(count);
        kept
    };
    values.chunks_exact(per_cell).map(positive).collect()
}

impl Layer<'_> {
    /// `side` is that of the grid of `cells`.
    fn apply(&self, cells: &[Cell], side: usize) -> Vec<f32> {
        // A window that is smaller than the grid may hang over its edge.
        let overhang = if self.window < side { self.window / 2 } else { 0 };
        let mut values = Vec::new();
        let mut taps = Vec::new();
        for top in (0..side).step_by(self.stride) {
            for left in (0..side).step_by(self.stride) {
                taps.clear();
                for (tap, weights) in self.weights.chunks_exact(self.inputs * self.outputs).enumerate() {
                    let row = (top + tap / self.window).wrapping_sub(overhang);
                    let column = (left + tap % self.window).wrapping_sub(overhang);
                    if row < side && column < side {
                        taps.push((&cells[row * side + column], weights));
                    }
                }
                self.push_cell(&taps, &mut values);
            }
        }
        values
    }

    /// Each tap is a cell of the window, and the weights for its place there.
    fn push_cell(&self, taps: &[(&Cell, &[u8])], values: &mut Vec<f32>) {
        for first in (0..self.outputs).step_by(OUTPUTS_AT_ONCE) {
            let sums = with_widest_vectors(
                #[inline(always)]
                || {
                    let mut sums = [0.0; OUTPUTS_AT_ONCE];
                    for (cell, weights) in taps {
                        for &(input, value) in *cell {
                            let weights = &weights[input * self.outputs + first..][..OUTPUTS_AT_ONCE];
                            for output in 0..OUTPUTS_AT_ONCE {
                                sums[output] += value * f32::from(weights[output].cast_signed());
                            }
                        }
                    }
                    sums
                },
            );
            for (output, sum) in (first..).zip(sums) {
                values.push(
                    sum * f32::from_le_bytes(self.scales[output]) + f32::from_le_bytes(self.biases[output]),
                );
            }
        }
    }
}
