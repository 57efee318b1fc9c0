//! Reads arguments as getopt_long does. What they mean together is for `settings`.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;

use anyhow::{Result, anyhow, bail};
use lexopt::Arg;

use super::flags::{Flag, Spec, Value, specs};
use crate::diagnostic::{excerpt, nearest};

#[derive(Debug)]
pub struct Given {
    pub flag: Flag,
    pub value: Option<OsString>,
    pub is_short: bool,
}

impl Given {
    /// Empty if there is none.
    pub fn value(&self) -> &OsStr {
        self.value.as_deref().unwrap_or_default()
    }

    /// Reads the value, and names the option in any error.
    pub fn read<T, E: Display>(&self, read: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        let value = self.value().to_string_lossy();
        read(&value)
            .map_err(|why| anyhow!("bad value '{}' for {}: {why}", excerpt(&value), self.flag.spelling()))
    }
}

#[derive(Debug, Default)]
pub struct Arguments {
    /// In order.
    pub given: Vec<Given>,
    pub operands: Vec<OsString>,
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

    pub fn last_of(&self, flags: &[Flag]) -> Option<Flag> {
        self.given.iter().map(|given| given.flag).rfind(|flag| flags.contains(flag))
    }

    /// The one of `flags` that was given. Two different ones are an error.
    pub fn one_of(&self, flags: &[Flag]) -> Result<Option<&Given>> {
        let mut given = self.given.iter().filter(|given| flags.contains(&given.flag));
        let Some(last) = given.next_back() else { return Ok(None) };
        match given.find(|other| other.flag != last.flag) {
            Some(other) => {
                bail!("{} and {} can't be used together", other.flag.spelling(), last.flag.spelling())
            }
            None => Ok(Some(last)),
        }
    }

    /// The last value of an option. Each one given must be good.
    pub fn read<T, E: Display>(&self, flag: Flag, read: impl Fn(&str) -> Result<T, E>) -> Result<Option<T>> {
        self.all(flag).try_fold(None, |_, given| given.read(&read).map(Some))
    }
}

pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Arguments> {
    let mut parser = lexopt::Parser::from_args(arguments);
    // In `-e=x` the pattern is `=x`.
    parser.set_short_equals(false);
    let mut parsed = Arguments::default();
    while let Some(argument) = parser.next()? {
        let (spec, is_short) = match argument {
            Arg::Short(letter) => (by_letter(letter)?, true),
            Arg::Long(name) => (by_name(name)?, false),
            Arg::Value(operand) => {
                parsed.operands.push(operand);
                continue;
            }
        };
        let value = match spec.value {
            Value::None => None,
            Value::Required(name) => Some(
                parser.value().map_err(|_| anyhow!("{} needs a {name} after it", spec.flag.spelling()))?,
            ),
            // Only the long form of this one has a value, so that `-Cd` is two options.
            Value::Optional(_) if is_short && spec.flag == Flag::Colour => None,
            Value::Optional(_) => parser.optional_value(),
        };
        parsed.given.push(Given { flag: spec.flag, value, is_short });
    }
    Ok(parsed)
}

fn by_letter(letter: char) -> Result<&'static Spec> {
    let unknown =
        || anyhow!("unknown option -{letter}; see --help, or put -- before a pattern that starts with -");
    specs().find(|spec| spec.short == Some(letter)).ok_or_else(unknown)
}

/// Only IDSgrep's options can be shortened, so that adding one never breaks a script.
fn by_name(name: &str) -> Result<&'static Spec> {
    if let Some(exact) = specs().find(|spec| spec.names().any(|known| known == name)) {
        return Ok(exact);
    }
    let starts_so = |spec: &&Spec| spec.names().any(|known| known.starts_with(name));
    let shown = excerpt(name);
    match specs().filter(starts_so).filter(|spec| spec.is_inherited).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] => match specs()
            .find(starts_so)
            .map(Spec::name)
            .or_else(|| nearest(name, specs().flat_map(Spec::names)))
        {
            Some(near) => bail!("unknown option --{shown}; did you mean --{near}?"),
            None => bail!("unknown option --{shown}; --help lists them all"),
        },
        ref several => bail!(
            "--{shown} could be --{}",
            several.iter().map(|spec| spec.name()).collect::<Vec<_>>().join(" or --")
        ),
    }
}
