//! Hangs tokens in a token tree, where an expression's first token is the root of all of it.
//!
//! A token is the child of the one before it on its line, which makes every operator associate to
//! the right. One that starts a line is the child of the nearest token above that starts further
//! left. One after a comma is the child of its expression's first token.

use super::Operator;
use super::token::{Symbol, Token};
use crate::diagnostic::Diagnostic;

pub type BranchId = usize;

#[derive(Debug)]
pub struct Branch {
    pub token: Token,
    pub children: Vec<BranchId>,
    /// For a bracket, `either` or `from` that has met its `)`, `or` or `to`: how many of its
    /// children came before that.
    pub before_partner: Option<usize>,
    /// A comma or a semicolon stands just before it.
    pub after: Option<Symbol>,
}

impl Branch {
    fn is_open_bracket(&self) -> bool {
        matches!(self.token.symbol, Symbol::Open { .. }) && self.before_partner.is_none()
    }

    fn awaits_operand(&self) -> bool {
        self.token.symbol.takes_operand() && self.children.is_empty() && self.before_partner.is_none()
    }

    fn awaits(&self, partner: &Symbol) -> bool {
        let pair = (&self.token.symbol, partner);
        self.before_partner.is_none()
            && matches!(pair, (Symbol::Either, Symbol::Operator(Operator::Or)) | (Symbol::From, Symbol::To))
    }

    /// Whether an expression starts afresh in it.
    fn is_scope(&self) -> bool {
        self.is_open_bracket() || matches!(self.token.symbol, Symbol::Define(_) | Symbol::Prefix(_))
    }
}

#[derive(Debug, Default)]
pub struct TokenTree {
    pub branches: Vec<Branch>,
    pub statements: Vec<BranchId>,
}

pub fn arrange(text: &str, tokens: Vec<Token>) -> Result<TokenTree, Diagnostic> {
    let mut layout = Layout {
        text,
        tree: TokenTree::default(),
        open: Vec::new(),
        landmarks: Vec::new(),
        punctuation: None,
    };
    for token in tokens {
        layout.place(token)?;
    }
    layout.expect_no_comma(text.trim_end().len())?;
    match layout.open.iter().map(|&id| &layout.tree.branches[id]).rfind(|branch| branch.is_open_bracket()) {
        Some(Branch { token: token @ Token { symbol: Symbol::Open { close, .. }, .. }, .. }) => {
            Err(Diagnostic::new(
                token.span.start,
                format!("{} is never closed; expected {close}", token.spelling(text)),
            ))
        }
        _ => Ok(layout.tree),
    }
}

struct Layout<'a> {
    text: &'a str,
    tree: TokenTree,
    /// The path from a statement's first token to the latest.
    open: Vec<BranchId>,
    /// The depths in `open` of the tokens that a later one may return to.
    landmarks: Vec<usize>,
    punctuation: Option<Symbol>,
}

impl Layout<'_> {
    fn at(&self, depth: usize) -> &Branch {
        &self.tree.branches[self.open[depth]]
    }

    fn keep(&mut self, count: usize) {
        self.open.truncate(count);
        while self.landmarks.pop_if(|depth| *depth >= count).is_some() {}
    }

    /// The depth of the innermost landmark that is `wanted`.
    fn find(&self, wanted: impl Fn(&Branch) -> bool) -> Option<usize> {
        self.landmarks.iter().copied().rfind(|&depth| wanted(self.at(depth)))
    }

    /// Returns to the token at `depth`, which has met its partner.
    fn pair(&mut self, depth: usize) -> &mut Branch {
        self.keep(depth + 1);
        self.landmarks.pop();
        let branch = &mut self.tree.branches[self.open[depth]];
        branch.before_partner = Some(branch.children.len());
        branch
    }

    fn expect_no_comma(&self, offset: usize) -> Result<(), Diagnostic> {
        match self.punctuation {
            Some(Symbol::Comma) => Err(Diagnostic::new(
                offset,
                "expected an operator after the comma, as in: contains 日, contains 月",
            )),
            _ => Ok(()),
        }
    }

    fn place(&mut self, token: Token) -> Result<(), Diagnostic> {
        if !token.symbol.is_infix() {
            self.expect_no_comma(token.span.start)?;
        }
        let is_continued = self.punctuation == Some(Symbol::Comma)
            || self.open.last().is_some_and(|&top| self.tree.branches[top].awaits_operand());
        match token.symbol {
            Symbol::Close(close) => return self.close(close, &token),
            Symbol::Comma => self.keep(self.find(Branch::is_scope).map_or(1, |depth| depth + 2)),
            Symbol::Semicolon => self.keep(self.find(Branch::is_open_bracket).map_or(0, |depth| depth + 1)),
            _ => {
                if token.starts_line && !is_continued {
                    self.outdent(&token);
                }
                self.hang(token);
                return Ok(());
            }
        }
        self.punctuation = Some(token.symbol);
        Ok(())
    }

    fn outdent(&mut self, token: &Token) {
        let holds = |branch: &Branch| {
            branch.token.column < token.column || branch.is_open_bracket() || branch.awaits(&token.symbol)
        };
        self.keep((0..self.open.len()).rfind(|&depth| holds(self.at(depth))).map_or(0, |depth| depth + 1));
    }

    fn hang(&mut self, token: Token) {
        if matches!(token.symbol, Symbol::Operator(Operator::Or) | Symbol::To) {
            let stop = self.find(|branch| branch.is_open_bracket() || branch.awaits(&token.symbol));
            if let Some(depth) = stop.filter(|&depth| !self.at(depth).is_open_bracket()) {
                self.pair(depth);
            }
        }
        let id = self.tree.branches.len();
        match self.open.last() {
            Some(&parent) => self.tree.branches[parent].children.push(id),
            None => self.tree.statements.push(id),
        }
        let branch =
            Branch { token, children: Vec::new(), before_partner: None, after: self.punctuation.take() };
        if branch.is_scope() || matches!(branch.token.symbol, Symbol::Either | Symbol::From) {
            self.landmarks.push(self.open.len());
        }
        self.tree.branches.push(branch);
        self.open.push(id);
    }

    fn close(&mut self, close: char, token: &Token) -> Result<(), Diagnostic> {
        let fail = |message| Err(Diagnostic::new(token.span.start, message));
        let Some(depth) = self.find(Branch::is_open_bracket) else {
            return fail(format!("{close} closes nothing; remove it, or open a bracket before it"));
        };
        let opener = &self.at(depth).token;
        if let Symbol::Open { close: wanted, .. } = opener.symbol
            && wanted != close
        {
            return fail(format!("expected {wanted} to close {}", opener.spelling(self.text)));
        }
        self.pair(depth).token.repeat = token.repeat;
        self.punctuation = None;
        Ok(())
    }
}
