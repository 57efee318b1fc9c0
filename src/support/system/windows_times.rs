//! Asks Windows when a file last changed, which the standard library doesn't tell.

use std::fs::File;
use std::os::windows::io::{AsRawHandle, HandleOrInvalid, OwnedHandle};

use windows_sys::Win32::Storage::FileSystem::{
    FILE_BASIC_INFO, FILE_READ_DATA, FILE_SHARE_DELETE, FILE_SHARE_READ, FileBasicInfo,
    GetFileInformationByHandleEx, ReOpenFile,
};

/// Windows counts in ticks of 100 nanoseconds, from 1601.
const TICKS_PER_SECOND: u64 = 10_000_000;
const NANOSECONDS_PER_TICK: u64 = 100;
const SECONDS_BEFORE_1970: u64 = 11_644_473_600;

/// Each time is its seconds and then its nanoseconds, from the Unix epoch.
pub struct Times {
    pub changed: [u64; 2],
    pub modified: [u64; 2],
}

/// Returns `None` if the times are not kept, or may be behind.
pub fn of(file: &File) -> Option<Times> {
    // Windows may put off recording a write until the writer closes the file.
    if has_writer(file) {
        return None;
    }

    let mut times = FILE_BASIC_INFO::default();
    let size = size_of_val(&times) as u32;
    // SAFETY: the handle is open, and `times` has the type and the size that this class of information needs.
    let outcome = unsafe {
        GetFileInformationByHandleEx(file.as_raw_handle(), FileBasicInfo, (&raw mut times).cast(), size)
    };
    if outcome == 0 {
        return None;
    }
    // FAT keeps no time of change, and gives 0, which is before 1970.
    Some(Times { changed: unix_time(times.ChangeTime)?, modified: unix_time(times.LastWriteTime)? })
}

/// A file can be opened without sharing it with writers only while it has none.
fn has_writer(file: &File) -> bool {
    // SAFETY: the handle is open, and the call gives a new one that nothing else owns, or the invalid one.
    let reopened = unsafe {
        let handle = ReOpenFile(file.as_raw_handle(), FILE_READ_DATA, FILE_SHARE_READ | FILE_SHARE_DELETE, 0);
        HandleOrInvalid::from_raw_handle(handle)
    };
    OwnedHandle::try_from(reopened).is_err()
}

fn unix_time(ticks: i64) -> Option<[u64; 2]> {
    let ticks = u64::try_from(ticks).ok()?;
    let seconds = (ticks / TICKS_PER_SECOND).checked_sub(SECONDS_BEFORE_1970)?;
    Some([seconds, ticks % TICKS_PER_SECOND * NANOSECONDS_PER_TICK])
}
