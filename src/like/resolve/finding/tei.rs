//! Reads what a TEI header declares of each glyph that the text refers to with `<g>`.

use std::rc::Rc;

use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::markup::without_references;
use crate::model::ids::is_private_use;
use crate::model::ids_table::code_point;

/// One `<char>` or `<glyph>`.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Declared {
    /// The character that it is, perhaps with a variation selector.
    pub character: Option<String>,
    /// A formula or an IDS.
    pub description: Option<String>,
    /// Other characters that the edition would print in its place.
    pub substitutes: Vec<char>,
}

impl Declared {
    /// Takes a mapping by its type, or a property by its name.
    fn add(&mut self, kind: &str, value: &str) {
        let value = without_references(value.trim());
        let coded: Option<String> = value.split_whitespace().map(code_point).collect();
        let text = coded.unwrap_or(value);
        let is_encoded = !text.is_empty() && !text.contains(|c: char| is_private_use(c) || c.is_ascii());
        match kind.to_ascii_lowercase().as_str() {
            "unicode" | "exact" if is_encoded && text.chars().count() <= 2 => self.character = Some(text),
            "composition" | "ids" | "unicode" if text.chars().count() > 2 => self.description = Some(text),
            "normal_unicode" | "normalized form" | "standard" | "normal" if is_encoded => {
                self.substitutes.extend(text.parse::<char>());
            }
            _ => {}
        }
    }
}

/// Adds the declarations of a header, by their ids. One that is not well formed gives those before its fault.
pub fn read_header(header: &str, glyphs: &mut HashMap<String, Rc<Declared>>) {
    let mut reader = Reader::from_str(header);
    reader.config_mut().expand_empty_elements = true;
    let mut current: Option<(String, Declared)> = None;
    // The type of the last mapping or the name of the last property, and where the last element's content starts.
    let mut kind = String::new();
    let mut content_start = 0;
    loop {
        let content_end = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Start(tag)) => {
                content_start = reader.buffer_position() as usize;
                match (tag.local_name().as_ref(), &mut current) {
                    ("char" | "glyph", _) => {
                        current = attribute(&tag, "xml:id").map(|id| (id, Declared::default()))
                    }
                    ("mapping", _) => kind = attribute(&tag, "type").unwrap_or_default(),
                    ("localProp", Some((_, declared))) => {
                        let [name, value] =
                            ["name", "value"].map(|key| attribute(&tag, key).unwrap_or_default());
                        declared.add(&name, &value);
                    }
                    _ => {}
                }
            }
            Ok(Event::End(tag)) => {
                let content = header.get(content_start..content_end).unwrap_or_default();
                match (tag.local_name().as_ref(), &mut current) {
                    ("char" | "glyph", _) => {
                        glyphs.extend(current.take().map(|(id, declared)| (id, Rc::new(declared))))
                    }
                    ("localName", _) => kind = content.trim().to_owned(),
                    ("mapping" | "value", Some((_, declared))) => {
                        declared.add(&kind, &content.replace("&amp;", "&"))
                    }
                    _ => {}
                }
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let attribute = tag.try_get_attribute(name).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
