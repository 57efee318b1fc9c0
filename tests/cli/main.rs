//! End-to-end tests of the binary. `sandbox` runs it; each other file is one topic.

#![allow(clippy::disallowed_methods, reason = "only the program itself has an output to guard")]

mod batch;
mod built_in_data;
mod built_pictures;
mod dictionaries;
mod distance_zero;
mod drawing;
#[cfg(unix)]
mod drawing_on_terminal;
mod each_option;
mod editions;
mod encodings;
mod facts;
mod faults;
mod first_tries;
mod fonts;
mod graphics_decoders;
#[cfg(unix)]
mod grep_itself;
mod grep_options;
mod images;
mod importers;
mod index;
mod kanjivg;
mod libraries;
mod like;
mod limits;
mod long_rankings;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod mapped_files;
mod notes;
mod options;
mod outline_font;
mod output;
mod output_dir;
mod output_file;
#[cfg(target_os = "linux")]
mod output_file_on_unix;
mod page;
mod phrases;
mod picture_fonts;
mod picture_records;
#[cfg(target_os = "linux")]
mod predicate_budget;
#[cfg(unix)]
mod prompt;
mod proposals;
mod prose;
mod queries;
mod questions;
mod resolve;
mod routes;
mod sandbox;
mod saved_files;
mod sets_and_fonts;
mod side_forms;
mod subtractions;
mod tables;
#[cfg(unix)]
mod terminal;
mod text;
#[cfg(unix)]
mod text_as_grep;
mod usage;
mod windows;
#[cfg(unix)]
mod windows_console;
mod words;
mod worksheets;
