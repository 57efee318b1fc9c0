//! The structure of single characters, which a word list lacks and takes from another dictionary.

use std::ops::Range;

use foldhash::HashMap;

use crate::model::eids::{self, Cook, Entries, Style, Text};
use crate::model::ids::is_variation_selector;

/// A longer entry is not used, since it would be copied into every word that has its character.
/// This helps to keep a word's entry within the limits of EIDS, and the output in proportion to the input.
const MAX_DECOMPOSITION_BYTES: usize = 16 << 10;

/// The first entry of each character in some dictionary, written as a component.
pub struct Decompositions {
    /// All the decompositions, end to end.
    text: Vec<u8>,
    /// The place of each character's decomposition in `text`.
    ranges: HashMap<char, Range<usize>>,
}

impl Decompositions {
    /// Gathers the decompositions from an EIDS text. Faulty entries, and those of words, are skipped.
    pub fn of(dictionary: &[u8]) -> Decompositions {
        let mut text = Vec::new();
        let mut ranges = HashMap::default();
        let mut cook = Cook::new(Style::plain().for_parts());

        let mut entries = Entries::new(dictionary);
        while let Some(entry) = entries.next_entry() {
            if let Ok(tree) = entry.tree
                && let Some(Text::Char(head)) = tree.head(0)
                && entry.span.len() <= MAX_DECOMPOSITION_BYTES
            {
                ranges.entry(head).or_insert_with(|| {
                    let start = text.len();
                    cook.tree(tree, 0, &mut text, &mut ());
                    start..text.len()
                });
            }
        }
        Decompositions { text, ranges }
    }

    /// Appends the line for a word. Its gloss may be empty.
    pub fn push_entry(&self, word: &str, gloss: &str, out: &mut Vec<u8>) {
        eids::push_head(word, true, out);
        self.push_word(word, out);
        if gloss.is_empty() {
            // The list must end with something, and EIDS has no empty strings.
            out.extend_from_slice(b"([])");
        } else {
            eids::push_nullary(gloss, out);
        }
        out.push(b'\n');
    }

    /// Appends each character of a word after a comma, with its decomposition if it has one.
    fn push_word(&self, word: &str, out: &mut Vec<u8>) {
        let mut rest = word;
        while let Some(base) = rest.chars().next() {
            let after_selectors = rest[base.len_utf8()..].trim_start_matches(is_variation_selector);
            let character = &rest[..rest.len() - after_selectors.len()];
            // A selector asks for a particular glyph, which may not have its base character's structure.
            let has_selector = character.len() > base.len_utf8();

            out.push(b',');
            match self.ranges.get(&base) {
                Some(range) if !has_selector => out.extend_from_slice(&self.text[range.clone()]),
                _ => eids::push_leaf(character, out),
            }
            rest = after_selectors;
        }
    }
}
