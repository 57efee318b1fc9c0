//! The `-c` modes: presets, and the twelve digits behind them.

use std::str::FromStr;

use super::syntax::{Brackets, FUNCTOR_BRACKETS, HEAD_BRACKETS};

const COOKED: &str = "100000913250";
const ASCII: &str = "000000913551";
const INDENT: &str = "100000223250";
const HIGHEST_DIGITS: &str = "222222937757";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Flat,
    Spaces(usize),
    Tabs,
    Wrapped,
}

/// Which characters to escape. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Escaped {
    Required,
    Astral,
    PrivateUse,
    NonAsciiButHan,
    NonAscii,
    Controls,
    LeadingCloser,
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EscapeForm {
    Backslash,
    ControlLetters,
    Braces,
    ShortestHex,
    FourDigitHex,
    Simplest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub(super) root_head: Brackets,
    pub(super) inner_head: Brackets,
    /// By arity.
    pub(super) functor: [Brackets; 4],
    pub(super) layout: Layout,
    pub(super) separator: &'static str,
    pub(super) root_syrup: bool,
    pub(super) inner_syrup: bool,
    pub(super) sugar: bool,
    pub(super) escaped: Escaped,
    pub(super) escape_form: EscapeForm,
    pub(super) aliases_to_functors: bool,
    pub(super) functors_to_aliases: bool,
    /// Write line breaks in strings as `\n` and `\r`, whatever else is escaped.
    pub(super) escape_line_breaks: bool,
}

impl Style {
    /// One line a tree, with only the escapes that this needs: the style of our own dictionaries.
    pub fn plain() -> Style {
        Style { escaped: Escaped::Required, ..Cooking::RAW.style }.on_one_line()
    }

    /// The same style with each tree on exactly one line.
    pub fn on_one_line(self) -> Style {
        Style { layout: Layout::Flat, separator: "\n", escape_line_breaks: true, ..self }
    }

    pub fn is_indented(&self) -> bool {
        matches!(self.layout, Layout::Spaces(_) | Layout::Tabs)
    }

    /// The same style for a subtree, whose top is not the root of an entry.
    pub fn for_parts(self) -> Style {
        Style { root_head: self.inner_head, root_syrup: self.inner_syrup, ..self }
    }
}

/// What `-c` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cooking {
    /// Copy entries as they were read. `style` is then only for those that have no bytes.
    pub raw: bool,
    pub canonicalize_input: bool,
    pub style: Style,
}

impl Cooking {
    pub const RAW: Cooking = Cooking { raw: true, ..Cooking::from_digits(COOKED.as_bytes()) };

    /// `digits` are twelve, each within its range.
    const fn from_digits(digits: &[u8]) -> Cooking {
        let mut digit = [0; 12];
        let mut place = 0;
        while place < digit.len() {
            digit[place] = (digits[place] - b'0') as usize;
            place += 1;
        }
        let [root, inner, nullary, unary, binary, ternary, layout, separator, sugar, escaped, form, aliases] =
            digit;
        let style = Style {
            root_head: HEAD_BRACKETS[root],
            inner_head: HEAD_BRACKETS[inner],
            functor: [
                FUNCTOR_BRACKETS[0][nullary],
                FUNCTOR_BRACKETS[1][unary],
                FUNCTOR_BRACKETS[2][binary],
                FUNCTOR_BRACKETS[3][ternary],
            ],
            layout: match layout {
                0 => Layout::Flat,
                8 => Layout::Tabs,
                9 => Layout::Wrapped,
                spaces => Layout::Spaces(spaces),
            },
            separator: ["\0", "\n", "\n\n", ""][separator],
            root_syrup: sugar & 4 != 0,
            inner_syrup: sugar & 2 != 0,
            sugar: sugar & 1 != 0,
            escaped: [
                Escaped::Required,
                Escaped::Astral,
                Escaped::PrivateUse,
                Escaped::NonAsciiButHan,
                Escaped::NonAscii,
                Escaped::Controls,
                Escaped::LeadingCloser,
                Escaped::Everything,
            ][escaped],
            escape_form: [
                EscapeForm::Backslash,
                EscapeForm::ControlLetters,
                EscapeForm::Braces,
                EscapeForm::ShortestHex,
                EscapeForm::FourDigitHex,
                EscapeForm::Simplest,
            ][form],
            aliases_to_functors: aliases & 2 != 0,
            functors_to_aliases: aliases & 1 != 0,
            escape_line_breaks: false,
        };
        Cooking { raw: false, canonicalize_input: aliases & 4 == 0, style }
    }
}

impl FromStr for Cooking {
    type Err = String;

    fn from_str(mode: &str) -> Result<Cooking, String> {
        let given = match mode {
            "raw" => return Ok(Cooking::RAW),
            "rawnc" => return Ok(Cooking { canonicalize_input: false, ..Cooking::RAW }),
            "cooked" => COOKED,
            "ascii" => ASCII,
            "indent" => INDENT,
            digits => digits,
        };
        if !(1..=COOKED.len()).contains(&given.len()) || !given.bytes().all(|b| b.is_ascii_digit()) {
            return Err("use raw, rawnc, ascii, cooked, indent, or up to twelve digits".into());
        }
        let mut limits = given.chars().zip(HIGHEST_DIGITS.chars()).zip(1..);
        if let Some(((_, highest), place)) = limits.find(|((digit, highest), _)| digit > highest) {
            return Err(format!("digit {place} must be from 0 to {highest}"));
        }
        Ok(Cooking::from_digits([given, &COOKED[given.len()..]].concat().as_bytes()))
    }
}
