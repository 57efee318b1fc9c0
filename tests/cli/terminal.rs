//! What changes when the standard streams are a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{FromRawFd, OwnedFd};
use std::ptr::null_mut;

use unicode_width::UnicodeWidthStr;

use crate::sandbox::{Sandbox, binary, exit_code};

/// A new terminal: the end that a person sees and types at, and the end that a program is given.
pub fn open_terminal() -> (File, OwnedFd) {
    let (mut master, mut slave) = (0, 0);
    // SAFETY: `openpty` writes two new descriptors, which nothing else owns, and takes null for the rest.
    unsafe {
        assert_eq!(libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()), 0);
        (File::from_raw_fd(master), OwnedFd::from_raw_fd(slave))
    }
}

/// All that the terminal shows, with `typed` and then the end of input typed at it.
pub fn on_terminal(sandbox: &Sandbox, arguments: &[&str], typed: &str) -> String {
    let (mut screen, terminal) = open_terminal();
    screen.write_all(format!("{typed}\x04").as_bytes()).unwrap();
    run_on(screen, terminal, sandbox, arguments)
}

/// Runs a command on the two ends of a terminal, and returns all that it shows.
pub fn run_on(mut screen: File, terminal: OwnedFd, sandbox: &Sandbox, arguments: &[&str]) -> String {
    let stream = || terminal.try_clone().unwrap();
    let status = sandbox
        .command(binary())
        .args(arguments)
        .stdin(stream())
        .stdout(stream())
        .stderr(stream())
        .status()
        .unwrap();
    exit_code(status, &arguments.join(" "));
    // Other tests' children may hold the terminal open, so a mark shows where the output ends.
    File::from(terminal).write_all(b"\0").unwrap();
    let mut shown = Vec::new();
    while !shown.contains(&0) {
        let mut buffer = [0; 4096];
        let count = screen.read(&mut buffer).unwrap();
        shown.extend_from_slice(&buffer[..count]);
    }
    String::from_utf8_lossy(&shown).into_owned()
}

#[test]
fn colour_is_on_unless_it_is_turned_off() {
    assert!(on_terminal(&Sandbox::new(), &["...月", "a.eids"], "").contains("【明】⿰日\x1b[1;31m月\x1b[0m"));
    assert!(on_terminal(&Sandbox::new(), &["--color=never", "...月", "a.eids"], "").contains("【明】⿰日月"));
    assert!(
        on_terminal(&Sandbox::new().with_variable("NO_COLOR", "1"), &["-C", "...月", "a.eids"], "")
            .contains("【明】⿰日月")
    );
}

#[test]
fn waiting_for_the_keyboard_suggests_d() {
    assert!(on_terminal(&Sandbox::new(), &["--format=eids", "明"], "").contains("add -d"));
    assert!(!on_terminal(&Sandbox::new(), &["明", "-"], "").contains("add -d"));
}

#[test]
fn finding_nothing_suggests_i_only_if_that_would_help() {
    let sandbox = Sandbox::new();
    assert!(on_terminal(&sandbox, &["...⽉", "b.eids", "a.eids"], "").contains("with -i"));
    assert!(on_terminal(&sandbox, &["...⽉", "-"], "【明】⿰日月\n").contains("with -i"));
    assert!(!on_terminal(&sandbox, &["...⼼", "a.eids"], "").contains("with -i"));
    sandbox.run(&["...⽉", "a.eids"]).finds_nothing();
}

#[test]
fn finding_nothing_points_to_like() {
    let sandbox = Sandbox::new();
    for search in [&["-d", "⿲氵古月"][..], &["-d", "-p", "イ木"], &["-Q", "contains 心", "a.eids"]] {
        assert!(on_terminal(&sandbox, search, "").contains("--like"));
    }
    for search in [&["明", "a.eids"][..], &["-q", "心", "a.eids"], &["心", "absent.eids"]] {
        assert!(!on_terminal(&sandbox, search, "").contains("--like"));
    }
}

#[test]
fn an_install_shows_its_progress_and_an_index_is_not_shown() {
    let shown = on_terminal(&Sandbox::new(), &["--install=x", "a.eids"], "");
    assert!(shown.contains("indexing") && shown.contains("installed 2 entries"));
    assert!(on_terminal(&Sandbox::new(), &["-G", "a.eids"], "").contains("send it to a file"));
}

#[test]
fn info_is_aligned_and_fits_the_width() {
    let arguments = ["-d", "--info", "--color=never", "--sort=common", "--top=30", "⿱?心"];
    for width in [30, 60, 120] {
        let shown = on_terminal(&Sandbox::new().with_variable("COLUMNS", &width.to_string()), &arguments, "");
        let lines: Vec<&str> = shown.lines().filter(|line| !line.starts_with(['^', '\0'])).collect();
        assert!(lines.iter().all(|line| line.width() <= width && !line.contains('\t')), "{shown}");
        let starts: Vec<usize> =
            lines.iter().filter_map(|line| Some(line[..line.find("  think")?].width())).collect();
        assert!(starts.len() >= 2 && starts[0] == starts[1], "{shown}");
    }
}

