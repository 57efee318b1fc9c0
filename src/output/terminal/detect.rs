//! Finds out which graphics the terminal has, how large its cells are, and what its colours are.

use std::env;
use std::io::{self, IsTerminal};
use std::ops::RangeInclusive;
use std::time::Duration;

use super::bitmap::Inks;
use super::graphics::Graphics;
use super::replies::{COMMON_QUESTIONS, KITTY_QUESTION, Replies};
use super::{tmux, tty};
use crate::output::medium::{Medium, Protocol};
use crate::support::system::console;

/// A terminal answers within milliseconds, so only one that never answers makes anyone wait so long.
const PATIENCE: Duration = Duration::from_secs(1);
/// An answer that came too late would land at the prompt. So a terminal that is sure to answer gets longer,
/// in case it is busy or far away.
const PATIENCE_WITH_REAL_TERMINAL: Duration = Duration::from_secs(3);
/// The variables that ssh and the common terminals set.
const SIGNS_OF_REAL_TERMINAL: [&str; 7] = [
    "SSH_TTY",
    "TERM_PROGRAM",
    "KITTY_WINDOW_ID",
    "KONSOLE_VERSION",
    "VTE_VERSION",
    "WT_SESSION",
    "XTERM_VERSION",
];

/// The cell of a VT340, which terminals that don't tell their own mostly take for granted.
const USUAL_CELL_SIZE: [usize; 2] = [10, 20];
/// Outside these lengths in pixels, a cell's width or height is a mistake of the terminal's.
const CREDIBLE_CELL_LENGTHS: RangeInclusive<usize> = 3..=200;

/// The graphics to draw with, or `None` for block characters.
pub fn graphics_for(medium: Medium) -> Option<Graphics> {
    let can_ask = io::stdout().is_terminal() && !matches!(variable("TERM").as_str(), "dumb" | "linux");
    if medium == Medium::Blocks || (medium == Medium::Auto && !can_ask) {
        return None;
    }
    console::prepare_output_for_escapes();
    let replies = if can_ask { ask(medium) } else { Replies::default() };
    let is_in_tmux = io::stdout().is_terminal() && tmux::is_inside() && may_be_multiplexer(&replies);
    let protocol = match medium {
        Medium::Graphics(forced) => forced,
        _ if is_in_tmux && replies.has_sixel && tmux::is_shown_with_sixel() => Protocol::Sixel,
        _ if is_in_tmux => return None,
        _ => best_protocol(&replies)?,
    };

    let is_credible = |size: &[usize; 2]| size.iter().all(|length| CREDIBLE_CELL_LENGTHS.contains(length));
    let cell_size = [replies.cell_size, tty::cell_size()].into_iter().flatten().find(is_credible);
    let [cell_width, cell_height] = cell_size.unwrap_or(USUAL_CELL_SIZE);
    let inks = match (replies.foreground, replies.background) {
        (Some(ink), Some(paper)) if ink != paper => Inks { ink, paper, is_paper_clear: true },
        _ => Inks::BLACK_ON_WHITE,
    };
    Some(Graphics { protocol, cell_width, cell_height, inks, is_in_tmux })
}

fn ask(medium: Medium) -> Replies {
    // Apple's Terminal would print kitty's question, and a multiplexer would take it for a title.
    let minds_kitty_question = variable("TERM_PROGRAM") == "Apple_Terminal" || is_behind_multiplexer();
    let question = if medium == Medium::Auto && !minds_kitty_question {
        format!("{KITTY_QUESTION}{COMMON_QUESTIONS}")
    } else {
        COMMON_QUESTIONS.to_owned()
    };
    let is_real = SIGNS_OF_REAL_TERMINAL.iter().any(|name| !variable(name).is_empty());
    let patience = if is_real { PATIENCE_WITH_REAL_TERMINAL } else { PATIENCE };
    Replies::read(&tty::ask(&question, Replies::are_complete, patience))
}

fn best_protocol(replies: &Replies) -> Option<Protocol> {
    // Each terminal sets `TERM` afresh. It counts only if there are no replies, as when keys have been typed ahead.
    let is_named_for_kitty = *replies == Replies::default()
        && matches!(variable("TERM").as_str(), "xterm-kitty" | "xterm-ghostty");
    let is_multiplexer = is_behind_tmux_or_screen() && may_be_multiplexer(replies);
    if has_iterm2_graphics(replies) {
        Some(Protocol::Iterm2)
    } else if replies.has_kitty_graphics || is_named_for_kitty {
        Some(Protocol::Kitty)
    } else if replies.has_sixel && !is_multiplexer {
        Some(Protocol::Sixel)
    } else {
        None
    }
}

/// The protocol has no question of its own, but the terminals that have it all tell their names.
///
/// An editor's terminal inherits the variables of the one that the editor was started from. So those count
/// only on a system where no terminal is asked.
fn has_iterm2_graphics(replies: &Replies) -> bool {
    if cfg!(unix) {
        replies.names_any(&["iTerm2", "WezTerm", "mintty"])
    } else {
        matches!(variable("TERM_PROGRAM").as_str(), "WezTerm" | "mintty") && !is_behind_multiplexer()
    }
}

/// A terminal that was started from inside tmux has tmux's variable, but gives a name of its own.
fn may_be_multiplexer(replies: &Replies) -> bool {
    replies.name.is_none() || replies.names_any(&["tmux"])
}

fn is_behind_multiplexer() -> bool {
    is_behind_tmux_or_screen() || !variable("ZELLIJ").is_empty()
}

/// `TERM` says so even on the far side of ssh, where tmux can't be asked what lies beyond it.
fn is_behind_tmux_or_screen() -> bool {
    let name = variable("TERM");
    tmux::is_inside() || name.starts_with("tmux") || name.starts_with("screen")
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
