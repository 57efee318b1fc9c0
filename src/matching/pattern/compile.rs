//! Turns a pattern's tree into steps.
//!
//! To the parser, `!`, `&` and `...` are functors like any other. This is where they get their meanings.

use super::context::Context;
use super::head::HeadTest;
use super::operands::flattened;
use super::parse::with_pattern_tree;
use super::regex::Regex;
use super::steps::{Pattern, Rule, Step, StepId};
use crate::font::Font;
use crate::model::eids::{self, NodeId, Style, Text, Tree};
use crate::support::diagnostic::Diagnostic;
use crate::support::stack;

impl Pattern {
    /// Compiles a pattern that is to be tried on the roots of entries.
    pub fn new(text: &str, context: &Context) -> Result<Pattern, Diagnostic> {
        compile(text, context, Target::Root)
    }

    /// Compiles a pattern that a query will try on every node.
    pub fn for_parts(text: &str, context: &Context) -> Result<Pattern, Diagnostic> {
        compile(text, context, Target::AnyPart)
    }

    /// The pattern as it was read, in cooked EIDS on one line.
    pub fn explain(text: &str, context: &Context) -> Result<String, Diagnostic> {
        with_pattern_tree(text, context, |tree, _| Ok(eids::cooked(tree, 0, Style::plain())))
    }
}

fn compile(text: &str, context: &Context, target: Target) -> Result<Pattern, Diagnostic> {
    with_pattern_tree(text, context, |tree, start| {
        let pattern = Pattern { steps: Vec::with_capacity(tree.size()), memo_slots: 0 };
        let mut compiler = PatternCompiler { tree, start, context, pattern };
        compiler.step(0, Modifier::None, Nesting { depth: 0, target })?;
        Ok(compiler.pattern)
    })
}

/// The nodes of an entry that a step will be compared with. It matters because the built-in
/// dictionary respells some heads where they are parts, but never at a root.
#[derive(Clone, Copy)]
enum Target {
    Root,
    AnyPart,
}

/// Where in the pattern a node is.
#[derive(Clone, Copy)]
struct Nesting {
    depth: usize,
    target: Target,
}

impl Nesting {
    /// The nesting of the operands of a node that has this `operator` and arity.
    fn of_operands(self, operator: Option<char>, arity: usize) -> Nesting {
        let stays_at_node = matches!((operator, arity), (Some('&' | '|'), 2) | (Some('!' | '=' | '*'), 1));
        let target = if stays_at_node { self.target } else { Target::AnyPart };
        Nesting { depth: self.depth + 1, target }
    }
}

/// How the operator just above a node changes the node's meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Modifier {
    None,
    /// Under `=`, the functor is an ordinary one even if it looks like a matching operator.
    Literal,
    /// Under `*`, the children may match in any order.
    Unordered,
}

struct PatternCompiler<'a> {
    tree: Tree<'a>,
    /// The offset in the pattern's text at which the tree starts.
    start: usize,
    context: &'a Context,
    /// The steps so far.
    pattern: Pattern,
}

