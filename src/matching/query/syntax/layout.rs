//! Arranges tokens in a token tree, in which an expression's first token is the root of all of it.
//!
//! Three rules give each token its parent:
//!
//! - A token is the child of the one before it on its line. So every operator associates to the
//!   right.
//! - A token that starts a line is the child of the nearest token above that starts further left.
//! - A token after a comma is the child of its expression's first token.
//!
//! For example, `日 left of 月, above 木` becomes:
//!
//! ```text
//! 日
//! ├─ left of ─ 月
//! └─ above ─ 木
//! ```
//!
//! An opening bracket, an `either` and a `from` each wait for a *partner*: the closing bracket, the
//! `or` or the `to`. What follows the partner hangs from the token that waited. Closing brackets,
//! commas and semicolons get no node of their own.

use super::ast::Operator;
use super::token::{Token, TokenKind};
use crate::support::diagnostic::Diagnostic;

/// An index into [`TokenTree::nodes`].
pub type TokenId = usize;

#[derive(Debug, Default)]
pub struct TokenTree {
    pub nodes: Vec<TokenNode>,
    /// The first token of each top-level statement.
    pub statements: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Comma,
    Semicolon,
}

#[derive(Debug)]
pub struct TokenNode {
    pub token: Token,
    pub children: Vec<TokenId>,
    /// How many of the children came before the token's partner, once that has been met.
    pub children_before_partner: Option<usize>,
    /// The comma or semicolon that stands just before the token.
    pub separator: Option<Separator>,
}

impl TokenNode {
    pub fn follows_comma(&self) -> bool {
        self.separator == Some(Separator::Comma)
    }

    fn has_met_partner(&self) -> bool {
        self.children_before_partner.is_some()
    }

    /// Returns the bracket that this token waits for, if it is a bracket that is still open.
    fn awaited_bracket(&self) -> Option<char> {
        match self.token.kind {
            TokenKind::Open { close, .. } if !self.has_met_partner() => Some(close),
            _ => None,
        }
    }

    fn is_open_bracket(&self) -> bool {
        self.awaited_bracket().is_some()
    }

    fn awaits_operand(&self) -> bool {
        self.token.kind.takes_operand() && self.children.is_empty() && !self.has_met_partner()
    }

    /// Whether this is an `either` or a `from`, and `next` is the partner that it still lacks.
    fn awaits_partner(&self, next: &TokenKind) -> bool {
        let partner = match self.token.kind {
            TokenKind::Either => TokenKind::Operator(Operator::Or),
            TokenKind::From => TokenKind::To,
            _ => return false,
        };
        *next == partner && !self.has_met_partner()
    }

    /// Whether an expression starts afresh after this token, so that a comma goes back no further.
    fn is_scope(&self) -> bool {
        self.is_open_bracket() || matches!(self.token.kind, TokenKind::Define(_) | TokenKind::Prefix(_))
    }
}

/// Builds the token tree. `text` is the query that the tokens came from.
pub fn arrange(text: &str, tokens: Vec<Token>) -> Result<TokenTree, Diagnostic> {
    let mut builder = TokenTreeBuilder {
        text,
        tree: TokenTree::default(),
        path: Vec::new(),
        return_points: Vec::new(),
        separator: None,
    };
    for token in tokens {
        builder.push(token)?;
    }
    builder.finish()
}

struct TokenTreeBuilder<'a> {
    text: &'a str,
    tree: TokenTree,
    /// The path from the statement's first token down to the next token's parent. A *depth* is an
    /// index into this.
    path: Vec<TokenId>,
    /// The depths of the tokens that a separator or a partner may return to, outermost first.
    /// Listing them saves searching the whole path.
    return_points: Vec<usize>,
    /// The comma or semicolon that has been read since the last node was added.
    separator: Option<Separator>,
}

