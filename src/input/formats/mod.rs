//! Tells the formats of dictionaries apart, and reads those that are neither EIDS nor plain tables.

mod check;
mod detect;
mod jsonl;
mod kanjivg;
mod word_stream;
mod words;
mod xlsx;

pub use check::Inspector;
pub use detect::{SAMPLE_BYTES, Sample, detect, is_table_of_descriptions};
pub use jsonl::{is_json, to_table};
pub use kanjivg::{KanjiVgConverter, is_kanjivg_file};
pub use word_stream::WordConverter;
pub use words::{Decompositions, convert, decode_euc_jp};
pub use xlsx::{Sheet, is_workbook, read_sheets};
