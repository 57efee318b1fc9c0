//! `--draw --output-dir`: writes each result's picture as a file such as `U+670B.svg`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::illustration::Illustration;
use super::view::{Ending, ProposedRow, View};
use crate::output::formats::Item;
use crate::output::printer::SourceLabel;
use crate::output::write::{Out, WriteResult};
use crate::support::diagnostic::warn;
use crate::support::system::write_whole;

pub struct SvgFiles {
    folder: PathBuf,
    /// The files that have been written. A character's first form is the one that is kept.
    written: HashSet<String>,
    /// How many of them have a part missing, or are rough.
    flawed: usize,
    out: Out,
}

impl SvgFiles {
    pub fn new(folder: &Path, out: Out) -> SvgFiles {
        SvgFiles { folder: folder.into(), written: HashSet::default(), flawed: 0, out }
    }
}

impl View for SvgFiles {
    /// What to call a result that is no character: its head in letters that any system allows, or else its line.
    type Facts = String;

    const HAS_ONE_PICTURE_PER_HEAD: bool = true;

    fn start_source(&mut self, _label: SourceLabel<'_>) {}

    fn facts_of(&mut self, item: &Item<'_>) -> String {
        let Some(head) = item.head else { return format!("line-{}-{}", item.hit.origin.line, item.node) };
        let spell = |c: char| {
            if c.is_ascii_alphanumeric() || c == '-' { c.into() } else { format!("_{:04X}", u32::from(c)) }
        };
        head.to_str().chars().map(spell).collect()
    }

    fn start_answer(&mut self, _pattern: &str) -> WriteResult {
        Ok(())
    }

    fn start_row(&mut self, _row: &ProposedRow, _illustration: &Illustration) -> WriteResult {
        Ok(())
    }

    fn show(&mut self, own_name: &String, illustrations: &[Illustration]) -> WriteResult {
        for Illustration { character, picture } in illustrations {
            let stem = character.map_or(own_name.clone(), |c| format!("U+{:04X}", u32::from(c)));
            let path = self.folder.join(format!("{stem}.svg"));
            if self.written.insert(stem) {
                self.flawed += usize::from(picture.has_missing_part || picture.is_rough);
                write_whole(&path, |mut file| file.write_all((picture.svg() + "\n").as_bytes()))
                    .map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))?;
            }
        }
        Ok(())
    }

    fn end_answer(&mut self, _ending: Ending<'_>) -> WriteResult {
        Ok(())
    }

    fn finish(&mut self) -> WriteResult {
        if self.flawed > 0 {
            warn(format_args!(
                "{} of the {} pictures lack a part or are rough; --html in place of --draw marks them",
                self.flawed,
                self.written.len()
            ));
        }
        Ok(())
    }

    fn out(&mut self) -> &mut Out {
        &mut self.out
    }
}
