//! DEC's sixel graphics.
//!
//! A picture is sent in bands of six rows. A band is drawn once in each colour, as a character for each
//! column, whose six bits say which of its pixels have that colour.
//!
//! The crates for sixel are mostly a search for a palette. Shades of one ink need none.

use super::bitmap::{Bitmap, FULL_INK, Inks};

pub const BAND_HEIGHT: usize = 6;
/// Edges look smooth with so many, and even a VT340 has twice as many colours.
const SHADES: usize = 8;
/// The character for a column with no bit set.
const EMPTY_COLUMN: u8 = b'?';
/// A shorter run takes less room as it is than with a count.
const MIN_COUNTED_RUN: usize = 4;

pub fn picture(bitmap: &Bitmap, inks: &Inks) -> String {
    // The pixels are square, and those that get no colour stay as they are.
    let mut text = format!("\x1bP0;1;0q\"1;1;{};{}", bitmap.width, bitmap.height);
    let shades = usize::from(inks.is_paper_clear)..SHADES;
    for shade in shades.clone() {
        let amount = shade * usize::from(FULL_INK) / (SHADES - 1);
        let [red, green, blue] = inks.blend(amount as u8).map(percentage);
        text += &format!("#{shade};2;{red};{green};{blue}");
    }

    for (number, band) in bitmap.pixels.chunks(BAND_HEIGHT * bitmap.width).enumerate() {
        if number > 0 {
            text.push('-');
        }
        let columns_by_shade = columns_by_shade(band, bitmap.width);
        for shade in shades.clone() {
            push_pass(shade, &columns_by_shade[shade], &mut text);
        }
    }
    text + "\x1b\\"
}

fn percentage(channel: u8) -> u32 {
    (u32::from(channel) * 100 + 127) / 255
}

/// For each shade, the bits of each column of the band.
fn columns_by_shade(band: &[u8], width: usize) -> [Vec<u8>; SHADES] {
    let full = usize::from(FULL_INK);
    let mut columns = std::array::from_fn(|_| vec![0; width]);
    for (row, pixels) in band.chunks(width).enumerate() {
        for (column, &amount) in pixels.iter().enumerate() {
            let shade = (usize::from(amount) * (SHADES - 1) + full / 2) / full;
            columns[shade][column] |= 1 << row;
        }
    }
    columns
}

/// Draws a band in one shade, if it has any, and goes back to the band's start.
fn push_pass(shade: usize, columns: &[u8], text: &mut String) {
    let Some(last) = columns.iter().rposition(|&bits| bits != 0) else { return };
    *text += &format!("#{shade}");
    for run in columns[..=last].chunk_by(u8::eq) {
        let column = char::from(EMPTY_COLUMN + run[0]);
        if run.len() >= MIN_COUNTED_RUN {
            *text += &format!("!{}{column}", run.len());
        } else {
            text.extend(std::iter::repeat_n(column, run.len()));
        }
    }
    text.push('$');
}
