//! What differs between Unix and Windows, or between CPUs, behind one interface.
//!
//! A rule that needs no system call, such as how names are compared, is chosen with `cfg!`. So every build
//! compiles both sides of it.

pub mod console;
mod console_text;
mod file_id;
pub mod file_names;
mod file_state;
pub mod inputs;
pub mod interruption;
mod redirection;
pub mod replacement;
mod stream;
pub mod terminal_text;
mod vectors;
mod whole_file;
#[cfg(windows)]
mod windows_times;

pub use console_text::ConsoleText;
pub use file_id::FileId;
pub use file_state::{CLOCK_TICK, FileState};
pub use redirection::Redirection;
pub use stream::{duplicate, is_regular_file};
pub use vectors::with_widest_vectors;
pub use whole_file::write_whole;
