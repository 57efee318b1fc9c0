//! Resolves where the patterns come from, and what they mean.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::fonts;
use super::printing::{cooking, locale};
use crate::cli::conditions;
use crate::cli::flags::Flag;
use crate::cli::parse::{Arguments, Given};
use crate::cli::patterns::{Language, PatternSource, Patterns};
use crate::diagnostic::excerpt;
use crate::dict::{Input, code_point};
use crate::pattern::Context;
use crate::search::CodePoints;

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

/// Takes the first operand as the pattern, unless the patterns come some other way.
pub fn patterns(arguments: &mut Arguments) -> Result<Patterns> {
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
                "expected a pattern\nUsage: idsgrep [OPTIONS] PATTERN [FILE...]\nTry idsgrep --like 木目心 or idsgrep -d '⿱?心', and idsgrep -h for more."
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
