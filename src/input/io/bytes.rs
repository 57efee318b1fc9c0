//! The whole of a file, in memory one way or another.

use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read, Seek};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use memmap2::{Mmap, MmapMut};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::support::system::inputs;

/// Below this size, reading a file is cheaper than mapping it.
const LEAST_MAPPED_BYTES: u64 = 32 << 10;
/// The same for a file that is read from end to end, while other threads would be held up by each map.
const LARGE_FILE_BYTES: u64 = 1 << 20;
/// The limit on what must be read whole, so that an endless pipe or a gzip bomb ends in a message.
const MAX_READ_BYTES: u64 = 512 << 20;
/// A file that changes during so many attempts to copy it is taken never to rest.
const COPY_ATTEMPTS: usize = 3;
/// So much of each end of a map is hashed. It is many lines, but seldom more than one page to load.
const END_BYTES: usize = 2 << 10;

const CHANGED: &str = "it was cut short or rewritten while it was read; search it again";

/// How to keep a large file in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holding {
    Mapped,
    MappedIfLarge,
    /// A copy suits a process that lives long, and must not mind if the file is rewritten meanwhile.
    Copied,
}

#[derive(Debug)]
pub enum Bytes {
    Mapped(Mmap, Box<MappedFile>),
    /// A copy in memory of its own, which is had in large pages where the system allows.
    Copied(MmapMut),
    Owned(Vec<u8>),
}

/// What tells later whether the file behind a map has changed. The file itself is closed, since a
/// process may have far more maps than descriptors.
#[derive(Debug)]
pub struct MappedFile {
    path: PathBuf,
    when_mapped: Metadata,
    /// The hash of the map's two ends, as they were when it was made.
    ends: u64,
}

/// How a file can be read.
pub enum WholeOrStream {
    Whole(Bytes),
    /// The file is a pipe or a device, or can't be mapped.
    Stream(File),
}

fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    before.len() == now.len() && before.modified().ok() == now.modified().ok()
}

#[cfg(unix)]
fn is_same_file(before: &Metadata, now: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    before.dev() == now.dev() && before.ino() == now.ino()
}

#[cfg(not(unix))]
fn is_same_file(before: &Metadata, now: &Metadata) -> bool {
    before.created().ok() == now.created().ok()
}

/// A file that is added to keeps what it had at both ends. A rewritten one hardly ever does, since
/// a change in length anywhere moves all that comes after it.
fn hash_of_ends(bytes: &[u8]) -> u64 {
    let length = bytes.len().min(END_BYTES);
    xxh3_64_with_seed(&bytes[bytes.len() - length..], xxh3_64(&bytes[..length]))
}

impl Bytes {
    pub fn of_file(
        file: File,
        metadata: Metadata,
        path: &Path,
        holding: Holding,
    ) -> io::Result<WholeOrStream> {
        if !metadata.is_file() {
            return Ok(WholeOrStream::Stream(file));
        }
        let least_mapped =
            if holding == Holding::MappedIfLarge { LARGE_FILE_BYTES } else { LEAST_MAPPED_BYTES };
        if metadata.len() < least_mapped {
            return Ok(WholeOrStream::Whole(Bytes::read_small(file, metadata.len())?));
        }
        if holding == Holding::Copied {
            return Ok(WholeOrStream::Whole(Bytes::copy(file, metadata)?));
        }
        // SAFETY: the map is read-only, and is only ever read as bytes, with bounds checks. If the
        // file is cut short, `truncation` ends the process; if it is rewritten, `verify` says so.
        let Ok(map) = (unsafe { Mmap::map(&file) }) else { return Ok(WholeOrStream::Stream(file)) };
        #[cfg(unix)]
        super::truncation::watch(
            &map,
            crate::support::diagnostic::line_for_standard_error(&format!("{}: {CHANGED}", path.display())),
        );
        let source = MappedFile { path: path.into(), when_mapped: metadata, ends: hash_of_ends(&map) };
        Ok(WholeOrStream::Whole(Bytes::Mapped(map, Box::new(source))))
    }

