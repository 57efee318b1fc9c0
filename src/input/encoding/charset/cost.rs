//! How surprising a reading of some bytes is, in bits. Read in the wrong encoding, common characters
//! turn into rare ones, so the right reading is the cheapest.

use encoding_rs::{BIG5, DecoderResult, EUC_JP, EUC_KR, Encoding, GB18030, SHIFT_JIS, UTF_8};

use crate::han::{NamedSet, commonness};

pub type Bits = usize;

/// The encodings that are told apart by their costs, besides UTF-16. GB18030 includes GBK and GB 2312.
pub const LEGACY_ENCODINGS: [&Encoding; 5] = [SHIFT_JIS, EUC_JP, GB18030, BIG5, EUC_KR];

// A character's cost is about the logarithm of the number of characters that are as likely as it is.
const ASCII: Bits = 6;
const PUNCTUATION: Bits = 8;
const KANA: Bits = 8;
/// GBK has kana where EUC-JP does, and is now and then used for Japanese.
const KANA_IN_GBK: Bits = 10;
const JOYO_KANJI: Bits = 11;
/// One of the 5,000 to 7,000 in JIS X 0208, GB 2312 or KS X 1001.
const HAN_OF_SMALL_SET: Bits = 13;
/// One of the 13,000 in Big5, or of the 21,000 in Unicode's first block.
const HAN_OF_LARGE_SET: Bits = 14;
const PLAIN_HANGUL: Bits = 9;
/// This is added for each unusual letter in a syllable of hangul.
const UNUSUAL_JAMO: Bits = 3;
/// Half-width kana have one byte each, so any two bytes of another encoding may pass for two of them.
const HALF_WIDTH_KANA: Bits = 12;
/// An accented letter, a letter of another alphabet, or a symbol.
const LETTER_OR_SYMBOL: Bits = 15;
const RAREST_HAN: Bits = 20;
/// So many points of commonness make a character a bit cheaper. The commonest then cost 6.
const COMMONNESS_PER_BIT: Bits = 18;
/// A language has little use for the common characters of another, so their commonness counts half.
const FOREIGN_COMMONNESS_PER_BIT: Bits = 2 * COMMONNESS_PER_BIT;
const CONTROL: Bits = 18;
/// Anything else, such as a character for private use.
const ODDITY: Bits = 24;
/// Bytes that the encoding doesn't have.
const MALFORMED: Bits = 28;
/// An invalid byte in UTF-8. With the byte after it, it must cost more than the rarest Han character,
/// or one of those in another encoding would pass for a stray.
const STRAY_BYTE: Bits = 16;
/// A byte beyond ASCII, of which nothing is known.
const UNKNOWN_BYTE: Bits = 9;

/// The language that an encoding was made for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    Japanese,
    SimplifiedChinese,
    TraditionalChinese,
    Korean,
    /// The encoding is one of Unicode's.
    Any,
}

/// The costs of characters in one encoding.
struct Model {
    language: Language,
    /// The encoding's standard Han characters, if it has others besides.
    standard: Option<NamedSet>,
    joyo: NamedSet,
}

impl Model {
    fn of(encoding: &'static Encoding) -> Model {
        let set = |name| NamedSet::all().find(|set| set.name() == name).expect("the set is built in");
        let (language, standard) = if encoding == SHIFT_JIS || encoding == EUC_JP {
            (Language::Japanese, Some("jis0208"))
        } else if encoding == GB18030 {
            (Language::SimplifiedChinese, Some("gb2312"))
        } else if encoding == BIG5 {
            (Language::TraditionalChinese, Some("big5"))
        } else if encoding == EUC_KR {
            (Language::Korean, None)
        } else {
            (Language::Any, None)
        };
        Model { language, standard: standard.map(set), joyo: set("joyo") }
    }

    /// The text may be prose, which has mostly common Han characters, or a list, which may have any.
    fn text_cost(&self, text: &str) -> Bits {
        let mut others = 0;
        let mut as_prose = 0;
        let mut as_list = 0;
        for c in text.chars() {
            if matches!(c, '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}') {
                as_prose += self.cost_in_prose(c);
                as_list += self.cost_in_list(c);
            } else {
                others += self.cost_of_other(c);
            }
        }
        others + as_prose.min(as_list)
    }

    fn is_standard(&self, han: char) -> bool {
        self.standard.is_none_or(|standard| standard.contains(han))
    }

    fn cost_in_prose(&self, han: char) -> Bits {
        let commonness_per_bit = match self.language {
            Language::Japanese if self.joyo.contains(han) => return JOYO_KANJI,
            Language::Japanese | Language::Korean => FOREIGN_COMMONNESS_PER_BIT,
            _ if self.is_standard(han) => COMMONNESS_PER_BIT,
            _ => FOREIGN_COMMONNESS_PER_BIT,
        };
        RAREST_HAN - Bits::from(commonness(han)) / commonness_per_bit
    }

