//! The colours of running text, and the variable `GREP_COLORS` that changes them.

use super::colour::{LINE, MATCH, RESET, SEPARATOR, SOURCE};

/// What GNU grep's colours are until the variable says otherwise.
const GREP_DEFAULTS: &str = "mt=01;31:fn=35:ln=32:bn=32:se=36";
/// grep follows each colour code with this, which clears the rest of the line to the new background.
const ERASE_TO_END: &str = "\x1b[K";

/// The codes that go around a piece of text. Both are empty for no colour.
#[derive(Clone, Debug, Default)]
pub struct Paint {
    pub start: Vec<u8>,
    pub end: Vec<u8>,
}

impl Paint {
    pub fn usual(start: &[u8]) -> Paint {
        Paint { start: start.to_vec(), end: RESET.to_vec() }
    }

    /// `parameters` are the numbers of a colour code, such as `01;31`.
    fn as_in_grep(parameters: &str, erases: bool) -> Paint {
        if parameters.is_empty() {
            return Paint::default();
        }
        let erase = if erases { ERASE_TO_END } else { "" };
        Paint { start: format!("\x1b[{parameters}m{erase}").into(), end: format!("\x1b[m{erase}").into() }
    }

    pub fn is_plain(&self) -> bool {
        self.start.is_empty()
    }

    #[inline]
    pub fn write(&self, text: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(&self.start);
        out.extend_from_slice(text);
        out.extend_from_slice(&self.end);
    }
}

/// The default palette has no colour at all.
#[derive(Clone, Debug, Default)]
pub struct Palette {
    pub selected_match: Paint,
    pub context_match: Paint,
    pub selected_line: Paint,
    pub context_line: Paint,
    pub file_name: Paint,
    /// Line numbers and columns.
    pub line_number: Paint,
    pub byte_offset: Paint,
    pub separator: Paint,
}

impl Palette {
    /// The colours that the rest of the program's output has.
    pub fn usual() -> Palette {
        Palette {
            selected_match: Paint::usual(MATCH),
            context_match: Paint::usual(MATCH),
            selected_line: Paint::default(),
            context_line: Paint::default(),
            file_name: Paint::usual(SOURCE),
            line_number: Paint::usual(LINE),
            byte_offset: Paint::usual(LINE),
            separator: Paint::usual(SEPARATOR),
        }
    }

    /// Reads the value of `GREP_COLORS`, such as `ms=04;32:fn=34:ne`, and gives the very codes that
    /// GNU grep would write. Like grep, it ignores unknown names, and all from the first malformed item on.
    pub fn from_grep_colors(value: &str, is_inverted: bool) -> Palette {
        let items: Vec<(&str, Option<&str>)> =
            GREP_DEFAULTS.split(':').chain(value.split(':')).map_while(read_item).collect();
        let has = |wanted: &str| items.iter().any(|&(name, _)| name == wanted);

        let mut palette = Palette::default();
        for &(name, parameters) in &items {
            let Some(parameters) = parameters else { continue };
            let paint = Paint::as_in_grep(parameters, !has("ne"));
            match name {
                "mt" => {
                    palette.selected_match = paint.clone();
                    palette.context_match = paint;
                }
                "ms" => palette.selected_match = paint,
                "mc" => palette.context_match = paint,
                "sl" => palette.selected_line = paint,
                "cx" => palette.context_line = paint,
                "fn" => palette.file_name = paint,
                "ln" => palette.line_number = paint,
                "bn" => palette.byte_offset = paint,
                "se" => palette.separator = paint,
                _ => {}
            }
        }
        if has("rv") && is_inverted {
            std::mem::swap(&mut palette.selected_line, &mut palette.context_line);
        }
        palette
    }
}

/// Splits `NAME` or `NAME=NUMBERS`. Anything but numbers could send the terminal other commands.
fn read_item(item: &str) -> Option<(&str, Option<&str>)> {
    let Some((name, parameters)) = item.split_once('=') else { return Some((item, None)) };
    let is_sound = !name.is_empty() && parameters.bytes().all(|byte| byte.is_ascii_digit() || byte == b';');
    is_sound.then_some((name, Some(parameters)))
}
