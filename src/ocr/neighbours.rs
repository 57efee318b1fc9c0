//! Proposes ways to cut a character out from what is round it: slivers of its neighbours, ruby, an underline or a grid.
//!
//! Shape alone can't tell a sliver from a part, as 亻 may be either. So these are only proposals, which the table judges.

use std::ops::Range;

use super::framing::{self, SOLID, clear_sides};
use super::raster::{Raster, Window, quantile};

/// More are seldom right, and each takes as long as a whole picture.
const MAX_CUTOUTS: usize = 8;
/// Any scrap looks like 一 or 丶, so a cutout must keep so much.
const MIN_SHARE_OF_INK: f32 = 0.15;
/// A character has at least this share of the ink, beside its ruby or its underline.
const MOST_OF_INK: f32 = 0.65;
/// What has a margin all round is most likely one character, however oddly shaped.
const DOUBT_WITHIN_MARGIN: f32 = 0.25;
/// Someone who has taken in slivers has not cut through the character itself.
const PROMISE_OF_CLEAR_SIDE: f32 = 0.15;

pub struct Cutout {
    pub ink: Raster,
    /// A character is likely to be square, and to be most of its picture. This is from 0 to 1.
    pub plausibility: f32,
    /// Whether it leaves out so much that the picture may be of two whole characters.
    pub may_be_half: bool,
}

/// The ink within `bounds`, which are those of all of it.
pub fn whole(ink: &Raster, bounds: &Window) -> Cutout {
    Cutout { ink: ink.cropped(bounds), plausibility: plausibility(bounds, 1.0), may_be_half: false }
}

/// The other ways to take the ink, the most promising first.
pub fn cutouts(ink: &Raster, bounds: &Window) -> Vec<Cutout> {
    let unruled = without_rules(ink, bounds);
    let mut proposals: Vec<(&Raster, Window)> =
        cut_at_gaps(ink, bounds).into_iter().map(|window| (ink, window)).collect();
    let is_cut_by_edge = clear_sides(bounds, ink) < 4;
    let all_ink = ink.cropped(bounds).sum();
    let mut possible_ink = all_ink;
    if let Some(unruled) = &unruled
        && let Some(rest) = framing::bounds(unruled)
    {
        proposals
            .extend(cut_at_gaps(unruled, &rest).into_iter().chain([rest]).map(|window| (unruled, window)));
        // Lines that run off the picture are surely not the character's. A frame within it may be.
        if clear_sides(bounds, ink) < 3 {
            possible_ink = unruled.cropped(bounds).sum();
        }
    }

    let inner = is_cut_by_edge.then(|| framing::without_edge_blots(ink));
    if let Some(inner) = &inner
        && let Some(rest) =
            framing::bounds(inner).filter(|rest| proposals.iter().all(|(_, window)| window != rest))
    {
        proposals.push((inner, rest));
    }

    let mut cutouts: Vec<(f32, Cutout)> = Vec::new();
    for (ink, window) in proposals {
        let cropped = ink.cropped(&window);
        let kept = cropped.sum();
        if kept < MIN_SHARE_OF_INK * all_ink {
            continue;
        }
        let doubt = if is_cut_by_edge { 0.0 } else { DOUBT_WITHIN_MARGIN };
        let plausibility = plausibility(&window, (kept / possible_ink).min(1.0)) - doubt;
        let promise = plausibility + PROMISE_OF_CLEAR_SIDE * clear_sides(&window, ink) as f32;
        let may_be_half = !is_cut_by_edge && kept < MOST_OF_INK * all_ink;
        cutouts.push((promise, Cutout { ink: cropped, plausibility, may_be_half }));
    }
    cutouts.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    cutouts.into_iter().take(MAX_CUTOUTS).map(|(_, cutout)| cutout).collect()
}

fn plausibility(window: &Window, share_of_ink: f32) -> f32 {
    /// Many characters are no squarer than this.
    const SQUARE_ENOUGH: f32 = 0.85;

    (window.squareness() / SQUARE_ENOUGH).min(1.0).midpoint(share_of_ink)
}

fn cut_at_gaps(ink: &Raster, bounds: &Window) -> Vec<Window> {
    let transposed = ink.transposed();
    let mut windows = in_lines(ink, bounds);
    for window in in_lines(&transposed, &bounds.transposed()).iter().map(Window::transposed) {
        if !windows.contains(&window) {
            windows.push(window);
        }
    }
    windows.retain(|window| window != bounds && leaves_only_scraps(window, bounds, ink));
    windows
}

