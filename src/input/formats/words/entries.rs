//! Writes the lines of a word list as EIDS, with an entry for each spelling of each word.

use super::decompositions::Decompositions;
use super::line::{Edict2Item, WordLine};
use crate::input::format::Format;
use crate::model::eids::numbered_lines;
use crate::model::eids::syntax::BYTE_ORDER_MARK;

// These three limits keep an entry within the limits of EIDS, and the output in proportion to the input.
const MAX_WORD_BYTES: usize = 1000;
const MAX_SPELLINGS: usize = 100;
pub const MAX_LINE_BYTES: usize = 1 << 20;
const OVER_LIMIT: &str = "over the limit of 1,000 bytes a word, or 100 spellings or 1 MiB a line";

/// The start of EDICT's first line, a notice that poses as the word ？？？.
const EDICT_NOTICE: &str = "？？？ /EDICT";

/// Appends a word list's entries to `out`, one a line, and tells `on_entry` the source line of each.
/// Returns the number of each bad line, with what is wrong with it.
pub fn convert(
    text: &str,
    format: Format,
    decompositions: &Decompositions,
    out: &mut Vec<u8>,
    mut on_entry: impl FnMut(u64),
) -> Vec<(u64, &'static str)> {
    let mut bad_lines = Vec::new();
    // These two buffers are reused, so that a line costs no allocation.
    let mut spellings = Vec::new();
    let mut gloss = String::new();

    for (number, content) in numbered_lines(text) {
        if is_skipped(content) {
            continue;
        }
        let Some(line) = WordLine::parse(content).filter(|line| line.format() == Some(format)) else {
            bad_lines.push((number, expected_shape(format)));
            continue;
        };

        list_spellings(&line, format, &mut spellings);
        if is_over_limit(content, &spellings) {
            bad_lines.push((number, OVER_LIMIT));
            continue;
        }

        for (place, word) in spellings.iter().enumerate() {
            // A Chinese word is often the same in its traditional and simplified spellings.
            if spellings[..place].contains(word) {
                continue;
            }
            write_gloss(&line, format, word, &mut gloss);
            decompositions.push_entry(word, gloss.trim_ascii_end(), out);
            on_entry(number);
        }
    }
    bad_lines
}

/// Whether the line is blank, a comment or EDICT's notice.
fn is_skipped(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
    line.is_empty() || line.starts_with('#') || line.starts_with(EDICT_NOTICE)
}

/// The message for a line that doesn't have the shape of its list.
fn expected_shape(format: Format) -> &'static str {
    if format == Format::Cedict {
        "expected TRADITIONAL SIMPLIFIED [pinyin] /meaning/"
    } else {
        "expected WORD [reading] /meaning/"
    }
}

/// Replaces the contents of `spellings` with the line's spellings of its word.
fn list_spellings<'a>(line: &WordLine<'a>, format: Format, spellings: &mut Vec<&'a str>) {
    spellings.clear();
    if format == Format::Cedict {
        spellings.extend(line.words.split_ascii_whitespace());
    } else {
        spellings.extend(Edict2Item::split_list(line.words).map(|spelling| spelling.text));
    }
}

fn is_over_limit(line: &str, spellings: &[&str]) -> bool {
    line.len() > MAX_LINE_BYTES
        || spellings.len() > MAX_SPELLINGS
        || spellings.iter().any(|word| word.len() > MAX_WORD_BYTES)
}

/// Replaces the contents of `gloss` with `[READINGS] {CANTONESE} MEANINGS` for one spelling.
fn write_gloss(line: &WordLine<'_>, format: Format, spelling: &str, gloss: &mut String) {
    gloss.clear();
    if let Some(readings) = line.readings {
        if format == Format::Cedict {
            gloss.extend(["[", readings, "] "]);
        } else {
            push_japanese_readings(readings, spelling, gloss);
        }
    }
    if let Some(cantonese) = line.cantonese {
        gloss.extend(["{", cantonese, "} "]);
    }
    gloss.push_str(line.meanings);
}

/// Appends the readings that apply to a spelling, as `[A;B] `. Appends nothing if none applies.
fn push_japanese_readings(readings: &str, spelling: &str, gloss: &mut String) {
    let mut has_reading = false;
    for reading in Edict2Item::split_list(readings) {
        if reading.applies_to(spelling) {
            gloss.push(if has_reading { ';' } else { '[' });
            gloss.push_str(reading.text);
            has_reading = true;
        }
    }
    if has_reading {
        gloss.push_str("] ");
    }
}
