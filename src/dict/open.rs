//! From an input to a dictionary that is ready to search, with its index if it has a usable one.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::bytes::Bytes;
use super::decode::{self, Stream};
use super::import::load_decompositions;
use super::loaded::Loaded;
use super::word_stream::WordStream;
use super::{Format, Importer, Input, Opened, Origins, Problem, ReadOptions, Unreadable, builtin};
use crate::index::{Index, Provenance, Stamp};

pub enum Dictionary {
    Loaded(Box<Loaded>),
    /// EIDS in UTF-8.
    Stream(Stream),
    /// Likewise, but made from some other format as it is read.
    Converted(Stream),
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
                Ok(Loaded::new(Bytes::read_all(stream)?, Err("it is a stream"), Origins::Own))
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
        let origins = builtin::origins(options.region);
        let loaded = if use_index {
            Loaded::new(Bytes::Owned(Vec::new()), Ok(builtin::index(options.region)), origins)
        } else {
            Loaded::new(Bytes::Owned(builtin::text(options.region)), Err(RULED_OUT), origins)
        };
        let problems = options
            .region
            .filter(|&region| !builtin::has_region(region))
            .map(|region| Problem::absent_region(builtin::NAME, region));
        return Ok((loaded.into(), Vec::from_iter(problems)));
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
            return Ok((Loaded::new(bytes, Ok(index), Origins::Own).into(), Vec::new()));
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
            let loaded = Loaded::new(Bytes::Owned(imported.text), Err(why), origins);
            (loaded.into(), imported.problems)
        }
        (Opened::Stream(stream), _) => (Dictionary::Stream(stream), Vec::new()),
        (opened, _) => (Loaded::new(opened.into_bytes()?, Err(why), Origins::Own).into(), Vec::new()),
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
