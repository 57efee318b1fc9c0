//! Resolves the options of `-t`.

use anyhow::{Result, bail, ensure};

use super::max_count;
use crate::cli::flags::Flag;
use crate::cli::parse::Arguments;
use crate::dict::Input;
use crate::output::{Shape, Summary};
use crate::text::LineOptions;

const NOT_FOR_TEXT: [Flag; 7] = [
    Flag::Like,
    Flag::Duplicates,
    Flag::Batch,
    Flag::CodePoints,
    Flag::Cooking,
    Flag::Statistics,
    Flag::DebugIndex,
];

/// How `-t` searches, besides what it shares with other searches.
pub struct TextSearch {
    /// Where the patterns select the characters.
    pub dictionary: Input,
    pub lines: LineOptions,
    /// Context was asked for, if only none, so groups of lines are marked.
    pub marks_groups: bool,
    /// The output is of the different characters found, and not of lines.
    pub lists_characters: bool,
}

pub fn text_search(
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
