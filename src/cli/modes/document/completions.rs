//! Completions for shells, which clap writes from the table of options.

use clap::builder::{PossibleValuesParser, ValueHint};
use clap::{Arg, ArgAction};
use clap_complete::Shell;

use super::content::ABOUT;
use crate::cli::args::SHELLS;
use crate::cli::args::{Flag, Spec, Value};

pub fn parse_shell(name: &str) -> Result<Shell, String> {
    match name.parse() {
        Ok(shell) if SHELLS.contains(&name) => Ok(shell),
        _ => Err(format!("use one of {}", SHELLS.join(", "))),
    }
}

pub fn script(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "idsgrep", &mut script);
    // bash splits `--sort=KEY` at the equals sign, which clap's script doesn't allow for.
    let sets_previous_word = "prev=\"$3\"\n";
    let skips_equals = "    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}\n";
    String::from_utf8_lossy(&script).replacen(
        sets_previous_word,
        &format!("{sets_previous_word}{skips_equals}"),
        1,
    )
}

/// The options as clap describes them, for the generators that read that.
pub fn command() -> clap::Command {
    // The first operand is a file after -e, --import and the like.
    let operands = [
        Arg::new("PATTERN").value_hint(ValueHint::AnyPath),
        Arg::new("FILE").num_args(0..).value_hint(ValueHint::AnyPath),
    ];
    let command = clap::Command::new("idsgrep").version(env!("CARGO_PKG_VERSION")).about(ABOUT);
    command
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args(Flag::all().map(Flag::spec).map(argument))
        .args(operands)
}

fn argument(spec: &Spec) -> Arg {
    let argument = Arg::new(spec.name())
        .long(spec.name())
        .short(spec.short)
        .visible_aliases(spec.names().skip(1))
        .help(spec.help);
    let argument = match spec.value {
        Value::None => return argument.action(ArgAction::SetTrue),
        Value::Required(name) => argument.value_name(name),
        // The word after one of these is the pattern, and must not be completed as its value.
        Value::Optional(_) => return argument.action(ArgAction::SetTrue),
        Value::OptionalIfLong(name) => argument.value_name(name).num_args(0..=1).require_equals(true),
    };
    match spec.choices {
        [] if spec.names_input => argument.value_hint(ValueHint::FilePath),
        [] => argument.value_hint(ValueHint::Other),
        choices => argument.value_parser(PossibleValuesParser::new(choices)),
    }
}
