//! Opens a source as text of a known format, mapped if it can be and streamed if not.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::{error, fmt};

use anyhow::Result;

use super::bytes::{Bytes, Holding};
use super::decode::{self, NotUtf8, Peek, Stream};
use super::detect::{Format, SAMPLE_BYTES, Sample, detect};
use super::{ReadOptions, builtin, kanjivg};
use crate::eids::{Census, LineCounter};
use crate::index::Stamp;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Stdin,
    BuiltIn,
    /// `label` is what output calls it: its path, or less for one that `-d` found.
    File {
        path: PathBuf,
        label: PathBuf,
        is_installed: bool,
    },
}

impl Input {
    /// From an operand, where `-` is standard input.
    pub fn named(path: impl Into<PathBuf>) -> Input {
        let path = path.into();
        if path.as_os_str() == "-" {
            Input::Stdin
        } else {
            Input::File { label: path.clone(), path, is_installed: false }
        }
    }

    pub fn label(&self) -> &Path {
        match self {
            Input::Stdin => Path::new("-"),
            Input::BuiltIn => Path::new(builtin::NAME),
            Input::File { label, .. } => label,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> Cow<'_, str> {
        match self {
            Input::Stdin => "(standard input)".into(),
            Input::BuiltIn => builtin::NAME.into(),
            Input::File { path, .. } => path.to_string_lossy(),
        }
    }

    /// `--format` and `--encoding` describe the files that are named, not those that `-d` finds.
    pub(super) fn own_options(&self, options: &ReadOptions) -> ReadOptions {
        match self {
            Input::BuiltIn | Input::File { is_installed: true, .. } => {
                ReadOptions { format: None, encoding: None, ..options.clone() }
            }
            _ => options.clone(),
        }
    }

    pub fn has_eids_name(&self) -> bool {
        matches!(self, Input::File { path, .. } if path.as_os_str().as_encoded_bytes().ends_with(b".eids"))
    }

    /// The format that the user or its name has settled.
    fn given_format(&self, named: Option<Format>) -> Option<Format> {
        named.or(self.has_eids_name().then_some(Format::Eids))
    }

    /// All its text, for a file of patterns or characters, where no byte may be skipped.
    pub fn read_text(&self, most_bytes: usize) -> Result<String> {
        let stream = self.open(false, Holding::Mapped)?.into_stream().map_err(Unreadable)?;
        let mut text = Vec::new();
        decode::decode(stream, None, &self.name())?.take(most_bytes as u64 + 1).read_to_end(&mut text)?;
        anyhow::ensure!(text.len() <= most_bytes, "over the limit of {} MiB", most_bytes >> 20);
        let text = str::from_utf8(&text).map_err(|error| {
            let line = LineCounter::default().position(&text, error.valid_up_to()).line;
            anyhow::anyhow!("line {line} isn't UTF-8; save the file as that")
        })?;
        Ok(text.to_owned())
    }

    /// With `settle`, waits until the file's stamp can vouch for what is read.
    pub fn open(&self, settle: bool, holding: Holding) -> Result<Opened, Unreadable> {
        let path = match self {
            Input::Stdin => return Ok(Opened::Stream(Box::new(io::stdin()))),
            Input::BuiltIn => {
                return Ok(Opened::Whole { bytes: Bytes::Owned(builtin::text(None)), stamp: None });
            }
            Input::File { path, .. } => path,
        };
        let file = match File::open(path) {
            // Not every system opens a folder as a file.
            Err(_) if path.is_dir() => return open_folder(path),
            file => file?,
        };
        let settled = settle.then(|| Stamp::settled(&file));
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return open_folder(path);
        }
        let stamp =
            Stamp::of(&metadata).filter(|&stamp| settled.is_none_or(|settled| settled == Some(stamp)));
        Ok(match Bytes::of_file(file, metadata, path, holding)? {
            Ok(bytes) => Opened::Whole { bytes, stamp },
            Err(file) => Opened::Stream(Box::new(file)),
        })
    }
}

fn open_folder(path: &Path) -> Result<Opened, Unreadable> {
    let mut drawings = Vec::new();
    for entry in fs::read_dir(path)? {
        drawings.extend(Some(entry?.path()).filter(|path| kanjivg::is_drawing(path)));
    }
    if drawings.is_empty() {
        return Err(Unreadable(io::ErrorKind::IsADirectory.into()));
    }
    // By stem, so that each character comes before its variants.
    drawings.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    Ok(Opened::Drawings(drawings))
}

