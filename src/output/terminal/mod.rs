//! `--draw`: rows of pictures in the terminal, each over a few lines of facts.
//!
//! | step | where |
//! |---|---|
//! | find out what the terminal can show, and in what colours | `detect`, by way of `tty`, `replies` and `tmux` |
//! | lay out the rows | `sheet` and `row`, with the widths from `layout` and the words from `caption` |
//! | draw one picture with block characters | `blocks` |
//! | draw one picture with graphics | `graphics`, by way of `bitmap` and, for two of its protocols, `kitty` or `sixel` |
//!
//! Only `tty` knows the operating system.

mod bitmap;
mod blocks;
mod caption;
mod detect;
mod graphics;
mod kitty;
mod layout;
mod replies;
mod row;
mod sheet;
mod sixel;
mod tmux;
mod tty;

pub use sheet::Sheet;
