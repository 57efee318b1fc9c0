//! Notices a search that would read its own output, and so perhaps never end.

use std::io;

use crate::dict::Input;
use crate::system::FileId;

pub fn is_standard_output(input: &Input) -> bool {
    // A look-up in the built-in dictionary is spared the system calls below.
    if *input == Input::BuiltIn {
        return false;
    }
    let Some(output) = FileId::of_stream(io::stdout()) else { return false };
    let input = match input {
        Input::File { path, .. } => FileId::of_path(path),
        _ => FileId::of_stream(io::stdin()),
    };
    output.is_same_as(input)
}
