//! Every option, defined once: its names, its value and its line of help.
//!
//! `usage_table` says which modes and shapes of output each one serves.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Query,
    Parts,
    Like,
    Duplicates,
    Text,
    Resolve,
    After,
    Before,
    Context,
    GroupSeparator,
    NoGroupSeparator,
    ByteOffset,
    Column,
    BinaryAsText,
    BinaryFiles,
    Zero,
    Label,
    Include,
    Exclude,
    ExcludeFolder,
    Pattern,
    PatternFile,
    Batch,
    Fold,
    Invert,
    Font,
    Explain,
    ListNames,
    Reading,
    Meaning,
    Strokes,
    Set,
    ListSets,
    Dictionary,
    CodePoints,
    Recursive,
    FollowLinks,
    Format,
    Encoding,
    Region,
    DecomposeWith,
    Heads,
    Info,
    PlainIds,
    Tree,
    Json,
    Draw,
    Html,
    Count,
    OnlyParts,
    Sort,
    Top,
    Cooking,
    Colour,
    LineNumbers,
    WithFilename,
    NoFilename,
    FilesWithMatches,
    FilesWithoutMatch,
    MaxCount,
    Quiet,
    NoMessages,
    LineBuffered,
    Output,
    Import,
    Install,
    Uninstall,
    ListDictionaries,
    Check,
    GenerateIndex,
    IgnoreIndices,
    Statistics,
    DebugIndex,
    DisableLambda,
    DisableBdd,
    DisableTreeMatch,
    Help,
    Version,
    Man,
    Completions,
}

/// Whether an option takes a value, and what the help calls that value.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    None,
    Required(&'static str),
    /// The value counts only when attached: `-dNAME`, `--dictionary=NAME`.
    Optional(&'static str),
}

/// How one option is written and explained.
#[derive(Debug)]
pub struct Spec {
    pub flag: Flag,
    pub short: Option<char>,
    /// The long names, separated by `|`.
    names: &'static str,
    pub value: Value,
    pub help: &'static str,
    /// IDSgrep has this option, so a unique prefix of its name is enough.
    pub is_inherited: bool,
    /// What `-h` says of the option, on one line. Most options are left to `--help`.
    pub summary: Option<&'static str>,
}

impl Spec {
    const fn new(flag: Flag, names: &'static str, help: &'static str) -> Spec {
        Spec { flag, short: None, names, value: Value::None, help, is_inherited: false, summary: None }
    }

    const fn short(self, letter: char) -> Spec {
        Spec { short: Some(letter), ..self }
    }

    const fn takes(self, name: &'static str) -> Spec {
        Spec { value: Value::Required(name), ..self }
    }

    const fn may_take(self, name: &'static str) -> Spec {
        Spec { value: Value::Optional(name), ..self }
    }

    const fn inherited(self) -> Spec {
        Spec { is_inherited: true, ..self }
    }

    const fn summary(self, summary: &'static str) -> Spec {
        Spec { summary: Some(summary), ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split('|')
    }

    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or(self.names)
    }
}

/// The options under one heading of `--help`.
pub struct HelpSection {
    pub title: &'static str,
    pub specs: &'static [Spec],
}

pub fn specs() -> impl Iterator<Item = &'static Spec> {
    SECTIONS.iter().flat_map(|section| section.specs)
}

impl Flag {
    pub fn spec(self) -> &'static Spec {
        specs().find(|spec| spec.flag == self).expect("every flag is in the table")
    }

    /// The shortest way to write the option, such as `-v` or `--heads`.
    pub fn spelling(self) -> String {
        let spec = self.spec();
        match spec.short {
            Some(letter) => format!("-{letter}"),
            None => format!("--{}", spec.name()),
        }
    }
}

