//! Lays two parts over each other.
//!
//! ⿻ doesn't say how they cross. Mostly one part, the *host*, has an upright stroke down its middle, which
//! runs through the *guest*: 中, 東. Or the guest's halves stand on either side of that stroke: 巫, 來. So
//! many sizes and heights are tried for the guest, and the best is one near the usual at which few of its
//! strokes run along the host's.

use super::grid::{CELL, Grid};
use super::small_parts::is_dot;
use crate::font::{BODY, Edge, Point, Polygon, Rect, Stretch};
use crate::model::ids::Axis;
use crate::picture::drawing::Drawing;

/// The widths and heights that are tried for a guest, in shares of its own.
const WIDTHS: [f32; 3] = [1.0, 0.85, 0.68];
const HEIGHTS: [f32; 5] = [1.0, 0.8, 0.64, 0.5, 0.38];
/// The guest is moved up and down by this much at a time, and a small one sideways too.
const STEP: f32 = 45.0;
/// The sizes that are tried for a dot, in shares of its own.
const DOT_SCALES: [f32; 2] = [0.56, 0.44];
/// The halves of a guest are parted by this much, to clear the host's spine.
const PARTING: f32 = 130.0;

// The costs of a placement. The unit is that of a guest which runs along the host's strokes everywhere.
const CROSSING_COST: f32 = 0.35;
const ODD_SIZE_COST: f32 = 0.9;
const NARROWING_COST: f32 = 0.5;
const OFF_CENTRE_COST: f32 = 0.3;
/// The cost of taking a part with no spine as the host, and the second part as the host.
const SPINELESS_HOST_COST: f32 = 0.25;
const SECOND_HOST_COST: f32 = 0.02;
/// The cost of a guest that leaves no end of a lone stroke sticking out.
const HIDDEN_END_COST: f32 = 0.5;

/// A host that is thinner than this is a single stroke, perhaps with a hook.
const THIN_HOST: f32 = 200.0;
/// A stroke sticks out by at least this much.
const STICKING_OUT: f32 = 110.0;
/// A spine is at one of these distances from its part's middle, and covers this share of a character's height.
const SPINE_OFFSETS: [f32; 3] = [-25.0, 0.0, 25.0];
const SPINE_LENGTH: f32 = 0.62;
/// The usual height of a guest, in shares of its own: on a spine, and on any other host.
const HEIGHT_ON_SPINE: f32 = 0.56;
const HEIGHT_ELSEWHERE: f32 = 0.85;

pub fn overlap(parts: [Drawing; 2]) -> Drawing {
    let parts = parts.map(|mut part| {
        part.fit(Rect::centred(BODY.centre(), part.bounds().size()));
        part
    });
    let [first, second] = [0, 1].map(|host| best_placement(&parts[host], &parts[1 - host]));
    let [mut host, mut guest] = parts;
    let mut placement = first;
    if second.cost + SECOND_HOST_COST < first.cost {
        std::mem::swap(&mut host, &mut guest);
        placement = second;
    }
    lay_over(host, guest, placement.rect)
}

/// Puts the guest in a given place.
pub fn lay_over(mut host: Drawing, mut guest: Drawing, rect: Rect) -> Drawing {
    part_halves(&host, &mut guest);
    guest.fit(rect);
    host.add(guest);
    host
}

#[derive(Clone, Copy)]
struct Placement {
    rect: Rect,
    cost: f32,
}

