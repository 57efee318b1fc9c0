//! A header that says which column is the character, wherever that stands.

use super::fields::code_point;
use super::ids::has_operator;

const CHARACTER_NAMES: &str = "char character glyph ideograph kanji hanzi hanja 字 文字 漢字 汉字 字符 한자";
const IDS_NAMES: [&str; 7] = ["ids", "decomposition", "description", "sequence", "構成", "结构", "結構"];

#[derive(Debug)]
pub struct Header {
    character: usize,
    /// By column: whether it has a name, and that is not one for an IDS.
    is_other: Vec<bool>,
}

impl Header {
    pub fn read(fields: &[&str]) -> Option<Header> {
        let names: Vec<String> = fields.iter().map(|field| field.to_lowercase()).collect();
        let character =
            names.iter().position(|name| CHARACTER_NAMES.split(' ').any(|known| known == name))?;
        let is_ids =
            |name: &String| name.split(|c: char| !c.is_alphabetic()).any(|word| IDS_NAMES.contains(&word));
        let is_other = names.iter().map(|name| !name.is_empty() && !is_ids(name)).collect();
        names.iter().any(is_ids).then_some(Header { character, is_other })
    }

    /// Leaves a row's code point, its character and its forms, in that order.
    pub fn arrange(&self, fields: &mut Vec<&str>) {
        let Some(&character) = fields.get(self.character) else { return };
        let code = fields.iter().copied().find(|field| code_point(field).is_some());
        let is_form = |&(column, field): &(usize, &str)| match self.is_other.get(column) {
            _ if column == self.character || Some(field) == code => false,
            Some(true) => has_operator(field),
            // An unnamed column of row numbers.
            _ => field.is_empty() || !field.bytes().all(|byte| byte.is_ascii_digit()),
        };
        let forms: Vec<&str> =
            fields.iter().copied().enumerate().filter(is_form).map(|form| form.1).collect();
        *fields = code.into_iter().chain([character]).chain(forms).collect();
    }
}