#[rustfmt::skip]
pub static SECTIONS: [HelpSection; 8] = [
    HelpSection { title: "Patterns", specs: &[
        Spec::new(Flag::Like, "like", "List the characters nearest to a description: イ木, 'tree eye'"),
        Spec::new(Flag::Query, "query", "Patterns are queries in words: 'Sun just left of Moon'").short('Q'),
        Spec::new(Flag::Parts, "parts", "Patterns are lists of parts: 木日勿, 'water sun', '木 4'").short('p'),
        Spec::new(Flag::Pattern, "regexp", "Search for PATTERN; may be repeated").short('e').takes("PATTERN"),
        Spec::new(Flag::PatternFile, "file", "Take patterns from FILE, one a line; with -Q, the file is one query")
            .takes("FILE"),
        Spec::new(Flag::Batch, "batch", "Answer each line of standard input as a pattern"),
        Spec::new(Flag::Fold, "fold-variants|ignore-case", "Take the forms of one component as equal: 水 氵 氺 ⽔")
            .short('i').summary("take the forms of one component as equal: 水 氵 氺 ⽔"),
        Spec::new(Flag::Invert, "invert-match", "Select the entries that don't match").short('v'),
        Spec::new(Flag::Font, "font-chars", "Make a font's characters the next of #1, #2 … (Font, Font2 … in queries), and draw with it; FONT#0 is one face")
            .short('f').takes("FONT").inherited(),
        Spec::new(Flag::Explain, "explain", "Print each pattern as it was read, and search nothing"),
        Spec::new(Flag::ListNames, "list-names", "List the names that queries and parts lists can use"),
    ] },
    HelpSection { title: "Filters", specs: &[
        Spec::new(Flag::Reading, "reading", "Only characters or words with this reading: xiang, xiang3, ソウ, omou, soeng2, 상, tưởng").takes("R"),
        Spec::new(Flag::Meaning, "meaning", "Only characters or words with all of WORDS in their meaning").takes("WORDS"),
        Spec::new(Flag::Strokes, "strokes", "Only characters with so many strokes").takes("N[-M]"),
        Spec::new(Flag::Set, "set", "Only the characters of a set, such as joyo or gb2312, or of a text file or a font").takes("NAME|FILE"),
        Spec::new(Flag::ListSets, "list-sets", "List the sets, with their sizes"),
    ] },
    HelpSection { title: "Input", specs: &[
        Spec::new(Flag::Dictionary, "dictionary", "Search the built-in and installed dictionaries, or those named NAME*")
            .short('d').may_take("NAME").inherited().summary("search the built-in and installed dictionaries"),
        Spec::new(Flag::Text, "running-text", "Search running text for the lines that have a matching character").short('t'),
        Spec::new(Flag::Resolve, "resolve", "Print a text with characters in place of its descriptions: all kinds, or ids, cbeta, aozora")
            .may_take("KINDS").summary("print a text with characters in place of its descriptions"),
        Spec::new(Flag::CodePoints, "unicode-list", "Search a list of all code points, each with its hexadecimal (x), decimal (d) or block (b)")
            .short('U').may_take("xdb").inherited(),
        Spec::new(Flag::Recursive, "recursive", "Search the *.eids files and KanjiVG drawings under each folder; with -t, all files").short('r'),
        Spec::new(Flag::FollowLinks, "dereference-recursive", "As -r, but follow all symbolic links").short('R'),
        Spec::new(Flag::Include, "include", "Search only the files whose names match GLOB").takes("GLOB"),
        Spec::new(Flag::Exclude, "exclude", "Skip the files whose names match GLOB").takes("GLOB"),
        Spec::new(Flag::ExcludeFolder, "exclude-dir", "Skip the folders whose names match GLOB").takes("GLOB"),
        Spec::new(Flag::Format, "format", "Read input as eids, table, kanjivg, edict, cedict, or text (as -t does)").takes("FORMAT"),
        Spec::new(Flag::Encoding, "encoding", "Read input in this encoding, such as shift_jis or gb18030")
            .takes("NAME"),
        Spec::new(Flag::Region, "region", "Keep one form of each character in a table: that of region g, t, j, k, v …")
            .takes("LETTER"),
        Spec::new(Flag::DecomposeWith, "decompose-with", "Take the decompositions for a word list, or for -t, from FILE")
            .takes("FILE"),
    ] },
    HelpSection { title: "Output", specs: &[
        Spec::new(Flag::Heads, "heads", "Print only each entry's head, which is the character or word that it is of; each once")
            .summary("print only each head: the character itself"),
        Spec::new(Flag::Info, "info", "Print each character with its reading and meaning")
            .summary("print each with its reading and meaning"),
        Spec::new(Flag::PlainIds, "ids", "Print each head and its plain IDS, opened N levels down").may_take("N|full"),
        Spec::new(Flag::Tree, "tree", "Draw each entry as a tree, with code points").summary("print each as a tree of its parts"),
        Spec::new(Flag::Json, "json", "Print a line of JSON for each entry"),
        Spec::new(Flag::Draw, "draw", "Show a picture of each character, even one that no font has: the first 10, or with --json all, as SVG. HOW is kitty, iterm2, sixel or blocks")
            .may_take("HOW").summary("show a picture of each, even if no font has it"),
        Spec::new(Flag::Html, "html", "Write a page with a picture of each character, and its facts")
            .summary("write a page of those pictures, with their facts"),
        Spec::new(Flag::Count, "count", "Print only how many entries are selected; with --heads, characters"),
        Spec::new(Flag::OnlyParts, "only-matching", "Print only the parts that ...X or a query found").short('o'),
        Spec::new(Flag::Sort, "sort", "Sort the results: common (the commonest first), strokes or codepoint").takes("KEY"),
        Spec::new(Flag::Top, "top", "Print only the first N results, after sorting").takes("N"),
        Spec::new(Flag::Cooking, "cooking", "Write entries as raw, rawnc, ascii, cooked, indent, or by up to twelve digits")
            .short('c').takes("MODE").inherited(),
        Spec::new(Flag::Colour, "color|colour", "Colour what matched: auto (the default), always or never")
            .short('C').may_take("WHEN").inherited(),
        Spec::new(Flag::LineNumbers, "line-number", "Put :LINE: before each entry").short('n'),
        Spec::new(Flag::WithFilename, "with-filename", "Put :FILE: before each entry, even for one file").short('H'),
        Spec::new(Flag::NoFilename, "no-filename", "Never put :FILE: before an entry; with -t and a pattern, -h is the same"),
        Spec::new(Flag::Label, "label", "Call standard input NAME in the output").takes("NAME"),
        Spec::new(Flag::Zero, "null", "End each file's name with a zero byte").short('Z'),
        Spec::new(Flag::FilesWithMatches, "files-with-matches", "Print only the names of the files with a selected entry")
            .short('l'),
        Spec::new(Flag::FilesWithoutMatch, "files-without-match", "Print only the names of the files with none")
            .short('L'),
        Spec::new(Flag::MaxCount, "max-count", "Stop reading a file after N selected entries").short('m').takes("N"),
        Spec::new(Flag::Quiet, "quiet|silent", "Print nothing, and stop at the first selected entry").short('q'),
        Spec::new(Flag::NoMessages, "no-messages", "Say nothing of files that can't be opened").short('s'),
        Spec::new(Flag::LineBuffered, "line-buffered", "Write each result as soon as it is found"),
        Spec::new(Flag::Output, "output", "Write to FILE, and not to standard output").takes("FILE"),
    ] },
    HelpSection { title: "Running text (-t)", specs: &[
        Spec::new(Flag::After, "after-context", "Also print N lines after each selected line").short('A').takes("N"),
        Spec::new(Flag::Before, "before-context", "Also print N lines before it").short('B').takes("N"),
        Spec::new(Flag::Context, "context", "Also print N lines before and after it; -N is the same, as in -3").takes("N"),
        Spec::new(Flag::GroupSeparator, "group-separator", "Print TEXT between groups of lines, in place of two hyphens").takes("TEXT"),
        Spec::new(Flag::NoGroupSeparator, "no-group-separator", "Print nothing between groups of lines"),
        Spec::new(Flag::ByteOffset, "byte-offset", "Give the offset of each line, or with -o of each character").short('b'),
        Spec::new(Flag::Column, "column", "Give each line's number, and the column of its first match in bytes"),
        Spec::new(Flag::BinaryAsText, "text", "Print the lines of a file with a zero byte too").short('a'),
        Spec::new(Flag::BinaryFiles, "binary-files", "Take a file with a zero byte as binary (the default), text or without-match")
            .takes("TYPE"),
    ] },
    HelpSection { title: "Dictionaries", specs: &[
        Spec::new(Flag::Import, "import", "Write the files, or else the built-in data, as one EIDS dictionary"),
        Spec::new(Flag::Install, "install", "Import the files and index them, for -dNAME").takes("NAME"),
        Spec::new(Flag::Uninstall, "uninstall", "Remove what --install=NAME made").takes("NAME"),
        Spec::new(Flag::ListDictionaries, "list-dictionaries", "List the dictionaries that -d searches"),
        Spec::new(Flag::Duplicates, "duplicates", "List the characters, and the earlier rows, that each row of FILE may duplicate; may be repeated").takes("FILE"),
        Spec::new(Flag::Check, "check", "Report every fault in the files"),
        Spec::new(Flag::GenerateIndex, "generate-index", "Write the index of an EIDS file: idsgrep -G x.eids --output=x.bvec")
            .short('G').inherited(),
    ] },
    HelpSection { title: "Index", specs: &[
        Spec::new(Flag::IgnoreIndices, "ignore-indices", "Use no index").short('I').inherited(),
        Spec::new(Flag::Statistics, "statistics", "End with a line of what each stage let through").inherited(),
        Spec::new(Flag::DebugIndex, "bitvec-debug", "Tell each search's plan, and fail on a file with no usable index")
            .inherited(),
        Spec::new(Flag::DisableLambda, "disable-lambda", "Let every entry through the lambda filter").inherited(),
        Spec::new(Flag::DisableBdd, "disable-bdd", "Let every entry through the BDD filter").inherited(),
        Spec::new(Flag::DisableTreeMatch, "disable-tree-match", "Select whatever the filters let through, right or wrong")
            .inherited(),
    ] },
    HelpSection { title: "About", specs: &[
        Spec::new(Flag::Help, "help", "Show help: a summary for -h, everything for --help").short('h').inherited(),
        Spec::new(Flag::Version, "version", "Show the version and licence").short('V').inherited(),
        Spec::new(Flag::Man, "man", "Print the manual page"),
        Spec::new(Flag::Completions, "completions", "Print completions for bash, zsh or fish").takes("SHELL"),
    ] },
];
