//! Reads a header line, such as `No.,Character,IDS,Notes`, which says what some columns hold.

use crate::model::ids_table::cells::has_operator;

// The names that people give each kind of column, in lower case and with spaces between.
const CHARACTER_NAMES: &str =
    "char character glyph ideograph kanji hanzi hanja head 字 文字 漢字 汉字 字符 한자";
const IDS_NAMES: &str = "ids decomposition description sequence 構成 结构 結構";
const KEY_NAMES: &str = "id key no number source reference ref";
/// Any name with one of these words is that of the rows' own numbers.
const SERIAL_WORDS: &str = "serial serials sn seq";
/// These are so only by themselves, since `Radical no.` is something else.
const SERIAL_NAMES: &str = "id key no nr num number # № s/n 番号 编号 編號 序号 序號 連番 通番 通し番号 整理番号 流水号 流水號 번호 일련번호 연번";
/// Longer names of keys end in these, with no space before them.
const KEY_ENDINGS: [&str; 6] = ["番号", "编号", "編號", "序号", "序號", "번호"];
/// These columns have some other character than the one that the row describes.
const RELATED_NAMES: &str = "正字 本字 親字 正体字 正體字 정자";
/// So have those whose names end in one of these words, as `Variant of` does.
const RELATED_LAST_WORDS: &str = "of to with";
const NOTE_NAMES: &str = "note notes comment comments remark remarks similar 備考 备注 備註";

/// A field with more words than this is more likely a sentence than the name of a column.
const MAX_NAME_WORDS: usize = 4;

/// What a column holds, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnLabel {
    /// The characters that the rows describe.
    Character,
    /// IDSes.
    Forms,
    /// The rows' own numbers.
    Serial,
    /// Source references, or other numbers that may name the rows.
    Key,
    /// Remarks and related characters, which are not read as forms even if they have IDSes in them.
    Notes,
    /// The column has no name, or one that isn't known.
    Unknown,
}

impl ColumnLabel {
    /// The label for a column with this name.
    ///
    /// A column of characters is known only by its whole name, since `character count` is something else.
    /// For the other kinds, any one word of the name is enough.
    pub fn of(name: &str) -> ColumnLabel {
        let name = name.to_lowercase();
        if is_listed(&name, CHARACTER_NAMES) {
            ColumnLabel::Character
        } else if has_listed_word(&name, NOTE_NAMES) || names_related_character(&name) {
            ColumnLabel::Notes
        } else if names_serial(&name) {
            ColumnLabel::Serial
        } else if has_listed_word(&name, IDS_NAMES) {
            ColumnLabel::Forms
        } else if has_listed_word(&name, KEY_NAMES) || KEY_ENDINGS.iter().any(|end| name.ends_with(end)) {
            ColumnLabel::Key
        } else {
            ColumnLabel::Unknown
        }
    }
}

fn names_related_character(name: &str) -> bool {
    let last_word = name.rsplit_once([' ', '_', '-']).map(|(_, last)| last);
    has_listed_word(name, RELATED_NAMES) || last_word.is_some_and(|word| is_listed(word, RELATED_LAST_WORDS))
}

fn names_serial(name: &str) -> bool {
    let is_sequence_number = has_listed_word(name, "sequence") && has_listed_word(name, "no number");
    is_sequence_number
        || has_listed_word(name, SERIAL_WORDS)
        || is_listed(name.trim_end_matches('.'), SERIAL_NAMES)
}

fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn has_listed_word(name: &str, list: &str) -> bool {
    name.split(|c: char| !c.is_alphabetic()).any(|word| is_listed(word, list))
}

/// The label of each column of a file.
#[derive(Debug)]
pub struct TableHeader {
    labels: Vec<ColumnLabel>,
}

impl TableHeader {
    /// Reads a line's fields as a header. They are one only if they name a column of IDSes among others.
    pub fn read(fields: &[&str]) -> Option<TableHeader> {
        let labels = label_columns(fields);
        let named_columns = fields.iter().filter(|field| !field.is_empty()).count();
        if !labels.contains(&ColumnLabel::Forms) || named_columns < 2 {
            return None;
        }

        // A sentence or a row may have a word such as "sequence" too, so more evidence is needed.
        let is_header =
            labels.contains(&ColumnLabel::Character) || fields.iter().all(|field| could_be_name(field));
        is_header.then_some(TableHeader { labels })
    }

    pub fn width(&self) -> usize {
        self.labels.len()
    }

    pub fn label(&self, column: usize) -> ColumnLabel {
        self.labels.get(column).copied().unwrap_or(ColumnLabel::Unknown)
    }
}

fn label_columns(names: &[&str]) -> Vec<ColumnLabel> {
    let has_ids_column = names.iter().any(|name| name.to_lowercase().contains("ids"));
    let label = |name: &&str| {
        // Beside a column called IDS, one called `description` is prose, and `sequence` is a number.
        if has_ids_column && is_listed(&name.to_lowercase(), "description sequence") {
            ColumnLabel::Unknown
        } else {
            ColumnLabel::of(name)
        }
    };
    names.iter().map(label).collect()
}

pub fn could_be_name(field: &str) -> bool {
    field.split_whitespace().count() <= MAX_NAME_WORDS && !has_operator(field)
}
