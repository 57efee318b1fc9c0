//! Checks a token tree, and turns it into a syntax tree.
//!
//! An expression is a *term* followed by operators, each of which applies to the result so far. In
//! the token tree those operators are the last children of the term's first token. So `日` with the
//! children `left of 月` and `above 木` becomes `(日 left of 月) above 木`.

use super::advice::Adviser;
use super::ast::{ExprId, ExprKind, Operator, Primary, Statement, Syntax, qualify};
use super::layout::{Separator, TokenId, TokenNode, TokenTree};
use super::token::TokenKind;
use crate::support::diagnostic::Diagnostic;
use crate::support::stack;

/// The deepest nesting of `prefix`. It bounds the length of absolute names, and the recursion over
/// namespaces, which makes no check of the stack.
const MAX_NAMESPACE_DEPTH: usize = 32;

/// Builds the syntax tree. `text` is the query that the tokens came from.
pub fn translate(text: &str, tree: &TokenTree) -> Result<Syntax, Diagnostic> {
    let mut translator = Translator {
        text,
        nodes: &tree.nodes,
        adviser: Adviser::new(text, &tree.nodes),
        syntax: Syntax::default(),
        depth: 0,
    };
    translator.statements(&tree.statements, "", 0)?;

    let mut syntax = translator.syntax;
    syntax.warnings.sort_by_key(|warning| warning.offset);
    Ok(syntax)
}

/// Where an expression stands, which decides what a left operand that is left out means.
#[derive(Clone, Copy)]
enum ExprPosition {
    /// At the start of a query or definition, `contains 日` means `Character contains 日`.
    StatementStart,
    /// Anywhere else it means `Part contains 日`.
    Inner,
}

/// The start of an expression, already translated, and the operators that are still to apply to it.
struct LeadingTerm<'a> {
    expression: ExprId,
    operators: &'a [TokenId],
}

struct Translator<'a> {
    text: &'a str,
    nodes: &'a [TokenNode],
    adviser: Adviser<'a>,
    syntax: Syntax,
    /// The depth of the recursion over expressions, for [`stack::descend`].
    depth: usize,
}

impl<'a> Translator<'a> {
    /// Translates the statements of a namespace that is inside `nesting` others.
    fn statements(&mut self, ids: &[TokenId], namespace: &str, nesting: usize) -> Result<(), Diagnostic> {
        for &id in ids {
            let node = &self.nodes[id];
            let TokenKind::Prefix(name) = &node.token.kind else {
                let statement = self.statement(id, namespace)?;
                self.syntax.statements.push(statement);
                continue;
            };

            if nesting == MAX_NAMESPACE_DEPTH {
                let message = format!("over the limit of {MAX_NAMESPACE_DEPTH} nested namespaces");
                return Err(node.token.diagnostic(message));
            }
            // A namespace must have something in it.
            self.split_operand(node)?;
            self.statements(self.statements_under(node), &qualify(namespace, name), nesting + 1)?;
        }
        Ok(())
    }

    /// Returns the statements of a `prefix`: those in its brackets, or else those indented under it.
    fn statements_under(&self, prefix: &'a TokenNode) -> &'a [TokenId] {
        let [only_child] = prefix.children[..] else {
            return &prefix.children;
        };
        let child = &self.nodes[only_child];
        let is_plain_bracket = matches!(child.token.kind, TokenKind::Open { container: None, .. });
        let has_nothing_after =
            child.token.repeat.is_none() && child.children_before_partner == Some(child.children.len());
        if is_plain_bracket && has_nothing_after { &child.children } else { &prefix.children }
    }

    /// Translates a definition or a bare expression.
    fn statement(&mut self, id: TokenId, namespace: &str) -> Result<Statement, Diagnostic> {
        let node = &self.nodes[id];
        let offset = node.token.span.start;
        let TokenKind::Define(name) = &node.token.kind else {
            let body = self.expression(id, ExprPosition::StatementStart)?;
            return Ok(Statement { namespace: namespace.into(), name: None, body, offset });
        };

        let (operand, operators) = self.split_operand(node)?;
        let first = self.expression(operand, ExprPosition::StatementStart)?;
        let body = self.apply_operators(first, operators)?;
        Ok(Statement { namespace: namespace.into(), name: Some(name.clone()), body, offset })
    }

    /// Splits a token's children into its operand, which must be there, and the rest.
    fn split_operand(&self, node: &'a TokenNode) -> Result<(TokenId, &'a [TokenId]), Diagnostic> {
        // A child that comes after the token's partner, or after a comma, is not its operand.
        if let Some((&first, rest)) = node.children.split_first()
            && node.children_before_partner != Some(0)
            && !self.nodes[first].follows_comma()
        {
            return Ok((first, rest));
        }
        Err(self.adviser.missing_operand(node))
    }

    /// Runs one level of the recursion, with enough stack for it.
    fn descend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = stack::descend(self.depth, || work(self));
        self.depth -= 1;
        result
    }

    /// Translates the token `id` and everything under it.
    fn expression(&mut self, id: TokenId, position: ExprPosition) -> Result<ExprId, Diagnostic> {
        let node = &self.nodes[id];
        self.descend(|this| {
            if node.token.kind.is_infix() {
                this.expression_from_operator(node, position)
            } else {
                this.expression_from_term(node, position)
            }
        })
    }

    /// Translates an expression whose left operand is left out, such as `contains 日`.
    fn expression_from_operator(
        &mut self,
        node: &'a TokenNode,
        position: ExprPosition,
    ) -> Result<ExprId, Diagnostic> {
        if matches!(node.token.kind, TokenKind::Operator(Operator::Or | Operator::Then | Operator::With)) {
            return Err(self.adviser.missing_left_operand(node));
        }
        let implied = match position {
            ExprPosition::StatementStart => Primary::Character,
            ExprPosition::Inner => Primary::Part,
        };
        let left = self.syntax.add(ExprKind::Primary(implied), node.token.span.start);
        self.apply_operator(left, node)
    }

