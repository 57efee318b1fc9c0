//! Finds the fonts to draw with, and puts them in order of preference.

use std::cmp::Reverse;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ttf_parser::Tag;

use super::coverage::Font;
use super::folders::installed_files;
use super::typeface::{FontData, REGULAR_WEIGHT, Typeface};
use crate::model::ids_table::Region;

/// Characters that every font for Chinese, Japanese or Korean text has.
const COMMONEST: [char; 3] = ['一', '人', '木'];
/// A font's wealth of parts and donors is judged by every so many of the characters from U+3400 to U+9FFF.
const SAMPLE_STEP: usize = 499;
/// So much of the sample makes one grade of wealth, so that a few characters more don't outweigh a face's style.
const SAMPLES_PER_GRADE: usize = 14;

/// Where the `OS/2` table has a bit for each code page that the font is made for.
const CODE_PAGES_OFFSET: usize = 78;

/// What marks a font as made for some regions.
struct RegionMarks {
    regions: &'static str,
    words_in_name: &'static [&'static str],
    code_page_bit: u32,
}

const REGION_MARKS: [RegionMarks; 5] = [
    RegionMarks { regions: "GS", words_in_name: &["SC", "CN", "GB"], code_page_bit: 18 },
    RegionMarks { regions: "TBV", words_in_name: &["TC", "TW"], code_page_bit: 20 },
    RegionMarks { regions: "HM", words_in_name: &["HK", "HC", "MO", "HKSCS"], code_page_bit: 20 },
    RegionMarks { regions: "J", words_in_name: &["JP", "J"], code_page_bit: 17 },
    RegionMarks { regions: "KP", words_in_name: &["KR", "K"], code_page_bit: 19 },
];

const WHAT_TO_INSTALL: &str = if cfg!(windows) {
    "add Chinese or Japanese under Settings > Time & language, or install Noto Sans CJK"
} else if cfg!(target_os = "macos") {
    "install one, as with `brew install font-noto-sans-cjk`"
} else {
    "install one, such as fonts-noto-cjk (Debian, Ubuntu), google-noto-sans-cjk-fonts (Fedora) or noto-fonts-cjk (Arch)"
};

/// A font that the user has named.
#[derive(Clone, Debug)]
pub struct FontFile {
    pub path: PathBuf,
    /// The face of a collection. Without it, the one that suits the region is taken.
    pub face: Option<u32>,
}

/// One face of each file, in the order given.
pub fn given_fonts(files: &[FontFile], region: Option<Region>) -> Result<Vec<Typeface>> {
    let open = |file: &FontFile| -> Result<Typeface> {
        let data = FontData::read(&file.path)?;
        // This words the faults of the header and the character map as a search with the font does.
        Font::parse(data.bytes(), Some(file.face.unwrap_or(0)))?;
        let indices = file.face.map_or(0..Font::faces(data.bytes()), |face| face..face + 1);
        let faces: Vec<Typeface> =
            indices.map(|index| Typeface::open(&data, index)).collect::<Result<_>>()?;
        faces.into_iter().min_by_key(|face| rank(face, region)).context("it has no faces")
    };
    files.iter().map(|file| open(file).with_context(|| format!("font {}", file.path.display()))).collect()
}

/// Every installed face that can be read, with the best for Han characters first.
pub fn installed_fonts(region: Option<Region>) -> Result<Vec<Typeface>> {
    let mut faces = Vec::new();
    for path in installed_files() {
        let Ok(data) = FontData::read(&path) else { continue };
        let count = Font::faces(data.bytes());
        if count <= Font::MAX_FACES {
            faces.extend((0..count).map_while(|index| Typeface::open(&data, index).ok()));
        }
    }
    faces.sort_by_cached_key(|face| rank(face, region));
    ensure!(
        main_font(&faces).is_some(),
        "no installed font has Han characters to draw with; {WHAT_TO_INSTALL}, or name a font file with -f"
    );
    Ok(faces)
}

/// Which face pictures are best built from: the first that is made for Han text, or else has some Han glyph.
pub fn main_font(faces: &[Typeface]) -> Option<usize> {
    faces.iter().position(is_for_han).or_else(|| faces.iter().position(Typeface::has_any_han))
}

/// Whether the face has real glyphs for everyday Han characters.
fn is_for_han(face: &Typeface) -> bool {
    COMMONEST.iter().all(|&character| face.draws(character))
}

/// How well a face serves. The fields are in order of importance, and less is better.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    lacks_han: bool,
    is_for_other_region: bool,
    is_slanted: bool,
    wealth: Reverse<usize>,
    is_not_named_for_region: bool,
    distance_from_regular: u16,
}

fn rank(typeface: &Typeface, region: Option<Region>) -> Rank {
    let face = typeface.face();
    let weight = if face.is_variable() { REGULAR_WEIGHT } else { face.weight().to_number() };
    let distance_from_regular = weight.abs_diff(REGULAR_WEIGHT);
    if !is_for_han(typeface) {
        return Rank { lacks_han: true, distance_from_regular, ..Rank::default() };
    }

    // With no region asked for, China's forms suit best: the built-in dictionary has them first.
    let wanted = region.map_or("G", Region::name);
    let name = typeface.name();
    let is_named = |marks: &RegionMarks| {
        name.split([' ', '-', '_', '.']).any(|word| marks.words_in_name.contains(&word))
    };
    let marks = REGION_MARKS.iter().find(|marks| marks.regions.contains(wanted));
    let is_named_for_region = marks.is_some_and(is_named);
    let has_code_page = marks.is_some_and(|marks| (code_pages(typeface) >> marks.code_page_bit) & 1 != 0);
    let suits_region = is_named_for_region || (has_code_page && !REGION_MARKS.iter().any(is_named));

    let sample = ('\u{3400}'..='\u{9FFF}').step_by(SAMPLE_STEP);
    Rank {
        lacks_han: false,
        is_for_other_region: region.is_some() && !suits_region,
        is_slanted: face.is_italic(),
        wealth: Reverse(sample.filter(|&character| typeface.has(character)).count() / SAMPLES_PER_GRADE),
        is_not_named_for_region: !is_named_for_region,
        distance_from_regular,
    }
}

fn code_pages(typeface: &Typeface) -> u32 {
    let table = typeface.face().raw_face().table(Tag::from_bytes(b"OS/2"));
    let bytes = table.and_then(|table| table.get(CODE_PAGES_OFFSET..)?.first_chunk());
    bytes.map_or(0, |bytes| u32::from_be_bytes(*bytes))
}
