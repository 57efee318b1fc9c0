//! Where the entries of a converted dictionary came from, for `-n` and `--json`.

use crate::model::ids_table::RegionTag;

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// The entry's line in the source file, from 1.
    pub line: u64,
    /// The regions that have this form, if the source is a table that says so.
    pub regions: RegionTag,
    /// The sheet that the line is a row of, if the source is a workbook with several.
    pub sheet: Option<&'static str>,
}

impl Origin {
    pub fn at_line(line: u64) -> Origin {
        Origin { line, ..Origin::default() }
    }
}

/// The origin of each line of the text that is searched.
#[derive(Clone, Debug, Default)]
pub enum Origins {
    /// The text is the source itself.
    #[default]
    Own,
    Converted(Vec<Origin>),
    /// The built-in dictionary has few different sets of regions, so each entry stores only a number.
    BuiltIn {
        /// Each entry's place in `tags`, as a little-endian number.
        tag_places: &'static [[u8; 2]],
        tags: &'static [u32],
    },
}

impl Origins {
    #[inline]
    pub fn of_line(&self, line: u64) -> Origin {
        let entry = line as usize - 1;
        match self {
            Origins::Own => Origin::at_line(line),
            Origins::Converted(origins) => origins.get(entry).copied().unwrap_or(Origin::at_line(line)),
            Origins::BuiltIn { tag_places, tags } => {
                let place = usize::from(u16::from_le_bytes(tag_places[entry]));
                Origin { line, regions: RegionTag::from_bits(tags[place]), sheet: None }
            }
        }
    }
}
