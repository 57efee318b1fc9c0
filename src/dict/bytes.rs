//! The whole of a file, in memory one way or another.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;

/// Below this, reading is cheaper than mapping.
const LEAST_MAPPED: u64 = 32 << 10;
/// For what must be read whole, so that an endless pipe or a gzip bomb ends in a message.
const MAX_READ: u64 = 512 << 20;

#[derive(Debug)]
pub enum Bytes {
    Mapped(Mmap),
    Owned(Vec<u8>),
}

impl Bytes {
    /// `None` for a file that must be read as a stream: a pipe, a device, or one that can't be mapped.
    pub fn of_file(file: &File, metadata: &std::fs::Metadata) -> io::Result<Option<Bytes>> {
        if !metadata.is_file() {
            return Ok(None);
        }
        if metadata.len() < LEAST_MAPPED {
            return Bytes::read_all(file).map(Some);
        }
        // SAFETY: the map is read-only, and is only ever read as bytes, with bounds checks. That
        // holds while nobody rewrites the file in place, which docs/limits.md states; --install
        // renames a new file over it, which leaves this map as it was.
        Ok(unsafe { Mmap::map(file) }.ok().map(Bytes::Mapped))
    }

    pub fn of_path(path: &Path) -> io::Result<Bytes> {
        let file = File::open(path)?;
        Bytes::of_file(&file, &file.metadata()?)?.map_or_else(|| Bytes::read_all(file), Ok)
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
            Bytes::Mapped(map) => map,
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
