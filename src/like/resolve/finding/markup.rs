//! The little of XML and HTML that mending a text must know.

use std::ops::Range;

use memchr::memmem;

/// That is room for a code point with zeros before it.
const MAX_REFERENCE_BYTES: usize = 16;
/// No tag that stands for a character is longer.
pub const MAX_TAG_BYTES: usize = 1000;
const MAX_ADDRESS_BYTES: usize = 300;
const ADDRESS_ATTRIBUTES: [&str; 5] = ["href", "src", "id", "idref", "full-path"];

/// A start tag, or the tag of an empty element.
pub struct Tag<'t> {
    /// All of it, from `<` to `>`.
    pub text: &'t str,
}

impl<'t> Tag<'t> {
    /// The tag that the text starts with, if it is of an element with this name.
    pub fn at(text: &'t [u8], name: &str) -> Option<Tag<'t>> {
        if !starts_element(text, name) {
            return None;
        }
        let mut quote = None;
        let length = tag_end(&text[..text.len().min(MAX_TAG_BYTES)], &mut quote)?;
        Some(Tag { text: str::from_utf8(&text[..length]).ok()? })
    }

    pub fn is_empty_element(&self) -> bool {
        self.text.ends_with("/>")
    }

    /// Where an attribute's value is in the tag.
    pub fn attribute(&self, name: &str) -> Option<Range<usize>> {
        let lower_case = self.text.to_ascii_lowercase();
        let mut starts = lower_case.match_indices(name).map(|(start, _)| start);
        starts.find_map(|start| {
            let is_whole_name = self.text[..start].ends_with(char::is_whitespace);
            value_after(self.text.as_bytes(), start + name.len()).filter(|_| is_whole_name)
        })
    }

    pub fn value_of(&self, name: &str) -> Option<&'t str> {
        Some(&self.text[self.attribute(name)?])
    }
}

/// Whether the text starts with the start tag of an element with this name, in any case and with any prefix.
pub fn starts_element(text: &[u8], name: &str) -> bool {
    let Some(inside) = text.strip_prefix(b"<") else { return false };
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b":-_?".contains(byte);
    let whole_name = &inside[..inside.iter().take(MAX_REFERENCE_BYTES * 2).take_while(is_in_name).count()];
    whole_name
        .rsplit(|&byte| byte == b':')
        .next()
        .is_some_and(|local| local.eq_ignore_ascii_case(name.as_bytes()))
}

/// Reads on in a tag, and returns how much is left of it. `quote` is the one that is open, before and after.
pub fn tag_end(text: &[u8], quote: &mut Option<u8>) -> Option<usize> {
    for (offset, &byte) in text.iter().enumerate() {
        match (byte, *quote) {
            (b'>', None) => return Some(offset + 1),
            (b'"' | b'\'', None) => *quote = Some(byte),
            (_, Some(open)) if byte == open => *quote = None,
            _ => {}
        }
    }
    None
}

/// Where the value is that follows a name, after `=` and perhaps in quotes.
fn value_after(tag: &[u8], name_end: usize) -> Option<Range<usize>> {
    let value = tag[name_end..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let (inside, ends): (_, &[u8]) = match value {
        [b'"', inside @ ..] => (inside, b"\""),
        [b'\'', inside @ ..] => (inside, b"'"),
        _ => (value, b" \t\r\n\"';>"),
    };
    let start = tag.len() - inside.len();
    Some(start..start + inside.iter().position(|byte| ends.contains(byte))?)
}

/// Whether what follows this text is in the name of a file or an element, which a change would part from its links.
pub fn ends_in_address(text: &[u8]) -> bool {
    let nearby = &text[text.len().saturating_sub(MAX_ADDRESS_BYTES)..];
    let Some(quote) = nearby.iter().rposition(|byte| b"\"'<>\r\n".contains(byte)) else { return false };
    let Some(tag) = nearby[..quote].strip_suffix(b"=").filter(|_| b"\"'".contains(&nearby[quote])) else {
        return false;
    };
    let name = tag.rsplit(|&byte| byte.is_ascii_whitespace() || byte == b':').next().unwrap_or_default();
    ADDRESS_ATTRIBUTES.iter().any(|attribute| name.eq_ignore_ascii_case(attribute.as_bytes()))
}

/// Where the name of an encoding is, if the text starts with XML's declaration of one or with HTML's.
pub fn declared_encoding(text: &[u8]) -> Option<Range<usize>> {
    if let Some(declaration) = Tag::at(text, "?xml") {
        return declaration.attribute("encoding");
    }
    // The name may be in an attribute of its own, or at the end of `content`.
    let meta = Tag::at(text, "meta")?;
    let name = memmem::find(meta.text.to_ascii_lowercase().as_bytes(), b"charset")?;
    value_after(meta.text.as_bytes(), name + "charset".len())
}

/// The character of the numeric reference that the text starts with, and the reference's length.
pub fn reference_at(text: &[u8]) -> Option<(char, usize)> {
    let number = text.strip_prefix(b"&#")?;
    let end = number.iter().take(MAX_REFERENCE_BYTES).position(|&byte| byte == b';')?;
    let number = str::from_utf8(&number[..end]).ok()?;
    let code = match number.strip_prefix(['x', 'X']) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    Some((char::from_u32(code.ok()?)?, end + "&#;".len()))
}

/// The text with a character in place of each numeric reference.
pub fn without_references(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let (c, length) = reference_at(text.as_bytes()).unwrap_or((first, first.len_utf8()));
        plain.push(c);
        text = &text[length..];
    }
    plain
}

/// The text without its tags, even those that it has only one end of.
pub fn without_tags(text: &str) -> String {
    let mut pieces = text.split('<');
    let first = pieces.next().unwrap_or_default();
    let after_tags = pieces.map(|piece| piece.split_once('>').map_or("", |(_, after)| after));
    first.rsplit('>').take(1).chain(after_tags).collect()
}

/// Whether taking this out of a document would leave each of its elements whole.
pub fn is_balanced(text: &str) -> bool {
    let mut depth = 0;
    for piece in text.split('<').skip(1) {
        let Some((tag, _)) = piece.split_once('>') else { return false };
        // HTML's images have no end tag.
        let is_empty = tag.ends_with('/') || tag.starts_with("img ") || tag == "/img";
        depth += if is_empty {
            0
        } else if tag.starts_with('/') {
            -1
        } else {
            1
        };
        if depth < 0 {
            return false;
        }
    }
    depth == 0
}

/// The text as it must be written in an element or an attribute.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
