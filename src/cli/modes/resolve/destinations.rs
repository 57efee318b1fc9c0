//! Where `--output-dir` puts each input.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;

use crate::input::Input;
use crate::support::system::FileId;
use crate::support::system::file_names::comparable;

pub fn destination_of(input: &Input, folder: &Path) -> Result<PathBuf> {
    let below = input.path_below_operand();
    Ok(folder.join(
        below.with_context(|| format!("{} has no name to be written by under --output-dir", input.name()))?,
    ))
}

/// Fails, before anything is written, if a destination is an input or if two inputs have the same one.
/// `other_inputs` are the files that the options name.
pub fn check(inputs: &[Input], other_inputs: &[&Path], folder: &Path) -> Result<()> {
    ensure!(!folder.exists() || folder.is_dir(), "--output-dir={}: this is no folder", folder.display());
    let mut sources: HashMap<PathBuf, &Input> = HashMap::default();
    let mut existing: HashMap<u128, (FileId, PathBuf)> = HashMap::default();
    for input in inputs {
        let destination = destination_of(input, folder)?;
        // A name that is not UTF-8 is compared as it is.
        let name = destination.to_str().map_or(destination.clone(), |text| PathBuf::from(&*comparable(text)));
        if let Some(other) = sources.insert(name, input) {
            bail!("{} and {} would both be written to {}", other.name(), input.name(), destination.display());
        }
        existing.extend(FileId::of_path(&destination).map(|file| (file.number(), (file, destination))));
    }
    if existing.is_empty() {
        return Ok(());
    }

    for path in inputs.iter().map(Input::label).chain(other_inputs.iter().copied()) {
        let source = FileId::of_path(path);
        if let Some((file, destination)) = source.and_then(|source| existing.get(&source.number()))
            && file.is_same_as(source)
        {
            bail!(
                "can't write {}: it is an input; give --output-dir a folder of its own",
                destination.display()
            );
        }
    }
    Ok(())
}
