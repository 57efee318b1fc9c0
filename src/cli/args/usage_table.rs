//! Which modes and shapes of output each option serves.
//!
//! `usage` is the one check that reads the table, and tests/cli/usage.rs tries every cell on the binary.
//! The table sees only which options are given. A rule about an option's value, or about three options
//! together, is in the mode's own `read`.
//!
//! A new mode needs a variant of [`ModeKind`], a heading in [`MODES`] and a column in [`row`]. Then the
//! compiler asks for its variant of `Mode`, and a row for the option that chooses it.

use super::flags::Flag;

/// What a command does. These are the table's first columns, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeKind {
    Search,
    Batch,
    Like,
    LikeBatch,
    Duplicates,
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

/// What a search prints. These are the table's last columns, in order.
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

/// What becomes of an option in some mode or shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// `+`: the option has its effect, or asks for what is so anyway.
    Serves,
    /// `.`: it has no effect, and gets a warning. This is for what a release has accepted, since
    /// scripts may have it. A new option or mode refuses instead.
    Ignored,
    /// `p`: it serves if `--draw` or `--html` is given, and is ignored otherwise.
    ForPictures,
    /// `x`: it is an error.
    Refused,
}

/// The heading of one mode's column.
pub struct ModeColumn {
    pub kind: ModeKind,
    /// The options that, all together, ask for this mode.
    pub chosen_by: &'static [Flag],
    /// The mode searches, and so has a shape of output.
    pub is_search: bool,
    /// The message for an option that the mode refuses, with `{}` in that option's place.
    pub refusal: &'static str,
}

const fn search(kind: ModeKind, chosen_by: &'static [Flag], refusal: &'static str) -> ModeColumn {
    ModeColumn { kind, chosen_by, is_search: true, refusal }
}

const fn tool(kind: ModeKind, chosen_by: &'static [Flag]) -> ModeColumn {
    let refusal = "{} is for searches; the pattern ? selects every entry";
    ModeColumn { kind, chosen_by, is_search: false, refusal }
}

/// If a command has the options of several modes, the last of those here is meant.
#[rustfmt::skip]
pub static MODES: [ModeColumn; 16] = [
    search(ModeKind::Search, &[], "a search can't be used with {}"),
    search(ModeKind::Batch, &[Flag::Batch], "--batch reads its patterns from standard input, so it takes no {}"),
    search(ModeKind::Like, &[Flag::Like], "--like ranks whole entries, so it can't be used with {}"),
    search(ModeKind::LikeBatch, &[Flag::Like, Flag::Batch],
        "--like --batch ranks whole entries for each line of standard input, so it can't be used with {}"),
    search(ModeKind::Duplicates, &[Flag::Duplicates],
        "--duplicates takes no pattern and prints its own lines or --json, so it can't be used with {}"),
    search(ModeKind::Text, &[Flag::Text], "-t and {} can't be used together"),
    search(ModeKind::Resolve, &[Flag::Resolve], "--resolve takes no pattern and prints the whole text, so it can't be used with {}"),
    tool(ModeKind::Explain, &[Flag::Explain]),
    tool(ModeKind::Import, &[Flag::Import]),
    tool(ModeKind::Install, &[Flag::Install]),
    tool(ModeKind::Check, &[Flag::Check]),
    tool(ModeKind::GenerateIndex, &[Flag::GenerateIndex]),
    tool(ModeKind::Uninstall, &[Flag::Uninstall]),
    tool(ModeKind::ListDictionaries, &[Flag::ListDictionaries]),
    tool(ModeKind::ListNames, &[Flag::ListNames]),
    tool(ModeKind::ListSets, &[Flag::ListSets]),
];

pub fn in_mode(flag: Flag, mode: ModeKind) -> Cell {
    cell(flag, mode as usize)
}

pub fn in_shape(flag: Flag, shape: ShapeKind) -> Cell {
    cell(flag, MODES.len() + shape as usize)
}

