//! A position in the text of a description, with the warnings so far. It knows only punctuation.

use super::wrapping::has_note;
use crate::han::is_han;
use crate::like::costs::Cost;
use crate::like::description::Arrangement;
use crate::like::description::Aside;
use crate::model::ids::is_operator;
use crate::support::diagnostic::Diagnostic;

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
    /// After a subtraction, a plus puts a part in the gap. Anywhere else it joins.
    Plus,
}

/// A reading of one stretch of prose other than its likeliest.
#[derive(Clone, Copy)]
pub struct Rival {
    pub stretch_start: usize,
    /// Its index among the readings of the stretch.
    pub rank: usize,
    pub excess: Cost,
    /// Whether only chance put the likeliest reading before this one.
    pub is_as_plain: bool,
}

pub struct TextCursor<'t> {
    pub text: &'t str,
    /// The offset of the first byte that has not been read.
    offset: usize,
    /// Whether the text is a note in Aozora Bunko's manner, which may have prose.
    pub is_note: bool,
    /// Whether the text is a note or one of CBETA's formulas, and so no plain IDS or list of parts.
    pub is_formula: bool,
    /// Whether the text has a bracket, an operator, an entity or a code, and so is not all words and parts.
    pub has_notation: bool,
    pub warnings: Vec<Diagnostic>,
    pub asides: Vec<Aside>,
    /// Whether some of what the text says has been left out.
    pub is_partial: bool,
    /// The other ways to read the prose so far.
    pub rivals: Vec<Rival>,
    /// The one of those that is to be taken, when the text is read again.
    pub followed_rival: Option<Rival>,
}

impl<'t> TextCursor<'t> {
    pub fn new(text: &'t str, offset: usize) -> Self {
        let is_note = has_note(text);
        let is_formula = is_note || text.contains(['[', '*', '/', '@']);
        let has_notation =
            is_formula || text.contains(|c| is_operator(c) || "({（［『＊／＠<＜-－−+＋&".contains(c));
        TextCursor {
            text,
            offset,
            is_note,
            is_formula,
            has_notation,
            warnings: Vec::new(),
            asides: Vec::new(),
            is_partial: false,
            rivals: Vec::new(),
            followed_rival: None,
        }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn move_to(&mut self, offset: usize) {
        self.offset = offset;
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
        self.advance(self.run_of(|c| self.is_separator(c)).len());
        self.rest().chars().next()
    }

    pub fn is_separator(&self, c: char) -> bool {
        // In a formula, 、 is typed for the dot stroke.
        c.is_whitespace() || c == ',' || c == '，' || (c == '、' && !self.is_formula)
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

    /// Whether the character at the cursor ends a list of parts, as an operator or a closing bracket does.
    pub fn ends_list(&self, c: char) -> bool {
        self.operator_for(c).is_some() || is_closing_bracket(c)
    }

    fn operator_for(&self, c: char) -> Option<InfixOperator> {
        match c {
            '*' | '＊' => Some(InfixOperator::Join(Arrangement::Row)),
            '/' | '／' => Some(InfixOperator::Join(Arrangement::Column)),
            '@' | '＠' | '<' | '＜' => Some(InfixOperator::Join(Arrangement::ANY_ENCLOSURE)),
            '-' | '－' | '−' => Some(InfixOperator::Minus),
            'ー' | '―' if self.is_note && self.is_between_han(c) => Some(InfixOperator::Minus),
            '+' | '＋' => Some(InfixOperator::Plus),
            _ => None,
        }
    }

    /// Whether the character at the cursor has a Han character on each side. Elsewhere a dash is typed for 一.
    fn is_between_han(&self, c: char) -> bool {
        self.consumed().ends_with(is_han) && self.rest()[c.len_utf8()..].starts_with(is_han)
    }

    /// Makes an error or a warning that points at the cursor.
    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.offset, message)
    }

    /// Skips so many bytes that can't be read, with a warning.
    pub fn set_aside(&mut self, bytes: usize) {
        self.set_aside_because("", bytes);
    }

    /// Like [`set_aside`](Self::set_aside), with a reason that opens the warning.
    pub fn set_aside_because(&mut self, reason: &str, bytes: usize) {
        self.asides.push(Aside {
            offset: self.offset(),
            words: self.rest()[..bytes].into(),
            reason: reason.into(),
        });
        self.advance(bytes);
        self.is_partial = true;
    }
}
