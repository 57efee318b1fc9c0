//! Replaces the entities that an XML document declares for itself.

use std::borrow::Cow;

use anyhow::{Result, bail};
use foldhash::HashMap;

const DECLARATION: &str = "<!ENTITY";
/// Entities may be made of others, so a small document could otherwise grow without end.
const MAX_DEPTH: usize = 8;
const SPARE_BYTES: usize = 1 << 20;

/// The lines stay where they were.
pub fn expand(xml: &str) -> Result<Cow<'_, str>> {
    let (mut values, mut body) = (HashMap::default(), 0);
    for at in memchr::memmem::find_iter(xml.as_bytes(), DECLARATION) {
        if let Some((name, value)) = declared(&xml[at + DECLARATION.len()..]) {
            values.entry(name).or_insert_with(|| value.replace(['\n', '\r'], " "));
            body = value.as_ptr().addr() - xml.as_ptr().addr() + value.len();
        }
    }
    if values.is_empty() {
        return Ok(Cow::Borrowed(xml));
    }
    let (mut expanded, mut budget) = (xml[..body].to_owned(), 8 * xml.len() + SPARE_BYTES);
    push_expanded(&xml[body..], &values, 0, &mut budget, &mut expanded)?;
    Ok(Cow::Owned(expanded))
}

fn declared(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let quote = rest.trim_start().chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    Some((name, rest.trim_start()[1..].split_once(quote)?.0))
}

fn push_expanded(
    text: &str,
    values: &HashMap<&str, String>,
    depth: usize,
    budget: &mut usize,
    out: &mut String,
) -> Result<()> {
    match budget.checked_sub(text.len() + 1) {
        Some(left) if depth <= MAX_DEPTH => *budget = left,
        _ => bail!("its entities are nested over {MAX_DEPTH} deep, or make it over eight times as long"),
    }
    for (place, piece) in text.split('&').enumerate() {
        match piece
            .split_once(';')
            .filter(|_| place > 0)
            .and_then(|(name, rest)| Some((values.get(name)?, rest)))
        {
            Some((value, rest)) => {
                push_expanded(value, values, depth + 1, budget, out)?;
                out.push_str(rest);
            }
            None => out.extend([if place > 0 { "&" } else { "" }, piece]),
        }
    }
    Ok(())
}
