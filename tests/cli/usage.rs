//! Which options go with which modes: every cell of the table, and what a mode reads by default.

// The table is compiled here too, so that a new row or column is tried without a change to this file.
#[allow(dead_code)]
#[path = "../../src/cli/args/flags.rs"]
mod flags;
#[allow(dead_code)]
#[path = "../../src/cli/args/usage_table.rs"]
mod usage_table;

use crate::outline_font::usual_font;
use crate::sandbox::{A, Outcome, Sandbox};
use flags::{Flag, Value, specs};
use usage_table::{Cell, MODES, ModeColumn, ModeKind, ShapeKind, in_mode, in_shape, row};

const DOCUMENTS: [Flag; 4] = [Flag::Help, Flag::Version, Flag::Man, Flag::Completions];

/// Each shape, with a command that has it.
const SHAPES: [(ShapeKind, ModeKind, &[&str]); 12] = [
    (ShapeKind::Entries, ModeKind::Search, &[]),
    (ShapeKind::Lines, ModeKind::Text, &[]),
    (ShapeKind::Tree, ModeKind::Search, &["--tree"]),
    (ShapeKind::Json, ModeKind::Search, &["--json"]),
    (ShapeKind::Info, ModeKind::Search, &["--info"]),
    (ShapeKind::PlainIds, ModeKind::Search, &["--ids"]),
    (ShapeKind::Heads, ModeKind::Text, &["--heads"]),
    (ShapeKind::Findings, ModeKind::Duplicates, &[]),
    (ShapeKind::Pictures, ModeKind::Search, &["--draw", "-ffont.ttf"]),
    (ShapeKind::Page, ModeKind::Search, &["--html", "-ffont.ttf"]),
    (ShapeKind::Count, ModeKind::Search, &["--count"]),
    (ShapeKind::Verdict, ModeKind::Text, &["-l"]),
];

/// The option as a user might give it, with a good value.
fn sample(flag: Flag) -> String {
    let value = match (flag, flag.spec().value) {
        (Flag::Colour, _) => "always",
        (Flag::Cooking, _) => "ascii",
        (Flag::Format, _) => "eids",
        (Flag::Encoding, _) => "utf-8",
        (Flag::Region, _) => "j",
        (Flag::Reading, _) => "ming",
        (Flag::Set, _) => "joyo",
        (Flag::Sort, _) => "common",
        (Flag::BinaryFiles, _) => "text",
        (Flag::Font, _) => "font.ttf",
        (Flag::Pattern, _) => "明",
        (Flag::PatternFile, _) => "patterns",
        (Flag::Include | Flag::Duplicates | Flag::DecomposeWith, _) => "a.eids",
        (_, Value::Required("N" | "N[-M]")) => "1",
        (_, Value::Required(_)) => "mine",
        (_, Value::None | Value::Optional(_)) => return format!("--{}", flag.spec().name()),
    };
    format!("--{}={value}", flag.spec().name())
}

fn operands(mode: ModeKind) -> &'static [&'static str] {
    match mode {
        ModeKind::Search | ModeKind::Like | ModeKind::Text => &["明", "a.eids"],
        ModeKind::Explain => &["明"],
        ModeKind::Uninstall | ModeKind::ListDictionaries | ModeKind::ListNames | ModeKind::ListSets => &[],
        // A file's index would have its stamp in it, which differs from one sandbox to the next.
        ModeKind::GenerateIndex => &["-"],
        _ => &["a.eids"],
    }
}

fn run_mode(mode: &ModeColumn, options: &[&str]) -> Outcome {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    sandbox.write("shelf/mine.eids", A).write("font.ttf", usual_font()).write("patterns", "明\n");
    let choosers: Vec<String> = mode.chosen_by.iter().map(|&flag| sample(flag)).collect();
    let choosers: Vec<&str> = choosers.iter().map(String::as_str).collect();
    sandbox.pipe("明\n", &[&choosers, options, operands(mode.kind)].concat())
}

/// The output, but for a page's title, which quotes the command.
fn untitled(outcome: &Outcome) -> &[u8] {
    let start = outcome.stdout.windows(6).position(|tag| tag == b"<main>");
    &outcome.stdout[start.unwrap_or(0)..]
}

/// Checks that adding `flag` to a command does what the cell says.
fn try_cell(cell: Cell, flag: Flag, mode: &ModeColumn, options: &[&str], plain: &Outcome) {
    let option = sample(flag);
    let outcome = run_mode(mode, &[options, &[&option]].concat());
    let warning = format!("warning: --{} has no effect", flag.spec().name());
    let context = format!("{option} in {:?} {options:?}: {}", mode.kind, outcome.stderr);
    match cell {
        Cell::Refused => assert!(outcome.status == 2 && outcome.stdout.is_empty(), "{context}"),
        Cell::ForPictures => {
            try_cell(Cell::Ignored, flag, mode, options, plain);
            for shape in ["--draw", "--html"] {
                let drawn = run_mode(mode, &[shape, &option]).has_status(0).says_nothing();
                assert!(drawn.text().contains("U+660E"), "{context}");
            }
        }
        Cell::Ignored => {
            assert!(outcome.stderr.contains(&warning), "{context}");
            assert!(untitled(&outcome) == untitled(plain) && outcome.status == plain.status, "{context}");
        }
        Cell::Serves => assert!(!outcome.stderr.contains(&warning), "{context}"),
    }
}

