//! What the declaration of an option can say.

use modes::Modes;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeKind {
    Search,
    Batch,
    Like,
    LikeBatch,
    Duplicates,
    Image,
    ImageBatch,
    Text,
    Resolve,
    Explain,
    Import,
    Install,
    Check,
    GenerateIndex,
    Uninstall,
    ListDictionaries,
    ListNames,
    ListSets,
}

/// What a search prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeKind {
    Entries,
    Lines,
    Tree,
    Json,
    Info,
    PlainIds,
    Heads,
    Findings,
    /// `--draw`. With `--json` too, the shape is JSON.
    Pictures,
    Page,
    Count,
    /// `-l`, `-L` and `-q`. As in grep, they override the other options of output without a word.
    Verdict,
}

/// Names for modes and for groups of them, with which the declarations are written.
pub mod modes {
    use crate::cli::args::spec::ModeKind::{self, *};

    pub type Modes = &'static [ModeKind];

    pub const SEARCH: Modes = &[Search];
    pub const BATCH: Modes = &[Batch];
    pub const LIKE: Modes = &[Like];
    pub const LIKE_BATCH: Modes = &[LikeBatch];
    pub const DUPLICATES: Modes = &[Duplicates];
    pub const IMAGE: Modes = &[Image];
    pub const IMAGE_BATCH: Modes = &[ImageBatch];
    pub const TEXT: Modes = &[Text];
    pub const RESOLVE: Modes = &[Resolve];
    pub const EXPLAIN: Modes = &[Explain];
    pub const IMPORT: Modes = &[Import];
    pub const INSTALL: Modes = &[Install];
    pub const CHECK: Modes = &[Check];
    pub const GENERATE_INDEX: Modes = &[GenerateIndex];
    pub const UNINSTALL: Modes = &[Uninstall];
    pub const LIST_DICTIONARIES: Modes = &[ListDictionaries];
    pub const LIST_NAMES: Modes = &[ListNames];
    pub const LIST_SETS: Modes = &[ListSets];

    pub const PATTERN_SEARCHES: Modes = &[Search, Batch];
    pub const RANKINGS: Modes = &[Like, LikeBatch, Duplicates];
    pub const IMAGES: Modes = &[Image, ImageBatch];
    pub const DICTIONARY_SEARCHES: Modes = &[Search, Batch, Like, LikeBatch, Duplicates];
    pub const SEARCHES: Modes =
        &[Search, Batch, Like, LikeBatch, Duplicates, Image, ImageBatch, Text, Resolve];
    /// The tools that read whole dictionaries.
    pub const FILE_TOOLS: Modes = &[Import, Install, Check, GenerateIndex];
    /// The tools that have always taken the options of a search, though those do nothing there.
    pub const LENIENT_TOOLS: Modes = &[Explain, GenerateIndex, ListNames, ListSets];
    pub const TOOLS: Modes =
        &[Explain, Import, Install, Check, GenerateIndex, Uninstall, ListDictionaries, ListNames, ListSets];
}

/// What becomes of an option in some mode, or with some shape of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It has its effect, or asks for what is so anyway.
    Serves,
    /// It serves if `--draw` or `--html` is given, and is ignored otherwise.
    ForPictures,
    /// It has no effect, and gets a warning.
    Ignored,
    Refused,
}

