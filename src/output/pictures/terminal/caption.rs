//! The lines of text under a picture in the terminal.

use unicode_width::UnicodeWidthStr;

use crate::output::cutting::cut_to_width;
use crate::output::pictures::card::{Card, code_points_of, printable};
use crate::output::pictures::illustration::Illustration;
use crate::output::pictures::view::ProposedRow;

const BUILT: &str = "built";

/// A long difference is cut after so many lines, so that it doesn't push the other rows off the screen.
const MAX_DIFFERENCE_LINES: usize = 3;

/// Lines that are each within the width that they were made for.
pub struct Caption {
    /// What is pictured. It leaves room for the mark.
    pub name: String,
    /// The word that follows the name of a built picture. It is empty for a font's own glyph.
    pub mark: &'static str,
    pub facts: Vec<String>,
}

impl Caption {
    pub fn of_result(card: &Card, illustration: &Illustration, width: usize) -> Caption {
        let mut caption = Caption::named(&[&card.head, &card.code_points], illustration, width);
        caption.add_line(&[&card.ids, first_reading(card), &card.brief_meaning], width);
        caption.add_details(card, width);
        caption
    }

    /// The caption of one character of a word. The word's facts go under its first.
    pub fn of_character_in_word(
        card: &Card,
        illustration: &Illustration,
        is_first: bool,
        width: usize,
    ) -> Caption {
        let character = printable(&illustration.character.map(String::from).unwrap_or_default());
        let code_point = illustration.character.map(|c| code_points_of(&c.to_string())).unwrap_or_default();
        let mut caption = Caption::named(&[&character, &code_point], illustration, width);
        caption.add_line(&["in", &card.head], width);
        if is_first {
            caption.add_line(&[card.readings.first().map_or("", |(_, readings)| readings)], width);
            caption.add_line(&[&card.brief_meaning], width);
            caption.add_details(card, width);
        }
        caption
    }

    pub fn of_row(row: &ProposedRow, illustration: &Illustration, width: usize) -> Caption {
        let mut caption = Caption::named(&[&row.name], illustration, width);
        caption.add_line(&[&row.ids], width);
        caption.add_line(&["proposed"], width);
        caption
    }

    fn named(words: &[&str], illustration: &Illustration, width: usize) -> Caption {
        let mark = if illustration.picture.is_built { BUILT } else { "" };
        let room = if mark.is_empty() { width } else { width.saturating_sub(mark.width() + 1) };
        Caption { name: cut_to_width(&joined(words), room), mark, facts: Vec::new() }
    }

    fn add_line(&mut self, words: &[&str], width: usize) {
        let line = joined(words);
        if !line.is_empty() {
            self.facts.push(cut_to_width(&line, width));
        }
    }

    /// Adds the facts that only some searches have.
    fn add_details(&mut self, card: &Card, width: usize) {
        if card.verdict.is_empty() || card.verdict == card.differences {
            self.facts.extend(wrapped(&card.differences, width));
        } else {
            self.facts.extend(wrapped(&format!("{}: {}", card.verdict, card.differences), width));
        }
        if let Some(occurrences) = card.occurrences {
            self.add_line(&[&occurrences.to_string(), "in the text"], width);
        }
        self.add_line(&[&card.place], width);
    }
}

fn first_reading(card: &Card) -> &str {
    card.readings.first().and_then(|(_, readings)| readings.split(' ').next()).unwrap_or_default()
}

/// The words that are not empty, with spaces between them.
fn joined(words: &[&str]) -> String {
    words.iter().copied().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let is_on_last_line = lines.len() == MAX_DIFFERENCE_LINES;
        match lines.last_mut() {
            Some(line) if is_on_last_line || line.width() + 1 + word.width() <= width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| cut_to_width(line, width)).collect()
}
