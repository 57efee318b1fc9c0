//! What only the Windows build does. Elsewhere these are ignored, and .ci/cross-test runs them under Wine.

use std::fs::{self, File};
use std::io::Read;
use std::ops::Range;

use crate::sandbox::{A, B, Outcome, Sandbox, binary, large_dictionary};

/// Where an index's header has its dictionary's stamp.
const STAMP_FIELD: Range<usize> = 40..56;

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn a_file_is_not_searched_into_itself() {
    let sandbox = Sandbox::new();
    let appended = || File::options().append(true).open(sandbox.path("a.eids")).unwrap();
    let input = File::open(sandbox.path("a.eids")).unwrap();

    // Without the check, the limit keeps the file from growing for ever.
    Outcome::of(sandbox.command(binary()).args(["-m99", "?"]).stdin(input).stdout(appended()), b"")
        .fails("also the output");
    Outcome::of(sandbox.command(binary()).args(["-m99", "?", "a.eids"]).stdout(appended()), b"")
        .fails("also the output");
    assert_eq!(sandbox.read("a.eids"), A);
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn wildcards_are_expanded_in_files_and_not_in_patterns() {
    let sandbox = Sandbox::new();
    sandbox.write("s/t/[1].EIDS", B).write("x", "");
    sandbox.run(&["-l", "?", "*.eids"]).prints("a.eids\nb.eids\n");
    sandbox.run(&["-l", "?", "?.EIDS"]).prints("a.eids\nb.eids\n");
    sandbox.run(&["-l", "?", r"s\*\[1].*"]).prints("s\\t\\[1].EIDS\n");
    sandbox.run(&["?", "*.txt"]).fails("*.txt: no file matches");
    sandbox.run(&["?", "*.eids", "--output=b.eids"]).fails("is an input");
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn globs_take_either_slash_and_either_case() {
    let sandbox = Sandbox::new();
    sandbox.write("s/t/mine.eids", A).write("s/UP.EIDS", A);
    sandbox.run(&["-l", "--exclude=mine.eids", "明", r"s\t\mine.eids"]).finds_nothing();
    sandbox.run(&["-l", r"--exclude=T\*.EIDS", "明", "s/t/mine.eids"]).finds_nothing();
    sandbox.run(&["-lr", r"--exclude-dir=T\", "明", "s"]).prints("s\\UP.EIDS\n");

    sandbox.run(&["-G", r"s\UP.EIDS", r"--output=s\UP.bvec"]).prints("");
    sandbox.run(&["--bitvec-debug", "明", r"s\UP.EIDS"]).has_status(0);
    sandbox.with_variable("IDSGREP_DICTDIR", "s").run(&["-dup", "--heads", "明"]).prints("明\n");
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn single_quotes_from_cmd_are_explained() {
    let sandbox = Sandbox::new();
    let commands: [&[&str]; _] = [
        &["-d", "'⿱?心'"],
        &["-d", "-Q", "'Sun", "just", "left", "of", "Moon'"],
        &["--like", "'tree", "eye", "heart'"],
        &["--include='*.eids'", "明", "a.eids"],
    ];
    for command in commands {
        assert_ne!(sandbox.run(command).says("use double ones").status, 0);
    }
    sandbox.run(&["'", "a.eids"]).finds_nothing();
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn a_pipe_that_has_lost_its_han_characters_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.pipe("...?\r\n", &["--batch", "--count", "a.eids"]).says("$OutputEncoding");
    sandbox.pipe("????\r\n", &["-t", "⿱?心"]).says("$OutputEncoding");
    sandbox.pipe("⿰?月\r\n", &["--batch", "--count", "a.eids"]).prints("⿰?月\t1\n");
    sandbox.pipe("What?\r\n", &["-t", "⿱?心"]).finds_nothing();
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn a_name_that_no_file_can_have_is_explained() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    sandbox.run(&["--install=NUL", "a.eids"]).fails("keeps the name NUL for a device");
    sandbox.run(&["--install=com1.old", "a.eids"]).fails("keeps the name com1 for a device");
    sandbox.run(&["--install=a?b", "a.eids"]).fails("allows no ? in a file's name");
    sandbox.run(&["--install=common", "a.eids"]).prints("");
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn a_dictionary_can_be_replaced_and_removed_while_it_is_searched() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    let large = large_dictionary();
    sandbox.write("large.eids", &large);

    for change in [&["--install=mine", "a.eids"][..], &["--uninstall=mine"]] {
        sandbox.run(&["--install=mine", "large.eids"]).prints("");
        // Nothing reads the search's output yet, so it waits with its files mapped.
        let mut search = sandbox.command(binary()).args(["-dmine", "?"]).spawn().unwrap();
        let mut first_byte = [0];
        search.stdout.as_mut().unwrap().read_exact(&mut first_byte).unwrap();

        sandbox.run(change).prints("");
        let rest = search.wait_with_output().unwrap().stdout;
        assert!([&first_byte, &rest[..]].concat() == large.as_bytes());
    }
    sandbox.run(&["--install=mine", "a.eids"]).prints("");
    sandbox.run(&["-dmine", "?"]).prints(A);
    assert_eq!(sandbox.names_in("shelf"), ["mine.bvec", "mine.eids"]);
}

#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn an_index_has_its_dictionarys_stamp() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "shelf");
    let has_stamp = |index: &[u8]| index[STAMP_FIELD].iter().any(|&byte| byte != 0);
    sandbox.run(&["--install=mine", "a.eids"]).prints("");

    assert!(has_stamp(&fs::read(sandbox.path("shelf/mine.bvec")).unwrap()));
    assert!(has_stamp(&sandbox.run(&["-G", "a.eids"]).stdout));
    assert!(!has_stamp(&sandbox.pipe(A, &["-G"]).stdout));
}

/// Every Windows has a font with Han characters, and Wine has those of the system under it.
#[test]
#[cfg_attr(not(windows), ignore = "needs the Windows build")]
fn an_installed_font_is_found() {
    let record = Sandbox::new().run(&["-d", "--draw", "--json", "明"]).has_status(0).text();
    assert!(record.contains("<svg") && record.contains(r#""built":false"#), "{record}");
}
