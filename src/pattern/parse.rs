//! Reads a pattern's text as one EIDS tree, and explains what is wrong if it isn't one.

use super::context::Context;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::eids::{self, Dialect, Fault, FaultKind, Parser, Stop, Tree, syntax};

/// Calls `consume` with the pattern's tree, and the offset in the text at which the tree starts.
///
/// In EIDS a variation selector is a leaf of its own. With `-i`, if that reading fails, the selectors
/// are taken to have been pasted along with their characters, and the text is read again without them.
pub(super) fn with_pattern_tree<T>(
    text: &str,
    context: &Context,
    consume: impl Fn(Tree<'_>, usize) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    match parse_and_consume(text, context, &consume) {
        Err(first_error) if context.fold_variants => {
            let without_selectors = text.replace(eids::is_variation_selector, "");
            // Only the first error points into the text as it was typed.
            parse_and_consume(&without_selectors, context, &consume).map_err(|_| first_error)
        }
        result => result,
    }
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
    let length = match parser.parse(trimmed.as_bytes(), true) {
        Ok(length) => length,
        Err(Stop::Fault(fault)) => {
            return Err(Diagnostic::new(start + fault.offset, explain_fault(trimmed, fault)));
        }
        Err(Stop::NeedMore) => unreachable!("the text is whole"),
    };

    let extra = trimmed[length..].trim_start_matches(is_space);
    if !extra.is_empty() {
        let message = format!("the pattern is complete before this point; {}", advice_on_extra_text(trimmed));
        return Err(Diagnostic::new(text.len() - extra.len(), message));
    }
    consume(parser.tree(trimmed.as_bytes()), start)
}

/// Whether the character is ignored before and after a pattern. U+3000 is the ideographic space.
fn is_space(c: char) -> bool {
    c <= ' ' || c == '\u{3000}' || c == syntax::BYTE_ORDER_MARK
}

/// The parser's message, with advice for the mistakes that are common in patterns.
fn explain_fault(text: &str, fault: Fault) -> String {
    let at_fault = text[fault.offset..].chars().next();
    match (fault.kind, at_fault) {
        (FaultKind::MissingChildren { count }, Some(operator))
            if syntax::description_arity(operator).is_some() =>
        {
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
            "write '<{quoted}>;' for the entry with this head, or -p {quoted} for characters with these parts"
        );
    }
    "operators come before their operands, as in ⿰日月 or &...日...月".to_owned()
}

/// The digits of a text such as `U+65E5`.
fn code_point_digits(text: &str) -> Option<&str> {
    let digits = text.strip_prefix("U+").or(text.strip_prefix("u+"))?;
    u32::from_str_radix(digits, 16).is_ok().then_some(digits)
}
