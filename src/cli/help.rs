//! `-h`, `--help`, `--man`, `--completions` and `-V`, all from the table of options.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, ValueHint};
use clap::{Arg, ArgAction};
use clap_complete::Shell;
use clap_mangen::roff::{Roff, bold, roman};

use super::flags::{Flag, SECTIONS, Spec, Value, specs};
use super::status::Status;
use crate::dict::Format;
use crate::eids::syntax::{ALIASES, FUNCTOR_BRACKETS};
use crate::eids::text_width;
use crate::han::SortKey;
use crate::output::{Out, WriteError};

const ABOUT: &str = "grep for the structure of Han characters";
const USAGE: &str = "idsgrep [OPTIONS] PATTERN [FILE...]";
const SHELLS: [&str; 3] = ["bash", "zsh", "fish"];
const WIDTH: usize = 80;

type Rows = Vec<(String, String)>;

const EXAMPLES: [(&str, &str); 5] = [
    ("idsgrep --like 木目心", "what looks like these parts"),
    ("idsgrep -d '⿱?心'", "something above 心"),
    ("idsgrep -d -p 木日勿", "all of these parts"),
    ("idsgrep -d -Q 'Sun just left of Moon'", "a query in words"),
    ("idsgrep -t '⿱?心' novel.txt", "the lines that have such a character"),
];

/// In the order of the aliases.
const OPERATOR_MEANINGS: [&str; ALIASES.len()] = [
    "any part",
    "X is this part, or anywhere inside it",
    "X does not match",
    "X's head or functor is a PCRE2 regex: /<^[日月]$>; or /(gloss)",
    "X's functor is itself, not an operator",
    "X, with its operands in any order",
    "X, however a run of its operator is bracketed",
    "the head is in font number X: #1",
    "both match",
    "either matches",
    "X left of Y",
    "X above Y",
    "left, centre and right",
    "top, centre and bottom",
    "X all around Y",
    "X around Y from above",
    "X around Y from below",
    "X around Y from the left",
    "X around Y from the upper left",
    "X around Y from the upper right",
    "X around Y from the lower left",
    "X overlaid with Y",
    "X around Y from the right",
    "X around Y from the lower right",
    "X without Y",
    "X mirrored",
    "X turned half round",
    "roughly X",
];

const QUERY_WORDS: [(&str, &str); 10] = [
    ("日  Sun  `⿱?心`  /re/", "parts with this head, name, pattern or regex"),
    ("Character  Part  Font  $x", "the whole; any part; one in the font; equal parts"),
    ("contains [exactly] [N], in", "contains 日, contains 2 木"),
    ("[just] left of, above ...", "also right of, below, at top of, surrounds, overlaps"),
    ("starts, ends, just before", "by the order of writing; also anywhere after ..."),
    ("=  or  not", "both; either; the first but not the second"),
    ("strokes 9-12  first  last", "by stroke count; by reading order"),
    ("row( ) column( ) word( )", "sequences, of: then with * + ? Anything"),
    ("A op B, op C", "the comma applies op to all that comes before it"),
    ("Name is ...;", "defines a name, perhaps recursively"),
];

const ENVIRONMENT: [(&str, &str); 4] = [
    ("IDSGREP_DICTDIR", "the only folder where -d looks, and where --install writes"),
    ("XDG_DATA_HOME", "otherwise that folder is idsgrep/ under this"),
    ("XDG_CONFIG_HOME", "idsgrep/library under this holds your own names for queries"),
    ("NO_COLOR", "turns off automatic colour"),
];

const STATUSES: [(&str, &str); 3] =
    [("0", "an entry was selected"), ("1", "none was"), ("2", "there was trouble")];

#[derive(Clone, Copy, Debug)]
pub enum Document {
    Summary,
    Help,
    Version,
    Man,
    Completions(Shell),
}

impl Document {
    pub fn completions(shell: &str) -> Result<Document, String> {
        let shell = shell.parse().ok().filter(|_| SHELLS.contains(&shell));
        shell.map(Document::Completions).ok_or_else(|| format!("use one of {}", SHELLS.join(", ")))
    }
}

