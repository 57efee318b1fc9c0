//! `--resolve`: prints or writes texts with characters in place of their descriptions.
//!
//! | step | where |
//! |---|---|
//! | read the options, and sum up | `settings` |
//! | say where `--output-dir` puts each input | `destinations` |
//! | share the inputs among threads | `library` |
//! | mend one input, which may be an archive | `mender` |
//! | write one text or its records, and word what is said of each description | `writer` |
//! | gather what is left, for `--worksheet` | `worksheet` |

mod destinations;
mod library;
mod mender;
mod settings;
mod worksheet;
mod writer;

pub use settings::Resolve;
