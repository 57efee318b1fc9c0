//! Shortens text to a width in terminal cells, of which a Han character takes two.

use std::iter;

use unicode_width::UnicodeWidthStr;

const ELLIPSIS: char = '…';
const ELLIPSIS_WIDTH: usize = 1;

/// Returns `text` if it fits in `width` cells, and otherwise as much of it as fits with an ellipsis.
pub fn cut_to_width(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }

    let mut kept = String::new();
    for c in text.chars() {
        kept.push(c);
        // The whole is measured, since a variation selector can widen the character before it.
        if kept.width() + ELLIPSIS_WIDTH > width {
            kept.pop();
            break;
        }
    }

    kept.truncate(kept.trim_end().len());
    if width >= ELLIPSIS_WIDTH {
        kept.push(ELLIPSIS);
    }
    kept
}

/// Like [`cut_to_width`], for items with spaces between them. It keeps the first few whole.
pub fn cut_list(list: &str, width: usize) -> String {
    cut_evenly(list, width, |_, _| true)
}

/// Like [`cut_list`], but Chinese, on and kun readings each keep their first before any keeps its second.
/// So `xiǎng ソウ ソ ショウ おもい おもう` may become `xiǎng ソウ おもい…`.
pub fn cut_readings(readings: &str, width: usize) -> String {
    cut_evenly(readings, width, |a, b| ReadingScript::of(a) == ReadingScript::of(b))
}

/// What tells the kinds of reading apart: on readings are in katakana, and kun readings in hiragana.
#[derive(PartialEq, Eq)]
enum ReadingScript {
    Hiragana,
    Katakana,
    Other,
}

impl ReadingScript {
    fn of(reading: &str) -> ReadingScript {
        match reading.chars().next() {
            Some('ぁ'..='ゟ') => ReadingScript::Hiragana,
            Some('ァ'..='ヿ') => ReadingScript::Katakana,
            _ => ReadingScript::Other,
        }
    }
}

/// Splits the list into runs of items that are alike, and lets each run in turn keep one more while that fits.
fn cut_evenly(list: &str, width: usize, are_alike: impl Fn(&str, &str) -> bool) -> String {
    if list.width() <= width {
        return list.to_owned();
    }
    let items: Vec<&str> = list.split(' ').collect();
    let runs: Vec<&[&str]> = items.chunk_by(|a, b| are_alike(a, b)).collect();

    // Each item is charged for a space after it. The last has the ellipsis there instead.
    let mut room = width;
    let mut kept_counts = vec![0; runs.len()];
    loop {
        let room_before_round = room;
        // The last run has its turn second, since kun readings tell characters apart better than on readings.
        for index in iter::once(0).chain((1..runs.len()).rev()) {
            if let Some(item) = runs[index].get(kept_counts[index])
                && item.width() < room
            {
                room -= item.width() + 1;
                kept_counts[index] += 1;
            }
        }
        if room == room_before_round {
            break;
        }
    }

    let kept: Vec<&str> =
        runs.iter().zip(kept_counts).flat_map(|(run, count)| &run[..count]).copied().collect();
    if kept.is_empty() { cut_to_width(list, width) } else { format!("{}{ELLIPSIS}", kept.join(" ")) }
}
