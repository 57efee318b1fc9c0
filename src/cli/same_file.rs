//! Notices a search that would read its own output, and so perhaps never end.

use crate::dict::Input;

#[cfg(unix)]
pub fn is_standard_output(input: &Input) -> bool {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    // A look-up in the built-in dictionary is spared the system calls below.
    if *input == Input::BuiltIn {
        return false;
    }
    let metadata_of = |stream: BorrowedFd<'_>| File::from(stream.try_clone_to_owned()?).metadata();
    let Ok(output) = metadata_of(io::stdout().as_fd()) else { return false };
    if !output.is_file() {
        return false;
    }
    let input = match input {
        Input::File { path, .. } => fs::metadata(path),
        _ => metadata_of(io::stdin().as_fd()),
    };
    input.is_ok_and(|input| input.dev() == output.dev() && input.ino() == output.ino())
}

#[cfg(not(unix))]
pub fn is_standard_output(_: &Input) -> bool {
    false
}
