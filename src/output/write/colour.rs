//! Colours the output. The colours are grep's, which can be read on light and dark terminals alike.

/// Bold red, for what the pattern matched.
pub const MATCH: &[u8] = b"\x1b[1;31m";
/// Magenta, for the name of a source.
pub const SOURCE: &[u8] = b"\x1b[35m";
/// Green, for a line number or a batch's pattern.
pub const LINE: &[u8] = b"\x1b[32m";
/// Cyan, for the punctuation between a prefix and its line.
pub const SEPARATOR: &[u8] = b"\x1b[36m";
/// For details of less interest. The terminal blends this colour from its text and background colours.
pub const FAINT: &[u8] = b"\x1b[2m";
/// Bold, for the heading of a table.
pub const HEADING: &[u8] = b"\x1b[1m";
pub const RESET: &[u8] = b"\x1b[0m";

/// Lets `write` append to `out`, in `colour` if one is given.
pub fn paint(colour: Option<&[u8]>, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    if let Some(colour) = colour {
        out.extend_from_slice(colour);
    }
    write(out);
    if colour.is_some() {
        out.extend_from_slice(RESET);
    }
}

/// Appends `text` to `out`, in `colour` if one is given.
pub fn paint_text(colour: Option<&[u8]>, text: &[u8], out: &mut Vec<u8>) {
    paint(colour, out, |out| out.extend_from_slice(text));
}
