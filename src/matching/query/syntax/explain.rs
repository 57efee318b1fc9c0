//! Writes a syntax tree as text, for `--explain` and `--list-names`.
//!
//! Every operator gets brackets, so `木 left of Part, above 心` is written as
//! `(("木" left of Part) above "心")`. The text reads back as the same query.

use super::ast::{ExprId, ExprKind, Operator, Ordinal, Primary, Repeat, Statement, StrokeRange, Syntax};
use super::keywords::{Keyword, spelling};

/// The opening and closing quotes that may go round a head, best first.
const QUOTES: [(char, char); 5] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('「', '」')];

/// Something that is still to be written.
enum Fragment {
    Text(String),
    Expression(ExprId),
}

fn text(text: impl Into<String>) -> Fragment {
    Fragment::Text(text.into())
}

impl Syntax {
    /// Writes all the statements on one line.
    pub fn explain(&self) -> String {
        let statements: Vec<String> =
            self.statements.iter().map(|statement| self.explain_statement(statement)).collect();
        statements.join("; ")
    }

    fn explain_statement(&self, statement: &Statement) -> String {
        let mut written = self.explain_expression(statement.body);
        if let Some(name) = &statement.name {
            written = format!("{name} is {written}");
        }
        if !statement.namespace.is_empty() {
            written = format!("prefix {} {{ {written} }}", statement.namespace);
        }
        written
    }

    pub fn explain_expression(&self, root: ExprId) -> String {
        // A list takes the place of recursion, so that deep nesting can't overflow the stack.
        let mut pending = vec![Fragment::Expression(root)];
        let mut written = String::new();
        while let Some(fragment) = pending.pop() {
            match fragment {
                Fragment::Text(text) => written.push_str(&text),
                Fragment::Expression(id) => pending.extend(self.fragments_of(id).into_iter().rev()),
            }
        }
        written
    }

    /// Returns an expression's own text and its operands, in the order in which they are written.
    fn fragments_of(&self, id: ExprId) -> Vec<Fragment> {
        use Fragment::Expression;

        match self.expressions[id].kind {
            ExprKind::Primary(ref primary) => vec![text(primary_text(primary))],
            ExprKind::Binary(operator, left, right) => {
                let operator = format!(" {} ", operator_text(operator));
                vec![text("("), Expression(left), text(operator), Expression(right), text(")")]
            }
            ExprKind::Strokes(operand, range) => {
                let strokes = format!(" strokes {}", range_text(range));
                vec![text("("), Expression(operand), text(strokes), text(")")]
            }
            ExprKind::Ordinal(ordinal, operand) => {
                vec![text("("), text(ordinal_text(ordinal)), text(" "), Expression(operand), text(")")]
            }
            ExprKind::Cut(container, sequence) => {
                let keyword = text(spelling(Keyword::Container(container)));
                if self.has_own_brackets(sequence) {
                    vec![keyword, Expression(sequence)]
                } else {
                    vec![keyword, text("("), Expression(sequence), text(")")]
                }
            }
            ExprKind::Repeat(repeat, operand) => {
                let mark = text(repeat_text(repeat));
                // Two marks in a row would read back as one.
                if matches!(self.expressions[operand].kind, ExprKind::Repeat(..)) {
                    vec![text("("), Expression(operand), text(")"), mark]
                } else {
                    vec![Expression(operand), mark]
                }
            }
        }
    }

    fn has_own_brackets(&self, id: ExprId) -> bool {
        matches!(
            self.expressions[id].kind,
            ExprKind::Binary(..) | ExprKind::Strokes(..) | ExprKind::Ordinal(..)
        )
    }
}

fn primary_text(primary: &Primary) -> String {
    match primary {
        Primary::Character => spelling(Keyword::Character).into(),
        Primary::Part => spelling(Keyword::Part).into(),
        Primary::Anything => spelling(Keyword::Anything).into(),
        Primary::Font(1) => "Font".into(),
        Primary::Font(number) => format!("Font{number}"),
        Primary::Head(head) => quote(head),
        Primary::Pattern(pattern) => format!("`{pattern}`"),
        Primary::Regex(regex) => format!("/{regex}/"),
        Primary::Variable(name) => format!("${name}"),
        Primary::Name(name) => name.clone(),
    }
}

/// Quotes a head. Heads have no escapes, so the closing quote must be one that the head lacks.
fn quote(head: &str) -> String {
    let usable = QUOTES.into_iter().find(|&(_, close)| !head.contains(close));
    let (open, close) = usable.unwrap_or(QUOTES[0]);
    format!("{open}{head}{close}")
}

fn operator_text(operator: Operator) -> String {
    match operator {
        Operator::Count { exactly: true, count } => format!("contains exactly {count}"),
        Operator::Count { exactly: false, count } => format!("contains {count}"),
        _ => spelling(Keyword::Operator(operator)).into(),
    }
}

fn range_text(range: StrokeRange) -> String {
    let StrokeRange { least, most } = range;
    if least == most { least.to_string() } else { format!("{least}-{most}") }
}

fn ordinal_text(ordinal: Ordinal) -> String {
    match ordinal {
        Ordinal::Nth(number) => format!("{number}{}", ordinal_suffix(number)),
        Ordinal::Last => "last".into(),
    }
}

fn ordinal_suffix(number: u32) -> &'static str {
    if matches!(number % 100, 11..=13) {
        return "th";
    }
    match number % 10 {
        1 => "st",
        2 => "nd",
        3 => "rd",
        _ => "th",
    }
}

fn repeat_text(repeat: Repeat) -> &'static str {
    match repeat {
        Repeat::AnyNumber => "*",
        Repeat::AtLeastOnce => "+",
        Repeat::Optional => "?",
    }
}
