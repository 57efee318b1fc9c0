//! Resolves the options that say what to print, and how.

use std::str::FromStr;

use anyhow::{Result, ensure};

use crate::cli::args::{Arguments, Flag};
use crate::cli::terminal;
use crate::han::{Order, SortKey};
use crate::model::eids::Cooking;
use crate::output::{Locale, Medium, PrintOptions, Shape, Summary};
use crate::support::system::console;

/// The value of `--color`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColourChoice {
    Always,
    Never,
    OnTerminal,
}

impl FromStr for ColourChoice {
    type Err = &'static str;

    /// These are all the spellings that GNU grep takes.
    fn from_str(when: &str) -> Result<Self, Self::Err> {
        match when.to_ascii_lowercase().as_str() {
            "always" | "yes" | "force" => Ok(ColourChoice::Always),
            "never" | "no" | "none" => Ok(ColourChoice::Never),
            "" | "auto" | "tty" | "if-tty" => Ok(ColourChoice::OnTerminal),
            _ => Err("use auto, always or never"),
        }
    }
}

pub fn parse_cooking(mode: &str) -> Result<Cooking, String> {
    mode.parse().map_err(|why| format!("{why} (grep's -c is --count here)"))
}

pub fn cooking(arguments: &Arguments) -> Result<Cooking> {
    Ok(arguments.read(Flag::Cooking, parse_cooking)?.unwrap_or(Cooking::RAW))
}

pub fn locale(arguments: &Arguments) -> Result<Locale> {
    Ok(Locale::of(arguments.read(Flag::Region, str::parse)?))
}

/// What to print of the results. As in grep, `-q` overrides `-l` and `-L`, and those override the rest.
pub fn shape(arguments: &Arguments) -> Result<Shape> {
    let chosen = chosen_shape(arguments)?;
    if arguments.has(Flag::Quiet) {
        return Ok(Shape::Summary(Summary::Nothing));
    }
    Ok(match arguments.last_of(&[Flag::FilesWithMatches, Flag::FilesWithoutMatch]) {
        Some(Flag::FilesWithMatches) => Shape::Summary(Summary::SourcesWithHits),
        Some(_) => Shape::Summary(Summary::SourcesWithoutHits),
        None => chosen.unwrap_or_else(|| default_shape(arguments)),
    })
}

/// Only one shape may be chosen, except that `--count` goes with `--heads`, and pictures with some others.
fn chosen_shape(arguments: &Arguments) -> Result<Option<Shape>> {
    let listing = arguments.one_of(&[Flag::Heads, Flag::Info, Flag::PlainIds, Flag::Json, Flag::Tree])?;
    if let Some(flag) = arguments.one_of(&[Flag::Draw, Flag::Html])? {
        return shape_with_pictures(flag, arguments).map(Some);
    }
    if arguments.has(Flag::Count) {
        arguments.one_of(&[Flag::Count, Flag::Info, Flag::PlainIds, Flag::Json, Flag::Tree])?;
        let summary = if listing == Some(Flag::Heads) { Summary::CountOfHeads } else { Summary::Count };
        return Ok(Some(Shape::Summary(summary)));
    }
    Ok(match listing {
        Some(Flag::Heads) => Some(Shape::Heads),
        Some(Flag::Info) => Some(Shape::Info),
        Some(Flag::Json) => Some(Shape::Json),
        Some(Flag::Tree) => Some(Shape::Tree),
        Some(_) => arguments.read(Flag::PlainIds, str::parse)?.map(Shape::PlainIds),
        None => None,
    })
}

/// `--info` goes with pictures, since they come with its facts anyway.
fn shape_with_pictures(flag: Flag, arguments: &Arguments) -> Result<Shape> {
    arguments.one_of(&[flag, Flag::Heads, Flag::PlainIds, Flag::Tree, Flag::Count])?;
    if flag == Flag::Html {
        arguments.one_of(&[Flag::Html, Flag::Json])?;
        return Ok(Shape::Page);
    }
    let medium = arguments.read(Flag::Draw, str::parse)?.unwrap_or(Medium::Auto);
    if !arguments.has(Flag::Json) {
        return Ok(Shape::Pictures(medium));
    }
    ensure!(medium == Medium::Auto, "with --json the pictures are SVG, so --draw takes no value");
    Ok(Shape::Json)
}

fn default_shape(arguments: &Arguments) -> Shape {
    if arguments.has(Flag::Duplicates) {
        Shape::Findings
    } else if arguments.last_of(&[Flag::Like, Flag::Image]).is_some() && !arguments.has(Flag::Cooking) {
        Shape::Info
    } else {
        Shape::Entries
    }
}

fn parse_top(text: &str) -> Result<u64, &'static str> {
    match text.parse() {
        Ok(top @ 1..) => Ok(top),
        _ => Err("use a whole number from 1 up"),
    }
}

pub fn print_options(arguments: &Arguments) -> Result<PrintOptions> {
    let terminal_width = terminal::width();
    let is_terminal = terminal_width.is_some();
    let colour = match arguments.read(Flag::Colour, str::parse)?.unwrap_or(ColourChoice::OnTerminal) {
        ColourChoice::Always => {
            console::prepare_output_for_escapes();
            true
        }
        ColourChoice::Never => false,
        ColourChoice::OnTerminal => is_terminal && terminal::takes_colour(),
    };
    let locale = locale(arguments)?;
    let sort_key = arguments.read(Flag::Sort, str::parse)?;
    ensure!(
        sort_key != Some(SortKey::Count) || arguments.last_of(&[Flag::Text, Flag::OnlyParts]).is_some(),
        "--sort=count is for the matches that -t lists, or the parts that -o does"
    );
    Ok(PrintOptions {
        shape: shape(arguments)?,
        cooking: cooking(arguments)?,
        colour,
        line_numbers: arguments.has(Flag::LineNumbers),
        ends_names_with_zero: arguments.has(Flag::Zero),
        only_parts: arguments.has(Flag::OnlyParts),
        sort: sort_key.map(|key| Order { key, counting: locale.counting }),
        top: arguments.read(Flag::Top, parse_top)?,
        locale,
        terminal_width,
        rows_on_screen: arguments.implied.rows_on_screen,
        shows_all_facts: is_terminal && arguments.implied.names_one_character,
        line_buffered: is_terminal || arguments.has(Flag::LineBuffered),
        ..PrintOptions::default()
    })
}
