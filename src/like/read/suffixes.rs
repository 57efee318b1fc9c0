//! The Japanese and Chinese suffixes that may follow a part, such as のつくり in 絹のつくり.

use super::cursor::TextCursor;
use super::kana::is_hiragana;
use crate::model::ids::Side;

#[derive(Clone, Copy)]
pub enum PartSuffix {
    /// Only this side of the part is meant.
    Side(Side),
    /// The suffix only says that the part is a radical: 土へん is 土, and 光のにょうの形 is all of 光.
    JapaneseRadical,
    /// The part is a radical, and may be simplified: 言字旁 is 言 or 讠.
    ChineseRadical,
    /// What is meant is another form of the part, such as its old one.
    OtherForm,
}

/// Each suffix with its spellings. Where one spelling starts with another, the longer must be first.
#[rustfmt::skip]
const SPELLINGS: [(PartSuffix, &[&str]); 7] = [
    (PartSuffix::JapaneseRadical, &[
        "のにょうの形", "のたれの形", "のへんの形", "へん", "かんむり", "にょう", "がしら", "がまえ", "だれ", "づくり",
    ]),
    (PartSuffix::Side(Side::Left), &[
        "のへん", "の偏", "の扁", "の左側", "の左部", "の左半分", "のにょう", "のたれ", "的左边", "的左邊",
    ]),
    (PartSuffix::Side(Side::Right), &["のつくり", "の旁", "の右側", "の右部", "の右半分", "的右边", "的右邊"]),
    (PartSuffix::Side(Side::Top), &["のかんむり", "の冠", "の上部", "の上半分", "のかしら", "のかまえ", "的上边", "的上邊"]),
    (PartSuffix::Side(Side::Bottom), &["のあし", "の脚", "の下部", "の下半分", "的下边", "的下邊"]),
    (PartSuffix::ChineseRadical, &["字旁", "字头", "字頭", "字底", "字框", "字边", "字邊"]),
    (PartSuffix::OtherForm, &["の旧字体", "の旧字", "の本字", "の正字", "の異体字", "の俗字", "の略字", "に似た字"]),
];

/// Takes the suffix that comes next, if one does.
pub fn take_suffix(cursor: &mut TextCursor<'_>) -> Option<PartSuffix> {
    // Most parts have no suffix, and every spelling starts in one of these ways.
    if !cursor.rest().starts_with(|c| is_hiragana(c) || c == '字' || c == '的') {
        return None;
    }
    for (suffix, spellings) in SPELLINGS {
        if cursor.take_any(spellings) {
            return Some(suffix);
        }
    }
    None
}
