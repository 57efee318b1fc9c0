//! Names a source of bytes, and opens it: mapped if it can be, and as a stream if not.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{error, fmt, fs};

use anyhow::{Context, Result, bail, ensure};

use super::archive::Member;
use super::encoding::{
    Coding, Content, ENCODING_ADVICE, Packing, check_for_lost_characters, transcode, unpack,
};
use super::formats;
use super::io::{
    Bytes, Holding, ProblemListener, Stream, WholeOrStream, current_stamp, has_wildcard, settled_stamp,
};
use super::options::ReadOptions;
use super::store::builtin;
use crate::model::eids::LineCounter;
use crate::model::index::Stamp;
use crate::support::system::{FileId, file_names, inputs};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Stdin,
    BuiltIn,
    File { path: PathBuf, found_by: FoundBy },
}

/// How a file came to be an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FoundBy {
    /// The user named it.
    Name,
    /// `-d` found it, and output calls it by this name.
    Installation(PathBuf),
    /// `-r` found it, so it is no pipe or device. So many components of its path are the folder that was named.
    Walk(usize),
    /// It is in an archive, and its path is that of the archive and then its own name.
    Archive(Box<Member>),
}

impl Input {
    /// The input that an operand names, where `-` is standard input.
    pub fn named(path: impl Into<PathBuf>) -> Input {
        let path = path.into();
        if path.as_os_str() == "-" { Input::Stdin } else { Input::file(path, FoundBy::Name) }
    }

    /// The file at this path, whatever its name.
    pub fn file(path: PathBuf, found_by: FoundBy) -> Input {
        Input::File { path, found_by }
    }

    /// What output calls the input.
    pub fn label(&self) -> &Path {
        match self {
            Input::Stdin => Path::new("-"),
            Input::BuiltIn => Path::new(builtin::NAME),
            Input::File { found_by: FoundBy::Installation(label), .. } => label,
            Input::File { path, .. } => path,
        }
    }

