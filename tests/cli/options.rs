//! IDSgrep's own options, and how arguments are read.

use crate::sandbox::{A, Sandbox};

#[test]
fn the_built_in_dictionary_has_all_of_unicode_17() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["-d", "--heads", "?"]).text().lines().count(), 101_996);
    let above_heart = sandbox.run(&["-d", "--heads", "⿱?心"]).text();
    assert!(above_heart.contains('忽') && above_heart.contains('恋') && !above_heart.contains('応'));
    sandbox.run(&["-d", "--heads", "⿰魚否"]).prints("𳍐\n");
    sandbox.run(&["-d", "--heads", "⿰言吾"]).prints("語\n");
    sandbox.run(&["-d", "一"]).prints("【一】;\n");
    sandbox.run(&["-d", "--count", "梅"]).prints("2\n");
    sandbox.run(&["-d", "--count", "--region=j", "&梅⿰木毎"]).prints("1\n");
}

#[test]
fn arguments_are_read_as_getopt_long_reads_them() {
    let sandbox = Sandbox::new().with_variable("IDSGREP_DICTDIR", ".");
    for arguments in [
        &["-Idb", "早"][..],
        &["早", "--dict=b"],
        &["-Cdb", "--", "早"],
        &["--cook", "raw", "-e早", "b.eids"],
    ] {
        sandbox.run(arguments).prints("【早】⿱日十\n");
    }
    sandbox.run(&["-d", "早"]).prints(":b.eids:【早】⿱日十\n");
    sandbox.run(&["-e=⿱日十", "b.eids"]).prints("【早】⿱日十\n");
    sandbox.run(&["--head", "早"]).fails("did you mean --heads?");
    sandbox.run(&["--di", "早"]).fails("could be --dictionary or --disable-lambda");
    sandbox.run(&["--heads=yes", "早"]).fails("--heads");
    sandbox.run(&["-z", "早"]).fails("unknown option -z");
    sandbox.run(&["早", "-m"]).fails("-m needs");
    sandbox.run(&["--json", "--tree", "早"]).fails("--json and --tree can't be used together");
    sandbox.run(&[]).fails("Usage");
}

#[test]
fn bad_values_are_refused_before_any_search() {
    let sandbox = Sandbox::new();
    let cases = [
        ("-c明", "--count"),
        ("-c13", "digit 2 must be from 0 to 2"),
        ("-Uq", "q is not one of"),
        ("-dzzz", "the names are han"),
        ("-fa.eids", "--file"),
        ("-mx", "whole number"),
        ("--color=red", "auto, always or never"),
        ("--sort=size", "common, strokes, codepoint"),
        ("--region=japan", "one letter"),
        ("--format=csv", "table"),
        ("--encoding=klingon", "shift_jis"),
        ("--completions=csh", "bash, zsh, fish"),
    ];
    for (option, message) in cases {
        sandbox.run(&[option, "?", "a.eids"]).fails(message);
    }
}

#[test]
fn a_bad_pattern_shows_the_place_and_the_fix() {
    let sandbox = Sandbox::new();
    sandbox.run(&["⿱木⿰日"]).fails("pattern:1:3: ⿰ lacks 1 operand").says("\n  ⿱木⿰日\n      ^\n");
    sandbox.run(&["明林"]).fails("<明林>;").says("-p 明林");
    sandbox.run(&["-d", "cjk", "萌"]).fails("-dcjk");
    sandbox.run(&["-d", "e", "萌"]).fails("write -de,");
    sandbox.run(&["--color", "always", "明"]).fails("--color=always");
    sandbox.run(&["--import", "--json"]).fails("--json is for searches");
    sandbox.run(&["Sun above Moon"]).fails("add -Q");
    sandbox.run(&["/([)"]).fails("bad regex '['");
    sandbox.run(&["..日"]).fails("three dots");
    sandbox.run(&[r"\xZZ"]).fails("bad escape");
    sandbox.run(&[" "]).fails("empty");
}

#[test]
fn a_pattern_may_be_typed_with_an_input_method() {
    let sandbox = Sandbox::new();
    sandbox.pipe(A, &["\u{3000}⿰日？ \n"]).prints("【明】⿰日月\n");
    sandbox.pipe("⿰日月\n⿰日？\n", &[r"⿰日\？"]).prints("⿰日？\n");
}

