//! The settings of `-t`, and its search of each text in turn.

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;

use super::chooser::{Chooser, count_selected};
use super::options::{self, TextOutput};
use super::passed_over::SeenCharacters;
use crate::cli::args::{Arguments, Flag, quoted};
use crate::cli::session::{Criteria, Faults, Session, StdinPosition};
use crate::cli::settings::{self, Inputs, SearchSettings};
use crate::cli::status::Status;
use crate::input::{Dictionary, Input, Loaded, RunningText};
use crate::output::{Groups, LinePrinter, LineStyle, Palette, SourceLabel};
use crate::search::{CharacterSet, Line, LineOptions, LineSink, Totals, text};
use crate::support::diagnostic::say;

pub struct TextSearch {
    common: SearchSettings,
    /// What selects the characters. It is never inverted, since `-v` is about lines.
    criteria: Criteria,
    /// The dictionary from which the characters are selected.
    dictionary: Input,
    output: TextOutput,
    lines: LineOptions,
    style: LineStyle,
    own_palette: Option<Palette>,
    /// The first `-f`, as it would be typed again.
    first_font: String,
}

/// What lasts from one text to the next.
struct Gathered<'a> {
    set: &'a CharacterSet,
    groups: Groups,
    vocabulary: Vocabulary<'a>,
    /// This is kept only by a search for what a font lacks.
    seen: Option<SeenCharacters>,
}

