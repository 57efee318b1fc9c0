//! Resolves the arguments into one command, with every value checked before any work starts.

mod fonts;
mod inputs;
mod patterns;
mod printing;
mod text;

pub use text::TextSearch;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context as _, Result, bail, ensure};

use super::conditions;
use super::flags::Flag;
use super::help::Document;
use super::parse::Arguments;
use super::patterns::{Language, Patterns};
use super::tools::Tool;
use crate::dict::{Holding, Input, ReadOptions, parse_encoding};
use crate::eids::Dialect;
use crate::han::Condition;
use crate::index::Stages;
use crate::output::{PrintOptions, Shape, SourceLabel};
use crate::search::{CodePoints, SearchOptions};
use inputs::inputs;
use patterns::patterns;
use printing::print_options;
use text::text_search;

pub enum Command {
    Search(Box<Search>),
    Explain(Patterns),
    ListNames,
    ListSets,
    Document(Document),
    Tool(Tool, Vec<Input>, ReadOptions),
}

pub struct Search {
    pub patterns: Patterns,
    /// The file whose rows are the descriptions, for `--duplicates`.
    pub proposal: Option<Input>,
    /// How many to list for each description, if the user has said.
    pub most_results: Option<u64>,
    /// `Some` if the inputs are running text.
    pub text: Option<TextSearch>,
    /// What output calls standard input, if the user has said.
    pub label: Option<PathBuf>,
    /// Select what doesn't match.
    pub invert: bool,
    /// What the head of a selected entry must meet besides.
    pub conditions: Arc<[Condition]>,
    /// The list that `-U` makes, which is searched before the inputs.
    pub code_points: Option<CodePoints>,
    /// The dictionaries to search, in order.
    pub inputs: Vec<Input>,
    /// Nothing was named, so standard input is read.
    pub reads_stdin_by_default: bool,
    /// How to read the inputs.
    pub read: ReadOptions,
    /// Use the index that an input has, or that a batch can make for it.
    pub use_index: bool,
    /// How to search each input.
    pub options: SearchOptions,
    /// How to print what is selected.
    pub print: PrintOptions,
    /// `Some` if the user said whether to print file names.
    pub with_filename: Option<bool>,
    /// There may be several inputs, so by default the output names them.
    pub has_several_files: bool,
    /// Say nothing of files that can't be opened.
    pub no_messages: bool,
    /// End with a line of what each stage let through.
    pub statistics: bool,
    /// Tell each search's plan, and take the lack of a sound index as an error.
    pub debug_index: bool,
}

impl Search {
    pub fn label_of<'a>(&'a self, input: &'a Input) -> SourceLabel<'a> {
        let given = self.label.as_deref().filter(|_| *input == Input::Stdin);
        let path = given.unwrap_or(input.label());
        let name = match (input, given) {
            (Input::Stdin, None) => b"(standard input)",
            _ => path.as_os_str().as_encoded_bytes(),
        };
        SourceLabel { path, name, is_shown: self.with_filename.unwrap_or(self.has_several_files) }
    }
}

const DOCUMENTS: [Flag; 4] = [Flag::Help, Flag::Version, Flag::Man, Flag::Completions];
const MODES: [Flag; 11] = [
    Flag::GenerateIndex,
    Flag::Import,
    Flag::Install,
    Flag::Check,
    Flag::ListDictionaries,
    Flag::Uninstall,
    Flag::ListNames,
    Flag::ListSets,
    Flag::Explain,
    Flag::Batch,
    Flag::Duplicates,
];

const NOT_FOR_DESCRIPTIONS: [Flag; 5] =
    [Flag::Invert, Flag::OnlyParts, Flag::CodePoints, Flag::Statistics, Flag::DebugIndex];

pub fn resolve(mut arguments: Arguments) -> Result<Command> {
    if let Some(given) = arguments.given.iter().find(|given| DOCUMENTS.contains(&given.flag)) {
        return Ok(Command::Document(match given.flag {
            Flag::Help if given.is_short => Document::Summary,
            Flag::Help => Document::Help,
            Flag::Version => Document::Version,
            Flag::Man => Document::Man,
            _ => given.read(Document::completions)?,
        }));
    }
    let tool = match arguments.one_of(&MODES)?.map(|given| (given.flag, given)) {
        Some((Flag::GenerateIndex, _)) => Tool::GenerateIndex,
        Some((Flag::Import, _)) => Tool::Import,
        Some((Flag::Install, given)) => {
            Tool::Install(given.value().to_str().context("--install: the name isn't UTF-8")?.into())
        }
        Some((Flag::Check, _)) => Tool::Check,
        Some((
            flag @ (Flag::ListDictionaries | Flag::ListNames | Flag::ListSets | Flag::Uninstall),
            given,
        )) => {
            ensure!(arguments.operands.is_empty(), "{} takes no pattern or file", flag.spelling());
            match flag {
                Flag::ListNames => return Ok(Command::ListNames),
                Flag::ListSets => return Ok(Command::ListSets),
                Flag::Uninstall => Tool::Uninstall(
                    given.value().to_str().context("--uninstall: the name isn't UTF-8")?.into(),
                ),
                _ => Tool::ListDictionaries,
            }
        }
        Some((Flag::Explain, _)) => return Ok(Command::Explain(patterns(&mut arguments)?)),
        _ => return Ok(Command::Search(Box::new(search(arguments)?))),
    };
    let is_for_output = |flag: &Flag| {
        [
            Flag::Pattern,
            Flag::PatternFile,
            Flag::Cooking,
            Flag::Heads,
            Flag::Json,
            Flag::Tree,
            Flag::Count,
            Flag::Sort,
            Flag::Top,
            Flag::Info,
            Flag::PlainIds,
            Flag::Text,
        ]
        .contains(flag)
            || conditions::FLAGS.contains(flag)
    };
    // IDSgrep's -G takes any option, and ignores those that it has no use for.
    if let Some(flag) = arguments
        .given
        .iter()
        .map(|given| given.flag)
        .find(is_for_output)
        .filter(|_| !matches!(tool, Tool::GenerateIndex))
    {
        bail!("{} is for searches; the pattern ? selects every entry", flag.spelling());
    }
    Ok(Command::Tool(tool, inputs(&arguments, false)?.0, read_options(&arguments)?))
}

