//! `--output-dir`: each input is written whole, under its own name.

use std::fs;
use std::io::{Cursor, Read};

use flate2::read::GzDecoder;
use zip::ZipArchive;

use crate::sandbox::{Sandbox, gzip, zip};

const PICTURE: &[u8] = "\u{89}PNG\0\0[金*本]".as_bytes();

#[test]
fn a_folder_comes_out_with_all_its_files() {
    let sandbox = Sandbox::new();
    for number in 0..60 {
        sandbox.write(format!("book/part/{number}.txt"), format!("{number}[金*本]"));
    }
    sandbox
        .write("book/cover.png", PICTURE)
        .write("book/index.gz", gzip("⿰氵胡"))
        .write("more/end.txt", "⿰氵胡");
    sandbox.run(&["--resolve", "-r", "--output-dir=out", "book", "more/end.txt"]).prints("");

    assert_eq!(sandbox.names_in("out"), ["cover.png", "end.txt", "index.gz", "part"]);
    for number in 0..60 {
        assert_eq!(sandbox.read(&format!("out/part/{number}.txt")), format!("{number}鉢"));
    }
    assert_eq!(fs::read(sandbox.path("out/cover.png")).unwrap(), PICTURE);
    let mut index = String::new();
    GzDecoder::new(fs::File::open(sandbox.path("out/index.gz")).unwrap()).read_to_string(&mut index).unwrap();
    assert_eq!(index, "湖");
}

#[test]
fn an_archive_keeps_its_order_and_its_other_members() {
    let book = |text: &'static str| {
        [("mimetype", &b"application/epub+zip"[..]), ("b.png", PICTURE), ("a.xhtml", text.as_bytes())]
    };
    let sandbox = Sandbox::new();
    sandbox.write("book.epub", zip(&book("<p>[金*本]</p>")));
    sandbox.run(&["--resolve", "book.epub"]).fails("add --output-dir");
    sandbox.run(&["--resolve", "--output-dir=out", "book.epub"]).prints("");

    let mended = fs::read(sandbox.path("out/book.epub")).unwrap();
    let mut archive = ZipArchive::new(Cursor::new(&mended)).unwrap();
    for (number, (name, content)) in book("<p>鉢</p>").into_iter().enumerate() {
        let mut member = archive.by_index(number).unwrap();
        let mut bytes = Vec::new();
        member.read_to_end(&mut bytes).unwrap();
        assert_eq!((&*member.name().unwrap(), &bytes[..]), (name, content));
    }

    sandbox.run(&["--resolve", "--output-dir=again", "out/book.epub"]).prints("");
    assert_eq!(fs::read(sandbox.path("again/book.epub")).unwrap(), mended);
}

#[test]
fn no_input_and_no_other_output_is_written_over() {
    let sandbox = Sandbox::new();
    sandbox.write("a/x.txt", "[金*本]").write("b/x.txt", "⿰氵胡");
    sandbox.run(&["--resolve", "--output-dir=a", "a/x.txt"]).fails("it is an input");
    sandbox.run(&["--resolve", "--output-dir=out", "a/x.txt", "b/x.txt"]).fails("would both be written");
    sandbox.pipe("[金*本]", &["--resolve", "--output-dir=out"]).fails("has no name");
    assert_eq!(sandbox.read("a/x.txt"), "[金*本]");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn an_input_that_fails_halfway_leaves_the_earlier_output() {
    let whole = gzip("[金*本]\n".repeat(100_000));
    let sandbox = Sandbox::new();
    sandbox.write("cut.gz", &whole[..whole.len() / 2]).write("out/cut.gz", "earlier");
    sandbox.run(&["--resolve", "--output-dir=out", "cut.gz"]).fails("was not written");
    assert_eq!(sandbox.names_in("out"), ["cut.gz"]);
    assert_eq!(sandbox.read("out/cut.gz"), "earlier");
}

#[test]
fn each_picture_is_written_by_its_code_point() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-d", "--draw", "--output-dir=out", "-e", "朋", "-e", "明"]).has_status(0);
    assert_eq!(sandbox.names_in("out"), ["U+660E.svg", "U+670B.svg"]);
    assert!(sandbox.read("out/U+670B.svg").contains("<svg"));
}

#[test]
fn the_files_are_counted_by_character_and_their_flaws_are_told() {
    let sandbox = Sandbox::new();
    // No font has these private-use characters, and the first has two forms.
    let entries =
        "【\u{10FFF0}】⿰日\u{10FFFA}\n【\u{10FFF0}】⿱日\u{10FFFA}\n【\u{10FFF1}】⿰月\u{10FFFA}\n";
    let outcome = sandbox.pipe(entries, &["--draw", "--output-dir=out", "--top=2", "?"]);
    outcome.has_status(0).says("2 of the 2 pictures lack a part");
    assert_eq!(sandbox.names_in("out"), ["U+10FFF0.svg", "U+10FFF1.svg"]);
}