/// A file that can't be opened: the kind of trouble that `-s` keeps quiet about.
#[derive(Debug)]
pub struct Unreadable(pub io::Error);

impl Unreadable {
    pub fn is_folder(&self) -> bool {
        self.0.kind() == io::ErrorKind::IsADirectory
    }
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        Unreadable(error)
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_folder() {
            return write!(f, "Is a directory; name the files in it, or add -r");
        }
        let message = self.0.to_string();
        f.write_str(message.split(" (os error").next().unwrap_or(&message))
    }
}

impl error::Error for Unreadable {}

pub enum Opened {
    Whole {
        bytes: Bytes,
        stamp: Option<Stamp>,
    },
    Stream(Stream),
    /// A folder of KanjiVG's SVG files.
    Drawings(Vec<PathBuf>),
}

impl Opened {
    /// Decodes it, and tells its format.
    pub(super) fn identify(self, input: &Input, options: &ReadOptions) -> Result<(Opened, Format)> {
        let options = input.own_options(options);
        let given = input.given_format(options.format);
        let stream: Stream = match self {
            Opened::Drawings(_) => return Ok((self, Format::KanjiVg)),
            Opened::Whole { ref bytes, .. } if decode::is_plain(bytes, options.encoding) => {
                let format = detect_in_whole(bytes, given)?;
                return Ok((self, format));
            }
            Opened::Whole { bytes, .. } => Box::new(Cursor::new(bytes)),
            Opened::Stream(stream) => stream,
        };
        let mut peek = Peek::new(decode::decode(stream, options.encoding, &input.name())?);
        loop {
            // Short reads would otherwise have the same start examined over and over.
            let enough = peek.seen.len() + peek.seen.len() / 8 * usize::from(peek.seen.len() > 4096);
            while !peek.ended && peek.seen.len() <= enough {
                peek.see_more()?;
            }
            let sample = Sample { bytes: &peek.seen, is_everything: peek.ended };
            match detect(sample, given, || true) {
                // The verdict is on the whole, as it is for a file.
                Err(error) if error.is::<NotUtf8>() && !peek.ended => {
                    let bytes = Bytes::read_all(peek.into_stream()).map_err(|_| error)?;
                    let format = detect_in_whole(&bytes, given)?;
                    return Ok((Opened::Whole { bytes, stamp: None }, format));
                }
                Ok(None) => {}
                Ok(Some(format)) => return Ok((Opened::Stream(peek.into_stream()), format)),
                Err(error) => return Err(error),
            }
        }
    }

    pub fn into_stream(self) -> io::Result<Stream> {
        match self {
            Opened::Stream(stream) => Ok(stream),
            other => Ok(Box::new(Cursor::new(other.into_bytes()?))),
        }
    }

    /// The text of anything but a folder.
    pub(super) fn into_bytes(self) -> io::Result<Bytes> {
        match self {
            Opened::Whole { bytes, .. } => Ok(bytes),
            Opened::Stream(stream) => Bytes::read_all(stream),
            Opened::Drawings(_) => Err(io::ErrorKind::IsADirectory.into()),
        }
    }

    /// The bytes and their stamp, if this is EIDS that can be indexed as it lies.
    pub fn into_indexable(self, input: &Input, options: &ReadOptions) -> Result<(Bytes, Option<Stamp>)> {
        let (bytes, stamp) = match self {
            Opened::Whole { bytes, stamp } => (bytes, stamp),
            other => (other.into_bytes()?, None),
        };
        let given = input.given_format(options.format);
        anyhow::ensure!(
            decode::is_plain(&bytes, options.encoding) && detect_in_whole(&bytes, given)? == Format::Eids,
            "only uncompressed EIDS in UTF-8 can be indexed; --install=NAME converts and indexes this"
        );
        Ok((bytes, stamp))
    }
}

fn detect_in_whole(bytes: &[u8], given: Option<Format>) -> Result<Format> {
    let mut length = 4 << 10;
    loop {
        let sample =
            Sample { bytes: &bytes[..bytes.len().min(length)], is_everything: bytes.len() <= length };
        match detect(sample, given, || Census::is_other_encoding(bytes))? {
            Some(format) => return Ok(format),
            None => length = SAMPLE_BYTES.min(length * 8),
        }
    }
}
