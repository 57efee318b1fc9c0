//! Files that are large enough to be mapped: many at once, and ones that change under a search.

use std::fs::{self, OpenOptions};
use std::io::{Read, Write};
use std::path::Path;
use std::process::Output;

use crate::sandbox::{A, Outcome, Sandbox, binary};

const LINE: &str = "思いがけない知らせが届いた。\n";
const LINES: usize = 100_000;

/// Changes the file while the search waits on its full pipe.
fn search_during(content: &[u8], arguments: &[&str], change: impl Fn(&Path)) -> Output {
    let sandbox = Sandbox::new();
    sandbox.write("file", content);
    let mut child = sandbox.command(binary()).args(arguments).arg("file").spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    change(&sandbox.path("file"));
    child.wait_with_output().unwrap()
}

#[test]
fn a_file_that_is_rewritten_longer_under_a_search_is_an_error() {
    let text = LINE.repeat(LINES);
    let cases: [(Vec<u8>, &[&str]); 3] = [
        (text.clone().into(), &["-t", "思"]),
        // With offsets every line is decoded, and so is read from the file in its turn.
        (encoding_rs::SHIFT_JIS.encode(&text).0.into(), &["-tb", "思"]),
        (A.repeat(LINES).into(), &["?"]),
    ];
    for (content, arguments) in cases {
        // The file is never shorter than its map, so only its content can show the change.
        let output = search_during(&content, arguments, |path| {
            let mut file = OpenOptions::new().write(true).open(path).unwrap();
            file.write_all(&b"x\n".repeat(content.len())).unwrap();
        });
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("file: it was cut short or rewritten"));
    }
}

#[test]
fn a_text_that_is_added_to_or_replaced_is_searched_as_it_was() {
    let text = LINE.repeat(LINES);
    let append = |path: &Path| {
        OpenOptions::new().append(true).open(path).unwrap().write_all("思\n".as_bytes()).unwrap();
    };
    let replace = |path: &Path| {
        fs::write(path.with_extension("new"), "思\n").unwrap();
        fs::rename(path.with_extension("new"), path).unwrap();
    };
    for change in [append as fn(&Path), replace] {
        let output = search_during(text.as_bytes(), &["-t", "思"], change);
        assert_eq!(output.status.code(), Some(0));
        assert!(output.stdout == text.as_bytes()[1..]);
    }
}

#[test]
fn more_files_can_be_ranked_than_can_be_open() {
    let sandbox = Sandbox::new();
    for number in 0..40 {
        sandbox.write(format!("many/{number}.eids"), A.repeat(1_000));
    }
    let mut shell = sandbox.command("sh");
    shell
        .args(["-c", "ulimit -n 20 && exec \"$0\" --like --heads --no-filename --top=1 日月 many/*"])
        .arg(binary());
    Outcome::of(&mut shell, b"").prints("明\n");
}
