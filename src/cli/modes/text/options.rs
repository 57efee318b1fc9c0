//! Reads the options that only `-t` has.

use std::env;

use anyhow::{Result, bail, ensure};

use crate::cli::args::{Arguments, Flag};
use crate::cli::settings::{self, SearchSettings};
use crate::output::{LineStyle, Palette, Shape, Summary};
use crate::search::{BinaryFiles, LineOptions};

const CONTEXTS: [Flag; 3] = [Flag::After, Flag::Before, Flag::Context];

/// What a search of running text prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextOutput {
    Lines,
    /// The different matches in all the texts, or their number.
    Characters,
    /// A count of lines or a name for each text, or nothing at all.
    Totals,
}

pub fn text_output(arguments: &Arguments, shape: Shape) -> Result<TextOutput> {
    let output = match shape {
        Shape::Entries => TextOutput::Lines,
        Shape::Summary(Summary::CountOfHeads) => TextOutput::Characters,
        Shape::Summary(_) => TextOutput::Totals,
        _ => TextOutput::Characters,
    };
    if output == TextOutput::Characters {
        ensure!(
            !arguments.has(Flag::Invert),
            "-v selects the lines with no matching character, so there are none to list; put ! before the pattern"
        );
    } else if let Some(flag) = arguments.last_of(&[Flag::Sort, Flag::Top]) {
        bail!("with -t, {} is for a list of characters, such as --heads or --info gives", flag.spelling());
    }
    Ok(output)
}

pub fn line_options(
    arguments: &Arguments,
    settings: &SearchSettings,
    output: TextOutput,
) -> Result<LineOptions> {
    let both_sides = arguments.read(Flag::Context, parse_context)?.unwrap_or(0);
    let mut binary_files = binary_files(arguments)?;
    if binary_files == BinaryFiles::Report {
        binary_files = match output {
            TextOutput::Lines => BinaryFiles::Report,
            // Binary data has characters only by chance.
            TextOutput::Characters => BinaryFiles::Skip,
            // Only printing a binary file's lines could upset a terminal. They are counted like any others.
            TextOutput::Totals => BinaryFiles::AsText,
        };
    }
    Ok(LineOptions {
        invert: arguments.has(Flag::Invert),
        limit: settings.limit,
        before: arguments.read(Flag::Before, parse_context)?.unwrap_or(both_sides),
        after: arguments.read(Flag::After, parse_context)?.unwrap_or(both_sides),
        binary_files,
    })
}

fn parse_context(text: &str) -> Result<u64, &'static str> {
    match settings::parse_count(text) {
        Ok(count) if !text.starts_with('-') => Ok(count.unwrap_or(u64::MAX)),
        _ => Err("use a number of lines"),
    }
}

/// The last of `-a` and `--binary-files` counts.
pub fn binary_files(arguments: &Arguments) -> Result<BinaryFiles> {
    let named = arguments.read(Flag::BinaryFiles, |kind| match kind {
        "binary" => Ok(BinaryFiles::Report),
        "text" => Ok(BinaryFiles::AsText),
        "without-match" => Ok(BinaryFiles::Skip),
        _ => Err("use binary, text or without-match"),
    })?;
    if arguments.last_of(&[Flag::BinaryAsText, Flag::BinaryFiles]) == Some(Flag::BinaryAsText) {
        return Ok(BinaryFiles::AsText);
    }
    Ok(named.unwrap_or(BinaryFiles::Report))
}

pub fn line_style(arguments: &Arguments, settings: &SearchSettings) -> LineStyle {
    let usual_palette = if settings.print.colour { Palette::usual() } else { Palette::default() };
    let columns = arguments.has(Flag::Column);
    LineStyle {
        palette: own_palette(arguments, settings).unwrap_or(usual_palette),
        // As in ripgrep, a column brings its line's number, without which no editor could use it.
        line_numbers: settings.print.line_numbers || columns,
        columns,
        byte_offsets: arguments.has(Flag::ByteOffset),
        ends_names_with_zero: settings.print.ends_names_with_zero,
        only_matches: arguments.has(Flag::OnlyParts),
        is_inverted: arguments.has(Flag::Invert),
        group_separator: group_separator(arguments),
        line_buffered: settings.print.line_buffered,
    }
}

/// The colours that `GREP_COLORS` asks for, if it is set and the output is in colour.
pub fn own_palette(arguments: &Arguments, settings: &SearchSettings) -> Option<Palette> {
    let value = env::var("GREP_COLORS").ok()?;
    if value.is_empty() || !settings.print.colour {
        return None;
    }
    Some(Palette::from_grep_colors(&value, arguments.has(Flag::Invert)))
}

/// As in grep, any option for context brings separators, even one that asks for 0 lines.
fn group_separator(arguments: &Arguments) -> Option<Vec<u8>> {
    let has_context = arguments.last_of(&CONTEXTS).is_some();
    let last_choice = arguments.last_of(&[Flag::GroupSeparator, Flag::NoGroupSeparator]);
    if !has_context || last_choice == Some(Flag::NoGroupSeparator) {
        return None;
    }
    match arguments.last(Flag::GroupSeparator) {
        Some(given) => Some(given.value().as_encoded_bytes().to_vec()),
        None => Some(b"--".to_vec()),
    }
}
