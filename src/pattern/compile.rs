//! From a pattern's text to its steps.

use super::{Context, HeadTest, Pattern, Regex, Rule, Step, StepId};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::eids::{self, Dialect, Fault, FaultKind, NodeId, Parser, Stop, Style, Text, Tree, syntax};
use crate::stack;

impl Pattern {
    pub fn new(text: &str, context: &Context) -> Result<Pattern, Diagnostic> {
        Pattern::compile(text, context, true)
    }

    /// One that a query tries on every node.
    pub fn for_parts(text: &str, context: &Context) -> Result<Pattern, Diagnostic> {
        Pattern::compile(text, context, false)
    }

    fn compile(text: &str, context: &Context, is_at_root: bool) -> Result<Pattern, Diagnostic> {
        with_typed_tree(text, context, |tree, start| {
            let pattern = Pattern { steps: Vec::with_capacity(tree.size()), memo_slots: 0 };
            let mut compiler = Compiler { tree, start, context, pattern, is_at_root };
            compiler.step(0, Reading::Usual, 0)?;
            Ok(compiler.pattern)
        })
    }

    /// The pattern as it was read, in cooked EIDS on one line.
    pub fn explain(text: &str, context: &Context) -> Result<String, Diagnostic> {
        with_typed_tree(text, context, |tree, _| Ok(eids::cooked(tree, 0, Style::plain())))
    }
}

fn is_space(c: char) -> bool {
    c <= ' ' || c == '\u{3000}' || c == syntax::BYTE_ORDER_MARK
}

/// In EIDS a variation selector is a leaf of its own. With `-i`, where that makes no sense of the
/// pattern, it is taken as pasted along with its character.
fn with_typed_tree<T>(
    text: &str,
    context: &Context,
    consume: impl Fn(Tree<'_>, usize) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    with_tree(text, context, &consume).or_else(|error| match context.fold_variants {
        true => {
            with_tree(&text.replace(eids::is_variation_selector, ""), context, &consume).map_err(|_| error)
        }
        false => Err(error),
    })
}

/// Calls `consume` with the pattern's tree, and where in the text it starts.
fn with_tree<T>(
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
    let length = parser.parse(trimmed.as_bytes(), true).map_err(|stop| match stop {
        Stop::Fault(fault) => explain_fault(trimmed, start, fault),
        Stop::NeedMore => unreachable!("the text is whole"),
    })?;
    let extra = trimmed[length..].trim_start_matches(is_space);
    if !extra.is_empty() {
        return Err(Diagnostic::new(text.len() - extra.len(), explain_extra(trimmed)));
    }
    consume(parser.tree(trimmed.as_bytes()), start)
}

fn explain_fault(text: &str, start: usize, fault: Fault) -> Diagnostic {
    let message = match (fault.kind, text[fault.offset..].chars().next()) {
        (FaultKind::MissingChildren { count }, Some(operator))
            if syntax::description_arity(operator).is_some() =>
        {
            let plural = if count == 1 { "" } else { "s" };
            format!("{operator} lacks {count} operand{plural}; write ? for a part that may be anything")
        }
        (FaultKind::Unclosed { open: '.', .. }, _) => format!("{}; \"anywhere\" is three dots", fault.kind),
        (kind, _) => kind.to_string(),
    };
    Diagnostic::new(start + fault.offset, message)
}

fn explain_extra(text: &str) -> String {
    let text = text.trim_end_matches(is_space);
    let shown = excerpt(text);
    let advice = if let Some(hex) =
        text.strip_prefix("U+").or(text.strip_prefix("u+")).filter(|hex| u32::from_str_radix(hex, 16).is_ok())
    {
        format!("to ask for a code point, write '\\x{{{hex}}}'")
    } else if text.contains(' ') && text.contains(|c: char| c.is_ascii_alphabetic()) {
        "for a query in words, add -Q".to_owned()
    } else if text.chars().all(syntax::is_syrupy) {
        format!(
            "write '<{shown}>;' for the entry with this head, or -p {shown} for characters with these parts"
        )
    } else {
        "operators come before their operands, as in ⿰日月 or &...日...月".to_owned()
    };
    format!("the pattern is complete before this point; {advice}")
}

/// How the operator above a node has it read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Usual,
    /// Under `=`: the functor is never an operator.
    Literal,
    /// Under `*`.
    Unordered,
}

struct Compiler<'a> {
    tree: Tree<'a>,
    /// Where the tree starts in the pattern's text.
    start: usize,
    context: &'a Context,
    pattern: Pattern,
    /// The node that is being compiled is compared only with entries' roots.
    is_at_root: bool,
}

