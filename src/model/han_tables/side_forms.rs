//! The side forms that nobody can type, which the built-in dictionary spells as people type them.
//!
//! A side form is the shape that a character takes as a part of another. The source data has 訁 at the left
//! of 語, but people search for 言, so that is what the dictionary has there.

/// The character that the built-in dictionary has in place of this form, where the form is a part.
/// Returns `None` for a form that is spelt as itself.
pub fn respelling(form: char) -> Option<char> {
    match form {
        '訁' => Some('言'),
        '釒' => Some('金'),
        '糹' => Some('糸'),
        '飠' => Some('食'),
        '𥫗' => Some('竹'),
        '𤣩' => Some('王'),
        '牜' => Some('牛'),
        '𧾷' => Some('足'),
        _ => None,
    }
}
