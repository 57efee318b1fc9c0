//! From an input to a dictionary that is ready to search, with its index if it has a usable one.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use encoding_rs::Encoding;

use super::encoding::{NotUtf8, is_plain};
use super::format::Format;
use super::formats::WordConverter;
use super::identify::{format_of_whole, given_format, identify};
use super::import::{Importer, built_in_problems, load_decompositions};
use super::io::{Bytes, Converted, Problem, Severity, Stream};
use super::options::ReadOptions;
use super::source::{Input, Opened, Stamping};
use super::store::{Loaded, Origins, builtin};
use crate::model::eids::Utf8Counts;
use crate::model::ids_table::Region;
use crate::model::index::{Index, Provenance, Stamp};

/// Why a dictionary has no index, when the user has asked for none.
const RULED_OUT: &str = "these options rule out an index";
const SAVED_AS_TEXT: &str = "its .bvec was saved as text";

pub enum Dictionary {
    Loaded(Box<Loaded>),
    /// EIDS in UTF-8, which is still arriving.
    Stream(Stream),
    /// A stream of EIDS that is made from a word list as it is read, so its offsets are not the file's.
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

/// Where a dictionary's index is kept: beside it, with the extension .bvec.
pub fn index_path(dictionary: &Path) -> PathBuf {
    match dictionary.file_name() {
        // The standard library takes this for a name with no extension.
        Some(name) if name == ".eids" => dictionary.with_file_name(".bvec"),
        _ => dictionary.with_extension("bvec"),
    }
}

/// Opens a dictionary of any format. Also returns what was wrong in it, such as the rows that a conversion skipped.
pub fn open(input: &Input, options: &ReadOptions, use_index: bool) -> Result<(Dictionary, Vec<Problem>)> {
    if *input == Input::BuiltIn {
        return Ok((open_built_in(options, use_index).into(), built_in_problems(options)));
    }
    let options = &input.own_options(options);
    let opened = input.open(options.holding)?;
    let index = if use_index { find_index(input, &opened, options) } else { Err(RULED_OUT) };
    match index {
        // Whatever made the index has already seen that this is EIDS.
        Ok(index) => Ok((Loaded::new(opened.into_bytes()?, Ok(index), Origins::Own).into(), Vec::new())),
        Err(no_index) => {
            if no_index == SAVED_AS_TEXT {
                (options.on_problem)(&advice_on_spoilt_index(input));
            }
            open_unindexed(input, opened, options, no_index)
        }
    }
}

/// An index that is merely stale is passed over in silence. This one was never good, and its maker doesn't know.
fn advice_on_spoilt_index(input: &Input) -> Problem {
    let name = input.name();
    let index = index_path(Path::new(&*name)).display().to_string();
    let message = format!(
        "{index} is ignored, since it was saved as text, as PowerShell's > does; \
         make it again with idsgrep -G {name} --output={index}"
    );
    Problem::new(Severity::Remark, message)
}

/// The built-in dictionary, with its index.
pub fn built_in_dictionary(region: Option<Region>) -> Loaded {
    Loaded::new(Bytes::Owned(Vec::new()), Ok(builtin::built_in_index(region)), builtin::origins(region))
}

fn open_built_in(options: &ReadOptions, use_index: bool) -> Loaded {
    if use_index {
        return built_in_dictionary(options.region);
    }
    Loaded::new(Bytes::Owned(builtin::text(options.region)), Err(RULED_OUT), builtin::origins(options.region))
}

/// `no_index` is the reason why the input has no index.
fn open_unindexed(
    input: &Input,
    opened: Opened,
    options: &ReadOptions,
    no_index: &'static str,
) -> Result<(Dictionary, Vec<Problem>)> {
    let (opened, format) = identify(opened, input, options)?;
    if format == Format::Eids {
        let dictionary = match opened {
            Opened::Stream(stream) => Dictionary::Stream(stream),
            whole => Loaded::new(whole.into_bytes()?, Err(no_index), Origins::Own).into(),
        };
        return Ok((dictionary, Vec::new()));
    }

    if matches!(format, Format::Edict | Format::Cedict) && options.may_stop_early {
        let mut problems = Vec::new();
        let decompositions = load_decompositions(options, &mut problems)?;
        let converter = WordConverter::new(input.name().into(), format, decompositions, options.on_problem);
        let entries = Converted::new(opened.into_stream()?, converter);
        return Ok((Dictionary::Converted(Box::new(entries)), problems));
    }

    let mut importer = Importer::new(options);
    importer.add_identified(input, opened, format)?;
    let imported = importer.finish()?;
    let loaded =
        Loaded::new(Bytes::Owned(imported.text), Err(no_index), Origins::Converted(imported.origins));
    Ok((loaded.into(), imported.problems))
}

/// The index beside the input, or the reason why there is none to use.
fn find_index(input: &Input, opened: &Opened, options: &ReadOptions) -> Result<Index, &'static str> {
    let (Opened::Whole { bytes: text, stamp }, None | Some(Format::Eids)) = (opened, options.format) else {
        return Err("it is not an EIDS file");
    };
    let path = match input {
        Input::File { path, .. } if input.has_eids_name() => index_path(path),
        _ => return Err("its name does not end in .eids"),
    };
    if options.encoding.is_some() && !is_plain(text, options.encoding) {
        return Err("it is not in UTF-8");
    }
    // Opening a FIFO would wait for a writer.
    if !path.is_file() {
        return Err("there is no .bvec beside it");
    }
    let bytes = Bytes::of_path(&path, options.holding).map_err(|_| "its .bvec can't be read")?;
    if Encoding::for_bom(&bytes).is_some() {
        return Err(SAVED_AS_TEXT);
    }
    if bytes.is_empty() {
        return Err("its .bvec is empty, so the command that wrote it failed");
    }
    Index::open(bytes, Provenance::File { text, stamp: *stamp })
}

/// EIDS that can be indexed as it lies in its file.
pub struct Indexable {
    pub text: Bytes,
    /// The stamp for the index to store, if the text is a file's.
    pub stamp: Option<Stamp>,
}

pub fn open_for_indexing(input: &Input, options: &ReadOptions) -> Result<Indexable> {
    let indexable = match input.open_with_stamp(options.holding, Stamping::OnceSettled)? {
        Opened::Whole { bytes, stamp } => Indexable { text: bytes, stamp },
        other => Indexable { text: other.into_bytes()?, stamp: None },
    };
    let text = &indexable.text;
    ensure!(
        is_plain(text, options.encoding)
            && format_of_whole(text, given_format(input, options))? == Format::Eids,
        "only uncompressed EIDS in UTF-8 can be indexed; --install=NAME converts and indexes this"
    );
    ensure!(!Utf8Counts::is_other_encoding(text), NotUtf8);
    Ok(indexable)
}
