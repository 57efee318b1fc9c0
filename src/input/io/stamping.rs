//! Takes a file's stamp, by which an index knows that its dictionary has not changed.

use std::fs::{File, Metadata};
use std::time::{Duration, SystemTime};

use crate::model::index::Stamp;
use crate::support::system::{CLOCK_TICK, FileState};

/// The longest tick if file times are whole seconds. FAT counts them in twos.
const COARSE_TICK: Duration = Duration::from_millis(2100);

/// The stamp of a regular file, where the system keeps what that needs.
pub fn current_stamp(file: &File, metadata: &Metadata) -> Option<Stamp> {
    let state = FileState::of(file, metadata)?;
    Some(Stamp::of_fields(state.fields))
}

/// The file's stamp, once any further write is sure to change it.
///
/// A write in the same tick of the clock as the last one would leave the stamp as it is. So
/// this waits out a short tick, and returns `None` rather than wait out a long one.
pub fn settled_stamp(file: &File) -> Option<Stamp> {
    let state = FileState::of(file, &file.metadata().ok()?)?;
    let changed_at = SystemTime::UNIX_EPOCH + state.change_time;
    let age = SystemTime::now().duration_since(changed_at).ok()?;

    let has_fine_clock = state.change_time.subsec_nanos() != 0;
    if has_fine_clock {
        std::thread::sleep(CLOCK_TICK.saturating_sub(age));
    } else if age < COARSE_TICK {
        return None;
    }
    Some(Stamp::of_fields(state.fields))
}
