//! Treats a standard stream as a file.

use std::fs::File;
use std::io;
#[cfg(unix)]
pub use std::os::fd::AsFd as AsStream;
#[cfg(windows)]
pub use std::os::windows::io::AsHandle as AsStream;

/// A file that shares the stream's position, and has none of the standard library's buffering.
pub fn duplicate(stream: impl AsStream) -> io::Result<File> {
    #[cfg(unix)]
    let borrowed = stream.as_fd();
    #[cfg(windows)]
    let borrowed = stream.as_handle();
    Ok(borrowed.try_clone_to_owned()?.into())
}

/// Whether the stream is a file on a disk, and not a terminal, a pipe or a device.
pub fn is_regular_file(stream: impl AsStream) -> bool {
    let Ok(file) = duplicate(stream) else { return false };
    // On Windows the standard library takes a pipe for a file.
    #[cfg(windows)]
    return winapi_util::file::typ(&file).is_ok_and(|kind| kind.is_disk());
    #[cfg(unix)]
    file.metadata().is_ok_and(|metadata| metadata.is_file())
}
