//! Tells whether two names, or a name and a stream, are the same file.

use std::path::Path;

use super::stream::{AsStream, duplicate};

/// What no other file has. Only a regular file has one: a terminal or a pipe may be read and written at once.
#[derive(Clone, Copy, Debug)]
pub struct FileId {
    pub(super) volume: u64,
    pub(super) number: u128,
}

impl FileId {
    /// A number that the same file always has. Two files on different volumes may have it too.
    pub fn number(self) -> u128 {
        self.number
    }

    pub fn is_same_as(self, other: Option<FileId>) -> bool {
        let Some(other) = other else { return false };
        // Wine doesn't know the volume of a file that a Unix shell has opened.
        let is_volume_unknown = cfg!(windows) && (self.volume == 0 || other.volume == 0);
        self.number == other.number && (self.volume == other.volume || is_volume_unknown)
    }
}

#[cfg(unix)]
impl FileId {
    pub fn of_stream(stream: impl AsStream) -> Option<FileId> {
        FileId::of_metadata(&duplicate(stream).ok()?.metadata().ok()?)
    }

    /// This opens nothing, since opening a FIFO would wait for a writer.
    pub fn of_path(path: &Path) -> Option<FileId> {
        FileId::of_metadata(&path.metadata().ok()?)
    }

    pub(super) fn of_metadata(metadata: &std::fs::Metadata) -> Option<FileId> {
        use std::os::unix::fs::MetadataExt;

        metadata.is_file().then(|| FileId { volume: metadata.dev(), number: metadata.ino().into() })
    }
}

#[cfg(windows)]
impl FileId {
    pub fn of_stream(stream: impl AsStream) -> Option<FileId> {
        let file = duplicate(stream).ok()?;
        if !super::stream::is_regular_file(&file) {
            return None;
        }
        let id = FileId::in_full(&file).or_else(|| FileId::in_64_bits(&file))?;
        // Some network drives give every file the number 0.
        (id.number != 0).then_some(id)
    }

    /// This asks for no access, so it works on a file that a shell has open for our output.
    pub fn of_path(path: &Path) -> Option<FileId> {
        use std::os::windows::fs::OpenOptionsExt;

        FileId::of_stream(std::fs::File::options().access_mode(0).open(path).ok()?)
    }

    /// ReFS needs all 128 bits to tell its files apart.
    fn in_full(file: &std::fs::File) -> Option<FileId> {
        use std::os::windows::io::AsRawHandle;

        use windows_sys::Win32::Storage::FileSystem::{
            FILE_ID_INFO, FileIdInfo, GetFileInformationByHandleEx,
        };

        let mut id = FILE_ID_INFO::default();
        let size = size_of_val(&id) as u32;
        // SAFETY: the handle is open, and `id` has the type and the size that this class of information needs.
        let outcome = unsafe {
            GetFileInformationByHandleEx(file.as_raw_handle(), FileIdInfo, (&raw mut id).cast(), size)
        };
        let number = u128::from_le_bytes(id.FileId.Identifier);
        (outcome != 0).then_some(FileId { volume: id.VolumeSerialNumber, number })
    }

    /// FAT has only this older form.
    fn in_64_bits(file: &std::fs::File) -> Option<FileId> {
        let information = winapi_util::file::information(file).ok()?;
        Some(FileId { volume: information.volume_serial_number(), number: information.file_index().into() })
    }
}
