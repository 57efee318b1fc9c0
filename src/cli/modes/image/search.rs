//! Reads the options of `--image`, and has its pictures read.

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::answers::Answers;
use super::subjects::{Subject, is_font};
use crate::cli::args::{Arguments, Flag};
use crate::cli::patterns::Patterns;
use crate::cli::session::{BatchLine, Criteria, Progress, RankingSettings, Session, questions};
use crate::cli::settings::{self, Inputs};
use crate::cli::status::Status;
use crate::input::{FoundBy, Input, Loaded};
use crate::ocr::{Prior, Recognition, Recognizer};
use crate::output::Shape;
use crate::search::{SearchOptions, SelectedCharacters, Selector, Source, run};
use crate::support::diagnostic::say;
use crate::support::ordered::{self, Flow};

/// The options that say how to read a pattern.
const OF_PATTERNS: [Flag; 5] = [Flag::Query, Flag::Parts, Flag::Fold, Flag::Variants, Flag::Invert];
/// Progress is shown after every so many pictures, which is several times a second.
const PICTURES_PER_REPORT: usize = 200;

pub struct ImageSearch {
    settings: RankingSettings,
    /// What a character must meet to be ranked at all.
    criteria: Criteria,
    /// A batch has none, as it reads their names later.
    pictures: Option<Inputs>,
    prior: Prior,
    prints_sheet: bool,
}

impl ImageSearch {
    pub fn read(arguments: &Arguments) -> Result<ImageSearch> {
        let mut patterns = Patterns {
            sources: settings::sources_in_options(arguments)?,
            ..settings::patterns_of_batch(arguments)?
        };
        patterns.context.respells = true;
        if let Some(flag) = arguments.last_of(&OF_PATTERNS) {
            let option = flag.spelling();
            ensure!(
                !patterns.sources.is_empty(),
                "--image's operands are pictures, so give the pattern for {option} with -e"
            );
        }

        let mut settings = RankingSettings::read_for(arguments, Inputs::built_in())?;
        let pictures = if arguments.has(Flag::Batch) {
            ensure!(
                arguments.operands.is_empty(),
                "--image --batch reads the names of pictures from standard input, so it takes no operand"
            );
            None
        } else {
            Some(Inputs::running_texts(arguments)?)
        };

        let print = &mut settings.common.print;
        let prints_sheet = arguments.has(Flag::Worksheet) && print.shape != Shape::Page;
        if prints_sheet {
            arguments.one_of(&[
                Flag::Worksheet,
                Flag::Heads,
                Flag::Info,
                Flag::PlainIds,
                Flag::Tree,
                Flag::Draw,
                Flag::Cooking,
            ])?;
        }
        let is_one = pictures
            .as_ref()
            .is_some_and(|inputs| !inputs.may_be_several && !inputs.list.iter().any(is_font));
        print.batch = !is_one && !prints_sheet;

        let conditions = settings.conditions.clone().into();
        Ok(ImageSearch {
            settings,
            criteria: Criteria { patterns, invert: arguments.has(Flag::Invert), conditions },
            pictures,
            prior: arguments.read(Flag::Image, parse_prior)?.unwrap_or(Prior::Common),
            prints_sheet,
        })
    }

    pub fn run(&self) -> Result<Status> {
        let is_at_keyboard = self.pictures.as_ref().is_some_and(Inputs::default_to_keyboard);
        ensure!(!is_at_keyboard, "--image needs a picture: name its file, or pipe it in");
        let common = &self.settings.common;
        let selector = self.selector()?;
        let mut session = Session::new(common);
        let dictionary = session.require_dictionary(&Input::BuiltIn, &common.read)?.load()?;
        let recognizer = Recognizer::new(self.allowed_characters(&selector, &dictionary)?);

        let answers = Answers {
            dictionary: &dictionary,
            selector: &selector,
            prints_sheet: self.prints_sheet,
            names_answers: self.pictures.is_some(),
        };
        answers.start(&mut session)?;
        match &self.pictures {
            Some(pictures) => self.answer_operands(pictures, &recognizer, &answers, &mut session),
            None => questions::answer_in_groups(&mut session, |group, session| {
                self.answer_lines(group, &recognizer, &answers, session)
            }),
        }
    }

