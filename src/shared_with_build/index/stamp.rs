//! A cheap proof that a file has not changed since it was indexed.
//!
//! An index records its dictionary's stamp. While the dictionary still has that stamp, a search
//! need not hash its text to know that the index describes it.

use std::fs::{File, Metadata};
use std::time::{Duration, SystemTime};

/// The longest tick of the clock that file times come from, if they have fractions of a second.
const FINE_TICK: Duration = Duration::from_millis(12);

/// The longest tick if file times are whole seconds. FAT counts them in twos.
const COARSE_TICK: Duration = Duration::from_millis(2100);

/// A hash of a file's device, inode, length, and times of change and modification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u128);

impl Stamp {
    /// The stamp of a regular file.
    ///
    /// Returns `None` for any other kind of file, and on a system that keeps no change time which
    /// users can't set.
    pub fn of(metadata: &Metadata) -> Option<Stamp> {
        let state = FileState::of(metadata)?;
        Some(state.stamp)
    }

    /// The file's stamp, once any further write is sure to change it.
    ///
    /// A write in the same tick of the clock as the last one would leave the stamp as it is. So
    /// this waits out a short tick, and returns `None` rather than wait out a long one.
    pub fn settled(file: &File) -> Option<Stamp> {
        let metadata = file.metadata().ok()?;
        let state = FileState::of(&metadata)?;
        let changed_at = SystemTime::UNIX_EPOCH + state.change_time;
        let age = SystemTime::now().duration_since(changed_at).ok()?;

        let has_fine_clock = state.change_time.subsec_nanos() != 0;
        if has_fine_clock {
            std::thread::sleep(FINE_TICK.saturating_sub(age));
        } else if age < COARSE_TICK {
            return None;
        }
        Some(state.stamp)
    }

    /// Reads the header's field, in which zero means that there is no stamp.
    pub(super) fn decode(field: u128) -> Option<Stamp> {
        if field == 0 { None } else { Some(Stamp(field)) }
    }

    /// The inverse of [`Stamp::decode`].
    pub(super) fn encode(stamp: Option<Stamp>) -> u128 {
        match stamp {
            Some(Stamp(hash)) => hash,
            None => 0,
        }
    }
}

/// What a file's metadata says about its last change.
struct FileState {
    stamp: Stamp,
    /// When the file last changed, counted from the Unix epoch.
    change_time: Duration,
}

impl FileState {
    #[cfg(unix)]
    fn of(metadata: &Metadata) -> Option<FileState> {
        use std::os::unix::fs::MetadataExt;

        if !metadata.is_file() {
            return None;
        }

        let fields = [
            metadata.dev(),
            metadata.ino(),
            metadata.len(),
            metadata.ctime() as u64,
            metadata.ctime_nsec() as u64,
            metadata.mtime() as u64,
            metadata.mtime_nsec() as u64,
        ];
        let hash = xxhash_rust::xxh3::xxh3_128(fields.map(u64::to_le_bytes).as_flattened());

        let seconds = metadata.ctime().try_into().ok()?;
        let nanoseconds = metadata.ctime_nsec().try_into().ok()?;
        Some(FileState { stamp: Stamp(hash), change_time: Duration::new(seconds, nanoseconds) })
    }

    #[cfg(not(unix))]
    fn of(_: &Metadata) -> Option<FileState> {
        None
    }
}
