//! `--like`: prints the entries that are nearest to a description.

use anyhow::Result;

use crate::cli::args::Arguments;
use crate::cli::patterns::Patterns;
use crate::cli::session::{RankingSettings, Session, ranking};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::support::diagnostic::say;

/// The most characters of a reading that a message quotes. That of any real question is shorter.
const MAX_READING_SHOWN: usize = 200;

pub struct Like {
    patterns: Patterns,
    settings: RankingSettings,
}

impl Like {
    pub fn read(arguments: &mut Arguments) -> Result<Like> {
        let patterns = settings::take_patterns(arguments)?;
        let mut settings = RankingSettings::read(arguments)?;
        settings.common.advice_on_operands = patterns.advice_on_operands.clone();
        Ok(Like { patterns, settings })
    }

    pub fn run(&self) -> Result<Status> {
        let compiler = self.patterns.compiler();
        let texts = self.patterns.texts()?;
        let mut questions = Vec::new();
        for text in &texts {
            questions.push(compiler.read_question(text, self.settings.region)?);
        }

        let common = &self.settings.common;
        let mut session = Session::new(common);
        let dictionaries = ranking::open_all(&mut session, &common.inputs.list)?;
        let answer = ranking::with_ranking(&self.settings, &dictionaries, |mut comparer, ranking| {
            // Several questions are ways to say one thing, so they make one list.
            let answer = comparer.answer(questions, self.settings.results_per_answer());
            ranking.print_answer(&answer, &texts, &mut session)?;
            Ok(answer)
        })?;
        let status = session.finish()?;

        if let Some(first) = answer.results.first()
            && first.is_doubtful
            && !common.is_quiet()
            && !common.no_messages
        {
            let shape = &answer.readings[first.description].shape;
            let reading: String = shape.to_string().chars().take(MAX_READING_SHOWN).collect();
            say(format_args!(
                "nothing is close, so the first result is probably wrong; this was read as: {reading}"
            ));
        }
        Ok(status)
    }
}