/// The windows that are had by cutting between rows and then between columns, as suits text that runs across.
fn in_lines(ink: &Raster, bounds: &Window) -> Vec<Window> {
    let has_ink = |row: usize, columns: &Range<usize>| {
        ink.row(row)[columns.clone()].iter().any(|&value| value >= SOLID)
    };
    let mut windows = Vec::new();
    for line in spans(&bounds.rows, |row| has_ink(row, &bounds.columns)) {
        for columns in spans(&bounds.columns, |column| line.clone().any(|row| ink.at(column, row) >= SOLID)) {
            let inked: Vec<usize> = line.clone().filter(|&row| has_ink(row, &columns)).collect();
            let window = Window { rows: inked[0]..inked[inked.len() - 1] + 1, columns };
            if !windows.contains(&window) {
                windows.push(window);
            }
        }
    }
    windows
}

/// Each stretch of `range` that starts and ends at a gap in the ink, and reaches its middle third.
fn spans(range: &Range<usize>, has_ink: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    /// No character and its neighbours have more pieces than this side by side.
    const MAX_PIECES: usize = 10;

    let places: Vec<usize> = range.clone().filter(|&place| has_ink(place)).collect();
    let pieces: Vec<&[usize]> = places.chunk_by(|a, b| a + 1 == *b).collect();
    let mut spans = Vec::new();
    for (index, first) in pieces.iter().enumerate().filter(|_| pieces.len() <= MAX_PIECES) {
        spans.extend(pieces[index..].iter().map(|last| first[0]..last[last.len() - 1] + 1));
    }
    let third = range.len() / 3;
    spans.retain(|span| span.start < range.end - third && span.end > range.start + third);
    spans
}

/// Whether all that lies outside the window could be something other than the character.
fn leaves_only_scraps(window: &Window, bounds: &Window, ink: &Raster) -> bool {
    /// As a share of the character's side, a scrap reaches no further than this from it. A whole neighbour does.
    const MAX_REACH: f32 = 0.95;
    /// Ruby or an underline makes the whole less square than the character by at least this.
    const MIN_GAIN: f32 = 0.08;
    /// A window that is less square than this must be at least as square as the whole.
    const SQUARE: f32 = 0.6;

    let gain = window.squareness() - bounds.squareness();
    let is_scrap = |reach: usize, is_cut_by_edge: bool| {
        reach == 0
            || (reach as f32 <= MAX_REACH * window.longer_side() as f32
                && (is_cut_by_edge || gain >= MIN_GAIN))
    };
    let on_axis = |inner: &Range<usize>, outer: &Range<usize>, length: usize| {
        // The edge may fall in a gap between a neighbour's strokes.
        let slack = window.longer_side() / 10;
        is_scrap(inner.start - outer.start, outer.start <= slack)
            && is_scrap(outer.end - inner.end, outer.end + slack >= length)
    };
    (window.squareness() >= SQUARE || gain >= 0.0 || bounds.squareness() < SQUARE)
        && on_axis(&window.columns, &bounds.columns, ink.width)
        && on_axis(&window.rows, &bounds.rows, ink.height)
}

/// The ink without any thin line that runs right across it, if it has one.
pub fn without_rules(ink: &Raster, bounds: &Window) -> Option<Raster> {
    let mut unruled = ink.clone();
    let has_level_rule = erase_ruled_rows(&mut unruled, bounds);
    let mut unruled = unruled.transposed();
    let has_upright_rule = erase_ruled_rows(&mut unruled, &bounds.transposed());
    (has_level_rule || has_upright_rule).then(|| unruled.transposed())
}

fn erase_ruled_rows(ink: &mut Raster, bounds: &Window) -> bool {
    /// A rule may be broken for this share of its length.
    const BREAKS: f32 = 0.06;
    /// A rule may be as faint as this.
    const FAINTEST: f32 = 0.1;
    /// A rule is at least so many times as long as it is thick.
    const THINNESS: usize = 9;

    let is_ruled = |&row: &usize| quantile(ink.row(row)[bounds.columns.clone()].to_vec(), BREAKS) >= FAINTEST;
    let ruled: Vec<usize> = (0..ink.height).filter(is_ruled).collect();
    let mut has_erased = false;
    for rule in
        ruled.chunk_by(|a, b| a + 1 == *b).filter(|rule| rule.len() * THINNESS <= bounds.columns.len())
    {
        let (above, below) = (rule[0].wrapping_sub(1), rule[rule.len() - 1] + 1);
        for column in 0..ink.width {
            // A stroke that crosses the rule is on both sides of it.
            let beside = |row: usize| if row < ink.height { ink.at(column, row) } else { 0.0 };
            let crossing = beside(above).min(beside(below));
            for row in rule {
                ink.values[row * ink.width + column] = crossing;
            }
        }
        has_erased = true;
    }
    has_erased
}