impl PatternCompiler<'_> {
    /// Adds the steps for a node's operands, and then the step for the node.
    fn step(&mut self, node: NodeId, modifier: Modifier, nesting: Nesting) -> Result<StepId, Diagnostic> {
        let rule = stack::descend(nesting.depth, || self.rule(node, modifier, nesting))?;
        let head = self.tree.head(node).map(|head| match nesting.target {
            Target::Root => HeadTest::new(head, self.context.leeway),
            Target::AnyPart => HeadTest::of_part(head, self.context),
        });

        let checks_stack = stack::is_checkpoint(nesting.depth);
        self.pattern.steps.push(Step { head, rule, checks_stack });
        Ok(self.pattern.top())
    }

    fn steps(
        &mut self,
        nodes: impl Iterator<Item = NodeId>,
        nesting: Nesting,
    ) -> Result<Box<[StepId]>, Diagnostic> {
        nodes.map(|node| self.step(node, Modifier::None, nesting)).collect()
    }

    fn rule(&mut self, node: NodeId, modifier: Modifier, nesting: Nesting) -> Result<Rule, Diagnostic> {
        let tree = self.tree;
        let arity = tree.arity(node);
        let operator = if modifier == Modifier::Literal { None } else { tree.functor(node).as_char() };
        let inside = nesting.of_operands(operator, arity);
        // Nodes are numbered in prefix order, so this is the first child, if there is one.
        let operand = node + 1;

        let rule = match (operator, arity) {
            (Some('?'), 0) => Rule::Anything,
            // `...` is the functor `.` between the two dots that bracket a unary functor.
            (Some('.'), 1) => {
                let inner = self.step(operand, Modifier::None, inside)?;
                let slot = self.pattern.memo_slots;
                self.pattern.memo_slots += 1;
                Rule::Anywhere { inner, slot }
            }
            (Some('!'), 1) => Rule::Not(self.step(operand, Modifier::None, inside)?),
            (Some(connective @ ('&' | '|')), 2) => {
                let left = self.step(operand, Modifier::None, inside)?;
                let right = self.step(tree.end(operand), Modifier::None, inside)?;
                if connective == '&' { Rule::And(left, right) } else { Rule::Or(left, right) }
            }
            (Some('='), 1) => Rule::Same(self.step(operand, Modifier::Literal, inside)?),
            (Some('*'), 1) => Rule::Same(self.step(operand, Modifier::Unordered, inside)?),
            (Some('〾'), 1) if self.drops_variation_mark_before(operand) => {
                self.rule_with_optional_mark(node, nesting, inside)?
            }
            (Some('@'), 1) => Rule::Associative {
                functor: tree.functor(operand).into(),
                arity: tree.arity(operand),
                items: self.steps(flattened(tree, operand), inside)?,
            },
            (Some('/'), 1) => self.regex_rule(operand, inside)?,
            (Some('#'), 1) => Rule::Font(self.font(operand)),
            _ => {
                let functor = tree.functor(node).into();
                let children = self.steps(tree.children(node), inside)?;
                if modifier == Modifier::Unordered && arity > 1 {
                    Rule::Unordered { functor, children }
                } else {
                    Rule::Shape { functor, children }
                }
            }
        };
        Ok(rule)
    }

    /// Whether a `〾` before this node is to be ignored. The built-in dictionary drops that mark before
    /// an operator, as every table does, so a pattern that kept it would match nothing there.
    fn drops_variation_mark_before(&self, node: NodeId) -> bool {
        self.context.respells && !self.tree.has_head(node) && self.tree.arity(node) > 0
    }

    /// The dictionary keeps a `〾` before a named part, and `--ids=full` opens that part. So the mark may be there.
    fn rule_with_optional_mark(
        &mut self,
        mark: NodeId,
        nesting: Nesting,
        inside: Nesting,
    ) -> Result<Rule, Diagnostic> {
        let unmarked = self.step(mark + 1, Modifier::None, inside)?;
        // The operand is compiled twice, which would double again for each mark inside it.
        let has_inner_mark =
            (mark + 1..self.tree.end(mark)).any(|node| self.tree.functor(node).as_char() == Some('〾'));
        if has_inner_mark {
            return Ok(Rule::Same(unmarked));
        }
        Ok(Rule::Or(unmarked, self.step(mark, Modifier::Literal, nesting)?))
    }

    /// The rule for a `/` with this operand.
    fn regex_rule(&mut self, operand: NodeId, nesting: Nesting) -> Result<Rule, Diagnostic> {
        let tree = self.tree;
        let head = match tree.head(operand) {
            Some(source) => Some(self.regex(source, operand)?),
            None => None,
        };
        let functor = self.regex(tree.functor(operand), operand)?;
        let children = self.steps(tree.children(operand), nesting)?;
        Ok(Rule::Regex { head, functor, children })
    }

    /// Compiles the head or functor of `node` as a regex. An error points at that node.
    fn regex(&self, source: Text<'_>, node: NodeId) -> Result<Box<Regex>, Diagnostic> {
        match Regex::new(&source.to_str()) {
            Ok(regex) => Ok(Box::new(regex)),
            Err(message) => Err(Diagnostic::new(self.start + self.tree.offset(node), message)),
        }
    }

    /// The font that a `#` with this operand refers to, if that many fonts were given.
    fn font(&self, operand: NodeId) -> Option<Font> {
        let number = match self.tree.head(operand) {
            Some(head) => font_number(&head.to_str()),
            None => 1,
        };
        self.context.fonts.get(number - 1).cloned()
    }
}

/// Reads a head as C's `atoi` would. Where that gives no positive number, the first font is meant.
fn font_number(head: &str) -> usize {
    const C_WHITESPACE: [char; 6] = [' ', '\t', '\n', '\x0B', '\x0C', '\r'];
    let signed = head.trim_start_matches(C_WHITESPACE);
    let unsigned = signed.strip_prefix('+').unwrap_or(signed);

    let mut number = 0usize;
    for digit in unsigned.chars().map_while(|c| c.to_digit(10)) {
        number = number.saturating_mul(10).saturating_add(digit as usize);
    }
    number.max(1)
}
