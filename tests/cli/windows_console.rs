//! The Windows build in a console. Wine makes one of a Unix terminal, so these run only there.
//!
//! Wine 8 lets a console be switched to escape sequences, but acts the same either way. So no test here can show that it was.

use rustix::termios::{Winsize, tcsetwinsize};

use crate::outline_font::usual_font;
use crate::sandbox::Sandbox;
use crate::terminal::{open_terminal, run_on};

/// What a console of so many columns shows. Wine's own escape sequences are in it too.
fn in_console(sandbox: &Sandbox, columns: u16, arguments: &[&str]) -> String {
    let (screen, terminal) = open_terminal();
    tcsetwinsize(&terminal, Winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    run_on(screen, terminal, sandbox, arguments)
}

#[test]
#[ignore = "needs the Windows build, under Wine"]
fn the_table_is_cut_to_the_consoles_own_width() {
    let arguments = ["--color=never", "--info", "想像"];
    assert!(in_console(&Sandbox::new(), 140, &arguments).contains("consider"));
    assert!(!in_console(&Sandbox::new(), 50, &arguments).contains("speculate"));
}

#[test]
#[ignore = "needs the Windows build, under Wine"]
fn words_at_the_prompt_are_a_description() {
    let shown = in_console(&Sandbox::new(), 120, &["--top=1", "tree", "eye", "heart"]);
    assert!(shown.contains("U+60F3"), "{shown}");
}

#[test]
#[ignore = "needs the Windows build, under Wine"]
fn pictures_are_drawn_in_blocks() {
    let sandbox = Sandbox::new();
    sandbox.write("font.ttf", usual_font());
    let shown = in_console(&sandbox, 80, &["--draw", "-ffont.ttf", "明"]);
    assert!(shown.contains('█') && shown.contains("U+660E"), "{shown}");
}

#[test]
#[ignore = "needs the Windows build, under Wine"]
fn a_stray_byte_does_not_end_the_output() {
    let sandbox = Sandbox::new();
    sandbox.write("text.txt", ["想想想".as_bytes(), b"\xFF", "明天\n".as_bytes()].concat());
    let shown = in_console(&sandbox, 80, &["-t", "--color=never", "明", "text.txt"]);
    assert!(shown.contains("\u{FFFD}明天"), "{shown}");
}
