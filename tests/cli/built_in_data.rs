//! The built-in readings, Japanese stroke counts and unifiable parts, and the credit for them.

use crate::sandbox::{Outcome, Sandbox};

fn read_as(reading: &str, character: &str) -> Outcome {
    Sandbox::new().run(&["-d", "--heads", &format!("--reading={reading}"), character])
}

#[test]
fn every_standard_mandarin_reading_finds_its_character() {
    for (reading, character) in
        [("chang", "长"), ("chang2", "長"), ("hang2", "行"), ("yuè", "乐"), ("chong", "重")]
    {
        read_as(reading, character).prints(&format!("{character}\n"));
    }
    read_as("chang4", "长").finds_nothing();
}

#[test]
fn the_customary_mandarin_reading_is_first_and_none_is_repeated() {
    let info = Sandbox::new().run(&["-d", "--info", "--region=g", "长"]).has_status(0).text();
    assert_eq!(info.split('\t').nth(4), Some("zhǎng cháng"));
}

#[test]
fn u_and_v_are_one_where_pinyin_has_only_one_of_them() {
    for (reading, character) in [("lue", "略"), ("LUE4", "略"), ("nuè", "虐"), ("jv4", "句"), ("xüe", "学")]
    {
        read_as(reading, character).prints(&format!("{character}\n"));
    }
    for (reading, character) in [("lue2", "略"), ("lu4", "律"), ("nu3", "女"), ("lv", "路")] {
        read_as(reading, character).finds_nothing();
    }
}

#[track_caller]
fn has_japanese_strokes(counts: &[(&str, u32)]) {
    let sandbox = Sandbox::new();
    for (character, count) in counts {
        let strokes = format!("--strokes={count}");
        sandbox.run(&["-d", "--heads", "--region=j", &strokes, character]).prints(&format!("{character}\n"));
    }
}

#[test]
fn japanese_strokes_are_counted_on_the_shapes_of_2004() {
    has_japanese_strokes(&[("謎", 17), ("箸", 15), ("葛", 12), ("牙", 4), ("辻", 6), ("餅", 15)]);
}

#[test]
fn a_2004_shape_that_unihan_lists_under_another_character_is_counted() {
    has_japanese_strokes(&[("漣", 14), ("煉", 13), ("櫛", 19), ("厩", 14)]);
}

#[test]
fn japanese_strokes_are_right_where_the_radical_and_the_rest_do_not_add_up() {
    has_japanese_strokes(&[("求", 7), ("収", 4), ("赳", 10)]);
}

fn duplicates_of(ids: &str) -> String {
    Sandbox::new().pipe(format!("Serial,IDS\nA1,{ids}\n"), &["--duplicates=-"]).says_nothing().text()
}

#[test]
fn a_form_that_differs_only_in_a_detail_of_shape_is_a_near_duplicate() {
    for (ids, encoded) in [("⿰木歳", '檅'), ("⿰女査", '㜁'), ("⿰魚亰", '鯨')] {
        let findings = duplicates_of(ids);
        assert!(findings.contains(&format!("A1\tnear\t{encoded}")), "{ids}: {findings}");
    }
}

#[test]
fn a_simplified_form_is_no_duplicate_of_the_traditional_one() {
    let sandbox = Sandbox::new();
    sandbox.write("encoded.txt", "檅\t⿰木歲\n").write("proposal.csv", "Serial,IDS\nA1,⿰木岁\nA2,⿰木歳\n");
    let findings = sandbox.run(&["--duplicates=proposal.csv", "encoded.txt"]).has_status(0).text();
    assert!(findings.starts_with("A2\tnear\t檅"), "{findings}");
    assert_eq!(findings.lines().count(), 1, "{findings}");
}

#[test]
fn radicals_are_not_unifiable_just_because_their_side_forms_are_confused() {
    assert!(!duplicates_of("⿱相衣").contains('想'));
}

#[test]
fn the_version_credits_each_holder_whose_notice_is_shipped() {
    let version = Sandbox::new().run(&["--version"]).has_status(0).text();
    assert!(version.contains("Taichi Kawabata"), "{version}");

    let notices = [
        ("2014-2018 CJKVI Database", include_str!("../../dicts/LICENSE-CJKVI")),
        ("1990-2019 Adobe", include_str!("../../dicts/LICENSE-ADOBE")),
        ("Unicode, Inc.", include_str!("../../dicts/LICENSE-UNICODE")),
    ];
    for (holder, notice) in notices {
        assert!(notice.contains(holder) && version.contains(holder), "{holder}");
    }
}
