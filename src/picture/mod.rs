//! A picture of any character, even one that no font has.
//!
//! A [`Painter`] holds the fonts. Given the [`Form`] of an entry or a character, it makes a [`Picture`],
//! which can be had as SVG or as pixels.

mod build;
mod dotted_box;
mod fonts;
mod form;
mod geometry;
mod image;
mod operator;
mod outline;
mod painter;
mod raster;
mod svg;

pub use fonts::FontFile;
pub use form::Form;
pub use image::Picture;
pub use painter::Painter;
