//! Reads the groups of each character out of KanjiVG's XML or SVG.
//!
//! Only `<g>` and `<path>` matter. A character is an outermost `<g>` that has a name, and a `<path>` is a
//! stroke. Namespace prefixes are ignored.

use anyhow::{Result, anyhow, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::entities;
use super::group::StrokeGroup;
use crate::model::eids::LineCounter;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::support::diagnostic::{LineError, excerpt};

/// The most groups that a character may have. Real ones have under 50. The limit makes it safe to recurse
/// over them.
const MAX_GROUPS: usize = 500;
/// The longest value that is taken from an attribute. Values are copied and compared many times over.
const MAX_NAME_BYTES: usize = 100;
/// The code point in an id has at least this many hexadecimal digits.
const MIN_ID_DIGITS: usize = 4;

/// Calls `on_character` with each character's group, and the line that it starts on.
/// Returns warnings, each with the number of its line.
pub fn read_characters(
    text: &str,
    mut on_character: impl FnMut(StrokeGroup, u64),
) -> Result<Vec<(u64, String)>> {
    let text = entities::expand(text.trim_start_matches(BYTE_ORDER_MARK))?;
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;

    let mut builder = GroupBuilder::default();
    let mut lines = LineCounter::default();
    loop {
        // Few events need their line, so lines are counted only on demand.
        let offset = text.len().min(reader.buffer_position() as usize);
        let mut current_line = || lines.position(text.as_bytes(), offset).line;

        let outcome = match reader.read_event() {
            Ok(Event::Start(tag)) => builder.start_tag(&tag, &mut current_line),
            Ok(Event::End(tag)) => {
                if let Some(character) = builder.end_tag(tag.local_name().as_ref()) {
                    on_character(character, builder.character_line);
                }
                Ok(())
            }
            Ok(Event::Eof) => break,
            Ok(_) => Ok(()),
            Err(error) => Err(anyhow!("{error}")),
        };
        outcome.map_err(|cause| LineError { line: current_line(), cause })?;
    }

    ensure!(builder.open_tags == 0, "the XML is cut short");
    ensure!(builder.has_characters, "there are no KanjiVG characters in it");
    Ok(builder.warnings)
}

/// Builds each character's tree of groups from the tags of a document.
#[derive(Default)]
struct GroupBuilder {
    /// How many tags of any kind are open.
    open_tags: usize,
    /// The character that is being read, and then the groups that are open within it.
    open_groups: Vec<StrokeGroup>,
    /// How many groups have been started within that character.
    group_count: usize,
    /// The line on which that character starts.
    character_line: u64,
    /// Whether any character has been finished.
    has_characters: bool,
    warnings: Vec<(u64, String)>,
}

impl GroupBuilder {
    fn start_tag(&mut self, tag: &BytesStart<'_>, current_line: &mut impl FnMut() -> u64) -> Result<()> {
        self.open_tags += 1;
        match tag.local_name().as_ref() {
            "g" if self.open_groups.is_empty() => self.start_character(tag, current_line)?,
            "g" => self.start_inner_group(tag)?,
            "path" => self.add_stroke(),
            _ => {}
        }
        Ok(())
    }

    /// Handles a `<g>` that is outside any character. It starts one if its id or its element names one.
    fn start_character(
        &mut self,
        tag: &BytesStart<'_>,
        current_line: &mut impl FnMut() -> u64,
    ) -> Result<()> {
        let GroupTag { mut group, id } = GroupTag::read(tag)?;

        if let Some(coded) = id.as_deref().and_then(character_in_id) {
            if let Some(element) = &group.element
                && *element != coded
            {
                let element = excerpt(element);
                let warning =
                    format!("the id says {coded}, and the element says {element}; it is taken as {coded}");
                self.warnings.push((current_line(), warning));
            }
            group.element = Some(coded);
        }

        // An SVG has other groups around and beside the character's, and those have no name.
        if group.element.is_some() {
            self.group_count = 0;
            self.character_line = current_line();
            self.open_groups.push(group);
        }
        Ok(())
    }

    fn start_inner_group(&mut self, tag: &BytesStart<'_>) -> Result<()> {
        ensure!(self.group_count < MAX_GROUPS, "over the limit of {MAX_GROUPS} groups in a character");
        self.group_count += 1;
        self.open_groups.push(GroupTag::read(tag)?.group);
        Ok(())
    }

    /// Notes a stroke in the innermost open group. A run of strokes becomes one unnamed child.
    fn add_stroke(&mut self) {
        let Some(group) = self.open_groups.last_mut() else {
            return;
        };
        let continues_run = group.children.last().is_some_and(StrokeGroup::is_loose_strokes);
        if !continues_run {
            group.children.push(StrokeGroup::default());
        }
    }

    /// Handles an end tag. Returns the character that it finishes, if it finishes one.
    fn end_tag(&mut self, name: &str) -> Option<StrokeGroup> {
        self.open_tags = self.open_tags.saturating_sub(1);
        if name != "g" {
            return None;
        }

        let group = self.open_groups.pop()?;
        if let Some(parent) = self.open_groups.last_mut() {
            parent.children.push(group);
            return None;
        }
        self.has_characters = true;
        Some(group)
    }
}

/// What the attributes of a `<g>` say.
#[derive(Default)]
struct GroupTag {
    /// The group, with no children yet.
    group: StrokeGroup,
    id: Option<String>,
}

impl GroupTag {
    fn read(tag: &BytesStart<'_>) -> Result<GroupTag> {
        let mut parsed = GroupTag::default();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let field = match attribute.key.local_name().as_ref() {
                "id" => &mut parsed.id,
                "element" => &mut parsed.group.element,
                "part" => &mut parsed.group.piece,
                "number" => &mut parsed.group.number,
                "position" => &mut parsed.group.position,
                _ => continue,
            };

            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            ensure!(value.len() <= MAX_NAME_BYTES, "over the limit of {MAX_NAME_BYTES} bytes in a name");
            *field = match value.trim() {
                "" => None,
                trimmed => Some(trimmed.to_owned()),
            };
        }
        Ok(parsed)
    }
}

/// The character whose code point is in an id such as `kvg:05712` or `kvg:05712-Kaisho`.
fn character_in_id(id: &str) -> Option<String> {
    let digits = id.strip_prefix("kvg:")?.split('-').next()?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    if digits.len() < MIN_ID_DIGITS || character.is_control() {
        return None;
    }
    Some(character.to_string())
}
