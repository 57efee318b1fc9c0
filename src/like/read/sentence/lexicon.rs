//! Each language's words, from dicts/sentences.txt.

use std::sync::{LazyLock, OnceLock};

use super::keyword::{Edit, Keyword, PartPlace};
use crate::like::read::kana::is_hiragana;

const WORDS_FILE: &str = include_str!("../../../../dicts/sentences.txt");

/// The sections of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// Signs, and the words in Han characters that Chinese and Japanese share or can't mistake.
    Any,
    Chinese,
    Japanese,
    English,
    Pinyin,
}

/// One word of a vocabulary. A word with several meanings is listed once for each.
pub struct Listed {
    initial: char,
    /// The word as the file has it, with `_` for a space.
    pub word: &'static str,
    pub keyword: Keyword,
    /// The word says something of the shape that its kind doesn't capture, as に似た does.
    pub is_vague: bool,
}

const BUCKET_COUNT: usize = 32;

/// A vocabulary's words, dealt out by their first characters. Sorting them would slow every look-up.
type Buckets = [Vec<Listed>; BUCKET_COUNT];

fn bucket_of(initial: char) -> usize {
    initial as usize % BUCKET_COUNT
}

impl Vocabulary {
    fn heading(self) -> &'static str {
        match self {
            Vocabulary::Any => "[any]\n",
            Vocabulary::Chinese => "[chinese]\n",
            Vocabulary::Japanese => "[japanese]\n",
            Vocabulary::English => "[english]\n",
            Vocabulary::Pinyin => "[pinyin]\n",
        }
    }

    /// Each section is read only when a question needs it.
    fn buckets(self) -> &'static Buckets {
        static SECTIONS: [OnceLock<Buckets>; 5] = [const { OnceLock::new() }; 5];
        SECTIONS[self as usize].get_or_init(|| self.read_section())
    }

    pub fn words_starting_with(self, initial: char) -> impl Iterator<Item = &'static Listed> {
        self.buckets()[bucket_of(initial)].iter().filter(move |listed| listed.initial == initial)
    }

    fn words_for(self, keyword: Keyword) -> Vec<&'static str> {
        let words = self.buckets().iter().flatten();
        words.filter(|listed| listed.keyword == keyword).map(|listed| listed.word).collect()
    }

    fn read_section(self) -> Buckets {
        let (_, rest) = WORDS_FILE.split_once(self.heading()).expect("the file has every section");
        let rows =
            rest.lines().take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with('#'));

        let mut buckets = [const { Vec::new() }; BUCKET_COUNT];
        for row in rows {
            let (kind, words) = row.split_once('\t').expect("a row has two columns");
            let vague_kind = kind.strip_prefix("vague ");
            let keyword =
                Keyword::parse(vague_kind.unwrap_or(kind)).expect("a row starts with a kind of word");
            for word in words.split(' ') {
                let initial = word.chars().next().expect("one space is between two words");
                buckets[bucket_of(initial)].push(Listed {
                    initial,
                    word,
                    keyword,
                    is_vague: vague_kind.is_some(),
                });
            }
        }
        buckets
    }
}

// A library has many notes, and each is searched for these words.

/// The Japanese ways to say "in place of".
pub static WORDS_FOR_REPLACING: LazyLock<Vec<&str>> =
    LazyLock::new(|| Vocabulary::Japanese.words_for(Keyword::Edit(Edit::Replaced)));
pub static SIGNS_OF_FORMULA: LazyLock<Vec<&str>> =
    LazyLock::new(|| Vocabulary::Japanese.words_for(Keyword::SignOfFormula));
pub static SIGNS_OF_KANJI: LazyLock<Vec<&str>> =
    LazyLock::new(|| Vocabulary::Japanese.words_for(Keyword::SignOfKanji));
pub static SIGNS_OF_SYMBOL: LazyLock<Vec<&str>> =
    LazyLock::new(|| Vocabulary::Japanese.words_for(Keyword::SignOfSymbol));
pub static SIGNS_OF_LAYOUT: LazyLock<Vec<&str>> =
    LazyLock::new(|| Vocabulary::Japanese.words_for(Keyword::SignOfLayout));

fn is_english_word_for(keyword: Keyword, word: &str) -> bool {
    let mut listed = Vocabulary::English.words_starting_with(word.chars().next().unwrap_or_default());
    listed.any(|listed| listed.keyword == keyword && listed.word == word)
}

pub fn is_commonplace(word: &str) -> bool {
    is_english_word_for(Keyword::Commonplace, word)
}

pub fn is_link_of_gloss(word: &str) -> bool {
    is_english_word_for(Keyword::LinkOfGloss, word)
}

/// The one form of a radical that has this Japanese name, if its other forms don't.
pub fn form_called(name: &str) -> Option<char> {
    Vocabulary::Japanese.words_starting_with(name.chars().next()?).find_map(|listed| match listed.keyword {
        Keyword::Form(form) if listed.word == name => Some(form),
        _ => None,
    })
}

/// The operator by which a part encloses others, if the end of its Japanese name says: ⿺ for 走にょう.
pub fn enclosure_in_name(name: &str) -> Option<char> {
    // Most notes have no kana, and are spared the search.
    if !name.contains(is_hiragana) {
        return None;
    }
    Vocabulary::Japanese.buckets().iter().flatten().find_map(|listed| match listed.keyword {
        Keyword::Enclosure(operator) if name.ends_with(listed.word) => Some(operator),
        _ => None,
    })
}

/// Where the part with this name in names.txt lies, if the end of the name says. The longest ending
/// counts, so that 右耳旁 is on the right though other names in 旁 may be on either side.
pub fn place_in_name(name: &str) -> Option<PartPlace> {
    let mut longest = None;
    let mut longest_length = 0;
    for listed in Vocabulary::Any.buckets().iter().flatten() {
        if let Keyword::Ending(place) = listed.keyword
            && listed.word.len() > longest_length
            && name.ends_with(listed.word)
        {
            longest = Some(place);
            longest_length = listed.word.len();
        }
    }
    longest
}
