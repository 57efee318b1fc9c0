//! Turns the bytes of a picture's file into pixels.

use std::io::Cursor;

use anyhow::{Context, Result, anyhow, ensure};
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Rgba, RgbaImage};

use super::raster::Raster;

pub type Image = RgbaImage;

/// A phone's largest photographs have 50 million.
const MAX_PIXELS: u64 = 64_000_000;

fn format_of(bytes: &[u8]) -> Option<ImageFormat> {
    image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled)
}

/// Whether the first bytes of a file are those of a picture.
pub fn is_image(start: &[u8]) -> bool {
    format_of(start).is_some()
}

/// Whether a file's name has the suffix of one.
pub fn is_image_name(name: &str) -> bool {
    ImageFormat::from_path(name).is_ok_and(|format| format.reading_enabled())
}

/// The picture, or the first frame of one that moves, turned as its EXIF says.
pub fn decode(bytes: &[u8]) -> Result<Image> {
    let format = format_of(bytes).context("it is no PNG, JPEG, GIF, BMP or WebP picture, and no font")?;
    let damaged = |error: ImageError| anyhow!("the picture can't be read: {}", error.to_string().trim_end());
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;

    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    ensure!(pixels > 0, "the picture has no pixels");
    ensure!(
        pixels <= MAX_PIXELS,
        "{width} × {height} pixels is over the limit of {} million; crop or shrink the picture",
        MAX_PIXELS / 1_000_000
    );

    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

/// Ink as a picture, dark on light. It leaves room for a little noise on either side.
pub fn image_of_ink(ink: &Raster) -> Image {
    Image::from_fn(ink.width as u32, ink.height as u32, |x, y| {
        let level = (230.0 - 200.0 * ink.at(x as usize, y as usize)) as u8;
        Rgba([level, level, level, u8::MAX])
    })
}
