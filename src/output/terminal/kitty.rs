//! kitty's graphics protocol: <https://sw.kovidgoyal.net/kitty/graphics-protocol/>.

use base64::prelude::{BASE64_STANDARD, Engine};
use xxhash_rust::xxh3::xxh3_64;

use super::tmux;

/// The most base64 that the protocol allows in one sequence.
const MAX_CHUNK_BYTES: usize = 4096;

/// Ends a picture that has been sent only in part. The terminal would take the next one for the rest of it.
pub const LAST_CHUNK: &str = "\x1b_Gq=2,m=0;\x1b\\";

/// The character that stands for one cell of a picture.
const PLACEHOLDER: char = '\u{10EEEE}';
/// The marks that the protocol puts on a placeholder for the numbers from 0 up. No picture has more rows.
const NUMBER_MARKS: [char; 8] =
    ['\u{305}', '\u{30D}', '\u{30E}', '\u{310}', '\u{312}', '\u{33D}', '\u{33E}', '\u{33F}'];

/// Shows a PNG over so many cells from the cursor, which stays where it is.
pub fn picture(png: &[u8], columns: usize, rows: usize) -> String {
    transmission(png, &format!("C=1,c={columns},r={rows}")).concat()
}

/// Shows a PNG as placeholders. To tmux they are text, so it scrolls and redraws them as it should.
pub fn picture_in_tmux(png: &[u8], columns: usize, rows: usize) -> String {
    // A placeholder names its picture by its colour. Pictures of earlier commands may still be on the
    // screen, so the number comes from the content. It can't be 0.
    let [.., red, green, blue] = (xxh3_64(png) | 1).to_be_bytes();
    let number = u32::from_be_bytes([0, red, green, blue]);
    let sequences = transmission(png, &format!("U=1,i={number},c={columns},r={rows}"));

    let mut text: String = sequences.iter().map(|sequence| tmux::passed_through(sequence)).collect();
    text += &format!("\x1b[38;2;{red};{green};{blue}m");
    for &row_mark in &NUMBER_MARKS[..rows] {
        // The cells after the first take their row and their column from the one before.
        text.extend([PLACEHOLDER, row_mark, NUMBER_MARKS[0]]);
        text.extend(std::iter::repeat_n(PLACEHOLDER, columns - 1));
        text += &format!("\x1b[{columns}D\x1b[B");
    }
    text + "\x1b[39m"
}

/// The sequences that send a PNG and place it. `q=2` forbids any reply, which would land at the prompt.
fn transmission(png: &[u8], placement: &str) -> Vec<String> {
    let encoded = BASE64_STANDARD.encode(png);
    let mut sequences = Vec::new();
    let mut rest = encoded.as_str();
    while !rest.is_empty() {
        let (chunk, after) = rest.split_at(rest.len().min(MAX_CHUNK_BYTES));
        let action = if sequences.is_empty() { format!("a=T,f=100,{placement},") } else { String::new() };
        let has_more = u8::from(!after.is_empty());
        sequences.push(format!("\x1b_G{action}q=2,m={has_more};{chunk}\x1b\\"));
        rest = after;
    }
    sequences
}
