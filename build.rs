//! Makes the built-in dictionaries and the Han tables from dicts/, with the program's own
//! table reader, parser and indexer.

// The borrowed modules hold much that only the program uses.
#![allow(dead_code, unused_imports)]

#[path = "src/eids/mod.rs"]
mod eids;
#[path = "src/han/tables/mod.rs"]
mod han_tables;
#[path = "src/index/mod.rs"]
mod index;
#[path = "src/han/layout.rs"]
mod layout;
#[path = "src/need.rs"]
mod need;
#[path = "src/han/reading.rs"]
mod reading;
#[path = "src/dict/table/mod.rs"]
mod table;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=dicts");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);

    let table = table::Table::built_in(&fs::read_to_string("dicts/ids.txt")?)?;
    let (mut indices, mut starts) = (Vec::new(), vec![(0, 0)]);
    let (mut tags, mut tag_places) = (Vec::new(), Vec::new());
    for region in [None].into_iter().chain(table::Region::all().map(Some)) {
        let mut text = Vec::new();
        for (_, tag) in table.expand(region, &mut text).map_err(|fault| fault.message)? {
            let place = tags.iter().position(|&known| known == tag.bits()).unwrap_or(tags.len());
            tags.extend((place == tags.len()).then_some(tag.bits()));
            tag_places.extend(u16::try_from(place)?.to_le_bytes());
        }
        index::BuiltIndex::replacing(&text)?.write(None, &mut indices)?;
        starts.push((indices.len(), tag_places.len()));
    }
    fs::write(out.join("han.bvecs"), indices)?;
    fs::write(out.join("han_tags.rs"), format!("&{tags:?}"))?;
    fs::write(out.join("han_tag_places.bin"), tag_places)?;
    fs::write(out.join("han_starts.rs"), format!("{starts:?}"))?;

    han_tables::all().into_iter().try_for_each(|(name, bytes)| fs::write(out.join(name), bytes))?;
    link_unwinder_statically();
    Ok(())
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
