//! Opens a proposal: a dictionary of characters that may be new.
//!
//! If it is a table, its cells may be descriptions and each of its rows is kept apart from the others.

use anyhow::Result;

use super::encoding::valid_text;
use super::format::Format;
use super::formats::is_table_of_descriptions;
use super::identify::{given_format, identify};
use super::import::Importer;
use super::io::{Bytes, Problem};
use super::open::{Dictionary, open};
use super::options::ReadOptions;
use super::source::{Input, Opened};
use super::store::{Loaded, Origins};
use crate::model::ids_table::{ProposedRow, Speller};

/// Why a proposal has no stored index.
const NOT_INDEXED: &str = "it is a proposal";

pub struct Proposal {
    pub dictionary: Dictionary,
    /// Its rows, if it is a table.
    pub rows: Option<Vec<ProposedRow>>,
    pub problems: Vec<Problem>,
}

/// `speller` reads the cells that are not IDSes.
pub fn open_proposal(
    input: &Input,
    options: &ReadOptions,
    use_index: bool,
    speller: Speller<'_>,
) -> Result<Proposal> {
    if given_format(input, options) == Some(Format::Eids) {
        let (dictionary, problems) = open(input, options, use_index)?;
        return Ok(Proposal { dictionary, rows: None, problems });
    }

    let (mut opened, mut format) = identify(input.open(options.holding)?, input, options)?;
    // Almost any text is EIDS, and so is a table that has descriptions in place of IDSes.
    if format == Format::Eids {
        let bytes = opened.into_bytes()?;
        if !is_table_of_descriptions(&valid_text(&bytes)) {
            let dictionary = Loaded::new(bytes, Err(NOT_INDEXED), Origins::Own).into();
            return Ok(Proposal { dictionary, rows: None, problems: Vec::new() });
        }
        opened = Opened::Whole { bytes, stamp: None };
        format = Format::Table;
    }

    let mut importer = Importer::for_proposal(options, speller);
    importer.add_identified(input, opened, format)?;
    let imported = importer.finish()?;
    let loaded =
        Loaded::new(Bytes::Owned(imported.text), Err(NOT_INDEXED), Origins::Converted(imported.origins));
    let rows = if format == Format::Table { Some(imported.proposed_rows) } else { None };
    Ok(Proposal { dictionary: loaded.into(), rows, problems: imported.problems })
}
