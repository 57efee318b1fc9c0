//! Compares readings, however they are typed.
//!
//! A reading is taken apart into its bare letters, its tone and its other marks. `xiǎng`, `xiang3` and
//! `XIANG` all have the letters `xiang`, by which readings are listed. Whatever else the user typed then
//! narrows the list, so `xiang` finds every tone and `xiang3` only the third.

use unicode_normalization::UnicodeNormalization;

use super::layout::Language;

/// The combining marks for pinyin's tones 1 to 4, and then the three more that Vietnamese has.
const TONE_MARKS: [char; 7] = ['\u{304}', '\u{301}', '\u{30C}', '\u{300}', '\u{309}', '\u{303}', '\u{323}'];
/// Vietnamese's combining circumflex, breve and horn, which make different letters and not tones.
const LETTER_MARKS: [char; 3] = ['\u{302}', '\u{306}', '\u{31B}'];
/// The combining mark of ü.
const DIAERESIS: char = '\u{308}';
/// How many code points each katakana comes after its hiragana.
const KATAKANA_OFFSET: u32 = 0x60;

/// A tone, as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tone {
    /// One of the [`TONE_MARKS`].
    Mark(char),
    Digit(u32),
}

impl Tone {
    /// The tone that a character writes, if it writes one.
    fn of(c: char) -> Option<Tone> {
        if TONE_MARKS.contains(&c) {
            return Some(Tone::Mark(c));
        }
        c.to_digit(10).map(Tone::Digit)
    }
}

/// One of the [`LETTER_MARKS`] or the bar of đ, and the letter that it is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct LetterMark {
    /// The offset just after that letter in [`Pronunciation::letters`].
    letter_end: usize,
    mark: char,
}

/// A reading, taken apart.
#[derive(Clone, Debug, Default)]
pub struct Pronunciation {
    /// The bare letters: in lower case and hiragana, with no marks, and with v for ü.
    pub letters: String,
    letter_marks: Vec<LetterMark>,
    tone: Option<Tone>,
}

impl Pronunciation {
    pub fn new(text: &str) -> Pronunciation {
        let mut pronunciation = Pronunciation::default();
        // NFKD splits the marks from their letters, and makes full-width and half-width forms ordinary.
        for c in text.trim().nfkd().flat_map(char::to_lowercase) {
            pronunciation.push(c);
        }
        pronunciation
    }

    fn push(&mut self, c: char) {
        // A second tone is kept among the letters, so that it is not silently ignored.
        if self.tone.is_none()
            && let Some(tone) = Tone::of(c)
        {
            self.tone = Some(tone);
            return;
        }
        if LETTER_MARKS.contains(&c) {
            self.mark_last_letter(c);
            return;
        }

        match c {
            // People type pinyin's ü as v or as u: too.
            DIAERESIS | ':' if self.letters.ends_with('u') => {
                self.letters.pop();
                self.letters.push('v');
            }
            // Unicode doesn't decompose đ.
            'đ' => {
                self.letters.push('d');
                self.mark_last_letter(c);
            }
            'ァ'..='ヶ' => {
                let hiragana = char::from_u32(u32::from(c) - KATAKANA_OFFSET);
                self.letters.push(hiragana.unwrap_or(c));
            }
            _ => self.letters.push(c),
        }
    }

    fn mark_last_letter(&mut self, mark: char) {
        self.letter_marks.push(LetterMark { letter_end: self.letters.len(), mark });
    }

    /// The reading as pinyin spells it, if it was typed as input methods allow and pinyin doesn't.
    ///
    /// No syllable is lue or nue, so those are lüe and nüe. After j, q, x and y, ü loses its dots.
    pub fn respelt_as_pinyin(&self) -> Option<Pronunciation> {
        let letters = match self.letters.as_bytes() {
            b"lue" | b"nue" => self.letters.replace('u', "v"),
            [b'j' | b'q' | b'x' | b'y', b'v', ..] => self.letters.replace('v', "u"),
            _ => return None,
        };
        Some(Pronunciation { letters, ..self.clone() })
    }

    /// Whether a listed reading with the same letters has the tone and every mark that this one gives.
    pub fn allows(&self, listed: &Pronunciation, language: Language) -> bool {
        let has_marks = self.letter_marks.iter().all(|mark| listed.letter_marks.contains(mark));
        has_marks && self.allows_tone(listed.tone, language)
    }

    fn allows_tone(&self, listed: Option<Tone>, language: Language) -> bool {
        let Some(wanted) = self.tone else {
            return true;
        };

        // Mandarin is listed with marks, but may be typed with digits. Its neutral tone has no mark.
        match (language, wanted) {
            (Language::Mandarin, Tone::Digit(digit @ 1..=4)) => {
                listed == Some(Tone::Mark(TONE_MARKS[digit as usize - 1]))
            }
            (Language::Mandarin, Tone::Digit(0 | 5)) => listed.is_none(),
            _ => listed == Some(wanted),
        }
    }
}