    fn cost_in_list(&self, han: char) -> Bits {
        match self.language {
            _ if !self.is_standard(han) || !('\u{4E00}'..='\u{FAFF}').contains(&han) => RAREST_HAN,
            Language::Japanese | Language::SimplifiedChinese | Language::Korean => HAN_OF_SMALL_SET,
            Language::TraditionalChinese | Language::Any => HAN_OF_LARGE_SET,
        }
    }

    fn cost_of_other(&self, c: char) -> Bits {
        match (c, self.language) {
            ('\t' | '\n' | '\r' | ' '..='~', _) => ASCII,
            // Two bytes of a binary file shouldn't be cheaper as one control character in UTF-16.
            ('\0'..='\u{9F}', Language::Any) => 2 * CONTROL + 1,
            ('\0'..='\u{9F}', _) => CONTROL,
            ('\u{3000}'..='。' | '《'..='】' | '，' | '：' | '；' | '！' | '？' | '（' | '）', _) => {
                PUNCTUATION
            }
            ('“' | '”' | '…' | '・' | '⿰'..='⿿', _) => PUNCTUATION,
            ('ぁ'..='ヾ', Language::Japanese | Language::Any) => KANA,
            ('ぁ'..='ヾ', Language::SimplifiedChinese) => KANA_IN_GBK,
            ('가'..='힣', Language::Korean) => hangul_cost(c),
            ('가'..='힣', Language::Any) => hangul_cost(c) + UNUSUAL_JAMO,
            ('\u{FF61}'..='\u{FF9F}', _) => HALF_WIDTH_KANA,
            ('\u{A0}'..='\u{45F}' | '\u{2000}'..='\u{33FF}' | '\u{FF01}'..='\u{FFEE}', _) => LETTER_OR_SYMBOL,
            _ => ODDITY,
        }
    }
}

/// Most syllables in Korean text are made of a few of the letters, but most of those in its encoding aren't.
fn hangul_cost(syllable: char) -> Bits {
    const VOWELS: u32 = 21;
    const FINALS: u32 = 28;
    /// ㄲ ㄸ ㅃ ㅆ ㅉ ㅋ
    const UNUSUAL_INITIALS: [u32; 6] = [1, 4, 8, 10, 13, 15];
    /// ㅏ ㅐ ㅓ ㅔ ㅕ ㅗ ㅘ ㅜ ㅡ ㅢ ㅣ
    const USUAL_VOWELS: [u32; 11] = [0, 1, 4, 5, 6, 8, 9, 13, 18, 19, 20];
    /// None, and ㄱ ㄴ ㄹ ㅁ ㅂ ㅇ
    const USUAL_FINALS: [u32; 7] = [0, 1, 4, 8, 16, 17, 21];

    let number = u32::from(syllable) - u32::from('가');
    let unusual = Bits::from(UNUSUAL_INITIALS.contains(&(number / FINALS / VOWELS)))
        + Bits::from(!USUAL_VOWELS.contains(&(number / FINALS % VOWELS)))
        + Bits::from(!USUAL_FINALS.contains(&(number % FINALS)));
    PLAIN_HANGUL + unusual * UNUSUAL_JAMO
}

/// Some bytes, as one encoding has them.
pub struct Decoding {
    pub encoding: &'static Encoding,
    /// The text, without the bytes that are malformed.
    pub text: String,
    pub malformed: usize,
    pub cost: Bits,
}

impl Decoding {
    /// The bytes may end in the middle of a character.
    pub fn of(bytes: &[u8], encoding: &'static Encoding) -> Decoding {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.expect("a sample is small"));
        let mut malformed = 0;
        let mut rest = bytes;
        loop {
            let (result, read) = decoder.decode_to_string_without_replacement(rest, &mut text, false);
            if !matches!(result, DecoderResult::Malformed(..)) {
                break;
            }
            malformed += 1;
            rest = &rest[read..];
        }

        let cost = Model::of(encoding).text_cost(&text) + malformed * MALFORMED;
        Decoding { encoding, text, malformed, cost }
    }
}

fn byte_cost(byte: u8) -> Bits {
    match byte {
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => ASCII,
        0x80.. => UNKNOWN_BYTE,
        _ => CONTROL,
    }
}

/// The cost of the bytes as no East Asian text at all: as Latin-1, for example, or as binary data.
pub fn cost_as_bytes(bytes: &[u8]) -> Bits {
    bytes.iter().copied().map(byte_cost).sum()
}

/// The cost of the bytes as UTF-8 with some strays.
pub fn cost_as_utf8(bytes: &[u8]) -> Bits {
    let mut cost = 0;
    let mut beyond_ascii = String::new();
    for run in bytes.utf8_chunks() {
        for c in run.valid().chars() {
            if c.is_ascii() {
                cost += byte_cost(c as u8);
            } else {
                beyond_ascii.push(c);
            }
        }
        if !run.invalid().is_empty() {
            cost += STRAY_BYTE;
        }
    }
    cost + Model::of(UTF_8).text_cost(&beyond_ascii)
}
