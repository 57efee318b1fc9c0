//! Reads a zip archive, such as an EPUB, as a folder of texts, and writes it again.

use std::fmt::{self, Debug, Formatter};
use std::io::{self, Cursor, Read, Seek, Write};
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use foldhash::HashMap;
use zip::{ZipArchive, ZipWriter};

use super::encoding::{Coding, decode_names};
use super::io::Bytes;

/// The limit on all that an archive unpacks to.
const MAX_UNPACKED_BYTES: u128 = 8 << 30;
/// The limit on one member, which is unpacked into memory.
const MAX_MEMBER_BYTES: u64 = 256 << 20;

/// The bytes of an archive, which its members share.
#[derive(Clone)]
struct Shared(Arc<Bytes>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub struct Archive {
    zip: ZipArchive<Cursor<Shared>>,
}

/// One file in an archive.
#[derive(Clone)]
pub struct Member {
    zip: ZipArchive<Cursor<Shared>>,
    /// Its place in the archive's own order.
    index: usize,
}

impl Archive {
    pub fn new(bytes: Bytes) -> Result<Archive> {
        let zip = ZipArchive::new(Cursor::new(Shared(Arc::new(bytes))))
            .map_err(|error| anyhow!("this zip archive is damaged or cut short ({error})"))?;
        let archive = Archive { zip };
        ensure!(
            archive.unpacked_bytes() <= MAX_UNPACKED_BYTES,
            "this zip archive unpacks to over the limit of {} GiB",
            MAX_UNPACKED_BYTES >> 30
        );
        Ok(archive)
    }

    /// What the members say that they come to. None is read past its own figure.
    pub fn unpacked_bytes(&self) -> u128 {
        let members = (0..self.zip.len()).filter_map(|index| self.zip.by_index_data(index).ok());
        members.map(|member| u128::from(member.size())).sum()
    }

    /// The files with their names, in the order in which those of a folder would come.
    pub fn members(&self, encoding: Option<Coding>) -> Vec<(String, Member)> {
        let entries =
            (0..self.zip.len()).filter_map(|index| Some((index, self.zip.by_index_data(index).ok()?)));
        let files: Vec<_> = entries.filter(|(_, entry)| entry.is_file()).collect();
        let raw_names: Vec<&[u8]> = files.iter().map(|(_, entry)| entry.name_raw()).collect();

        let mut members = Vec::new();
        for (name, &(index, _)) in decode_names(&raw_names, encoding).into_iter().zip(&files) {
            members.push((name, Member { zip: self.zip.clone(), index }));
        }
        members.sort_by(|(a, _), (b, _)| a.split('/').cmp(b.split('/')));
        members
    }

    /// Writes the archive again, in its own order. `rewrite` gives a member's new content, or `None` to keep it as it is packed.
    pub fn write_with(
        &self,
        out: impl Write + Seek,
        encoding: Option<Coding>,
        mut rewrite: impl FnMut(&str, Member) -> Result<Option<Vec<u8>>>,
    ) -> Result<()> {
        let mut files: HashMap<usize, (String, Member)> =
            self.members(encoding).into_iter().map(|(name, member)| (member.index, (name, member))).collect();
        let mut zip = self.zip.clone();
        let mut writer = ZipWriter::new(out);
        writer.set_raw_comment(zip.comment().into())?;
        for index in 0..zip.len() {
            let packed = zip.by_index_raw(index)?;
            let Some((name, member)) = files.remove(&index) else {
                writer.raw_copy_file(packed)?;
                continue;
            };
            match rewrite(&name, member)? {
                Some(content) => {
                    writer.start_file(name, packed.options())?;
                    writer.write_all(&content)?;
                }
                // The names of one folder must all be in one encoding.
                None if packed.name_raw() != name.as_bytes() => writer.raw_copy_file_rename(packed, name)?,
                None => writer.raw_copy_file(packed)?,
            }
        }
        Ok(writer.finish()?.flush()?)
    }
}

impl Member {
    pub fn unpack(&self) -> io::Result<Bytes> {
        let failure = |error: &dyn fmt::Display| io::Error::other(format!("it can't be unpacked ({error})"));
        let mut zip = self.zip.clone();
        let file = zip.by_index(self.index).map_err(|error| failure(&error))?;
        let size = file.size();
        if size > MAX_MEMBER_BYTES {
            let limit = MAX_MEMBER_BYTES >> 20;
            return Err(io::Error::other(format!(
                "over the limit of {limit} MiB for a member of an archive"
            )));
        }

        let mut bytes = Vec::with_capacity(size as usize);
        file.take(size + 1).read_to_end(&mut bytes).map_err(|error| failure(&error))?;
        if bytes.len() as u64 > size {
            return Err(failure(&"it is longer than the archive says"));
        }
        Ok(Bytes::Owned(bytes))
    }
}

/// An input's path already says which archive its member is in.
impl PartialEq for Member {
    fn eq(&self, other: &Member) -> bool {
        self.index == other.index
    }
}

impl Eq for Member {}

impl Debug for Member {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "member {}", self.index)
    }
}
