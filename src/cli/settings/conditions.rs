//! The options that narrow a search by what is known of a character: its reading, meaning, strokes or set.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::printing::locale;
use crate::cli::flags::Flag;
use crate::cli::messages;
use crate::cli::parse::Arguments;
use crate::diagnostic::{excerpt, nearest};
use crate::dict::{Input, code_point};
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::han::{self, Condition, NamedSet};

pub const FILTERS: [Flag; 4] = [Flag::Reading, Flag::Meaning, Flag::Strokes, Flag::Set];
/// A set may be all the characters of a long text, so its file may be large.
const MAX_SET_BYTES: usize = 256 << 20;

/// The conditions that the head of a selected entry must all meet.
pub fn conditions(arguments: &Arguments) -> Result<Vec<Condition>> {
    let counting = locale(arguments)?.counting;
    let mut conditions = Vec::new();
    for given in &arguments.given {
        conditions.push(match given.flag {
            Flag::Reading => Condition::OneOf(given.read(characters_read_as)?),
            Flag::Meaning => Condition::OneOf(given.read(characters_meaning)?),
            Flag::Strokes => Condition::Strokes(counting, given.read(stroke_range)?),
            Flag::Set => set(Path::new(given.value()))?,
            _ => continue,
        });
    }
    Ok(conditions)
}

fn characters_read_as(reading: &str) -> Result<Vec<char>, &'static str> {
    if reading.split_whitespace().count() != 1 {
        return Err("give one reading, such as xiang, xiang3, ソウ, soeng2, 상 or tưởng");
    }
    Ok(han::characters_read_as(reading))
}

fn characters_meaning(words: &str) -> Result<Vec<char>, &'static str> {
    han::characters_meaning(words).ok_or("give an English word or more, such as fish")
}

fn stroke_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    const ADVICE: &str = "use a count from 1 up, such as 12, or a rising range, such as 9-12";
    // Rust would read `+12` as 12, but whoever writes that means 12 or more.
    if text.contains('+') {
        return Err(ADVICE);
    }
    let (least, most) = text.split_once(['-', '–']).unwrap_or((text, text));
    let least: u32 = least.trim().parse().map_err(|_| ADVICE)?;
    let most: u32 = most.trim().parse().map_err(|_| ADVICE)?;
    if least == 0 || least > most { Err(ADVICE) } else { Ok(least..=most) }
}

/// A standard set's name comes before a file of the same name.
fn set(path: &Path) -> Result<Condition> {
    let name = path.to_string_lossy();
    if let Some(set) = NamedSet::all().find(|set| set.name().eq_ignore_ascii_case(&name)) {
        return Ok(Condition::InNamedSet(set));
    }
    if name != "-" && path.symlink_metadata().is_err() {
        let names: Vec<&str> = NamedSet::all().map(NamedSet::name).collect();
        let guess = nearest(&name, &names).map(|near| format!("did you mean {near}? ")).unwrap_or_default();
        bail!("--set: '{}' is no set and no file; {guess}The sets are {}", excerpt(&name), names.join(", "));
    }
    let text = Input::named(path).read_text(MAX_SET_BYTES, messages::show_problem);
    Ok(Condition::InSet(characters_in(&text.with_context(|| format!("--set={name}"))?)))
}

/// The different characters of a text, sorted. ASCII and spaces only lay the others out, but a code
/// point such as U+660E names one.
fn characters_in(text: &str) -> Vec<char> {
    let written = text.chars().filter(|&c| !c.is_ascii() && !c.is_whitespace() && c != BYTE_ORDER_MARK);
    let named = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '+').filter_map(code_point);

    let mut is_listed = vec![false; char::MAX as usize + 1];
    let mut characters = Vec::new();
    for c in written.chain(named) {
        if !is_listed[c as usize] {
            is_listed[c as usize] = true;
            characters.push(c);
        }
    }
    characters.sort_unstable();
    characters
}
