//! Makes the built-in dictionaries and the Han tables from dicts/, with the program's own
//! table reader, parser and indexer.

mod han_tables;
// Much of it is used only by the program.
#[allow(dead_code, unused_imports)]
#[path = "../src/shared_with_build/mod.rs"]
mod shared_with_build;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use shared_with_build::{eids, han_layout, index, need, profile, pronunciation, side_forms, table};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=dicts");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);

    let table = table::Table::built_in(&fs::read_to_string("dicts/ids.txt")?, side_forms::respelling)?;
    let (mut indices, mut starts) = (Vec::new(), vec![(0, 0)]);
    let (mut tags, mut tag_places) = (Vec::new(), Vec::new());
    for region in [None].into_iter().chain(table::Region::all().map(Some)) {
        let mut text = Vec::new();
        for (_, tag) in table.expand(region, &mut text, drop).map_err(|fault| fault.message)? {
            let place = tags.iter().position(|&known| known == tag.bits()).unwrap_or(tags.len());
            tags.extend((place == tags.len()).then_some(tag.bits()));
            tag_places.extend(u16::try_from(place)?.to_le_bytes());
        }
        index::BuiltIndex::replacing(&text)?.write(None, &mut indices)?;
        starts.push((indices.len(), tag_places.len()));
    }
    let tables = han_tables::all();
    let all_forms = index::Index::open(Vec::from(&indices[..starts[1].0]), index::Provenance::Trusted)?;
    let parts = all_forms.parts(&[]).ok_or("the index has no parts")?;
    fs::write(
        out.join("han.profile"),
        profile::Profile::bytes_of(&parts, &NewFacts::of(&tables), |_, _| None),
    )?;
    fs::write(out.join("han.bvecs"), indices)?;
    fs::write(out.join("han_tags.rs"), format!("&{tags:?}"))?;
    fs::write(out.join("han_tag_places.bin"), tag_places)?;
    fs::write(out.join("han_starts.rs"), format!("{starts:?}"))?;

    tables.into_iter().try_for_each(|(name, bytes)| fs::write(out.join(name), bytes))?;
    link_unwinder_statically();
    Ok(())
}

/// The facts that the program will read from its tables.
struct NewFacts<'a> {
    classes: BTreeMap<char, char>,
    shape_shifters: Vec<char>,
    strokes: &'a [u8],
    commonness: &'a [u8],
}

impl<'a> NewFacts<'a> {
    fn of(tables: &'a [(&str, Vec<u8>)]) -> Self {
        let table = |name| &tables.iter().find(|table| table.0 == name).expect("it was just made").1[..];
        NewFacts {
            classes: han_tables::resemblance::classes(),
            shape_shifters: han_tables::resemblance::shape_shifters(),
            strokes: table("strokes.bin"),
            commonness: table("commonness.bin"),
        }
    }
}

impl profile::CharacterFacts for NewFacts<'_> {
    fn class(&self, c: char) -> char {
        *self.classes.get(&c).unwrap_or(&c)
    }

    fn strokes(&self, c: char) -> Option<u32> {
        Some(self.strokes[han_layout::slot(c)].into()).filter(|&count| count > 0)
    }

    fn shifts_shape(&self, class: char) -> bool {
        self.shape_shifters.contains(&class)
    }

    fn commonness(&self, c: char) -> u8 {
        self.commonness[han_layout::slot(c)]
    }
}

/// Loading libgcc_s would slow every look-up, and all that is wanted from it is in this
/// archive too. The linker then drops the shared library as unneeded.
fn link_unwinder_statically() {
    let is_native_gnu = env::var("TARGET")
        .is_ok_and(|target| target.ends_with("-linux-gnu") && env::var("HOST") == Ok(target));
    let has_archive = || {
        let found = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output();
        found.is_ok_and(|found| Path::new(String::from_utf8_lossy(&found.stdout).trim()).is_file())
    };
    if is_native_gnu && has_archive() {
        println!("cargo::rustc-link-lib=static:-bundle,+whole-archive=gcc_eh");
    }
}
