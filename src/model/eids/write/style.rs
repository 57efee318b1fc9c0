//! The `-c` modes: presets, and the twelve digits behind them.
//!
//! Each digit makes one choice about how trees are written, as docs/reference/differences.md lists. Digits that
//! are left out are those of `cooked`, so `-c 0` differs from it only in writing `<萌>` for `【萌】`.

use std::str::FromStr;

use crate::model::eids::syntax::{Brackets, FUNCTOR_BRACKETS, HEAD_BRACKETS};

const DIGIT_COUNT: usize = 12;

// The digits of the presets.
const COOKED: &str = "100000913250";
const ASCII: &str = "000000913551";
const INDENT: &str = "100000223250";

/// The highest value that each digit may have.
const HIGHEST_DIGITS: &str = "222222937757";

/// What ends a tree, by the value of digit 8.
const SEPARATORS: [&str; 4] = ["\0", "\n", "\n\n", ""];

// Digit 9 is a sum of these.
const SUGAR: usize = 1;
const INNER_SYRUP: usize = 2;
const ROOT_SYRUP: usize = 4;

// Digit 12 is a sum of these.
const FUNCTORS_TO_ALIASES: usize = 1;
const ALIASES_TO_FUNCTORS: usize = 2;
const KEEP_ALIASES_IN_INPUT: usize = 4;

/// How a tree is broken into lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineLayout {
    /// The whole tree is on one line.
    Flat,
    /// Each node has a line, indented by so many spaces a level.
    Spaces(usize),
    /// Each node has a line, indented by a tab a level.
    Tabs,
    /// Lines are filled up to a margin.
    Wrapped,
}

impl LineLayout {
    const fn from_digit(digit: usize) -> LineLayout {
        match digit {
            0 => LineLayout::Flat,
            8 => LineLayout::Tabs,
            9 => LineLayout::Wrapped,
            spaces => LineLayout::Spaces(spaces),
        }
    }
}

/// Which characters to escape. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EscapeLevel {
    /// Only what would otherwise be misread.
    Required,
    /// Characters beyond U+FFFF.
    Astral,
    PrivateUse,
    /// Everything but ASCII and U+4E00 to U+9FFF.
    NonAsciiButHan,
    NonAscii,
    Controls,
    /// A closing bracket that starts a string.
    LeadingCloser,
    Everything,
}

impl EscapeLevel {
    const BY_DIGIT: [EscapeLevel; 8] = [
        EscapeLevel::Required,
        EscapeLevel::Astral,
        EscapeLevel::PrivateUse,
        EscapeLevel::NonAsciiButHan,
        EscapeLevel::NonAscii,
        EscapeLevel::Controls,
        EscapeLevel::LeadingCloser,
        EscapeLevel::Everything,
    ];
}

/// How to write an escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EscapeForm {
    /// A backslash and the character itself.
    Backslash,
    /// The same, but with `\n`, `\cA` and the like for control characters.
    ControlLetters,
    /// Always `\x{…}`.
    Braces,
    /// The first of `\xHH`, `\XHHHH` and `\x{…}` that fits.
    ShortestHex,
    /// `\XHHHH` if it fits, and otherwise `\x{…}`.
    FourDigitHex,
    /// `ControlLetters` for the ASCII that this leaves readable, and `ShortestHex` for the rest.
    Simplest,
}

impl EscapeForm {
    const BY_DIGIT: [EscapeForm; 6] = [
        EscapeForm::Backslash,
        EscapeForm::ControlLetters,
        EscapeForm::Braces,
        EscapeForm::ShortestHex,
        EscapeForm::FourDigitHex,
        EscapeForm::Simplest,
    ];
}

/// How heads are written, either at the root or below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeadStyle {
    pub brackets: Brackets,
    /// Whether a leaf may be written as just its head.
    pub syrup: bool,
}

