//! Commands that are typed at a prompt, where standard input is a terminal.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use crate::sandbox::{Outcome, Sandbox, binary};
use crate::terminal::{on_terminal, open_terminal};

/// Runs a command whose input is a terminal, and whose output goes to pipes.
fn typed(sandbox: &Sandbox, arguments: &[&str]) -> Outcome {
    let (mut keyboard, terminal) = open_terminal();
    // A command that wrongly waits for entries then gets the end of its input, and fails its test.
    keyboard.write_all(b"\x04").unwrap();
    Outcome::of(sandbox.command(binary()).args(arguments).stdin(terminal), b"")
}

/// The lines that a command shows on a screen of ten lines.
fn screen(width: usize, arguments: &[&str]) -> Vec<String> {
    let sandbox = Sandbox::new()
        .with_variable("COLUMNS", &width.to_string())
        .with_variable("LINES", "10")
        .with_variable("NO_COLOR", "1");
    on_terminal(&sandbox, arguments, "").trim_end_matches('\0').lines().map(str::to_owned).collect()
}

fn first_characters<'a>(lines: impl IntoIterator<Item = &'a str>) -> String {
    lines.into_iter().filter_map(|line| line.chars().next()).collect()
}

fn heads_in_table(lines: &[String]) -> String {
    assert!(lines[0].starts_with("head"), "{lines:#?}");
    first_characters(lines[1..].iter().map(String::as_str))
}

#[test]
fn the_built_in_dictionary_is_searched_and_no_installed_one() {
    let sandbox = Sandbox::new();
    sandbox.run(&["--install=hand", "a.eids"]).has_status(0);
    typed(&sandbox, &["明"]).prints(&Sandbox::new().run(&["-d", "明"]).text());
    typed(&sandbox, &["--heads", "-e", "想", "-e", "明"]).prints("想\n明\n");
    typed(&sandbox, &["--heads", "想\n明"]).prints("想\n明\n");
    typed(&sandbox.with_variable("IDSGREP_DICTDIR", "."), &["--heads", "⿱相心"]).prints("想\n");
}

#[test]
fn the_answer_is_one_screen_of_the_table_and_a_count_of_the_rest() {
    let sandbox = Sandbox::new();
    let all = first_characters(sandbox.run(&["-d", "--heads", "--sort=common", "⿱?心"]).text().lines());
    let total = all.chars().count();
    for width in [40, 80, 120] {
        let lines = screen(width, &["⿱?心"]);
        let (note, table) = lines.split_last().unwrap();
        assert_eq!(heads_in_table(table), all.chars().take(6).collect::<String>());
        assert_eq!(*note, format!("and {} more; --top={total} shows all", total - 6));
        assert!(lines.iter().all(|line| line.width() <= width), "{lines:#?}");
    }
    assert_eq!(heads_in_table(&screen(80, &["想"])), "想");
}

#[test]
fn sort_and_top_change_the_table_and_other_options_of_output_replace_it() {
    assert_eq!(heads_in_table(&screen(40, &["--top=12", "⿱?心"])).chars().count(), 12);
    assert_eq!(heads_in_table(&screen(40, &["|龜一"])), "一龜");
    assert_eq!(heads_in_table(&screen(40, &["--sort=codepoint", "|丂的"])), "丂的");

    assert_eq!(screen(80, &["--heads", "想"]), ["想"]);
    assert_eq!(screen(80, &["--count", "--heads", "想"]), ["1"]);
    for option in ["-n", "-craw", "-o"] {
        let lines = screen(80, &[option, "-m1", "相"]);
        assert!(lines.len() == 1 && lines[0].contains("【相】⿰"), "{lines:#?}");
    }
}

#[test]
fn words_that_are_no_pattern_are_a_description() {
    let sandbox = Sandbox::new();
    for words in [&["木目心"][..], &["tree", "eye", "heart"], &["tree eye heart"], &["木", "目", "心"]]
    {
        let description = words.join(" ");
        let expected = sandbox.run(&["--like", &description]).text();
        assert!(expected.starts_with('想'));
        typed(&sandbox, words).has_output(&expected).has_status(0).says(&format!("--like '{description}'"));
    }
    typed(&sandbox, &["--heads", "--top=1", "木目心"]).has_output("想\n");
    typed(&sandbox, &["-q", "木目心"]).prints("");
    assert!(screen(80, &["tree", "eye", "heart"])[2].starts_with('想'));
}

