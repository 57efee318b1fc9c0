//! Cleans a picture: takes away its paper, shading and noise, and leaves its ink.
//!
//! In the result paper is 0 and a usual stroke is about 1.

use std::ops::Range;

use super::decode::Image;
use super::framing;
use super::grey::grey;
use super::raster::{Raster, Window, quantile};

/// A larger picture is shrunk to so many pixels. The densest character needs far fewer.
const WORKING_PIXELS: usize = 160 * 160;
/// Ink differs from its paper by at least so many of the 255 levels of grey.
const MIN_CONTRAST: f32 = 10.0;

/// The ink in some part of a picture.
pub struct Inks {
    /// There is none if that part is blank. If it isn't clear whether the ink is the dark or the light, there is a
    /// raster for each, with the likelier first.
    pub rasters: Vec<Raster>,
    window: Window,
    /// So many of the picture's pixels lie along the side of one of a raster's.
    shrink: usize,
}

impl Inks {
    pub fn of(image: &Image) -> Inks {
        Inks::within(image, Window::whole(image.width() as usize, image.height() as usize))
    }

    pub fn within(image: &Image, window: Window) -> Inks {
        let shrink = ((window.columns.len() * window.rows.len() - 1) / WORKING_PIXELS).isqrt() + 1;
        let found = separate(&grey(image, &window, shrink));
        let bounds = found.first().and_then(|ink| framing::bounds(&ink.raster));
        let rasters = found.into_iter().filter(|ink| ink.contrast >= MIN_CONTRAST).map(|ink| ink.raster);
        let inks = Inks { rasters: rasters.collect(), window, shrink };

        // A small character in a wide margin has been shrunk too far, so that part of the picture is read again.
        match bounds.map(|bounds| inks.in_picture(&bounds.with_margin())) {
            Some(closer) if shrink > 1 && 3 * closer.longer_side() < 2 * inks.window.longer_side() => {
                Inks::within(image, closer)
            }
            _ => inks,
        }
    }

    /// The part of the picture that a window of the rasters shows. The window may reach past their far edges.
    pub fn in_picture(&self, window: &Window) -> Window {
        let enlarge = |inner: &Range<usize>, outer: &Range<usize>| {
            outer.start + inner.start * self.shrink..outer.end.min(outer.start + inner.end * self.shrink)
        };
        Window {
            columns: enlarge(&window.columns, &self.window.columns),
            rows: enlarge(&window.rows, &self.window.rows),
        }
    }
}

struct Ink {
    raster: Raster,
    /// How many levels of grey a usual stroke stands out from the paper and its noise.
    contrast: f32,
}

/// Ink covers less than paper does. But a bold character that is cut out closely may not, and most ink is dark.
fn separate(grey: &Raster) -> Vec<Ink> {
    /// The ink is taken to be light if the dark would be so many times as much.
    const LIGHT_IS_LIKELIER: f32 = 1.7;
    /// Past this, the dark is not even tried.
    const CERTAIN: f32 = 3.0;
    /// The greys are so skewed if a sixth of the picture, or less, stands out from the rest.
    const SPARSE: f32 = 1.8;

    let level = levelled(grey);
    let dark = darkness(&level);
    let light = darkness(&level.map(|value| -value));
    let amount = |raster: &Raster| raster.map(|value| value * value).sum();
    let ratio = amount(&dark) / amount(&light);
    let skew = skewness(&level);

    let readings = match ratio {
        // The ratio counts only the paper that lies between strokes, and 一 in a wide margin has none.
        LIGHT_IS_LIKELIER.. if skew < -SPARSE => vec![dark, light],
        ..LIGHT_IS_LIKELIER if skew > SPARSE => vec![light, dark],
        CERTAIN.. => vec![light],
        LIGHT_IS_LIKELIER.. => vec![light, dark],
        0.8.. => vec![dark, light],
        _ => vec![dark],
    };
    readings.iter().filter_map(without_noise).collect()
}

/// This is positive if a few pixels are much lighter than the rest, and negative if they are darker.
fn skewness(grey: &Raster) -> f32 {
    let mean_of = |raster: &Raster| raster.sum() / raster.values.len() as f32;
    let mean = mean_of(grey);
    let moment = |power: i32| mean_of(&grey.map(|value| (value - mean).powi(power)));
    moment(3) / moment(2).sqrt().powi(3)
}

/// Takes out the slope of the lighting.
fn levelled(grey: &Raster) -> Raster {
    let across = downward_slope(&grey.transposed());
    let down = downward_slope(grey);
    Raster::from_fn(grey.width, grey.height, |x, y| grey.at(x, y) - across * x as f32 - down * y as f32)
}

/// The median change from one row to the next, which ink doesn't sway.
fn downward_slope(grey: &Raster) -> f32 {
    /// A sample is enough, and this step doesn't keep to a few columns.
    const SAMPLE_STEP: usize = 7;

    let distance = grey.height.div_ceil(2);
    let pairs = grey.values.iter().zip(&grey.values[distance * grey.width..]).step_by(SAMPLE_STEP);
    quantile(pairs.map(|(above, below)| below - above).collect(), 0.5) / distance as f32
}

/// How much darker each pixel is than the paper there. The paper is the picture's morphological closing, which fills
/// in any stroke, but follows a shadow or a patch of another colour.
fn darkness(grey: &Raster) -> Raster {
    let reach = grey.width.max(grey.height) / 4;
    let brightest = spread_rows(spread_rows(grey.clone(), reach).transposed(), reach);
    let negative_paper = spread_rows(spread_rows(brightest.map(|value| -value), reach).transposed(), reach);
    negative_paper.zip(grey, |negative_paper, value| -negative_paper - value)
}

/// Gives each pixel the highest value within `reach` above or below it.
fn spread_rows(mut raster: Raster, reach: usize) -> Raster {
    let reach = reach.min(raster.height - 1);
    let mut reached = 0;
    while reached < reach {
        let step = (reached + 1).min(reach - reached);
        let before = raster.values.clone();
        let offset = step * raster.width;
        for (value, &below) in raster.values.iter_mut().zip(&before[offset..]) {
            *value = value.max(below);
        }
        for (value, &above) in raster.values[offset..].iter_mut().zip(&before) {
            *value = value.max(above);
        }
        reached += step;
    }
    raster
}

fn without_noise(darkness: &Raster) -> Option<Ink> {
    /// Even a bold character leaves this share of its picture as paper.
    const SURELY_PAPER: f32 = 0.12;
    /// The paper's noise reaches about so many times the darkest of that share.
    const NOISE_REACH: f32 = 2.5;
    /// What is fainter than this share of a stroke is taken for the ripples of JPEG.
    const FAINTEST: f32 = 0.08;
    /// A blacker speck counts as no more than so many strokes.
    const DARKEST: f32 = 1.5;

    let noise = NOISE_REACH * quantile(darkness.values.clone(), SURELY_PAPER);
    let ink = darkness.map(|value| (value - noise).max(0.0));
    // In this mean each pixel counts by its own darkness squared, so paper and soft edges hardly do.
    let contrast = ink.map(|value| value * value * value).sum() / ink.map(|value| value * value).sum();
    let is_above_noise = contrast > noise / 2.0;
    is_above_noise
        .then(|| Ink { raster: ink.map(|value| (value / contrast - FAINTEST).clamp(0.0, DARKEST)), contrast })
}