impl TextSearch {
    pub fn read(arguments: &mut Arguments) -> Result<TextSearch> {
        let mut patterns = settings::take_patterns(arguments)?;
        let names_dictionary = arguments.all(Flag::Dictionary).any(|given| given.value.is_some());
        ensure!(!names_dictionary, "with -t, name another dictionary with --decompose-with=FILE");

        let mut common = SearchSettings::read(arguments, Inputs::running_texts(arguments)?)?;
        let dictionary = common.read.decompose_with.clone().map_or(Input::BuiltIn, Input::named);
        // The built-in dictionary writes some side forms in its own way, such as 王 for 𤣩.
        patterns.context.respells = dictionary == Input::BuiltIn;
        let output = options::text_output(arguments, common.print.shape)?;
        common.advice_on_operands = patterns.advice_on_operands.clone();
        common.sums_up_each_input = output != TextOutput::Characters;
        // Here `-o` is about lines, so a list of characters shows their whole entries.
        common.print.only_parts = false;

        Ok(TextSearch {
            criteria: Criteria {
                patterns,
                invert: false,
                conditions: settings::conditions(arguments)?.into(),
            },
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
        let patterns = &self.criteria.patterns;
        let texts = patterns.texts()?;
        if self.common.inputs.default_to_keyboard() {
            say("reading text from the terminal; name a file to search that");
        }
        let selector = self.criteria.selector(&patterns.compiler(), &texts)?;

        let mut session = Session::new(&self.common);
        if let Some(palette) = &self.own_palette {
            session.printer.use_palette(palette);
        }
        let mut dictionary = self.open_dictionary(&mut session)?;
        let chooser = Chooser { criteria: &self.criteria, texts: &texts, selector: &selector };
        let set = self.select_characters(&chooser, &mut dictionary, &mut session)?;
        let takes_advice = !self.common.is_quiet() && !self.common.no_messages;
        let seen = (takes_advice && chooser.asks_what_fonts_lack()?).then(SeenCharacters::new);
        let mut gathered =
            Gathered { set: &set, groups: Groups::default(), vocabulary: Vocabulary::new(&set), seen };
        if self.common.limit != Some(0) || self.common.lists_inputs_without_hits() {
            for input in &self.common.inputs.list {
                self.search_input(input, &mut gathered, &mut session)?;
                if session.is_settled() {
                    break;
                }
            }
        }

        if self.output == TextOutput::Characters {
            let counts = gathered.vocabulary.counts();
            session
                .printer
                .start_source(SourceLabel { is_shown: false, ..self.common.label_of(&self.dictionary) });
            chooser.list(&dictionary.with_parts()?, &counts, &mut *session.printer)?;
            session.printer.end_source(counts.len() as u64)?;
        }
        let status = session.finish()?;
        if let Some(seen) = gathered.seen {
            let mut unsought = seen.others();
            unsought.retain(|&character| !set.has(character));
            self.report_passed_over(count_selected(&selector, &unsought)?);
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

    fn select_characters(
        &self,
        chooser: &Chooser<'_>,
        dictionary: &mut Loaded,
        session: &mut Session<'_>,
    ) -> Result<CharacterSet> {
        let name = self.dictionary.name();
        let mut faults = Faults::default();
        let set = chooser.choose(dictionary, &mut |position, kind| faults.report(&name, position, kind));
        session.conclude_faults(&name, &mut faults);
        set.with_context(|| name.into_owned())
    }

    fn search_input(
        &self,
        input: &Input,
        gathered: &mut Gathered<'_>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let stdin_position = StdinPosition::before_reading(input, &self.common);
        let Some(mut opened) = session.open_text(input)? else { return Ok(()) };
        if let Some(seen) = &gathered.seen {
            opened = seen.watch(opened);
        }
        let label = self.common.label_of(input);
        let totals = match self.search_text(opened, label, gathered, session) {
            Ok(totals) => totals,
            Err(error) => return session.report(&input.name(), error),
        };

        session.note_selected(totals.selected);
        if totals.has_binary_match {
            session.flush()?;
            say(format_args!("{}: binary file matches", String::from_utf8_lossy(label.name)));
        }
        if self.output == TextOutput::Totals {
            session.start_input(input);
            session.printer.end_source(totals.selected)?;
        }
        if let Some(mut stdin_position) = stdin_position
            && Some(totals.selected) == self.lines.limit
        {
            stdin_position.leave_at(totals.end)?;
        }
        Ok(())
    }

    fn search_text(
        &self,
        opened: RunningText,
        label: SourceLabel<'_>,
        gathered: &mut Gathered<'_>,
        session: &mut Session<'_>,
    ) -> Result<Totals> {
        let set = gathered.set;
        match self.output {
            TextOutput::Lines => {
                let name = self.common.print.shown_name(label.name);
                let mut printer = LinePrinter {
                    out: session.printer.out(),
                    style: &self.style,
                    set,
                    file_name: label.is_shown.then_some(&name),
                    groups: &mut gathered.groups,
                };
                text::search(opened, set, self.lines, Some(&mut printer))
            }
            TextOutput::Characters => text::search(opened, set, self.lines, Some(&mut gathered.vocabulary)),
            TextOutput::Totals => text::search(opened, set, self.lines, None),
        }
    }
}

// Counts the matching characters of running text.

struct Vocabulary<'a> {
    set: &'a CharacterSet,
    /// Each character of the selected lines with its count, in order of first appearance.
    counts: Vec<(char, u64)>,
    /// Where each character is in `counts`.
    places: HashMap<char, usize>,
}

impl<'a> Vocabulary<'a> {
    fn new(set: &'a CharacterSet) -> Self {
        Vocabulary { set, counts: Vec::new(), places: HashMap::default() }
    }

    /// The counts, with each stand-in's added to that of the character that it counts as.
    fn counts(&self) -> Vec<(char, u64)> {
        let mut merged = Vocabulary::new(self.set);
        for &(character, count) in &self.counts {
            merged.add(self.set.counted_as(character), count);
        }
        merged.counts
    }

    #[inline]
    fn add(&mut self, character: char, appearances: u64) {
        let place = *self.places.entry(character).or_insert_with(|| {
            self.counts.push((character, 0));
            self.counts.len() - 1
        });
        let (_, count) = &mut self.counts[place];
        *count += appearances;
    }
}

impl LineSink for Vocabulary<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        if !line.is_selected {
            return Ok(());
        }
        for occurrence in self.set.occurrences(line.text) {
            self.add(occurrence.character, 1);
        }
        Ok(())
    }
}
