//! Reads a command as a person at a prompt means it, by rewriting its arguments before the mode is chosen.
//!
//! This is done only if standard input is a terminal and the command names no input. Such a search could
//! otherwise only wait for entries to be typed, so no script depends on it.
//!
//! | typed | read as |
//! |---|---|
//! | `⿱?心` | a search of the built-in dictionary, with `--info --sort=common` and one screen of results |
//! | `tree eye heart` | `--like 'tree eye heart'` |
//! | `--like water sheep` | `--like 'water sheep'`, and likewise with `-p` and `-Q` |
//! | `--info 想像` | `--info -e 想 -e 像`, in that order |
//! | `--info 想` | all its facts, on several lines |

use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal};
use std::mem;
use std::path::Path;

use anyhow::{Result, ensure};

use super::args::{Arguments, Effect, Flag, Given, ModeKind, ShapeKind};
use super::{mode_choice, settings, terminal};
use crate::han::{is_han, unified_ideograph};
use crate::matching::pattern::{Context, Pattern};
use crate::model::eids::syntax::{Role, role};
use crate::model::ids_table::code_point;
use crate::output::Shape;
use crate::support::diagnostic::{excerpt, say};

/// The options that name an input, or say that one is coming.
const INPUT_OPTIONS: [Flag; 5] =
    [Flag::Dictionary, Flag::CodePoints, Flag::Recursive, Flag::FollowLinks, Flag::Format];
/// The options that are answered whatever else the command has.
const DOCUMENTS: [Flag; 4] = [Flag::Help, Flag::Version, Flag::Man, Flag::Completions];
/// The options that would serve with the table, but ask for some other output.
const OUTPUT_OPTIONS: [Flag; 2] = [Flag::OnlyParts, Flag::Statistics];

/// The lines of the screen that are not for results: the command, the heading, the count and the next prompt.
const LINES_AROUND_RESULTS: usize = 4;
/// Even the lowest terminal gets this many results, since fewer would be no answer.
const MIN_RESULTS: usize = 3;

/// Rewrites the arguments if they were typed at a prompt, and otherwise leaves them as they are.
pub fn rewrite(arguments: &mut Arguments) -> Result<()> {
    // The options come first, so that a look-up with `-d` costs no system call.
    if arguments.last_of(&INPUT_OPTIONS).is_some() || !io::stdin().is_terminal() {
        return Ok(());
    }
    if arguments.last_of(&DOCUMENTS).is_some() || names_file(arguments) {
        return Ok(());
    }

    let has_notation = arguments.last_of(&[Flag::Like, Flag::Query, Flag::Parts, Flag::Fixed]).is_some();
    match mode_choice::mode_kind(arguments) {
        ModeKind::Like | ModeKind::Explain if has_notation => join_operands(arguments),
        ModeKind::Search if has_notation => {
            join_operands(arguments);
            search_built_in(arguments);
        }
        ModeKind::Search => rewrite_plain_search(arguments)?,
        _ => {}
    }
    Ok(())
}

/// Whether any operand in the place of a file is one, or was plainly meant as one.
fn names_file(arguments: &Arguments) -> bool {
    if arguments.has(Flag::Pattern) || arguments.has(Flag::PatternFile) {
        return !arguments.operands.is_empty();
    }
    let is_file = |operand: &OsString| {
        operand == "-" || looks_like_path(operand) || Path::new(operand).symlink_metadata().is_ok()
    };
    arguments.operands.iter().skip(1).any(is_file)
}

/// A mistyped `han.eids` or `data/han` must get its error, but `sheep.` and `木/口` are words.
fn looks_like_path(operand: &OsStr) -> bool {
    let continues_name =
        |pair: &[u8]| matches!(pair[0], b'.' | b'/' | b'\\') && pair[1].is_ascii_alphabetic();
    operand.as_encoded_bytes().windows(2).any(continues_name)
}

fn rewrite_plain_search(arguments: &mut Arguments) -> Result<()> {
    let Some(first) = arguments.operands.first() else {
        search_built_in(arguments);
        return Ok(());
    };
    let mut first = first.to_string_lossy().into_owned();
    // Text from a PDF often has a radical such as ⼼ in the place of its character.
    if arguments.has(Flag::Info)
        && let Ok(character) = first.parse()
        && unified_ideograph(character) != character
    {
        first = unified_ideograph(character).into();
        arguments.operands[0] = first.clone().into();
    }
    let is_one_character = first.parse::<char>().is_ok_and(is_han) || code_point(&first).is_some();
    arguments.implied.names_one_character = is_one_character
        && arguments.operands.len() == 1
        && arguments.has(Flag::Info)
        && arguments.last_of(&[Flag::Invert, Flag::Variants, Flag::Fold, Flag::OnlyParts]).is_none();

    if starts_as_pattern(&first) && !is_formula(&first, arguments) {
        // After a pattern, an operand can only be a file that is missing.
        if arguments.operands.len() == 1 {
            search_built_in(arguments);
        }
        return Ok(());
    }

    join_operands(arguments);
    // What is not UTF-8 is left to get its error as a pattern.
    let text = arguments.operands[0].to_str().map(str::to_owned);
    let Some(text) = text.filter(|text| !is_pattern(text, arguments)) else {
        search_built_in(arguments);
        return Ok(());
    };

    ensure!(
        !Path::new(&first).is_file(),
        "{} is a file, so a pattern must come before it; if it is a description, add --like, and if a picture, --image",
        excerpt(&first)
    );
    match characters_named(&text) {
        Some(characters) if arguments.has(Flag::Info) && !arguments.has(Flag::Invert) => {
            look_up(&characters, arguments);
        }
        _ => describe(&text, arguments),
    }
    Ok(())
}

