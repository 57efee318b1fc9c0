//! Writes a query back with every operator in brackets, so that it reads back the same.

use super::keywords::{Keyword, spelling};
use super::{ExprId, Kind, Operator, Ordinal, Primary, Repeat, Statement, StrokeRange, Syntax};

enum Piece {
    Text(String),
    Expression(ExprId),
}

impl Syntax {
    pub fn explain(&self) -> String {
        self.statements
            .iter()
            .map(|statement| self.explain_statement(statement))
            .collect::<Vec<_>>()
            .join("; ")
    }

    fn explain_statement(&self, statement: &Statement) -> String {
        let name = statement.name.as_ref().map(|name| format!("{name} is ")).unwrap_or_default();
        let text = name + &self.explain_expression(statement.body);
        if statement.namespace.is_empty() {
            text
        } else {
            format!("prefix {} {{ {text} }}", statement.namespace)
        }
    }

    pub fn explain_expression(&self, top: ExprId) -> String {
        use Piece::Expression;
        let text = |text: &str| Piece::Text(text.to_owned());
        let (mut written, mut pending) = (String::new(), vec![Expression(top)]);
        while let Some(piece) = pending.pop() {
            let pieces = match piece {
                Piece::Text(text) => {
                    written += &text;
                    continue;
                }
                Expression(id) => match self.expressions[id].kind {
                    Kind::Primary(ref primary) => vec![Piece::Text(primary_text(primary))],
                    Kind::Binary(operator, left, right) => {
                        vec![
                            text("("),
                            Expression(left),
                            text(&format!(" {} ", operator_text(operator))),
                            Expression(right),
                            text(")"),
                        ]
                    }
                    Kind::Strokes(operand, StrokeRange { least, most }) => {
                        let range = if least == most { least.to_string() } else { format!("{least}-{most}") };
                        vec![text("("), Expression(operand), text(&format!(" strokes {range})"))]
                    }
                    Kind::Ordinal(ordinal, operand) => {
                        vec![text(&format!("({} ", ordinal_text(ordinal))), Expression(operand), text(")")]
                    }
                    Kind::Cut(container, inside) => {
                        let (open, close) = if self.is_bracketed(inside) { ("", "") } else { ("(", ")") };
                        vec![
                            text(spelling(Keyword::Container(container))),
                            text(open),
                            Expression(inside),
                            text(close),
                        ]
                    }
                    Kind::Repeat(repeat, operand) => {
                        let (open, close) = if matches!(self.expressions[operand].kind, Kind::Repeat(..)) {
                            ("(", ")")
                        } else {
                            ("", "")
                        };
                        vec![text(open), Expression(operand), text(close), text(repeat_text(repeat))]
                    }
                },
            };
            pending.extend(pieces.into_iter().rev());
        }
        written
    }

    fn is_bracketed(&self, id: ExprId) -> bool {
        matches!(self.expressions[id].kind, Kind::Binary(..) | Kind::Strokes(..) | Kind::Ordinal(..))
    }
}

fn primary_text(primary: &Primary) -> String {
    match primary {
        Primary::Character => spelling(Keyword::Character).into(),
        Primary::Part => spelling(Keyword::Part).into(),
        Primary::Anything => spelling(Keyword::Anything).into(),
        Primary::Font(1) => "Font".into(),
        Primary::Font(number) => format!("Font{number}"),
        Primary::Head(head) => {
            let quotes = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’'), ('「', '」')];
            let (open, close) =
                quotes.into_iter().find(|&(_, close)| !head.contains(close)).unwrap_or(quotes[0]);
            format!("{open}{head}{close}")
        }
        Primary::Pattern(pattern) => format!("`{pattern}`"),
        Primary::Regex(regex) => format!("/{regex}/"),
        Primary::Variable(name) => format!("${name}"),
        Primary::Name(name) => name.clone(),
    }
}

fn operator_text(operator: Operator) -> String {
    match operator {
        Operator::Count { exactly: true, count } => format!("contains exactly {count}"),
        Operator::Count { exactly: false, count } => format!("contains {count}"),
        _ => spelling(Keyword::Operator(operator)).into(),
    }
}

fn ordinal_text(ordinal: Ordinal) -> String {
    let Ordinal::Nth(number) = ordinal else { return "last".into() };
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
    };
    format!("{number}{suffix}")
}

fn repeat_text(repeat: Repeat) -> &'static str {
    match repeat {
        Repeat::AnyNumber => "*",
        Repeat::AtLeastOnce => "+",
        Repeat::Optional => "?",
    }
}