#[test]
fn every_row_has_a_mark_for_each_column() {
    for (place, mode) in MODES.iter().enumerate() {
        assert_eq!(mode.kind as usize, place);
    }
    for spec in specs() {
        let marks: Vec<&str> = row(spec.flag).split_whitespace().collect();
        assert_eq!(marks.len(), MODES.len() + SHAPES.len(), "{:?}", spec.flag);
        assert!(marks.iter().all(|mark| ["+", ".", "p", "x"].contains(mark)), "{:?}", spec.flag);
    }
}

/// The mode of a command that has the options of `mode`, and `flag` too.
fn mode_with(mode: &ModeColumn, flag: Flag) -> &'static ModeColumn {
    let is_given = |chooser: &Flag| *chooser == flag || mode.chosen_by.contains(chooser);
    MODES.iter().rfind(|other| other.chosen_by.iter().all(is_given)).unwrap()
}

#[test]
fn each_option_is_served_warned_of_or_refused_in_each_mode_as_the_table_says() {
    for mode in &MODES {
        // JSON and -l between them serve every option that some shape of the mode does.
        let shape: &[&str] = match mode.kind {
            ModeKind::Duplicates | ModeKind::Resolve => &["-q"],
            _ if mode.is_search => &["-l"],
            _ => &[],
        };
        let plain = run_mode(mode, shape).has_status(0).says_nothing();
        for flag in specs().map(|spec| spec.flag).filter(|flag| !DOCUMENTS.contains(flag)) {
            if mode_with(mode, flag).kind == mode.kind {
                try_cell(in_mode(flag, mode.kind), flag, mode, shape, &plain);
            }
        }
    }
}

#[test]
fn each_option_is_served_warned_of_or_refused_in_each_shape_as_the_table_says() {
    for (shape, kind, options) in SHAPES {
        let mode = &MODES[kind as usize];
        let plain = run_mode(mode, options).has_status(0).says_nothing();
        for flag in specs().map(|spec| spec.flag) {
            let depends_on_shape = SHAPES.iter().any(|other| in_shape(flag, other.0) != Cell::Serves);
            if depends_on_shape && in_mode(flag, kind) == Cell::Serves {
                try_cell(in_shape(flag, shape), flag, mode, options, &plain);
            }
        }
    }
}

#[test]
fn values_that_suit_any_output_get_no_warning() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--color=auto", "--heads", "明", "a.eids"]).prints("明\n");
    sandbox.run(&["-crawnc", "--heads", "明", "a.eids"]).prints("明\n");
}

#[test]
fn filtering_out_every_input_never_installs_the_built_in_dictionary() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    sandbox.write("t.tsv", "杏\t⿱木口\n").run(&["--install=mine", "t.tsv"]).prints("");
    sandbox.run(&["--install=mine", "--region=j", "--include=*.csv", "t.tsv"]).fails("no file to read");
    sandbox.run(&["-dmine", "?"]).prints("【杏】⿱木口\n");
}

#[test]
fn a_tool_with_no_input_left_fails_and_reads_no_default() {
    let sandbox = Sandbox::new();
    sandbox.write("empty/notes.md", "x").write("bad.eids", "<x><y>;");
    for tool in ["--import", "--check", "-G", "--install=new"] {
        sandbox.pipe(A, &[tool, "-r", "empty"]).fails("no file to read");
        sandbox.pipe(A, &[tool, "--exclude=bad*", "bad.eids"]).fails("no file to read");
        sandbox.pipe(A, &[tool, "-r", "--exclude-dir=empty", "empty"]).fails("no file to read");
    }
    sandbox.pipe(A, &["--exclude=a*", "明", "a.eids"]).finds_nothing();
    sandbox.run(&["--like", "--exclude=a*", "日月", "a.eids"]).finds_nothing();
}

#[test]
fn the_last_format_counts_even_after_text() {
    let sandbox = Sandbox::new();
    sandbox.pipe(A, &["--format=text", "--format=eids", "⿰木木"]).prints("【林】⿰木木\n");
    sandbox.pipe("山林\n", &["--format=eids", "--format=text", "⿰木木"]).prints("山林\n");
    sandbox.pipe(A, &["-t", "--format=eids", "明"]).fails("can't be used together");
}

#[test]
fn a_second_duplicates_adds_a_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("one.csv", "Serial,IDS\nA1,⿰日月\nA2,⿰鼎龜\n")
        .write("two.csv", "Serial,IDS\nB1,⿰鼎龜\n");
    let findings =
        sandbox.run(&["--duplicates=one.csv", "--duplicates=two.csv", "a.eids"]).has_status(0).text();
    let pairs: Vec<Vec<&str>> = findings.lines().map(|line| line.split('\t').take(3).collect()).collect();
    assert_eq!(pairs, [["A1", "same", "明"], ["B1", "same", "A2"]]);
}

/// These are the shortest forms that the first release took.
#[test]
fn no_new_option_spoils_an_abbreviation() {
    let abbreviations = [
        ("b", "bitvec-debug"),
        ("col", "color"),
        ("coo", "cooking"),
        ("dic", "dictionary"),
        ("disable-b", "disable-bdd"),
        ("disable-l", "disable-lambda"),
        ("disable-t", "disable-tree-match"),
        ("f", "font-chars"),
        ("g", "generate-index"),
        ("h", "help"),
        ("ignore-i", "ignore-indices"),
        ("s", "statistics"),
        ("u", "unicode-list"),
        ("v", "version"),
    ];
    let sandbox = Sandbox::new();
    for (shortest, name) in abbreviations {
        let answer = |name: &str| {
            let outcome = sandbox.run(&["--list-sets", &format!("--{name}")]);
            (outcome.status, outcome.stdout, outcome.stderr)
        };
        let expected = answer(name);
        for length in shortest.len()..name.len() {
            assert_eq!(answer(&name[..length]), expected, "--{}", &name[..length]);
        }
    }
}
