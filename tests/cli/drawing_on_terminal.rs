//! `--draw` on a terminal that answers its questions in various ways, or not at all.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::thread;

use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{self, LocalModes, OptionalActions};
use unicode_width::UnicodeWidthStr;

use crate::graphics_decoders::{Colour, iterm2_images, kitty_images, sixel_images};
use crate::outline_font::{BRIGHT, sandbox_with_font};
use crate::sandbox::{Sandbox, binary, exit_code};
use crate::terminal::open_terminal;

const LAST_QUESTION: &[u8] = b"\x1b[c";

const KITTY: &str = "\x1b_Gi=31;OK\x1b\\";
const COLOURS: &str = "\x1b]10;rgb:ffff/cccc/0000\x1b\\\x1b]11;rgb:0000/0000/3333\x07";
const CELL_OF_9_BY_18: &str = "\x1b[6;18;9t";
const WITH_SIXEL: &str = "\x1b[?62;4;22c";
const WITHOUT_SIXEL: &str = "\x1b[?62;22c";

const YELLOW: Colour = [255, 204, 0];
const NAVY: Colour = [0, 0, 51];

const DRAW: [&str; 4] = ["--draw", "-ffont.ttf", "明", "a.eids"];

#[derive(Default)]
struct Terminal<'a> {
    /// What it says once it has been asked.
    replies: &'a [&'a str],
    typed_ahead: &'a str,
    variables: &'a [(&'a str, &'a str)],
}

struct Screen {
    shown: String,
    /// What the shell would read next.
    left_unread: String,
}

impl Terminal<'_> {
    /// Runs a command, and checks that it leaves the terminal's mode as it was.
    fn run(&self, sandbox: &Sandbox, arguments: &[&str]) -> Screen {
        let (mut screen, terminal) = open_terminal();
        let mode = || format!("{:?}", termios::tcgetattr(&terminal).unwrap());
        let mode_before = mode();
        screen.write_all(self.typed_ahead.as_bytes()).unwrap();

        let stream = || terminal.try_clone().unwrap();
        let mut command = sandbox.command(binary());
        for name in ["TMUX", "ZELLIJ", "TERM_PROGRAM", "LC_TERMINAL", "COLUMNS"] {
            command.env_remove(name);
        }
        // This gets a terminal that answers the most patience, in case the machine is busy.
        if !self.replies.is_empty() {
            command.env("XTERM_VERSION", "1");
        }
        command.envs(self.variables.iter().copied()).args(arguments);
        command.stdin(stream()).stdout(stream()).stderr(stream());

        let shown = thread::scope(|scope| {
            let watcher = scope.spawn(|| self.watch(&mut screen));
            let status = command.status().unwrap();
            // Other tests' children may hold the terminal open, so a mark shows where the output ends.
            File::from(stream()).write_all(b"\0").unwrap();
            exit_code(status, &arguments.join(" "));
            watcher.join().unwrap()
        });
        assert_eq!(mode(), mode_before);
        Screen { shown, left_unread: unread_input(terminal) }
    }

    fn watch(&self, screen: &mut File) -> String {
        let mut shown = Vec::new();
        while !shown.ends_with(b"\0") {
            let mut buffer = [0; 4096];
            let count = screen.read(&mut buffer).unwrap();
            shown.extend_from_slice(&buffer[..count]);
            if shown.ends_with(LAST_QUESTION) {
                screen.write_all(self.replies.concat().as_bytes()).unwrap();
            }
        }
        String::from_utf8_lossy(&shown).into_owned()
    }

    fn draw(&self) -> Screen {
        self.run(&sandbox_with_font(), &DRAW)
    }
}

