//! Resolves the arguments into one command, with every value checked before any work starts.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result, bail, ensure};

use super::flags::Flag;
use super::help::Document;
use super::inputs::inputs;
use super::parse::{Arguments, Given};
use super::patterns::{Language, PatternSource, Patterns};
use super::text::TextSearch;
use super::tools::Tool;
use super::{conditions, fonts, terminal};
use crate::diagnostic::excerpt;
use crate::dict::{Holding, Input, ReadOptions, code_point, parse_encoding};
use crate::eids::{Cooking, Dialect};
use crate::han::{Condition, Order};
use crate::index::Stages;
use crate::output::{Locale, PrintOptions, Shape, SourceLabel, Summary};
use crate::pattern::Context;
use crate::search::{CodePoints, SearchOptions};
use crate::text::LineOptions;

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

const NOT_FOR_DUPLICATES: [Flag; 13] = [
    Flag::Pattern,
    Flag::PatternFile,
    Flag::Query,
    Flag::Parts,
    Flag::Heads,
    Flag::Info,
    Flag::PlainIds,
    Flag::Tree,
    Flag::Count,
    Flag::Cooking,
    Flag::Sort,
    Flag::FilesWithMatches,
    Flag::FilesWithoutMatch,
];

const NOT_FOR_TEXT: [Flag; 7] = [
    Flag::Like,
    Flag::Duplicates,
    Flag::Batch,
    Flag::CodePoints,
    Flag::Cooking,
    Flag::Statistics,
    Flag::DebugIndex,
];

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

fn text_search(
    arguments: &Arguments,
    is_text: bool,
    limit: Option<u64>,
    shape: Shape,
) -> Result<Option<TextSearch>> {
    let contexts = [Flag::After, Flag::Before, Flag::Context];
    if !is_text {
        return match arguments.last_of(&contexts) {
            Some(flag) => bail!("{} is for the lines of running text, so it needs -t", flag.spelling()),
            None => Ok(None),
        };
    }
    if let Some(flag) = arguments.last_of(&NOT_FOR_TEXT) {
        bail!("-t and {} can't be used together", flag.spelling());
    }
    let lists_characters = !matches!(shape, Shape::Entries | Shape::Summary(_))
        || shape == Shape::Summary(Summary::CountOfHeads);
    let invert = arguments.has(Flag::Invert);
    ensure!(
        !(invert && lists_characters),
        "-v selects the lines with no matching character, so there are none to list; put ! before the pattern"
    );
    if let Some(flag) = arguments.last_of(&[Flag::Sort, Flag::Top]).filter(|_| !lists_characters) {
        bail!("with -t, {} is for a list of characters, such as --heads or --info gives", flag.spelling());
    }
    let count = |flag| {
        arguments.read(flag, |text| {
            max_count(text)
                .ok()
                .filter(|_| !text.starts_with('-'))
                .map(|count| count.unwrap_or(u64::MAX))
                .ok_or("use a number of lines")
        })
    };
    let [after, before, both] = [count(contexts[0])?, count(contexts[1])?, count(contexts[2])?];
    let side = |own: Option<u64>| own.or(both).unwrap_or(0);
    Ok(Some(TextSearch {
        dictionary: arguments
            .last(Flag::DecomposeWith)
            .map_or(Input::BuiltIn, |given| Input::named(given.value())),
        lines: LineOptions { invert, limit, before: side(before), after: side(after) },
        marks_groups: arguments.last_of(&contexts).is_some(),
        lists_characters,
    }))
}

/// As in grep, a negative or enormous count is no limit.
fn max_count(text: &str) -> Result<Option<u64>, &'static str> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("use a whole number");
    }
    Ok(text.parse::<i128>().ok().and_then(|count| count.try_into().ok()))
}

fn cooking(arguments: &Arguments) -> Result<Cooking> {
    let read = |mode: &str| mode.parse().map_err(|why| format!("{why} (grep's -c is --count here)"));
    Ok(arguments.read(Flag::Cooking, read)?.unwrap_or(Cooking::RAW))
}

/// Takes the first operand as the pattern, unless the patterns come some other way.
fn patterns(arguments: &mut Arguments) -> Result<Patterns> {
    let canonicalize = cooking(arguments)?.canonicalize_input;
    let source = |given: &Given| match given.flag {
        Flag::Pattern => Some(PatternSource::Argument(given.value().into())),
        Flag::PatternFile => Some(PatternSource::File(Input::named(given.value()))),
        _ => None,
    };
    let mut sources: Vec<_> = arguments.given.iter().filter_map(source).collect();
    let is_batch = arguments.has(Flag::Batch);
    ensure!(
        !is_batch || sources.is_empty(),
        "--batch reads its patterns from standard input, so it takes no -e or --file"
    );
    let mut stray_value = None;
    let has_rows = arguments.has(Flag::Duplicates);
    if let Some(flag) = arguments.last_of(&NOT_FOR_DUPLICATES).filter(|_| has_rows) {
        bail!(
            "--duplicates takes no pattern and prints its own lines or --json, so it can't be used with {}",
            flag.spelling()
        );
    }
    if sources.is_empty() && !is_batch && !has_rows {
        if arguments.operands.is_empty() {
            if let Some(filter) = arguments.last_of(&conditions::FLAGS) {
                bail!(
                    "expected a pattern; to search by {} alone, use '?', which matches every entry",
                    filter.spelling()
                );
            }
            bail!(
                "expected a pattern\nUsage: idsgrep [OPTIONS] PATTERN [FILE...]\nTry idsgrep -d '⿱?心', or idsgrep -h for more."
            );
        }
        let pattern: OsString = arguments.operands.remove(0);
        stray_value = pattern.to_str().and_then(|word| advice_on_stray_value(word, arguments));
        sources.push(PatternSource::Argument(pattern));
    }
    let language = match arguments.one_of(&[Flag::Query, Flag::Parts, Flag::Like])?.map(|given| given.flag) {
        Some(Flag::Query) => Language::Query,
        Some(Flag::Like) => Language::Description,
        Some(_) => Language::Parts,
        None if has_rows => Language::Description,
        None => Language::Eids,
    };
    let fonts = arguments
        .all(Flag::Font)
        .map(|given| fonts::read(Path::new(given.value())))
        .collect::<Result<_>>()?;
    let counting = locale(arguments)?.counting;
    let context =
        Context { canonicalize, counting, fold_variants: arguments.has(Flag::Fold), respells: false, fonts };
    Ok(Patterns { sources, language, context, stray_value })
}

