//! A header, which says what some columns are.

use super::ids::has_operator;

const CHARACTER_NAMES: &str =
    "char character glyph ideograph kanji hanzi hanja head 字 文字 漢字 汉字 字符 한자";
const IDS_NAMES: &str = "ids decomposition description sequence 構成 结构 結構";
const KEY_NAMES: &str = "id serial key no number sn source reference 番号 编号 編號 序号 序號";
const NOTE_NAMES: &str = "note notes comment comments remark remarks similar 備考 备注 備註";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Character,
    Forms,
    Key,
    Notes,
    None,
}

impl Label {
    pub fn of(name: &str) -> Label {
        let name = name.to_lowercase();
        let has_word = |known: &str| {
            name.split(|c: char| !c.is_alphabetic()).any(|word| known.split(' ').any(|known| known == word))
        };
        match () {
            _ if CHARACTER_NAMES.split(' ').any(|known| known == name) => Label::Character,
            _ if has_word(NOTE_NAMES) => Label::Notes,
            _ if has_word(IDS_NAMES) => Label::Forms,
            _ if has_word(KEY_NAMES) => Label::Key,
            _ => Label::None,
        }
    }
}

#[derive(Debug)]
pub struct Header(Vec<Label>);

impl Header {
    /// `None` unless it names a column of IDSes among others.
    pub fn read(fields: &[&str]) -> Option<Header> {
        let mut labels: Vec<Label> = fields.iter().map(|field| Label::of(field)).collect();
        // Beside a column called IDS, one called `description` is prose.
        let is_ids = |field: &str| field.to_lowercase().contains("ids");
        if fields.iter().any(|field| is_ids(field)) {
            let prose =
                labels.iter_mut().zip(fields).filter(|pair| pair.1.eq_ignore_ascii_case("description"));
            prose.for_each(|(label, _)| *label = Label::None);
        }
        let is_short = |field: &&str| field.split_whitespace().count() <= 4 && !has_operator(field);
        let is_header = labels.contains(&Label::Forms)
            && fields.iter().filter(|field| !field.is_empty()).count() > 1
            && (labels.contains(&Label::Character) || fields.iter().all(is_short));
        is_header.then_some(Header(labels))
    }

    pub fn label(&self, column: usize) -> Label {
        self.0.get(column).copied().unwrap_or(Label::None)
    }
}
