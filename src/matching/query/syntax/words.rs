//! Reads the tokens that start with a word: keywords, names, variables and unquoted heads.
//!
//! A whole phrase such as `contains exactly 3`, `strokes 9-12`, `row(` or `Name is` is one token.
//! Each error here is a message, which the lexer places at the token's start.

use super::ast::{Container, Operator, Ordinal, Primary, Relation, StrokeRange};
use super::cursor::{QueryCursor, is_at_word_end, is_space_or_tab, normalize};
use super::keywords::{Keyword, keyword_at};
use super::token::TokenKind;
use crate::model::ids::is_operator;
use crate::support::diagnostic::excerpt;

/// The longest name. Names are quoted whole in messages, and an unknown one is compared with every
/// known one, so their length needs a bound.
const MAX_NAME_BYTES: usize = 200;
/// The fewest digits in a code point, as Unicode writes them: `U+0041`.
const MIN_CODE_POINT_DIGITS: usize = 4;

/// Reads the token that starts with the word at the cursor.
pub fn read_word(cursor: &mut QueryCursor<'_>) -> Result<TokenKind, String> {
    let from_word = cursor.rest();
    let word = cursor.take_word();
    let Some(found) = keyword_at(from_word, word.len()) else {
        return read_non_keyword(cursor, word);
    };

    cursor.advance(found.length - word.len());
    if found.keyword != Keyword::Prefix && cursor.take_keyword("is") {
        let word = excerpt(word);
        return Err(format!("`is` defines a name, and {word} is a keyword; to compare parts, write ="));
    }
    finish_keyword(cursor, found.keyword, word)
}

/// Makes a token of `word`, which has just been taken and is no keyword.
fn read_non_keyword(cursor: &mut QueryCursor<'_>, word: &str) -> Result<TokenKind, String> {
    if looks_like_pattern(word) {
        return Err(
            "this is an EIDS pattern; put it between backquotes, as in `⿱?心`, or leave out -Q".into()
        );
    }
    let is_name_or_variable = word.is_ascii() || word.starts_with('$');
    if is_name_or_variable && word.len() > MAX_NAME_BYTES {
        return Err(format!("a name is over the limit of {MAX_NAME_BYTES} characters"));
    }
    if word.eq_ignore_ascii_case("U")
        && let Some(c) = finish_code_point(cursor)
    {
        return Ok(TokenKind::Primary(Primary::Head(c.into())));
    }
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        let number = excerpt(word);
        return Err(format!(
            "expected `contains` or `strokes` before this number; for the head {number}, write '{number}'"
        ));
    }
    if word == "$" {
        return Err("expected a variable's name after $, as in $x".into());
    }

    if cursor.take_keyword("is") {
        return definition_of(word);
    }
    let primary = match word.strip_prefix('$') {
        Some(name) => Primary::Variable(name.to_lowercase()),
        None if word.is_ascii() => Primary::Name(word.into()),
        None => Primary::Head(word.into()),
    };
    Ok(TokenKind::Primary(primary))
}

fn looks_like_pattern(word: &str) -> bool {
    word.starts_with("...") || word.contains(is_operator)
}

/// Makes the token for `word is`.
fn definition_of(word: &str) -> Result<TokenKind, String> {
    if !word.is_ascii() || word.starts_with('$') {
        let word = excerpt(word);
        return Err(format!("`is` defines a name, which must be an ASCII word; to compare {word}, write ="));
    }
    Ok(TokenKind::Define(word.into()))
}

/// Takes what follows the `U` of `U+6728`. If that is no code point, the cursor stays put.
fn finish_code_point(cursor: &mut QueryCursor<'_>) -> Option<char> {
    if cursor.peek() != Some('+') {
        return None;
    }
    let mut ahead = *cursor;
    ahead.advance('+'.len_utf8());

    let digits = ahead.take_word();
    let value = u32::from_str_radix(digits, 16).ok()?;
    let c = char::from_u32(value)?;
    if digits.len() < MIN_CODE_POINT_DIGITS || c.is_control() {
        return None;
    }
    *cursor = ahead;
    Some(c)
}

