//! Guesses what the user meant, to word the errors and warnings about a query's syntax.
//!
//! Most warnings are about a forgotten comma. An operator takes all that follows it, so
//! `contains 日 contains 月` is a sound query, but it asks for a 日 that contains 月.

use super::ast::{ExprKind, Operator, Primary, Relation};
use super::keywords::{Keyword, keyword_phrases, spelling};
use super::layout::TokenNode;
use super::token::TokenKind;
use crate::han;
use crate::model::eids::base_characters;
use crate::support::diagnostic::{Diagnostic, excerpt, nearest};

/// The shortest word that is taken for a misspelt keyword. A shorter one is too easily close to
/// `in`, `or` or `to` by chance.
const MIN_MISSPELT_BYTES: usize = 4;

/// Makes messages about the nodes of one token tree.
pub struct Adviser<'a> {
    text: &'a str,
    nodes: &'a [TokenNode],
}

impl<'a> Adviser<'a> {
    pub fn new(text: &'a str, nodes: &'a [TokenNode]) -> Self {
        Adviser { text, nodes }
    }

    /// Makes the error for a token that lacks the expression that must follow it.
    pub fn missing_operand(&self, node: &TokenNode) -> Diagnostic {
        let word = node.token.spelling(self.text);
        let advice = match word.to_ascii_lowercase().as_str() {
            "second" | "not" | "and" => format!("; the radical of that name is Radical.{word}"),
            _ => ", such as 日, Water or Part".to_owned(),
        };
        Diagnostic::new(node.token.span.end, format!("expected a part after `{word}`{advice}"))
    }

    /// Makes the error for an `or`, `then` or `with` that starts an expression.
    pub fn missing_left_operand(&self, node: &TokenNode) -> Diagnostic {
        let word = node.token.spelling(self.text);
        let advice = if node.token.starts_line { "; to go on from the line above, indent it" } else { "" };
        node.token.diagnostic(format!("expected a part before `{word}`{advice}"))
    }

    /// Makes the error for a token that can't stand where it does. `previous` is the part that it
    /// follows, if it follows one directly.
    pub fn unexpected_token(&self, node: &TokenNode, previous: Option<&TokenNode>) -> Diagnostic {
        // A misspelt operator reads as a name: either this token or the one before.
        if let Some(error) = misspelt_operator(node) {
            return error;
        }
        if let Some(error) = previous.and_then(misspelt_operator) {
            return error;
        }

        let word = node.token.spelling(self.text);
        let message = match node.token.kind {
            TokenKind::To => "expected `from` before `to`, as in from 日 to 月".into(),
            TokenKind::Define(_) | TokenKind::Prefix(_) => {
                format!("`{word}` must start a statement; put ; before it, or start its line further left")
            }
            TokenKind::Primary(Primary::Name(_)) if !is_built_in_name(&word) && previous.is_some() => {
                format!(
                    "expected an operator, not `{word}`; some are `contains`, `left of`, `above`, `below` and `or`"
                )
            }
            _ => format!(
                "expected an operator before `{word}`, such as `contains`, `left of` or `or`; -p takes a plain list of parts"
            ),
        };
        node.token.diagnostic(message)
    }

    /// Returns a warning if the binary operator `node` probably doesn't say what the user meant.
    /// `operand` is the first token of its right operand.
    pub fn likely_mistake(
        &self,
        left: &ExprKind,
        node: &TokenNode,
        operand: &TokenNode,
    ) -> Option<Diagnostic> {
        let operator = match node.token.kind {
            TokenKind::Operator(operator) => operator,
            TokenKind::And => return Some(and_warning(node)),
            _ => return None,
        };

        // As in `contains 日, not 心`.
        let is_not_after_comma = operator == Operator::Not && node.follows_comma();
        let left_is_contains = matches!(*left, ExprKind::Binary(earlier, ..) if is_contains(earlier));
        if is_not_after_comma && left_is_contains && is_head_or_name(operand) && operand.children.is_empty() {
            return Some(self.not_contains_warning(node, operand));
        }

        if let Some(warning) = self.check_next_operator(operator, operand) {
            return Some(warning);
        }
        if is_contains(operator) { self.check_unquoted_word(operand) } else { None }
    }

