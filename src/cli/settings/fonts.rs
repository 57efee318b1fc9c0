//! Reads the fonts that `-f` names.

use std::path::Path;

use anyhow::{Context, Result, anyhow};

use crate::diagnostic::warn;
use crate::dict::{Bytes, Holding, Unreadable};
use crate::pattern::Font;

/// `FILE#N` is face N of a collection, unless some file has that whole name.
pub fn read(given: &Path) -> Result<Font> {
    let numbered = given.to_str().filter(|_| !given.exists()).and_then(|name| name.rsplit_once('#'));
    let numbered = numbered.and_then(|(path, face)| Some((Path::new(path), Some(face.parse().ok()?))));
    let (path, face) = numbered.unwrap_or((given, None));
    let name = path.display();
    let data =
        Bytes::of_path(path, Holding::Mapped).map_err(Unreadable).with_context(|| format!("font {name}"))?;
    let font = Font::parse(&data, face).map_err(|error| {
        let advice = if str::from_utf8(&data).is_ok() { "; grep's -f is --file here" } else { "" };
        anyhow!("font {name}: {error}{advice}")
    })?;
    if face.is_none() && Font::faces(&data) > 1 {
        warn(format_args!(
            "font {name}: all the faces of this collection are taken together; to pick one, write -f '{name}#0'. {}",
            Font::list_faces(&data)
        ));
    }
    Ok(font)
}
