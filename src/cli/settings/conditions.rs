//! The options that narrow a search by what is known of a character: its reading, meaning, strokes, radical or set.

use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::fonts::{read_font, split_face};
use super::printing::locale;
use super::reading::encoding;
use super::set_text::{characters_in, unclear_range};
use crate::cli::args::{Arguments, Flag};
use crate::cli::messages;
use crate::font::Font;
use crate::han::{Condition, NamedSet, Radical};
use crate::input::{Coding, Input};
use crate::support::diagnostic::{excerpt, nearest, warn};
use crate::support::system::inputs;

pub const FILTERS: [Flag; 5] = [Flag::Reading, Flag::Meaning, Flag::Strokes, Flag::Radical, Flag::Set];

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
            Flag::Radical => given.read(radical)?,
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

fn radical(text: &str) -> Result<Condition, &'static str> {
    let radicals = Radical::all_called(text.trim());
    if radicals.is_empty() {
        return Err("give a Kangxi radical, such as 水, 氵 or water, or its number from 1 to 214");
    }
    Ok(Condition::Radical(radicals))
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

// Reads the value of `--set`: the name of a standard set, a file of characters, or a font.

/// A set may be all the characters of a long text, so its file may be large.
const MAX_SET_BYTES: usize = 256 << 20;
/// This is more than any font's signature.
const SIGNATURE_BYTES: u64 = 8;

/// A standard set's name comes before a file of the same name.
fn set(path: &Path, encoding: Option<Coding>) -> Result<Condition> {
    let name = path.to_string_lossy();
    if let Some(set) = NamedSet::all().find(|set| set.name().eq_ignore_ascii_case(&name)) {
        return Ok(Condition::InNamedSet(set));
    }

    let (file, _) = split_face(path);
    ensure!(
        !path.is_dir(),
        "--set={name} is a folder; join its files, as in cat {name}/* | idsgrep --set=- ..."
    );
    let characters = if name != "-" && is_font(file) {
        read_font(path, "--set=").context("--set")?.characters().to_vec()
    } else if name == "-" || path.symlink_metadata().is_ok() {
        read_list(path, encoding).with_context(|| format!("--set={name}"))?
    } else {
        let names: Vec<&str> = NamedSet::all().map(NamedSet::name).collect();
        let guess = nearest(&name, &names).map(|near| format!("did you mean {near}? ")).unwrap_or_default();
        bail!("--set: '{}' is no set and no file; {guess}The sets are {}", excerpt(&name), names.join(", "));
    };

    if characters.is_empty() {
        warn(format_args!(
            "--set={name} has no characters, so nothing can match; \
             write them as they are, or as U+6728, U+4E00-4E02 or uni6728"
        ));
    }
    Ok(Condition::InSet(characters))
}

/// Only a regular file is looked into, since what is read from a pipe is gone.
fn is_font(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && inputs::open(path).and_then(|file| file.take(SIGNATURE_BYTES).read_to_end(&mut start)).is_ok()
        && Font::has_signature(&start)
}

fn read_list(path: &Path, encoding: Option<Coding>) -> Result<Vec<char>> {
    let text = Input::named(path).read_text(MAX_SET_BYTES, encoding, messages::show_problem)?;
    if let Some((first, last)) = unclear_range(&text) {
        let name = path.display();
        warn(format_args!(
            "--set={name}: {first}-{last} is taken as two characters; for a range, write [{first}-{last}]"
        ));
    }
    characters_in(&text)
}
