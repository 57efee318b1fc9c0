//! The options of `-t` that scripts and editors rely on. text.rs compares most of them with GNU grep at random.

use std::os::unix::fs::symlink;

use crate::sandbox::{Outcome, Sandbox, binary};

const TEXT: &str = "明天\n我想你，想家\r\n山\n水\n想\n";

#[test]
fn h_with_a_pattern_hides_file_names_and_alone_is_help() {
    let sandbox = Sandbox::new();
    sandbox.write("x", "想你\n").write("y", "想家\n");
    sandbox.run(&["-t", "-h", "想", "x", "y"]).prints("想你\n想家\n");
    sandbox.run(&["-hte想", "x", "y"]).prints("想你\n想家\n");
    assert!(sandbox.run(&["-t", "-h"]).has_status(0).text().contains("Usage"));
    assert!(sandbox.run(&["-h", "想", "x"]).has_status(0).text().contains("Usage"));
}

#[test]
fn a_column_counts_bytes_from_one_and_brings_the_line_number() {
    let sandbox = Sandbox::new();
    sandbox.pipe(TEXT, &["-t", "--column", "-m1", "-B1", "想"]).prints("1-明天\n2:4:我想你，想家\r\n");
    sandbox.pipe(TEXT, &["-t", "--column", "-ob", "想"]).prints("2:4:10:想\n2:13:19:想\n5:1:35:想\n");
    sandbox.pipe(TEXT, &["-t", "--column", "-v", "-m1", "想"]).prints("1:1:明天\n");
}

#[test]
fn digits_in_one_argument_are_one_number() {
    let sandbox = Sandbox::new();
    let text = "山\n".repeat(20) + "想\n";
    let lines =
        |options: &[&str]| sandbox.pipe(&text, &[options, &["-t", "想"]].concat()).text().lines().count();
    assert_eq!(
        [lines(&["-12"]), lines(&["-1", "-2"]), lines(&["-1n2"]), lines(&["-12", "-B3"])],
        [13, 3, 3, 4]
    );
    sandbox.run(&["-2", "明", "a.eids"]).fails("needs -t");
}

#[test]
fn a_late_zero_byte_makes_a_file_and_a_pipe_alike_have_no_match() {
    let sandbox = Sandbox::new();
    let text = format!("想\n{}\0\n", "山\n".repeat(50_000));
    sandbox.write("late", &text);
    for input in ["late", "-"] {
        let count = |kind: &str| sandbox.pipe(&text, &["-t", "--count", kind, "想", input]);
        count("--binary-files=without-match").has_output("0\n").has_status(1);
        count("--binary-files=binary").prints("1\n");
    }
}

#[test]
fn only_capital_r_follows_links_and_it_survives_a_loop() {
    let sandbox = Sandbox::new();
    sandbox.write("d/own", "想\n").write("elsewhere/far", "想\n");
    symlink("../elsewhere", sandbox.path("d/link")).unwrap();
    symlink("../d", sandbox.path("elsewhere/back")).unwrap();
    sandbox.run(&["-trl", "想", "d"]).prints("d/own\n");
    let followed = sandbox.run(&["-tRl", "想", "d"]).has_output("d/link/far\nd/own\n");
    followed.has_status(0).says("d/link/back: recursive directory loop");

    symlink("nowhere", sandbox.path("d/broken")).unwrap();
    sandbox.run(&["-tRl", "想", "d"]).has_status(2).says("d/broken: No such file");
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "needs GNU grep")]
fn grep_colors_gives_the_codes_that_gnu_grep_does() {
    let values = [
        "ms=04;32",
        "mt=44:fn=34:ln=33:bn=1:se=",
        "sl=1:cx=2:mc=7",
        "sl=1:cx=2:rv:ne",
        "ms=:sl=4",
        "ms=32:fn=x:ln=1",
    ];
    let options: [&[&str]; 6] =
        [&[], &["-Hnb", "-1"], &["-v", "-A1"], &["-onH"], &["-l"], &["--count", "-H"]];
    for value in values {
        let sandbox = Sandbox::new().with_variable("GREP_COLORS", value);
        sandbox.write("s", format!("{TEXT}\n\n\n\n想了\n"));
        for options in options {
            let arguments = [&["--color=always", "想", "s"], options].concat();
            let theirs = Outcome::of(sandbox.command("grep").args(&arguments), b"");
            sandbox.run(&[&["-t"], &arguments[..]].concat()).prints(&theirs.text());
        }
    }
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "elsewhere Rust's runtime hides a closed stream")]
fn a_closed_standard_input_is_trouble_and_not_an_empty_file() {
    let sandbox = Sandbox::new();
    for arguments in
        ["明", "-t 明", "--batch -d", "--like --batch", "--check", "-G", "--import -", "-d --file=-"]
    {
        let script = format!("exec \"$0\" {arguments} <&-");
        Outcome::of(sandbox.command("sh").args(["-c", &script]).arg(binary()), b"")
            .fails("Bad file descriptor");
    }
    let script = "exec \"$0\" 明 a.eids <&-";
    Outcome::of(sandbox.command("sh").args(["-c", script]).arg(binary()), b"").prints("【明】⿰日月\n");
}
