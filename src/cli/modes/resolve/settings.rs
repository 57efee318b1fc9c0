//! The settings of `--resolve`, and the steps of its run.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::destinations;
use super::library::Library;
use super::mender::MendSettings;
use super::writer::Output;
use crate::cli::args::{Arguments, Flag};
use crate::cli::session::Session;
use crate::cli::settings::{self, Inputs, SearchSettings};
use crate::cli::status::Status;
use crate::han::{self, Condition};
use crate::like::{CandidatesFor, Notations, Replacements, Resolver, SolverOptions, Solvers};
use crate::output::{Palette, Shape};
use crate::support::diagnostic::say;

/// So many candidates fit on a line, and nearly always include the character if it is encoded.
const DEFAULT_CANDIDATES: u64 = 5;

pub struct Resolve {
    common: SearchSettings,
    notations: Notations,
    replacements: Replacements,
    /// The sets that a character must be in.
    conditions: Vec<Condition>,
    most_candidates: usize,
    output: Output,
    folder: Option<PathBuf>,
}

impl Resolve {
    pub fn read(arguments: &Arguments) -> Result<Resolve> {
        let names_dictionary = arguments.all(Flag::Dictionary).any(|given| given.value.is_some());
        ensure!(!names_dictionary, "--resolve takes its characters from the built-in dictionary alone");
        ensure!(
            arguments.has(Flag::Worksheet) || !arguments.has(Flag::Html),
            "with --resolve, --html can't be used without --worksheet"
        );

        let mut notations = Notations::usual();
        for given in arguments.all(Flag::Resolve) {
            notations = if given.value.is_some() { given.read(str::parse)? } else { Notations::usual() };
        }
        let mut common = SearchSettings::read(arguments, Inputs::running_texts(arguments)?)?;
        common.sums_up_each_input = false;
        common.advice_on_operands = advice_on_operands(arguments);
        common.read.takes_all_as_text = arguments.has(Flag::BinaryAsText);
        common.read.passes_over_binary = !common.read.takes_all_as_text;
        // Here `--top` is about each description, and must not cut a page short.
        let most_candidates = common.print.top.take().unwrap_or(DEFAULT_CANDIDATES);

        let folder = settings::output_folder(arguments)?;
        if let Some(folder) = &folder {
            let named = arguments.given.iter().filter(|given| given.flag.spec().names_input);
            let other_inputs: Vec<&Path> = named.map(|given| Path::new(given.value())).collect();
            destinations::check(&common.inputs.list, &other_inputs, folder)?;
        }
        Ok(Resolve {
            notations,
            replacements: settings::replacements(arguments)?,
            conditions: settings::conditions(arguments)?,
            most_candidates: most_candidates.try_into().unwrap_or(usize::MAX),
            output: output(arguments, &common),
            folder,
            common,
        })
    }

    pub fn run(&self) -> Result<Status> {
        if self.common.inputs.default_to_keyboard() {
            say("reading text from the terminal; name a file to resolve that");
        }
        let solvers = Solvers::new(self.common.read.region);
        let new_resolver = |shares_work| {
            Resolver::new(
                solvers.solver(self.solver_options(shares_work)),
                &self.notations,
                &self.replacements,
            )
        };
        let settings = MendSettings {
            common: &self.common,
            output: &self.output,
            folder: self.folder.as_deref(),
            reports: self.reports(),
        };
        let mut session = Session::new(&self.common);
        let mut library = Library::new(settings, new_resolver(true), &mut session);
        library.mend(&self.common.inputs.list, &|| new_resolver(false))?;

        let Library { totals, worksheet, .. } = library;
        if self.common.print.shape == Shape::Page {
            worksheet.print_page(&solvers.dictionary, &mut *session.printer)?;
            session.printer.add_caveat(format!("{totals}."));
            session.finish()?;
        } else if let Output::Worksheet = self.output {
            worksheet.print_sheet(session.printer.out())?;
        }
        session.flush()?;
        if totals.left > 0 && self.reports() {
            say(&totals);
        }
        Ok(if session.troubles() > 0 {
            Status::Trouble
        } else if totals.left > 0 {
            Status::NothingSelected
        } else {
            Status::Success
        })
    }

    fn solver_options(&self, shares_work: bool) -> SolverOptions<'_> {
        let candidates_for = match self.output {
            Output::Records => CandidatesFor::All,
            Output::Worksheet => CandidatesFor::Doubtful,
            Output::Text(_) | Output::Nothing if self.reports() => CandidatesFor::Doubtful,
            Output::Text(_) | Output::Nothing => CandidatesFor::None,
        };
        SolverOptions {
            conditions: &self.conditions,
            candidates_for,
            most_candidates: self.most_candidates,
            shares_work,
        }
    }

    /// Whether standard error is told of the descriptions that need a person.
    fn reports(&self) -> bool {
        !self.common.is_quiet() && !self.common.no_messages
    }
}

fn output(arguments: &Arguments, common: &SearchSettings) -> Output {
    if common.is_quiet() {
        Output::Nothing
    } else if arguments.has(Flag::Worksheet) {
        Output::Worksheet
    } else if arguments.has(Flag::Json) {
        Output::Records
    } else if arguments.has(Flag::OutputFolder) {
        Output::Nothing
    } else {
        Output::Text(Box::new(if common.print.colour { Palette::usual() } else { Palette::default() }))
    }
}

/// What to say if an operand can't be opened, and looks as if it was not meant as a file.
fn advice_on_operands(arguments: &Arguments) -> Option<String> {
    let operand = arguments.operands.first()?.to_str()?;
    if operand.parse::<Notations>().is_ok() {
        return Some(format!("to choose among the notations, write --resolve={operand}"));
    }
    let may_be_description = operand.contains(han::is_han) && !operand.contains('.');
    may_be_description
        .then(|| "--resolve reads files, or standard input; for one description, use --like".into())
}
