//! `--batch`.

use serde_json::Value;

use crate::sandbox::{Sandbox, gzip};

#[test]
fn each_pattern_is_answered_before_the_next_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("x.gz", gzip("【明】⿰日月\n\n\n【林】⿰\n木\n\n木"));
    let mut batch = sandbox.start(&["--batch", "x.gz"]);
    // From the fourth on, they use an index made in memory.
    for _ in 0..3 {
        batch.send("⿰??\r\n").expect(":⿰??:【明】⿰日月").expect(":⿰??:【林】⿰木木").expect("");
        batch.send("\n森\r").expect("");
    }
    assert_eq!(batch.close(), 0);
}

#[test]
fn an_index_is_made_in_memory_after_three_patterns() {
    let output =
        Sandbox::new().pipe("明\n".repeat(5), &["--batch", "--count", "--statistics", "a.eids"]).text();
    let tested = output.lines().filter_map(|line| line.strip_prefix("STATS ")?.split(' ').nth(3));
    assert_eq!(tested.collect::<Vec<_>>(), ["2", "2", "2", "0", "0"]);
}

#[test]
fn counts_heads_and_names_take_a_line_a_pattern() {
    let sandbox = Sandbox::new();
    let answers =
        |options: &[&str]| sandbox.pipe("...木\n鬱", &[&["--batch", "b.eids", "a.eids"], options].concat());
    answers(&["--count"]).prints("...木\t2\n鬱\t0\n");
    answers(&["--heads"]).prints("...木\t森 林\n鬱\t\n");
    answers(&["--heads", "--sort=strokes"]).prints("...木\t林 森\n鬱\t\n");
    answers(&["--heads", "-vm1"]).prints("...木\t早 明\n鬱\t森 明\n");
    answers(&["-l"]).prints("...木\tb.eids a.eids\n鬱\t\n");
    answers(&["-q"]).prints("");
    sandbox.pipe("鬱\n", &["--batch", "a.eids"]).has_output("\n").has_status(1);
}

#[test]
fn a_bad_pattern_gets_an_empty_answer_and_the_rest_go_on() {
    let sandbox = Sandbox::new();
    let patterns = ["⿰日\n".as_bytes(), b"\xFF\n", "明\n".as_bytes()].concat();
    let heads = sandbox.pipe(&patterns, &["--batch", "--heads", "a.eids"]);
    heads
        .has_output("⿰日\t\n\u{FFFD}\t\n明\t明\n")
        .has_status(2)
        .says(":1:1: ⿰ lacks")
        .says(":2:1: the pattern isn't UTF-8");
    let json = sandbox.pipe(&patterns, &["--batch", "--json", "a.eids", "a.eids"]).text();
    let records: Vec<Value> = json.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(records[0]["error"].is_string() && records[0]["count"] == 0 && records[2]["error"].is_null());
    assert!(
        records[2]["pattern"] == "明" && records[2]["count"] == 2 && records[2]["matches"][1]["head"] == "明"
    );
}

#[test]
fn it_needs_something_to_search() {
    let sandbox = Sandbox::new();
    sandbox.pipe("明\n", &["--batch"]).fails("name a file");
    sandbox.pipe("明\n", &["--batch", "missing"]).fails("missing");
    sandbox.pipe("明\n", &["--batch", "-Ux"]).prints(":明:【明】(U+660E)\n\n");
}
