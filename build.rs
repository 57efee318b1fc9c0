//! Makes the built-in dictionaries and the Han tables from dicts/, with the program's own
//! table reader, parser and indexer.
//!
//! They are written to Cargo's `OUT_DIR`, from where the program includes them, so that it has no tables to
//! build when it starts.

#![allow(clippy::disallowed_methods, reason = "only the program itself has an output to guard")]

#[path = "dicts/compile/mod.rs"]
mod compile;
// Much of the shared code is used only by the program.
#[allow(dead_code, unused_imports)]
#[path = "src/model/mod.rs"]
mod model;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use model::han_tables::layout;
use model::{ids_table, index, profile};

type BuildResult<T> = Result<T, Box<dyn Error>>;

fn main() -> BuildResult<()> {
    println!("cargo::rerun-if-changed=dicts");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);

    let dictionaries = BuiltInDictionaries::build()?;
    dictionaries.write(&out_dir)?;

    let tables = compile::all();
    for (name, bytes) in &tables {
        fs::write(out_dir.join(name), bytes)?;
    }

    let profile = profile_of(dictionaries.index_of_all_forms(), &GeneratedFacts::new(&tables))?;
    fs::write(out_dir.join("han.profile"), profile)?;

    link_unwinder_statically();
    Ok(())
}

/// The dictionary of all forms and then that of each region, laid out as src/input/store/builtin.rs reads them.
#[derive(Default)]
struct BuiltInDictionaries {
    /// The indices, one after another. They stand in for the text too.
    indices: Vec<u8>,
    /// The different tags, each of which is a set of regions.
    tags: Vec<u32>,
    /// For each entry of each dictionary, the place of its tag in `tags`, as a little-endian `u16`.
    tag_places: Vec<u8>,
    /// Where each dictionary ends.
    ends: Vec<DictionaryEnd>,
}

/// The offsets just past a dictionary's bytes in [`BuiltInDictionaries`].
struct DictionaryEnd {
    index: usize,
    tag_places: usize,
}

impl BuiltInDictionaries {
    fn build() -> BuildResult<Self> {
        let source = fs::read_to_string("dicts/ids.txt")?;
        let respelling = |form| compile::forms::RESPELLINGS.get(&form).copied();
        let table = ids_table::IdsTable::built_in(&source, respelling)?;

        let mut dictionaries = BuiltInDictionaries::default();
        dictionaries.add(&table, None)?;
        for region in ids_table::Region::all() {
            dictionaries.add(&table, Some(region))?;
        }
        Ok(dictionaries)
    }

    /// Appends the dictionary of one region, or else that of all forms.
    fn add(&mut self, table: &ids_table::IdsTable, region: Option<ids_table::Region>) -> BuildResult<()> {
        let mut text = Vec::new();
        let entries = table.expand(region, &mut text, drop).map_err(|fault| fault.message)?;
        for ids_table::EntrySource { regions: tag, .. } in entries {
            let place = u16::try_from(self.intern_tag(tag.bits()))?;
            self.tag_places.extend(place.to_le_bytes());
        }

        index::BuiltIndex::replacing(&text)?.write(None, &mut self.indices)?;
        self.ends.push(DictionaryEnd { index: self.indices.len(), tag_places: self.tag_places.len() });
        Ok(())
    }

    /// Returns the place of a tag in `tags`, and adds it if it is new.
    fn intern_tag(&mut self, tag: u32) -> usize {
        if let Some(place) = self.tags.iter().position(|&known| known == tag) {
            return place;
        }
        self.tags.push(tag);
        self.tags.len() - 1
    }

    fn index_of_all_forms(&self) -> &[u8] {
        &self.indices[..self.ends[0].index]
    }

    fn write(&self, out_dir: &Path) -> BuildResult<()> {
        fs::write(out_dir.join("han.bvecs"), &self.indices)?;
        fs::write(out_dir.join("han_tag_places.bin"), &self.tag_places)?;

        // These two files are Rust expressions, which `Debug` happens to write.
        let mut starts = vec![(0, 0)];
        starts.extend(self.ends.iter().map(|end| (end.index, end.tag_places)));
        fs::write(out_dir.join("han_starts.rs"), format!("{starts:?}"))?;
        fs::write(out_dir.join("han_tags.rs"), format!("&{:?}", self.tags))?;
        Ok(())
    }
}

/// Makes the profile by which `--like` shortlists the entries of an index.
fn profile_of(index_bytes: &[u8], facts: &GeneratedFacts<'_>) -> BuildResult<Vec<u8>> {
    let index = index::Index::open(Vec::from(index_bytes), index::Provenance::Trusted)?;
    let parts = index.parts(&[]).ok_or("the index has no parts")?;
    // No other dictionary splits what the built-in one leaves whole.
    Ok(profile::build_profile(&parts, facts, |_| None))
}

/// The facts about characters that the program will read from the tables that have just been made.
struct GeneratedFacts<'a> {
    /// The class of each character that is not its own.
    classes: BTreeMap<char, char>,
    shape_shifters: Vec<char>,
    /// The strokes of each character, by its slot. Zero means that they are not known.
    strokes: &'a [u8],
    /// The commonness of each character, by its slot.
    commonness: &'a [u8],
}

impl<'a> GeneratedFacts<'a> {
    /// `tables` has the file name and the bytes of each table.
    fn new(tables: &'a [(&str, Vec<u8>)]) -> Self {
        let bytes_of = |wanted: &str| {
            let (_, bytes) = tables.iter().find(|(name, _)| *name == wanted).expect("it was just made");
            bytes.as_slice()
        };
        GeneratedFacts {
            classes: compile::resemblance::classes(),
            shape_shifters: compile::resemblance::shape_shifters(),
            strokes: bytes_of("strokes.bin"),
            commonness: bytes_of("commonness.bin"),
        }
    }
}

impl profile::CharacterFacts for GeneratedFacts<'_> {
    fn class(&self, c: char) -> char {
        self.classes.get(&c).copied().unwrap_or(c)
    }

    fn strokes(&self, c: char) -> Option<u32> {
        match self.strokes[layout::slot(c)] {
            0 => None,
            count => Some(count.into()),
        }
    }

    fn shifts_shape(&self, class: char) -> bool {
        self.shape_shifters.contains(&class)
    }

    fn commonness(&self, c: char) -> u8 {
        self.commonness[layout::slot(c)]
    }
}

/// Links GCC's unwinder into the binary, where that is possible.
///
/// Loading libgcc_s would slow every look-up, and all that is wanted from it is in the archive libgcc_eh
/// too. The linker then drops the shared library as unneeded.
fn link_unwinder_statically() {
    if is_native_gnu_build() && has_unwinder_archive() {
        println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    }
}

/// Whether the build is for the Linux with glibc that it runs on. Only then does `cc` speak for the target.
fn is_native_gnu_build() -> bool {
    let Ok(target) = env::var("TARGET") else { return false };
    target.ends_with("-linux-gnu") && env::var("HOST") == Ok(target)
}

fn has_unwinder_archive() -> bool {
    let Ok(output) = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output() else { return false };
    let path = String::from_utf8_lossy(&output.stdout);
    Path::new(path.trim()).is_file()
}
