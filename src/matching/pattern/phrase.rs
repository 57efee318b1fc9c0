//! Reads the pattern of `-t`, which may be several trees in a row.

use super::context::Context;
use super::parse::{code_point_digits, is_space, parse_first_tree, with_names_as_heads, with_pattern_tree};
use crate::model::eids::syntax::LEAF;
use crate::model::eids::{Dialect, Parser, Text, Tree};
use crate::model::ids::is_variation_selector;
use crate::support::diagnostic::Diagnostic;

/// What one character of a phrase must be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PhraseItem {
    /// This character, and after it this variation selector if there is one.
    Plain(char, Option<char>),
    /// A character that this pattern matches.
    Structure(String),
}

pub fn read_phrase(text: &str, context: &Context) -> Result<Vec<PhraseItem>, Diagnostic> {
    let only_tree = with_pattern_tree(text, context, |tree, _| Ok(vec![item_of(tree, text)]));
    let trimmed = text.trim_matches(is_space);
    if only_tree.is_ok() || trimmed.is_empty() || code_point_digits(trimmed).is_some() {
        return only_tree;
    }
    // A name such as `&CDP-8B7C;` is one part, though it could be read as several trees.
    let with_names = items_in(&with_names_as_heads(text), context);
    // Only this error points into the text as it was typed.
    with_names.or_else(|_| items_in(text, context)).map_err(|mut fault| {
        fault.message += "; for plain text, add -F";
        fault
    })
}

fn items_in(text: &str, context: &Context) -> Result<Vec<PhraseItem>, Diagnostic> {
    let mut parser = Parser::new(Dialect { canonicalize: context.canonicalize, typed: true });
    let mut items = Vec::new();
    let mut rest = text.trim_start_matches(is_space);
    while !rest.is_empty() {
        let length = parse_first_tree(&mut parser, rest, text.len() - rest.len())?;
        items.push(item_of(parser.tree(rest.as_bytes()), &rest[..length]));
        rest = rest[length..].trim_start_matches(is_space);
    }
    Ok(items)
}

fn item_of(tree: Tree<'_>, text: &str) -> PhraseItem {
    let is_leaf = tree.arity(0) == 0 && tree.functor(0) == Text::Char(LEAF);
    let head = tree.head(0).filter(|_| is_leaf);
    match (head, head.and_then(Text::base_character)) {
        (Some(head), Some(base)) => {
            PhraseItem::Plain(base, head.to_str().chars().nth(1).filter(|&c| is_variation_selector(c)))
        }
        _ => PhraseItem::Structure(text.to_owned()),
    }
}
