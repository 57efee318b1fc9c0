//! The settings of `--resolve`, and its pass over each text in turn.

use anyhow::{Result, ensure};

use super::writer::{Output, Totals, Writer};
use crate::cli::args::{Arguments, Flag};
use crate::cli::session::Session;
use crate::cli::settings::{self, Inputs, SearchSettings};
use crate::cli::status::Status;
use crate::han::{self, Condition};
use crate::input::{Input, TextOrArchive};
use crate::like::{self, CandidatesFor, Notations, Solver, SolverOptions, Solvers};
use crate::output::Palette;
use crate::support::diagnostic::say;

/// So many candidates fit on a line, and nearly always include the character if it is encoded.
const DEFAULT_CANDIDATES: u64 = 5;

pub struct Resolve {
    common: SearchSettings,
    notations: Notations,
    /// The sets that a character must be in.
    conditions: Vec<Condition>,
    output: Output,
}

impl Resolve {
    pub fn read(arguments: &Arguments) -> Result<Resolve> {
        let names_dictionary = arguments.all(Flag::Dictionary).any(|given| given.value.is_some());
        ensure!(!names_dictionary, "--resolve takes its characters from the built-in dictionary alone");

        let mut notations = Notations::all();
        for given in arguments.all(Flag::Resolve) {
            notations = if given.value.is_some() { given.read(str::parse)? } else { Notations::all() };
        }
        let mut common = SearchSettings::read(arguments, Inputs::running_texts(arguments)?)?;
        common.sums_up_each_input = false;
        common.read.takes_all_as_text = true;
        common.advice_on_operands = advice_on_operands(arguments);

        let output = if common.is_quiet() {
            Output::Nothing
        } else if arguments.has(Flag::Json) {
            Output::Records
        } else {
            let palette = if common.print.colour { Palette::usual() } else { Palette::default() };
            Output::Text(Box::new(palette))
        };
        Ok(Resolve { common, notations, conditions: settings::conditions(arguments)?, output })
    }

    pub fn run(&self) -> Result<Status> {
        if self.common.inputs.default_to_keyboard() {
            say("reading text from the terminal; name a file to resolve that");
        }
        let mut session = Session::new(&self.common);
        let solvers = Solvers::new(self.common.read.region);
        let mut solver = solvers.solver(self.solver_options());

        let mut totals = Totals::default();
        for input in &self.common.inputs.list {
            self.resolve_input(input, &mut solver, &mut totals, &mut session)?;
        }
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

    fn solver_options(&self) -> SolverOptions<'_> {
        let has_records = matches!(self.output, Output::Records);
        SolverOptions {
            conditions: &self.conditions,
            candidates_for: if has_records { CandidatesFor::All } else { CandidatesFor::Doubtful },
            most_candidates: self
                .common
                .print
                .top
                .unwrap_or(DEFAULT_CANDIDATES)
                .try_into()
                .unwrap_or(usize::MAX),
        }
    }

    /// Whether standard error is told of the descriptions that need a person.
    fn reports(&self) -> bool {
        !self.common.is_quiet() && !self.common.no_messages
    }

    fn resolve_input(
        &self,
        input: &Input,
        solver: &mut Solver<'_>,
        totals: &mut Totals,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let Some(TextOrArchive::Text(text)) = session.open_text(input)? else { return Ok(()) };
        let mut writer = Writer {
            out: session.printer.out(),
            output: &self.output,
            source: self.common.label_of(input),
            solver,
            totals,
            messages: self.reports().then(Vec::new),
        };
        match like::filter(text, &self.notations, &mut writer) {
            Ok(()) => Ok(()),
            Err(error) => session.report(&input.name(), error),
        }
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
