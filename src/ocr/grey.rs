//! Turns coloured and transparent pixels into the greys that best tell ink from paper.

use super::decode::Image;
use super::raster::{Raster, Window};

/// Red, green and blue, from 0 to 255.
type Colour = [f32; 3];

const BLACK: Colour = [0.0; 3];
const WHITE: Colour = [255.0; 3];
/// How much each of the three adds to a colour's brightness.
const BRIGHTNESS: Colour = [0.30, 0.59, 0.11];

/// A pixel whose colour has been multiplied by its opacity, so that pixels can be averaged.
#[derive(Clone, Copy, Default)]
struct Pixel {
    colour: Colour,
    opacity: f32,
}

/// A window of the picture, with one grey for each square of `shrink` by `shrink` pixels.
pub fn grey(image: &Image, window: &Window, shrink: usize) -> Raster {
    let width = window.columns.len().div_ceil(shrink);
    let height = window.rows.len().div_ceil(shrink);
    let pixels = shrunk(image, window, shrink);

    let backdrop = backdrop(&pixels, width);
    let flatten = |pixel: &Pixel| sum(pixel.colour, 1.0 - pixel.opacity, backdrop);
    let colours: Vec<Colour> = pixels.iter().map(flatten).collect();

    let axis = widest_axis(&colours);
    Raster { width, height, values: colours.iter().map(|&colour| dot(colour, axis)).collect() }
}

fn shrunk(image: &Image, window: &Window, shrink: usize) -> Vec<Pixel> {
    let (all, _) = image.as_raw().as_chunks::<4>();
    let mut pixels = Vec::new();
    for top in window.rows.clone().step_by(shrink) {
        let rows = top..(top + shrink).min(window.rows.end);
        for left in window.columns.clone().step_by(shrink) {
            let columns = left..(left + shrink).min(window.columns.end);
            let mut pixel = Pixel::default();
            let share = 1.0 / (255 * rows.len() * columns.len()) as f32;
            for row in rows.clone() {
                for &[red, green, blue, alpha] in &all[row * image.width() as usize..][columns.clone()] {
                    let opacity = share * f32::from(alpha);
                    pixel.colour = sum(pixel.colour, opacity, [red.into(), green.into(), blue.into()]);
                    pixel.opacity += opacity;
                }
            }
            pixels.push(pixel);
        }
    }
    pixels
}

/// Black or white, to put behind whatever is transparent.
fn backdrop(pixels: &[Pixel], width: usize) -> Colour {
    /// A rim that differs from the whole by less than this is of one colour with it.
    const SAME_BRIGHTNESS: f32 = 3.0;

    let is_clear = |index: usize| pixels.get(index).is_some_and(|pixel| pixel.opacity < 0.5);
    let is_rim = |&index: &usize| {
        [index.wrapping_sub(width), index.wrapping_sub(1), index + 1, index + width].into_iter().any(is_clear)
    };
    let has_clear = (0..pixels.len()).any(is_clear);
    let Some(whole) = has_clear.then(|| mean_brightness(pixels.iter())).flatten() else { return WHITE };
    let rim = mean_brightness((0..pixels.len()).filter(is_rim).map(|index| &pixels[index])).unwrap_or(whole);

    // Bare ink needs its opposite behind it. Anything else is a card, whose rim has the colour of its paper.
    let is_bare_ink = (rim - whole).abs() < SAME_BRIGHTNESS;
    let is_white = if is_bare_ink { whole < 160.0 } else { rim > whole };
    if is_white { WHITE } else { BLACK }
}

fn mean_brightness<'a>(pixels: impl Iterator<Item = &'a Pixel>) -> Option<f32> {
    let (mut brightness, mut opacity) = (0.0, 0.0);
    for pixel in pixels {
        brightness += dot(pixel.colour, BRIGHTNESS);
        opacity += pixel.opacity;
    }
    (opacity > 0.0).then(|| brightness / opacity)
}

/// The mix of red, green and blue in which neighbouring pixels differ most. Red ink on green paper may have no contrast
/// in brightness, and a gradual change of the paper's colour must not count.
fn widest_axis(colours: &[Colour]) -> Colour {
    /// The pixels are taken so far apart, since JPEG keeps only a blurred copy of the colours.
    const STEP: usize = 2;
    const ROUNDS: usize = 6;

    let mut covariance = [[0.0; 3]; 3];
    for (&a, &b) in colours.iter().zip(colours.iter().skip(STEP)) {
        let change = sum(a, -1.0, b);
        for channel in 0..3 {
            covariance[channel] = sum(covariance[channel], change[channel], change);
        }
    }

    // This is the power method, for the first principal component. The result stays on the side of brightness.
    let mut axis = BRIGHTNESS;
    for _ in 0..ROUNDS {
        let next = covariance.map(|row| dot(row, axis));
        let total: f32 = next.iter().map(|weight| weight.abs()).sum();
        if total > 0.0 {
            axis = next.map(|weight| weight / total);
        }
    }
    axis
}

/// `a` + `factor` × `b`.
#[inline]
fn sum(a: Colour, factor: f32, b: Colour) -> Colour {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

#[inline]
fn dot(a: Colour, b: Colour) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
