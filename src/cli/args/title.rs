//! The title of the page that `--html` writes, which is the command that made it.

use std::path::Path;

use super::options::Flag;
use super::parse::{Arguments, Given};
use super::spec::Value;

/// A longer command would push the pictures off the first screen.
const MAX_CHARACTERS: usize = 200;

pub fn title_of(arguments: &Arguments) -> String {
    let mut words = vec!["idsgrep".to_owned()];
    words.extend(arguments.given.iter().filter(|given| given.flag != Flag::Html).map(written));
    words.extend(arguments.operands.iter().map(|operand| quoted(&operand.to_string_lossy())));

    let title = words.join(" ");
    match title.char_indices().nth(MAX_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &title[..cut]),
        None => title,
    }
}

fn written(given: &Given) -> String {
    let option = given.spelling();
    let Some(mut value) = given.value.as_deref() else { return option };
    // Where a font is installed is nothing to the page's reader.
    if given.flag == Flag::Font {
        value = Path::new(value).file_name().unwrap_or(value);
    }
    let joint = match given.flag.spec().value {
        _ if !given.is_short => "=",
        Value::Required(_) => " ",
        _ => "",
    };
    format!("{option}{joint}{}", quoted(&value.to_string_lossy()))
}

/// The word in quotes, if a shell would need them.
pub fn quoted(word: &str) -> String {
    let is_special = |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !"+,-./:=@_".contains(c));
    if word.is_empty() || word.contains(is_special) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        word.to_owned()
    }
}
