//! The Japanese and Chinese that may follow a part, and the words that may be one.

use super::{BRACKETS, Read, Reader, words};
use crate::han;
use crate::like::description::{Joint, Shape, Side};

#[derive(Clone, Copy)]
enum Suffix {
    Side(Side),
    /// It only says that the part is a radical: 土へん is 土.
    Radical,
    /// Likewise, but it may be simplified: 言字旁 is 言 or 讠.
    ChineseRadical,
    /// The part is another form of the one given.
    Roughly,
}

/// Each with its spellings. Where one starts with another, the longer is first.
const SUFFIXES: [(Suffix, &str); 7] = [
    (
        Suffix::Side(Side::Left),
        "のへん の偏 の扁 の左側 の左部 のにょうの形 のにょう のたれ のかまえ 的左边 的左邊",
    ),
    (Suffix::Side(Side::Right), "のつくり の旁 の右側 の右部 的右边 的右邊"),
    (Suffix::Side(Side::Top), "のかんむり の冠 の上部 のかしら 的上边 的上邊"),
    (Suffix::Side(Side::Bottom), "のあし の脚 の下部 的下边 的下邊"),
    (Suffix::Radical, "へん かんむり にょう がしら がまえ だれ づくり"),
    (Suffix::ChineseRadical, "字旁 字头 字頭 字底 字框 字边 字邊"),
    (Suffix::Roughly, "の旧字体 の旧字 の本字 の正字 の異体字 の俗字 の略字 に似た字"),
];
const INSTEAD: [&str; 4] = ["に代えて", "にかえて", "に替えて", "の代わりに"];
const SHINNYOU: [&str; 4] = ["二点しんにょう", "一点しんにょう", "２点しんにょう", "１点しんにょう"];

pub(super) fn is_hiragana(c: char) -> bool {
    ('ぁ'..='ゖ').contains(&c)
}

pub(super) fn is_katakana(c: char) -> bool {
    ('ァ'..='ヶ').contains(&c)
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

impl Reader<'_> {
    fn take_any<'w>(&mut self, words: impl IntoIterator<Item = &'w str>) -> bool {
        words
            .into_iter()
            .find(|word| self.rest().starts_with(word))
            .map(|word| self.take(word.len()))
            .is_some()
    }

    pub(super) fn phrase(&mut self) -> Read<Shape> {
        if self.take_any(SHINNYOU) {
            // The number of dots is the typeface's choice.
            return if self.take_any(["の"]) { self.phrase() } else { Ok(Shape::Character('辶')) };
        }
        let mut shape = self.part()?;
        while self.rest().starts_with(|c| is_hiragana(c) || c == '字' || c == '的') {
            let suffix = SUFFIXES.iter().find(|suffix| self.take_any(suffix.1.split(' ')));
            shape = match suffix.map(|suffix| suffix.0) {
                Some(Suffix::Side(side)) => Shape::SideOf(side, shape.into()),
                Some(Suffix::Radical) => shape,
                Some(Suffix::ChineseRadical) => words::as_radical(shape),
                Some(Suffix::Roughly) => {
                    self.is_partial = true;
                    Shape::Joined(Joint::Altered('〾'), vec![shape])
                }
                None if !self.is_note || !self.rest().starts_with(is_hiragana) => break,
                None => self.prose(shape)?,
            };
        }
        Ok(shape)
    }

    /// Reads の「B」に代えて「C」, and sets other prose aside.
    fn prose(&mut self, whole: Shape) -> Read<Shape> {
        let start = self.at;
        let quote = self.rest().find('「').filter(|&at| !self.rest()[..at].contains(|c| self.ends_list(c)));
        let Some(quote) = quote else {
            self.set_aside(
                run(self.rest(), |c| !self.ends_list(c) && !BRACKETS.iter().any(|pair| pair.0 == c)).len(),
                "",
            );
            return Ok(whole);
        };
        match &self.rest()[..quote] {
            "の" | "から" => self.at += quote,
            _ => self.set_aside(quote, ""),
        }
        let part = self.part()?;
        Ok(if self.take_any(INSTEAD) {
            Shape::Without(whole.into(), part.into(), Some(self.part()?.into()))
        } else if self.take_any(["を除いたもの", "を取ったもの", "を除く", "なし", "がない"])
        {
            Shape::Without(whole.into(), part.into(), None)
        } else if self.text[start..].starts_with("の「") {
            // The prose goes on about a part that the whole already has.
            self.is_partial = true;
            whole
        } else {
            Shape::Joined(Joint::Loose, vec![whole, part])
        })
    }

    /// A name, a reading or a meaning, if one starts here.
    pub(super) fn word(&mut self) -> Read<Option<Shape>> {
        let rest = self.rest();
        let is_letter = |c: char| c.is_alphabetic() && c < '\u{2000}';
        let word = if rest.starts_with(is_letter) {
            run(rest, |c| {
                is_letter(c) || c.is_ascii_digit() || c == '_' || ('\u{300}'..'\u{370}').contains(&c)
            })
        } else if rest.starts_with(is_katakana) {
            let word = run(rest, is_katakana);
            // Katakana are more often typed for their shapes, as in シムロ.
            if word.chars().count() < 3 || han::parts_called(&words::in_hiragana(word)).is_empty() {
                return Ok(None);
            }
            word
        } else if let Some(name) = han::name_starting(rest).filter(|name| self.is_meant_as_name(name)) {
            name
        } else {
            run(rest, is_hiragana)
        };
        if word.is_empty() || (word.chars().count() == 1 && word.starts_with(['く', 'し'])) {
            return Ok(None);
        }
        let shape = match words::meaning_of(word) {
            Err(_) if self.is_note && word.starts_with(is_hiragana) => {
                self.set_aside(word.len(), "");
                return Ok(Some(Shape::Unknown));
            }
            shape => shape.map_err(|why| self.fault(why))?,
        };
        self.take(word.len());
        Ok(Some(shape))
    }

    /// 横 is itself, and 立刀 is two parts, unless it is one word among others.
    fn is_meant_as_name(&self, name: &str) -> bool {
        let (before, after) = (&self.text[..self.at], &self.rest()[name.len()..]);
        let is_apart = |next: Option<char>| next.is_none_or(char::is_whitespace);
        let is_word = is_apart(before.chars().last()) && is_apart(after.chars().next());
        match name.chars().count() {
            // A longer run of kana may be a reading that only starts like a name.
            1 | 2 if name.starts_with(is_hiragana) => !after.starts_with(is_hiragana) || self.is_note,
            1 => false,
            2 => is_word && self.text.trim() != name,
            _ => true,
        }
    }
}
