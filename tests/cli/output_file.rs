//! `--output=FILE`.

use std::fs::{self, File};

use crate::outline_font::{collection_of_twins, usual_font};
use crate::sandbox::{A, B, Outcome, Sandbox, binary};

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
fn an_input_that_the_command_does_not_spell_out_is_never_written_over() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", "d");
    let font = collection_of_twins(usual_font());
    sandbox.write("d/a.eids", A).write("d/b.eids", B).write("f.ttc", &font).index("d/a.eids");
    let index = fs::read(sandbox.path("d/a.bvec")).unwrap();

    for arguments in [
        &["-r", "明", "d", "--output=d/a.eids"][..],
        &["-r", "明", "d", "--top=1", "--output=d/b.eids"],
        &["-t", "-r", "-s", "明", "d", "--output=d/b.eids"],
        &["-da", "-q", "明", "--output=d/a.eids"],
        &["明", "d/a.eids", "--output=d/a.bvec"],
        &["-f", "f.ttc#0", "#1", "a.eids", "--output=f.ttc"],
        &["--set=f.ttc#0", "?", "a.eids", "--output=f.ttc"],
    ] {
        sandbox.run(arguments).fails("is an input");
    }
    assert_eq!([sandbox.read("d/a.eids"), sandbox.read("d/b.eids")], [A, B]);
    assert_eq!(["f.ttc", "d/a.bvec"].map(|name| fs::read(sandbox.path(name)).unwrap()), [font, index]);
}

#[test]
fn the_query_library_is_never_written_over() {
    let sandbox = Sandbox::new();
    // These are its places on Unix and on Windows.
    let libraries = [".config/idsgrep/library", "idsgrep/library"];
    for library in libraries {
        sandbox.write(library, "Plant is 木;");
    }
    for command in
        [&["-Q", "contains Plant", "a.eids"][..], &["-Q", "contains 木", "a.eids"], &["--list-names"]]
    {
        let is_refused = |library| {
            let outcome = sandbox.run(&[command, &[&format!("--output={library}")]].concat());
            outcome.stderr.contains("is an input") && sandbox.read(library) == "Plant is 木;"
        };
        assert!(libraries.into_iter().any(is_refused), "{command:?}");
    }
}

#[test]
fn a_search_of_the_folder_passes_over_the_unfinished_file() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-t", "-r", "早", "--output=hits"]).prints("");
    assert_eq!(sandbox.read("hits"), "b.eids:【早】⿱日十\n");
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
