//! `--list-dictionaries`: a table of what `-d` searches, and of whether each has a usable index.

use anyhow::Result;

use crate::cli::args::{Arguments, Flag};
use crate::cli::session::importing;
use crate::cli::status::Status;
use crate::cli::{messages, settings};
use crate::input::folder::{DictionaryFolder, short_name};
use crate::input::{self, IndexState, Input, ReadOptions};
use crate::model::eids::text_width;
use crate::output::Out;

pub struct ListDictionaries;

/// One line of the table.
struct TableLine {
    name: String,
    entries: String,
    index: String,
    place: String,
}

impl ListDictionaries {
    pub fn read(arguments: &Arguments) -> Result<ListDictionaries> {
        settings::refuse_operands(arguments, Flag::ListDictionaries)?;
        settings::check_input_options(arguments)?;
        Ok(ListDictionaries)
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        let heading = TableLine {
            name: "NAME".into(),
            entries: "ENTRIES".into(),
            index: "INDEX".into(),
            place: "PLACE".into(),
        };
        let mut lines = vec![heading];
        let status = importing::each_input(&DictionaryFolder::from_environment().list_all()?, |input| {
            lines.push(examine(input)?);
            Ok(Status::Success)
        })?;

        let width_of =
            |cell: fn(&TableLine) -> &str| lines.iter().map(cell).map(text_width).max().unwrap_or(0);
        let name_width = width_of(|line| &line.name);
        let entries_width = width_of(|line| &line.entries);
        let index_width = width_of(|line| &line.index);
        for TableLine { name, entries, index, place } in &lines {
            // A name may have wide characters, which the formatter would count as one cell each.
            let padding = " ".repeat(name_width - text_width(name));
            out.line(format_args!(
                "{name}{padding}  {entries:>entries_width$}  {index:index_width$}  {place}"
            ))?;
        }
        Ok(status)
    }
}

fn examine(input: &Input) -> Result<TableLine> {
    let options = ReadOptions { on_problem: messages::show_problem, ..ReadOptions::default() };
    let use_index = true;
    // Problems come only from converting other formats, and these are all EIDS.
    let (dictionary, _problems) = input::open(input, &options, use_index)?;
    let dictionary = dictionary.load()?;
    Ok(TableLine {
        name: short_name(input),
        entries: dictionary.count_entries().to_string(),
        index: match dictionary.check_index() {
            IndexState::Sound => "usable".into(),
            IndexState::Damaged => "unusable: it is damaged".into(),
            IndexState::Missing(reason) => format!("none: {reason}"),
        },
        place: if *input == Input::BuiltIn { "built in".into() } else { input.name().into() },
    })
}
