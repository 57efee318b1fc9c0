//! Reads what `--draw` and `--html` need, and opens the fonts to draw with.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::fonts::split_face;
use crate::cli::args::{Arguments, Flag, Given};
use crate::font::FontFile;
use crate::output::{Medium, PictureOptions, Shape};
use crate::picture::Painter;

/// So many pictures fill about a screen, and `--like` lists as many.
const DEFAULT_PICTURES: u64 = 10;

/// Returns `None` if the output has no pictures, and then no font has been looked for.
pub fn picture_options(arguments: &Arguments, shape: Shape) -> Result<Option<PictureOptions>> {
    let folder = output_folder(arguments)?.filter(|_| !arguments.has(Flag::Resolve));
    ensure!(
        folder.is_none() || matches!(shape, Shape::Pictures(Medium::Auto)),
        "--output-dir can't be used without --resolve, or a plain --draw"
    );
    if !asks_for_pictures(arguments) || matches!(shape, Shape::Summary(_)) {
        return Ok(None);
    }
    let fonts: Vec<FontFile> = arguments.all(Flag::Font).map(font_file).collect();
    let painter = Painter::new(&fonts, arguments.read(Flag::Region, str::parse)?)?;

    // To leave out a finding would be to pass a duplicate.
    let is_limited = matches!(shape, Shape::Pictures(_))
        && arguments.last_of(&[Flag::MaxCount, Flag::Duplicates, Flag::OutputFolder]).is_none();
    Ok(Some(PictureOptions {
        painter: Arc::new(painter),
        default_top: is_limited.then_some(DEFAULT_PICTURES),
        folder,
        title: arguments.implied.title.clone(),
    }))
}

pub fn output_folder(arguments: &Arguments) -> Result<Option<PathBuf>> {
    let Some(given) = arguments.last(Flag::OutputFolder) else { return Ok(None) };
    ensure!(!given.value().is_empty(), "--output-dir needs a DIR after it");
    Ok(Some(given.value().into()))
}

pub fn asks_for_pictures(arguments: &Arguments) -> bool {
    arguments.last_of(&[Flag::Draw, Flag::Html]).is_some()
}

fn font_file(given: &Given) -> FontFile {
    let (path, face) = split_face(Path::new(given.value()));
    FontFile { path: path.into(), face }
}
