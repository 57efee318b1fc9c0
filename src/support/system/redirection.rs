//! Sends standard output to a file for a while, as a shell's `>` would.
//!
//! The stream itself is changed, so everything that asks whether it is a terminal gets the right answer.

use std::fs::File;
use std::io;

/// Until this is dropped, standard output is the file.
#[cfg(unix)]
pub struct Redirection {
    original: File,
}

#[cfg(unix)]
impl Redirection {
    pub fn to(file: &File) -> io::Result<Redirection> {
        let original = super::stream::duplicate(io::stdout())?;
        rustix::stdio::dup2_stdout(file)?;
        Ok(Redirection { original })
    }
}

#[cfg(unix)]
impl Drop for Redirection {
    fn drop(&mut self) {
        // Both descriptors are open, so this has no reason to fail.
        let _ = rustix::stdio::dup2_stdout(&self.original);
    }
}

/// Until this is dropped, standard output is the file.
#[cfg(windows)]
pub struct Redirection {
    original: std::os::windows::io::RawHandle,
    /// The system doesn't own its standard handles, so this keeps the new one open.
    _file: File,
}

#[cfg(windows)]
impl Redirection {
    pub fn to(file: &File) -> io::Result<Redirection> {
        use std::os::windows::io::AsRawHandle;

        use windows_sys::Win32::System::Console::{STD_OUTPUT_HANDLE, SetStdHandle};

        let file = file.try_clone()?;
        let original = io::stdout().as_raw_handle();
        // SAFETY: the handle stays open until `drop` has put the original one back.
        if unsafe { SetStdHandle(STD_OUTPUT_HANDLE, file.as_raw_handle()) } == 0 {
            return Err(io::Error::last_os_error());
        }
        Ok(Redirection { original, _file: file })
    }
}

#[cfg(windows)]
impl Drop for Redirection {
    fn drop(&mut self) {
        use windows_sys::Win32::System::Console::{STD_OUTPUT_HANDLE, SetStdHandle};

        // SAFETY: this was the standard handle, and nothing here has closed it.
        unsafe { SetStdHandle(STD_OUTPUT_HANDLE, self.original) };
    }
}
