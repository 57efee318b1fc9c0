//! The whole of a file, in memory one way or another.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::ops::Deref;
use std::path::Path;

use memmap2::{Mmap, MmapMut};

/// Below this, reading is cheaper than mapping.
const LEAST_MAPPED: u64 = 32 << 10;
/// For what must be read whole, so that an endless pipe or a gzip bomb ends in a message.
const MAX_READ: u64 = 512 << 20;

const CHANGED: &str = "it was cut short or rewritten while it was read; search it again";
const COPY_ATTEMPTS: usize = 3;

/// How to keep a large file in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Holding {
    #[default]
    Mapped,
    /// For a process that lives long, and must not mind if the file is rewritten meanwhile.
    Copied,
}

#[derive(Debug)]
pub enum Bytes {
    /// With the file, and what it was like then.
    Mapped(Mmap, Box<(File, Metadata)>),
    /// In memory of its own, which is had in large pages where the system allows.
    Copied(MmapMut),
    Owned(Vec<u8>),
}

fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    (before.len(), before.modified().ok()) == (now.len(), now.modified().ok())
}

impl Bytes {
    /// Gives the file back if it must be read as a stream: a pipe, a device, or one that can't be mapped.
    pub fn of_file(
        file: File,
        metadata: Metadata,
        path: &Path,
        holding: Holding,
    ) -> io::Result<Result<Bytes, File>> {
        if !metadata.is_file() {
            return Ok(Err(file));
        }
        if holding == Holding::Copied && metadata.len() >= LEAST_MAPPED {
            return Bytes::copy(file, metadata).map(Ok);
        }
        if metadata.len() < LEAST_MAPPED {
            return Bytes::read_all(file).map(Ok);
        }
        // SAFETY: the map is read-only, and is only ever read as bytes, with bounds checks. If the
        // file is cut short, `truncation` ends the process; if it is rewritten, `verify` says so.
        let Ok(map) = (unsafe { Mmap::map(&file) }) else { return Ok(Err(file)) };
        #[cfg(unix)]
        super::truncation::watch(&map, format!("idsgrep: {}: {CHANGED}\n", path.display()));
        Ok(Ok(Bytes::Mapped(map, Box::new((file, metadata)))))
    }

    /// All from one version of the file.
    fn copy(mut file: File, mut before: Metadata) -> io::Result<Bytes> {
        for _ in 0..COPY_ATTEMPTS {
            let mut bytes = MmapMut::map_anon(before.len().try_into().map_err(io::Error::other)?)?;
            // Only for speed, so a refusal doesn't matter.
            #[cfg(target_os = "linux")]
            let _ = [memmap2::Advice::HugePage, memmap2::Advice::PopulateWrite]
                .map(|advice| bytes.advise(advice));
            let read = file.rewind().and_then(|()| file.read_exact(&mut bytes));
            let now = file.metadata()?;
            if is_unchanged(&std::mem::replace(&mut before, now), &before) {
                return read.map(|()| Bytes::Copied(bytes));
            }
        }
        Err(io::Error::other(CHANGED))
    }

    pub fn of_path(path: &Path, holding: Holding) -> io::Result<Bytes> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        Bytes::of_file(file, metadata, path, holding)?.or_else(Bytes::read_all)
    }

    /// Fails if a mapped file has changed other than by growing.
    pub fn verify(&self) -> anyhow::Result<()> {
        let Bytes::Mapped(_, source) = self else { return Ok(()) };
        let (before, now) = (&source.1, source.0.metadata()?);
        anyhow::ensure!(now.len() > before.len() || is_unchanged(before, &now), CHANGED);
        Ok(())
    }

    pub fn read_all(reader: impl Read) -> io::Result<Bytes> {
        let mut bytes = Vec::new();
        if reader.take(MAX_READ + 1).read_to_end(&mut bytes)? as u64 > MAX_READ {
            let limit = MAX_READ >> 20;
            return Err(io::Error::other(format!(
                "over the limit of {limit} MiB for what must be read whole"
            )));
        }
        Ok(Bytes::Owned(bytes))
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
