//! `--info` for one character at a prompt: all its facts, a line for each and none cut short.
//!
//! The parts come last, since each of the character's entries adds a line for its own form.

use super::format::{Item, ResultFormat};
use crate::han::{self, Gloss, NamedSet, Radical, StrokeCounting};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;
use crate::model::ids_table::Region;
use crate::output::write::{Depth, FAINT, Out, WriteResult, colour, push_code_points, push_ids};
use crate::search::HitFields;

/// The width of the longest term, and a gap.
const TERM_WIDTH: usize = 12;

pub struct Facts {
    has_colour: bool,
    /// The character whose facts have been written.
    written: Option<char>,
}

impl Facts {
    pub fn new(has_colour: bool) -> Facts {
        Facts { has_colour, written: None }
    }

    /// A fact that is not known gets no line.
    fn push_line(&self, term: &str, value: &str, out: &mut Vec<u8>) {
        if !value.is_empty() {
            colour::paint_text(
                self.has_colour.then_some(FAINT),
                format!("{term:TERM_WIDTH$}").as_bytes(),
                out,
            );
            out.extend_from_slice(value.as_bytes());
            out.push(b'\n');
        }
    }

    fn push_facts(&self, character: char, out: &mut Vec<u8>) {
        out.extend_from_slice(format!("{character} ").as_bytes());
        push_code_points(Text::Char(character), out);
        out.push(b'\n');

        let gloss = Gloss::of(Text::Char(character));
        self.push_line("meaning", gloss.meaning(), out);
        for language in Language::ALL {
            self.push_line(language.name(), gloss.readings(language), out);
        }
        self.push_line("strokes", &strokes_of(character), out);
        self.push_line(
            "radical",
            &Radical::of(character).map(|radical| radical.to_string()).unwrap_or_default(),
            out,
        );
        let variants: Vec<String> = han::other_variants(character).into_iter().map(String::from).collect();
        self.push_line("variants", &variants.join(" "), out);
        let sets: Vec<&str> =
            NamedSet::all().filter(|set| set.contains(character)).map(NamedSet::name).collect();
        self.push_line("sets", &sets.join(" "), out);
    }
}

fn strokes_of(character: char) -> String {
    match [StrokeCounting::Unihan, StrokeCounting::Japanese].map(|counting| counting.strokes(character)) {
        [Some(usual), Some(japanese)] if usual != japanese => format!("{usual}, or {japanese} in Japan"),
        [usual, _] => usual.map(|count| count.to_string()).unwrap_or_default(),
    }
}

impl ResultFormat for Facts {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, origin: true, structure: true, ..HitFields::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        let Some(character) = item.head.and_then(Text::base_character) else { return Ok(()) };
        if self.written.replace(character) != Some(character) {
            self.push_facts(character, &mut out.buffer);
        }

        let mut ids = Vec::new();
        push_ids(item.subtree(), Depth::TOP, &mut ids);
        let regions: Vec<&str> =
            Region::all().filter(|&region| item.hit.origin.regions.has(region)).map(Region::name).collect();
        let form = format!("{}  {}", String::from_utf8_lossy(&ids), regions.join(" "));
        self.push_line("parts", form.trim_end(), &mut out.buffer);
        Ok(())
    }
}
