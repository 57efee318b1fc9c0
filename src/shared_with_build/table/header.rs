//! Reads a header line, such as `No.,Character,IDS,Notes`, which says what some columns hold.

use super::ids::has_operator;

// The names that people give each kind of column, in lower case and with spaces between.
const CHARACTER_NAMES: &str =
    "char character glyph ideograph kanji hanzi hanja head 字 文字 漢字 汉字 字符 한자";
const IDS_NAMES: &str = "ids decomposition description sequence 構成 结构 結構";
const KEY_NAMES: &str = "id serial key no number sn source reference 番号 编号 編號 序号 序號";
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
    /// Serial numbers or source references.
    Key,
    /// Remarks, which are not read as forms even if they have IDSes in them.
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
        } else if has_listed_word(&name, NOTE_NAMES) {
            ColumnLabel::Notes
        } else if has_listed_word(&name, IDS_NAMES) {
            ColumnLabel::Forms
        } else if has_listed_word(&name, KEY_NAMES) {
            ColumnLabel::Key
        } else {
            ColumnLabel::Unknown
        }
    }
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

    pub fn label(&self, column: usize) -> ColumnLabel {
        self.labels.get(column).copied().unwrap_or(ColumnLabel::Unknown)
    }
}

fn label_columns(names: &[&str]) -> Vec<ColumnLabel> {
    let has_ids_column = names.iter().any(|name| name.to_lowercase().contains("ids"));
    let label = |name: &&str| {
        // Beside a column called IDS, one called `description` is prose.
        if has_ids_column && name.eq_ignore_ascii_case("description") {
            ColumnLabel::Unknown
        } else {
            ColumnLabel::of(name)
        }
    };
    names.iter().map(label).collect()
}

fn could_be_name(field: &str) -> bool {
    field.split_whitespace().count() <= MAX_NAME_WORDS && !has_operator(field)
}
