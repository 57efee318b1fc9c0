//! Reads the groups of each character out of KanjiVG's XML or SVG.

use anyhow::{Context, Result, anyhow, bail, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Group, entities};
use crate::diagnostic::excerpt;
use crate::eids::LineCounter;

/// Real characters have under 50. The limit makes it safe to recurse over them.
const MAX_GROUPS: usize = 500;
const MAX_NAME_BYTES: usize = 100;

/// Calls `on_character` with each outermost named group, and its line. Returns warnings, with theirs.
pub fn read(text: &str, mut on_character: impl FnMut(Group, u64)) -> Result<Vec<(u64, String)>> {
    let text = &*entities::expand(text.trim_start_matches(crate::eids::syntax::BYTE_ORDER_MARK))?;
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut state, mut lines) = (State::default(), LineCounter::default());
    loop {
        let offset = reader.buffer_position() as usize;
        let mut line = || lines.position(text.as_bytes(), offset.min(text.len())).line;
        let outcome = match reader.read_event() {
            Ok(Event::Start(tag)) => state.start(&tag, &mut line),
            Ok(Event::End(tag)) => {
                state.end(tag.local_name().as_ref(), &mut on_character);
                Ok(())
            }
            Ok(Event::Eof) => break,
            Ok(_) => Ok(()),
            Err(error) => Err(anyhow!("{error}")),
        };
        outcome.with_context(|| format!("line {}", line()))?;
    }
    ensure!(state.open_tags == 0, "the XML is cut short");
    ensure!(state.has_characters, "there are no KanjiVG characters in it");
    Ok(state.remarks)
}

#[derive(Default)]
struct State {
    open_tags: usize,
    /// The character being read, and the groups open within it.
    open: Vec<Group>,
    groups: usize,
    line: u64,
    has_characters: bool,
    remarks: Vec<(u64, String)>,
}

impl State {
    fn start(&mut self, tag: &BytesStart<'_>, line: &mut impl FnMut() -> u64) -> Result<()> {
        self.open_tags += 1;
        match (tag.local_name().as_ref(), self.open.last_mut()) {
            ("g", None) => {
                let (mut group, id) = read_group(tag)?;
                // An SVG has other groups around and beside the character's.
                let coded = character_of(&id);
                if let Some((coded, element)) =
                    coded.as_ref().zip(group.element.as_ref()).filter(|pair| pair.0 != pair.1)
                {
                    let remark = format!(
                        "the id says {coded}, and the element says {}; it is taken as {coded}",
                        excerpt(element)
                    );
                    self.remarks.push((line(), remark));
                }
                group.element = coded.or(group.element);
                if group.element.is_some() {
                    (self.groups, self.line) = (0, line());
                    self.open.push(group);
                }
            }
            ("g", Some(_)) if self.groups == MAX_GROUPS => {
                bail!("over the limit of {MAX_GROUPS} groups in a character")
            }
            ("g", Some(_)) => {
                self.groups += 1;
                self.open.push(read_group(tag)?.0);
            }
            ("path", Some(group)) if !group.inner.last().is_some_and(is_loose_strokes) => {
                group.inner.push(Group::default())
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &str, on_character: &mut impl FnMut(Group, u64)) {
        self.open_tags = self.open_tags.saturating_sub(1);
        let Some(group) = self.open.pop_if(|_| name == "g") else { return };
        match self.open.last_mut() {
            Some(outer) => outer.inner.push(group),
            None => {
                self.has_characters = true;
                on_character(group, self.line);
            }
        }
    }
}

fn is_loose_strokes(group: &Group) -> bool {
    group.element.is_none() && group.position.is_none() && group.inner.is_empty()
}

/// The character in an id such as `kvg:05712` or `kvg:05712-Kaisho`.
fn character_of(id: &str) -> Option<String> {
    let code = id.strip_prefix("kvg:")?.split('-').next()?;
    char::from_u32(u32::from_str_radix(code, 16).ok()?)
        .filter(|c| code.len() >= 4 && !c.is_control())
        .map(String::from)
}

/// Also returns its id.
fn read_group(tag: &BytesStart<'_>) -> Result<(Group, String)> {
    let (mut group, mut id) = (Group::default(), None);
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute?;
        let field = match attribute.key.local_name().as_ref() {
            "id" => &mut id,
            "element" => &mut group.element,
            "part" => &mut group.piece,
            "number" => &mut group.number,
            "position" => &mut group.position,
            _ => continue,
        };
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        ensure!(value.len() <= MAX_NAME_BYTES, "over the limit of {MAX_NAME_BYTES} bytes in a name");
        *field = Some(value.trim().to_owned()).filter(|value| !value.is_empty());
    }
    Ok((group, id.unwrap_or_default()))
}
