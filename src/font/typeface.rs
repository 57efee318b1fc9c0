//! One face of a font file, opened for its outlines.

use std::borrow::Cow;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use ttf_parser::{Face, GlyphId, Tag, name_id};

use super::cmap::glyph_id;
use super::coverage::Font;
use super::em_square;
use super::glyph::read_outline;
use super::shapes::Outline;
use crate::han::is_han;
use crate::input::{Bytes, Holding, Unreadable};
use crate::support::diagnostic::say;
use crate::support::system::interruption;

/// The largest real collections are a third of this.
const MAX_FILE_BYTES: usize = 512 << 20;
/// A name is shown with every picture, so a longer one is cut short.
const MAX_NAME_CHARACTERS: usize = 80;
pub const REGULAR_WEIGHT: u16 = 400;

/// The unpacked bytes of a font file, which its faces share.
pub struct FontData {
    path: Arc<Path>,
    bytes: Bytes,
}

impl FontData {
    pub fn read(path: &Path) -> Result<Arc<FontData>> {
        let mut bytes = Bytes::of_path(path, Holding::Mapped).map_err(Unreadable)?;
        ensure!(bytes.len() <= MAX_FILE_BYTES, "over the limit of {} MiB for a font", MAX_FILE_BYTES >> 20);
        if let Cow::Owned(unpacked) = Font::unpack(&bytes)? {
            bytes = Bytes::Owned(unpacked);
        }
        Ok(Arc::new(FontData { path: path.into(), bytes }))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

self_cell::self_cell!(
    struct ParsedFace {
        owner: Arc<FontData>,
        #[covariant]
        dependent: Face,
    }
);

pub struct Typeface {
    parsed: ParsedFace,
    index: u32,
    /// This is measured only for a face that is drawn with.
    ascent: OnceLock<f32>,
}

impl Typeface {
    pub fn open(data: &Arc<FontData>, index: u32) -> Result<Typeface> {
        let parsed = ParsedFace::try_new(Arc::clone(data), |data| {
            let mut face = Face::parse(&data.bytes, index).map_err(|error| {
                anyhow!("it can't be drawn with, as it is damaged or incomplete ({error})")
            })?;
            let tables = face.tables();
            let has_outlines = tables.glyf.is_some() || tables.cff.is_some() || tables.cff2.is_some();
            ensure!(has_outlines, "it can't be drawn with, as its outlines are missing, damaged or cut off");
            // A variable font may be at its thinnest by default.
            face.set_variation(Tag::from_bytes(b"wght"), REGULAR_WEIGHT.into());
            Ok(face)
        })?;
        Ok(Typeface { parsed, index, ascent: OnceLock::new() })
    }

    pub(super) fn face(&self) -> &Face<'_> {
        self.parsed.borrow_dependent()
    }

    fn path(&self) -> &Arc<Path> {
        &self.parsed.borrow_owner().path
    }

    /// The face's full name, or else its file's.
    pub fn name(&self) -> String {
        let full_names = self.face().names().into_iter().filter(|name| name.name_id == name_id::FULL_NAME);
        let mut names: Vec<String> = full_names.filter_map(|name| name.to_string()).collect();
        names.sort_by_key(|name| !name.is_ascii());
        names.push(self.path().file_name().unwrap_or_default().to_string_lossy().into());
        names[0].chars().filter(|c| !c.is_control()).take(MAX_NAME_CHARACTERS).collect()
    }

    /// Whether the character map has the character. Its glyph may yet prove to be blank.
    pub fn has(&self, character: char) -> bool {
        self.glyph_id(character).is_some()
    }

    fn glyph_id(&self, character: char) -> Option<GlyphId> {
        glyph_id(self.face(), character)
    }

    /// All the characters of the character map, in order.
    pub fn characters(&self) -> Result<Arc<[char]>> {
        let font = Font::parse(&self.parsed.borrow_owner().bytes, Some(self.index))?;
        Ok(Arc::clone(font.characters()))
    }

    /// Whether the face has a glyph for any Han character at all. This reads the whole character map.
    pub fn has_any_han(&self) -> bool {
        self.characters()
            .is_ok_and(|all| all.iter().any(|&character| is_han(character) && self.draws(character)))
    }

    /// Whether the face has a sound glyph with some ink for the character.
    pub fn draws(&self, character: char) -> bool {
        let any_ascent = || 0.0;
        self.real_glyph_id(character)
            .is_some_and(|id| matches!(self.read(character, id, any_ascent), Ok(Some(_))))
    }

    /// The character's glyph, unless the face has none, or only a blank or a stand-in.
    pub fn outline(&self, character: char) -> Result<Option<Outline>> {
        let Some(id) = self.real_glyph_id(character) else { return Ok(None) };
        self.read(character, id, || self.ascent())
    }

    /// The glyph that the face has for just this variation sequence, which may be the character's usual one.
    pub fn outline_of_sequence(&self, character: char, selector: char) -> Result<Option<Outline>> {
        let Some(id) = self.face().glyph_variation_index(character, selector) else { return Ok(None) };
        self.read(character, id, || self.ascent())
    }

    fn read(&self, character: char, id: GlyphId, ascent: impl Fn() -> f32) -> Result<Option<Outline>> {
        watched(self.path(), character, || read_outline(self.face(), id, ascent())).map_err(|problem| {
            anyhow!("font {}: the glyph of U+{:04X} {problem}", self.path().display(), u32::from(character))
        })
    }

    fn ascent(&self) -> f32 {
        *self.ascent.get_or_init(|| em_square::ascent(self.face()))
    }

    fn real_glyph_id(&self, character: char) -> Option<GlyphId> {
        self.glyph_id(character).filter(|&id| !self.is_stand_in(character, id))
    }

    /// A last-resort font gives one glyph to a whole range. No real font gives one to four characters in a row.
    fn is_stand_in(&self, character: char, id: GlyphId) -> bool {
        let mut neighbours = (1..4).filter_map(|low_bits| char::from_u32(u32::from(character) ^ low_bits));
        neighbours.all(|neighbour| self.glyph_id(neighbour) == Some(id))
    }
}

// Ends the process with a message if a glyph is never done being read.
//
// A glyph can be made of other glyphs, or call subroutines, many levels deep. So a few hundred bytes can
// ask for years of work, and ttf-parser can't be stopped once it has begun.

/// A real glyph takes microseconds, or a moment if its disk is asleep. Time is counted in ticks of the
/// watching thread, so that it stands still while the process is suspended.
const TICK: Duration = Duration::from_millis(250);
const MAX_TICKS: u32 = 20;

struct Reading {
    number: u64,
    font: Arc<Path>,
    character: char,
    ticks: u32,
}

/// The glyphs that are being read just now, by any thread.
static READINGS: Mutex<Vec<Reading>> = Mutex::new(Vec::new());

fn readings() -> MutexGuard<'static, Vec<Reading>> {
    READINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watched<T>(font: &Arc<Path>, character: char, read: impl FnOnce() -> T) -> T {
    static WATCHER: Once = Once::new();
    static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);

    // If there is no thread to spare, sound fonts still work.
    WATCHER.call_once(|| drop(thread::Builder::new().spawn(watch)));
    let number = NEXT_NUMBER.fetch_add(1, Ordering::Relaxed);
    readings().push(Reading { number, font: Arc::clone(font), character, ticks: 0 });
    let result = read();
    readings().retain(|reading| reading.number != number);
    result
}

fn watch() {
    loop {
        thread::sleep(TICK);
        for reading in readings().iter_mut() {
            reading.ticks += 1;
            if reading.ticks == MAX_TICKS {
                let code = u32::from(reading.character);
                say(format_args!(
                    "font {}: the glyph of U+{code:04X} takes too long to read",
                    reading.font.display()
                ));
                interruption::clean_up();
                std::process::exit(2);
            }
        }
    }
}
