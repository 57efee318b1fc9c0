//! Properties of the geometry. tests/cli/ has the tests of whole pictures.

use proptest::prelude::*;

use super::drawing::rectangle;
use super::image::rasterise;
use super::parts::Ink;
use super::svg::path_data;
use super::weight::restore_weight;
use crate::font::{Contour, EM, Node, Outline, Point, Rect};
use crate::testing::seeded;

const GRID: usize = 20;
const CELL: f32 = EM / GRID as f32;

/// Rectangles on a coarse grid, of which some reach out of the em square.
fn rectangles() -> impl Strategy<Value = Vec<Rect>> {
    let rect = (-2..20i8, -2..20i8, 1..12i8, 1..12i8).prop_map(|(x, y, width, height)| {
        let [left, top, right, bottom] = [x, y, x + width, y + height].map(|cells| f32::from(cells) * CELL);
        Rect::new(left, top, right, bottom)
    });
    prop::collection::vec(rect, 1..6)
}

fn outline_of(rects: &[Rect]) -> Outline {
    Outline { contours: rects.iter().copied().map(rectangle).collect() }
}

fn hole(rect: Rect) -> Contour {
    let mut contour = rectangle(rect);
    contour.reverse();
    contour
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_pixel_is_inked_just_if_some_shape_covers_it(rects in rectangles()) {
        let pixels = rasterise(&outline_of(&rects), GRID);
        prop_assert_eq!(pixels.len(), GRID * GRID);
        for (index, &ink) in pixels.iter().enumerate() {
            let centre = Point::new((index % GRID) as f32 + 0.5, (index / GRID) as f32 + 0.5) * CELL;
            let is_covered = rects.iter().any(|rect| rect.contains(Rect::around([centre])));
            prop_assert_eq!(ink, if is_covered { 255 } else { 0 });
        }
    }

    #[test]
    fn an_outline_that_was_not_stretched_keeps_its_weight(rects in rectangles()) {
        let mut outline = outline_of(&rects);
        restore_weight(&mut outline, Point::new(1.0, 1.0), Point::new(CELL, CELL), 1.0);
        prop_assert_eq!(outline, outline_of(&rects));
    }
}

#[test]
fn path_data_is_relative_and_leaves_out_what_it_can() {
    let node = |x, y, is_control| Node { point: Point::new(x, y), is_control };
    let cubic = [node(20.0, 10.0, true), node(30.0, 0.0, true), node(30.4, -9.6, false)];
    let quadratic = [node(0.0, -10.0, true), node(5.0, 5.0, false)];
    let curved = Contour { nodes: [&[node(10.0, 10.0, false)], &cubic[..], &quadratic].concat() };
    let outline = Outline { contours: vec![rectangle(Rect::new(100.0, 50.0, 300.0, 80.0)), curved] };
    assert_eq!(path_data(&outline), "m100 50h200v30h-200zm-90-40c10 0 20-10 20-20q-30 0-25 15z");
}

#[test]
fn a_hole_goes_with_the_nearest_contour_round_it() {
    let square = |margin: f32| Rect::new(margin, margin, EM - margin, EM - margin);
    let contours =
        vec![hole(square(400.0)), rectangle(square(0.0)), rectangle(square(300.0)), hole(square(100.0))];
    let ink = Ink::of(Outline { contours });
    let blobs: Vec<_> = ink.blobs.iter().map(|blob| blob.contours.clone()).collect();
    let ring = |outer, inner| vec![rectangle(square(outer)), hole(square(inner))];
    assert_eq!(blobs, [ring(0.0, 100.0), ring(300.0, 400.0)]);
}
