//! Finds the mode that the arguments ask for, and checks each option against its declaration.

use anyhow::{Result, bail};

use super::args::{Arguments, Effect, Flag, Given, ModeKind, ShapeKind};
use super::settings::{self, ColourChoice};
use crate::output::{Shape, Summary};
use crate::support::diagnostic::warn;

/// How a mode is asked for.
struct ModeChoice {
    kind: ModeKind,
    /// The options that, all together, ask for this mode.
    chosen_by: &'static [Flag],
    /// The mode searches, and so has a shape of output.
    is_search: bool,
    /// The message for an option that the mode refuses, with `{}` in that option's place.
    refusal: &'static str,
}

const fn search(kind: ModeKind, chosen_by: &'static [Flag], refusal: &'static str) -> ModeChoice {
    ModeChoice { kind, chosen_by, is_search: true, refusal }
}

const fn tool(kind: ModeKind, chosen_by: &'static [Flag]) -> ModeChoice {
    let refusal = "{} is for searches; the pattern ? selects every entry";
    ModeChoice { kind, chosen_by, is_search: false, refusal }
}

/// If a command has the options of several modes, the last of those here is meant.
#[rustfmt::skip]
static MODES: [ModeChoice; 18] = [
    search(ModeKind::Search, &[], "a search can't be used with {}"),
    search(ModeKind::Batch, &[Flag::Batch], "--batch reads its patterns from standard input, so it takes no {}"),
    search(ModeKind::Like, &[Flag::Like], "--like ranks whole entries, so it can't be used with {}"),
    search(ModeKind::LikeBatch, &[Flag::Like, Flag::Batch],
        "--like --batch ranks whole entries for each line of standard input, so it can't be used with {}"),
    search(ModeKind::Duplicates, &[Flag::Duplicates],
        "--duplicates takes no pattern and prints its own lines or --json, so it can't be used with {}"),
    search(ModeKind::Image, &[Flag::Image], "--image ranks the built-in characters, so it can't be used with {}"),
    search(ModeKind::ImageBatch, &[Flag::Image, Flag::Batch],
        "--image --batch ranks the built-in characters for each line of standard input, so it can't be used with {}"),
    search(ModeKind::Text, &[Flag::Text], "-t and {} can't be used together"),
    search(ModeKind::Resolve, &[Flag::Resolve], "--resolve takes no pattern and prints the whole text, so it can't be used with {}"),
    tool(ModeKind::Explain, &[Flag::Explain]),
    tool(ModeKind::Import, &[Flag::Import]),
    tool(ModeKind::Install, &[Flag::Install]),
    tool(ModeKind::Check, &[Flag::Check]),
    tool(ModeKind::GenerateIndex, &[Flag::GenerateIndex]),
    tool(ModeKind::Uninstall, &[Flag::Uninstall]),
    tool(ModeKind::ListDictionaries, &[Flag::ListDictionaries]),
    tool(ModeKind::ListNames, &[Flag::ListNames]),
    tool(ModeKind::ListSets, &[Flag::ListSets]),
];

/// Returns the mode. An option that it refuses is an error, and one that it ignores gets a warning.
pub fn check(arguments: &mut Arguments) -> Result<ModeKind> {
    if chosen_mode(arguments).is_search {
        rewrite_text_format(arguments);
    }
    let mode = chosen_mode(arguments);
    let shape = if mode.is_search { Some(shape_kind(arguments, mode.kind)?) } else { None };

    let mut warnings = Vec::new();
    for given in &arguments.given {
        let option = given.spelling();
        let ignorer = match given.flag.spec().in_mode(mode.kind) {
            Effect::Refused => bail!(refusal(given, mode)),
            Effect::ForPictures if settings::asks_for_pictures(arguments) => continue,
            Effect::Ignored | Effect::ForPictures => name_of_mode(mode),
            Effect::Serves => match shape.map(|shape| (shape, given.flag.spec().with_shape(shape))) {
                Some((shape, Effect::Refused)) => {
                    bail!("{option} can't be used with {}", name_of_shape(shape))
                }
                Some((shape, Effect::Ignored)) if !suits_any_shape(given) => name_of_shape(shape).to_owned(),
                _ => continue,
            },
        };
        let warning = format!("{option} has no effect with {ignorer}");
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    for warning in warnings {
        warn(warning);
    }
    Ok(mode.kind)
}

/// The mode that the options ask for, before any of them is checked.
pub fn mode_kind(arguments: &Arguments) -> ModeKind {
    chosen_mode(arguments).kind
}

fn chosen_mode(arguments: &Arguments) -> &'static ModeChoice {
    let is_chosen = |mode: &&ModeChoice| mode.chosen_by.iter().all(|&flag| arguments.has(flag));
    MODES.iter().rfind(is_chosen).expect("a plain search needs no option")
}