/// All the choices in writing a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub root_head: HeadStyle,
    pub inner_head: HeadStyle,
    /// The brackets for a functor of each arity.
    pub functor_brackets: [Brackets; 4],
    pub layout: LineLayout,
    /// What is written after each tree.
    pub separator: &'static str,
    /// Whether functors that need no brackets are written without them.
    pub sugar: bool,
    pub escape_level: EscapeLevel,
    pub escape_form: EscapeForm,
    /// Whether `[lr]` is written as `⿰`.
    pub aliases_to_functors: bool,
    /// Whether `⿰` is written as `[lr]`.
    pub functors_to_aliases: bool,
    /// Whether line breaks in strings are written as `\n` and `\r`, whatever else is escaped.
    pub escape_line_breaks: bool,
}

impl Style {
    /// One line a tree, with only the escapes that this needs: the style of our own dictionaries.
    pub fn plain() -> Style {
        let unescaped = Style { escape_level: EscapeLevel::Required, ..Cooking::RAW.style };
        unescaped.on_one_line()
    }

    /// The same style with each tree on exactly one line.
    pub fn on_one_line(self) -> Style {
        Style { layout: LineLayout::Flat, separator: "\n", escape_line_breaks: true, ..self }
    }

    /// The same style for a subtree, whose top is not the root of an entry.
    pub fn for_parts(self) -> Style {
        Style { root_head: self.inner_head, ..self }
    }
}

/// What `-c` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cooking {
    /// Whether entries are copied as they were read. `style` is then only for those that have no
    /// bytes to copy.
    pub raw: bool,
    /// Whether the parser replaces aliases with their functors.
    pub canonicalize_input: bool,
    pub style: Style,
}

impl Cooking {
    pub const RAW: Cooking = Cooking { raw: true, ..Cooking::from_digits(COOKED) };

    /// The mode for a string of all twelve digits, each of which must be within its range.
    const fn from_digits(digits: &str) -> Cooking {
        let root_brackets = HEAD_BRACKETS[digit(digits, 1)];
        let inner_brackets = HEAD_BRACKETS[digit(digits, 2)];
        let short_forms = digit(digits, 9);
        let aliases = digit(digits, 12);

        let style = Style {
            root_head: HeadStyle { brackets: root_brackets, syrup: short_forms & ROOT_SYRUP != 0 },
            inner_head: HeadStyle { brackets: inner_brackets, syrup: short_forms & INNER_SYRUP != 0 },
            functor_brackets: [
                FUNCTOR_BRACKETS[0][digit(digits, 3)],
                FUNCTOR_BRACKETS[1][digit(digits, 4)],
                FUNCTOR_BRACKETS[2][digit(digits, 5)],
                FUNCTOR_BRACKETS[3][digit(digits, 6)],
            ],
            layout: LineLayout::from_digit(digit(digits, 7)),
            separator: SEPARATORS[digit(digits, 8)],
            sugar: short_forms & SUGAR != 0,
            escape_level: EscapeLevel::BY_DIGIT[digit(digits, 10)],
            escape_form: EscapeForm::BY_DIGIT[digit(digits, 11)],
            aliases_to_functors: aliases & ALIASES_TO_FUNCTORS != 0,
            functors_to_aliases: aliases & FUNCTORS_TO_ALIASES != 0,
            escape_line_breaks: false,
        };
        Cooking { raw: false, canonicalize_input: aliases & KEEP_ALIASES_IN_INPUT == 0, style }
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
        check_digits(given)?;

        let defaults = &COOKED[given.len()..];
        Ok(Cooking::from_digits(&[given, defaults].concat()))
    }
}

/// Checks that there are one to twelve digits, each within its range.
fn check_digits(digits: &str) -> Result<(), String> {
    let is_numeric = digits.bytes().all(|byte| byte.is_ascii_digit());
    if digits.is_empty() || digits.len() > DIGIT_COUNT || !is_numeric {
        return Err("use raw, rawnc, ascii, cooked, indent, or up to twelve digits".into());
    }

    for number in 1..=digits.len() {
        let highest = digit(HIGHEST_DIGITS, number);
        if digit(digits, number) > highest {
            return Err(format!("digit {number} must be from 0 to {highest}"));
        }
    }
    Ok(())
}

/// The value of one digit. They are numbered from 1, as in the manual.
const fn digit(digits: &str, number: usize) -> usize {
    (digits.as_bytes()[number - 1] - b'0') as usize
}
