//! The ways to put a picture on a terminal.

use std::str::FromStr;

/// The value of `--draw`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// The best that the terminal has.
    Auto,
    Graphics(Protocol),
    Blocks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm2,
    Sixel,
}

impl FromStr for Medium {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Medium, Self::Err> {
        match name.to_ascii_lowercase().as_str() {
            "" | "auto" => Ok(Medium::Auto),
            "kitty" => Ok(Medium::Graphics(Protocol::Kitty)),
            "iterm2" => Ok(Medium::Graphics(Protocol::Iterm2)),
            "sixel" => Ok(Medium::Graphics(Protocol::Sixel)),
            "blocks" => Ok(Medium::Blocks),
            _ => Err("use auto, kitty, iterm2, sixel or blocks"),
        }
    }
}
