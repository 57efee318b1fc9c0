//! The options that narrow a search by what is known of a character: its reading, meaning, strokes or set.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Result;

use super::printing::locale;
use super::sets::set;
use crate::cli::flags::Flag;
use crate::cli::parse::Arguments;
use crate::han::{self, Condition};

pub const FILTERS: [Flag; 4] = [Flag::Reading, Flag::Meaning, Flag::Strokes, Flag::Set];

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
