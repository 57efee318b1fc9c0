//! Makes up running text, and the classes that give ripgrep the same characters as a pattern.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

use crate::files::{LONG_TEXT, SHORT_TEXT};
use crate::subject::Subject;

const LONG_TEXT_BYTES: usize = 100_000_000;
const SHORT_TEXT_BYTES: usize = 1000;

/// The characters that a pattern selects, as ripgrep needs them.
pub struct CharacterClass {
    /// The class, such as `[思想意]`.
    pub regex: String,
    /// The number of characters in it.
    pub size: usize,
}

pub fn class(subject: &Subject, pattern: &str) -> Result<CharacterClass> {
    let characters = heads(subject, &[pattern])?;
    let regex = format!("[{}]", String::from_iter(&characters));
    Ok(CharacterClass { regex, size: characters.len() })
}

/// Writes the long text and the short one.
pub fn make_up(subject: &Subject) -> Result<()> {
    let commonest_first = heads(subject, &["--set=gb2312", "--sort=common", "?"])?;
    let mut random = Random::new();
    write_text(&subject.path(LONG_TEXT), LONG_TEXT_BYTES, &commonest_first, &mut random)?;
    write_text(&subject.path(SHORT_TEXT), SHORT_TEXT_BYTES, &commonest_first, &mut random)
}

/// The characters that a search of the built-in dictionary finds.
pub fn heads(subject: &Subject, search: &[&str]) -> Result<Vec<char>> {
    let arguments = [&["-dhan", "--heads"], search].concat();
    subject.write_output(&arguments, "listed")?;
    let listed = fs::read_to_string(subject.path("listed"))?;
    Ok(listed.chars().filter(|c| !c.is_ascii()).collect())
}

/// Writes characters by Zipf's law, with punctuation and a few numbers, in lines of about forty.
fn write_text(path: &Path, length: usize, commonest_first: &[char], random: &mut Random) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut written = 0;
    while written < length {
        // Of 200 pieces, five end a line, fifteen are commas, and one is a number.
        let mut buffer = [0; 4];
        let piece = match random.below(200) {
            0..5 => "。\n",
            5..20 => "，",
            20 => "1984",
            _ => random.by_zipf(commonest_first).encode_utf8(&mut buffer),
        };
        file.write_all(piece.as_bytes())?;
        written += piece.len();
    }
    Ok(file.flush()?)
}

/// A linear congruential generator, so that every run makes the same text. Its low bits are poor.
pub struct Random {
    state: u64,
}

impl Random {
    // These are the constants of Knuth's MMIX.
    const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
    const INCREMENT: u64 = 1_442_695_040_888_963_407;

    pub fn new() -> Random {
        Random { state: 1 }
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.next_bits() >> 32) as usize % end
    }

    pub fn by_zipf(&mut self, commonest_first: &[char]) -> char {
        // The top 24 bits make a fraction. As an exponent, it gives each rank a chance of about
        // one over that rank.
        let fraction = (self.next_bits() >> 40) as f64 / f64::from(1 << 24);
        let rank = (commonest_first.len() as f64).powf(fraction) as usize;
        commonest_first[rank - 1]
    }

    fn next_bits(&mut self) -> u64 {
        self.state = self.state.wrapping_mul(Random::MULTIPLIER).wrapping_add(Random::INCREMENT);
        self.state
    }
}
