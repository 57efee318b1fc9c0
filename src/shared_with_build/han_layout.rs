//! How the facts lie in the binary.

use std::ops::Range;

/// The blocks that have facts: radicals and strokes to the unified ideographs, the compatibility
/// ideographs, and the two ideographic planes.
const BLOCKS: [Range<u32>; 3] = [0x2E80..0xA000, 0xF900..0xFB00, 0x2_0000..0x3_3480];

/// Tables by character have this many items. The last is for every character outside the blocks.
pub const SLOTS: usize = {
    let [a, b, c] = BLOCKS;
    (a.end - a.start + b.end - b.start + c.end - c.start) as usize + 1
};

#[inline(always)]
pub fn slot(c: char) -> usize {
    let ([first, second, third], code) = (BLOCKS, c as u32);
    if third.contains(&code) {
        first.len() + second.len() + (code - third.start) as usize
    } else if first.contains(&code) {
        (code - first.start) as usize
    } else if second.contains(&code) {
        first.len() + (code - second.start) as usize
    } else {
        SLOTS - 1
    }
}

/// Each set's name and what it is. A character has a bit for each, in this order.
pub const SETS: [(&str, &str); 10] = [
    ("joyo", "Japan's kanji for general use"),
    ("jinmeiyo", "Japan's further kanji for names"),
    ("jis0208", "JIS X 0208, levels 1 and 2"),
    ("jis0213", "JIS X 0213, levels 1 to 4"),
    ("gb2312", "GB 2312"),
    ("tgh", "China's Table of General Standard Chinese Characters"),
    ("big5", "Big5"),
    ("hanja", "South Korea's basic hanja for schools"),
    ("iicore", "the International Ideographs Core"),
    ("core", "the Unihan Core of 2020"),
];

/// In the order of the columns of dicts/readings.txt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Mandarin,
    Japanese,
    Cantonese,
    Korean,
    Vietnamese,
}

impl Language {
    pub const ALL: [Language; 5] =
        [Language::Mandarin, Language::Japanese, Language::Cantonese, Language::Korean, Language::Vietnamese];

    pub fn name(self) -> &'static str {
        ["mandarin", "japanese", "cantonese", "korean", "vietnamese"][self as usize]
    }
}

/// The words of a meaning, as they are listed.
pub fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Byte strings that are used where they lie: their number, where each starts and the last ends,
/// and then the strings. Each number has four bytes.
#[derive(Clone, Copy)]
pub struct Strings<'a>(pub &'a [u8]);

impl<'a> Strings<'a> {
    #[allow(dead_code, reason = "the build script writes them")]
    pub fn pack(strings: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let mut start = 4 * (strings.len() + 2);
        let mut bytes = [strings.len() as u32, start as u32].map(u32::to_le_bytes).concat();
        for string in strings {
            start += string.as_ref().len();
            bytes.extend((start as u32).to_le_bytes());
        }
        strings.iter().for_each(|string| bytes.extend(string.as_ref()));
        bytes
    }

    #[inline]
    fn number(self, place: usize) -> usize {
        u32::from_le_bytes(self.0.as_chunks().0[place]) as usize
    }

    #[inline]
    pub fn get(self, place: usize) -> &'a [u8] {
        &self.0[self.number(place + 1)..self.number(place + 2)]
    }

    pub fn text(self, place: usize) -> &'a str {
        str::from_utf8(self.get(place)).expect("the build script wrote text")
    }

    /// Of strings that are in order, those that start with `prefix`, without it.
    pub fn starting_with(self, prefix: &str) -> impl Iterator<Item = &'a str> {
        let (mut low, mut high) = (0, self.number(0));
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle) < prefix.as_bytes() { low = middle + 1 } else { high = middle }
        }
        (low..self.number(0)).map_while(move |place| self.text(place).strip_prefix(prefix))
    }
}
