//! Reads a pattern's text as one EIDS tree, and explains what is wrong if it isn't one.

use super::context::Context;
use crate::model::eids::syntax::{self, Role};
use crate::model::eids::{Dialect, Fault, FaultKind, Parser, Stop, Tree};
use crate::model::ids::{Token, is_operator, is_variation_selector, next_token};
use crate::support::diagnostic::{Diagnostic, excerpt};

/// Calls `consume` with the pattern's tree, and the offset in the text at which the tree starts.
///
/// A text that is no EIDS gets a second reading, in which its parts may be written as in a plain IDS. With `-i`
/// or `--variants`, any variation selectors in it are taken to have been pasted along with their characters.
pub fn with_pattern_tree<T>(
    text: &str,
    context: &Context,
    consume: impl Fn(Tree<'_>, usize) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    parse_and_consume(text, context, &consume).or_else(|first_error| {
        let is_dropped = |c| !context.leeway.is_exact() && is_variation_selector(c);
        let as_eids = with_names_as_heads(&text.replace(is_dropped, ""));
        // Only the first error points into the text as it was typed.
        parse_and_consume(&as_eids, context, &consume).map_err(|_| first_error)
    })
}

/// Rewrites as leaves the parts that only a plain IDS can have: `{19}`, `&CDP-8B7C;` and a variation sequence.
pub fn with_names_as_heads(text: &str) -> String {
    let mut eids = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let after_first = &rest[first.len_utf8()..];
        if let Some((name, length)) = name_at(rest) {
            eids += &format!("<{name}>;");
            rest = &rest[length..];
            continue;
        }
        // A string is copied whole. It is never empty, so its first character doesn't close it.
        let kept = match syntax::role(first) {
            Role::OpensHead { close } | Role::OpensFunctor { close, .. } => {
                let end = after_first.char_indices().skip(1).find(|&(_, c)| c == close);
                end.map_or(after_first.len(), |(offset, _)| offset + close.len_utf8())
            }
            Role::Backslash => after_first.chars().next().map_or(0, char::len_utf8),
            _ => 0,
        };
        let (token, after) = rest.split_at(first.len_utf8() + kept);
        eids += token;
        rest = after;
    }
    eids
}

/// The head that the part at the start of an IDS stands for, and the part's length, unless it is one character.
fn name_at(text: &str) -> Option<(&str, usize)> {
    let (Token::Component(name), rest) = next_token(text)? else { return None };
    let length = text.len() - rest.len();
    let is_name = match name.strip_prefix('{').and_then(|name| name.strip_suffix('}')) {
        // `{lcr}` is an operator that lacks its operands.
        Some(inside) => inside.is_ascii() && syntax::functor_for_alias(inside.as_bytes(), 3).is_none(),
        None => text.starts_with('&') || name.ends_with(is_variation_selector),
    };
    is_name.then_some((name, length))
}

fn parse_and_consume<T>(
    text: &str,
    context: &Context,
    consume: impl FnOnce(Tree<'_>, usize) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let trimmed = text.trim_start_matches(is_space);
    let start = text.len() - trimmed.len();
    if trimmed.is_empty() {
        return Err(Diagnostic::new(0, "the pattern is empty; ? matches every entry"));
    }

    let mut parser = Parser::new(Dialect { canonicalize: context.canonicalize, typed: true });
    let length = parse_first_tree(&mut parser, trimmed, start)?;

    let extra = trimmed[length..].trim_start_matches(is_space);
    if !extra.is_empty() {
        let message = format!("the pattern is complete before this point; {}", advice_on_extra_text(trimmed));
        return Err(Diagnostic::new(text.len() - extra.len(), message));
    }
    consume(parser.tree(trimmed.as_bytes()), start)
}

/// Returns the length of the tree that the text starts with. The text starts at `start` in the pattern.
pub fn parse_first_tree(parser: &mut Parser, text: &str, start: usize) -> Result<usize, Diagnostic> {
    match parser.parse(text.as_bytes(), true) {
        Ok(length) => Ok(length),
        Err(Stop::Fault(fault)) => Err(Diagnostic::new(start + fault.offset, explain_fault(text, fault))),
        Err(Stop::NeedMore) => unreachable!("the text is whole"),
    }
}

/// Whether the character is ignored before and after a pattern. U+3000 is the ideographic space.
pub fn is_space(c: char) -> bool {
    c <= ' ' || c == '\u{3000}' || c == syntax::BYTE_ORDER_MARK
}

/// The parser's message, with advice for the mistakes that are common in patterns.
fn explain_fault(text: &str, fault: Fault) -> String {
    let at_fault = text[fault.offset..].chars().next();
    match (fault.kind, at_fault) {
        (FaultKind::MissingChildren { count }, Some(operator)) if is_operator(operator) => {
            let plural = if count == 1 { "" } else { "s" };
            format!("{operator} lacks {count} operand{plural}; write ? for a part that may be anything")
        }
        (FaultKind::Unclosed { open: '.', .. }, _) => format!("{}; \"anywhere\" is three dots", fault.kind),
        (kind, _) => kind.to_string(),
    }
}

/// Guesses what was meant by a text that goes on after its first tree.
fn advice_on_extra_text(text: &str) -> String {
    let text = text.trim_end_matches(is_space);
    if let Some(hex) = code_point_digits(text) {
        return format!("to ask for a code point, write '\\x{{{hex}}}'");
    }
    if text.contains(' ') && text.contains(|c: char| c.is_ascii_alphabetic()) {
        return "for a query in words, add -Q".to_owned();
    }
    if text.chars().all(syntax::is_syrupy) {
        let quoted = excerpt(text);
        return format!(
            "write '<{quoted}>;' for the entry with this head, -p {quoted} for characters with these parts, or -t to search a text"
        );
    }
    "operators come before their operands, as in ⿰日月 or &...日...月".to_owned()
}

/// The digits of a text such as `U+65E5`.
pub fn code_point_digits(text: &str) -> Option<&str> {
    let digits = text.strip_prefix("U+").or(text.strip_prefix("u+"))?;
    u32::from_str_radix(digits, 16).is_ok().then_some(digits)
}
