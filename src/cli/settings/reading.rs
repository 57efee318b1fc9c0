//! The options that say how to read inputs, and the settings of the modes that do little but read.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use super::inputs::{DefaultInput, Inputs};
use crate::cli::args::{Arguments, Flag};
use crate::cli::messages;
use crate::input::{Coding, Input, ReadOptions, parse_encoding, read_decisions};
use crate::like::Replacements;

pub fn read_options(arguments: &Arguments) -> Result<ReadOptions> {
    Ok(ReadOptions {
        format: arguments.read(Flag::Format, str::parse)?,
        encoding: encoding(arguments)?,
        region: arguments.read(Flag::Region, str::parse)?,
        decompose_with: arguments.last(Flag::DecomposeWith).map(|given| PathBuf::from(given.value())),
        on_problem: messages::show_problem,
        ..ReadOptions::default()
    })
}

/// What `--encoding` says, which holds for lists and sets as well as for the inputs.
pub fn encoding(arguments: &Arguments) -> Result<Option<Coding>> {
    arguments.read(Flag::Encoding, parse_encoding)
}

/// The editor's decisions, from each `--replacements`.
pub fn replacements(arguments: &Arguments) -> Result<Replacements> {
    let mut replacements = Replacements::default();
    for given in arguments.all(Flag::Replacements) {
        let input = Input::named(given.value());
        let rows = read_decisions(&input, encoding(arguments)?, messages::show_problem);
        for row in rows.map_err(|error| anyhow!(messages::placed(&input.name(), &error)))? {
            replacements.add(&row.description, &row.replacement, row.place)?;
        }
    }
    Ok(replacements)
}

/// The settings of a mode that works on whole dictionaries, such as `--import`.
pub struct ToolSettings {
    pub inputs: Inputs,
    pub read: ReadOptions,
}

impl ToolSettings {
    /// A search of no files truly finds nothing. But a check of none would pass, and an import of
    /// none would be a dictionary, so here that is an error.
    pub fn read(arguments: &Arguments, default_input: DefaultInput) -> Result<ToolSettings> {
        let inputs = Inputs::dictionaries(arguments, default_input)?;
        ensure!(
            !inputs.list.is_empty(),
            "there is no file to read: -r found none, or --include, --exclude or --exclude-dir left them all out"
        );
        Ok(ToolSettings { inputs, read: read_options(arguments)? })
    }
}

/// Fails if the mode that `flag` chooses was given a pattern or a file.
pub fn refuse_operands(arguments: &Arguments, flag: Flag) -> Result<()> {
    ensure!(arguments.operands.is_empty(), "{} takes no pattern or file", flag.spelling());
    Ok(())
}

/// Checks the values of the options for input, in a mode that reads none. They have no effect there,
/// but a bad one is an error as it is in the other modes that work on dictionaries.
pub fn check_input_options(arguments: &Arguments) -> Result<()> {
    Inputs::dictionaries(arguments, DefaultInput::None)?;
    read_options(arguments)?;
    Ok(())
}
