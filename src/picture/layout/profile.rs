//! The two sides of a shape as seen along an axis, which tell how closely a neighbour can be set.

use crate::picture::geometry::{Axis, EM, Rect};
use crate::picture::outline::Polygon;

/// The em square is cut into so many bands along the axis, each thinner than a stroke.
const BANDS: usize = 40;
const BAND_WIDTH: f32 = EM / BANDS as f32;

pub struct Profile {
    /// For each band, how far its ink is from the start of the shape and from its end, in shares of its size.
    insets: [[f32; 2]; BANDS],
}

impl Profile {
    pub fn of(polygons: &[Polygon], axis: Axis) -> Profile {
        let bounds = polygons.iter().fold(Rect::EMPTY, |bounds, polygon| bounds.union(polygon.bounds()));
        let size = bounds.size()[axis].max(1.0);
        let mut insets = [[1.0f32; 2]; BANDS];
        for edge in polygons.iter().flat_map(|polygon| polygon.edges(BAND_WIDTH)) {
            let band = ((edge.middle[axis.other()] / BAND_WIDTH) as usize).min(BANDS - 1);
            let share = (edge.middle[axis] - bounds.min[axis]) / size;
            let [from_start, from_end] = &mut insets[band];
            *from_start = from_start.min(share);
            *from_end = from_end.min(1.0 - share);
        }
        Profile { insets }
    }

    /// How far the next shape's box can reach into this one's before their ink meets, if they have these sizes.
    pub fn slack(&self, next: &Profile, size: f32, next_size: f32) -> f32 {
        let mut slack = size.min(next_size);
        for (band, [_, from_end]) in self.insets.iter().enumerate() {
            for [from_start, _] in &next.insets[band.saturating_sub(1)..(band + 2).min(BANDS)] {
                slack = slack.min(from_end * size + from_start * next_size);
            }
        }
        slack
    }
}
