//! A position in the text of a description, with the warnings so far. It knows only punctuation.

use super::wrapping::has_note;
use crate::like::description::Arrangement;
use crate::support::diagnostic::{Diagnostic, excerpt};

/// Each opening bracket, with the one that closes it.
const BRACKETS: [(char, char); 8] =
    [('{', '}'), ('(', ')'), ('[', ']'), ('（', '）'), ('［', '］'), ('「', '」'), ('｢', '｣'), ('『', '』')];

/// The bracket that closes `c`, if that is an opening bracket.
pub fn closing_bracket_for(c: char) -> Option<char> {
    let &(_, close) = BRACKETS.iter().find(|&&(open, _)| open == c)?;
    Some(close)
}

fn is_closing_bracket(c: char) -> bool {
    BRACKETS.iter().any(|&(_, close)| close == c)
}

/// An operator of CBETA's formulas or of Aozora Bunko's notes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InfixOperator {
    Join(Arrangement),
    Minus,
    /// After a subtraction, a plus puts a part in the gap. Anywhere else it joins, in this arrangement.
    Plus(Arrangement),
}

pub struct TextCursor<'t> {
    pub text: &'t str,
    /// The offset of the first byte that has not been read.
    offset: usize,
    /// Whether the text is a note in Aozora Bunko's manner, which may have prose.
    pub is_note: bool,
    /// Whether the text is a note or one of CBETA's formulas, and so no plain IDS or list of parts.
    pub is_formula: bool,
    pub warnings: Vec<Diagnostic>,
    /// Whether some of what the text says has been left out.
    pub is_partial: bool,
}

impl<'t> TextCursor<'t> {
    pub fn new(text: &'t str, offset: usize) -> Self {
        let is_note = has_note(text);
        let is_formula = is_note || text.contains(['[', '*', '/', '@']);
        TextCursor { text, offset, is_note, is_formula, warnings: Vec::new(), is_partial: false }
    }

    /// The text before the cursor.
    pub fn consumed(&self) -> &'t str {
        &self.text[..self.offset]
    }

    /// The text after the cursor.
    pub fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    /// The run of characters after the cursor that pass a test.
    pub fn run_of(&self, belongs: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        &rest[..length]
    }

    pub fn advance(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    /// Reads with the text cut short after so many further bytes, as if it ended there.
    pub fn within<T>(&mut self, bytes: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let whole_text = self.text;
        self.text = &whole_text[..self.offset + bytes];
        let result = read(self);
        self.text = whole_text;
        result
    }

    pub fn skip_while(&mut self, belongs: impl Fn(char) -> bool) {
        self.advance(self.run_of(belongs).len());
    }

    /// Skips the spaces and commas between parts, and returns the next character without taking it.
    pub fn peek(&mut self) -> Option<char> {
        let is_formula = self.is_formula;
        // In a formula, 、 is typed for the dot stroke.
        self.skip_while(|c| c.is_whitespace() || c == ',' || c == '，' || (c == '、' && !is_formula));
        self.rest().chars().next()
    }

    /// Takes the first of these strings that comes next. Returns whether any did.
    pub fn take_any(&mut self, strings: &[&str]) -> bool {
        for string in strings {
            if self.rest().starts_with(string) {
                self.advance(string.len());
                return true;
            }
        }
        false
    }

    /// Takes the operator that comes next, if one does.
    pub fn take_operator(&mut self) -> Option<InfixOperator> {
        let c = self.peek()?;
        let operator = self.operator_for(c)?;
        self.advance(c.len_utf8());
        Some(operator)
    }

    /// Takes the next operator only if it is wanted. Returns whether it did.
    pub fn take_operator_if(&mut self, is_wanted: impl Fn(InfixOperator) -> bool) -> bool {
        let Some(c) = self.peek() else { return false };
        if !self.operator_for(c).is_some_and(is_wanted) {
            return false;
        }
        self.advance(c.len_utf8());
        true
    }

    /// Whether a character ends a list of parts, as an operator or a closing bracket does.
    pub fn ends_list(&self, c: char) -> bool {
        self.operator_for(c).is_some() || is_closing_bracket(c)
    }

    fn operator_for(&self, c: char) -> Option<InfixOperator> {
        match c {
            '*' | '＊' => Some(InfixOperator::Join(Arrangement::Row)),
            '/' | '／' => Some(InfixOperator::Join(Arrangement::Column)),
            '@' | '＠' | '<' | '＜' => Some(InfixOperator::Join(Arrangement::ANY_ENCLOSURE)),
            '-' | '－' | '−' => Some(InfixOperator::Minus),
            '+' | '＋' if self.is_note => Some(InfixOperator::Plus(Arrangement::Row)),
            '+' | '＋' => Some(InfixOperator::Plus(Arrangement::Unspecified)),
            _ => None,
        }
    }

    /// Makes an error or a warning that points at the cursor.
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.offset, message)
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(self.diagnostic(message));
    }

    /// Skips so many bytes that can't be read, with a warning.
    pub fn set_aside(&mut self, bytes: usize) {
        self.set_aside_because("", bytes);
    }

    /// Sets prose aside, up to the next operator or bracket.
    pub fn set_prose_aside(&mut self) {
        let prose = self.run_of(|c| !self.ends_list(c) && closing_bracket_for(c).is_none());
        self.set_aside(prose.len());
    }

    /// Like [`set_aside`](Self::set_aside), with a reason that opens the warning.
    pub fn set_aside_because(&mut self, reason: &str, bytes: usize) {
        self.warn(format!("{reason}'{}' is set aside", excerpt(&self.rest()[..bytes])));
        self.advance(bytes);
        self.is_partial = true;
    }
}
