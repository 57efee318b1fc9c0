//! Splits a query into tokens, and notes the column of each for the layout.
//!
//! This file reads punctuation and quoted text. `words` reads the tokens that start with a word.

use super::ast::{Operator, Primary, Repeat};
use super::cursor::{QueryCursor, ends_word, is_line_break, normalize};
use super::token::{Token, TokenKind};
use super::words;
use crate::model::eids::char_width;
use crate::support::diagnostic::Diagnostic;

/// The most tokens in a query. It bounds the time and memory of every later step, while leaving
/// room for a long list of heads.
const MAX_TOKENS: usize = 50_000;
/// The distance between tab stops, as terminals have it.
const TAB_STOP: usize = 8;

pub fn tokenize(text: &str) -> Result<Vec<Token>, Diagnostic> {
    let mut cursor = QueryCursor::new(text);
    let mut tokens: Vec<Token> = Vec::new();
    loop {
        cursor.skip_blanks_and_comments();
        let Some(first) = cursor.peek() else {
            return Ok(tokens);
        };
        let start = cursor.offset();
        if tokens.len() == MAX_TOKENS {
            let message = format!("the query is over the limit of {MAX_TOKENS} words and brackets");
            return Err(Diagnostic::new(start, message));
        }

        let kind = read_token(&mut cursor, first).map_err(|message| Diagnostic::new(start, message))?;
        let span = start..cursor.offset();
        let repeat = match kind {
            TokenKind::Primary(_) | TokenKind::Close(_) => read_repeat(&mut cursor),
            _ => None,
        };

        // Counting on from the previous token keeps the work linear on a long line.
        let previous = tokens.last();
        let since_previous = &text[previous.map_or(0, |token| token.span.start)..start];
        let column = column_after(since_previous, previous.map_or(0, |token| token.column));
        let starts_line = previous.is_none() || since_previous.contains(is_line_break);
        tokens.push(Token { kind, span, column, starts_line, repeat });
    }
}

/// Returns the column that a terminal reaches by printing `text` from `column`.
fn column_after(text: &str, mut column: usize) -> usize {
    for c in text.chars() {
        column = match c {
            '\n' | '\r' => 0,
            '\t' => (column / TAB_STOP + 1) * TAB_STOP,
            _ => column + char_width(c),
        };
    }
    column
}

/// Reads the token whose first character, `first`, is at the cursor. An error is a message about
/// the token's start.
fn read_token(cursor: &mut QueryCursor<'_>, first: char) -> Result<TokenKind, String> {
    // A slash may be inside a word, but at the start of one it opens a regex.
    if !ends_word(first) && first != '/' {
        return words::read_word(cursor);
    }

    cursor.advance(first.len_utf8());
    match normalize(first) {
        '(' => Ok(TokenKind::Open { close: ')', container: None }),
        '{' => Ok(TokenKind::Open { close: '}', container: None }),
        close @ (')' | '}') => Ok(TokenKind::Close(close)),
        ',' => Ok(TokenKind::Comma),
        ';' => Ok(TokenKind::Semicolon),
        '=' => Ok(TokenKind::Operator(Operator::Equals)),
        '"' | '\'' => Ok(TokenKind::Primary(Primary::Head(read_quoted(cursor, first)?))),
        '`' => Ok(TokenKind::Primary(Primary::Pattern(read_quoted(cursor, first)?))),
        '/' => Ok(TokenKind::Primary(Primary::Regex(read_quoted(cursor, first)?))),
        mark => Err(format!(
            "{mark} must be stuck to the end of a word or bracket, as in 木{mark}; any one part is Part"
        )),
    }
}

/// Reads from just after the quote `open` to its closing quote, and returns the text between.
///
/// In a regex or a pattern, a backslash hides a closing quote. The backslash is kept.
fn read_quoted(cursor: &mut QueryCursor<'_>, open: char) -> Result<String, String> {
    let close = closing_quote(open);
    let has_escapes = matches!(open, '/' | '`');
    let rest = cursor.rest();
    if rest.starts_with(close) {
        return Err(format!("expected something between {open} and {close}"));
    }

    let mut line = rest.char_indices().take_while(|&(_, c)| !is_line_break(c));
    while let Some((length, c)) = line.next() {
        if c == close {
            cursor.advance(length + close.len_utf8());
            return Ok(rest[..length].to_owned());
        }
        if c == '\\' && has_escapes {
            line.next();
        }
    }
    Err(format!("{open} is never closed; expected {close} on the same line"))
}

fn closing_quote(open: char) -> char {
    match open {
        '“' => '”',
        '‘' => '’',
        '「' => '」',
        _ => open,
    }
}

/// Reads any run of `*`, `+` and `?` as one repeat.
fn read_repeat(cursor: &mut QueryCursor<'_>) -> Option<Repeat> {
    let marks = cursor.take_while(|c| repeat_of_mark(c).is_some());
    let mut repeats = marks.chars().filter_map(repeat_of_mark);
    let first = repeats.next()?;

    // A doubled mark adds nothing, and two different marks together allow any number.
    if repeats.all(|repeat| repeat == first) { Some(first) } else { Some(Repeat::AnyNumber) }
}

fn repeat_of_mark(mark: char) -> Option<Repeat> {
    match normalize(mark) {
        '*' => Some(Repeat::AnyNumber),
        '+' => Some(Repeat::AtLeastOnce),
        '?' => Some(Repeat::Optional),
        _ => None,
    }
}