#[test]
fn each_matching_operator_works() {
    let (sandbox, entries) =
        (Sandbox::new(), "【明】⿰日月\n【怠】⿱⿱厶口心\n【𠄏】⿿了\n【?】,?(a gloss)\n");
    let cases = [
        ("...口", "怠"),
        ("*[lr]月日", "明"),
        ("&!明|⿰??.rotate.?", "𠄏"),
        ("@⿱厶⿱口心", "怠"),
        ("...=?", "?"),
        (".../(^a gl)", "?"),
        ("/<^[明暗]$>;", "明"),
    ];
    for (pattern, head) in cases {
        sandbox.pipe(entries, &["--heads", pattern]).prints(&format!("{head}\n"));
    }
}

#[test]
fn raw_output_keeps_every_byte_and_rawnc_keeps_aliases() {
    let sandbox = Sandbox::new();
    let entry = [&b"[lr]a\xFF"[..], "日 \t\r\n\n".as_bytes()].concat();
    assert_eq!(sandbox.pipe([b" ", &entry[..], b"b"].concat(), &["⿰a日"]).stdout, entry);
    sandbox.write("x.eids", "[lr]ab\n⿰ab\n").index("x.eids");
    sandbox.run(&["-crawnc", "[lr]ab", "x.eids"]).prints("[lr]ab\n");
    sandbox.run(&["[lr]ab", "x.eids"]).prints("[lr]ab\n⿰ab\n");
}

#[test]
fn cooked_modes_rewrite_entries() {
    let sandbox = Sandbox::new();
    let cases = [
        ("cooked", "【\\x{2000B}】⿱木<林>⿰木木\n"),
        ("ascii", "<\\x{2000B}>[tb]\\X6728<\\X6797>[lr]\\X6728\\X6728\n"),
        ("indent", "【\\x{2000B}】⿱\n  木\n  <林>⿰\n    木\n    木\n\n"),
        ("2111100000", "〖𠀋〗［⿱］【木】（;）【林】［⿰］【木】（;）【木】（;）\0"),
    ];
    for (mode, expected) in cases {
        sandbox.pipe("<𠀋>[tb]木 <林>⿰木木", &["-c", mode, "?"]).prints(expected);
    }
    let long = "⿰日".repeat(20) + "月";
    sandbox.pipe(&long, &["-ccooked", "?"]).prints(&format!("{}\n   ⿰日月\n", "⿰日".repeat(19)));
}

#[test]
fn the_list_of_code_points_is_a_dictionary() {
    let sandbox = Sandbox::new();
    sandbox.run(&["-Uxdb", "A"]).prints("【A】(U+0041;65;Basic Latin)\n");
    sandbox.run(&["-U", "明", "a.eids"]).prints("【明】;\n【明】⿰日月\n");
    sandbox.run(&["-U", "--count", "-v", "A"]).prints("1112063\n");
    sandbox.run(&["-Uxd", "-Hnm1", "/(U\\\\+E000)"]).prints(":unicode::55297:【\\XE000】(U+E000;57344)\n");
    sandbox.run(&["-U", "-i", "--heads", "日"]).prints("⺜\n⽇\n日\n");
}

#[test]
fn the_help_the_manual_page_and_the_completions_have_every_option() {
    let sandbox = Sandbox::new();
    let summary = sandbox.run(&["-h"]).has_status(0).text();
    assert!(summary.lines().count() < 24 && summary.find("Examples") < summary.find("Options"));
    for option in ["--like", "-p", "-Q", "-t", "--resolve", "--draw", "--html"] {
        assert!(summary.contains(&format!(" {option} ")), "{option}");
    }
    let help = sandbox.run(&["--help"]).has_status(0).text();
    assert!(help.contains("⿳XYZ  {tcb}") && help.contains("...X   .anywhere."));
    let is_name = |c: char| c.is_ascii_lowercase() || c == '-';
    let names: Vec<&str> =
        help.split(" --").skip(1).filter_map(|rest| rest.split(|c| !is_name(c)).next()).collect();
    assert!(names.len() > 45);
    for option in ["--man", "--completions=bash", "--completions=zsh", "--completions=fish"] {
        let text = sandbox.run(&[option]).has_status(0).text().replace("\\-", "-");
        assert_eq!(names.iter().find(|name| !text.contains(**name)), None, "{option}");
    }
    assert!(
        sandbox.run(&["-V"]).has_status(0).text().starts_with(concat!("idsgrep ", env!("CARGO_PKG_VERSION")))
    );
}
