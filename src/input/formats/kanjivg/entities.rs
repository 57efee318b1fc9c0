//! Replaces the entities that an XML document declares for itself, which the XML reader doesn't do.
//!
//! After `<!ENTITY sun "日">`, each `&sun;` becomes `日`. Any other entity is left for the reader.

use std::borrow::Cow;

use anyhow::{Result, bail};
use foldhash::HashMap;

const DECLARATION_START: &str = "<!ENTITY";

// Entities may be made of others, so without limits a small document could grow without end.
/// How deeply entities may be nested in each other.
const MAX_NESTING: usize = 8;
/// How many times its own length a document may grow to, besides [`BASE_BUDGET`].
const MAX_GROWTH: usize = 8;
/// The bytes that any document may grow by, however short it is.
const BASE_BUDGET: usize = 1 << 20;

/// Returns the document with its own entities replaced. Everything stays on the line where it was.
pub fn expand(xml: &str) -> Result<Cow<'_, str>> {
    let mut values = HashMap::default();
    // The end of the last declared value. Entities are replaced only after it.
    let mut body_start = 0;

    for at in memchr::memmem::find_iter(xml.as_bytes(), DECLARATION_START) {
        if let Some((name, value)) = parse_declaration(&xml[at + DECLARATION_START.len()..]) {
            // In XML the first declaration of a name is the one that counts.
            values.entry(name).or_insert_with(|| value.replace(['\n', '\r'], " "));
            let value_start = value.as_ptr().addr() - xml.as_ptr().addr();
            body_start = value_start + value.len();
        }
    }
    if values.is_empty() {
        return Ok(Cow::Borrowed(xml));
    }

    let (declarations, body) = xml.split_at(body_start);
    let mut expander = EntityExpander {
        values: &values,
        budget: MAX_GROWTH * xml.len() + BASE_BUDGET,
        out: declarations.to_owned(),
    };
    expander.push(body, 0)?;
    Ok(Cow::Owned(expander.out))
}

/// Reads the `name "value"` that follows `<!ENTITY`. Returns the name and the value.
fn parse_declaration(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let quoted = rest.trim_start();
    let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let (value, _) = quoted[1..].split_once(quote)?;
    Some((name, value))
}

struct EntityExpander<'a> {
    /// The value of each declared entity, by its name.
    values: &'a HashMap<&'a str, String>,
    /// How many more bytes may be read, in the document and in the values.
    budget: usize,
    out: String,
}

impl EntityExpander<'_> {
    /// Appends the text with its entities replaced. `depth` is how many entities the text is within.
    fn push(&mut self, text: &str, depth: usize) -> Result<()> {
        // Even an empty value costs something, or a document could take any time while adding no text.
        let cost = text.len() + 1;
        if depth > MAX_NESTING || cost > self.budget {
            bail!("its entities are nested over {MAX_NESTING} deep, or make it over eight times as long");
        }
        self.budget -= cost;

        let mut pieces = text.split('&');
        self.out.push_str(pieces.next().unwrap_or_default());
        for after_ampersand in pieces {
            if let Some((name, rest)) = after_ampersand.split_once(';')
                && let Some(value) = self.values.get(name)
            {
                self.push(value, depth + 1)?;
                self.out.push_str(rest);
            } else {
                self.out.push('&');
                self.out.push_str(after_ampersand);
            }
        }
        Ok(())
    }
}