    /// Its name without its folder.
    pub fn file_name(&self) -> Cow<'_, str> {
        self.label().file_name().unwrap_or_default().to_string_lossy()
    }

    /// Its path from the folder that the user named, or just its name if they named the file.
    pub fn path_below_operand(&self) -> Option<PathBuf> {
        match self {
            Input::File { path, found_by: FoundBy::Walk(depth) } => {
                Some(path.components().skip(*depth).collect())
            }
            Input::File { path, .. } => path.file_name().map(PathBuf::from),
            Input::Stdin | Input::BuiltIn => None,
        }
    }

    /// What messages call the input.
    pub fn name(&self) -> Cow<'_, str> {
        match self {
            Input::Stdin => "(standard input)".into(),
            Input::BuiltIn => builtin::NAME.into(),
            Input::File { path, .. } => path.to_string_lossy(),
        }
    }

    /// The options that apply to this input. `--format` and `--encoding` describe the files that
    /// the user names, and not those that `-d` finds.
    pub fn own_options(&self, options: &ReadOptions) -> ReadOptions {
        match self {
            Input::BuiltIn | Input::File { found_by: FoundBy::Installation(_), .. } => {
                ReadOptions { format: None, encoding: None, ..options.clone() }
            }
            Input::Stdin | Input::File { .. } => options.clone(),
        }
    }

    /// Fails if the output would replace this input, which a search that ends early may never open.
    pub fn declare(&self) -> Result<()> {
        let Input::File { path, .. } = self else { return Ok(()) };
        inputs::declare(path).with_context(|| path.display().to_string())
    }

    /// Whether the user named this very input, and not a folder or an archive that has it.
    pub fn is_named(&self) -> bool {
        !matches!(self, Input::File { found_by: FoundBy::Walk(_) | FoundBy::Archive(_), .. })
    }

    pub fn is_member(&self) -> bool {
        self.as_member().is_some()
    }

    pub fn as_member(&self) -> Option<&Member> {
        match self {
            Input::File { found_by: FoundBy::Archive(member), .. } => Some(member),
            _ => None,
        }
    }

    /// Whether the input can be opened ahead of its turn, and again later, as a pipe can't.
    pub fn is_regular_file(&self) -> bool {
        matches!(self, Input::File { path, .. } if !self.is_named() || path.is_file())
    }

    pub fn is_same_file_as(&self, file: FileId) -> bool {
        match self {
            Input::Stdin => file.is_same_as(FileId::of_stream(io::stdin())),
            Input::BuiltIn => false,
            Input::File { path, .. } => file.is_same_as(FileId::of_path(path)),
        }
    }

    pub fn has_eids_name(&self) -> bool {
        matches!(self, Input::File { path, .. } if is_eids_name(path))
    }

    /// The text of this input, which has been opened, as a stream of UTF-8.
    pub fn unpack(
        &self,
        opened: Opened,
        packing: &Packing,
        content: Content,
        options: &ReadOptions,
    ) -> io::Result<Stream> {
        let stream = opened.into_stream()?;
        match packing {
            Packing::Encoded(charset, told) => Ok(transcode(stream, *charset, *told, 1)),
            _ => self.unpack_stream(stream, options.encoding, content, options.on_problem),
        }
    }

    pub fn unpack_stream(
        &self,
        mut stream: Stream,
        encoding: Option<Coding>,
        content: Content,
        on_problem: ProblemListener,
    ) -> io::Result<Stream> {
        if *self == Input::Stdin {
            stream = check_for_lost_characters(stream, content, on_problem)?;
        }
        unpack(stream, encoding, content, &self.name(), on_problem)
    }

    fn open_lines(
        &self,
        encoding: Option<Coding>,
        content: Content,
        on_problem: ProblemListener,
    ) -> Result<Stream> {
        let stream = self.open(Holding::Mapped)?.into_stream().map_err(Unreadable)?;
        Ok(self.unpack_stream(stream, encoding, content, on_problem)?)
    }

    /// The input's lines in UTF-8, each as soon as it has arrived. One that can't be decoded comes as it is.
    pub fn open_questions(&self, encoding: Option<Coding>, on_problem: ProblemListener) -> Result<Stream> {
        self.open_lines(encoding, Content::Questions, on_problem)
    }

    /// Reads a file of patterns or characters. Unlike a dictionary, it may have no invalid byte.
    pub fn read_text(
        &self,
        most_bytes: usize,
        encoding: Option<Coding>,
        on_problem: ProblemListener,
    ) -> Result<String> {
        let mut bytes = Vec::new();
        let stream = self.open_lines(encoding, Content::List, on_problem)?;
        stream.take(most_bytes as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= most_bytes, "over the limit of {} MiB", most_bytes >> 20);
        match String::from_utf8(bytes) {
            Ok(text) => Ok(text),
            Err(error) => {
                let position =
                    LineCounter::default().position(error.as_bytes(), error.utf8_error().valid_up_to());
                bail!("line {} isn't UTF-8; save the file as that, or {ENCODING_ADVICE}", position.line)
            }
        }
    }

    pub fn open(&self, holding: Holding) -> Result<Opened, Unreadable> {
        self.open_with_stamp(holding, Stamping::AsFound)
    }

    pub fn open_with_stamp(&self, holding: Holding, stamping: Stamping) -> Result<Opened, Unreadable> {
        match self {
            Input::Stdin => open_standard_input(),
            Input::BuiltIn => Ok(Opened::Whole { bytes: Bytes::Owned(builtin::text(None)), stamp: None }),
            Input::File { found_by: FoundBy::Archive(member), .. } => {
                Ok(Opened::Whole { bytes: member.unpack()?, stamp: None })
            }
            Input::File { path, .. } => open_path(path, holding, stamping),
        }
    }
}

