//! What a newcomer types, and what they are told.

use crate::sandbox::{A, Sandbox};

#[test]
fn unquoted_parts_are_told_to_use_quotes() {
    for language in ["-p", "-Q", "--like"] {
        Sandbox::new().run(&["-d", language, "木", "目", "心"]).says("'木 目 心'").has_status(2);
    }
}

#[test]
fn letters_after_d_are_told_to_go_before_it() {
    Sandbox::new().run(&["-di", "明"]).fails("-id");
    Sandbox::new().run(&["-dp", "明"]).fails("-pd");
}

#[test]
fn an_absent_font_or_region_earns_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.pipe(A, &["--count", "#1"]).has_output("0\n").says("-f FILE").has_status(1);
    sandbox.run(&["-d", "--region=q", "明"]).says("no form has the region Q").has_status(1);
    sandbox.pipe("明\t⿰日月[G]\n", &["--region=k", "明"]).says("no form has the region K").has_status(1);
}

#[test]
fn an_unknown_operator_is_blamed_and_not_the_radical_before_it() {
    Sandbox::new().run(&["-d", "-Q", "heart under 相"]).fails("query:1:7: expected an operator, not `under`");
}

#[test]
fn a_code_point_is_a_part_and_a_pattern_is_told_how_to_be_one() {
    let sandbox = Sandbox::new();
    for parts in ["U+65E5 U+6708", "u+65e5+U+6708 0", "月U+65E5"] {
        sandbox.run(&["--heads", "-p", parts, "a.eids"]).prints("明\n");
    }
    sandbox.run(&["-d", "U+60F3"]).fails("'\\x{60F3}'");
    sandbox.run(&["-d", "--heads", "\\x{60F3}"]).prints("想\n");
}

#[test]
fn a_head_with_an_operator_is_told_that_only_the_head_counts() {
    Sandbox::new().run(&["【X】⿰日月", "a.eids"]).says("only the head is compared").has_status(1);
}

#[test]
fn the_colour_option_ignores_case() {
    Sandbox::new().run(&["--color=NEVER", "明", "a.eids"]).prints("【明】⿰日月\n");
}

#[test]
fn only_the_first_line_of_a_string_must_fit() {
    let entry = format!("【萌】,<萌>⿱艹<明>⿰日月,え(ab\n{})\n", "x".repeat(70));
    Sandbox::new().pipe(&entry, &["-ccooked", "?"]).prints(&entry);
}

#[test]
fn regexes_know_unicode_16_and_take_unicode_words_on_request() {
    let sandbox = Sandbox::new();
    sandbox.pipe("明\n\u{323B0}\n", &["--heads", "/<\\\\p{Han}>;"]).prints("明\n");
    sandbox.pipe("明\na\n", &["--heads", "/<(*UCP)\\\\w>;"]).prints("明\na\n");
}
