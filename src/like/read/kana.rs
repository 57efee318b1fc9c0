//! Tells the two Japanese syllabaries apart, and turns one into the other.

/// Each katakana is this many code points after the hiragana with the same sound.
const KATAKANA_OFFSET: u32 = 'ァ' as u32 - 'ぁ' as u32;

pub fn is_hiragana(c: char) -> bool {
    ('ぁ'..='ゖ').contains(&c)
}

pub fn is_katakana(c: char) -> bool {
    ('ァ'..='ヶ').contains(&c)
}

/// Respells the katakana of a word, since names and readings are listed in hiragana.
pub fn to_hiragana(word: &str) -> String {
    let respell = |c: char| if is_katakana(c) { char::from_u32(c as u32 - KATAKANA_OFFSET) } else { Some(c) };
    word.chars().filter_map(respell).collect()
}
