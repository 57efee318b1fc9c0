//! Reads arguments as getopt_long does. What they mean together is for `mode_choice` and the modes.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;

use anyhow::{Result, anyhow, bail};
use lexopt::{Arg, Parser};

use super::options::Flag;
use super::spec::Value;
use crate::support::diagnostic::{excerpt, nearest};

/// One option, as it was given.
#[derive(Debug)]
pub struct Given {
    pub flag: Flag,
    pub value: Option<OsString>,
    pub is_short: bool,
}

impl Given {
    /// The option's value, or an empty one if it has none.
    pub fn value(&self) -> &OsStr {
        self.value.as_deref().unwrap_or_default()
    }

    /// The option in the form, short or long, that the user chose.
    pub fn spelling(&self) -> String {
        if self.is_short { self.flag.spelling() } else { format!("--{}", self.flag.spec().name()) }
    }

    /// Reads the value with `parse`, and names the option in any error.
    pub fn read<T, E: Display>(&self, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        let value = self.value().to_string_lossy();
        parse(&value)
            .map_err(|why| anyhow!("bad value '{}' for {}: {why}", excerpt(&value), self.flag.spelling()))
    }
}

#[derive(Debug, Default)]
pub struct Arguments {
    /// The options, in the order in which they were given.
    pub given: Vec<Given>,
    pub operands: Vec<OsString>,
    pub implied: ImpliedOptions,
}

/// Options that have no spelling, and so can only be added to the arguments after they are parsed.
#[derive(Debug, Default)]
pub struct ImpliedOptions {
    /// If no input is named, search the built-in dictionary. `-d` would add the installed ones.
    pub searches_built_in: bool,
    /// Show only so many rows of the table, and count the rest.
    pub rows_on_screen: Option<usize>,
    /// Give the results of each pattern before those of the next.
    pub takes_patterns_in_turn: bool,
    /// `--info` was typed with just one character to look up.
    pub names_one_character: bool,
    /// The title of the page that `--html` writes.
    pub title: String,
}

impl Arguments {
    pub fn has(&self, flag: Flag) -> bool {
        self.last(flag).is_some()
    }

    pub fn all(&self, flag: Flag) -> impl Iterator<Item = &Given> {
        self.given.iter().filter(move |given| given.flag == flag)
    }

    pub fn last(&self, flag: Flag) -> Option<&Given> {
        self.given.iter().rfind(|given| given.flag == flag)
    }

    /// Whichever of `flags` was given last.
    pub fn last_of(&self, flags: &[Flag]) -> Option<Flag> {
        self.given.iter().map(|given| given.flag).rfind(|flag| flags.contains(flag))
    }

    /// The one of `flags` that was given. Two different ones are an error.
    pub fn one_of(&self, flags: &[Flag]) -> Result<Option<Flag>> {
        let Some(last) = self.last_of(flags) else { return Ok(None) };
        match self.given.iter().find(|given| given.flag != last && flags.contains(&given.flag)) {
            Some(other) => bail!("{} and {} can't be used together", other.flag.spelling(), last.spelling()),
            None => Ok(Some(last)),
        }
    }

    /// Reads the last value of an option. The earlier ones don't count, but must be good too.
    pub fn read<T, E: Display>(&self, flag: Flag, parse: impl Fn(&str) -> Result<T, E>) -> Result<Option<T>> {
        let mut last = None;
        for given in self.all(flag) {
            last = Some(given.read(&parse)?);
        }
        Ok(last)
    }

    /// Adds a digit of grep's `-NUM`, which is `--context=NUM`.
    fn add_context_digit(&mut self, digit: char, continues_number: bool) {
        if !continues_number {
            self.given.push(Given { flag: Flag::Context, value: None, is_short: false });
        }
        if let Some(context) = self.given.last_mut() {
            context.value.get_or_insert_default().push(digit.to_string());
        }
    }

    /// IDSgrep's `-h` is help, and grep's is `--no-filename`. Where the command is plainly a search
    /// of running text, it was written with grep in mind.
    fn settle_short_h(&mut self) {
        let is_text =
            self.has(Flag::Text) || self.last(Flag::Format).is_some_and(|given| given.value() == "text");
        let has_pattern = !self.operands.is_empty() || self.has(Flag::Pattern) || self.has(Flag::PatternFile);
        if !is_text || !has_pattern {
            return;
        }
        for given in &mut self.given {
            if given.flag == Flag::Help && given.is_short {
                given.flag = Flag::NoFilename;
            }
        }
    }
}

pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Arguments> {
    let mut parser = Parser::from_args(arguments);
    // In `-e=x` the pattern is `=x`.
    parser.set_short_equals(false);

    let mut parsed = Arguments::default();
    let mut is_in_number = false;
    while let Some(argument) = parser.next()? {
        let (flag, is_short) = match argument {
            Arg::Value(operand) => {
                parsed.operands.push(operand);
                continue;
            }
            Arg::Short(digit @ '0'..='9') => {
                parsed.add_context_digit(digit, is_in_number);
                // `-12` is one number, and `-1 -2` is two.
                is_in_number = parser.try_raw_args().is_none();
                continue;
            }
            Arg::Short(letter) => (flag_for_letter(letter)?, true),
            Arg::Long(name) => (flag_for_name(name)?, false),
        };
        is_in_number = false;
        let value = take_value(flag, is_short, &mut parser)?;
        parsed.given.push(Given { flag, value, is_short });
    }
    parsed.settle_short_h();
    Ok(parsed)
}

fn take_value(flag: Flag, is_short: bool, parser: &mut Parser) -> Result<Option<OsString>> {
    match flag.spec().value {
        Value::None => Ok(None),
        Value::Required(name) => match parser.value() {
            Ok(value) => Ok(Some(value)),
            Err(_) => bail!("{} needs a {name} after it", flag.spelling()),
        },
        Value::OptionalIfLong(_) if is_short => Ok(None),
        Value::Optional(_) | Value::OptionalIfLong(_) => Ok(parser.optional_value()),
    }
}

fn flag_for_letter(letter: char) -> Result<Flag> {
    match Flag::all().find(|flag| flag.spec().short == Some(letter)) {
        Some(flag) => Ok(flag),
        None => bail!("unknown option -{letter}; see --help, or put -- before a pattern that starts with -"),
    }
}

/// Only IDSgrep's options can be shortened. So a new option such as `--column` takes nothing from
/// `--col`, which has always been `--color`.
fn flag_for_name(name: &str) -> Result<Flag> {
    if let Some(exact) = Flag::all().find(|flag| flag.spec().names().any(|known| known == name)) {
        return Ok(exact);
    }
    let starts_so = |flag: &Flag| flag.spec().names().any(|known| known.starts_with(name));
    let shortened: Vec<Flag> =
        Flag::all().filter(starts_so).filter(|flag| flag.spec().is_inherited).collect();
    if let [only] = shortened[..] {
        return Ok(only);
    }

    let typed = excerpt(name);
    if !shortened.is_empty() {
        let names: Vec<&str> = shortened.iter().map(|flag| flag.spec().name()).collect();
        bail!("--{typed} could be --{}", names.join(" or --"));
    }
    let completed = Flag::all().find(starts_so).map(|flag| flag.spec().name());
    match completed.or_else(|| nearest(name, Flag::all().flat_map(|flag| flag.spec().names()))) {
        Some(guess) => bail!("unknown option --{typed}; did you mean --{guess}?"),
        None => bail!("unknown option --{typed}; --help lists them all"),
    }
}
