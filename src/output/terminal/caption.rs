//! The lines of text under a picture in the terminal.

use unicode_width::UnicodeWidthStr;

use crate::output::gallery::{Card, Illustration, ProposedRow, code_points_of, printable};
use crate::output::write::cut_to_width;

/// A long difference is cut after so many lines, so that it doesn't push the other rows off the screen.
const MAX_DIFFERENCE_LINES: usize = 3;

/// What is said of a picture, before it is fitted to a width.
#[derive(Clone, Default)]
pub struct Caption {
    /// What is pictured.
    name: String,
    /// Each of these gets one line, unless it is empty.
    facts: Vec<String>,
    differences: String,
}

impl Caption {
    pub fn of_result(card: &Card) -> Caption {
        let name = joined(&[&card.head, &card.code_points]);
        let facts = vec![joined(&[&card.ids, first_reading(card), &card.brief_meaning])];
        Caption { name, facts, ..Caption::default() }.with_details(card)
    }

    /// The caption of one character of a word. The word's facts go under its first.
    pub fn of_character_in_word(card: &Card, illustration: &Illustration, is_first: bool) -> Caption {
        let character = illustration.character.map(String::from).unwrap_or_default();
        let name = joined(&[&printable(&character), &code_points_of(&character)]);
        let mut caption = Caption { name, facts: vec![format!("in {}", card.head)], ..Caption::default() };
        if !is_first {
            return caption;
        }
        caption.facts.extend(card.readings.first().map(|(_, readings)| readings.clone()));
        caption.facts.push(card.meaning.clone());
        caption.with_details(card)
    }

    pub fn of_row(row: &ProposedRow) -> Caption {
        let facts = vec![row.ids.clone(), row.role.into(), row.sheet.clone()];
        Caption { name: row.name.clone(), facts, ..Caption::default() }
    }

    /// Adds the facts that only some searches have.
    fn with_details(mut self, card: &Card) -> Caption {
        self.facts.extend(card.occurrences.map(|count| format!("{count} in the text")));
        self.facts.extend([card.place.clone(), card.sheet.clone()]);
        self.facts.push(card.verdict.to_owned());
        if card.differences != card.verdict {
            self.differences = card.differences.clone();
        }
        self
    }

    pub fn name(&self, width: usize) -> String {
        cut_to_width(&self.name, width)
    }

    /// The lines under the name.
    pub fn facts(&self, width: usize) -> Vec<String> {
        let mut lines: Vec<String> = self.facts.iter().filter(|fact| !fact.is_empty()).cloned().collect();
        lines.extend(wrapped(&self.differences, width));
        lines.iter().map(|line| cut_to_width(line, width)).collect()
    }
}

fn first_reading(card: &Card) -> &str {
    card.readings.first().and_then(|(_, readings)| readings.split(' ').next()).unwrap_or_default()
}

/// The words that are not empty, with spaces between them.
fn joined(words: &[&str]) -> String {
    words.iter().copied().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Breaks the text into lines. The last of them takes all that is left, however wide.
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
    lines
}
