//! Compares a reading that was typed with those of a word, which may have several syllables.
//!
//! As for a character, whatever was typed besides the letters narrows the search. So `jiao4 yu4` is found
//! by `jiaoyu`, `jiàoyù` and `jiao4yu`, but not by `jiao1yu` or `ji'aoyu`.

use unicode_normalization::UnicodeNormalization;

use super::gloss::WordGloss;
use super::romaji::romaji_as_kana;
use crate::model::han_tables::layout::Language;

/// The combining marks for pinyin's tones 1 to 4.
const TONE_MARKS: [char; 4] = ['\u{304}', '\u{301}', '\u{30C}', '\u{300}'];
/// The combining mark of ü.
const DIAERESIS: char = '\u{308}';
/// The digit of Mandarin's neutral tone, which some write as 0.
const NEUTRAL_TONE: u32 = 5;
/// How many code points each katakana comes after its hiragana.
const KATAKANA_OFFSET: u32 = 0x60;

/// The mark that lengthens the vowel before it.
const LONG_VOWEL_MARK: char = 'ー';
/// Each vowel, with the hiragana that end in it.
const VOWELS: [(char, &str); 5] = [
    ('あ', "あかがさざただなはばぱまやらわぁゃ"),
    ('い', "いきぎしじちぢにひびぴみりぃ"),
    ('う', "うくぐすずつづぬふぶぷむゆるぅゅゔ"),
    ('え', "えけげせぜてでねへべぺめれぇ"),
    ('お', "おこごそぞとどのほぼぽもよろをぉょ"),
];

/// A reading to look for among words.
#[derive(Clone, Debug)]
pub struct WordReading {
    /// The ways in which it may be Japanese, in plain hiragana.
    kana: Vec<String>,
    /// The reading as pinyin or Jyutping.
    latin: Syllables,
}

impl WordReading {
    pub fn new(text: &str) -> WordReading {
        // NFKC makes half-width kana and full-width letters ordinary.
        let text: String = text.nfkc().filter(|c| !c.is_control()).collect();
        let unspaced: String = text.split_whitespace().collect();

        let mut kana = romaji_as_kana(&unspaced);
        kana.push(plain_hiragana(&unspaced).collect());
        WordReading { kana, latin: Syllables::of(&text) }
    }

    pub fn is_reading_of(&self, word: &WordGloss<'_>) -> bool {
        let has_kana = |listed| self.kana.iter().any(|kana| plain_hiragana(listed).eq(kana.chars()));
        if word.readings(Language::Japanese).any(has_kana) {
            return true;
        }
        let mut chinese = word.readings(Language::Mandarin).chain(word.readings(Language::Cantonese));
        chinese.any(|listed| self.latin.allows(&Syllables::of(listed)))
    }
}

/// The text with hiragana for katakana, a vowel for each ー, and no dots between its words.
fn plain_hiragana(text: &str) -> impl Iterator<Item = char> {
    let mut previous = LONG_VOWEL_MARK;
    text.chars().filter(|&c| c != '・').map(move |c| {
        previous = match c {
            'ァ'..='ヶ' => char::from_u32(u32::from(c) - KATAKANA_OFFSET).unwrap_or(c),
            LONG_VOWEL_MARK => vowel_of(previous).unwrap_or(c),
            _ => c,
        };
        previous
    })
}

fn vowel_of(hiragana: char) -> Option<char> {
    VOWELS.iter().find(|(_, row)| row.contains(hiragana)).map(|&(vowel, _)| vowel)
}

/// Some pinyin or Jyutping, taken apart.
#[derive(Clone, Debug, Default)]
struct Syllables {
    /// The bare letters in lower case, with v for ü.
    letters: Vec<char>,
    /// How many letters come before each place where a syllable is known to end.
    ends: Vec<usize>,
    tones: Vec<WrittenTone>,
}

#[derive(Clone, Copy, Debug)]
struct WrittenTone {
    /// How many letters come before the mark or digit.
    place: usize,
    number: u32,
}

impl Syllables {
    fn of(text: &str) -> Syllables {
        let mut syllables = Syllables::default();
        for c in text.nfkd().flat_map(char::to_lowercase) {
            syllables.push(c);
        }
        syllables.ends.push(syllables.letters.len());
        syllables
    }

    fn push(&mut self, c: char) {
        let place = self.letters.len();
        if let Some(index) = TONE_MARKS.iter().position(|&mark| mark == c) {
            self.tones.push(WrittenTone { place, number: index as u32 + 1 });
        } else if let Some(digit) = c.to_digit(10) {
            self.tones.push(WrittenTone { place, number: if digit == 0 { NEUTRAL_TONE } else { digit } });
            self.ends.push(place);
        } else if matches!(c, DIAERESIS | ':') && self.letters.last() == Some(&'u') {
            self.letters[place - 1] = 'v';
        } else if c.is_alphabetic() {
            self.letters.push(c);
        } else if place > 0 {
            self.ends.push(place);
        }
    }

    /// Whether a listed reading has these letters, and every tone and end of a syllable that is given here.
    fn allows(&self, listed: &Syllables) -> bool {
        let has_letters = self.letters.len() == listed.letters.len()
            && self.letters.iter().enumerate().all(|(index, &letter)| listed.has_letter(index, letter));
        has_letters
            && !self.letters.is_empty()
            && self.ends.iter().all(|end| listed.ends.contains(end))
            && self.tones.iter().all(|&tone| listed.has_tone(tone))
    }

    fn has_letter(&self, index: usize, letter: char) -> bool {
        // No syllable ends in both ue and üe, so people leave the dots out there.
        let is_in_ue = self.letters[index..].starts_with(&['v', 'e']) && !self.ends.contains(&(index + 1));
        self.letters[index] == letter || (is_in_ue && letter == 'u')
    }

    /// Whether the syllable in which a tone was written has that tone.
    fn has_tone(&self, wanted: WrittenTone) -> bool {
        let end_of = |tone: WrittenTone| self.ends.iter().find(|&&end| end >= tone.place);
        self.tones.iter().any(|&tone| tone.number == wanted.number && end_of(tone) == end_of(wanted))
    }
}
