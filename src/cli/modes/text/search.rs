//! The settings of `-t`, and the steps of its search.

use std::collections::HashSet;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::chooser::{Choice, Chooser, count_selected};
use super::compile::{PhraseCompiler, SortedPatterns};
use super::library::{Library, TextSettings};
use super::options::{self, TextOutput};
use super::passed_over::SeenCharacters;
use crate::cli::args::{Arguments, Flag, quoted};
use crate::cli::patterns::{Compiler, Notation, Patterns};
use crate::cli::session::{Faults, Session};
use crate::cli::settings::{self, Inputs, SearchSettings};
use crate::cli::status::Status;
use crate::han::Condition;
use crate::input::{Dictionary, Input, Loaded};
use crate::like::{Notations, Replacements, Resolver, SolverOptions, Solvers};
use crate::model::eids::Position;
use crate::output::{LineStyle, Palette, SourceLabel};
use crate::search::text::{Matcher, Phrases};
use crate::search::{BinaryFiles, LineOptions};
use crate::support::diagnostic::say;

pub struct TextSearch {
    common: SearchSettings,
    patterns: Patterns,
    conditions: Arc<[Condition]>,
    is_loose: bool,
    replacements: Replacements,
    /// The dictionary from which the characters are selected.
    dictionary: Input,
    output: TextOutput,
    lines: LineOptions,
    style: LineStyle,
    own_palette: Option<Palette>,
    /// The first `-f`, as it would be typed again.
    first_font: String,
}

impl TextSearch {
    pub fn read(arguments: &mut Arguments) -> Result<TextSearch> {
        let mut patterns = settings::take_patterns(arguments)?;
        let names_dictionary = arguments.all(Flag::Dictionary).any(|given| given.value.is_some());
        ensure!(!names_dictionary, "with -t, name another dictionary with --decompose-with=FILE");

        ensure!(
            arguments.has(Flag::Loose) || !arguments.has(Flag::Replacements),
            "with -t, --replacements can't be used without --loose, which reads the descriptions in a text"
        );

        let mut common = SearchSettings::read(arguments, Inputs::running_texts(arguments)?)?;
        let dictionary = common.read.decompose_with.clone().map_or(Input::BuiltIn, Input::named);
        // The built-in dictionary writes some side forms in its own way, such as 王 for 𤣩.
        patterns.context.respells = dictionary == Input::BuiltIn;
        let output = options::text_output(arguments, common.print.shape)?;
        common.advice_on_operands = patterns.advice_on_operands.clone();
        common.sums_up_each_input = output != TextOutput::Characters;
        // Here `-o` is about lines, so a list of characters shows their whole entries.
        common.print.only_parts = false;
        common.read.takes_all_as_text = options::binary_files(arguments)? == BinaryFiles::AsText;

        Ok(TextSearch {
            patterns,
            conditions: settings::conditions(arguments)?.into(),
            is_loose: arguments.has(Flag::Loose),
            replacements: settings::replacements(arguments)?,
            dictionary,
            output,
            lines: options::line_options(arguments, &common, output)?,
            own_palette: options::own_palette(arguments, &common),
            style: options::line_style(arguments, &common),
            first_font: arguments
                .all(Flag::Font)
                .next()
                .map(|given| format!("-f {}", quoted(&given.value().to_string_lossy())))
                .unwrap_or_default(),
            common,
        })
    }

