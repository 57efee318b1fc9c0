//! The options that narrow a search by what is known of a character: its reading, meaning, strokes or set.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::flags::Flag;
use super::parse::{Arguments, Given};
use super::status::Status;
use crate::diagnostic::{excerpt, nearest};
use crate::dict::{Input, code_point};
use crate::han::{self, Condition, Counting, NamedSet};
use crate::output::Out;

pub const FLAGS: [Flag; 4] = [Flag::ParsedQuery, Flag::Meaning, Flag::Strokes, Flag::Set];
const MAX_SET_BYTES: usize = 256 << 20;

pub fn read(arguments: &Arguments, counting: Counting) -> Result<Vec<Condition>> {
    let condition = |given: &Given| match given.flag {
        Flag::ParsedQuery => given.read(|text| match text.split_whitespace().count() {
            1 => Ok(Condition::OneOf(han::characters_read_as(text))),
            _ => Err("give one reading, such as xiang, xiang3, ソウ, soeng2, 상 or tưởng"),
        }),
        Flag::Meaning => given.read(|text| {
            han::characters_meaning(text)
                .map(Condition::OneOf)
                .ok_or("give an English word or more, such as fish")
        }),
        Flag::Strokes => {
            given.read(|text| stroke_range(text).map(|range| Condition::Strokes(counting, range)))
        }
        _ => set(Path::new(given.value())),
    };
    arguments.given.iter().filter(|given| FLAGS.contains(&given.flag)).map(condition).collect()
}

fn stroke_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|_| !text.contains('+'));
    let (least, most) = text.split_once(['-', '–']).unwrap_or((text, text));
    match (number(least), number(most)) {
        (Some(least @ 1..), Some(most)) if least <= most => Ok(least..=most),
        _ => Err("use a count from 1 up, such as 12, or a rising range, such as 9-12"),
    }
}

fn set(name: &Path) -> Result<Condition> {
    let text = name.to_string_lossy();
    if let Some(set) = NamedSet::all().find(|set| set.name().eq_ignore_ascii_case(&text)) {
        return Ok(Condition::InNamedSet(set));
    }
    if text != "-" && name.symlink_metadata().is_err() {
        let names: Vec<&str> = NamedSet::all().map(NamedSet::name).collect();
        let guess = nearest(&text, &names).map(|near| format!("did you mean {near}? ")).unwrap_or_default();
        bail!("--set: '{}' is no set and no file; {guess}The sets are {}", excerpt(&text), names.join(", "));
    }
    let listed = Input::named(name).read_text(MAX_SET_BYTES).with_context(|| format!("--set={text}"))?;
    Ok(Condition::InSet(characters_in(&listed)))
}

/// In order. ASCII and spaces only lay the others out, but a code point such as U+660E names one.
fn characters_in(text: &str) -> Vec<char> {
    let mut is_listed = vec![false; char::MAX as usize + 1];
    let mut characters: Vec<char> = text
        .chars()
        .filter(|c| !c.is_ascii() && !c.is_whitespace() && *c != '\u{FEFF}')
        .chain(text.split(|c: char| !c.is_ascii_alphanumeric() && c != '+').filter_map(code_point))
        .filter(|&c| !std::mem::replace(&mut is_listed[c as usize], true))
        .collect();
    characters.sort_unstable();
    characters
}

pub fn list_sets(out: &mut Out) -> Result<Status> {
    NamedSet::all().try_for_each(|set| {
        out.line(format_args!("{}\t{}\t{}", set.name(), set.size(), set.description()))
    })?;
    Ok(Status::Success)
}
