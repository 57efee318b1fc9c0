//! Reads what `--draw` and `--html` need, and opens the fonts to draw with.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::fonts::split_face;
use crate::cli::args::{Arguments, Flag, Given};
use crate::font::FontFile;
use crate::output::{PictureOptions, Shape};
use crate::picture::Painter;

/// So many pictures fill about a screen, and `--like` lists as many.
const DEFAULT_PICTURES: u64 = 10;

/// Returns `None` if the output has no pictures, and then no font has been looked for.
pub fn picture_options(arguments: &Arguments, shape: Shape) -> Result<Option<PictureOptions>> {
    if !asks_for_pictures(arguments) || matches!(shape, Shape::Summary(_)) {
        return Ok(None);
    }
    let fonts: Vec<FontFile> = arguments.all(Flag::Font).map(font_file).collect();
    let painter = Painter::new(&fonts, arguments.read(Flag::Region, str::parse)?)?;

    // To leave out a finding would be to pass a duplicate.
    let is_limited = matches!(shape, Shape::Pictures(_))
        && arguments.last_of(&[Flag::MaxCount, Flag::Duplicates]).is_none();
    Ok(Some(PictureOptions {
        painter: Arc::new(painter),
        default_top: is_limited.then_some(DEFAULT_PICTURES),
        title: arguments.implied.title.clone(),
    }))
}

pub fn asks_for_pictures(arguments: &Arguments) -> bool {
    arguments.last_of(&[Flag::Draw, Flag::Html]).is_some()
}

fn font_file(given: &Given) -> FontFile {
    let (path, face) = split_face(Path::new(given.value()));
    FontFile { path: path.into(), face }
}
