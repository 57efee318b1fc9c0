//! Parts lists: `木日勿`, `water sun`, `木 4`. Each is turned into the query that says the same.

use super::names::Library;
use super::program::{Op, Query};
use super::syntax::{ExprId, ExprKind, Operator, Primary, Relation, Statement, StrokeRange, Syntax, is_keyword};
use super::{QueryError, compile};
use crate::diagnostic::Diagnostic;
use crate::dict::code_point;
use crate::eids::is_variation_selector;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};
use crate::han::Counting;
use crate::pattern::Context;

const MAX_PARTS: usize = 100;
/// Of choosing a stroke count for each part found.
const MAX_WAYS: usize = 64;

struct Wanted {
    part: Primary,
    offset: usize,
    count: u32,
    /// The characters that it stands for, in order; `None` for a name that is no list of them.
    forms: Option<Vec<char>>,
}

impl Wanted {
    /// Whether whatever is found as this part counts as the other too.
    fn is_within(&self, other: &Wanted) -> bool {
        match (&self.forms, &other.forms) {
            (Some(own), Some(others)) if !own.is_empty() => {
                own.iter().all(|form| others.binary_search(form).is_ok())
            }
            _ => self.part == other.part,
        }
    }
}

/// Parts that must all be there, each with the stroke count of the form meant, and their sum.
#[derive(Clone, Default)]
struct Way {
    forms: Vec<(usize, Option<u32>, u32)>,
    strokes: u32,
}

pub fn translate(text: &str, context: &Context, library: &Library) -> Result<Syntax, QueryError> {
    let (listed, remaining) = read(text)?;
    let parts = count_parts(listed, context, library)?;
    let mut ways = vec![Way::default()];
    for (place, wanted) in parts.iter().enumerate() {
        // A part within another has its strokes counted there.
        if remaining.is_none() || parts.iter().filter(|other| wanted.is_within(other)).count() > 1 {
            ways.iter_mut().for_each(|way| way.forms.push((place, None, wanted.count)));
            continue;
        }
        ways = share_out(ways, place, wanted.count, &stroke_counts(wanted, context.counting)?).ok_or_else(
            || {
                Diagnostic::new(
                    wanted.offset,
                    format!("these parts' forms add up in over {MAX_WAYS} ways; type the forms that you see"),
                )
            },
        )?;
    }
    let mut syntax = Syntax::default();
    let alternatives: Vec<ExprId> =
        ways.iter().map(|way| write_way(way, &parts, remaining, &mut syntax)).collect();
    let body = alternatives
        .into_iter()
        .reduce(|a, b| syntax.add(ExprKind::Binary(Operator::Or, a, b), 0))
        .unwrap_or_default();
    Ok(with_query(syntax, body))
}

fn with_query(mut syntax: Syntax, body: ExprId) -> Syntax {
    syntax.statements.push(Statement { namespace: String::new(), name: None, body, offset: 0 });
    syntax
}

fn write_way(way: &Way, parts: &[Wanted], remaining: Option<u32>, syntax: &mut Syntax) -> ExprId {
    let with_strokes = |syntax: &mut Syntax, inner, strokes: Option<u32>| {
        strokes.map_or(inner, |count| {
            syntax.add(ExprKind::Strokes(inner, StrokeRange { least: count, most: count }), 0)
        })
    };
    let mut whole = syntax.add(ExprKind::Primary(Primary::Character), 0);
    for &(place, strokes, count) in &way.forms {
        let Wanted { part, offset, .. } = &parts[place];
        let part = syntax.add(ExprKind::Primary(part.clone()), *offset);
        let form = with_strokes(syntax, part, strokes);
        let operator = if count == 1 {
            Operator::Relation(Relation::Contains)
        } else {
            Operator::Count { exactly: false, count }
        };
        whole = syntax.add(ExprKind::Binary(operator, whole, form), *offset);
    }
    with_strokes(syntax, whole, remaining.map(|remaining| remaining.saturating_add(way.strokes)))
}

/// Extends each way with each way of sharing `count` finds among forms of these stroke counts.
fn share_out(ways: Vec<Way>, part: usize, count: u32, stroke_counts: &[u32]) -> Option<Vec<Way>> {
    let mut shared: Vec<(Way, u32)> = ways.into_iter().map(|way| (way, count)).collect();
    for (place, &strokes) in stroke_counts.iter().enumerate() {
        let is_last = place + 1 == stroke_counts.len();
        for (way, left) in std::mem::take(&mut shared) {
            for taken in if is_last { left } else { 0 }..=left {
                let mut way = way.clone();
                way.forms.extend((taken > 0).then_some((
                    part,
                    (stroke_counts.len() > 1).then_some(strokes),
                    taken,
                )));
                way.strokes += strokes * taken;
                shared.push((way, left - taken));
            }
        }
        if shared.len() > MAX_WAYS {
            return None;
        }
    }
    Some(shared.into_iter().map(|(way, _)| way).collect())
}

