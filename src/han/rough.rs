//! The characters that the built-in data describes only roughly.
//!
//! The data puts `〾` before such an IDS. The built-in dictionary drops that mark, since it would be in a
//! pattern's way, so this is the only record of it.

static CHARACTERS: &str = include_str!(concat!(env!("OUT_DIR"), "/rough.txt"));

/// Whether some form of the character has an IDS that is marked as only rough.
pub fn has_rough_form(c: char) -> bool {
    CHARACTERS.contains(c)
}