/// Turns `--format=text` into `-t`. As with any option, the last `--format` is the one that counts.
fn rewrite_text_format(arguments: &mut Arguments) {
    let is_text_format = |given: &Given| given.flag == Flag::Format && given.value() == "text";
    if arguments.last(Flag::Format).is_some_and(is_text_format) {
        arguments.given.retain(|given| given.flag != Flag::Format);
        arguments.given.push(Given { flag: Flag::Text, value: None, is_short: true });
    } else {
        arguments.given.retain(|given| !is_text_format(given));
    }
}

fn shape_kind(arguments: &Arguments, mode: ModeKind) -> Result<ShapeKind> {
    Ok(match settings::shape(arguments)? {
        Shape::Entries if matches!(mode, ModeKind::Text | ModeKind::Resolve) => ShapeKind::Lines,
        Shape::Entries => ShapeKind::Entries,
        Shape::Tree => ShapeKind::Tree,
        Shape::Json => ShapeKind::Json,
        Shape::Info => ShapeKind::Info,
        Shape::PlainIds(_) => ShapeKind::PlainIds,
        Shape::Heads => ShapeKind::Heads,
        Shape::Findings => ShapeKind::Findings,
        Shape::Pictures(_) => ShapeKind::Pictures,
        Shape::Page => ShapeKind::Page,
        Shape::Summary(Summary::Count | Summary::CountOfHeads) => ShapeKind::Count,
        Shape::Summary(_) => ShapeKind::Verdict,
    })
}

/// Some values of an option hold whatever is printed. An alias may well have `--color=auto`, and
/// `-c rawnc` changes how the input is read.
fn suits_any_shape(given: &Given) -> bool {
    let value = given.value().to_string_lossy();
    match given.flag {
        Flag::Colour => value.parse() != Ok(ColourChoice::Always),
        Flag::Cooking => settings::parse_cooking(&value).is_ok_and(|cooking| !cooking.canonicalize_input),
        _ => false,
    }
}

fn refusal(given: &Given, mode: &ModeChoice) -> String {
    let option = given.spelling();
    let chooses_other_mode = MODES.iter().any(|other| other.chosen_by.contains(&given.flag));
    let serves = |mode: &ModeChoice| given.flag.spec().in_mode(mode.kind) == Effect::Serves;
    let is_only_for_text = MODES.iter().all(|mode| serves(mode) == (mode.kind == ModeKind::Text));
    // Some modes that are no searches read folders too, so the usual message would mislead.
    let is_for_folders = given.flag == Flag::FollowLinks;

    if chooses_other_mode || is_for_folders || (is_only_for_text && !mode.is_search) {
        format!("{} and {option} can't be used together", name_of_mode(mode))
    } else if mode.kind == ModeKind::Text && given.flag == Flag::Cooking {
        format!("-t and {option} can't be used together; grep's -c is --count here")
    } else if is_only_for_text {
        format!("{option} is for the lines of running text, so it needs -t")
    } else {
        mode.refusal.replace("{}", &option)
    }
}

fn name_of_mode(mode: &ModeChoice) -> String {
    let options: Vec<String> = mode.chosen_by.iter().map(|flag| flag.spelling()).collect();
    options.join(" ")
}

fn name_of_shape(shape: ShapeKind) -> &'static str {
    match shape {
        ShapeKind::Entries => "entries as the output",
        ShapeKind::Lines => "lines as the output",
        ShapeKind::Tree => "--tree",
        ShapeKind::Json => "--json",
        ShapeKind::Info => "the table that --info and --like print",
        ShapeKind::PlainIds => "--ids",
        ShapeKind::Heads => "--heads",
        ShapeKind::Findings => "--duplicates",
        ShapeKind::Pictures => "--draw",
        ShapeKind::Page => "--html",
        ShapeKind::Count => "--count",
        ShapeKind::Verdict => "-l, -L or -q",
    }
}
