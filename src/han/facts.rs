//! What Unihan says of a character. The tables are read where they lie in the binary, so a search
//! that asks for none of them loads none.

use crate::eids::{Text, base_characters};
use crate::han_layout::{self, Language, SETS, Strings, slot};
use crate::pronunciation::Pronunciation;

macro_rules! table {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

/// By slot: the readings in each language and then the meaning, with tabs between.
static TEXTS: Strings<'_> = Strings(table!("texts.bin"));
/// In order, each distinct reading as its letters, its spelling, its language and its characters, with tabs between.
static BY_READING: Strings<'_> = Strings(table!("by_reading.bin"));
/// In order, each word of the meanings, a tab, and its characters.
static BY_WORD: Strings<'_> = Strings(table!("by_word.bin"));
// These four are by slot, and have 0 for what is unknown.
static STROKES: &[u8] = table!("strokes.bin");
static JAPANESE_STROKES: &[u8] = table!("japanese_strokes.bin");
static SET_BITS: &[u8] = table!("sets.bin");
static COMMONNESS: &[u8] = table!("commonness.bin");

/// Whose forms of the characters are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Counting {
    #[default]
    Unihan,
    Japanese,
}

impl Counting {
    #[inline]
    pub fn strokes(self, c: char) -> Option<u32> {
        let table = if self == Counting::Japanese { JAPANESE_STROKES } else { STROKES };
        Some(table[slot(c)].into()).filter(|&count| count > 0)
    }

    /// For a word, the sum over its characters.
    #[inline]
    pub fn strokes_of_head(self, head: Text<'_>) -> Option<u32> {
        match head {
            Text::Char(c) => self.strokes(c),
            Text::Long(_) => base_characters(&head.to_str())
                .map(|c| self.strokes(c))
                .sum::<Option<u32>>()
                .filter(|&sum| sum > 0),
        }
    }
}

/// Higher for a character that more readers know. `tables/commonness.rs` has the blend.
#[inline]
pub fn commonness(c: char) -> u8 {
    COMMONNESS[slot(c)]
}

/// One of the standard sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedSet(usize);

impl NamedSet {
    pub fn all() -> impl Iterator<Item = NamedSet> {
        (0..SETS.len()).map(NamedSet)
    }

    pub fn name(self) -> &'static str {
        SETS[self.0].0
    }

    pub fn description(self) -> &'static str {
        SETS[self.0].1
    }

    #[inline]
    pub fn contains(self, c: char) -> bool {
        u16::from_le_bytes(SET_BITS.as_chunks().0[slot(c)]) >> self.0 & 1 != 0
    }

    pub fn size(self) -> usize {
        SET_BITS.as_chunks().0.iter().filter(|&&bits| u16::from_le_bytes(bits) >> self.0 & 1 != 0).count()
    }
}

/// How a character is read, and what it means. An unknown is empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gloss([&'static str; Language::ALL.len() + 1]);

impl Gloss {
    /// A word has none.
    pub fn of(head: Text<'_>) -> Gloss {
        let mut gloss = Gloss::default();
        let text = head.base_character().map_or("", |c| TEXTS.text(slot(c)));
        gloss.0.iter_mut().zip(text.split('\t')).for_each(|(field, text)| *field = text);
        gloss
    }

    /// With spaces between.
    pub fn readings(&self, language: Language) -> &'static str {
        self.0[language as usize]
    }

    pub fn meaning(&self) -> &'static str {
        self.0[Language::ALL.len()]
    }

    /// Its first sense, without any remarks in brackets that come before it.
    pub fn brief_meaning(&self) -> &'static str {
        let mut meaning = self.meaning();
        while let Some((_, after)) = meaning.strip_prefix('(').and_then(|inside| inside.split_once(')')) {
            match after.trim_start_matches([' ', ',', ';']) {
                "" => return meaning,
                rest => meaning = rest,
            }
        }
        meaning.split([';', ',', '(']).next().unwrap_or_default().trim_end()
    }
}

/// In order.
pub fn characters_read_as(text: &str) -> Vec<char> {
    let wanted = Pronunciation::new(text);
    let listed = BY_READING.starting_with(&format!("{}\t", wanted.letters)).collect::<Vec<_>>();
    let allowed = listed.into_iter().filter_map(|rest| {
        let (spelling, rest) = rest.split_once('\t')?;
        let (language, characters) = rest.split_once('\t')?;
        let language = Language::ALL.into_iter().find(|known| known.name() == language)?;
        wanted.allows(&Pronunciation::new(spelling), language).then(|| characters.chars())
    });
    let mut characters: Vec<char> = allowed.flatten().collect();
    characters.sort_unstable();
    characters.dedup();
    characters
}

/// Those that have all these words in their meanings, in order. `None` if the text has no word.
pub fn characters_meaning(text: &str) -> Option<Vec<char>> {
    let having = |word: String| {
        BY_WORD.starting_with(&format!("{word}\t")).flat_map(str::chars).collect::<Vec<char>>()
    };
    han_layout::words(text).map(having).reduce(|mut all, more| {
        all.retain(|c| more.binary_search(c).is_ok());
        all
    })
}
