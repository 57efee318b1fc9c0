//! Turns the bytes of a picture's file into pixels.

use std::io::Cursor;

use anyhow::{Context, Error, Result, anyhow, ensure};
use image::codecs::gif::GifDecoder;
use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Rgba, RgbaImage,
};
use memchr::memmem;

use super::raster::Raster;

pub type Image = RgbaImage;

/// A phone's largest photographs have 50 million.
const MAX_PIXELS: u64 = 64_000_000;
/// That is 2,000 frames of 500 by 500.
const MAX_PIXELS_OF_FRAMES: u64 = 500_000_000;

fn format_of(bytes: &[u8]) -> Option<ImageFormat> {
    // A text may start with BM too, but it lacks the zeros that follow in a bitmap.
    let is_likely =
        |&format: &ImageFormat| format != ImageFormat::Bmp || bytes.iter().take(16).any(|&byte| byte == 0);
    image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled).filter(is_likely)
}

/// Whether the first bytes of a file are those of a picture.
pub fn is_image(start: &[u8]) -> bool {
    format_of(start).is_some()
}

/// Whether a file's name has the suffix of one.
pub fn is_image_name(name: &str) -> bool {
    ImageFormat::from_path(name).is_ok_and(|format| format.reading_enabled())
}

/// The picture, turned as its EXIF says. Of one that moves, it is a GIF's last frame and another's first.
pub fn decode(bytes: &[u8]) -> Result<Image> {
    let format = format_of(bytes).context("it is no PNG, JPEG, GIF, BMP or WebP picture, and no font")?;
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;

    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    ensure!(pixels > 0, "the picture has no pixels");
    ensure!(
        pixels <= MAX_PIXELS,
        "{width} × {height} pixels is over the limit of {} million; crop or shrink the picture",
        MAX_PIXELS / 1_000_000
    );

    if format == ImageFormat::Gif {
        return last_frame(bytes, MAX_PIXELS_OF_FRAMES / pixels);
    }
    // The decoder would fill in what is missing with grey, and the top of 想 is 相.
    ensure!(
        format != ImageFormat::Jpeg || is_whole_jpeg(bytes),
        "the picture can't be read: it is cut short"
    );

    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

fn damaged(error: ImageError) -> Error {
    anyhow!("the picture can't be read: {}", error.to_string().trim_end())
}

/// A GIF that shows the order of the strokes has them all only at its end.
fn last_frame(bytes: &[u8], max_frames: u64) -> Result<Image> {
    let mut last = None;
    for (frame, number) in GifDecoder::new(Cursor::new(bytes)).map_err(damaged)?.into_frames().zip(1..) {
        ensure!(number <= max_frames, "at this size, a picture is over the limit of {max_frames} frames");
        // Some programs leave junk after a still picture.
        if number == 2 && frame.is_err() {
            break;
        }
        last = Some(frame.map_err(damaged)?);
    }
    Ok(last.context("the picture has no pixels")?.into_buffer())
}

/// Whether the marker that ends a JPEG comes after its pixels start. The segments before those may hold a thumbnail.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

    let mut rest = &bytes[2..];
    while let &[0xFF, marker @ ..=0xFE, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    memmem::find(rest, &END_OF_IMAGE).is_some()
}

/// Ink as a picture, dark on light. It leaves room for a little noise on either side.
pub fn image_of_ink(ink: &Raster) -> Image {
    Image::from_fn(ink.width as u32, ink.height as u32, |x, y| {
        let level = (230.0 - 200.0 * ink.at(x as usize, y as usize)) as u8;
        Rgba([level, level, level, u8::MAX])
    })
}