impl TokenTreeBuilder<'_> {
    fn push(&mut self, token: Token) -> Result<(), Diagnostic> {
        if !token.kind.is_infix() {
            self.expect_no_comma(token.span.start)?;
        }

        match token.kind {
            TokenKind::Close(close) => self.close_bracket(close, &token)?,
            TokenKind::Comma => {
                self.return_to_expression_start();
                self.separator = Some(Separator::Comma);
            }
            TokenKind::Semicolon => {
                self.return_to(self.innermost_return_point(TokenNode::is_open_bracket));
                self.separator = Some(Separator::Semicolon);
            }
            _ => {
                if token.starts_line && !self.is_line_unfinished() {
                    self.return_by_indentation(&token);
                }
                self.pair_if_partner(&token.kind);
                self.add_node(token);
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<TokenTree, Diagnostic> {
        self.expect_no_comma(self.text.trim_end().len())?;

        for &id in self.path.iter().rev() {
            let node = &self.tree.nodes[id];
            if let Some(close) = node.awaited_bracket() {
                let open = node.token.spelling(self.text);
                return Err(node.token.diagnostic(format!("{open} is never closed; expected {close}")));
            }
        }
        Ok(self.tree)
    }

    /// Fails if a comma is waiting for an operator, since there is none at `offset`.
    fn expect_no_comma(&self, offset: usize) -> Result<(), Diagnostic> {
        if self.separator == Some(Separator::Comma) {
            let message = "expected an operator after the comma, as in: contains 日, contains 月";
            return Err(Diagnostic::new(offset, message));
        }
        Ok(())
    }

    /// Whether the line can't end here, so that the next one continues it however it is indented.
    fn is_line_unfinished(&self) -> bool {
        self.separator == Some(Separator::Comma)
            || self.path.last().is_some_and(|&last| self.tree.nodes[last].awaits_operand())
    }

    fn node_at(&self, depth: usize) -> &TokenNode {
        &self.tree.nodes[self.path[depth]]
    }

    fn innermost_return_point(&self, is_wanted: impl Fn(&TokenNode) -> bool) -> Option<usize> {
        self.return_points.iter().copied().rfind(|&depth| is_wanted(self.node_at(depth)))
    }

    /// Makes the token at `depth` the next token's parent. With no depth, a new statement starts.
    fn return_to(&mut self, depth: Option<usize>) {
        let length = depth.map_or(0, |depth| depth + 1);
        self.path.truncate(length);
        while self.return_points.last().is_some_and(|&point| point >= length) {
            self.return_points.pop();
        }
    }

    fn return_to_expression_start(&mut self) {
        let first_token = match self.innermost_return_point(TokenNode::is_scope) {
            Some(scope) => scope + 1,
            None => 0,
        };
        self.return_to(Some(first_token));
    }

    /// Finds the parent of a token that starts a line. No indentation takes the token out of a
    /// bracket, or past the token whose partner it is.
    fn return_by_indentation(&mut self, token: &Token) {
        let parent = self.path.iter().rposition(|&id| {
            let node = &self.tree.nodes[id];
            node.token.column < token.column || node.is_open_bracket() || node.awaits_partner(&token.kind)
        });
        self.return_to(parent);
    }

    /// Returns to the `either` or `from` that awaits this token, if the same brackets hold one.
    fn pair_if_partner(&mut self, kind: &TokenKind) {
        if !matches!(kind, TokenKind::Operator(Operator::Or) | TokenKind::To) {
            return;
        }
        let innermost =
            self.innermost_return_point(|node| node.is_open_bracket() || node.awaits_partner(kind));
        if let Some(depth) = innermost
            && !self.node_at(depth).is_open_bracket()
        {
            self.meet_partner(depth);
        }
    }

    /// Returns to the token at `depth`, and records that it has met its partner.
    fn meet_partner(&mut self, depth: usize) -> &mut TokenNode {
        self.return_to(Some(depth));
        self.return_points.pop();

        let node = &mut self.tree.nodes[self.path[depth]];
        node.children_before_partner = Some(node.children.len());
        node
    }

    /// Adds the token as a child of the end of the path, and extends the path to it.
    fn add_node(&mut self, token: Token) {
        let id = self.tree.nodes.len();
        match self.path.last() {
            Some(&parent) => self.tree.nodes[parent].children.push(id),
            None => self.tree.statements.push(id),
        }

        let separator = self.separator.take();
        let node = TokenNode { token, children: Vec::new(), children_before_partner: None, separator };
        if node.is_scope() || matches!(node.token.kind, TokenKind::Either | TokenKind::From) {
            self.return_points.push(self.path.len());
        }
        self.tree.nodes.push(node);
        self.path.push(id);
    }

    fn close_bracket(&mut self, close: char, token: &Token) -> Result<(), Diagnostic> {
        let Some(depth) = self.innermost_return_point(TokenNode::is_open_bracket) else {
            let message = format!("{close} closes nothing; remove it, or open a bracket before it");
            return Err(token.diagnostic(message));
        };
        let opener = self.node_at(depth);
        if let Some(awaited) = opener.awaited_bracket()
            && awaited != close
        {
            let open = opener.token.spelling(self.text);
            return Err(token.diagnostic(format!("expected {awaited} to close {open}")));
        }

        // The opening bracket stands for the whole group, so it takes over the group's repeat mark.
        let opener = self.meet_partner(depth);
        opener.token.repeat = token.repeat;
        self.separator = None;
        Ok(())
    }
}