    /// Checks the next operator on the line, which takes only `operand` as its left side.
    fn check_next_operator(&self, operator: Operator, operand: &TokenNode) -> Option<Diagnostic> {
        let next = self.first_child(operand)?;
        if !matches!(operand.token.kind, TokenKind::Primary(_)) || next.token.starts_line {
            return None;
        }

        let follows_contained_part = is_contains(operator) && is_head_or_name(operand);
        let lacks_comma = match next.token.kind {
            // As in `contains 日 but not 心`.
            TokenKind::Operator(Operator::Not) if follows_contained_part => {
                if let Some(excluded) = self.first_child(next)
                    && is_head_or_name(excluded)
                {
                    return Some(self.not_contains_warning(next, excluded));
                }
                true
            }
            // As in `above 日 above 月`, or `contains 日 contains 2 月`.
            TokenKind::Operator(next_operator) => {
                let is_repeated =
                    next_operator == operator && matches!(operator, Operator::Relation(_) | Operator::Not);
                is_repeated || (follows_contained_part && is_contains(next_operator))
            }
            // As in `contains 木 strokes 8`.
            TokenKind::Strokes(_) => {
                is_contains(operator) && matches!(operand.token.kind, TokenKind::Primary(Primary::Head(_)))
            }
            _ => false,
        };
        if lacks_comma { Some(self.missing_comma_warning(next, operand)) } else { None }
    }

    /// Warns of the `日月` in `contains 日月`, which looks like two parts but is one head.
    fn check_unquoted_word(&self, operand: &TokenNode) -> Option<Diagnostic> {
        let TokenKind::Primary(Primary::Head(head)) = &operand.token.kind else {
            return None;
        };
        let has_several_characters = base_characters(head).nth(1).is_some();
        let is_unquoted = self.text[operand.token.span.clone()] == **head;
        if !has_several_characters || !is_unquoted {
            return None;
        }

        let word = excerpt(head);
        Some(operand.token.diagnostic(format!(
            "this is one head, as in a word list, which \"{word}\" says plainly; for several parts use -p {word}"
        )))
    }

    fn not_contains_warning(&self, not: &TokenNode, excluded: &TokenNode) -> Diagnostic {
        let part = excluded.token.spelling(self.text);
        not.token.diagnostic(format!(
            "this leaves out only what is {part} itself; to leave out what contains it, write `, not contains {part}`"
        ))
    }

    fn missing_comma_warning(&self, operator: &TokenNode, left_operand: &TokenNode) -> Diagnostic {
        let word = operator.token.spelling(self.text);
        let part = left_operand.token.spelling(self.text);
        operator.token.diagnostic(format!(
            "this `{word}` applies to {part} alone; to apply it to all that comes before, put a comma before it"
        ))
    }

    fn first_child(&self, node: &TokenNode) -> Option<&'a TokenNode> {
        node.children.first().map(|&id| &self.nodes[id])
    }
}

fn and_warning(and: &TokenNode) -> Diagnostic {
    if and.follows_comma() {
        return and.token.diagnostic("the comma says all that is needed; leave out `and`");
    }
    let equals = spelling(Keyword::Operator(Operator::Equals));
    and.token.diagnostic(format!(
        "`and` means `{equals}`, one part that is both; for two conditions use a comma: contains 日, contains 月"
    ))
}

/// Returns an error if the token is a name that was probably meant as a keyword.
fn misspelt_operator(node: &TokenNode) -> Option<Diagnostic> {
    let TokenKind::Primary(Primary::Name(name)) = &node.token.kind else {
        return None;
    };
    if is_built_in_name(name) {
        return None;
    }
    let keyword = likely_keyword(name)?;
    Some(node.token.diagnostic(format!("expected an operator, not `{name}`; did you mean `{keyword}`?")))
}

/// Finds a keyword that starts with the word `name`, as `left of` does, or else one spelt like it.
fn likely_keyword(name: &str) -> Option<&'static str> {
    for phrase in keyword_phrases() {
        let first_word = phrase.split(' ').next().unwrap_or(phrase);
        if first_word.eq_ignore_ascii_case(name) {
            return Some(phrase);
        }
    }
    if name.len() < MIN_MISSPELT_BYTES {
        return None;
    }
    nearest(name, keyword_phrases())
}

/// Whether `name` is a radical's name or an everyday name of a part.
fn is_built_in_name(name: &str) -> bool {
    han::radical_called(name).is_some() || !han::parts_called(&name.to_lowercase()).is_empty()
}

/// Whether the operator is `contains`, with or without a count.
fn is_contains(operator: Operator) -> bool {
    matches!(operator, Operator::Relation(Relation::Contains) | Operator::Count { .. })
}

fn is_head_or_name(node: &TokenNode) -> bool {
    matches!(node.token.kind, TokenKind::Primary(Primary::Head(_) | Primary::Name(_)))
}
