//! Notices a search that would read its own output, and so perhaps never end.

use crate::dict::Input;

#[cfg(unix)]
pub fn is_standard_output(input: &Input) -> bool {
    use std::os::unix::fs::MetadataExt;
    use std::{fs, io};

    // A look-up in the built-in dictionary is spared the system calls below.
    if *input == Input::BuiltIn {
        return false;
    }
    let Ok(output) = metadata_of(io::stdout()) else { return false };
    if !output.is_file() {
        return false;
    }
    let input = match input {
        Input::File { path, .. } => fs::metadata(path),
        _ => metadata_of(io::stdin()),
    };
    input.is_ok_and(|input| input.dev() == output.dev() && input.ino() == output.ino())
}

#[cfg(not(unix))]
pub fn is_standard_output(_: &Input) -> bool {
    false
}

/// Whether standard output goes to a plain file, and so not to the screen.
#[cfg(unix)]
pub fn is_output_a_file() -> bool {
    metadata_of(std::io::stdout()).is_ok_and(|output| output.is_file())
}

#[cfg(not(unix))]
pub fn is_output_a_file() -> bool {
    false
}

#[cfg(unix)]
fn metadata_of(stream: impl std::os::fd::AsFd) -> std::io::Result<std::fs::Metadata> {
    std::fs::File::from(stream.as_fd().try_clone_to_owned()?).metadata()
}
