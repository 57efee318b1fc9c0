//! What sets a proposal apart from other tables.
//!
//! Its rows are characters that may be new, so each is a row of its own, whatever its name. A cell may
//! describe one in any notation. This module can't read those, so its caller lends it a [`Speller`].

use crate::model::ids::Token;

/// The signs that join or take away parts in CBETA's formulas and in Aozora Bunko's notes.
const FORMULA_SIGNS: [char; 11] = ['*', '/', '@', '+', '-', '＊', '／', '＠', '＋', '－', '＜'];

/// What people write in a column of IDSes for a row that has none. Each could be read as a list of parts too.
const WORDS_FOR_NO_FORM: [&str; 22] = [
    "n/a",
    "n.a.",
    "none",
    "null",
    "unknown",
    "unclear",
    "illegible",
    "tbd",
    "todo",
    "ditto",
    "image",
    "同上",
    "不明",
    "不詳",
    "不详",
    "未詳",
    "未详",
    "待考",
    "待定",
    "見圖",
    "见图",
    "なし",
];
/// These start a cell that points elsewhere, as `see image` does.
const POINTERS: [&str; 2] = ["see ", "same as "];

/// Reads a description, and spells it as a form. The error says why the text is no description.
pub type Speller<'a> = &'a dyn Fn(&str) -> Result<Spelling, String>;

/// A description, as near as a form can come to it.
#[derive(Debug, Default)]
pub struct Spelling {
    /// One tree, in prefix order.
    pub tokens: Vec<SpeltToken>,
    /// What is doubtful in the description.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SpeltToken {
    Operator(char),
    Component(String),
}

impl SpeltToken {
    pub fn as_ids_token(&self) -> Token<'_> {
        match self {
            SpeltToken::Operator(operator) => Token::Operator(*operator),
            SpeltToken::Component(name) => Token::Component(name),
        }
    }
}

/// One proposed character.
#[derive(Clone, Debug, Default)]
pub struct ProposedRow {
    pub name: String,
    /// The numbers of the entries that its forms became.
    pub entries: Vec<u32>,
    /// The texts that say more than those entries can.
    pub descriptions: Vec<String>,
    /// Whether every entry was only spelt from a description, and so has nothing to add to it.
    pub is_only_described: bool,
}

/// Whether the cell is plainly a formula or a note, such as `[木*土]` or `「魅」の「未」に代えて「奇」`.
pub fn is_formula(cell: &str) -> bool {
    if cell.contains("」の「") || cell.contains("」から「") {
        return true;
    }
    let starts_part = |c: char| !c.is_ascii() || matches!(c, '(' | '[' | '?' | '&');
    let ends_part = |c: char| !c.is_ascii() || matches!(c, ')' | ']' | '?' | ';');
    let joins_parts = |(at, sign): (usize, &str)| {
        cell[..at].ends_with(ends_part) && cell[at + sign.len()..].starts_with(starts_part)
    };
    !cell.is_ascii() && cell.match_indices(FORMULA_SIGNS).any(joins_parts)
}

/// Whether the cell only says that its row has no form.
pub fn says_no_form(cell: &str) -> bool {
    let words = cell.trim_matches(['(', ')', '（', '）', '[', ']', '#']).to_ascii_lowercase();
    let is_pointer = words.is_ascii() && POINTERS.iter().any(|start| words.starts_with(start));
    is_pointer || WORDS_FOR_NO_FORM.contains(&words.as_str())
}

/// Whether a component is a sign that people type for a part that looks like it, such as イ, ㄙ or □.
pub fn is_sign(component: &str) -> bool {
    // These are the symbols, CJK punctuation, kana and bopomofo, and then the half-width katakana.
    component.starts_with(
        |c| matches!(c, '\u{2000}'..'\u{2E80}' | '\u{3000}'..'\u{3130}' | '\u{FF66}'..='\u{FF9F}'),
    )
}