    fn expression_from_term(
        &mut self,
        node: &'a TokenNode,
        position: ExprPosition,
    ) -> Result<ExprId, Diagnostic> {
        let LeadingTerm { mut expression, operators } = self.leading_term(node, position)?;
        if let Some(repeat) = node.token.repeat {
            expression = self.syntax.add(ExprKind::Repeat(repeat, expression), node.token.span.start);
        }

        // This is caught here, where the part before is known, since that may be the misspelt word.
        if matches!(node.token.kind, TokenKind::Primary(_))
            && let Some(&next) = operators.first()
            && !self.nodes[next].token.kind.is_infix()
        {
            return Err(self.adviser.unexpected_token(&self.nodes[next], Some(node)));
        }
        self.apply_operators(expression, operators)
    }

    fn leading_term(
        &mut self,
        node: &'a TokenNode,
        position: ExprPosition,
    ) -> Result<LeadingTerm<'a>, Diagnostic> {
        let offset = node.token.span.start;
        match node.token.kind {
            TokenKind::Primary(ref primary) => {
                let expression = self.syntax.add(ExprKind::Primary(primary.clone()), offset);
                Ok(LeadingTerm { expression, operators: &node.children })
            }
            TokenKind::Open { container: None, .. } => {
                self.up_to_partner(node, position, "a closing bracket")
            }
            TokenKind::Open { container: Some(container), .. } => {
                let inside = self.up_to_partner(node, ExprPosition::Inner, "a closing bracket")?;
                let expression = self.syntax.add(ExprKind::Cut(container, inside.expression), offset);
                Ok(LeadingTerm { expression, operators: inside.operators })
            }
            // The `or` is left as the first of the operators.
            TokenKind::Either => self.up_to_partner(node, position, "`or`, as in either 日 or 月"),
            TokenKind::From => self.range(node),
            TokenKind::Ordinal(ordinal) => {
                let (operand, operators) = self.split_operand(node)?;
                let operand = self.expression(operand, ExprPosition::Inner)?;
                let expression = self.syntax.add(ExprKind::Ordinal(ordinal, operand), offset);
                Ok(LeadingTerm { expression, operators })
            }
            _ => Err(self.adviser.unexpected_token(node, None)),
        }
    }

    /// Translates what stands between a token and its partner. `partner` describes the partner, for
    /// the error if it is missing.
    fn up_to_partner(
        &mut self,
        node: &'a TokenNode,
        position: ExprPosition,
        partner: &str,
    ) -> Result<LeadingTerm<'a>, Diagnostic> {
        let (operand, _) = self.split_operand(node)?;
        let Some(count) = node.children_before_partner else {
            let word = node.token.spelling(self.text);
            return Err(node.token.diagnostic(format!("`{word}` must be followed by {partner}")));
        };

        let first = self.expression(operand, position)?;
        let expression = self.apply_operators(first, &node.children[1..count])?;
        Ok(LeadingTerm { expression, operators: &node.children[count..] })
    }

    /// Translates `from A to B` as `A then Anything then B`.
    fn range(&mut self, from: &'a TokenNode) -> Result<LeadingTerm<'a>, Diagnostic> {
        let start = self.up_to_partner(from, ExprPosition::Inner, "`to`, as in from 日 to 月")?;
        let to = &self.nodes[start.operators[0]];
        let (end, operators_under_to) = self.split_operand(to)?;
        let end = self.expression(end, ExprPosition::Inner)?;

        let offset = from.token.span.start;
        let anything = self.syntax.add(ExprKind::Primary(Primary::Anything), offset);
        let tail = self.syntax.add(ExprKind::Binary(Operator::Then, anything, end), offset);
        let range = self.syntax.add(ExprKind::Binary(Operator::Then, start.expression, tail), offset);

        let expression = self.apply_operators(range, operators_under_to)?;
        Ok(LeadingTerm { expression, operators: &start.operators[1..] })
    }

    /// Applies each operator in turn, starting with `left` as the left operand.
    fn apply_operators(&mut self, mut left: ExprId, operators: &[TokenId]) -> Result<ExprId, Diagnostic> {
        for &id in operators {
            let node = &self.nodes[id];
            if node.separator == Some(Separator::Semicolon) {
                let message =
                    "a semicolon can't stand inside an expression's brackets; did you mean a comma?";
                return Err(node.token.diagnostic(message));
            }
            left = self.descend(|this| this.apply_operator(left, node))?;
        }
        Ok(left)
    }

    /// Applies the operator `node` to `left`, and then any operators that hang from it.
    fn apply_operator(&mut self, left: ExprId, node: &'a TokenNode) -> Result<ExprId, Diagnostic> {
        let offset = node.token.span.start;
        let operator = match node.token.kind {
            TokenKind::Operator(operator) => operator,
            TokenKind::And => Operator::Equals,
            TokenKind::Strokes(range) => {
                let applied = self.syntax.add(ExprKind::Strokes(left, range), offset);
                return self.apply_operators(applied, &node.children);
            }
            _ => return Err(self.adviser.unexpected_token(node, None)),
        };
        let (operand, later_operators) = self.split_operand(node)?;
        let right = self.expression(operand, ExprPosition::Inner)?;

        let left_kind = &self.syntax.expressions[left].kind;
        if let Some(warning) = self.adviser.likely_mistake(left_kind, node, &self.nodes[operand]) {
            self.syntax.warnings.push(warning);
        }

        let applied = self.syntax.add(ExprKind::Binary(operator, left, right), offset);
        self.apply_operators(applied, later_operators)
    }
}
