//! `--image`: finds the characters that look most like the one in a picture.
//!
//! | step | where |
//! |---|---|
//! | the file becomes pixels | `decode` |
//! | the pixels become ink | `grey`, `ink` |
//! | the character is told from specks, and from its neighbours and any ruled lines | `framing`, `neighbours`, `inset` |
//! | its ink becomes 2,048 numbers | `features` |
//! | those become a short vector, which depends little on the font or the wear | `network` |
//! | that is compared with the vector of every character | `table` |
//! | the nearest are put in order | `rank` |
//!
//! training/ makes the network and the table, with this same code.

mod decode;
pub mod features;
pub mod framing;
mod grey;
pub mod ink;
mod inset;
mod neighbours;
pub mod network;
mod rank;
mod raster;
pub mod table;

pub use decode::{Image, decode, image_of_ink, is_image, is_image_name};
pub use rank::{Match, Prior, Recognition, Recognizer};
pub use raster::Raster;

#[cfg(test)]
mod tests;