    fn selector(&self) -> Result<Selector> {
        let patterns = &self.criteria.patterns;
        if patterns.sources.is_empty() {
            return Ok(Selector::of_every_entry().with_conditions(&self.criteria.conditions));
        }
        self.criteria.selector(&patterns.compiler(), &patterns.texts()?)
    }

    /// Returns `None` if all are allowed.
    fn allowed_characters(&self, selector: &Selector, dictionary: &Loaded) -> Result<Option<HashSet<char>>> {
        let Criteria { patterns, conditions, .. } = &self.criteria;
        if patterns.sources.is_empty() && conditions.is_empty() && self.settings.region.is_none() {
            return Ok(None);
        }
        let mut selected = SelectedCharacters::default();
        let source = Source::Loaded(dictionary);
        run::search(selector, SearchOptions::default(), source, &mut selected, &mut |_, _| ()).result?;
        Ok(Some(selected.0.into_iter().collect()))
    }

    fn answer_operands(
        &self,
        pictures: &Inputs,
        recognizer: &Recognizer,
        answers: &Answers<'_>,
        session: &mut Session<'_>,
    ) -> Result<Status> {
        let mut subjects = Vec::new();
        for input in &pictures.list {
            match Subject::all_in(input) {
                Ok(found) => subjects.extend(found),
                Err(error) => session.report(&input.name(), error)?,
            }
        }

        if subjects.is_empty() && session.troubles() == 0 && !self.settings.common.is_quiet() {
            say("found no PNG, JPEG, GIF, BMP or WebP picture, and no font");
        }

        // On a terminal the answers themselves show the progress.
        let is_watched = io::stdout().is_terminal() || self.settings.common.is_quiet();
        let progress = if is_watched { Progress::hidden() } else { Progress::on_terminal() };
        self.recognize_each(&subjects, recognizer, |index, outcome| {
            let subject = &subjects[index];
            let name = self.name_of(subject, pictures);
            if answers.has_message(&outcome) {
                progress.clear();
            }
            answers.print_outcome(subject, &name, outcome, session)?;
            if (index + 1).is_multiple_of(PICTURES_PER_REPORT) {
                progress.show(format_args!("read {} of {} pictures", index + 1, subjects.len()));
            }
            Ok(if session.is_settled() { Flow::Stop } else { Flow::Continue })
        })?;
        progress.clear();
        session.close()
    }

    /// As in grep, a glyph's file is named only if there may be several.
    fn name_of(&self, subject: &Subject, pictures: &Inputs) -> String {
        let file = self.settings.common.name_of(&subject.input).display();
        match (subject.is_glyph(), pictures.may_be_several) {
            (false, _) => file.to_string(),
            (true, false) => subject.key(),
            (true, true) => format!("{file}:{}", subject.key()),
        }
    }

    fn answer_lines(
        &self,
        lines: Vec<BatchLine>,
        recognizer: &Recognizer,
        answers: &Answers<'_>,
        session: &mut Session<'_>,
    ) -> Result<Flow> {
        let named = |line: &BatchLine| Subject::of_picture(Input::file(line.text().into(), FoundBy::Name));
        let subjects: Vec<Subject> = lines.iter().map(named).collect();
        self.recognize_each(&subjects, recognizer, |index, outcome| {
            answers.print_outcome(&subjects[index], lines[index].text(), outcome, session)?;
            Ok(if session.is_settled() { Flow::Stop } else { Flow::Continue })
        })
    }

    fn recognize_each(
        &self,
        subjects: &[Subject],
        recognizer: &Recognizer,
        take: impl FnMut(usize, Result<Recognition>) -> Result<Flow>,
    ) -> Result<Flow> {
        let (prior, most) = (self.prior, self.settings.results_per_answer());
        let recognize = |index: usize| {
            let subject = &subjects[index];
            recognizer.recognize(
                &subject.image()?,
                if subject.is_glyph() { Prior::Rare } else { prior },
                most,
            )
        };
        ordered::run(subjects.len(), ordered::threads_for(subjects.len()), || recognize, take)
    }
}

fn parse_prior(text: &str) -> Result<Prior, &'static str> {
    match text {
        "" => Ok(Prior::Common),
        "rare" => Ok(Prior::Rare),
        _ => Err("use rare, or no value; a picture's name comes after a space"),
    }
}
