//! Makes up running text, and the classes that give ripgrep the same characters as a pattern.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use anyhow::Result;

use crate::inputs::write_output;
use crate::subject::Subject;

pub const LONG_TEXT: &str = "long.txt";
pub const SHORT_TEXT: &str = "short.txt";

fn heads(subject: &Subject, search: &[&str]) -> Result<Vec<char>> {
    write_output(subject, &[&["-dhan", "--heads"], search].concat(), "listed")?;
    Ok(fs::read_to_string(subject.folder.join("listed"))?.chars().filter(|c| !c.is_ascii()).collect())
}

/// The characters that the pattern selects, as a regex, and how many they are.
pub fn class(subject: &Subject, pattern: &str) -> Result<(String, usize)> {
    let characters = heads(subject, &[pattern])?;
    Ok((format!("[{}]", String::from_iter(&characters)), characters.len()))
}

/// The characters come by Zipf's law, with punctuation and a few numbers, in lines of about forty.
pub fn make_up(subject: &Subject) -> Result<()> {
    let (common, mut state) = (heads(subject, &["--set=gb2312", "--sort=common", "?"])?, 1u64);
    for (name, bytes) in [(LONG_TEXT, 100_000_000), (SHORT_TEXT, 1000)] {
        let (mut file, mut written) = (BufWriter::new(File::create(subject.folder.join(name))?), 0);
        while written < bytes {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let rank = (common.len() as f64).powf((state >> 40) as f64 / f64::from(1 << 24)) as usize - 1;
            let mut buffer = [0; 4];
            let piece = match (state >> 24) % 200 {
                0..5 => "。\n",
                5..20 => "，",
                20 => "1984",
                _ => common[rank].encode_utf8(&mut buffer),
            };
            file.write_all(piece.as_bytes())?;
            written += piece.len();
        }
        file.flush()?;
    }
    Ok(())
}