impl Compiler<'_> {
    fn step(&mut self, id: NodeId, reading: Reading, depth: usize) -> Result<StepId, Diagnostic> {
        let is_at_root = self.is_at_root;
        let rule = stack::descend(depth, || self.rule(id, reading, depth + 1))?;
        self.is_at_root = is_at_root;
        let head = self.tree.head(id).map(|head| match is_at_root {
            true => HeadTest::new(head, self.context.fold_variants),
            false => HeadTest::of_part(head, self.context),
        });
        self.pattern.steps.push(Step { head, rule, checkpoint: stack::is_checkpoint(depth) });
        Ok(self.pattern.top())
    }

    fn steps(
        &mut self,
        ids: impl Iterator<Item = NodeId>,
        depth: usize,
    ) -> Result<Box<[StepId]>, Diagnostic> {
        ids.map(|id| self.step(id, Reading::Usual, depth)).collect()
    }

    fn rule(&mut self, id: NodeId, reading: Reading, depth: usize) -> Result<Rule, Diagnostic> {
        let tree = self.tree;
        let (operand, arity) = (id + 1, tree.arity(id));
        let operator = tree.functor(id).as_char().filter(|_| reading != Reading::Literal);
        self.is_at_root &= matches!((operator, arity), (Some('&' | '|'), 2) | (Some('!' | '=' | '*'), 1));
        let drops_marks = self.context.respells;
        let mut compile = |id, reading| self.step(id, reading, depth);
        Ok(match (operator, arity) {
            (Some('?'), 0) => Rule::Anything,
            (Some('.'), 1) => {
                let inner = compile(operand, Reading::Usual)?;
                self.pattern.memo_slots += 1;
                Rule::Anywhere { inner, slot: self.pattern.memo_slots - 1 }
            }
            (Some('!'), 1) => Rule::Not(compile(operand, Reading::Usual)?),
            (Some('&'), 2) => {
                Rule::And(compile(operand, Reading::Usual)?, compile(tree.end(operand), Reading::Usual)?)
            }
            (Some('|'), 2) => {
                Rule::Or(compile(operand, Reading::Usual)?, compile(tree.end(operand), Reading::Usual)?)
            }
            (Some('='), 1) => Rule::Same(compile(operand, Reading::Literal)?),
            // The built-in dictionary drops this mark before an operator, as every table does.
            (Some('〾'), 1) if drops_marks && !tree.has_head(operand) && tree.arity(operand) > 0 => {
                Rule::Same(compile(operand, Reading::Usual)?)
            }
            (Some('*'), 1) => Rule::Same(compile(operand, Reading::Unordered)?),
            (Some('@'), 1) => Rule::Associative {
                functor: tree.functor(operand).into(),
                arity: tree.arity(operand),
                items: self.steps(flattened(tree, operand), depth)?,
            },
            (Some('/'), 1) => Rule::Regex {
                head: tree.head(operand).map(|head| self.regex(head, operand)).transpose()?,
                functor: self.regex(tree.functor(operand), operand)?,
                children: self.steps(tree.children(operand), depth)?,
            },
            (Some('#'), 1) => {
                Rule::Font(self.context.fonts.get(font_number(tree.head(operand)) - 1).cloned())
            }
            _ => {
                let (functor, children) = (tree.functor(id).into(), self.steps(tree.children(id), depth)?);
                match reading {
                    Reading::Unordered if arity > 1 => Rule::Unordered { functor, children },
                    _ => Rule::Shape { functor, children },
                }
            }
        })
    }

    fn regex(&self, source: Text<'_>, id: NodeId) -> Result<Box<Regex>, Diagnostic> {
        let place = self.start + self.tree.offset(id);
        Regex::new(&source.to_str()).map(Box::new).map_err(|message| Diagnostic::new(place, message))
    }
}

/// The children of `top`, with each one that has its operator replaced by its own children.
pub(super) fn flattened(tree: Tree<'_>, top: NodeId) -> impl Iterator<Item = NodeId> {
    let (functor, arity) = (tree.functor(top), tree.arity(top));
    let mut next = top + 1;
    std::iter::from_fn(move || {
        let item = (next..tree.end(top)).find(|&id| !tree.operator_is(id, functor, arity))?;
        next = tree.end(item);
        Some(item)
    })
}

/// C's `atoi` of the head where that is positive, else 1.
fn font_number(head: Option<Text<'_>>) -> usize {
    let head = head.map(Text::to_str).unwrap_or_default();
    let head = head.trim_start_matches([' ', '\t', '\n', '\x0B', '\x0C', '\r']);
    let digits = head.strip_prefix('+').unwrap_or(head).chars().map_while(|c| c.to_digit(10));
    digits.fold(0usize, |number, digit| number.saturating_mul(10).saturating_add(digit as usize)).max(1)
}
