//! KanjiVG, as one XML file or as an SVG file for each character.
//!
//! It describes characters by strokes in writing order, gathered into nested [`Group`]s. `xml`
//! reads those, `join` puts together the elements that the writing order splits, and `layout` turns
//! the groups' positions into operators.

mod entities;
mod join;
mod layout;
mod xml;

use std::path::Path;

use anyhow::Result;
use foldhash::HashSet;

/// Some strokes, which may be a named element and may be divided further.
#[derive(Clone, Debug, Default)]
struct Group {
    element: Option<String>,
    /// Which piece this is, of an element that is written in several.
    piece: Option<String>,
    /// Tells apart two split elements of one name.
    number: Option<String>,
    position: Option<String>,
    /// Other things were written between its pieces.
    is_interrupted: bool,
    /// Strokes outside any inner group count as an unnamed one.
    inner: Vec<Group>,
}

impl Group {
    /// The operator by which this element encloses others, if it is one that does.
    fn shape(&self) -> Option<char> {
        match self.element.as_deref().unwrap_or_default() {
            "囗" | "行" | "衣" => Some('⿴'),
            "門" | "鬥" | "冂" | "⺆" | "几" | "𠘨" | "⺇" | "冖" | "風" => Some('⿵'),
            "凵" => Some('⿶'),
            "匚" | "匸" => Some('⿷'),
            "勹" | "气" | "戈" | "弋" | "⺄" | "𢦏" => Some('⿹'),
            _ => None,
        }
    }
}

/// Whether the file is named as KanjiVG names its own: `05712.svg`, or `05712-Kaisho.svg`.
pub fn is_drawing(path: &Path) -> bool {
    let code = path.file_stem().and_then(|stem| stem.to_str()?.split('-').next());
    path.extension().is_some_and(|extension| extension == "svg")
        && code.is_some_and(|code| code.len() == 5 && code.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

#[derive(Debug, Default)]
pub struct Converter {
    /// Most variant drawings have the structure of their character, and add no entry.
    seen: HashSet<Vec<u8>>,
}

impl Converter {
    /// Appends one line an entry, and tells `on_entry` the source line of each. Returns warnings.
    pub fn convert(
        &mut self,
        text: &str,
        out: &mut Vec<u8>,
        mut on_entry: impl FnMut(u64),
    ) -> Result<Vec<(u64, String)>> {
        xml::read(text, |mut character, line| {
            join::join_pieces(&mut character);
            let mut entry = Vec::new();
            layout::push_entry(&character, &mut entry);
            if !self.seen.contains(&entry) {
                out.extend_from_slice(&entry);
                self.seen.insert(entry);
                on_entry(line);
            }
        })
    }
}
