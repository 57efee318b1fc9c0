//! `--like`: prints the entries that are nearest to a description.

use anyhow::Result;

use crate::cli::parse::Arguments;
use crate::cli::patterns::Patterns;
use crate::cli::ranking::{self, RankingSettings};
use crate::cli::session::Session;
use crate::cli::settings;
use crate::cli::status::Status;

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
        let mut descriptions = Vec::new();
        for text in self.patterns.texts()? {
            descriptions.push(compiler.describe(&text)?);
        }

        let mut session = Session::new(&self.settings.common);
        let dictionaries = ranking::open_all(&mut session, &self.settings.common.inputs.list)?;
        ranking::with_ranking(&self.settings, &dictionaries, |ranking| {
            ranking.answer(&descriptions, &mut session)
        })?;
        session.finish()
    }
}
