//! Every option, declared once: its names, its value, its help, and where it serves.
//!
//! An option is refused by any mode that its declaration doesn't name. `ignored_by` and `ignored_with` are for what
//! a release has accepted to no effect, since scripts may have it. That gets a warning. A new option has neither.
//!
//! To add an option, declare it here, and read it from the [`Arguments`](super::Arguments) where it serves.

use super::spec::ShapeKind::*;
use super::spec::modes::*;
use super::spec::{Spec, named};
use crate::han::SortKey;

pub const SHELLS: [&str; 3] = ["bash", "zsh", "fish"];

/// The options under one heading of `--help`.
pub struct HelpSection {
    pub title: &'static str,
    pub flags: &'static [Flag],
}

/// Makes a variant of [`Flag`] for each declaration, and the sections of `--help`.
macro_rules! options {
    ($($title:literal { $($flag:ident = $spec:expr,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Flag { $($($flag,)*)* }

        /// The declarations, in the order of the flags.
        static SPECS: &[(Flag, Spec)] = &[$($((Flag::$flag, $spec),)*)*];

        pub static SECTIONS: &[HelpSection] = &[$(HelpSection { title: $title, flags: &[$(Flag::$flag),*] },)*];
    };
}

impl Flag {
    pub fn all() -> impl Iterator<Item = Flag> {
        SPECS.iter().map(|&(flag, _)| flag)
    }

    pub fn spec(self) -> &'static Spec {
        let (_, spec) = &SPECS[self as usize];
        spec
    }

    /// The shortest way to write the option, such as `-v` or `--heads`.
    pub fn spelling(self) -> String {
        match self.spec().short {
            Some(letter) => format!("-{letter}"),
            None => format!("--{}", self.spec().name()),
        }
    }
}

options! {
    "Patterns" {
        Like = named("like")
            .help("List the characters nearest to a description")
            .serves(&[RANKINGS, EXPLAIN]).ignored_by(&[TOOLS]),
        Image = named("image").may_take("rare").choices(&["rare"])
            .help("List those nearest to a picture, or to a font's private-use glyphs; =rare favours no common ones")
            .serves(&[IMAGES]),
        Query = named("query").short('Q')
            .help("Patterns are queries: 'Sun just left of Moon'")
            .serves(&[PATTERN_SEARCHES, TEXT, EXPLAIN, IMAGES]).ignored_by(&[TOOLS]),
        Parts = named("parts").short('p')
            .help("Patterns are lists of parts: 木日勿, 'water sun'")
            .serves(&[PATTERN_SEARCHES, TEXT, EXPLAIN, IMAGES]).ignored_by(&[TOOLS]),
        Fixed = named("fixed-strings").short('F')
            .help("Patterns are plain text, or heads to look up")
            .serves(&[PATTERN_SEARCHES, TEXT, EXPLAIN]),
        Pattern = named("regexp").short('e').takes("PATTERN")
            .help("Search for PATTERN; may be repeated")
            .serves(&[SEARCH, LIKE, TEXT, EXPLAIN, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        PatternFile = named("file").takes_file("FILE")
            .help("Take patterns from FILE, one a line, or one query")
            .serves(&[SEARCH, LIKE, TEXT, EXPLAIN, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Batch = named("batch")
            .help("Answer each line of standard input as a pattern")
            .serves(&[BATCH, LIKE_BATCH, IMAGE_BATCH]),
        Fold = named("fold-variants|ignore-case").short('i')
            .help("Take 水 氵 氺 ⽔ as one")
            .summary("take the forms of one component as equal: 水 氵 氺 ⽔")
            .serves(&[PATTERN_SEARCHES, TEXT, EXPLAIN, IMAGES]).ignored_by(&[DICTIONARY_SEARCHES, TOOLS]),
        Variants = named("variants")
            .help("Also find simplified, old and other forms")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, EXPLAIN, IMAGES]),
        Invert = named("invert-match").short('v')
            .help("Select the entries that don't match")
            .serves(&[PATTERN_SEARCHES, TEXT, IMAGES]).ignored_by(&[TOOLS]),
        Font = named("font-chars").short('f').takes_file("FONT").inherited()
            .help("Use FONT to draw with, and as the next of #1, #2 …")
            .serves(&[PATTERN_SEARCHES, TEXT, EXPLAIN, IMAGES]).serves_pictures_of(&[RANKINGS, RESOLVE]).ignored_by(&[TOOLS]),
        Explain = named("explain")
            .help("Print each pattern as it was read, and search nothing")
            .serves(&[EXPLAIN]),
        ListNames = named("list-names")
            .help("List the names that queries and parts lists can use")
            .serves(&[LIST_NAMES]),
    }
    "Filters" {
        Reading = named("reading").takes("R")
            .help("Only those with this reading: xiang3, ソウ, omou, 상")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Meaning = named("meaning").takes("WORDS")
            .help("Only those with all of WORDS in their meaning")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Strokes = named("strokes").takes("N[-M]")
            .help("Only characters with so many strokes")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Radical = named("radical").takes("R")
            .help("Only characters with this Kangxi radical: 水, 氵, water or 85")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]),
        Set = named("set").takes_file("NAME|FILE")
            .help("Only those in a set such as joyo, a text or a font")
            .serves(&[SEARCHES]).ignored_by(&[LENIENT_TOOLS]),
        ListSets = named("list-sets")
            .help("List the sets, with their sizes")
            .serves(&[LIST_SETS]),
    }
    "Input" {
        Dictionary = named("dictionary").short('d').may_take("NAME").inherited()
            .help("Search the dictionaries, or those named NAME*")
            .summary("search the built-in and installed dictionaries")
            .serves(&[DICTIONARY_SEARCHES, TEXT, RESOLVE, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        Text = named("running-text").short('t')
            .help("Search texts, zips and EPUBs for a phrase")
            .serves(&[TEXT, EXPLAIN]).ignored_by(&[LENIENT_TOOLS]),
        Resolve = named("resolve").may_take("KINDS")
            .help("Put characters in place of a text's descriptions: all, or ids, cbeta, aozora, tei, codes, braces")
            .summary("print a text with characters in place of its descriptions")
            .serves(&[RESOLVE]),
        CodePoints = named("unicode-list").short('U').may_take("xdb").inherited()
            .help("Search all code points: hex, decimal, block")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[TOOLS]),
        Recursive = named("recursive").short('r')
            .help("Search the files under each folder")
            .serves(&[SEARCHES, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        FollowLinks = named("dereference-recursive").short('R')
            .help("As -r, but follow all symbolic links")
            .serves(&[SEARCHES, FILE_TOOLS]),
        Include = named("include").takes("GLOB")
            .help("Search only the files whose names match GLOB")
            .serves(&[SEARCHES, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        Exclude = named("exclude").takes("GLOB")
            .help("Skip the files whose names match GLOB")
            .serves(&[SEARCHES, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        ExcludeFolder = named("exclude-dir").takes("GLOB")
            .help("Skip the folders whose names match GLOB")
            .serves(&[SEARCHES, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        Format = named("format").takes("FORMAT").choices(&["eids", "table", "kanjivg", "edict", "cedict", "text"])
            .help("eids, table, kanjivg, edict, cedict or text")
            .serves(&[DICTIONARY_SEARCHES, FILE_TOOLS]).ignored_by(&[TOOLS]),
        Encoding = named("encoding").takes("NAME")
            .help("Read input as shift_jis, gb18030 …")
            .serves(&[SEARCHES, FILE_TOOLS]).ignored_by(&[SEARCHES, TOOLS]),
        Region = named("region").takes("LETTER")
            .help("Keep to the forms of one region: g, t, j, k, v …")
            .serves(&[SEARCHES, EXPLAIN, IMPORT, INSTALL, CHECK]).ignored_by(&[SEARCHES, TOOLS]),
        DecomposeWith = named("decompose-with").takes_file("FILE")
            .help("Split words and texts as FILE does")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMPORT, INSTALL, CHECK]).ignored_by(&[TOOLS]),
    }
    "Output" {
        Heads = named("heads")
            .help("Print only each character or word itself, once")
            .summary("print only each head: the character itself")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Info = named("info")
            .help("Print each character with its reading and meaning")
            .summary("print each with its reading and meaning")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        PlainIds = named("ids").may_take("N|full")
            .help("Print each with its plain IDS, N levels down")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Tree = named("tree")
            .help("Draw each entry as a tree, with code points")
            .summary("print each as a tree of its parts")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS]),
        Json = named("json")
            .help("Print a line of JSON for each entry")
            .serves(&[SEARCHES]).ignored_by(&[LENIENT_TOOLS]),
        Draw = named("draw").may_take("HOW")
            .help("Show a picture of each, even if no font has it; HOW is kitty, iterm2, sixel or blocks")
            .summary("show a picture of each, even if no font has it")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]),
        Html = named("html")
            .help("Write a page with each one's picture and facts")
            .summary("write a page of those pictures, with their facts")
            .serves(&[DICTIONARY_SEARCHES, TEXT, RESOLVE, IMAGES]),
        Count = named("count")
            .help("Print only how many; with --heads, characters")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT]).ignored_by(&[LENIENT_TOOLS]),
        OnlyParts = named("only-matching").short('o')
            .help("Print only the parts that ...X or a query found")
            .serves(&[PATTERN_SEARCHES, TEXT]).ignored_by(&[TOOLS]),
        Sort = named("sort").takes("KEY").choices(&SortKey::NAMES)
            .help("Sort by common, strokes, codepoint or count")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT, IMAGES]).ignored_by(&[LENIENT_TOOLS])
            .ignored_with(&[Count]),
        Top = named("top").takes("N")
            .help("Print only the first N results, after sorting")
            .serves(&[SEARCHES]).ignored_by(&[LENIENT_TOOLS]),
        Colour = named("color|colour").short('C').long_may_take("WHEN").inherited().choices(&["auto", "always", "never"])
            .help("auto, always or never")
            .serves(&[SEARCHES]).ignored_by(&[SEARCHES, TOOLS])
            .ignored_with(&[Json, PlainIds, Heads, Findings, Page]),
        LineNumbers = named("line-number").short('n')
            .help("Put :LINE: before each entry")
            .serves(&[DICTIONARY_SEARCHES, TEXT]).ignored_by(&[TOOLS])
            .ignored_with(&[Info, PlainIds, Heads, Findings]),
        WithFilename = named("with-filename").short('H')
            .help("Put :FILE: before each entry, even for one file")
            .serves(&[DICTIONARY_SEARCHES, TEXT]).ignored_by(&[TOOLS])
            .ignored_with(&[Info, PlainIds, Heads, Findings]),
        NoFilename = named("no-filename")
            .help("Never put :FILE: before an entry")
            .serves(&[DICTIONARY_SEARCHES, TEXT]).ignored_by(&[TOOLS]),
        Label = named("label").takes("NAME")
            .help("Call standard input NAME in the output")
            .serves(&[SEARCH, LIKE, DUPLICATES, TEXT, RESOLVE, IMAGE]).ignored_by(&[SEARCHES, TOOLS])
            .ignored_with(&[Info, PlainIds, Heads, Findings]),
        Zero = named("null").short('Z')
            .help("End each file's name with a zero byte")
            .serves(&[SEARCH, LIKE, TEXT]).ignored_by(&[DICTIONARY_SEARCHES, TOOLS])
            .ignored_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings]).refused_with(&[Pictures, Page]),
        FilesWithMatches = named("files-with-matches").short('l')
            .help("Print only the names of the files with a match")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT]).ignored_by(&[TOOLS]),
        FilesWithoutMatch = named("files-without-match").short('L')
            .help("Print only the names of the files with none")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, TEXT]).ignored_by(&[TOOLS]),
        MaxCount = named("max-count").short('m').takes("N")
            .help("Stop reading a file after N selected entries")
            .serves(&[DICTIONARY_SEARCHES, TEXT, IMAGES]).ignored_by(&[TOOLS]),
        Quiet = named("quiet|silent").short('q')
            .help("Print nothing; stop at a match")
            .serves(&[SEARCHES]).ignored_by(&[SEARCHES, TOOLS]),
        NoMessages = named("no-messages").short('s')
            .help("Say nothing of files that can't be opened")
            .serves(&[SEARCHES]).ignored_by(&[SEARCHES, TOOLS]),
        LineBuffered = named("line-buffered")
            .help("Write each result as soon as it is found")
            .serves(&[SEARCHES]).ignored_by(&[SEARCHES, TOOLS]),
        Output = named("output").takes("FILE")
            .help("Write to FILE, and not to standard output")
            .serves(&[SEARCHES, TOOLS]),
        OutputFolder = named("output-dir").takes("DIR")
            .help("Write mended files, or pictures as SVG, under DIR")
            .serves(&[SEARCHES]),
    }
    "Finishing an edition (--resolve, --image)" {
        Worksheet = named("worksheet")
            .help("Print a sheet of what is left, to be filled in")
            .serves(&[RESOLVE, IMAGES]).refused_with(&[Json]),
        Replacements = named("replacements").takes_file("FILE")
            .help("Take replacements from that sheet: TSV, CSV or .xlsx")
            .serves(&[RESOLVE, TEXT]),
    }
    "Running text (-t)" {
        Loose = named("loose")
            .help("Match through punctuation, ruby, notes and tags")
            .serves(&[TEXT]),
        After = named("after-context").short('A').takes("N")
            .help("Also print N lines after each selected line")
            .serves(&[TEXT]).ignored_by(&[TOOLS])
            .ignored_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings]).refused_with(&[Pictures, Page]),
        Before = named("before-context").short('B').takes("N")
            .help("Also print N lines before it")
            .serves(&[TEXT]).ignored_by(&[TOOLS])
            .ignored_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings]).refused_with(&[Pictures, Page]),
        Context = named("context").takes("N")
            .help("Also print N lines on each side; so does -N")
            .serves(&[TEXT]).ignored_by(&[TOOLS])
            .ignored_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings]).refused_with(&[Pictures, Page]),
        GroupSeparator = named("group-separator").takes("TEXT")
            .help("Print TEXT between groups of lines")
            .serves(&[TEXT])
            .refused_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings, Pictures, Page]),
        NoGroupSeparator = named("no-group-separator")
            .help("Print nothing between groups of lines")
            .serves(&[TEXT])
            .refused_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings, Pictures, Page]),
        ByteOffset = named("byte-offset").short('b')
            .help("Give the offset of each line, or with -o match")
            .serves(&[TEXT])
            .refused_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings, Pictures, Page]),
        Column = named("column")
            .help("Give the line and byte column of each match")
            .serves(&[TEXT])
            .refused_with(&[Entries, Tree, Json, Info, PlainIds, Heads, Findings, Pictures, Page]),
        BinaryAsText = named("text").short('a')
            .help("Read any file as text, even an archive")
            .serves(&[TEXT, RESOLVE]),
        BinaryFiles = named("binary-files").takes("TYPE").choices(&["binary", "text", "without-match"])
            .help("binary (the default), text or without-match")
            .serves(&[TEXT]),
    }
    "Dictionaries" {
        Import = named("import")
            .help("Write the files as one EIDS dictionary")
            .serves(&[IMPORT]),
        Install = named("install").takes("NAME")
            .help("Import the files and index them, for -dNAME")
            .serves(&[INSTALL]),
        Uninstall = named("uninstall").takes("NAME")
            .help("Remove what --install=NAME made")
            .serves(&[UNINSTALL]),
        ListDictionaries = named("list-dictionaries")
            .help("List the dictionaries that -d searches")
            .serves(&[LIST_DICTIONARIES]),
        Duplicates = named("duplicates").takes_file("FILE")
            .help("List what each row of FILE may duplicate")
            .serves(&[DUPLICATES]),
        Check = named("check")
            .help("Report every fault in the files")
            .serves(&[CHECK]),
        GenerateIndex = named("generate-index").short('G').inherited()
            .help("Write the index of an EIDS file")
            .serves(&[GENERATE_INDEX]),
    }
    "About" {
        Help = named("help").short('h').inherited()
            .help("Show help: a summary for -h, everything for --help")
            .serves(&[SEARCHES, TOOLS]),
        Version = named("version").short('V').inherited()
            .help("Show the version and licence")
            .serves(&[SEARCHES, TOOLS]),
        Man = named("man")
            .help("Print the manual page")
            .serves(&[SEARCHES, TOOLS]),
        Completions = named("completions").takes("SHELL").choices(&SHELLS)
            .help("Print completions for bash, zsh or fish")
            .serves(&[SEARCHES, TOOLS]),
    }
    "For IDSgrep's users, and for debugging" {
        Cooking = named("cooking").short('c').takes("MODE").inherited().choices(&["raw", "rawnc", "ascii", "cooked", "indent"])
            .help("Write entries as raw, rawnc, ascii, cooked, indent, or by twelve digits")
            .serves(&[PATTERN_SEARCHES, LIKE, LIKE_BATCH, EXPLAIN, IMAGES]).ignored_by(&[LENIENT_TOOLS])
            .ignored_with(&[Json, Info, PlainIds, Heads, Findings, Pictures, Page, Count]),
        IgnoreIndices = named("ignore-indices").short('I').inherited()
            .help("Use no index")
            .serves(&[DICTIONARY_SEARCHES, TEXT]).ignored_by(&[TOOLS]),
        Statistics = named("statistics").inherited()
            .help("End with a line of what each stage let through")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[TOOLS])
            .refused_with(&[Page]),
        DebugIndex = named("bitvec-debug").inherited()
            .help("Tell each plan, and fail with no usable index")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[TOOLS]),
        DisableParts = named("disable-parts")
            .help("Use only the two filters and the matcher")
            .serves(&[PATTERN_SEARCHES]),
        DisableLambda = named("disable-lambda").inherited()
            .help("Let every entry through the lambda filter")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[DICTIONARY_SEARCHES, TEXT, TOOLS]),
        DisableBdd = named("disable-bdd").inherited()
            .help("Let every entry through the BDD filter")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[DICTIONARY_SEARCHES, TEXT, TOOLS]),
        DisableTreeMatch = named("disable-tree-match").inherited()
            .help("Select whatever the filters let through")
            .serves(&[PATTERN_SEARCHES]).ignored_by(&[DICTIONARY_SEARCHES, TEXT, TOOLS]),
    }
}
