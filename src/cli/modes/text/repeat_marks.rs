//! The marks that repeat the character before them, which `--variants` takes as one more way to write it.

use unicode_normalization::UnicodeNormalization;

use crate::han::is_han;
use crate::matching::pattern::PhraseItem;

const AFTER_HAN: &str = "々〻";
const AFTER_KANA: &str = "ゝヽ";
/// These add the voicing mark to the kana that they repeat, as in みすゞ.
const VOICING: &str = "ゞヾ";
const VOICING_MARK: char = '\u{3099}';

/// One place of a phrase, with the marks that may stand in it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MarkedItem {
    pub item: PhraseItem,
    pub marks: &'static str,
}

impl MarkedItem {
    pub fn unmarked(item: &PhraseItem) -> MarkedItem {
        MarkedItem { item: item.clone(), marks: "" }
    }
}

/// Gives 佐々木 and 佐佐木 the same items, of which the second is 佐 or a mark.
pub fn with_repeat_marks(items: &[PhraseItem]) -> Vec<MarkedItem> {
    let mut marked: Vec<MarkedItem> = Vec::new();
    for item in items {
        let repeat = match (marked.last().map(|previous| &previous.item), item) {
            (Some(&PhraseItem::Plain(previous, _)), &PhraseItem::Plain(c, _)) => as_repeat(previous, c),
            _ => None,
        };
        marked.push(repeat.unwrap_or_else(|| MarkedItem::unmarked(item)));
    }
    marked
}

/// Returns `None` unless `c` repeats `previous`, as a mark or written out.
fn as_repeat(previous: char, c: char) -> Option<MarkedItem> {
    let repeat = |spelt: char, marks: &'static str| {
        (c == spelt || marks.contains(c))
            .then_some(MarkedItem { item: PhraseItem::Plain(spelt, None), marks })
    };
    match previous {
        'ぁ'..='ゖ' | 'ァ'..='ヶ' => {
            let voiced = [previous, VOICING_MARK].into_iter().nfc().next()?;
            repeat(previous, AFTER_KANA).or_else(|| repeat(voiced, VOICING))
        }
        _ if is_han(previous) => repeat(previous, AFTER_HAN),
        _ => None,
    }
}