#[test]
fn the_table_has_a_heading_only_there_and_only_over_some_rows() {
    let sandbox = Sandbox::new().with_variable("COLUMNS", "120").with_variable("NO_COLOR", "1");
    let shown = on_terminal(&sandbox, &["--like", "--top=1", "木目心"], "");
    let lines: Vec<&str> = shown.lines().collect();
    let column_of = |line: &str, text| line[..line.find(text).expect(&shown)].width();
    assert_eq!(column_of(lines[0], "meaning"), column_of(lines[1], "think"));
    assert_eq!(column_of(lines[0], "differences"), column_of(lines[1], "same"));

    assert!(!on_terminal(&sandbox, &["--info", "心", "a.eids"], "").contains("meaning"));
    assert!(!sandbox.run(&["-d", "--info", "想"]).text().contains("meaning"));
}

#[test]
fn a_narrow_table_cuts_each_kind_of_reading_evenly() {
    for (width, readings) in [("80", "xiǎng ソウ ソ おもい おもう…"), ("40", "xiǎng ソウ おもい…")]
    {
        let shown = on_terminal(&Sandbox::new().with_variable("COLUMNS", width), &["-d", "--info", "想"], "");
        assert!(shown.contains(readings), "{shown}");
    }
}

#[test]
fn a_tree_has_the_meanings_of_its_parts_only_there() {
    assert!(
        on_terminal(&Sandbox::new(), &["--tree", "--color=never", "明", "a.eids"], "")
            .contains("── 月 U+6708  moon\r\n")
    );
    assert!(!Sandbox::new().run(&["--tree", "明", "a.eids"]).text().contains("moon"));
}

#[test]
fn a_head_that_variation_selectors_widen_is_cut_to_its_column() {
    let sandbox = Sandbox::new().with_variable("COLUMNS", "30");
    sandbox.write("x.eids", format!("【{}】⿰日月\n", "\u{2764}\u{FE0F}".repeat(12)));
    let shown = on_terminal(&sandbox, &["--info", "--color=never", "?", "x.eids"], "");
    assert!(shown.contains('…') && shown.lines().all(|line| line.width() <= 30), "{shown}");
}

#[test]
fn finding_nothing_points_to_a_filter_or_to_the_files_that_were_compared() {
    let sandbox = Sandbox::new();
    assert!(on_terminal(&sandbox, &["--set=joyo", "薔"], "").contains("a filter such as --set"));
    assert!(
        on_terminal(&sandbox, &["--duplicates", "a.eids", "b.eids"], "").contains("its own --duplicates")
    );
}

#[test]
fn an_escape_in_a_head_or_a_name_stays_text_there_but_is_kept_in_a_pipe() {
    let sandbox = Sandbox::new();
    let name = "\x1b[31m.eids";
    sandbox.write(name, "【\x1b[31m】⿰日月\n");
    for arguments in [
        &["--heads", "⿰日月", name][..],
        &["-l", "⿰日月", name],
        &["--count", "-H", "⿰日月", name],
        &["-H", "--tree", "⿰日月", name],
        &["-t", "-H", "-o", "日", name],
        &["⿰日月", "absent\x1b[31m"],
    ] {
        let shown = on_terminal(&sandbox, &[arguments, &["--color=never"]].concat(), "");
        assert!(shown.contains("[31m") && !shown.contains('\x1b'), "{arguments:?}: {shown:?}");
    }
    sandbox.run(&["--heads", "⿰日月", name]).prints("\x1b[31m\n");
    sandbox.run(&["-l", "⿰日月", name]).prints("\x1b[31m.eids\n");
    sandbox.run(&["⿰日月", "absent\x1b[31m"]).fails("absent\x1b[31m");
}

#[test]
fn an_entry_or_a_line_can_do_no_more_than_set_a_colour_there() {
    let sandbox = Sandbox::new();
    sandbox.write("x.eids", "【\x1b]0;title\x07\x1b[2J\u{9b}2J\x0e】⿰日月\n");
    for arguments in
        [&["⿰日月"][..], &["-c", "cooked", "⿰日月"], &["--json", "?"], &["-t", "日"], &["--resolve"]]
    {
        let shown = on_terminal(&sandbox, &[arguments, &["--color=never", "x.eids"]].concat(), "");
        let has_control = shown.contains(['\x1b', '\x07', '\u{9b}', '\x0e']);
        assert!(shown.contains("title") && !has_control, "{arguments:?}: {shown:?}");
    }
}
