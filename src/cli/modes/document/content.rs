//! What the help and the manual page say, as tables of terms and their meanings.

use crate::cli::args::{Flag, SECTIONS, Spec, Value};
use crate::model::eids::syntax::{FUNCTOR_BRACKETS, PATTERN_ALIASES, aliases};
use crate::model::eids::text_width;
use crate::model::ids::OPERATORS;

pub const ABOUT: &str = "grep for the structure of Han characters";
pub const USAGE: &str = "idsgrep [OPTIONS] PATTERN [FILE...]";
/// The width of the longest operator with its operands, and a gap. The ASCII names line up after it.
const OPERATOR_WIDTH: usize = 7;

const EXAMPLES: [(&str, &str); 6] = [
    ("idsgrep --like 木目心", "what has these parts; words will do too"),
    ("idsgrep --image shot.png", "what looks like this picture"),
    ("idsgrep -d '⿱?心'", "something above 心"),
    ("idsgrep -d -p 木日勿", "all of these parts"),
    ("idsgrep -d -Q 'Sun just left of Moon'", "a query in words"),
    ("idsgrep -t '森⿰?鳥外' novel.txt", "the lines that have this phrase"),
];

/// What each operator of patterns means, in the order of `PATTERN_ALIASES`.
const OPERATOR_MEANINGS: [&str; PATTERN_ALIASES.len()] = [
    "any part",
    "X is this part, or anywhere inside it",
    "X does not match",
    "X's head or functor is a PCRE2 regex: /<^[日月]$>;",
    "X's functor is itself, not an operator",
    "X, with its operands in any order",
    "X, however a run of its operator is bracketed",
    "the head is in font number X: #1",
    "both match",
    "either matches",
];

const QUERY_WORDS: [(&str, &str); 10] = [
    ("日  Sun  `⿱?心`  /re/", "parts with this head, name, pattern or regex"),
    ("Character  Part  Font  $x", "the whole; any part; one in the font; equal parts"),
    ("contains [exactly] [N], in", "contains 日, contains 2 木"),
    ("[just] left of, above ...", "also below, at top of, surrounds, overlaps …"),
    ("starts, ends, just before", "by the order of writing; also anywhere after ..."),
    ("=  or  not", "both; either; the first but not the second"),
    ("strokes 9-12  first  last", "by stroke count; by reading order"),
    ("row( ) column( ) word( )", "sequences, of: then with * + ? Anything"),
    ("A op B, op C", "the comma applies op to all that comes before it"),
    ("Name is ...;", "defines a name, perhaps recursively"),
];

const AT_A_PROMPT: [(&str, &str); 3] = [
    ("idsgrep '⿱?心'", "shows the commonest built-in characters that match"),
    ("idsgrep tree eye heart", "takes words that are no pattern as --like does"),
    ("idsgrep --info 想像", "looks up each character or code point"),
];

const ENVIRONMENT: [(&str, &str); 5] = [
    ("IDSGREP_DICTDIR", "the only folder where -d looks, and where --install writes"),
    ("XDG_DATA_HOME", "otherwise that folder is idsgrep/ under this"),
    ("XDG_CONFIG_HOME", "idsgrep/library under this holds your own names for queries"),
    ("NO_COLOR", "turns off automatic colour"),
    ("GREP_COLORS", "sets the colours of -t, as in GNU grep"),
];

const STATUSES: [(&str, &str); 3] = [
    ("0", "an entry was selected; with --resolve, no description is left"),
    ("1", "none was; with --resolve, some are left"),
    ("2", "there was trouble"),
];

pub struct HelpItem {
    pub term: String,
    pub meaning: String,
}

pub struct Topic {
    pub title: &'static str,
    pub definitions: Vec<HelpItem>,
}

impl Topic {
    fn of_pairs(title: &'static str, pairs: &[(&str, &str)]) -> Topic {
        let define =
            |&(term, meaning): &(&str, &str)| HelpItem { term: term.into(), meaning: meaning.into() };
        Topic { title, definitions: pairs.iter().map(define).collect() }
    }
}

pub fn examples() -> Topic {
    let mut topic = Topic::of_pairs("Examples", &EXAMPLES);
    // Both cmd and PowerShell take double quotes.
    if cfg!(windows) {
        for example in &mut topic.definitions {
            example.term = example.term.replace('\'', "\"");
        }
    }
    topic
}

/// The few options that `-h` shows. It must fit on one screen, so it leaves `--like`, `-p`, `-Q` and `-t` to the examples.
pub fn common_options() -> Topic {
    let definitions = Flag::all().filter_map(define_briefly).collect();
    Topic { title: "Options", definitions }
}

pub fn all_options() -> impl DoubleEndedIterator<Item = Topic> {
    SECTIONS.iter().map(|section| Topic {
        title: section.title,
        definitions: section.flags.iter().map(|flag| define_fully(flag.spec())).collect(),
    })
}

/// The topics that follow the options.
pub fn reference() -> [Topic; 5] {
    [
        Topic::of_pairs("At a prompt, with no file or -d", &AT_A_PROMPT),
        operators(),
        Topic::of_pairs("Queries (-Q)", &QUERY_WORDS),
        Topic::of_pairs("Environment", &ENVIRONMENT),
        Topic::of_pairs("Exit status", &STATUSES),
    ]
}

fn operators() -> Topic {
    let mut definitions = Vec::new();
    let meanings = OPERATOR_MEANINGS.into_iter().chain(OPERATORS.iter().map(|operator| operator.help));
    for ((name, arity, functor), meaning) in aliases().zip(meanings) {
        let operator = if functor == '.' { "...".to_owned() } else { functor.to_string() };
        let example = operator + &"XYZ"[..arity];
        let padding = " ".repeat(OPERATOR_WIDTH - text_width(&example));
        let (open, close) = FUNCTOR_BRACKETS[arity][0];
        definitions.push(HelpItem {
            term: format!("{example}{padding}{open}{name}{close}"),
            meaning: meaning.into(),
        });
    }
    Topic { title: "Operators and their ASCII names", definitions }
}

fn define_briefly(flag: Flag) -> Option<HelpItem> {
    Some(HelpItem { meaning: flag.spec().summary?.into(), term: flag.spelling() })
}

fn define_fully(spec: &Spec) -> HelpItem {
    let short = spec.short.map_or("    ".to_owned(), |letter| format!("-{letter}, "));
    let value = match spec.value {
        Value::None => String::new(),
        Value::Required(name) => format!("={name}"),
        Value::Optional(name) | Value::OptionalIfLong(name) => format!("[={name}]"),
    };
    let other_names: String = spec.names().skip(1).map(|name| format!(" (also --{name})")).collect();
    HelpItem {
        term: format!("{short}--{}{value}", spec.name()),
        meaning: format!("{}{other_names}", spec.help),
    }
}
