//! Compares readings, however they are typed.

use unicode_normalization::UnicodeNormalization;

use crate::han_layout::Language;

/// Pinyin's marks for tones 1 to 4, and then the three more that Vietnamese has.
const TONE_MARKS: [char; 7] = ['\u{304}', '\u{301}', '\u{30C}', '\u{300}', '\u{309}', '\u{303}', '\u{323}'];
/// Vietnamese's circumflex, breve and horn. The bar of đ counts as one more.
const LETTER_MARKS: [char; 3] = ['\u{302}', '\u{306}', '\u{31B}'];
const DIAERESIS: char = '\u{308}';
const HIRAGANA_BELOW_KATAKANA: u32 = 0x60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tone {
    Mark(char),
    Digit(u32),
}

#[derive(Clone, Debug, Default)]
pub struct Pronunciation {
    /// In lower case and hiragana, with no marks, and with v for ü.
    pub letters: String,
    /// Each with the offset just after its letter.
    letter_marks: Vec<(usize, char)>,
    tone: Option<Tone>,
}

impl Pronunciation {
    pub fn new(text: &str) -> Pronunciation {
        let mut reading = Pronunciation::default();
        for c in text.trim().nfkd().flat_map(char::to_lowercase) {
            let letters = &mut reading.letters;
            match c {
                '0'..='9' if reading.tone.is_none() => reading.tone = c.to_digit(10).map(Tone::Digit),
                DIAERESIS | ':' if letters.ends_with('u') => letters.replace_range(letters.len() - 1.., "v"),
                'đ' => {
                    letters.push('d');
                    reading.letter_marks.push((letters.len(), c));
                }
                'ァ'..='ヶ' => letters.extend(char::from_u32(c as u32 - HIRAGANA_BELOW_KATAKANA)),
                _ if TONE_MARKS.contains(&c) && reading.tone.is_none() => reading.tone = Some(Tone::Mark(c)),
                _ if LETTER_MARKS.contains(&c) => reading.letter_marks.push((letters.len(), c)),
                _ => letters.push(c),
            }
        }
        reading
    }

    /// Whether a reading with the same letters has every mark and the tone that this one gives.
    pub fn allows(&self, other: &Pronunciation, language: Language) -> bool {
        let has_tone = match (self.tone, language) {
            (None, _) => true,
            (Some(Tone::Digit(digit @ 1..=4)), Language::Mandarin) => {
                other.tone == Some(Tone::Mark(TONE_MARKS[digit as usize - 1]))
            }
            (Some(Tone::Digit(0 | 5)), Language::Mandarin) => other.tone.is_none(),
            (tone, _) => other.tone == tone,
        };
        has_tone && self.letter_marks.iter().all(|mark| other.letter_marks.contains(mark))
    }
}