fn best_placement(host: &Drawing, guest: &Drawing) -> Placement {
    let own_size = guest.bounds().size();
    if is_dot(host.bounds().size()) && !is_dot(own_size) {
        return Placement { rect: guest.bounds(), cost: f32::MAX };
    }
    let mut guest = guest.clone();
    let is_parted = part_halves(host, &mut guest);
    let guest_bounds = guest.bounds();
    let full_size =
        if is_parted { Point::new(BODY.size().x.min(guest_bounds.size().x), own_size.y) } else { own_size };

    let host_bounds = host.bounds();
    let host_edges = edges(&host.polygons(), CELL);
    let near = |is_wanted: &dyn Fn(&Edge) -> bool| {
        Grid::of_points(host_edges.iter().filter(|edge| is_wanted(edge)).map(|edge| edge.middle))
            .widened()
            .widened()
    };
    let near_any = near(&|_| true);
    let near_parallel = [0, 1, 2, 3].map(|wanted| near(&|edge| direction(edge) == wanted));
    let guest_edges = edges(&guest.polygons(), 3.0 * CELL);
    let guest_length = guest_edges.iter().map(|edge| edge.run.length()).sum::<f32>().max(1.0);
    let lone_stroke = Axis::BOTH.into_iter().find(|axis| host_bounds.size()[axis.other()] < THIN_HOST);
    let has_spine = has_spine(host);
    let host_cost = if lone_stroke.is_some() || has_spine { 0.0 } else { SPINELESS_HOST_COST };
    let usual_height = if has_spine { HEIGHT_ON_SPINE } else { HEIGHT_ELSEWHERE };
    let is_dot = is_dot(own_size);
    let usual_scale =
        if is_dot { Point::new(DOT_SCALES[0], DOT_SCALES[0]) } else { Point::new(1.0, usual_height) };
    // A dot stands in a space, and would be lost on a stroke.
    let crossing_cost = if is_dot { 1.0 } else { CROSSING_COST };

    let mut best = Placement { rect: guest_bounds, cost: f32::MAX };
    for rect in places(full_size) {
        let scale = Point::from_fn(|axis| rect.size()[axis] / full_size[axis].max(1.0));
        let deviation = scale - usual_scale;
        let oddness = deviation.dot(deviation) + (usual_scale.x - scale.x) * NARROWING_COST;
        let off_centre = (rect.centre() - BODY.centre()).length() / BODY.size().y;
        let mut cost = host_cost + oddness * ODD_SIZE_COST + off_centre * OFF_CENTRE_COST;
        if lone_stroke.is_some_and(|axis| rect.size()[axis] + 2.0 * STICKING_OUT > host_bounds.size()[axis]) {
            cost += HIDDEN_END_COST;
        }
        if cost >= best.cost || !rect.meets(host_bounds) {
            continue;
        }
        let stretch = Stretch::between(guest_bounds, rect);
        let edge_cost = |edge: &Edge| match stretch.apply(edge.middle) {
            point if near_parallel[direction(edge)].has(point) => 1.0,
            point if near_any.has(point) => crossing_cost,
            _ => 0.0,
        };
        let clash: f32 =
            guest_edges.iter().map(|edge| edge_cost(edge) * edge.run.scaled(stretch.scale).length()).sum();
        cost += clash / guest_length;
        if cost < best.cost {
            best = Placement { rect, cost };
        }
    }
    best
}

/// The rectangles that are tried for a guest of this size.
fn places(own_size: Point) -> Vec<Rect> {
    let is_dot = is_dot(own_size);
    let mut scales = Vec::new();
    for width in WIDTHS {
        scales.extend(HEIGHTS.map(|height| Point::new(width, height)));
    }
    if is_dot {
        scales = DOT_SCALES.map(|scale| Point::new(scale, scale)).into();
    }

    let mut places = Vec::new();
    for size in scales.into_iter().map(|scale| own_size.scaled(scale)) {
        let steps = |axis: Axis| ((BODY.size()[axis] - size[axis]) / 2.0 / STEP).max(0.0) as i32;
        let sideways = if is_dot { steps(Axis::X) } else { 0 };
        for down in -steps(Axis::Y)..=steps(Axis::Y) {
            let shifts = (-sideways..=sideways).map(|right| Point::new(right as f32, down as f32) * STEP);
            places.extend(shifts.map(|shift| Rect::centred(BODY.centre() + shift, size)));
        }
    }
    places
}

/// If the host has a spine and the guest is in two halves, moves them apart. Returns whether it did.
fn part_halves(host: &Drawing, guest: &mut Drawing) -> bool {
    let middle = guest.bounds().centre().x;
    let spans_middle = |polygon: &Polygon| {
        let bounds = polygon.bounds();
        (middle - bounds.min.x).min(bounds.max.x - middle) > bounds.size().x / 4.0
    };
    let is_parted = has_spine(host) && !guest.polygons().iter().any(spans_middle);
    if is_parted {
        guest.shift_contours(|bounds| Point::new((PARTING / 2.0).copysign(bounds.centre().x - middle), 0.0));
    }
    is_parted
}

fn edges(polygons: &[Polygon], longest: f32) -> Vec<Edge> {
    polygons.iter().flat_map(|polygon| polygon.edges(longest)).collect()
}

/// Which of four directions an edge is nearest to: level, upright, falling or rising.
fn direction(edge: &Edge) -> usize {
    let Point { x, y } = edge.run;
    if x.abs() > 2.0 * y.abs() {
        0
    } else if y.abs() > 2.0 * x.abs() {
        1
    } else {
        2 + usize::from(x * y < 0.0)
    }
}

fn has_spine(part: &Drawing) -> bool {
    let middle = part.bounds().centre().x;
    let polygons = part.polygons();
    let ink_along = |x: f32| -> f32 {
        let length_inside = |polygon: &Polygon| {
            let mut crossings: Vec<f32> = polygon.crossings(Axis::Y, x).collect();
            crossings.sort_by(f32::total_cmp);
            let (spans, _) = crossings.as_chunks();
            spans.iter().map(|[top, bottom]| bottom - top).sum::<f32>().copysign(polygon.area())
        };
        polygons.iter().map(length_inside).sum()
    };
    SPINE_OFFSETS.iter().any(|offset| ink_along(middle + offset) > BODY.size().y * SPINE_LENGTH)
}
