//! `--like --batch`: answers each line of standard input as a description.
//!
//! The lines that have arrived are read and ranked on every core, and their answers are printed in order.

use anyhow::{Result, anyhow};

use crate::cli::args::Arguments;
use crate::cli::patterns::PatternText;
use crate::cli::session::{BatchLine, Ranking, RankingSettings, Session, questions, ranking};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::like::{self, Comparer};
use crate::support::diagnostic::Diagnostic;
use crate::support::ordered::{Flow, Workers};

pub struct LikeBatch {
    settings: RankingSettings,
    allows_variants: bool,
}

impl LikeBatch {
    pub fn read(arguments: &Arguments) -> Result<LikeBatch> {
        let allows_variants = settings::patterns_of_batch(arguments)?.context.leeway.variants;
        let mut settings = RankingSettings::read(arguments)?;
        questions::settle_for_batch(&mut settings.common)?;
        Ok(LikeBatch { settings, allows_variants })
    }

    pub fn run(&self) -> Result<Status> {
        let mut session = Session::new(&self.settings.common);
        let dictionaries = ranking::open_all(&mut session, &self.settings.common.inputs.list)?;
        // With nothing to search, empty answers would falsely say that nothing is near.
        if dictionaries.is_empty() && session.troubles() > 0 {
            return Ok(Status::Trouble);
        }

        ranking::with_ranking(&self.settings, &dictionaries, |comparer, ranking| {
            let mut workers = Workers::of(comparer);
            questions::answer_in_groups(&mut session, |group, session| {
                self.answer_group(group, &mut workers, ranking, session)
            })
        })
    }

    fn answer_group(
        &self,
        group: Vec<BatchLine>,
        workers: &mut Workers<Comparer<'_>>,
        ranking: &Ranking<'_>,
        session: &mut Session<'_>,
    ) -> Result<Flow> {
        let texts: Vec<String> = group.iter().map(|line| line.text().to_owned()).collect();
        let region = self.settings.region;
        let most = self.settings.results_per_answer();
        let rank = |comparer: &mut Comparer<'_>, index: usize| {
            let mut question = like::read_question(&texts[index], region)?;
            if self.allows_variants {
                question.allow_variants();
            }
            Ok::<_, Diagnostic>(comparer.answer(vec![question], most))
        };

        let mut lines = group.into_iter();
        workers.run(texts.len(), rank, |_, outcome| {
            let line = lines.next().expect("there is one for each job");
            let read = |text: &PatternText| outcome.map_err(|fault| anyhow!(text.render(&fault)));
            line.answer(session, read, |answer, text, session| {
                ranking.print_answer(&answer, &[text], session)?;
                session.end_answer(None)
            })
        })
    }
}
