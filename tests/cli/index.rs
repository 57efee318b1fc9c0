//! `-G`, and when an index is and isn't trusted.

use std::fs::{self, File};

use crate::sandbox::{A, Sandbox, gzip, large_dictionary};

fn statistics(sandbox: &Sandbox, arguments: &[&str]) -> Vec<u64> {
    let output = sandbox.run(&[&["--statistics", "--count"], arguments].concat()).has_status(0).text();
    let fields: Vec<&str> = output.lines().last().unwrap().split(' ').collect();
    assert!(fields[0] == "STATS" && fields.len() >= 12 && fields[10].parse::<f64>().is_ok(), "{output}");
    fields[1..6].iter().map(|field| field.parse().unwrap()).collect()
}

#[test]
fn statistics_show_what_each_stage_let_through() {
    let sandbox = Sandbox::new();
    let counts = |options: &[&str]| statistics(&sandbox, &[options, &["-dhan", "-Q"], &[LOOSE]].concat());
    // An `@` of ten items has no exact formula, so the filters and the matcher have work to do.
    const LOOSE: &str = "(木 or 日 or 魚) left of (頁 or `@⿱⿱⿱⿱⿱⿱⿱⿱⿱??????????`)";
    let [candidates, lambda, bdd, tested, selected] = counts(&[])[..] else { panic!() };
    assert!(candidates > lambda && lambda > bdd && bdd == tested && tested > selected && selected > 0);
    assert_eq!(counts(&["--disable-lambda"]), [candidates, candidates, bdd, bdd, selected]);
    assert_eq!(counts(&["--disable-bdd"]), [candidates, lambda, lambda, lambda, selected]);
    assert_eq!(counts(&["--disable-tree-match"]), [candidates, lambda, bdd, bdd, bdd]);
    let all_entries = statistics(&sandbox, &["-dhan", "?"])[4];
    assert_eq!(counts(&["-I"]), [0, 0, 0, all_entries, selected]);
    assert_eq!(statistics(&sandbox, &["-dhan", "⿱?心"]), [858, 858, 858, 0, 858]);
}

#[test]
fn watching_a_search_leaves_its_route_alone() {
    let sandbox = Sandbox::new();
    for options in [&["--heads"][..], &["--json"], &["-ccooked"], &["--region=j"], &["--statistics"]] {
        sandbox
            .run(&[options, &["--bitvec-debug", "-d", "⿱?心"]].concat())
            .says("parse nothing")
            .says(" 0 tested")
            .has_status(0);
    }
}

#[test]
fn a_version_1_index_is_still_used() {
    is_used(include_bytes!("../fixtures/version1.bvec"));
}

#[test]
fn a_version_2_index_is_still_used() {
    is_used(include_bytes!("../fixtures/version2.bvec"));
}

fn is_used(index: &[u8]) {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", include_bytes!("../fixtures/version1.eids")).write("x.bvec", index);
    let cases = [
        ("...木", "林\n森\n想\n東\n杏\n呆\n休\n"),
        ("⿱?⿰日?", "萌\n晶\n"),
        ("@⿱厶⿱口心", "怠\n"),
        ("...<CDP-8BF0>(x)", "葛\u{E0100}\n"),
        ("...([あした] tomorrow)", "明日\n"),
        ("⿰木=;", "林\n"),
    ];
    for (pattern, heads) in cases {
        sandbox.run(&["--bitvec-debug", "--heads", pattern, "x.eids"]).has_output(heads).has_status(0);
    }
    sandbox.run(&["--bitvec-debug", "-i", "葛", "--count", "x.eids"]).has_output("1\n").has_status(0);
    sandbox.run(&["⿱木口", "x.eids"]).prints("【杏】⿱木口\n");
}

#[test]
fn an_edit_that_keeps_the_length_and_time_is_noticed() {
    let sandbox = Sandbox::new();
    for _ in 0..20 {
        sandbox.write("a.eids", A).index("a.eids");
        let modified = fs::metadata(sandbox.path("a.eids")).unwrap().modified().unwrap();
        sandbox.write("a.eids", A.replace('月', "心"));
        File::options().write(true).open(sandbox.path("a.eids")).unwrap().set_modified(modified).unwrap();
        sandbox.run(&["...心", "a.eids"]).prints("【明】⿰日心\n");
    }
    sandbox.run(&["--bitvec-debug", "...心", "a.eids"]).fails("made from other bytes");
}

#[test]
fn a_copy_keeps_its_index_and_a_foreign_one_is_ignored() {
    let sandbox = Sandbox::new();
    let index = sandbox.pipe(A, &["--generate-index"]).has_status(0).stdout;
    sandbox
        .write("copy.eids", A)
        .write("copy.bvec", &index)
        .run(&["--bitvec-debug", "-q", "明", "copy.eids"])
        .has_status(0);
    for foreign in [&index[..], b"", b"IDSgrep\0 and more", &index[..50]] {
        sandbox.write("b.bvec", foreign).run(&["早", "b.eids"]).prints("【早】⿱日十\n");
        sandbox.run(&["--bitvec-debug", "早", "b.eids"]).fails("no usable index");
    }
}

#[test]
fn damage_met_in_the_middle_of_a_search_loses_and_repeats_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", large_dictionary()).index("x.eids");
    let index = fs::read(sandbox.path("x.bvec")).unwrap();
    for pattern in ["...心", "⿱?⿰日?"] {
        let expected = sandbox.run(&["-I", pattern, "x.eids"]).has_status(0).stdout;
        for at in (1..30).map(|step| index.len() * step / 30) {
            let mut damaged = index.clone();
            damaged[at] = !damaged[at];
            let outcome = sandbox.write("x.bvec", damaged).run(&[pattern, "x.eids"]);
            assert!(outcome.says_nothing().has_status(0).stdout == expected, "byte {at}");
        }
    }
}

#[test]
fn faults_are_reported_with_an_index_as_without() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", "【明】⿰日月\n<x><y>;\n【早】⿱日\n【林】⿰木木\n");
    let indexing =
        sandbox.run(&["-G", "x.eids"]).has_status(2).says("x.eids:2:1:").says("warning: x.eids:3:1:");
    sandbox.write("x.bvec", indexing.stdout);
    sandbox.run(&["--bitvec-debug", "心", "x.eids"]).fails("x.eids:2:1: this head has no functor");
}

#[test]
fn only_plain_eids_can_be_indexed() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", gzip(A)).run(&["-G", "x.eids"]).fails("--install");
    sandbox.write("t", "明\t⿰日月\n").run(&["-G", "t"]).fails("--install");
}
