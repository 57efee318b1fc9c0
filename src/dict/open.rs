//! From an input to a dictionary that is ready to search, with its index if it has a usable one.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::bytes::Bytes;
use super::decode::{self, Stream};
use super::import::load_decompositions;
use super::word_stream::WordStream;
use super::{Format, Importer, Input, Opened, Origins, Problem, ReadOptions, Unreadable, builtin};
use crate::eids::Census;
use crate::index::{BuiltIndex, Index, Parts, Provenance, Stamp};

/// An index in memory for more EIDS than this would pass what a search may use.
const MAX_INDEXED_IN_MEMORY: usize = 6 << 20;

pub enum Dictionary {
    Loaded(Box<Loaded>),
    /// EIDS in UTF-8.
    Stream(Stream),
    /// Likewise, but made from some other format as it is read.
    Converted(Stream),
}

/// EIDS that is all in memory.
pub struct Loaded {
    /// Empty if the index stands in for it.
    pub text: Bytes,
    /// Or why there is none.
    pub index: Result<Index, &'static str>,
    pub origins: Origins,
}

impl Loaded {
    fn unindexed(text: Bytes, why: &'static str) -> Loaded {
        Loaded { text, index: Err(why), origins: Origins::Own }
    }

    /// `None` unless it has an index of version 2 or later.
    pub fn parts(&self) -> Option<Parts<'_>> {
        self.index.as_ref().ok()?.parts(&self.text)
    }

    /// Indexes it in memory, whatever its size, unless it has a table of parts that is sound throughout.
    pub fn with_parts(mut self) -> Result<Loaded> {
        if !self
            .index
            .as_ref()
            .is_ok_and(|index| index.is_textless() || (index.has_parts() && index.is_intact()))
        {
            ensure!(!Census::is_other_encoding(&self.text), decode::NotUtf8);
            self.index = Index::open(BuiltIndex::of(&self.text)?.to_bytes(), Provenance::Trusted);
        }
        Ok(self)
    }

    /// Gives it an index for as long as it is open, if it has none and is not too large.
    pub fn index_in_memory(&mut self) {
        let is_too_large = self.text.len() > MAX_INDEXED_IN_MEMORY && matches!(self.origins, Origins::Own);
        if self.index.is_ok() || is_too_large || Census::is_other_encoding(&self.text) {
            return;
        }
        if let Ok(built) = BuiltIndex::of(&self.text) {
            self.index = Index::open(built.to_bytes(), Provenance::Trusted);
        }
    }
}

impl From<Loaded> for Dictionary {
    fn from(loaded: Loaded) -> Self {
        Dictionary::Loaded(Box::new(loaded))
    }
}

impl Dictionary {
    /// Reads a stream to its end, so that it can be searched again and again.
    pub fn load(self) -> Result<Loaded> {
        match self {
            Dictionary::Loaded(loaded) => Ok(*loaded),
            Dictionary::Stream(stream) | Dictionary::Converted(stream) => {
                Ok(Loaded::unindexed(Bytes::read_all(stream)?, "it is a stream"))
            }
        }
    }
}

pub fn index_path(dictionary: &Path) -> PathBuf {
    match dictionary.file_name() {
        Some(name) if name == ".eids" => dictionary.with_file_name(".bvec"),
        _ => dictionary.with_extension("bvec"),
    }
}

/// Also returns the rows that a conversion skipped.
pub fn open(input: &Input, options: &ReadOptions, use_index: bool) -> Result<(Dictionary, Vec<Problem>)> {
    const RULED_OUT: &str = "these options rule out an index";
    if *input == Input::BuiltIn {
        let loaded = match use_index {
            true => Loaded {
                text: Bytes::Owned(Vec::new()),
                index: Ok(builtin::index(options.region)),
                origins: Origins::Own,
            },
            false => Loaded::unindexed(Bytes::Owned(builtin::text(options.region)), RULED_OUT),
        };
        let problems = options
            .region
            .filter(|&region| !builtin::has_region(region))
            .map(|region| Problem::absent_region(builtin::NAME, region));
        return Ok((
            Loaded { origins: builtin::origins(options.region), ..loaded }.into(),
            Vec::from_iter(problems),
        ));
    }
    let (opened, options) = (input.open(false, options.holding)?, &input.own_options(options));
    let index = match &opened {
        _ if !use_index => Err(RULED_OUT),
        Opened::Whole { bytes, stamp } if options.format.is_none_or(|format| format == Format::Eids) => {
            find_index(input, bytes, *stamp, options)
        }
        _ => Err("it is not an EIDS file"),
    };
    let (why, opened) = match (index, opened) {
        // Whatever made the index has seen that this is EIDS.
        (Ok(index), Opened::Whole { bytes, .. }) => {
            return Ok((Loaded { text: bytes, index: Ok(index), origins: Origins::Own }.into(), Vec::new()));
        }
        (index, opened) => (index.err().unwrap_or_default(), opened),
    };
    Ok(match opened.identify(input, options)? {
        (opened, format @ (Format::Edict | Format::Cedict)) if options.may_stop_early => {
            let mut problems = Vec::new();
            let decompositions = load_decompositions(options, &mut problems)?;
            let words = WordStream::new(opened.into_stream()?, input.name().into(), format, decompositions);
            (Dictionary::Converted(Box::new(words)), problems)
        }
        (opened, format) if format != Format::Eids => {
            let mut importer = Importer::new(options);
            importer.add_identified(input, opened, format)?;
            let imported = importer.finish()?;
            let origins = Origins::Converted(imported.origins);
            let loaded = Loaded { origins, ..Loaded::unindexed(Bytes::Owned(imported.text), why) };
            (loaded.into(), imported.problems)
        }
        (Opened::Stream(stream), _) => (Dictionary::Stream(stream), Vec::new()),
        (opened, _) => (Loaded::unindexed(opened.into_bytes()?, why).into(), Vec::new()),
    })
}

/// Running text, in UTF-8.
pub fn open_text(input: &Input, options: &ReadOptions) -> Result<Opened> {
    match input.open(false, options.holding)? {
        Opened::Drawings(_) => Err(Unreadable(std::io::ErrorKind::IsADirectory.into()).into()),
        Opened::Whole { bytes, stamp } if decode::is_plain(&bytes, options.encoding) => {
            Ok(Opened::Whole { bytes, stamp })
        }
        opened => Ok(Opened::Stream(decode::decode(opened.into_stream()?, options.encoding, &input.name())?)),
    }
}

fn find_index(
    input: &Input,
    text: &[u8],
    stamp: Option<Stamp>,
    options: &ReadOptions,
) -> Result<Index, &'static str> {
    match input {
        Input::File { path, .. } if input.has_eids_name() => {
            if options.encoding.is_some() && !decode::is_plain(text, options.encoding) {
                return Err("it is not in UTF-8");
            }
            // Opening a FIFO would wait for a writer.
            let path =
                Some(index_path(path)).filter(|path| path.is_file()).ok_or("there is no .bvec beside it")?;
            Index::open(
                Bytes::of_path(&path, options.holding).map_err(|_| "its .bvec can't be read")?,
                Provenance::File { text, stamp },
            )
        }
        _ => Err("its name does not end in .eids"),
    }
}
