//! What the system records of a file's last change.

use std::fs::{File, Metadata};
use std::time::Duration;

use super::file_id::FileId;

/// A little over the longest tick of the clock that file times come from, if they have fractions of a second.
pub const CLOCK_TICK: Duration = Duration::from_millis(if cfg!(windows) { 20 } else { 12 });

pub struct FileState {
    /// Numbers of which at least one changes when the file is written to or replaced.
    pub fields: [u64; 7],
    /// When the file last changed, counted from the Unix epoch. Unlike the time of modification, no
    /// ordinary tool sets this.
    pub change_time: Duration,
}

impl FileState {
    /// Returns `None` for anything but a regular file, and wherever the record can't be trusted.
    pub fn of(file: &File, metadata: &Metadata) -> Option<FileState> {
        let Record { id, changed, modified } = Record::of(file, metadata)?;
        let number = id.number as u64 ^ (id.number >> u64::BITS) as u64;
        // Indices store a hash of these, so their order must stay as it is.
        let fields = [id.volume, number, metadata.len(), changed[0], changed[1], modified[0], modified[1]];
        let [seconds, nanoseconds] = changed;
        Some(FileState { fields, change_time: Duration::new(seconds, nanoseconds.try_into().ok()?) })
    }
}

/// Each time is its seconds and then its nanoseconds, from the Unix epoch.
struct Record {
    id: FileId,
    changed: [u64; 2],
    modified: [u64; 2],
}

#[cfg(unix)]
impl Record {
    fn of(_: &File, metadata: &Metadata) -> Option<Record> {
        use std::os::unix::fs::MetadataExt;

        Some(Record {
            id: FileId::of_metadata(metadata)?,
            changed: [metadata.ctime().try_into().ok()?, metadata.ctime_nsec().cast_unsigned()],
            modified: [metadata.mtime(), metadata.mtime_nsec()].map(i64::cast_unsigned),
        })
    }
}

#[cfg(windows)]
impl Record {
    fn of(file: &File, _: &Metadata) -> Option<Record> {
        let id = FileId::of_stream(file)?;
        let times = super::windows_times::of(file)?;
        Some(Record { id, changed: times.changed, modified: times.modified })
    }
}
