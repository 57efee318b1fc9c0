//! End-to-end tests of the binary. `sandbox` runs it; each other file is one topic.

mod batch;
mod dictionaries;
mod facts;
mod faults;
mod fonts;
#[cfg(unix)]
mod grep_itself;
mod grep_options;
mod importers;
mod index;
mod like;
mod limits;
#[cfg(unix)]
mod manual;
mod options;
mod output;
mod queries;
mod sandbox;
mod saved_files;
#[cfg(unix)]
mod terminal;