    /// One read is nearly always enough. But a file such as those in /proc has more than its length says.
    fn read_small(file: File, length: u64) -> io::Result<Bytes> {
        let mut bytes = Vec::with_capacity(length as usize + 1);
        // The standard library would first clear the memory, or else read it in pieces.
        #[cfg(unix)]
        rustix::io::read(&file, rustix::buffer::spare_capacity(&mut bytes))?;
        #[cfg(not(unix))]
        (&file).take(length + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == length {
            Ok(Bytes::Owned(bytes))
        } else {
            Bytes::read_all(Cursor::new(bytes).chain(file))
        }
    }

    /// Copies one version of the file, and starts again if the file changes meanwhile.
    fn copy(mut file: File, mut before: Metadata) -> io::Result<Bytes> {
        for _ in 0..COPY_ATTEMPTS {
            let length = before.len().try_into().map_err(io::Error::other)?;
            let mut bytes = MmapMut::map_anon(length)?;
            #[cfg(target_os = "linux")]
            for advice in [memmap2::Advice::HugePage, memmap2::Advice::PopulateWrite] {
                // The advice is only for speed, so a refusal doesn't matter.
                let _ = bytes.advise(advice);
            }

            let outcome = file.rewind().and_then(|()| file.read_exact(&mut bytes));
            let after = file.metadata()?;
            if is_unchanged(&before, &after) {
                outcome?;
                return Ok(Bytes::Copied(bytes));
            }
            before = after;
        }
        Err(io::Error::other(CHANGED))
    }

    pub fn of_path(path: &Path, holding: Holding) -> io::Result<Bytes> {
        let file = inputs::open(path)?;
        let metadata = file.metadata()?;
        match Bytes::of_file(file, metadata, path, holding)? {
            WholeOrStream::Whole(bytes) => Ok(bytes),
            WholeOrStream::Stream(file) => Bytes::read_all(file),
        }
    }

    /// Fails if a mapped file has changed other than by being added to.
    pub fn verify(&self) -> anyhow::Result<()> {
        Ok(self.check_file()?)
    }

    fn check_file(&self) -> io::Result<()> {
        let Bytes::Mapped(_, source) = self else { return Ok(()) };
        // A file that has been removed or replaced lives on behind its map.
        if let Ok(now) = fs::metadata(&source.path)
            && is_same_file(&source.when_mapped, &now)
            && now.len() <= source.when_mapped.len()
            && !is_unchanged(&source.when_mapped, &now)
        {
            return Err(io::Error::other(CHANGED));
        }
        self.check_ends()
    }

    /// The part of [`Bytes::verify`] that needs no system call, and so can be done often.
    pub fn check_ends(&self) -> io::Result<()> {
        match self {
            Bytes::Mapped(map, source) if hash_of_ends(map) != source.ends => Err(io::Error::other(CHANGED)),
            _ => Ok(()),
        }
    }

    /// Reads the bytes as a stream, which fails if they are rewritten meanwhile.
    pub fn into_reader(self) -> impl Read {
        CheckedReader(Cursor::new(self))
    }

    pub fn read_all(reader: impl Read) -> io::Result<Bytes> {
        let mut bytes = Vec::new();
        reader.take(MAX_READ_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_READ_BYTES {
            let limit = MAX_READ_BYTES >> 20;
            return Err(io::Error::other(format!(
                "over the limit of {limit} MiB for what must be read whole"
            )));
        }
        Ok(Bytes::Owned(bytes))
    }
}

struct CheckedReader(Cursor<Bytes>);

impl Read for CheckedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        let bytes = self.0.get_ref();
        if count == 0 {
            bytes.check_file()?;
        } else {
            bytes.check_ends()?;
        }
        Ok(count)
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Mapped(map, _) => map,
            Bytes::Copied(map) => map,
            Bytes::Owned(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Bytes {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self
    }
}
