//! Resolves the options that say what to print, and how.

use anyhow::Result;

use crate::cli::flags::Flag;
use crate::cli::parse::Arguments;
use crate::cli::terminal;
use crate::eids::Cooking;
use crate::han::Order;
use crate::output::{Locale, PrintOptions, Shape, Summary};

pub fn cooking(arguments: &Arguments) -> Result<Cooking> {
    let read = |mode: &str| mode.parse().map_err(|why| format!("{why} (grep's -c is --count here)"));
    Ok(arguments.read(Flag::Cooking, read)?.unwrap_or(Cooking::RAW))
}

pub fn locale(arguments: &Arguments) -> Result<Locale> {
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

pub fn print_options(arguments: &Arguments) -> Result<PrintOptions> {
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
