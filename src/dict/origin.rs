//! Where a converted dictionary's entries came from.

use crate::table::Tag;

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// In the source file.
    pub line: u64,
    /// Those that a table says have this form.
    pub regions: Tag,
}

/// By the line of the searched text.
#[derive(Clone, Debug, Default)]
pub enum Origins {
    /// The text is the source.
    #[default]
    Own,
    Converted(Vec<Origin>),
    /// Each entry's place in a list of tags, and that list.
    BuiltIn(&'static [[u8; 2]], &'static [u32]),
}

impl Origins {
    #[inline]
    pub fn of_line(&self, line: u64) -> Origin {
        let (own, place) = (Origin { line, regions: Tag::default() }, line as usize - 1);
        match self {
            Origins::Own => own,
            Origins::Converted(origins) => origins.get(place).copied().unwrap_or(own),
            Origins::BuiltIn(places, tags) => Origin {
                regions: Tag::from_bits(tags[usize::from(u16::from_le_bytes(places[place]))]),
                ..own
            },
        }
    }
}
