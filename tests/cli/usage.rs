//! How options combine, and what a mode reads by default.

use crate::sandbox::{A, Sandbox};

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
