//! Splits a query into tokens. A phrase such as `contains exactly 3` or `Name is` is one token.

use super::keywords::{Keyword, keyword_at};
use super::token::{Symbol, Token};
use super::{Container, Operator, Ordinal, Primary, Relation, Repeat, StrokeRange};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::eids::char_width;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};

const MAX_TOKENS: usize = 50_000;
const MAX_NAME_BYTES: usize = 200;
const TAB_STOP: usize = 8;

/// An input method types punctuation full width, and a word processor curls quotes.
fn plain(c: char) -> char {
    match c {
        '，' | '、' => ',',
        '；' => ';',
        '（' => '(',
        '）' => ')',
        '＝' => '=',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '「' => '"',
        '？' => '?',
        '０'..='９' => (b'0' + (c as u32 - '０' as u32) as u8) as char,
        '。' | BYTE_ORDER_MARK => ' ',
        _ => c,
    }
}

fn ends_word(c: char) -> bool {
    plain(c).is_whitespace() || "\"'`(){}=#,;*+?".contains(plain(c))
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Diagnostic> {
    let mut lexer = Lexer { text, at: 0 };
    let (mut tokens, mut column, mut counted) = (Vec::new(), 0, 0);
    while lexer.skip_blanks() {
        let start = lexer.at;
        if tokens.len() == MAX_TOKENS {
            return Err(Diagnostic::new(
                start,
                format!("the query is over the limit of {MAX_TOKENS} words and brackets"),
            ));
        }
        let mut starts_line = tokens.is_empty();
        for c in text[counted..start].chars() {
            starts_line |= matches!(c, '\n' | '\r');
            column = match c {
                '\n' | '\r' => 0,
                '\t' => (column / TAB_STOP + 1) * TAB_STOP,
                _ => column + char_width(c),
            };
        }
        counted = start;
        let symbol = lexer.symbol()?;
        let span = start..lexer.at;
        let repeat =
            if matches!(symbol, Symbol::Primary(_) | Symbol::Close(_)) { lexer.repeat() } else { None };
        tokens.push(Token { symbol, span, column, starts_line, repeat });
    }
    Ok(tokens)
}

#[derive(Clone, Copy)]
struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest().split(|c| !wanted(c)).next().unwrap_or_default();
        self.at += taken.len();
        taken
    }

    /// False at the end of the text.
    fn skip_blanks(&mut self) -> bool {
        loop {
            self.take_while(|c| plain(c).is_whitespace());
            if !self.rest().starts_with('#') {
                return !self.rest().is_empty();
            }
            self.take_while(|c| c != '\n' && c != '\r');
        }
    }

    /// Takes the next word of the line if `read` makes something of it.
    fn next_word<T>(&mut self, read: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        ahead.take_while(|c| c.is_whitespace() && c != '\n' && c != '\r');
        let value = read(ahead.take_while(|c| !ends_word(c)))?;
        *self = ahead;
        Some(value)
    }

    fn next_is(&mut self, keyword: &str) -> bool {
        self.next_word(|word| word.eq_ignore_ascii_case(keyword).then_some(())).is_some()
    }

    fn repeat(&mut self) -> Option<Repeat> {
        let marks = self.take_while(|c| "*+?".contains(plain(c))).chars().map(|mark| match mark {
            '*' => Repeat::AnyNumber,
            '+' => Repeat::AtLeastOnce,
            _ => Repeat::Optional,
        });
        // Two different marks together allow any number, so there is never more than one.
        marks.reduce(|a, b| if a == b { a } else { Repeat::AnyNumber })
    }

    fn symbol(&mut self) -> Result<Symbol, Diagnostic> {
        let start = self.at;
        let first = self.rest().chars().next().unwrap_or_default();
        if !ends_word(first) && first != '/' {
            return self.word();
        }
        self.at += first.len_utf8();
        Ok(match plain(first) {
            '(' => Symbol::Open { close: ')', container: None },
            '{' => Symbol::Open { close: '}', container: None },
            close @ (')' | '}') => Symbol::Close(close),
            ',' => Symbol::Comma,
            ';' => Symbol::Semicolon,
            '=' => Symbol::Operator(Operator::Equals),
            '"' | '\'' => Symbol::Primary(Primary::Head(self.quoted(start, first)?)),
            '`' => Symbol::Primary(Primary::Pattern(self.quoted(start, first)?)),
            '/' => Symbol::Primary(Primary::Regex(self.quoted(start, first)?)),
            mark => {
                let message = format!(
                    "{mark} must be stuck to the end of a word or bracket, as in 木{mark}; any one part is Part"
                );
                return Err(Diagnostic::new(start, message));
            }
        })
    }

    /// The text up to the closing quote. In a regex or a pattern, a backslash hides one.
    fn quoted(&mut self, start: usize, open: char) -> Result<String, Diagnostic> {
        let close = match open {
            '“' => '”',
            '‘' => '’',
            '「' => '」',
            same => same,
        };
        let inside = self.rest();
        let mut chars = inside.char_indices().take_while(|&(_, c)| c != '\n' && c != '\r');
        while let Some((at, c)) = chars.next() {
            if c == close && at == 0 {
                return Err(Diagnostic::new(start, format!("expected something between {open} and {close}")));
            } else if c == close {
                self.at += at + c.len_utf8();
                return Ok(inside[..at].to_owned());
            } else if c == '\\' && matches!(open, '/' | '`') {
                chars.next();
            }
        }
        Err(Diagnostic::new(start, format!("{open} is never closed; expected {close} on the same line")))
    }

    fn word(&mut self) -> Result<Symbol, Diagnostic> {
        let (start, from_here) = (self.at, self.rest());
        let word = self.take_while(|c| !ends_word(c));
        let shown = excerpt(word);
        let fail = |message: String| Err(Diagnostic::new(start, message));
        if let Some((keyword, length)) =
            keyword_at(from_here, word.len(), |after| after.chars().next().is_none_or(ends_word))
        {
            self.at = start + length;
            if keyword != Keyword::Prefix && self.next_is("is") {
                return fail(format!(
                    "`is` defines a name, and {shown} is a keyword; to compare parts, write ="
                ));
            }
            return self.keyword(keyword, word).or_else(fail);
        }
        if word.contains(|c| description_arity(c).is_some()) || word.starts_with("...") {
            return fail(
                "this is an EIDS pattern; put it between backquotes, as in `⿱?心`, or leave out -Q".into(),
            );
        }
        if word.len() > MAX_NAME_BYTES && (word.is_ascii() || word.starts_with('$')) {
            return fail(format!("a name is over the limit of {MAX_NAME_BYTES} characters"));
        }
        if let Some(c) = word.eq_ignore_ascii_case("U").then(|| self.code_point()).flatten() {
            return Ok(Symbol::Primary(Primary::Head(c.into())));
        }
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return fail(format!(
                "expected `contains` or `strokes` before this number; for the head {shown}, write '{shown}'"
            ));
        }
        let is_defined_here = self.next_is("is");
        match word.strip_prefix('$') {
            Some("") => fail("expected a variable's name after $, as in $x".into()),
            None if word.is_ascii() && is_defined_here => Ok(Symbol::Define(word.into())),
            _ if is_defined_here => {
                fail(format!("`is` defines a name, which must be an ASCII word; to compare {shown}, write ="))
            }
            Some(name) => Ok(Symbol::Primary(Primary::Variable(name.to_lowercase()))),
            None if word.is_ascii() => Ok(Symbol::Primary(Primary::Name(word.into()))),
            None => Ok(Symbol::Primary(Primary::Head(word.into()))),
        }
    }

    /// The rest of `U+6728`.
    fn code_point(&mut self) -> Option<char> {
        let mut ahead = Lexer { at: self.at + 1, ..*self };
        let hex = self.rest().starts_with('+').then(|| ahead.take_while(|c| !ends_word(c)))?;
        let c = char::from_u32(u32::from_str_radix(hex, 16).ok()?)
            .filter(|c| hex.len() >= 4 && !c.is_control())?;
        *self = ahead;
        Some(c)
    }

    /// `9`, `9-12` or `9 - 12`.
    fn stroke_range(&mut self) -> Option<StrokeRange> {
        let is_dash = |c| matches!(c, '-' | '–');
        self.take_while(|c| c == ' ' || c == '\t');
        let least = number(self.take_while(|c| plain(c).is_ascii_digit()))?;
        let mut ahead = *self;
        ahead.take_while(|c| c == ' ');
        if ahead.take_while(is_dash).is_empty() {
            return self
                .rest()
                .chars()
                .next()
                .is_none_or(ends_word)
                .then_some(StrokeRange { least, most: least });
        }
        let most = ahead.next_word(number).filter(|&most| most >= least)?;
        *self = ahead;
        Some(StrokeRange { least, most })
    }

    fn keyword(&mut self, keyword: Keyword, word: &str) -> Result<Symbol, String> {
        Ok(match keyword {
            Keyword::Operator(Operator::Relation(Relation::Contains)) => Symbol::Operator(self.contains()?),
            Keyword::Operator(operator) => Symbol::Operator(operator),
            Keyword::Container(container) => self.container(container, word)?,
            Keyword::Ordinal(Ordinal::Nth(0)) | Keyword::Font(0) => {
                return Err(format!("there is no {word}; they count from 1"));
            }
            Keyword::Ordinal(ordinal) => Symbol::Ordinal(ordinal),
            Keyword::Font(number) => Symbol::Primary(Primary::Font(number)),
            Keyword::Character => Symbol::Primary(Primary::Character),
            Keyword::Part => Symbol::Primary(Primary::Part),
            Keyword::Anything => Symbol::Primary(Primary::Anything),
            Keyword::And => Symbol::And,
            Keyword::Either => Symbol::Either,
            Keyword::From => Symbol::From,
            Keyword::To => Symbol::To,
            Keyword::Strokes => Symbol::Strokes(
                self.stroke_range()
                    .ok_or("expected a number or a rising range after `strokes`, such as 9 or 9-12")?,
            ),
            Keyword::Prefix => {
                let name = |word: &str| {
                    (word.is_ascii() && (1..=MAX_NAME_BYTES).contains(&word.len())).then(|| word.to_owned())
                };
                Symbol::Prefix(
                    self.next_word(name)
                        .ok_or("expected a namespace after `prefix`, as in prefix Mine { … }")?,
                )
            }
            Keyword::Exactly => {
                return Err("`exactly` goes after `contains`, as in contains exactly 2 木".into());
            }
            Keyword::Is => {
                return Err(
                    "expected a name before `is`, as in Plant is 木 or 艹; to compare parts, write =".into(),
                );
            }
            Keyword::Vague => {
                let word = word.to_ascii_lowercase();
                return Err(format!(
                    "`{word}` could mean two things; write `just {word}` or `anywhere {word}`"
                ));
            }
        })
    }

    fn contains(&mut self) -> Result<Operator, String> {
        let exactly = self.next_is("exactly");
        match self.next_word(number) {
            Some(count) => Ok(Operator::Count { exactly, count }),
            None if exactly => {
                Err("expected a number after `contains exactly`, as in contains exactly 2 木".into())
            }
            None => Ok(Operator::Relation(Relation::Contains)),
        }
    }

    fn container(&mut self, container: Container, word: &str) -> Result<Symbol, String> {
        self.take_while(|c| c == ' ' || c == '\t');
        let open = self.rest().chars().next().unwrap_or_default();
        let close = match plain(open) {
            '(' => ')',
            '{' => '}',
            _ => return Err(format!("expected ( after `{word}`, as in {word}(日 then Anything)")),
        };
        self.at += open.len_utf8();
        Ok(Symbol::Open { close, container: Some(container) })
    }
}

/// One too large to hold is as good as the largest.
fn number(word: &str) -> Option<u32> {
    let digits = word.chars().map(|c| plain(c).to_digit(10));
    digits.reduce(|number, digit| Some(number?.saturating_mul(10).saturating_add(digit?)))?
}