fn search(mut arguments: Arguments) -> Result<Search> {
    let format = arguments.last(Flag::Format).map(|given| given.value() == "text");
    let is_text = format == Some(true) || arguments.has(Flag::Text);
    ensure!(
        !is_text || format != Some(false),
        "-t is --format=text, so it can't be used with another format"
    );
    arguments.given.retain(|given| !(is_text && given.flag == Flag::Format));
    let mut patterns = patterns(&mut arguments)?;
    let has = |flag| arguments.has(flag);
    let ranks = patterns.language == Language::Description;
    let code_points = arguments.read(Flag::CodePoints, str::parse)?;
    let (mut inputs, has_several_files) = inputs(&arguments, is_text)?;
    let names_no_input = arguments.operands.is_empty()
        && (is_text || !has(Flag::Dictionary))
        && !has(Flag::Recursive)
        && code_points.is_none();
    inputs.extend(names_no_input.then_some(if ranks { Input::BuiltIn } else { Input::Stdin }));
    if let Some(flag) = arguments.last_of(&NOT_FOR_DESCRIPTIONS).filter(|_| ranks) {
        bail!("--like and --duplicates rank whole entries, so they can't be used with {}", flag.spelling());
    }
    ensure!(
        !(has(Flag::Batch) && inputs.contains(&Input::Stdin)),
        "--batch reads its patterns from standard input, so name a file to search, or add -d"
    );
    patterns.context.respells = match is_text {
        true => !has(Flag::DecomposeWith),
        false => code_points.is_none() && inputs.iter().all(|input| *input == Input::BuiltIn),
    };
    let has_one_source = inputs.len() + usize::from(code_points.is_some()) == 1;
    let print = PrintOptions { has_one_source, ..print_options(&arguments)? };
    let limit = arguments.read(Flag::MaxCount, max_count)?.flatten();
    let one_is_enough = matches!(print.shape, Shape::Summary(summary) if !summary.is_count());
    let options = SearchOptions {
        dialect: Dialect { canonicalize: print.cooking.canonicalize_input, typed: false },
        limit: if one_is_enough { Some(limit.unwrap_or(1).min(1)) } else { limit },
        stages: Stages { lambda: !has(Flag::DisableLambda), bdd: !has(Flag::DisableBdd) },
        tree_match: !has(Flag::DisableTreeMatch),
    };
    let proposal = arguments.last(Flag::Duplicates).map(|given| Input::named(given.value()));
    let most_results = print.top.into_iter().chain(limit).min();
    let needs_lines = print.line_numbers || print.shape == Shape::Json;
    let read = ReadOptions {
        may_stop_early: options.limit.is_some() && !needs_lines && !ranks && !print.batch,
        ..read_options(&arguments)?
    };
    // The limit is for each row's findings.
    let print = PrintOptions {
        top: print.top.filter(|_| proposal.is_none()),
        only_parts: print.only_parts && !(is_text && print.shape != Shape::Entries),
        ..print
    };
    Ok(Search {
        patterns,
        proposal,
        most_results,
        text: text_search(&arguments, is_text, options.limit, print.shape)?,
        label: arguments.last(Flag::Label).map(|given| given.value().into()),
        invert: has(Flag::Invert) && !is_text,
        conditions: conditions::read(&arguments, print.locale.counting)?.into(),
        code_points,
        inputs,
        reads_stdin_by_default: names_no_input && !ranks,
        read,
        // An index describes the trees with their aliases replaced.
        use_index: !has(Flag::IgnoreIndices) && print.cooking.canonicalize_input,
        options,
        print,
        with_filename: arguments
            .last_of(&[Flag::WithFilename, Flag::NoFilename])
            .map(|flag| flag == Flag::WithFilename),
        has_several_files,
        no_messages: has(Flag::NoMessages),
        statistics: has(Flag::Statistics),
        debug_index: has(Flag::DebugIndex) && !has(Flag::IgnoreIndices),
    })
}

/// As in grep, a negative or enormous count is no limit.
fn max_count(text: &str) -> Result<Option<u64>, &'static str> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("use a whole number");
    }
    Ok(text.parse::<i128>().ok().and_then(|count| count.try_into().ok()))
}

fn read_options(arguments: &Arguments) -> Result<ReadOptions> {
    Ok(ReadOptions {
        format: arguments.read(Flag::Format, str::parse)?,
        encoding: arguments.read(Flag::Encoding, parse_encoding)?,
        may_stop_early: false,
        holding: if arguments.has(Flag::Batch) { Holding::Copied } else { Holding::Mapped },
        region: arguments.read(Flag::Region, str::parse)?,
        decompose_with: arguments.last(Flag::DecomposeWith).map(|given| PathBuf::from(given.value())),
    })
}
