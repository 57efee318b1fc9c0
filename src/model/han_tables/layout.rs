//! How the facts about Han characters lie in the binary.
//!
//! The build script writes the tables and `han` reads them, so both use these definitions.
//!
//! Most tables have an item for each character. The Han characters are in three runs of code points, far
//! apart, so those runs are laid end to end. A character's index in them is its *slot*.

use std::ops::Range;

/// The blocks from the radicals and strokes to the unified ideographs.
const MAIN_BLOCKS: Range<u32> = 0x2E80..0xA000;
/// The block of compatibility ideographs.
const COMPATIBILITY_BLOCK: Range<u32> = 0xF900..0xFB00;
/// The two ideographic planes, as far as they have characters.
const IDEOGRAPHIC_PLANES: Range<u32> = 0x2_0000..0x3_3480;

const FIRST_COMPATIBILITY_SLOT: usize = length(MAIN_BLOCKS);
const FIRST_PLANES_SLOT: usize = FIRST_COMPATIBILITY_SLOT + length(COMPATIBILITY_BLOCK);
/// The last slot, which all other characters share. It has no facts, and spares each look-up a test.
pub const OTHER_SLOT: usize = FIRST_PLANES_SLOT + length(IDEOGRAPHIC_PLANES);
/// The number of items in a table that has one for each slot.
#[allow(dead_code, reason = "the build script makes the tables")]
pub const SLOTS: usize = OTHER_SLOT + 1;

const fn length(code_points: Range<u32>) -> usize {
    (code_points.end - code_points.start) as usize
}

/// The index of a character's item in a table.
#[inline(always)]
pub fn slot(c: char) -> usize {
    let code = u32::from(c);
    // The planes have the most characters, so they are tried first.
    if IDEOGRAPHIC_PLANES.contains(&code) {
        FIRST_PLANES_SLOT + (code - IDEOGRAPHIC_PLANES.start) as usize
    } else if MAIN_BLOCKS.contains(&code) {
        (code - MAIN_BLOCKS.start) as usize
    } else if COMPATIBILITY_BLOCK.contains(&code) {
        FIRST_COMPATIBILITY_SLOT + (code - COMPATIBILITY_BLOCK.start) as usize
    } else {
        OTHER_SLOT
    }
}

/// The number of `u64`s in the filter of characters that may belong to another's class. With more, fewer
/// characters would share a bit, but the filter would take more of the cache.
pub const CLASS_FILTER_WORDS: usize = 512;

/// Where a character's bit is in that filter: the index of its word, and its mask within the word.
#[inline(always)]
pub fn class_filter_bit(c: char) -> (usize, u64) {
    const WORD_BITS: usize = u64::BITS as usize;

    let code = c as usize;
    let word = code / WORD_BITS % CLASS_FILTER_WORDS;
    let mask = 1 << (code % WORD_BITS);
    (word, mask)
}

/// What a standard set of characters is called, and what it is.
pub struct SetLabel {
    pub name: &'static str,
    pub description: &'static str,
}

/// The standard sets. A character has a bit for each, in this order, which is also that of dicts/sets.txt.
pub const SETS: [SetLabel; 10] = [
    SetLabel { name: "joyo", description: "Japan's kanji for general use" },
    SetLabel { name: "jinmeiyo", description: "Japan's further kanji for names" },
    SetLabel { name: "jis0208", description: "JIS X 0208, levels 1 and 2" },
    SetLabel { name: "jis0213", description: "JIS X 0213, levels 1 to 4" },
    SetLabel { name: "gb2312", description: "GB 2312" },
    SetLabel { name: "tgh", description: "China's Table of General Standard Chinese Characters" },
    SetLabel { name: "big5", description: "Big5" },
    SetLabel { name: "hanja", description: "South Korea's basic hanja for schools" },
    SetLabel { name: "iicore", description: "the International Ideographs Core" },
    SetLabel { name: "core", description: "the Unihan Core of 2020" },
];

/// The languages that have readings, in the order of the columns of dicts/readings.txt.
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
        match self {
            Language::Mandarin => "mandarin",
            Language::Japanese => "japanese",
            Language::Cantonese => "cantonese",
            Language::Korean => "korean",
            Language::Vietnamese => "vietnamese",
        }
    }
}

/// Splits a meaning into the lower-case words that its character is listed under.
pub fn words_of_meaning(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// A list of strings in one run of bytes, which is used where it lies.
///
/// The bytes are the number of strings, the offset at which each string starts, the offset at which the last
/// one ends, and then the strings. Each number is a little-endian `u32`. For "a" and "bc":
///
/// ```text
/// 2  16 17 19  a b c
/// ```
#[derive(Clone, Copy)]
pub struct PackedStrings<'a> {
    bytes: &'a [u8],
}

impl<'a> PackedStrings<'a> {
    /// Takes bytes that [`PackedStrings::pack`] made.
    pub const fn new(bytes: &'a [u8]) -> Self {
        PackedStrings { bytes }
    }

    #[allow(dead_code, reason = "the build script writes them")]
    pub fn pack(strings: &[impl AsRef<[u8]>]) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut push_number = |number: usize| bytes.extend((number as u32).to_le_bytes());
        push_number(strings.len());

        // The strings come after the count, their own offsets, and the offset of the end.
        let mut offset = size_of::<u32>() * (strings.len() + 2);
        for string in strings {
            push_number(offset);
            offset += string.as_ref().len();
        }
        push_number(offset);

        for string in strings {
            bytes.extend(string.as_ref());
        }
        bytes
    }

    /// The string at this index.
    fn text(self, index: usize) -> &'a str {
        str::from_utf8(self.bytes_of(index)).expect("the build script wrote text")
    }

    /// The rest of each string that starts with `prefix`. The strings must be sorted.
    pub fn after_prefix(self, prefix: &str) -> impl Iterator<Item = &'a str> {
        let first = self.count_before(prefix);
        (first..self.count()).map_while(move |index| self.text(index).strip_prefix(prefix))
    }

    /// How many of the sorted strings come before `text`, by binary search.
    fn count_before(self, text: &str) -> usize {
        let mut low = 0;
        let mut high = self.count();
        while low < high {
            let middle = low.midpoint(high);
            if self.bytes_of(middle) < text.as_bytes() {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    #[inline]
    fn count(self) -> usize {
        self.number(0)
    }

    #[inline]
    fn bytes_of(self, index: usize) -> &'a [u8] {
        let start = self.number(index + 1);
        let end = self.number(index + 2);
        &self.bytes[start..end]
    }

    /// One of the numbers that come before the strings.
    #[inline]
    fn number(self, index: usize) -> usize {
        let (numbers, _) = self.bytes.as_chunks();
        u32::from_le_bytes(numbers[index]) as usize
    }
}
