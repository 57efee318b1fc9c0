//! The options that narrow a search by what is known of a character: its reading, meaning, strokes or set.

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Result;

use super::printing::locale;
use super::reading::encoding;
use super::sets::set;
use crate::cli::args::{Arguments, Flag};
use crate::han::Condition;

pub const FILTERS: [Flag; 4] = [Flag::Reading, Flag::Meaning, Flag::Strokes, Flag::Set];

const READING_ADVICE: &str = "give one reading, such as xiang, xiang3, ソウ, omou, soeng2, 상 or tưởng";

/// The conditions that the head of a selected entry must all meet.
pub fn conditions(arguments: &Arguments) -> Result<Vec<Condition>> {
    let locale = locale(arguments)?;
    let mut conditions = Vec::new();
    for given in &arguments.given {
        conditions.push(match given.flag {
            Flag::Reading => given.read(|text| reading(text, locale.is_japanese()))?,
            Flag::Meaning => given.read(meaning)?,
            Flag::Strokes => Condition::Strokes(locale.counting, given.read(stroke_range)?),
            Flag::Set => set(Path::new(given.value()), encoding(arguments)?)?,
            _ => continue,
        });
    }
    Ok(conditions)
}

/// A reading with spaces can only be a word's. This fails on one, for a search that has no words.
pub fn refuse_readings_of_words(arguments: &Arguments) -> Result<()> {
    let check = |text: &str| if text.split_whitespace().count() > 1 { Err(READING_ADVICE) } else { Ok(()) };
    arguments.read(Flag::Reading, check)?;
    Ok(())
}

fn reading(text: &str, prefers_japanese: bool) -> Result<Condition, &'static str> {
    if text.trim().is_empty() {
        return Err(READING_ADVICE);
    }
    Ok(Condition::reading(text, prefers_japanese))
}

fn meaning(words: &str) -> Result<Condition, &'static str> {
    Condition::meaning(words).ok_or("give an English word or more, such as fish")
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
