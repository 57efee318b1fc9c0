//! Makes the tables that `han` reads, from the files in dicts/. Only the build script compiles this folder.
//!
//! A table is either bytes, laid out as `han_tables` says, or Rust source that `han` includes. `dicts` and
//! `forms` read the files, `source` writes Rust, and each other module makes the tables that it is named for.

mod commonness;
mod dicts;
mod folds;
pub mod forms;
mod glosses;
mod numbers;
mod places;
pub mod resemblance;
mod rough;
mod sets;
mod source;
mod variants;

/// Makes every table. Returns the name of each one's file, with its contents.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    let readings = dicts::rows("readings");
    let meanings = dicts::rows("meanings");
    let by_character = glosses::by_character(&readings, &meanings);
    vec![
        ("folds.rs", folds::source().into_bytes()),
        ("places.rs", places::source().into_bytes()),
        ("resemblance.rs", resemblance::source().into_bytes()),
        ("rough.txt", rough::characters().into_bytes()),
        ("strokes.bin", numbers::strokes(&["strokes"])),
        ("japanese_strokes.bin", numbers::strokes(&["strokes", "strokes-japan"])),
        ("radicals.bin", numbers::radicals()),
        ("sets.bin", sets::table()),
        ("commonness.bin", commonness::table()),
        ("forms_by_character.bin", variants::by_character()),
        ("characters_by_form.bin", variants::by_form()),
        ("glosses.txt", by_character.text.into_bytes()),
        ("gloss_starts.bin", by_character.starts),
        ("by_reading.bin", glosses::by_reading(&readings)),
        ("by_word.bin", glosses::by_word(&meanings)),
    ]
}
