//! Notices a search that would read its own output, and so perhaps never end.

use crate::dict::Input;

#[cfg(unix)]
pub fn is_standard_output(input: &Input) -> bool {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;

    let of_stream = |stream: BorrowedFd<'_>| File::from(stream.try_clone_to_owned()?).metadata();
    let output = || of_stream(io::stdout().as_fd()).ok().filter(fs::Metadata::is_file);
    let pair = match input {
        Input::BuiltIn => None,
        Input::Stdin => output().zip(of_stream(io::stdin().as_fd()).ok()),
        Input::File { path, .. } => output().and_then(|output| Some((output, fs::metadata(path).ok()?))),
    };
    pair.is_some_and(|(output, input)| (output.dev(), output.ino()) == (input.dev(), input.ino()))
}

#[cfg(not(unix))]
pub fn is_standard_output(_: &Input) -> bool {
    false
}