    pub fn run(&self) -> Result<Status> {
        let texts = self.patterns.texts()?;
        if self.common.inputs.default_to_keyboard() {
            say("reading text from the terminal; name a file to search that");
        }
        let mut session = Session::new(&self.common);
        if let Some(palette) = &self.own_palette {
            session.printer.use_palette(palette);
        }
        let solvers = self.is_loose.then(|| Solvers::new(self.common.read.region));
        let notations = Notations::usual();
        let new_resolver = || {
            let solver = solvers.as_ref()?.solver(SolverOptions::VERDICTS_ONLY);
            Some(Resolver::new(solver, &notations, &self.replacements))
        };

        let sorted = SortedPatterns::new(&self.patterns, &texts, new_resolver())?;
        let recipe =
            |compiler: &Compiler<'_>| sorted.singles.iter().map(|text| compiler.compile(text)).collect();
        let singles =
            Chooser::new(&self.patterns, &self.patterns.compiler(), Box::new(recipe), &self.conditions)?;
        let mut dictionary = self.open_dictionary(&mut session)?;
        let (phrases, choice) = self.compile(&sorted, &singles, &mut dictionary, &mut session)?;

        let takes_advice = !self.common.is_quiet() && !self.common.no_messages;
        let seen = (takes_advice && singles.asks_what_fonts_lack()?).then(SeenCharacters::new);
        let settings = TextSettings {
            common: &self.common,
            output: self.output,
            lines: self.lines,
            style: &self.style,
            new_matcher: &|| Matcher::new(&phrases, new_resolver()),
        };
        let mut library = Library::new(settings, &mut session, seen.clone());
        if self.common.limit != Some(0) || self.common.lists_inputs_without_hits() {
            library.search(&self.common.inputs.list)?;
        }

        if self.output == TextOutput::Characters {
            let vocabulary = library
                .vocabulary
                .with_stand_ins_unified(&choice, |c| singles.has_fonts() || sorted.names(c));
            session
                .printer
                .start_source(SourceLabel { is_shown: false, ..self.common.label_of(&self.dictionary) });
            vocabulary.list(&dictionary.with_parts()?, &singles, &choice, &mut *session.printer)?;
            session.printer.end_source(vocabulary.counts.len() as u64)?;
        }
        let status = session.finish()?;
        let may_be_regex = self.patterns.notation == Notation::Eids && sorted.has_regex();
        if takes_advice && status == Status::NothingSelected && may_be_regex {
            say(
                "a phrase is no regular expression, and has no ^ or $; give each of several phrases its own -e",
            );
        }
        if let Some(seen) = seen {
            let mut unsought = seen.others();
            unsought.retain(|&character| !choice.has(character));
            self.report_passed_over(count_selected(&singles.selector, &unsought)?);
        }
        Ok(status)
    }

    fn report_passed_over(&self, count: usize) {
        if count == 0 {
            return;
        }
        let (pipe, file) = match &self.common.inputs.list[..] {
            [Input::Stdin] => ("", "-".into()),
            [only] => ("", quoted(&only.name())),
            _ => ("cat FILE... | ", "-".into()),
        };
        say(format_args!(
            "-t finds only Han characters, so it passed over {count} more that the font lacks: private-use characters, \
             kana or symbols. To list them too: {pipe}idsgrep -U --set={file} {} --heads '!#1'",
            self.first_font
        ));
    }

    fn open_dictionary(&self, session: &mut Session<'_>) -> Result<Loaded> {
        let options = self.common.read.for_decompositions();
        let loaded = session.require_dictionary(&self.dictionary, &options).and_then(Dictionary::load);
        loaded.with_context(|| format!("--decompose-with={}", self.dictionary.name()))
    }

    fn compile(
        &self,
        sorted: &SortedPatterns<'_>,
        singles: &Chooser<'_>,
        dictionary: &mut Loaded,
        session: &mut Session<'_>,
    ) -> Result<(Phrases, Choice)> {
        let name = self.dictionary.name();
        let mut faults = Faults::default();
        // Each structure's search meets the same faults.
        let mut reported = HashSet::new();
        let mut on_fault = |position: Position, kind| {
            if reported.insert((position.line, position.column)) {
                faults.report(&name, position, kind);
            }
        };
        let compiler =
            PhraseCompiler::new(&self.patterns, &self.conditions, dictionary, &mut on_fault, self.is_loose);
        let compiled = compiler.compile(sorted, singles);
        session.conclude_faults(&name, &mut faults);
        compiled
    }
}