pub fn write(document: Document, out: &mut Out) -> Result<Status> {
    match document {
        Document::Summary => {
            write_opening(out)?;
            write_table("Options", &specs().filter(|spec| spec.is_common).map(short_row).collect(), out)?;
            out.line("\n--help has all the options and operators.")?;
        }
        Document::Help => {
            write_opening(out)?;
            SECTIONS.iter().try_for_each(|(title, specs)| {
                write_table(title, &specs.iter().map(full_row).collect(), out)
            })?;
            reference().iter().try_for_each(|(title, rows)| write_table(title, rows, out))?;
        }
        Document::Version => out.line(format_args!(
            "idsgrep {}\nMIT licence. After the design of Matthew Skala's IDSgrep.\n\
             Unicode 17 data by Andrew West, Ryusei Yamaguchi and Unicode, Inc. (Unicode-3.0).",
            env!("CARGO_PKG_VERSION")
        ))?,
        Document::Man => write_man(out).map_err(WriteError::from)?,
        Document::Completions(shell) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "idsgrep", &mut script);
            // bash splits `--sort=KEY` at the equals sign, which clap's script doesn't allow for.
            let after_equals = "prev=\"$3\"\n    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}\n";
            out.push(String::from_utf8_lossy(&script).replacen("prev=\"$3\"\n", after_equals, 1).as_bytes())?;
        }
    }
    Ok(Status::Success)
}

fn rows(table: &[(&str, &str)]) -> Rows {
    table.iter().map(|&(term, meaning)| (term.to_owned(), meaning.to_owned())).collect()
}

fn reference() -> [(&'static str, Rows); 4] {
    let operator = |(&(name, arity, functor), meaning): (&(&str, usize, char), &str)| {
        let (open, close) = FUNCTOR_BRACKETS[arity][0];
        let written = if functor == '.' { "...".to_owned() } else { functor.to_string() } + &"XYZ"[..arity];
        (format!("{written}{:1$}{open}{name}{close}", "", 7 - text_width(&written)), meaning.to_owned())
    };
    [
        ("Operators and their ASCII names", ALIASES.iter().zip(OPERATOR_MEANINGS).map(operator).collect()),
        ("Queries (-Q)", rows(&QUERY_WORDS)),
        ("Environment", rows(&ENVIRONMENT)),
        ("Exit status", rows(&STATUSES)),
    ]
}

fn short_row(spec: &Spec) -> (String, String) {
    let value = match spec.value {
        Value::None => String::new(),
        Value::Required(name) => format!("={name}"),
        Value::Optional(name) => format!("[{name}]"),
    };
    (spec.flag.spelling() + &value, spec.help.to_owned())
}

fn full_row(spec: &Spec) -> (String, String) {
    let short = spec.short.map_or("    ".to_owned(), |letter| format!("-{letter}, "));
    let value = match spec.value {
        Value::None => String::new(),
        Value::Required(name) => format!("={name}"),
        Value::Optional(name) => format!("[={name}]"),
    };
    let others: String = spec.names().skip(1).map(|name| format!(" (also --{name})")).collect();
    (format!("{short}--{}{value}", spec.name()), format!("{}{others}", spec.help))
}

fn write_opening(out: &mut Out) -> Result<(), WriteError> {
    out.line(format_args!("idsgrep: {ABOUT}"))?;
    write_table("Examples", &rows(&EXAMPLES), out)?;
    out.line(format_args!("\nUsage: {USAGE}"))
}

fn write_table(title: &str, rows: &Rows, out: &mut Out) -> Result<(), WriteError> {
    out.line(format_args!("\n{title}:"))?;
    let indent = rows.iter().map(|row| text_width(&row.0)).max().unwrap_or(0) + 3;
    for (term, meaning) in rows {
        let mut line = format!("  {term}{:1$}", "", indent - 2 - text_width(term));
        for word in meaning.split(' ') {
            if text_width(&line) + 1 + text_width(word) > WIDTH {
                out.line(std::mem::replace(&mut line, " ".repeat(indent)))?;
            }
            line.extend([" ", word]);
        }
        out.line(line)?;
    }
    Ok(())
}

fn write_man(out: &mut Out) -> std::io::Result<()> {
    let man = clap_mangen::Man::new(command());
    man.render_title(out)?;
    man.render_name_section(out)?;
    let mut page = Roff::new();
    page.control("SH", ["SYNOPSIS"]).text([roman(USAGE)]);
    let options = SECTIONS
        .iter()
        .map(|(title, specs)| (format!("Options: {title}"), specs.iter().map(full_row).collect()));
    let others = reference().map(|(title, rows)| (title.to_owned(), rows));
    for (title, rows) in [("Examples".to_owned(), rows(&EXAMPLES))].into_iter().chain(options).chain(others) {
        page.control("SH", [title.to_uppercase().as_str()]);
        for (term, meaning) in rows {
            page.control("TP", []).text([bold(term.trim_start())]).text([roman(meaning)]);
        }
    }
    page.to_writer(out)
}

/// The options as clap describes them, for the generators that read that.
fn command() -> clap::Command {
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
        Flag::Sort => &SortKey::NAMES,
        Flag::Completions => &SHELLS,
        Flag::Font | Flag::Set | Flag::PatternFile | Flag::DecomposeWith => {
            return argument.value_hint(ValueHint::FilePath);
        }
        _ => return argument.value_hint(ValueHint::Other),
    };
    argument.value_parser(PossibleValuesParser::new(choices))
}