/// What to say if the pattern turns out to be an optional value that has come loose from its option.
fn advice_on_stray_value(word: &str, arguments: &Arguments) -> Option<String> {
    let is_bare = |flag| arguments.all(flag).any(|given| given.value.is_none());
    let is_name =
        word.starts_with(|c: char| c.is_ascii_alphabetic()) && word.is_ascii() && !word.contains(' ');
    let word = excerpt(word);
    if let Some(flag) = arguments.last_of(&[Flag::Query, Flag::Parts, Flag::Like]) {
        let rest: Vec<_> = arguments.operands.iter().map(|operand| operand.to_string_lossy()).collect();
        let is_word =
            |operand: &Cow<'_, str>| !operand.contains(['.', '/']) && !Path::new(&**operand).exists();
        let whole = excerpt(&format!("{word} {}", rest.join(" ")));
        (!rest.is_empty() && rest.iter().all(|operand| is_word(operand) && operand != "-"))
            .then(|| format!("only the first word is the pattern, and the rest name files; put them all in quotes, as in {} '{whole}'", flag.spelling()))
    } else if !is_name || code_point(&word).is_some() {
        None
    } else if is_bare(Flag::Colour) && ["auto", "always", "never"].contains(&word.as_str()) {
        Some(format!("write --color={word}, with no space"))
    } else if is_bare(Flag::CodePoints) && word.parse::<CodePoints>().is_ok() {
        Some(format!("write -U{word}, with no space"))
    } else {
        is_bare(Flag::Dictionary).then(|| {
            format!("to name a dictionary write -d{word}, with no space; for a radical's name add -p")
        })
    }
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

fn locale(arguments: &Arguments) -> Result<Locale> {
    Ok(Locale::of(arguments.read(Flag::Region, str::parse)?))
}

fn shape(arguments: &Arguments) -> Result<Shape> {
    let listing = arguments.last_of(&[Flag::FilesWithMatches, Flag::FilesWithoutMatch]);
    let others = [Flag::Info, Flag::PlainIds, Flag::Json, Flag::Tree];
    // Only these two go together.
    let [heads, count] =
        [Flag::Heads, Flag::Count].map(|flag| arguments.one_of(&[&others[..], &[flag]].concat()));
    let depth = arguments.read(Flag::PlainIds, str::parse)?;
    Ok(match (heads?.map(|given| given.flag), count?.map(|given| given.flag), depth) {
        _ if arguments.has(Flag::Quiet) => Shape::Summary(Summary::Nothing),
        _ if listing == Some(Flag::FilesWithMatches) => Shape::Summary(Summary::SourcesWithHits),
        _ if listing.is_some() => Shape::Summary(Summary::SourcesWithoutHits),
        (.., Some(depth)) => Shape::PlainIds(depth),
        (Some(Flag::Heads), Some(Flag::Count), _) => Shape::Summary(Summary::CountOfHeads),
        (_, Some(Flag::Count), _) => Shape::Summary(Summary::Count),
        (Some(Flag::Heads), ..) => Shape::Heads,
        (Some(Flag::Info), ..) => Shape::Info,
        (Some(Flag::Json), ..) => Shape::Json,
        (Some(_), ..) => Shape::Drawing,
        (None, ..) if arguments.has(Flag::Duplicates) => Shape::Findings,
        (None, ..) if arguments.has(Flag::Like) && !arguments.has(Flag::Cooking) => Shape::Info,
        (None, ..) => Shape::Entries,
    })
}

fn print_options(arguments: &Arguments) -> Result<PrintOptions> {
    let (terminal_width, locale) = (terminal::width(), locale(arguments)?);
    let automatic_colour = terminal_width.is_some() && terminal::takes_colour();
    let colour = arguments.read(Flag::Colour, |when| match when.to_ascii_lowercase().as_str() {
        "always" | "yes" | "force" => Ok(true),
        "never" | "no" | "none" => Ok(false),
        "" | "auto" | "tty" | "if-tty" => Ok(automatic_colour),
        _ => Err("use auto, always or never"),
    })?;
    Ok(PrintOptions {
        shape: shape(arguments)?,
        cooking: cooking(arguments)?,
        colour: colour.unwrap_or(automatic_colour),
        line_numbers: arguments.has(Flag::LineNumbers),
        ends_names_with_zero: arguments.has(Flag::Zero),
        only_parts: arguments.has(Flag::OnlyParts),
        sort: arguments.read(Flag::Sort, str::parse)?.map(|key| Order { key, counting: locale.counting }),
        top: arguments.read(Flag::Top, |text| {
            text.parse().ok().filter(|&top| top > 0).ok_or("use a whole number from 1 up")
        })?,
        locale,
        terminal_width,
        has_one_source: false,
        line_buffered: terminal_width.is_some() || arguments.has(Flag::LineBuffered),
        batch: arguments.has(Flag::Batch),
    })
}