/// Whether an option takes a value, and what the help calls that value.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    None,
    Required(&'static str),
    /// The value counts only when attached: `-dNAME`, `--dictionary=NAME`.
    Optional(&'static str),
    /// Likewise, but only the long form has a value, so that `-Cd` is two options.
    OptionalIfLong(&'static str),
}

#[derive(Debug)]
pub struct Spec {
    /// The long names, separated by `|`.
    names: &'static str,
    pub short: Option<char>,
    /// IDSgrep has this option, so a unique prefix of its name is enough.
    pub is_inherited: bool,
    pub value: Value,
    /// The value names a file that is read.
    pub names_input: bool,
    /// The values that a shell offers.
    pub choices: &'static [&'static str],
    pub help: &'static str,
    /// What `-h` says of the option, on one line. Most options are left to `--help`.
    pub summary: Option<&'static str>,
    // Each of these has a bit for each mode or shape.
    served_modes: u32,
    picture_modes: u32,
    ignoring_modes: u32,
    ignoring_shapes: u32,
    refusing_shapes: u32,
}

/// Starts a declaration.
pub const fn named(names: &'static str) -> Spec {
    Spec {
        names,
        short: None,
        is_inherited: false,
        value: Value::None,
        names_input: false,
        choices: &[],
        help: "",
        summary: None,
        served_modes: 0,
        picture_modes: 0,
        ignoring_modes: 0,
        ignoring_shapes: 0,
        refusing_shapes: 0,
    }
}

impl Spec {
    pub const fn short(self, letter: char) -> Spec {
        Spec { short: Some(letter), ..self }
    }

    pub const fn inherited(self) -> Spec {
        Spec { is_inherited: true, ..self }
    }

    pub const fn takes(self, name: &'static str) -> Spec {
        Spec { value: Value::Required(name), ..self }
    }

    pub const fn takes_file(self, name: &'static str) -> Spec {
        Spec { value: Value::Required(name), names_input: true, ..self }
    }

    pub const fn may_take(self, name: &'static str) -> Spec {
        Spec { value: Value::Optional(name), ..self }
    }

    pub const fn long_may_take(self, name: &'static str) -> Spec {
        Spec { value: Value::OptionalIfLong(name), ..self }
    }

    pub const fn choices(self, choices: &'static [&'static str]) -> Spec {
        Spec { choices, ..self }
    }

    pub const fn help(self, help: &'static str) -> Spec {
        Spec { help, ..self }
    }

    pub const fn summary(self, summary: &'static str) -> Spec {
        Spec { summary: Some(summary), ..self }
    }

    pub const fn serves(self, groups: &[Modes]) -> Spec {
        Spec { served_modes: mode_bits(groups), ..self }
    }

    pub const fn serves_pictures_of(self, groups: &[Modes]) -> Spec {
        Spec { picture_modes: mode_bits(groups), ..self }
    }

    pub const fn ignored_by(self, groups: &[Modes]) -> Spec {
        Spec { ignoring_modes: mode_bits(groups), ..self }
    }

    pub const fn ignored_with(self, shapes: &[ShapeKind]) -> Spec {
        Spec { ignoring_shapes: shape_bits(shapes), ..self }
    }

    pub const fn refused_with(self, shapes: &[ShapeKind]) -> Spec {
        Spec { refusing_shapes: shape_bits(shapes), ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split('|')
    }

    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or(self.names)
    }

    pub fn in_mode(&self, mode: ModeKind) -> Effect {
        let is_among = |modes: u32| modes & (1 << mode as u32) != 0;
        if is_among(self.served_modes) {
            Effect::Serves
        } else if is_among(self.picture_modes) {
            Effect::ForPictures
        } else if is_among(self.ignoring_modes) {
            Effect::Ignored
        } else {
            Effect::Refused
        }
    }

    pub fn with_shape(&self, shape: ShapeKind) -> Effect {
        let is_among = |shapes: u32| shapes & (1 << shape as u32) != 0;
        if is_among(self.refusing_shapes) {
            Effect::Refused
        } else if is_among(self.ignoring_shapes) {
            Effect::Ignored
        } else {
            Effect::Serves
        }
    }
}

// These recurse, since a `const fn` can't use `for`.

const fn mode_bits(groups: &[Modes]) -> u32 {
    match groups {
        [] => 0,
        [group, later @ ..] => group_bits(group) | mode_bits(later),
    }
}

const fn group_bits(group: &[ModeKind]) -> u32 {
    match group {
        [] => 0,
        [mode, later @ ..] => 1 << *mode as u32 | group_bits(later),
    }
}

const fn shape_bits(shapes: &[ShapeKind]) -> u32 {
    match shapes {
        [] => 0,
        [shape, later @ ..] => 1 << *shape as u32 | shape_bits(later),
    }
}
