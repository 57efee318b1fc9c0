//! Completions for shells, which clap writes from the table of options.

use clap::builder::{PossibleValuesParser, ValueHint};
use clap::{Arg, ArgAction};
use clap_complete::Shell;

use super::content::ABOUT;
use crate::cli::args::{Flag, Spec, Value, specs};
use crate::han::SortKey;
use crate::input::format::Format;

const SHELLS: [&str; 3] = ["bash", "zsh", "fish"];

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
    command.disable_help_flag(true).disable_version_flag(true).args(specs().map(argument)).args(operands)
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
        Value::Optional(_) if spec.flag != Flag::Colour => return argument.action(ArgAction::SetTrue),
        Value::Optional(name) => argument.value_name(name).num_args(0..=1).require_equals(true),
    };
    let choices: &[&'static str] = match spec.flag {
        Flag::Cooking => &["raw", "rawnc", "ascii", "cooked", "indent"],
        Flag::Colour => &["auto", "always", "never"],
        Flag::Format => &[&Format::NAMES[..], &["text"]].concat(),
        Flag::BinaryFiles => &["binary", "text", "without-match"],
        Flag::Sort => &SortKey::NAMES,
        Flag::Completions => &SHELLS,
        Flag::Font | Flag::Set | Flag::PatternFile | Flag::DecomposeWith | Flag::Duplicates => {
            return argument.value_hint(ValueHint::FilePath);
        }
        _ => return argument.value_hint(ValueHint::Other),
    };
    argument.value_parser(PossibleValuesParser::new(choices))
}
