//! The questions that a terminal is asked, and the reading of its replies.
//!
//! A terminal passes over a question that it doesn't know. Every terminal knows the one about its
//! attributes, so that goes last, and its reply says that no other is to come.

use super::bitmap::Colour;

/// Asks whether a picture of one pixel could be shown by kitty's protocol. Nothing is drawn.
pub const KITTY_QUESTION: &str = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\";
/// Asks for the name (XTVERSION), the colours of the text and of the background, the size of a cell, and the attributes.
pub const COMMON_QUESTIONS: &str = "\x1b[>0q\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[16t\x1b[c";
/// Asks where the cursor is, and for the attributes.
pub const CURSOR_QUESTIONS: &str = "\x1b[6n\x1b[c";

/// The attribute that stands for sixel graphics.
const SIXEL_ATTRIBUTE: &str = "4";

/// What a terminal has said of itself.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Replies {
    /// Its name and version, such as `iTerm2 3.5.0`.
    pub name: Option<String>,
    pub has_kitty_graphics: bool,
    pub has_sixel: bool,
    pub foreground: Option<Colour>,
    pub background: Option<Colour>,
    /// The width and the height of a cell, in pixels.
    pub cell_size: Option<[usize; 2]>,
    /// The line that the cursor is on. The top one is 1.
    pub cursor_line: Option<usize>,
}

impl Replies {
    /// Whether the bytes end with the reply to the last question.
    pub fn are_complete(bytes: &[u8]) -> bool {
        let last = bytes.rsplit(|&byte| byte == b'\x1b').next().unwrap_or_default();
        last.starts_with(b"[?") && last.ends_with(b"c")
    }

    /// Whether the terminal has given one of these names.
    pub fn names_any(&self, names: &[&str]) -> bool {
        self.name.as_ref().is_some_and(|given| names.iter().any(|name| given.starts_with(name)))
    }

    /// Reads the replies. Anything else among them, such as a key that was pressed, is passed over.
    pub fn read(bytes: &[u8]) -> Replies {
        let mut replies = Replies::default();
        for reply in String::from_utf8_lossy(bytes).split(['\x1b', '\x07']) {
            if reply == "_Gi=31;OK" {
                replies.has_kitty_graphics = true;
            } else if let Some(name) = reply.strip_prefix("P>|") {
                replies.name = Some(name.to_owned());
            } else if let Some(place) = parameters(reply, "[", 'R') {
                replies.cursor_line = place.split_once(';').and_then(|(line, _)| line.parse().ok());
            } else if let Some(colour) = reply.strip_prefix("]10;") {
                replies.foreground = read_colour(colour);
            } else if let Some(colour) = reply.strip_prefix("]11;") {
                replies.background = read_colour(colour);
            } else if let Some(size) = parameters(reply, "[6;", 't') {
                replies.cell_size = read_cell_size(size);
            } else if let Some(attributes) = parameters(reply, "[?", 'c') {
                // The first number is the terminal's class, and no attribute.
                replies.has_sixel = attributes.split(';').skip(1).any(|number| number == SIXEL_ATTRIBUTE);
            }
        }
        replies
    }
}

fn parameters<'a>(reply: &'a str, start: &str, end: char) -> Option<&'a str> {
    Some(reply.strip_prefix(start)?.split_once(end)?.0)
}

fn read_cell_size(text: &str) -> Option<[usize; 2]> {
    let (height, width) = text.split_once(';')?;
    Some([width.parse().ok()?, height.parse().ok()?])
}

/// Reads X11's `rgb:R/G/B`, in which each channel has from one to four hexadecimal digits.
fn read_colour(text: &str) -> Option<Colour> {
    let channels = text.strip_prefix("rgb:").or_else(|| text.strip_prefix("rgba:"))?;
    let mut channels = channels.split('/').map(read_channel);
    Some([channels.next()??, channels.next()??, channels.next()??])
}

fn read_channel(digits: &str) -> Option<u8> {
    if !(1..=4).contains(&digits.len()) {
        return None;
    }
    let value = u32::from_str_radix(digits, 16).ok()?;
    let full = 16u32.pow(digits.len() as u32) - 1;
    Some(((value * 255 + full / 2) / full) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replies_are_read_with_either_ending_and_among_typed_keys() {
        let said = b"x\x1bP>|foot(1.2)\x1b\\\x1b[6;1R\x1b_Gi=31;OK\x1b\\\x1b]10;rgb:ffff/8080/0000\x07\x1b]11;rgb:f/20/123\x1b\\y\x1b[6;20;9tz\x1b[?62;4;22c";
        let expected = Replies {
            name: Some("foot(1.2)".into()),
            cursor_line: Some(6),
            has_kitty_graphics: true,
            has_sixel: true,
            foreground: Some([255, 128, 0]),
            background: Some([255, 32, 18]),
            cell_size: Some([9, 20]),
        };
        assert_eq!(Replies::read(said), expected);
        assert!(
            (0..=said.len()).all(|length| Replies::are_complete(&said[..length]) == (length == said.len()))
        );
    }

    #[test]
    fn a_refusal_or_a_garbled_reply_says_nothing() {
        let said =
            b"\x1b_Gi=31;ENOTSUPPORTED\x1b\\\x1b]10;rgb:12345/0/0\x07\x1b]11;red\x07\x1b[6;;t\x1b[?4;24;42c";
        assert_eq!(Replies::read(said), Replies::default());
    }
}
