//! Prints what was found for each picture, as `--like` would or as a row of a worksheet.

use anyhow::Result;

use super::subjects::Subject;
use crate::cli::messages;
use crate::cli::session::Session;
use crate::cli::session::worksheet::{self, SheetRow};
use crate::input::{Input, Loaded};
use crate::ocr::{Match, Recognition};
use crate::output::Shape;
use crate::picture::Picture;
use crate::search::{self, Nearness, Selector};
use crate::support::diagnostic::say;

const NOTHING_CLOSE: &str = "nothing is close";

pub struct Answers<'a> {
    pub dictionary: &'a Loaded,
    /// Of a character's forms, the first that this selects is printed.
    pub selector: &'a Selector,
    pub prints_sheet: bool,
    /// Whether each of several answers starts with the name of its picture, in any shape of output.
    pub names_answers: bool,
}

impl Answers<'_> {
    pub fn start(&self, session: &mut Session<'_>) -> Result<()> {
        if self.writes_rows(session) { worksheet::print_headings(session.printer.out()) } else { Ok(()) }
    }

    fn writes_rows(&self, session: &Session<'_>) -> bool {
        self.prints_sheet && !session.settings.is_quiet()
    }

    /// Whether something may be said of the outcome on standard error.
    pub fn has_message(&self, outcome: &Result<Recognition>) -> bool {
        outcome.as_ref().map_or(true, |found| !self.prints_sheet && !is_close(found))
    }

    /// A picture that can't be read gets an empty answer among others, and they go on.
    pub fn print_outcome(
        &self,
        subject: &Subject,
        name: &str,
        outcome: Result<Recognition>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let print = session.settings.print;
        if self.writes_rows(session) {
            print_row(subject, &outcome, session)?;
        } else if print.batch {
            start_answer(name, self.names_answers, session)?;
        }
        match outcome {
            Ok(found) if self.prints_sheet => session.note_selected(found.matches.len() as u64),
            Ok(found) => self.print_matches(name, found, session)?,
            Err(error) => {
                let message = messages::placed(name, &error);
                session.report(name, error)?;
                session.end_answer(Some(&message))?;
            }
        }
        if print.line_buffered { session.flush() } else { Ok(()) }
    }

    fn print_matches(&self, name: &str, found: Recognition, session: &mut Session<'_>) -> Result<()> {
        let nearness = |(place, each): (usize, &Match)| {
            let is_sure = place == 0 && found.is_sure;
            let differences = match (is_sure, each.is_close()) {
                (true, _) => "sure",
                (false, true) => "close",
                (false, false) => "far",
            };
            (
                each.character,
                Nearness {
                    distance: each.distance(),
                    differences,
                    is_sure: Some(is_sure),
                    ..Nearness::default()
                },
            )
        };
        let characters: Vec<(char, Nearness<'_>)> = found.matches.iter().enumerate().map(nearness).collect();
        let is_far = !characters.is_empty() && !is_close(&found);

        session.note_selected(characters.len() as u64);
        session.printer.start_given(name, Picture::of_ink(found.ink))?;
        session.start_input(&Input::BuiltIn);
        search::give_ranked_characters(self.dictionary, self.selector, &characters, &mut *session.printer)?;
        session.printer.end_source(characters.len() as u64)?;
        session.end_answer(None)?;

        if is_far && !session.settings.is_quiet() && !session.settings.no_messages {
            session.flush()?;
            say(format_args!("{name}: {NOTHING_CLOSE}, so the first result is probably wrong"));
        }
        Ok(())
    }
}

fn is_close(found: &Recognition) -> bool {
    found.matches.iter().any(|each| each.is_close())
}

fn start_answer(name: &str, names_answers: bool, session: &mut Session<'_>) -> Result<()> {
    match session.settings.print.shape {
        // The given picture's own card has its name.
        Shape::Page => Ok(()),
        // A batch leaves these answers unnamed, since its asker knows their order. Nobody knows that of a font's glyphs.
        Shape::Entries | Shape::Info | Shape::PlainIds(_) | Shape::Tree if names_answers => {
            session.printer.start_answer(name)?;
            Ok(session.printer.out().line(format_args!("{}:", name.replace(char::is_control, " ")))?)
        }
        _ => Ok(session.printer.start_answer(name)?),
    }
}

fn print_row(subject: &Subject, outcome: &Result<Recognition>, session: &mut Session<'_>) -> Result<()> {
    let reason = match outcome {
        Ok(found) if found.is_sure => String::new(),
        Ok(found) if is_close(found) => "the picture is not surely any one of these".into(),
        Ok(_) => NOTHING_CLOSE.into(),
        Err(error) => error.to_string(),
    };
    let candidates: Vec<char> =
        outcome.iter().flat_map(|found| &found.matches).map(|each| each.character).collect();
    let row = SheetRow {
        key: &subject.key(),
        replacement: candidates.first().copied().filter(|_| reason.is_empty()),
        count: None,
        place: &subject.input.name(),
        context: "",
        candidates,
        reason: &reason,
    };
    row.print(session.printer.out())
}
