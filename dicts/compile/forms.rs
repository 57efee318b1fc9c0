//! Reads dicts/forms.txt, whose first lines say what its columns mean.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::dicts::{DataRow, character_of, rows};

/// The rows of the table, in order.
pub static SHAPES: LazyLock<Vec<Shape>> = LazyLock::new(|| rows("forms").iter().map(Shape::read).collect());

/// One shape of one part.
pub struct Shape {
    pub part: char,
    pub codes: Vec<char>,
    /// Whether `-i` takes the shape for the part.
    pub is_folded: bool,
    /// Whether `--like` does.
    pub is_same: bool,
    /// The sides on which the part takes the shape, and then perhaps how it changes.
    pub places: Option<String>,
    pub is_respelt: bool,
    pub glyph: Option<char>,
    pub operator: Option<char>,
    pub encloses_in_notes: Option<String>,
    pub encloses_in_sentences: Option<String>,
}

impl Shape {
    fn read(row: &DataRow) -> Shape {
        let text = |column: usize| row.get(column).filter(|&cell| cell != "-").cloned();
        let character = |column| text(column).map(|cell| cell.parse().expect("the cell is one character"));
        let has_mark = |column, mark: &str| {
            let cell = text(column);
            assert!(cell.as_ref().is_none_or(|cell| cell == mark), "{row:?} must have {mark} or -");
            cell.is_some()
        };
        Shape {
            part: character_of(row),
            codes: row[1].chars().collect(),
            is_folded: has_mark(2, "fold"),
            is_same: has_mark(3, "same"),
            places: text(4),
            is_respelt: has_mark(5, "respelt"),
            glyph: character(6),
            operator: character(7),
            encloses_in_notes: text(8),
            encloses_in_sentences: text(9),
        }
    }
}

/// Each code of each shape, with the value that `column` gives for its row, if it gives one.
pub fn by_code<T>(column: impl Fn(&'static Shape) -> Option<T>) -> Vec<(char, T)> {
    let mut pairs = Vec::new();
    for shape in SHAPES.iter() {
        pairs.extend(shape.codes.iter().filter_map(|&code| Some((code, column(shape)?))));
    }
    pairs
}

/// Maps each form that nobody can type to the character that the built-in dictionary has in its place.
pub static RESPELLINGS: LazyLock<BTreeMap<char, char>> = LazyLock::new(|| {
    SHAPES.iter().filter(|shape| shape.is_respelt).map(|shape| (shape.codes[0], shape.part)).collect()
});
