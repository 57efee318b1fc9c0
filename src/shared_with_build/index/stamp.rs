//! A cheap proof that a file has not changed since it was indexed.

use std::fs::{File, Metadata};
use std::time::{Duration, SystemTime};

/// A hash of a file's device, inode, length, and times of change and modification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(pub(super) u128);

/// File times come from a clock that ticks this slowly at worst, where they have fractions.
const FINE_TICK: Duration = Duration::from_millis(12);
const COARSE_TICK: Duration = Duration::from_millis(2100);

impl Stamp {
    /// `None` where the system keeps no change time that users can't set.
    pub fn of(metadata: &Metadata) -> Option<Stamp> {
        identity(metadata).map(|(stamp, _)| stamp)
    }

    /// The file's stamp, once any further write is sure to change it. A write within the same tick
    /// of the clock would not, so this waits out a short tick and gives up on a long one.
    pub fn settled(file: &File) -> Option<Stamp> {
        let (stamp, changed) = identity(&file.metadata().ok()?)?;
        let age = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH + changed).ok()?;
        if changed.subsec_nanos() == 0 {
            return (age >= COARSE_TICK).then_some(stamp);
        }
        std::thread::sleep(FINE_TICK.saturating_sub(age));
        Some(stamp)
    }
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> Option<(Stamp, Duration)> {
    use std::os::unix::fs::MetadataExt;
    let times = [metadata.ctime(), metadata.ctime_nsec(), metadata.mtime(), metadata.mtime_nsec()];
    let fields =
        [metadata.dev(), metadata.ino(), metadata.len()].into_iter().chain(times.map(|time| time as u64));
    let bytes: Vec<u8> = fields.flat_map(u64::to_le_bytes).collect();
    let changed = Duration::new(times[0].try_into().ok()?, times[1].try_into().ok()?);
    metadata.is_file().then(|| (Stamp(xxhash_rust::xxh3::xxh3_128(&bytes)), changed))
}

#[cfg(not(unix))]
fn identity(_: &Metadata) -> Option<(Stamp, Duration)> {
    None
}
