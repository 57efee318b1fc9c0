//! A position in a query's text, and the classes of character that the lexer tells apart.

use crate::model::eids::syntax::BYTE_ORDER_MARK;

/// The characters, besides white space, that can't be in a word.
const PUNCTUATION: &str = "\"'`(){}=#,;*+?";

/// Returns the ASCII character that `c` stands for, or else `c` itself.
///
/// An input method types punctuation and digits full width, and a word processor curls quotes.
pub fn normalize(c: char) -> char {
    match c {
        '，' | '、' => ',',
        '；' => ';',
        '（' => '(',
        '）' => ')',
        '＝' => '=',
        '“' | '”' | '「' => '"',
        '‘' | '’' => '\'',
        '？' => '?',
        '０'..='９' => {
            let digit = (c as u32 - '０' as u32) as u8;
            char::from(b'0' + digit)
        }
        '。' | BYTE_ORDER_MARK => ' ',
        _ => c,
    }
}

pub fn ends_word(c: char) -> bool {
    let c = normalize(c);
    c.is_whitespace() || PUNCTUATION.contains(c)
}

/// Whether a word may end just before `rest`.
pub fn is_at_word_end(rest: &str) -> bool {
    rest.chars().next().is_none_or(ends_word)
}

pub fn is_line_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

pub fn is_space_or_tab(c: char) -> bool {
    c == ' ' || c == '\t'
}

/// A position in a text. To look ahead, copy the cursor and advance the copy.
#[derive(Clone, Copy)]
pub struct QueryCursor<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> QueryCursor<'a> {
    pub fn new(text: &'a str) -> Self {
        QueryCursor { text, offset: 0 }
    }

    pub fn offset(self) -> usize {
        self.offset
    }

    pub fn rest(self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn peek(self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn advance(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_wanted(c)).unwrap_or(rest.len());
        self.advance(length);
        &rest[..length]
    }

    /// Takes the word that starts here, which may be empty.
    pub fn take_word(&mut self) -> &'a str {
        self.take_while(|c| !ends_word(c))
    }

    pub fn skip_blanks_and_comments(&mut self) {
        loop {
            self.take_while(|c| normalize(c).is_whitespace());
            if self.peek() != Some('#') {
                return;
            }
            self.take_while(|c| !is_line_break(c));
        }
    }

    /// Takes the next word on this line if `parse` accepts it. Otherwise the cursor stays put.
    pub fn take_next_word<T>(&mut self, parse: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        ahead.take_while(|c| c.is_whitespace() && !is_line_break(c));
        let value = parse(ahead.take_word())?;
        *self = ahead;
        Some(value)
    }

    /// Takes the next word on this line if it is `keyword`, and returns whether it was.
    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let taken = self.take_next_word(|word| word.eq_ignore_ascii_case(keyword).then_some(word));
        taken.is_some()
    }
}
