//! Lists the characters that have a form with `〾` before an operator.

use super::dicts;
use crate::model::ids::{ROUGHLY, is_operator};

pub fn characters() -> String {
    let is_rough = |form: &String| form.split(ROUGHLY).skip(1).any(|marked| marked.starts_with(is_operator));
    let rows = dicts::rows("ids");
    rows.iter().filter(|row| row.iter().any(is_rough)).map(|row| dicts::character_of(row)).collect()
}
