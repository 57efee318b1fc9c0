//! A picture of any character, even one that no font has.
//!
//! A [`Painter`] holds the fonts. Given the [`Form`] of an entry or a character, it makes a [`Picture`],
//! which can be had as SVG or as pixels.

mod build;
mod dotted_box;
mod drawing;
mod fonts;
mod form;
mod geometry;
mod image;
mod layout;
mod memo;
mod operator;
mod outline;
mod painter;
mod parts;
mod raster;
mod regroup;
mod svg;
mod weight;

pub use fonts::FontFile;
pub use form::Form;
pub use image::Picture;
pub use painter::Painter;
