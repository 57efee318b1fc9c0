//! iTerm2's inline images: <https://iterm2.com/documentation-images.html>.

use base64::prelude::{BASE64_STANDARD, Engine};

/// Shows a PNG over so many cells from the cursor.
pub fn picture(png: &[u8], columns: usize, rows: usize) -> String {
    let arguments =
        format!("inline=1;size={};width={columns};height={rows};preserveAspectRatio=1", png.len());
    format!("\x1b]1337;File={arguments}:{}\x07", BASE64_STANDARD.encode(png))
}
