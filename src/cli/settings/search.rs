//! The settings that every mode that searches has.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::conditions::refuse_readings_of_words;
use super::inputs::Inputs;
use super::pictures::picture_options;
use super::printing::print_options;
use super::reading::read_options;
use crate::cli::args::{Arguments, Flag};
use crate::input::{Input, ReadOptions};
use crate::model::eids::Dialect;
use crate::output::{PictureOptions, PrintOptions, Shape, SourceLabel, Summary};
use crate::search::SearchOptions;

pub struct SearchSettings {
    pub inputs: Inputs,
    pub read: ReadOptions,
    /// Use the index that an input has, or that a batch can make for it.
    pub use_index: bool,
    /// Stop reading an input after so many selected entries or lines.
    pub limit: Option<u64>,
    pub print: PrintOptions,
    pub pictures: Option<PictureOptions>,
    /// Whether to print file names, if the user has said.
    pub with_filename: Option<bool>,
    /// What output calls standard input, if the user has said.
    label: Option<PathBuf>,
    /// Say nothing of files that can't be opened.
    pub no_messages: bool,
    /// What to add if a file can't be opened, when the operand may not have been meant as a file.
    pub advice_on_operands: Option<String>,
    /// `--count`, `-l` and `-L` speak of each input, and not of all the inputs together.
    pub sums_up_each_input: bool,
}

impl SearchSettings {
    pub fn read(arguments: &Arguments, inputs: Inputs) -> Result<SearchSettings> {
        let mut print = print_options(arguments)?;
        // The inputs of `-t` are no dictionaries, and it lists only characters.
        print.may_have_words =
            !arguments.has(Flag::Text) && inputs.list.iter().any(|input| *input != Input::BuiltIn);
        if !print.may_have_words {
            refuse_readings_of_words(arguments)?;
        }

        let mut limit = max_count(arguments)?;
        let one_is_enough = matches!(print.shape, Shape::Summary(summary) if !summary.is_count());
        if one_is_enough && limit != Some(0) {
            limit = Some(1);
        }
        let last_choice = arguments.last_of(&[Flag::WithFilename, Flag::NoFilename]);
        Ok(SearchSettings {
            inputs,
            read: read_options(arguments)?,
            // An index describes the trees with their ASCII names replaced, which `-c rawnc` rules out.
            use_index: !arguments.has(Flag::IgnoreIndices) && print.cooking.canonicalize_input,
            limit,
            print,
            pictures: picture_options(arguments, print.shape)?,
            with_filename: last_choice.map(|flag| flag == Flag::WithFilename),
            label: arguments.last(Flag::Label).map(|given| given.value().into()),
            no_messages: arguments.has(Flag::NoMessages),
            advice_on_operands: None,
            sums_up_each_input: true,
        })
    }

    pub fn is_quiet(&self) -> bool {
        self.print.shape == Shape::Summary(Summary::Nothing)
    }

    /// Whether the output has something for an input in which nothing can be selected. If not, then
    /// like grep we don't read such an input at all.
    pub fn lists_inputs_without_hits(&self) -> bool {
        matches!(self.print.shape, Shape::Summary(Summary::SourcesWithoutHits) | Shape::Page)
    }

    /// The options for going through a dictionary with no limit, and with every stage at work.
    pub fn plain_search_options(&self) -> SearchOptions {
        let dialect = Dialect { canonicalize: self.print.cooking.canonicalize_input, typed: false };
        SearchOptions { dialect, ..SearchOptions::default() }
    }

    /// What the output calls an input.
    pub fn label_of<'a>(&'a self, input: &'a Input) -> SourceLabel<'a> {
        let is_shown = self.with_filename.unwrap_or(self.inputs.may_be_several || input.is_member());
        let name = self.name_of(input);
        let path = if *input == Input::Stdin && self.label.is_none() { input.label() } else { name };
        SourceLabel { path, name: name.as_os_str().as_encoded_bytes(), is_shown }
    }

    /// An input's name, as counts and lists of names give it.
    pub fn name_of<'a>(&'a self, input: &'a Input) -> &'a Path {
        match input {
            Input::Stdin => self.label.as_deref().unwrap_or(Path::new("(standard input)")),
            _ => input.label(),
        }
    }
}

/// The limit that `-m` sets, if any.
pub fn max_count(arguments: &Arguments) -> Result<Option<u64>> {
    Ok(arguments.read(Flag::MaxCount, parse_count)?.flatten())
}

/// Reads a whole number. As in grep, a negative or enormous one is no limit, and gives `None`.
pub fn parse_count(text: &str) -> Result<Option<u64>, &'static str> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("use a whole number");
    }
    Ok(text.parse::<i128>().ok().and_then(|count| count.try_into().ok()))
}
