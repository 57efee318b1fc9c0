//! `--ids`: prints each entry's head, a tab and its plain IDS.
//!
//! Different entries can come out as the same line, which is then printed only once.

use super::format::{Item, ResultFormat};
use super::seen_lines::SeenLines;
use crate::model::eids::Text;
use crate::model::index::PartTexts;
use crate::output::printer::SourceLabel;
use crate::output::write::{Depth, Out, WriteResult, push_ids_with_cache, push_in_column};
use crate::search::HitFields;

pub struct PlainIds {
    depth: Depth,
    /// The current item's line. `admits` has to make it to tell if it is new, and leaves it for `write`.
    line: Vec<u8>,
    /// The lines that this answer already has.
    seen_lines: SeenLines,
    /// The IDSes of the stored parts that have already been written.
    cache: PartTexts,
}

impl PlainIds {
    pub fn new(depth: Depth) -> Self {
        PlainIds { depth, line: Vec::new(), seen_lines: SeenLines::default(), cache: PartTexts::default() }
    }
}

impl ResultFormat for PlainIds {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, structure: true, ..HitFields::default() }
    }

    fn admits(&mut self, item: &Item<'_>) -> bool {
        self.line.clear();
        if let Some(head) = item.head {
            push_in_column(head, &mut self.line);
        }
        self.line.push(b'\t');
        push_ids_with_cache(item.subtree(), self.depth, &mut self.cache, &mut self.line);
        self.line.push(b'\n');

        // A head that is escaped may come out as a longer one does, so it doesn't tell its lines apart.
        let is_escaped = self.line[0] == b'\\';
        let character = if is_escaped { None } else { item.head.and_then(Text::as_char) };
        self.seen_lines.insert(character, &self.line)
    }

    fn write(&mut self, _item: &Item<'_>, out: &mut Out) -> WriteResult {
        out.push(&self.line)
    }

    fn start_source(&mut self, _label: SourceLabel<'_>) {
        // The cache knows parts by their numbers, which mean other parts in another source.
        self.cache = PartTexts::default();
    }

    fn start_answer(&mut self, _pattern: &str) {
        self.seen_lines.clear();
    }
}
