//! Resolves where the patterns come from, and what they mean.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Error, Result, anyhow};

use super::conditions::FILTERS;
use super::fonts::fonts;
use super::printing::{cooking, locale};
use super::reading::encoding;
use crate::cli::args::{Arguments, Flag};
use crate::cli::patterns::{Notation, PatternSource, Patterns};
use crate::han::Leeway;
use crate::input::{Input, folder};
use crate::matching::pattern::Context;
use crate::model::ids_table::code_point;
use crate::output::Medium;
use crate::search::CodePoints;
use crate::support::diagnostic::excerpt;

const NOTATIONS: [Flag; 4] = [Flag::Fixed, Flag::Query, Flag::Parts, Flag::Like];

/// Takes the patterns of `-e` and `--file`. If there are none, it takes the first operand, and
/// leaves the others to name files.
pub fn take_patterns(arguments: &mut Arguments) -> Result<Patterns> {
    let mut sources = sources_in_options(arguments)?;
    let mut advice_on_operands = None;
    if sources.is_empty() {
        if arguments.operands.is_empty() {
            return Err(missing_pattern(arguments));
        }
        let pattern = arguments.operands.remove(0);
        advice_on_operands = pattern.to_str().and_then(|pattern| advice_for(pattern, arguments));
        sources.push(PatternSource::Argument(pattern));
    }
    Ok(Patterns { sources, advice_on_operands, ..patterns_of_batch(arguments)? })
}

/// The patterns of `-e` and `--file`.
pub fn sources_in_options(arguments: &Arguments) -> Result<Vec<PatternSource>> {
    let mut sources = Vec::new();
    for given in &arguments.given {
        match given.flag {
            Flag::Pattern => sources.push(PatternSource::Argument(given.value().into())),
            Flag::PatternFile => {
                sources.push(PatternSource::File(Input::named(given.value()), encoding(arguments)?));
            }
            _ => {}
        }
    }
    Ok(sources)
}

/// Reads what patterns will mean, for a command that has none until it reads its standard input.
pub fn patterns_of_batch(arguments: &Arguments) -> Result<Patterns> {
    let notation = match arguments.one_of(&NOTATIONS)? {
        Some(Flag::Fixed) => Notation::Fixed,
        Some(Flag::Query) => Notation::Query,
        Some(Flag::Parts) => Notation::Parts,
        Some(_) => Notation::Description,
        None => Notation::Eids,
    };
    // The library is read only if a query has a name in it.
    if notation.is_query()
        && let Some(library) = folder::library_path()
    {
        Input::named(library).declare()?;
    }
    let context = Context {
        canonicalize: cooking(arguments)?.canonicalize_input,
        counting: locale(arguments)?.counting,
        leeway: leeway(arguments),
        respells: false,
        is_for_text: arguments.has(Flag::Text),
        fonts: fonts(arguments)?,
    };
    Ok(Patterns { sources: Vec::new(), notation, context, advice_on_operands: None })
}

pub fn leeway(arguments: &Arguments) -> Leeway {
    Leeway { folds: arguments.has(Flag::Fold), variants: arguments.has(Flag::Variants) }
}

fn missing_pattern(arguments: &Arguments) -> Error {
    match arguments.last_of(&FILTERS) {
        Some(filter) => anyhow!(
            "expected a pattern; to search by {} alone, use '?', which matches every entry",
            filter.spelling()
        ),
        None => anyhow!(
            "expected a pattern\nUsage: idsgrep [OPTIONS] PATTERN [FILE...]\n\
             Try idsgrep --like 木目心 or idsgrep -d '⿱?心', and idsgrep -h for more."
        ),
    }
}

/// Guesses what was meant, in case the first operand proves to be no pattern or the others no files.
fn advice_for(pattern: &str, arguments: &Arguments) -> Option<String> {
    match arguments.last_of(&NOTATIONS) {
        Some(notation) => advice_on_unquoted_words(pattern, &arguments.operands, notation),
        None => advice_on_loose_value(pattern, arguments),
    }
}

/// In `-p water sun`, the second word names a file.
fn advice_on_unquoted_words(first: &str, others: &[OsString], notation: Flag) -> Option<String> {
    let others: Vec<_> = others.iter().map(|operand| operand.to_string_lossy()).collect();
    let may_be_file =
        |operand: &str| operand == "-" || operand.contains(['.', '/']) || Path::new(operand).exists();
    if others.is_empty() || others.iter().any(|operand| may_be_file(operand)) {
        return None;
    }
    let whole = excerpt(&format!("{} {}", excerpt(first), others.join(" ")));
    Some(format!(
        "only the first word is the pattern, and the rest name files; put them all in quotes, as in {} '{whole}'",
        notation.spelling()
    ))
}

/// In `-d cjk 萌`, the optional value has come loose from its option and is the pattern.
fn advice_on_loose_value(pattern: &str, arguments: &Arguments) -> Option<String> {
    if arguments.has(Flag::Colour) && arguments.has(Flag::Text) && pattern.parse::<u32>().is_ok() {
        return Some(format!("-C is colour here; for lines of context write -{pattern}"));
    }
    let is_word = pattern.starts_with(|c: char| c.is_ascii_alphabetic())
        && pattern.is_ascii()
        && !pattern.contains(' ');
    if !is_word || code_point(pattern).is_some() {
        return None;
    }
    let word = excerpt(pattern);
    let lacks_value = |flag| arguments.all(flag).any(|given| given.value.is_none());
    if lacks_value(Flag::Colour) && ["auto", "always", "never"].contains(&pattern) {
        Some(format!("write --color={word}, with no space"))
    } else if lacks_value(Flag::Draw) && word.parse::<Medium>().is_ok() {
        Some(format!("write --draw={word}, with no space"))
    } else if lacks_value(Flag::CodePoints) && word.parse::<CodePoints>().is_ok() {
        Some(format!("write -U{word}, with no space"))
    } else if lacks_value(Flag::Dictionary) {
        Some(format!("to name a dictionary write -d{word}, with no space; for a radical's name add -p"))
    } else {
        None
    }
}