fn cell(flag: Flag, column: usize) -> Cell {
    match row(flag).bytes().filter(|&mark| mark != b' ').nth(column) {
        Some(b'+') => Cell::Serves,
        Some(b'.') => Cell::Ignored,
        Some(b'p') => Cell::ForPictures,
        Some(b'x') => Cell::Refused,
        _ => unreachable!("a row has a +, a ., a p or an x for each column"),
    }
}

#[rustfmt::skip]
pub fn row(flag: Flag) -> &'static str {
    match flag {
        //                          ┌ Search
        //                          │ ┌ Batch
        //                          │ │ ┌ Like
        //                          │ │ │ ┌ LikeBatch
        //                          │ │ │ │ ┌ Duplicates                    ┌ Entries
        //                          │ │ │ │ │ ┌ Text                        │ ┌ Lines
        //                          │ │ │ │ │ │ ┌ Resolve                   │ │ ┌ Tree
        //                          │ │ │ │ │ │ │  ┌ Explain                │ │ │ ┌ Json
        //                          │ │ │ │ │ │ │  │ ┌ Import               │ │ │ │ ┌ Info
        //                          │ │ │ │ │ │ │  │ │ ┌ Install            │ │ │ │ │ ┌ PlainIds
        //                          │ │ │ │ │ │ │  │ │ │ ┌ Check            │ │ │ │ │ │ ┌ Heads
        //                          │ │ │ │ │ │ │  │ │ │ │ ┌ GenerateIndex  │ │ │ │ │ │ │ ┌ Findings
        //                          │ │ │ │ │ │ │  │ │ │ │ │  ┌ Uninstall   │ │ │ │ │ │ │ │ ┌ Pictures
        //                          │ │ │ │ │ │ │  │ │ │ │ │  │ ┌ ListDict… │ │ │ │ │ │ │ │ │ ┌ Page
        //                          │ │ │ │ │ │ │  │ │ │ │ │  │ │ ┌ …Names  │ │ │ │ │ │ │ │ │ │ ┌ Count
        //                          │ │ │ │ │ │ │  │ │ │ │ │  │ │ │ ┌ …Sets │ │ │ │ │ │ │ │ │ │ │ ┌ Verdict
        // The options that choose a mode. --like is also a notation, for --explain, and --duplicates implies it.
        Flag::Batch             => "x + x + x x x  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Like              => "x x + + + x x  + . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Duplicates        => "x x x x + x x  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Text              => "x x x x x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Resolve           => "x x x x x x +  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Explain           => "x x x x x x x  + x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Import            => "x x x x x x x  x + x x x  x x x x       + + + + + + + + + + + +",
        Flag::Install           => "x x x x x x x  x x + x x  x x x x       + + + + + + + + + + + +",
        Flag::Check             => "x x x x x x x  x x x + x  x x x x       + + + + + + + + + + + +",
        Flag::GenerateIndex     => "x x x x x x x  x x x x +  x x x x       + + + + + + + + + + + +",
        Flag::Uninstall         => "x x x x x x x  x x x x x  + x x x       + + + + + + + + + + + +",
        Flag::ListDictionaries  => "x x x x x x x  x x x x x  x + x x       + + + + + + + + + + + +",
        Flag::ListNames         => "x x x x x x x  x x x x x  x x + x       + + + + + + + + + + + +",
        Flag::ListSets          => "x x x x x x x  x x x x x  x x x +       + + + + + + + + + + + +",
        // Patterns and filters.
        Flag::Query             => "+ + x x x + x  + . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Parts             => "+ + x x x + x  + . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Pattern           => "+ x + x x + x  + x x x .  x x . .       + + + + + + + + + + + +",
        Flag::PatternFile       => "+ x + x x + x  + x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Fold              => "+ + . . . + x  + . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Invert            => "+ + x x x + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Font              => "+ + p p p + x  + . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Reading           => "+ + + + + + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Meaning           => "+ + + + + + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Strokes           => "+ + + + + + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Set               => "+ + + + + + +  . x x x .  x x . .       + + + + + + + + + + + +",
        // Input.
        Flag::Dictionary        => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::CodePoints        => "+ + x x x x x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Recursive         => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::FollowLinks       => "+ + + + + + +  x + + + +  x x x x       + + + + + + + + + + + +",
        Flag::Include           => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::Exclude           => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::ExcludeFolder     => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::Format            => "+ + + + + x x  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::Encoding          => "+ + + + + + +  . + + + +  . . . .       + + + + + + + + + + + +",
        Flag::Region            => "+ + + + + + +  + + + + .  . . . .       + + + + + + + + + + + +",
        Flag::DecomposeWith     => "+ + + + + + x  . + + + .  . . . .       + + + + + + + + + + + +",
        // Output.
        Flag::Heads             => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Info              => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::PlainIds          => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Tree              => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Json              => "+ + + + + + +  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Draw              => "+ + + + + + x  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Html              => "+ + + + + + x  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::Count             => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::OnlyParts         => "+ + x x x + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Sort              => "+ + + + x + x  . x x x .  x x . .       + + + + + + + + + + . +",
        Flag::Top               => "+ + + + + + +  . x x x .  x x . .       + + + + + + + + + + + +",
        Flag::Cooking           => "+ + + + x x x  + x x x .  x x . .       + + + . . . . . . . . +",
        Flag::Colour            => "+ + + + + + +  . . . . .  . . . .       + + + . + . . . + . + +",
        Flag::LineNumbers       => "+ + + + + + x  . . . . .  . . . .       + + + + . . . . + + + +",
        Flag::WithFilename      => "+ + + + + + x  . . . . .  . . . .       + + + + . . . . + + + +",
        Flag::NoFilename        => "+ + + + + + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Label             => "+ . + . + + +  . . . . .  . . . .       + + + + . . . . + + + +",
        Flag::Zero              => "+ . + . . + x  . . . . .  . . . .       . + . . . . . . x x + +",
        Flag::FilesWithMatches  => "+ + + + x + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::FilesWithoutMatch => "+ + + + x + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::MaxCount          => "+ + + + + + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Quiet             => "+ + + + + + +  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::NoMessages        => "+ + + + + + +  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::LineBuffered      => "+ + + + + + +  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Output            => "+ + + + + + +  + + + + +  + + + +       + + + + + + + + + + + +",
        // Running text.
        Flag::After             => "x x x x x + x  . . . . .  . . . .       . + . . . . . . x x + +",
        Flag::Before            => "x x x x x + x  . . . . .  . . . .       . + . . . . . . x x + +",
        Flag::Context           => "x x x x x + x  . . . . .  . . . .       . + . . . . . . x x + +",
        Flag::GroupSeparator    => "x x x x x + x  x x x x x  x x x x       x + x x x x x x x x + +",
        Flag::NoGroupSeparator  => "x x x x x + x  x x x x x  x x x x       x + x x x x x x x x + +",
        Flag::ByteOffset        => "x x x x x + x  x x x x x  x x x x       x + x x x x x x x x + +",
        Flag::Column            => "x x x x x + x  x x x x x  x x x x       x + x x x x x x x x + +",
        Flag::BinaryAsText      => "x x x x x + +  x x x x x  x x x x       + + + + + + + + + + + +",
        Flag::BinaryFiles       => "x x x x x + x  x x x x x  x x x x       + + + + + + + + + + + +",
        // The index.
        Flag::IgnoreIndices     => "+ + + + + + x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::Statistics        => "+ + x x x x x  . . . . .  . . . .       + + + + + + + + + x + +",
        Flag::DebugIndex        => "+ + x x x x x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::DisableLambda     => "+ + . . . . x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::DisableBdd        => "+ + . . . . x  . . . . .  . . . .       + + + + + + + + + + + +",
        Flag::DisableTreeMatch  => "+ + . . . . x  . . . . .  . . . .       + + + + + + + + + + + +",
        // As in GNU's programs, these are answered whatever else the command has.
        Flag::Help              => "+ + + + + + +  + + + + +  + + + +       + + + + + + + + + + + +",
        Flag::Version           => "+ + + + + + +  + + + + +  + + + +       + + + + + + + + + + + +",
        Flag::Man               => "+ + + + + + +  + + + + +  + + + +       + + + + + + + + + + + +",
        Flag::Completions       => "+ + + + + + +  + + + + +  + + + +       + + + + + + + + + + + +",
    }
}
