//! Parts lists: `木日勿`, `water sun`, `木 4`. Each is turned into the query that says the same.

use super::names::Library;
use super::program::{Op, Query};
use super::syntax::{ExprId, Kind, Operator, Primary, Relation, Statement, StrokeRange, Syntax, is_keyword};
use super::{QueryError, compile};
use crate::diagnostic::Diagnostic;
use crate::eids::is_variation_selector;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};
use crate::han;
use crate::pattern::Context;

const MAX_PARTS: usize = 100;
/// Of choosing a stroke count for each part found.
const MAX_WAYS: usize = 64;

struct Wanted {
    part: Primary,
    offset: usize,
    count: u32,
}

/// Parts that must all be there, each with the stroke count of the form meant, and their sum.
#[derive(Clone, Default)]
struct Way {
    forms: Vec<(usize, Option<u32>, u32)>,
    strokes: u32,
}

pub fn translate(text: &str, context: &Context, library: &Library) -> Result<Syntax, QueryError> {
    let (parts, remaining) = read(text, context)?;
    let mut ways = vec![Way::default()];
    for (place, wanted) in parts.iter().enumerate() {
        if remaining.is_none() {
            ways[0].forms.push((place, None, wanted.count));
            continue;
        }
        ways = share_out(ways, place, wanted.count, &stroke_counts(wanted, context, library)?).ok_or_else(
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
        .reduce(|a, b| syntax.add(Kind::Binary(Operator::Or, a, b), 0))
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
            syntax.add(Kind::Strokes(inner, StrokeRange { least: count, most: count }), 0)
        })
    };
    let mut whole = syntax.add(Kind::Primary(Primary::Character), 0);
    for &(place, strokes, count) in &way.forms {
        let Wanted { part, offset, .. } = &parts[place];
        let part = syntax.add(Kind::Primary(part.clone()), *offset);
        let form = with_strokes(syntax, part, strokes);
        let operator = if count == 1 {
            Operator::Relation(Relation::Contains)
        } else {
            Operator::Count { exactly: false, count }
        };
        whole = syntax.add(Kind::Binary(operator, whole, form), *offset);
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

/// The different stroke counts of the part's forms.
fn stroke_counts(wanted: &Wanted, context: &Context, library: &Library) -> Result<Vec<u32>, QueryError> {
    let mut syntax = Syntax::default();
    let part = syntax.add(Kind::Primary(wanted.part.clone()), wanted.offset);
    let Query { ops, .. } = compile::compile(&with_query(syntax, part), context, library)?;
    let mut counts = Vec::new();
    for op in &ops {
        match op {
            Op::Heads(heads) => counts.extend(heads.characters.iter().filter_map(|&form| han::strokes(form))),
            Op::Defined(_) | Op::Binary(Operator::Or, ..) => {}
            _ => {
                return Err(Diagnostic::new(
                    wanted.offset,
                    "to count the remaining strokes, a name must stand for a list of characters",
                )
                .into());
            }
        }
    }
    counts.sort_unstable();
    counts.dedup();
    if counts.is_empty() {
        return Err(Diagnostic::new(
            wanted.offset,
            "this part's stroke count is unknown; leave out the number",
        )
        .into());
    }
    Ok(counts)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '，' | '、' | '+' | BYTE_ORDER_MARK)
}

fn digit(c: char) -> Option<u32> {
    c.to_digit(10).or_else(|| ('０'..='９').contains(&c).then(|| c as u32 - '０' as u32))
}

/// The parts, and the count of the remaining strokes.
fn read(text: &str, context: &Context) -> Result<(Vec<Wanted>, Option<u32>), Diagnostic> {
    let whole = text.trim_end_matches(is_separator);
    let listed = whole.trim_end_matches(|c| digit(c).is_some());
    let remaining = whole[listed.len()..]
        .chars()
        .filter_map(digit)
        .reduce(|number, next| number.saturating_mul(10).saturating_add(next));
    let mut parts: Vec<Wanted> = Vec::new();
    let mut rest = listed.trim_start_matches(is_separator);
    for total in 0.. {
        let offset = listed.len() - rest.len();
        let Some(first) = rest.chars().next() else { break };
        if total == MAX_PARTS {
            return Err(Diagnostic::new(offset, format!("over the limit of {MAX_PARTS} parts")));
        }
        let (part, after) = next_part(first, rest).map_err(|message| Diagnostic::new(offset, message))?;
        match parts.iter_mut().find(|earlier| is_same(&earlier.part, &part, context)) {
            Some(earlier) => earlier.count += 1,
            None => parts.push(Wanted { part, offset, count: 1 }),
        }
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
    match first {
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
        _ if first.is_ascii() || first == '？' || description_arity(first).is_some() => {
            Err("expected a part or a name; -p takes a plain list, so leave it out to use a pattern")
        }
        _ => {
            let (head, after) = run(is_variation_selector);
            Ok((Primary::Head(head.to_owned()), after))
        }
    }
}

fn is_same(a: &Primary, b: &Primary, context: &Context) -> bool {
    let folded = |head: &str| head.chars().next().map(han::fold);
    match (a, b) {
        (Primary::Name(a), Primary::Name(b)) => a.eq_ignore_ascii_case(b),
        (Primary::Head(a), Primary::Head(b)) if context.fold_variants => folded(a) == folded(b),
        _ => a == b,
    }
}
