//! A picture of any character, even one that no font has.
//!
//! A [`Painter`] holds the fonts. Given the [`Form`] of an entry or a character, it makes a [`Picture`],
//! which can be had as SVG or as pixels. If no font has a glyph for it, the picture is built from outlines:
//!
//! | job | files |
//! |---|---|
//! | what is to be drawn | `form` |
//! | cutting parts out of other characters | `parts/` |
//! | putting parts together | `layout/` and `walls`, on a `drawing` |
//! | choosing among all that | `build`, `painter` |
//! | finishing | `weight`, `image`, `svg` |
//!
//! A part with no donor is the first of these that can be had: its own glyph; its parts, if they are whole characters; a cut from
//! anywhere in a character; another font's glyph; its strokes; a dotted box. Neighbours get about the sizes and spacing of their
//! donors, an outer part is widened to make room, and crossing parts are tried at many sizes for the fewest clashes.

mod build;
mod drawing;
mod form;
mod image;
mod layout;
mod painter;
mod parts;
mod svg;
mod walls;
mod weight;

pub use form::Form;
pub use image::Picture;
pub use painter::Painter;

#[cfg(test)]
mod tests;