/// Whether the text starts with an operator, a bracket or an escape, and so has a syntax error if it is
/// no pattern. So does a blank one.
fn starts_as_pattern(text: &str) -> bool {
    text.trim_start().chars().next().is_none_or(|first| role(first) != Role::Syrup)
}

/// Whether the text is one of CBETA's formulas, such as `[金*本]`, and no pattern.
fn is_formula(text: &str, arguments: &Arguments) -> bool {
    text.starts_with('[') && text.ends_with(']') && text.contains(is_han) && !is_pattern(text, arguments)
}

/// Whether the text is a pattern, or has one on each line.
fn is_pattern(text: &str, arguments: &Arguments) -> bool {
    let context = Context { leeway: settings::leeway(arguments), ..Context::default() };
    text.lines().all(|line| line.trim().is_empty() || Pattern::new(line, &context).is_ok())
}

/// The Han characters and code points of a text such as `想像`, `食べる` or `U+60F3 U+50CF`. There are none
/// if it has any other word in Latin letters.
fn characters_named(text: &str) -> Option<Vec<char>> {
    let mut characters = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || c == ',') {
        if let Some(character) = code_point(word) {
            characters.push(character);
        } else if word.contains(|c: char| c.is_ascii_alphabetic()) {
            return None;
        } else {
            characters.extend(word.chars().filter(|&c| is_han(c)));
        }
    }
    (!characters.is_empty()).then_some(characters)
}

fn join_operands(arguments: &mut Arguments) {
    if arguments.operands.len() > 1 {
        let words = mem::take(&mut arguments.operands);
        arguments.operands.push(words.join(OsStr::new(" ")));
    }
}

fn look_up(characters: &[char], arguments: &mut Arguments) {
    arguments.operands.clear();
    for &character in characters {
        // The escape keeps a code point such as U+2FF0 from being an operator.
        add_option(Flag::Pattern, Some(&format!("\\x{{{:X}}}", u32::from(character))), arguments);
    }
    // With `-l` or `-L`, each turn would give its own verdict.
    arguments.implied.takes_patterns_in_turn =
        settings::shape(arguments).is_ok_and(|shape| !matches!(shape, Shape::Summary(_)));
    search_built_in(arguments);
}

fn describe(text: &str, arguments: &mut Arguments) {
    if !arguments.has(Flag::Quiet) {
        say(format_args!("not a pattern, so read as --like '{}'", excerpt(text)));
        if text.chars().all(is_han) {
            say(format_args!("to look up each character instead, use --info {}", excerpt(text)));
        }
    }
    add_option(Flag::Like, None, arguments);
}

fn search_built_in(arguments: &mut Arguments) {
    arguments.implied.searches_built_in = true;
    // `--draw` shows the results that the table would start with. `--info` asks for the order typed.
    let draws = settings::shape(arguments).is_ok_and(|shape| matches!(shape, Shape::Pictures(_)));
    if draws && io::stdout().is_terminal() && arguments.last_of(&[Flag::Sort, Flag::Info]).is_none() {
        add_option(Flag::Sort, Some("common"), arguments);
    }
    if !leaves_output_open(arguments) {
        return;
    }
    let Some(height) = terminal::height() else { return };

    add_option(Flag::Info, None, arguments);
    if !arguments.has(Flag::Sort) {
        add_option(Flag::Sort, Some("common"), arguments);
    }
    if !arguments.has(Flag::Top) && !arguments.has(Flag::MaxCount) {
        arguments.implied.rows_on_screen = Some(height.saturating_sub(LINES_AROUND_RESULTS).max(MIN_RESULTS));
    }
}

/// Whether no option chooses the output, and none would lose its effect with the table.
fn leaves_output_open(arguments: &Arguments) -> bool {
    let suits_table = |given: &Given| {
        given.flag.spec().with_shape(ShapeKind::Info) == Effect::Serves
            && !OUTPUT_OPTIONS.contains(&given.flag)
    };
    settings::shape(arguments).is_ok_and(|shape| shape == Shape::Entries)
        && arguments.given.iter().all(suits_table)
}

fn add_option(flag: Flag, value: Option<&str>, arguments: &mut Arguments) {
    arguments.given.push(Given { flag, value: value.map(OsString::from), is_short: false });
}
