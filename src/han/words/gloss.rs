//! What an entry of a word list says of itself: how the word is read, and what it means.
//!
//! Such an entry is a chain of commas, one for each character, and its last node is the *gloss*:
//!
//! ```text
//! 【明日】,<明>⿰日月,日｟[あした;あす] (n) (1) tomorrow/(n) (2) near future/(P)｠
//! 【中國】,中,國｟[Zhong1 guo2] {zung1 gwok3} China｠
//! ```
//!
//! The gloss is read from the tree, so it is the same in a word list, its import and its index.

use std::borrow::Cow;

use crate::model::eids::syntax::LEAF;
use crate::model::eids::{Text, base_characters};
use crate::model::han_tables::layout::{Language, words_of_meaning};
use crate::model::index::{IdSet, Parts, Subtree};

/// The functor that joins a character to the rest of its word.
const LINK: Text<'static> = Text::Char(',');
/// The gloss of a word that has neither a reading nor a meaning.
const EMPTY_GLOSS: &str = "[]";
/// What EDICT puts among the senses of a common word.
const COMMON_MARK: &str = "(P)";
/// The start of the serial number that EDICT2 puts after the senses.
const SERIAL_PREFIX: &str = "EntL";

/// EDICT's codes for parts of speech and for spellings, as far as any hyphen. They are no part of a
/// meaning, whereas labels such as `(arch)` and `(math)` are.
const GRAMMAR_CODES: [&str; 32] = [
    "adj", "adv", "aux", "conj", "cop", "ctr", "exp", "int", "n", "num", "pn", "pref", "prt", "suf", "unc",
    "vi", "vk", "vn", "vr", "vs", "vt", "vz", "ateji", "gikun", "iK", "ik", "io", "oK", "ok", "rK", "uK",
    "uk",
];

/// The gloss of one entry of a word list.
pub struct WordGloss<'a> {
    head: Cow<'a, str>,
    text: Cow<'a, str>,
}

/// The parts of a gloss, without their brackets. One that is missing is empty.
struct GlossFields<'a> {
    /// Kana or pinyin.
    readings: &'a str,
    cantonese: &'a str,
    senses: &'a str,
}

impl<'a> WordGloss<'a> {
    /// Returns `None` unless the entry is from a word list.
    #[inline]
    pub fn of(entry: Subtree<'a>) -> Option<Self> {
        // For a stored part this reads one byte, and nearly every entry is turned away here.
        let (functor, _) = entry.operator();
        if WordGloss::may_be_under(functor) { WordGloss::at_end_of(entry) } else { None }
    }

    /// Whether an entry whose root has this functor may have a gloss.
    #[inline]
    pub fn may_be_under(functor: Text<'_>) -> bool {
        functor == LINK
    }

    /// The parts of `among` that may have a gloss.
    pub fn candidates(table: &Parts<'_>, among: &IdSet) -> IdSet {
        table.with_functor(LINK, 2, among)
    }

    /// A chain that doesn't have one link for each character of its head is some other use of commas.
    fn at_end_of(entry: Subtree<'a>) -> Option<Self> {
        let head = entry.head()?.to_str();
        let mut node = entry;
        for _ in base_characters(&head) {
            let (functor, children) = node.open();
            if functor != LINK || children.len() != 2 {
                return None;
            }
            node = children.last()?;
        }

        let (functor, children) = node.open();
        let is_gloss = children.len() == 0 && node.head().is_none() && functor != Text::Char(LEAF);
        is_gloss.then(|| WordGloss { head, text: functor.to_str() })
    }

    fn fields(&self) -> GlossFields<'_> {
        let text = if self.text == EMPTY_GLOSS { "" } else { &self.text };
        let (readings, rest) = split_bracketed(text, '[', ']');
        // In EDICT2, braces are around a field of knowledge.
        let (cantonese, senses) =
            if is_pinyin(readings) { split_bracketed(rest, '{', '}') } else { ("", rest) };
        GlossFields { readings, cantonese, senses }
    }

    /// The word's readings in one language, as its list writes them.
    pub fn readings(&self, language: Language) -> impl Iterator<Item = &str> {
        let GlossFields { readings, cantonese, .. } = self.fields();
        let list = match language {
            Language::Mandarin if is_pinyin(readings) => readings,
            Language::Cantonese => cantonese,
            // EDICT gives no reading for a word that is written in kana.
            Language::Japanese if readings.is_empty() && self.head.chars().all(is_kana) => &self.head,
            Language::Japanese if !is_pinyin(readings) => readings,
            _ => "",
        };
        list.split([';', '/']).map(str::trim).filter(|reading| !reading.is_empty())
    }

    /// The senses with semicolons between them, and without EDICT's codes.
    pub fn meaning(&self) -> String {
        let GlossFields { readings, senses, .. } = self.fields();
        let has_codes = !is_pinyin(readings);

        let mut meaning = String::new();
        for sense in senses.split('/').map(str::trim) {
            let sense = if has_codes { without_codes(sense) } else { sense };
            if sense.is_empty() {
                continue;
            }
            if !meaning.is_empty() {
                meaning.push_str("; ");
            }
            meaning.push_str(sense);
        }
        meaning
    }

    /// Whether the meaning has all these whole words, which are in lower case.
    pub fn means(&self, words: &[String]) -> bool {
        // Taking a meaning apart is slow, and few have even the letters.
        let senses = self.fields().senses.to_lowercase();
        if !words.iter().all(|word| senses.contains(word.as_str())) {
            return false;
        }
        let own_words: Vec<String> = words_of_meaning(&self.meaning()).collect();
        words.iter().all(|word| own_words.contains(word))
    }

    /// Whether EDICT marks the word as common.
    pub fn is_common(&self) -> bool {
        self.text.rsplit('/').any(|sense| sense == COMMON_MARK)
    }
}

/// Returns what is in the brackets that start the text, if any do, and the rest of the text.
fn split_bracketed(text: &str, open: char, close: char) -> (&str, &str) {
    match text.strip_prefix(open).and_then(|unclosed| unclosed.split_once(close)) {
        Some((inside, rest)) => (inside, rest.trim_start()),
        None => ("", text),
    }
}

fn is_kana(c: char) -> bool {
    matches!(c, 'ぁ'..='ヿ')
}

/// Only the Chinese lists have readings with no kana.
fn is_pinyin(readings: &str) -> bool {
    !readings.is_empty() && !readings.contains(is_kana)
}

/// Takes the codes off the start of one of EDICT's senses. One that is only a mark becomes empty.
fn without_codes(mut sense: &str) -> &str {
    let is_serial = sense.strip_prefix(SERIAL_PREFIX).is_some_and(starts_with_digit);
    if is_serial || sense == COMMON_MARK {
        return "";
    }
    loop {
        let (codes, rest) = split_bracketed(sense, '(', ')');
        if !codes.split(',').all(is_code) {
            return sense;
        }
        sense = rest;
    }
}

/// Whether this is a grammar code, a class of verbs such as `v5k-s`, or the number of a sense.
fn is_code(code: &str) -> bool {
    let stem = code.split('-').next().unwrap_or(code);
    let is_verb_class = stem.strip_prefix('v').is_some_and(starts_with_digit);
    // A longer number is more likely a year.
    let is_sense_number = code.len() <= 2 && code.parse::<u8>().is_ok();
    is_verb_class || is_sense_number || GRAMMAR_CODES.contains(&stem)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
