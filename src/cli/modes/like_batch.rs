//! `--like --batch`: answers each line of standard input as a description.

use anyhow::Result;

use crate::cli::parse::Arguments;
use crate::cli::patterns::{PatternText, Patterns};
use crate::cli::ranking::{self, Asked, RankingSettings};
use crate::cli::session::Session;
use crate::cli::status::Status;
use crate::cli::{questions, settings};

pub struct LikeBatch {
    patterns: Patterns,
    settings: RankingSettings,
}

impl LikeBatch {
    pub fn read(arguments: &Arguments) -> Result<LikeBatch> {
        let patterns = settings::patterns_of_batch(arguments)?;
        let mut settings = RankingSettings::read(arguments)?;
        questions::settle_for_batch(&mut settings.common)?;
        Ok(LikeBatch { patterns, settings })
    }

    pub fn run(&self) -> Result<Status> {
        let mut session = Session::new(&self.settings.common);
        let dictionaries = ranking::open_all(&mut session, &self.settings.common.inputs.list)?;
        // With nothing to search, empty answers would falsely say that nothing is near.
        if dictionaries.is_empty() && session.troubles() > 0 {
            return Ok(Status::Trouble);
        }

        let compiler = self.patterns.compiler();
        let read = |text: &PatternText| compiler.read_question(text, self.settings.region);
        ranking::with_ranking(&self.settings, &dictionaries, |ranking| {
            questions::answer_each(&mut session, read, |question, text, session| {
                ranking.answer(vec![Asked { text, question }], session)?;
                session.end_answer(None)
            })
        })
    }
}
