//! `--output=FILE`.

use std::fs::File;

use crate::sandbox::{A, Outcome, Sandbox, binary};

#[test]
fn the_file_gets_what_standard_output_would() {
    let sandbox = Sandbox::new();
    sandbox.write("found.txt", "what was here before, which is longer than the answer");
    sandbox.run(&["--output=found.txt", "明", "a.eids"]).prints("");
    assert_eq!(sandbox.read("found.txt"), "【明】⿰日月\n");

    sandbox.run(&["--output=found.txt", "心", "a.eids"]).finds_nothing();
    assert_eq!(sandbox.read("found.txt"), "");
    sandbox.run(&["--output=-", "--heads", "明", "a.eids"]).prints("明\n");
    assert_eq!(sandbox.names_in(""), ["a.eids", "b.eids", "found.txt"]);
}

#[test]
fn an_index_written_so_is_used() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-G", "a.eids", "--output=a.bvec"]).prints("");
    sandbox.run(&["--bitvec-debug", "--heads", "明", "a.eids"]).has_status(0).has_output("明\n");
}

#[test]
fn a_command_that_fails_leaves_the_file_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.txt", "precious");
    sandbox.run(&["--output=kept.txt", "⿰木", "a.eids"]).fails("pattern");
    sandbox.run(&["--output=kept.txt", "明", "a.eids", "absent.eids"]).fails("kept.txt is left as it was");
    sandbox.run(&["--output=nowhere/x.txt", "明", "a.eids"]).fails("can't write nowhere/x.txt");

    assert_eq!(sandbox.read("kept.txt"), "precious");
    assert_eq!(sandbox.names_in(""), ["a.eids", "b.eids", "kept.txt"]);
}

#[test]
fn an_input_is_never_written_over() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-G", "a.eids", "--output=./a.eids"]).fails("is an input");
    sandbox.run(&["--file=a.eids", "b.eids", "--output=a.eids"]).fails("is an input");

    let mut command = sandbox.command(binary());
    command.args(["明", "--output=a.eids"]).stdin(File::open(sandbox.path("a.eids")).unwrap());
    Outcome::of(&mut command, b"").fails("is an input");
    assert_eq!(sandbox.read("a.eids"), A);
}

#[test]
fn an_index_that_a_shell_saved_as_text_gets_a_warning() {
    let sandbox = Sandbox::new();
    let index = sandbox.run(&["-G", "a.eids"]).has_status(0).stdout;
    let as_utf16: Vec<u8> = index.iter().flat_map(|&byte| [byte, 0]).collect();
    sandbox.write("a.bvec", [&[0xFF, 0xFE], &as_utf16[..]].concat());

    let outcome = sandbox.run(&["--heads", "明", "a.eids"]).has_status(0).has_output("明\n");
    outcome.says("a.bvec is ignored").says("idsgrep -G a.eids --output=a.bvec");
}