fn unread_input(terminal: OwnedFd) -> String {
    let mut mode = termios::tcgetattr(&terminal).unwrap();
    mode.local_modes -= LocalModes::ICANON;
    termios::tcsetattr(&terminal, OptionalActions::Now, &mode).unwrap();
    let mut bytes = vec![0; rustix::io::ioctl_fionread(&terminal).unwrap() as usize];
    File::from(terminal).read_exact(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn answering<'a>(replies: &'a [&'a str]) -> Terminal<'a> {
    Terminal { replies, ..Terminal::default() }
}

#[test]
fn kittys_graphics_are_drawn_in_the_terminals_own_colours_and_size() {
    let screen = answering(&[KITTY, COLOURS, CELL_OF_9_BY_18, WITH_SIXEL]).draw();
    let [image] = &kitty_images(&screen.shown)[..] else { panic!("{}", screen.shown) };
    image.assert_shows(&BRIGHT, YELLOW, NAVY, NAVY);
    assert_eq!(image.cells, Some([image.width / 9, image.height / 18]));
    assert!(screen.left_unread.is_empty() && !screen.shown.contains("rgb:"), "{}", screen.shown);
}

#[test]
fn sixel_is_drawn_where_the_attributes_have_it() {
    let screen = answering(&[COLOURS, WITH_SIXEL]).draw();
    sixel_images(&screen.shown)[0].assert_shows(&BRIGHT, YELLOW, NAVY, NAVY);
    assert!(answering(&[COLOURS, WITHOUT_SIXEL]).draw().shown.contains('█'));
}

#[test]
fn a_terminal_that_keeps_its_colours_to_itself_gets_black_on_white() {
    let absurd_cell = "\x1b[6;60000;0t";
    let screen = answering(&[absurd_cell, WITH_SIXEL]).draw();
    sixel_images(&screen.shown)[0].assert_shows(&BRIGHT, [0; 3], [255; 3], NAVY);
}

#[test]
fn iterm2_is_known_by_its_own_reply_and_not_by_an_inherited_variable() {
    for name in ["\x1bP>|iTerm2 3.5.0\x1b\\", "\x1bP>|WezTerm 20240203\x1b\\"] {
        let screen = answering(&[name, COLOURS, WITH_SIXEL]).draw();
        iterm2_images(&screen.shown)[0].assert_shows(&BRIGHT, YELLOW, NAVY, NAVY);
    }

    let inherited = [("LC_TERMINAL", "iTerm2"), ("TERM_PROGRAM", "iTerm.app")];
    for replies in [&["\x1bP>|libvterm(0.3)\x1b\\", WITHOUT_SIXEL][..], &[WITHOUT_SIXEL]] {
        let shown = Terminal { variables: &inherited, ..answering(replies) }.draw().shown;
        assert!(shown.contains('█') && !shown.contains("\x1b]1337"), "{shown}");
    }
}

#[test]
fn sixel_is_not_sent_through_screen_but_is_to_a_terminal_that_was_started_from_tmux() {
    let in_screen = [("TERM", "screen-256color")];
    let shown = Terminal { variables: &in_screen, ..answering(&[WITH_SIXEL]) }.draw().shown;
    assert!(shown.contains('█') && !shown.contains("\x1b_G"), "{shown}");

    let xterm = ["\x1bP>|XTerm(379)\x1b\\", WITH_SIXEL];
    let shown = Terminal { variables: &[("TMUX", "socket,1,0")], ..answering(&xterm) }.draw().shown;
    assert_eq!(sixel_images(&shown).len(), 1);
}

#[test]
fn a_terminal_that_never_answers_gets_blocks() {
    for replies in [&[][..], &["\x1b[?62;4"]] {
        let screen = answering(replies).draw();
        assert!(screen.shown.contains('█') && screen.left_unread.is_empty(), "{}", screen.shown);
    }
}

#[test]
fn keys_typed_before_or_after_the_question_are_left_for_the_shell() {
    let before =
        Terminal { typed_ahead: "ls", variables: &[("TERM", "xterm-kitty")], ..Terminal::default() }.draw();
    assert_eq!((before.left_unread.as_str(), kitty_images(&before.shown).len()), ("ls", 1));
    assert_eq!(answering(&[WITH_SIXEL, "pwd"]).draw().left_unread, "pwd");
}

#[test]
fn nothing_is_asked_without_need() {
    let sandbox = sandbox_with_font();
    let is_asked = |terminal: Terminal<'_>, arguments: &[&str]| {
        terminal.run(&sandbox, arguments).shown.contains("\x1b[c")
    };
    assert!(!is_asked(Terminal::default(), &["--draw", "-ffont.ttf", "心", "a.eids"]));
    assert!(!is_asked(Terminal::default(), &[&DRAW[..], &["--draw=blocks"]].concat()));
    assert!(!is_asked(Terminal { variables: &[("TERM", "dumb")], ..Terminal::default() }, &DRAW));
}

const IN_TMUX: [(&str, &str); 2] = [("TMUX", "socket,1,0"), ("PATH", "bin")];

/// A sandbox whose `bin/tmux` gives this answer to any question.
fn sandbox_with_tmux(answer: &str) -> Sandbox {
    let sandbox = sandbox_with_font();
    sandbox.write("bin/tmux", format!("#!/bin/sh\necho {answer}\n"));
    fs::set_permissions(sandbox.path("bin/tmux"), PermissionsExt::from_mode(0o755)).unwrap();
    sandbox
}

#[test]
fn in_tmux_iterm2s_picture_is_sent_with_its_place_on_the_real_screen() {
    let on_line_7 = ["\x1b[7;1R", WITHOUT_SIXEL];
    let arguments = ["--draw=iterm2", "-ffont.ttf", "?", "a.eids"];
    // The pane starts 12 lines down and 41 columns across, under a status line.
    let sandbox = sandbox_with_tmux("12 41 top on");
    let shown = Terminal { variables: &IN_TMUX, ..answering(&on_line_7) }.run(&sandbox, &arguments).shown;
    for column in [42, 82] {
        let start = format!("\x1bPtmux;\x1b\x1b7\x1b\x1b[20;{column}H\x1b\x1b]1337;");
        assert!(shown.contains(&start), "{shown:?}");
    }
}

#[test]
fn in_tmux_sixel_needs_the_outer_terminal_to_have_it() {
    for (features, images) in [("256,RGB,sixel,title", 1), ("256,RGB,title", 0)] {
        let sandbox = sandbox_with_tmux(features);
        let shown = Terminal { variables: &IN_TMUX, ..answering(&[WITH_SIXEL]) }.run(&sandbox, &DRAW).shown;
        assert_eq!((sixel_images(&shown).len(), shown.contains('█')), (images, images == 0));
    }
}

#[test]
fn in_tmux_kittys_picture_is_passed_through_and_placed_as_text() {
    let terminal = Terminal { variables: &[("TMUX", "socket,1,0")], ..answering(&[COLOURS, WITHOUT_SIXEL]) };
    let shown = terminal.run(&sandbox_with_font(), &[&DRAW[..], &["--draw=kitty"]].concat()).shown;
    let (_, passed) = shown.split_once("\x1bPtmux;").unwrap();
    let image = &kitty_images(&passed.replace("\x1b\x1b", "\x1b"))[0];
    image.assert_shows(&BRIGHT, YELLOW, NAVY, NAVY);
    assert_eq!(shown.matches('\u{10EEEE}').count(), image.cells.unwrap().iter().product::<usize>());

    let number: u32 = shown.split_once("U=1,i=").unwrap().1.split(',').next().unwrap().parse().unwrap();
    let [_, red, green, blue] = number.to_be_bytes();
    assert!(shown.contains(&format!("\x1b[38;2;{red};{green};{blue}m\u{10EEEE}\u{305}\u{305}")));
}

#[test]
fn rows_of_blocks_fit_the_width() {
    let arguments = ["--draw=blocks", "--color=never", "-ffont.ttf", "--like", "木木"];
    for (width, per_row) in [(20, 1), (50, 2), (79, 3), (200, 5)] {
        let variables = [("COLUMNS", &*width.to_string())];
        let shown = Terminal { variables: &variables, ..Terminal::default() }
            .run(&sandbox_with_font(), &arguments)
            .shown;
        assert!(shown.lines().all(|line| line.width() <= width), "{shown}");
        assert_eq!(shown.lines().map(|line| line.matches("U+").count()).max(), Some(per_row), "{shown}");
    }
}

#[test]
fn at_a_prompt_the_commonest_are_drawn_first_unless_characters_are_listed() {
    let sandbox = sandbox_with_font();
    let code_points = |arguments: &[&str]| {
        let shown =
            Terminal::default().run(&sandbox, &[arguments, &["--color=never", "-ffont.ttf"]].concat()).shown;
        shown.split_whitespace().filter(|word| word.starts_with("U+")).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(code_points(&["--draw=blocks", "--top=1", "⿱?心"]), code_points(&["--top=1", "⿱?心"]));
    assert_eq!(code_points(&["--draw=blocks", "--info", "木明一"]), ["U+6728", "U+660E", "U+4E00"]);
}

#[test]
fn a_table_points_to_draw_only_if_it_has_a_rare_character() {
    let sandbox = Sandbox::new();
    let has_hint =
        |arguments: &[&str]| Terminal::default().run(&sandbox, arguments).shown.contains("add --draw");
    assert!(has_hint(&["--like", "⿱土心"]));
    assert!(!has_hint(&["--like", "-s", "⿱土心"]));
    assert!(!has_hint(&["-d", "--info", "峠"]));
    sandbox.run(&["--like", "⿱土心"]).says_nothing();
}

#[test]
fn a_long_page_shows_its_progress_and_then_clears_it() {
    let sandbox = sandbox_with_font();
    let (mut screen, terminal) = open_terminal();
    let mut command = sandbox.command(binary());
    command.args(["-d", "--html", "-ffont.ttf", "--top=200", "⿰木?"]).stderr(terminal.try_clone().unwrap());
    assert!(command.output().unwrap().stdout.ends_with(b"</html>\n"));
    File::from(terminal).write_all(b"\0").unwrap();
    let shown = Terminal::default().watch(&mut screen);
    assert!(shown.contains("drawn 128 pictures") && shown.ends_with("\r\x1b[K\0"), "{shown:?}");
}

/// Sends SIGTERM as soon as the terminal has been sent `cue`, and returns all that the terminal is sent.
fn shown_when_killed(arguments: &[&str], cue: &str) -> String {
    let sandbox = sandbox_with_font();
    let (mut screen, terminal) = open_terminal();
    let mode = || format!("{:?}", termios::tcgetattr(&terminal).unwrap());
    let mode_before = mode();
    let mut command = sandbox.command(binary());
    command.env_remove("TMUX").args(arguments).stdout(terminal.try_clone().unwrap());
    let mut child = command.spawn().unwrap();

    let mut shown = Vec::new();
    while !shown.ends_with(cue.as_bytes()) {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let rest = thread::scope(|scope| {
        let watcher = scope.spawn(|| Terminal::default().watch(&mut screen));
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
        File::from(terminal.try_clone().unwrap()).write_all(b"\0").unwrap();
        watcher.join().unwrap()
    });
    assert_eq!(mode(), mode_before);
    String::from_utf8(shown).unwrap() + &rest
}

#[test]
fn a_signal_during_the_question_leaves_the_terminals_settings_as_they_were() {
    let shown = shown_when_killed(&DRAW, "\x1b[c");
    assert!(!shown.contains('█'), "{shown}");
}

#[test]
fn a_signal_in_the_middle_of_a_picture_ends_its_sequence() {
    for (how, start) in [("sixel", "\x1bP0"), ("iterm2", "\x1b]1337"), ("kitty", "\x1b_Ga=T")] {
        // These are more pictures than a terminal holds unread.
        let shown =
            shown_when_killed(&["-d", &format!("--draw={how}"), "-ffont.ttf", "--top=900", "⿰木?"], start);
        assert!(shown.ends_with("\x1b\\\x1b[0m\0"), "{how}: {:?}", shown.rsplit(start).next());
    }
}