#[test]
fn loose_words_are_joined_for_each_notation() {
    let sandbox = Sandbox::new();
    typed(&sandbox, &["--like", "water", "sheep", "--heads", "--top=1"]).prints("洋\n");
    typed(&sandbox, &["-p", "sun", "moon", "--heads", "--sort=common", "--top=1"]).prints("明\n");
    typed(&sandbox, &["-Q", "contains", "想", "--count"])
        .prints(&sandbox.run(&["-d", "-Q", "contains 想", "--count"]).text());
    typed(&sandbox, &["--explain", "--like", "water", "sheep"])
        .prints(&sandbox.run(&["--explain", "--like", "water sheep"]).text());
}

#[test]
fn an_operand_that_names_a_file_is_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("sheep", "【沐】⿰氵木\n");
    typed(&sandbox, &["--like", "--heads", "氵木", "sheep"]).prints("沐\n");
    typed(&sandbox, &["沐", "sheep"]).prints("【沐】⿰氵木\n");
    typed(&sandbox, &["sheep"]).fails("sheep is a file");
    for arguments in
        [&["明", "absent.eids"][..], &["明", "data/absent"], &["⿰日月", "absent"], &["-e明", "absent"]]
    {
        typed(&sandbox, arguments).fails("No such file");
    }
}

#[test]
fn a_text_that_starts_as_a_pattern_gets_its_syntax_error() {
    let sandbox = Sandbox::new();
    typed(&sandbox, &["⿰木"]).fails("lacks 1 operand");
    typed(&sandbox, &["...木目"]).fails("complete before this point");
    typed(&sandbox, &["-e", "木目心"]).fails("complete before this point");
    typed(&sandbox, &[""]).fails("the pattern is empty");
    typed(&sandbox, &[]).fails("expected a pattern");
}

#[test]
fn info_takes_a_word_or_code_points_and_keeps_their_order() {
    let sandbox = Sandbox::new();
    for (operands, heads) in [
        (&["想像"][..], "想像"),
        (&["像想像"], "像想"),
        (&["想", "像"], "想像"),
        (&["食べ物"], "食物"),
        (&["U+60F3"], "想"),
        (&["u+60f3", "U+50CF"], "想像"),
    ] {
        let outcome = typed(&sandbox, &[&["--info"], operands].concat()).has_status(0).says_nothing();
        assert_eq!(first_characters(outcome.text().lines()), heads);
    }
    assert_eq!(heads_in_table(&screen(80, &["--info", "想像"])), "想像");
    typed(&sandbox, &["--info", "U+003F"]).finds_nothing();
    assert!(typed(&sandbox, &["--info", "tree", "eye", "heart"]).says("--like").text().starts_with('想'));
}

#[test]
fn no_script_sees_the_rules_of_the_prompt() {
    let sandbox = Sandbox::new();
    sandbox.run(&["想"]).finds_nothing();
    sandbox.run(&["木目心"]).fails("complete before this point");
    sandbox.run(&["--info", "U+60F3"]).fails("code point");
    sandbox.run(&["--like", "water", "sheep"]).fails("sheep");

    typed(&sandbox, &["-d", "木目心"]).fails("complete before this point");
    typed(&sandbox, &["想", "-"]).finds_nothing();
    typed(&sandbox, &["-t", "想"]).has_status(1).says("reading text from the terminal");
    typed(&sandbox, &["--version", "木目心"]).has_status(0).says_nothing();
}

#[test]
fn a_formula_in_brackets_is_a_description() {
    typed(&Sandbox::new(), &["--heads", "--top=1", "[金*本]"]).has_output("鉢\n").says("--like");
}

#[test]
fn info_for_one_character_shows_all_its_facts_on_a_terminal_alone() {
    let lines = screen(40, &["--info", "海"]);
    assert_eq!(lines[..2], ["海 U+6D77", "meaning     sea, ocean; maritime"]);
    for fact in
        ["korean      해", "strokes     10, or 9 in Japan", "radical     水 85", "parts       ⿰氵毎  J"]
    {
        assert!(lines.iter().any(|line| line == fact), "{fact}: {lines:?}");
    }
    assert_eq!(screen(40, &["--info", "⼼"])[0], "心 U+5FC3");
    assert_eq!(typed(&Sandbox::new(), &["--info", "海"]).text().lines().count(), 1);
}

#[test]
fn a_pasted_word_gets_a_pointer_to_info() {
    typed(&Sandbox::new(), &["曜日"]).has_status(0).says("read as --like").says("--info 曜日");
}