/// Makes a token of a keyword that has just been taken, with whatever else belongs to it. `word`
/// is the keyword's first word as it was written.
fn finish_keyword(cursor: &mut QueryCursor<'_>, keyword: Keyword, word: &str) -> Result<TokenKind, String> {
    match keyword {
        Keyword::Operator(Operator::Relation(Relation::Contains)) => finish_contains(cursor),
        Keyword::Container(container) => finish_container(cursor, container, word),
        Keyword::Strokes => match read_stroke_range(cursor) {
            Some(range) => Ok(TokenKind::Strokes(range)),
            None => Err("expected a number or a rising range after `strokes`, such as 9 or 9-12".into()),
        },
        Keyword::Prefix => match cursor.take_next_word(parse_namespace) {
            Some(namespace) => Ok(TokenKind::Prefix(namespace)),
            None => Err("expected a namespace after `prefix`, as in prefix Mine { … }".into()),
        },

        Keyword::Ordinal(Ordinal::Nth(0)) | Keyword::Font(0) => {
            Err(format!("there is no {word}; they count from 1"))
        }
        Keyword::Exactly => Err("`exactly` goes after `contains`, as in contains exactly 2 木".into()),
        Keyword::Is => {
            Err("expected a name before `is`, as in Plant is 木 or 艹; to compare parts, write =".into())
        }
        Keyword::Ambiguous => {
            let word = word.to_ascii_lowercase();
            Err(format!("`{word}` could mean two things; write `just {word}` or `anywhere {word}`"))
        }

        Keyword::Operator(operator) => Ok(TokenKind::Operator(operator)),
        Keyword::Ordinal(ordinal) => Ok(TokenKind::Ordinal(ordinal)),
        Keyword::Font(number) => Ok(TokenKind::Primary(Primary::Font(number))),
        Keyword::Character => Ok(TokenKind::Primary(Primary::Character)),
        Keyword::Part => Ok(TokenKind::Primary(Primary::Part)),
        Keyword::Anything => Ok(TokenKind::Primary(Primary::Anything)),
        Keyword::And => Ok(TokenKind::And),
        Keyword::Either => Ok(TokenKind::Either),
        Keyword::From => Ok(TokenKind::From),
        Keyword::To => Ok(TokenKind::To),
    }
}

/// Takes the `3` or `exactly 3` that may follow `contains`.
fn finish_contains(cursor: &mut QueryCursor<'_>) -> Result<TokenKind, String> {
    let exactly = cursor.take_keyword("exactly");
    match cursor.take_next_word(parse_number) {
        Some(count) => Ok(TokenKind::Operator(Operator::Count { exactly, count })),
        None if exactly => {
            Err("expected a number after `contains exactly`, as in contains exactly 2 木".into())
        }
        None => Ok(TokenKind::Operator(Operator::Relation(Relation::Contains))),
    }
}

/// Takes the bracket that must follow `row`, `column` or `word`.
fn finish_container(
    cursor: &mut QueryCursor<'_>,
    container: Container,
    word: &str,
) -> Result<TokenKind, String> {
    cursor.take_while(is_space_or_tab);
    let open = cursor.peek().unwrap_or_default();
    let close = match normalize(open) {
        '(' => ')',
        '{' => '}',
        _ => return Err(format!("expected ( after `{word}`, as in {word}(日 then Anything)")),
    };
    cursor.advance(open.len_utf8());
    Ok(TokenKind::Open { close, container: Some(container) })
}

/// Reads `9`, `9-12` or `9 - 12`.
fn read_stroke_range(cursor: &mut QueryCursor<'_>) -> Option<StrokeRange> {
    cursor.take_while(is_space_or_tab);
    let digits = cursor.take_while(|c| normalize(c).is_ascii_digit());
    let least = parse_number(digits)?;

    let mut ahead = *cursor;
    ahead.take_while(|c| c == ' ');
    let dashes = ahead.take_while(|c| matches!(c, '-' | '–'));
    if dashes.is_empty() {
        return is_at_word_end(cursor.rest()).then_some(StrokeRange::exactly(least));
    }

    let most = ahead.take_next_word(parse_number)?;
    if most < least {
        return None;
    }
    *cursor = ahead;
    Some(StrokeRange { least, most })
}

fn parse_namespace(word: &str) -> Option<String> {
    if word.is_empty() || word.len() > MAX_NAME_BYTES || !word.is_ascii() {
        return None;
    }
    Some(word.to_owned())
}

/// Reads a decimal number. A number that is too large to hold becomes the largest, which no entry
/// can tell from it.
fn parse_number(word: &str) -> Option<u32> {
    if word.is_empty() {
        return None;
    }
    let mut number: u32 = 0;
    for c in word.chars() {
        let digit = normalize(c).to_digit(10)?;
        number = number.saturating_mul(10).saturating_add(digit);
    }
    Some(number)
}