pub fn is_eids_name(path: &Path) -> bool {
    file_names::has_suffix(path.as_os_str(), ".eids")
}

/// When to take a file's stamp, by which an index later knows the file again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stamping {
    AsFound,
    /// Wait until any further change would show in the stamp. An index may store only such a stamp.
    OnceSettled,
}

fn open_standard_input() -> Result<Opened, Unreadable> {
    // The standard library would take a descriptor that can't be read for an empty file.
    #[cfg(unix)]
    {
        // SAFETY: this call only asks about the descriptor, and takes no pointer.
        let flags = unsafe { libc::fcntl(libc::STDIN_FILENO, libc::F_GETFL) };
        if flags < 0 || flags & libc::O_ACCMODE == libc::O_WRONLY {
            return Err(Unreadable(io::Error::from_raw_os_error(libc::EBADF)));
        }
    }
    Ok(Opened::Stream(Box::new(io::stdin())))
}

fn open_path(path: &Path, holding: Holding, stamping: Stamping) -> Result<Opened, Unreadable> {
    let file = match inputs::open(path) {
        Ok(file) => file,
        // Not every system opens a folder as a file.
        Err(_) if path.is_dir() => return open_folder(path),
        Err(_) if has_wildcard(path) => return Err(Unreadable(io::Error::other("no file matches"))),
        Err(error) => return Err(Unreadable(error)),
    };
    let settled = if stamping == Stamping::OnceSettled { settled_stamp(&file) } else { None };
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return open_folder(path);
    }

    let mut stamp = current_stamp(&file, &metadata);
    if stamping == Stamping::OnceSettled && stamp != settled {
        stamp = None;
    }
    match Bytes::of_file(file, metadata, path, holding)? {
        WholeOrStream::Whole(bytes) => Ok(Opened::Whole { bytes, stamp }),
        WholeOrStream::Stream(file) => Ok(Opened::Stream(Box::new(file))),
    }
}

/// A folder is a dictionary if it holds KanjiVG's drawings.
fn open_folder(folder: &Path) -> Result<Opened, Unreadable> {
    let mut drawings = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if formats::is_kanjivg_file(&path) {
            drawings.push(path);
        }
    }
    if drawings.is_empty() {
        return Err(Unreadable::folder());
    }
    // Sorting by stem puts each character before its variants.
    drawings.sort_by(|a, b| a.file_stem().cmp(&b.file_stem()));
    Ok(Opened::Drawings(drawings))
}

/// The error for a file that can't be opened: the kind of trouble that `-s` keeps quiet about.
#[derive(Debug)]
pub struct Unreadable(pub io::Error);

impl Unreadable {
    pub fn folder() -> Unreadable {
        Unreadable(io::ErrorKind::IsADirectory.into())
    }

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
        // The error's number would tell a user nothing.
        let message = self.0.to_string();
        f.write_str(message.split(" (os error").next().unwrap_or(&message))
    }
}

impl error::Error for Unreadable {}

/// An input that has been opened.
pub enum Opened {
    /// A file that is all in memory.
    Whole {
        bytes: Bytes,
        stamp: Option<Stamp>,
    },
    Stream(Stream),
    /// The SVG files in a folder of KanjiVG's drawings.
    Drawings(Vec<PathBuf>),
}

impl Opened {
    pub fn into_stream(self) -> io::Result<Stream> {
        match self {
            Opened::Stream(stream) => Ok(stream),
            other => Ok(Box::new(other.into_bytes()?.into_reader())),
        }
    }

    /// Reads all of it. A folder has no bytes, and is an error.
    pub fn into_bytes(self) -> io::Result<Bytes> {
        match self {
            Opened::Whole { bytes, .. } => Ok(bytes),
            Opened::Stream(stream) => Bytes::read_all(stream),
            Opened::Drawings(_) => Err(io::ErrorKind::IsADirectory.into()),
        }
    }
}
