//! `--worksheet`: a row for each different description that is left, as a sheet to fill in or as a page to look at.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use anyhow::Result;
use foldhash::HashMap;

use crate::cli::session::worksheet::{self, SheetRow};
use crate::input::Loaded;
use crate::like::{Case, Occurrence, Resolution};
use crate::model::eids::{Entries, push_head};
use crate::model::ids::is_private_use;
use crate::model::ids_table::code_point;
use crate::model::index::Subtree;
use crate::output::{Out, Printer, SourceLabel};
use crate::search::{self, Nearness, RowLabel, SearchOptions};

struct Row {
    key: String,
    count: u64,
    /// Where it first is, and the words around it there.
    place: String,
    context: String,
    case: Case,
    resolution: Resolution,
}

#[derive(Default)]
pub struct Worksheet {
    /// In order of first appearance.
    rows: Vec<Row>,
    /// Where each key's row is.
    places: HashMap<String, usize>,
}

impl Worksheet {
    pub fn add(&mut self, occurrence: &Occurrence<'_>, source: SourceLabel<'_>) {
        self.count(occurrence.key(), 1, |key| Row {
            key,
            count: 1,
            place: format!("{}:{}", String::from_utf8_lossy(source.name), occurrence.position),
            context: occurrence.context(),
            case: occurrence.decision.case.clone(),
            resolution: Resolution::clone(&occurrence.decision.resolution),
        });
    }

    pub fn add_all(&mut self, other: Worksheet) {
        for row in other.rows {
            self.count(row.key.clone(), row.count, |_| row);
        }
    }

    fn count(&mut self, key: String, count: u64, new_row: impl FnOnce(String) -> Row) {
        match self.places.entry(key) {
            Entry::Occupied(place) => self.rows[*place.get()].count += count,
            Entry::Vacant(place) => {
                self.rows.push(new_row(place.key().clone()));
                place.insert(self.rows.len() - 1);
            }
        }
    }

    fn most_frequent_first(mut self) -> Vec<Row> {
        self.rows.sort_by_key(|row| Reverse(row.count));
        self.rows
    }

    pub fn print_sheet(self, out: &mut Out) -> Result<()> {
        worksheet::print_headings(out)?;
        for row in self.most_frequent_first() {
            let line = SheetRow {
                key: &row.key,
                replacement: None,
                count: Some(row.count),
                place: &row.place,
                context: &row.context,
                candidates: row.resolution.candidates.iter().map(|each| each.character).collect(),
                reason: &row.reason(),
            };
            line.print(out)?;
        }
        Ok(())
    }

    /// `dictionary` is the one that the candidates are from.
    pub fn print_page(self, dictionary: &Loaded, printer: &mut dyn Printer) -> Result<()> {
        for row in self.most_frequent_first() {
            let form = row.form();
            let mut entries = Entries::new(&form);
            let Some(Ok(tree)) = entries.next_entry().map(|entry| entry.tree) else { continue };
            let facts = [
                ("Count", row.count.to_string()),
                ("Context", row.context.clone()),
                ("First at", row.place.clone()),
                ("Reason", row.reason()),
            ];
            printer
                .start_row(RowLabel { name: &row.key, sheet: None, facts: &facts }, Subtree::Parsed(tree, 0));

            let mut candidates = Vec::new();
            for candidate in &row.resolution.candidates {
                let nearness = Nearness {
                    distance: candidate.distance,
                    differences: &candidate.differences,
                    ..Nearness::default()
                };
                candidates.push((candidate.entry, nearness));
            }
            search::give_ranked(dictionary, &candidates, SearchOptions::default(), printer)?;
        }
        Ok(())
    }
}

impl Row {
    fn reason(&self) -> String {
        self.resolution.verdict.as_ref().err().map(ToString::to_string).unwrap_or_default()
    }

    /// What to draw, as an entry. A font that `-f` names may have the glyph of a private-use character.
    fn form(&self) -> Vec<u8> {
        let mut entry = Vec::new();
        if let Some(private) = code_point(&self.key).filter(|&c| is_private_use(c)) {
            push_head(&private.to_string(), true, &mut entry);
        }
        entry.extend(self.case.form());
        entry
    }
}