/// Each different part once, with how many of those listed it must serve for: `water 氵` asks for
/// one 氵, and for two waters.
fn count_parts(listed: Listed, context: &Context, library: &Library) -> Result<Vec<Wanted>, QueryError> {
    let wanted = |(part, offset)| {
        Ok(Wanted { forms: forms_of(&part, offset, context, library)?, part, offset, count: 0 })
    };
    let mut parts = listed.into_iter().map(wanted).collect::<Result<Vec<_>, QueryError>>()?;
    for place in 0..parts.len() {
        let is_repeat = parts[..place]
            .iter()
            .any(|earlier| earlier.is_within(&parts[place]) && parts[place].is_within(earlier));
        parts[place].count =
            parts.iter().filter(|other| !is_repeat && other.is_within(&parts[place])).count() as u32;
    }
    parts.retain(|part| part.count > 0);
    Ok(parts)
}

fn forms_of(
    part: &Primary,
    offset: usize,
    context: &Context,
    library: &Library,
) -> Result<Option<Vec<char>>, QueryError> {
    let mut syntax = Syntax::default();
    let part = syntax.add(ExprKind::Primary(part.clone()), offset);
    let (Query { ops, .. }, _) = compile::compile(&with_query(syntax, part), context, library)?;
    let mut forms = Vec::new();
    for op in &ops {
        match op {
            Op::Heads(heads) if heads.are_characters() => forms.extend(&heads.characters),
            Op::Defined(_) | Op::Binary(Operator::Or, ..) => {}
            _ => return Ok(None),
        }
    }
    forms.sort_unstable();
    Ok(Some(forms))
}

/// The different stroke counts of the part's forms.
fn stroke_counts(wanted: &Wanted, counting: Counting) -> Result<Vec<u32>, Diagnostic> {
    let mut counts: Vec<u32> =
        wanted.forms.iter().flatten().filter_map(|&form| counting.strokes(form)).collect();
    counts.sort_unstable();
    counts.dedup();
    if counts.is_empty() {
        return Err(Diagnostic::new(
            wanted.offset,
            "this part's stroke count is unknown; leave out the number",
        ));
    }
    Ok(counts)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '，' | '、' | '。' | '・' | '「' | '」' | '+' | BYTE_ORDER_MARK)
}

fn digit(c: char) -> Option<u32> {
    c.to_digit(10).or_else(|| ('０'..='９').contains(&c).then(|| c as u32 - '０' as u32))
}

type Listed = Vec<(Primary, usize)>;

/// The parts with their offsets, and the count of the remaining strokes.
fn read(text: &str) -> Result<(Listed, Option<u32>), Diagnostic> {
    let whole = text.trim_end_matches(is_separator);
    let mut listed = whole.trim_end_matches(|c| digit(c).is_some());
    // The digits of a last code point are no count.
    if whole.rfind("U+").max(whole.rfind("u+")).is_some_and(|at| code_point(&whole[at..]).is_some()) {
        listed = whole;
    }
    let remaining = whole[listed.len()..]
        .chars()
        .filter_map(digit)
        .reduce(|number, next| number.saturating_mul(10).saturating_add(next));
    let mut parts = Vec::new();
    let mut rest = listed.trim_start_matches(is_separator);
    while let Some(first) = rest.chars().next() {
        let offset = listed.len() - rest.len();
        if parts.len() == MAX_PARTS {
            return Err(Diagnostic::new(offset, format!("over the limit of {MAX_PARTS} parts")));
        }
        let (part, after) = next_part(first, rest).map_err(|message| Diagnostic::new(offset, message))?;
        parts.push((part, offset));
        rest = after.trim_start_matches(is_separator);
    }
    if parts.is_empty() && remaining.is_none() {
        return Err(Diagnostic::new(0, "expected some parts, such as 木日勿 or 'water sun'"));
    }
    Ok((parts, remaining))
}

fn next_part(first: char, text: &str) -> Result<(Primary, &str), &'static str> {
    let run = |more: fn(char) -> bool| {
        text.split_at(text.len() - text[first.len_utf8()..].trim_start_matches(more).len())
    };
    let (hex, after) = run(|c| c == '+' || c.is_ascii_hexdigit());
    let hex = hex.trim_end_matches('+');
    match first {
        'U' | 'u' if hex.len() > 5 && hex[1..].starts_with('+') => match code_point(hex) {
            Some(c) => Ok((Primary::Head(c.into()), after)),
            None => Err("this is no code point; write one as U+76F8"),
        },
        _ if digit(first).is_some() => {
            Err("expected a part; the number of the remaining strokes goes last, as in 木 4")
        }
        'a'..='z' | 'A'..='Z' | '@' => {
            let (name, after) = run(|c| c.is_ascii_alphanumeric() || "._-@".contains(c));
            // Here even `second` is a name, but in the query that --explain prints it would not be.
            Ok((
                Primary::Name(if is_keyword(name) { format!("Radical.{name}") } else { name.to_owned() }),
                after,
            ))
        }
        '\'' | '"' => match text[1..].split_once(first) {
            Some((head, after)) if !head.is_empty() && !head.contains(['\n', '\r']) => {
                Ok((Primary::Head(head.to_owned()), after))
            }
            _ => Err("expected a head and then a closing quote, as in 'CDP-8C4B'"),
        },
        _ if first.is_ascii() || first == '？' || description_arity(first).is_some() => {
            Err("expected a part or a name; -p takes a plain list, so leave it out to use a pattern")
        }
        _ => {
            let (head, after) = run(is_variation_selector);
            Ok((Primary::Head(head.to_owned()), after))
        }
    }
}
