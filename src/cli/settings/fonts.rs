//! Reads the fonts that `-f` names.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::cli::args::{Arguments, Flag};
use crate::font::Font;
use crate::input::{Bytes, Holding, Unreadable};
use crate::support::diagnostic::warn;

/// The fonts in the order of their numbers in a pattern.
pub fn fonts(arguments: &Arguments) -> Result<Vec<Font>> {
    // A description can't ask about a font, so these are only to draw with, and the painter reads them.
    let is_described = arguments.last_of(&[Flag::Like, Flag::Duplicates]).is_some();
    if is_described && arguments.last_of(&[Flag::Draw, Flag::Html]).is_some() {
        return Ok(Vec::new());
    }
    arguments.all(Flag::Font).map(|given| read_font(Path::new(given.value()), "-f ")).collect()
}

/// `FILE#N` is face N of a collection, unless some file has that whole name.
pub fn split_face(given: &Path) -> (&Path, Option<u32>) {
    if let Some((file, number)) = given.to_str().and_then(|name| name.rsplit_once('#'))
        && let Ok(face) = number.parse()
        && !given.exists()
    {
        return (Path::new(file), Some(face));
    }
    (given, None)
}

/// `option` is how a message writes the option that names the font.
pub fn read_font(given: &Path, option: &str) -> Result<Font> {
    let (path, face) = split_face(given);
    let name = path.display();
    ensure!(!path.is_dir(), "font {name}: this is a folder; name a font file in it");
    let data =
        Bytes::of_path(path, Holding::Mapped).map_err(Unreadable).with_context(|| format!("font {name}"))?;
    let data = Font::unpack(&data).with_context(|| format!("font {name}"))?;
    let font = match Font::parse(&data, face) {
        Ok(font) => font,
        // A text file here was likely meant as grep's file of patterns.
        Err(error) if str::from_utf8(&data).is_ok() => {
            bail!("font {name}: {error}; grep's -f is --file here")
        }
        Err(error) => bail!("font {name}: {error}"),
    };
    if face.is_none() && Font::faces(&data) > 1 {
        warn(format_args!(
            "font {name}: all the faces of this collection are taken together; to pick one, write {option}'{name}#0'. {}",
            Font::list_faces(&data)
        ));
    }
    Ok(font)
}
