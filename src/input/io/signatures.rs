//! The kinds of file that their first bytes show to be no dictionary.

/// A zip archive starts so, and with it a workbook and an EPUB.
pub const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

pub struct FileKind {
    offset: usize,
    magic: &'static [u8],
    /// What the file is and what to do about it, to follow "this is".
    pub description: &'static str,
    /// The file may have text in it, of which a search of its bytes would find little or nothing.
    pub hides_text: bool,
}

const fn packed(offset: usize, magic: &'static [u8], description: &'static str) -> FileKind {
    FileKind { offset, magic, description, hides_text: true }
}

const fn other(magic: &'static [u8], description: &'static str) -> FileKind {
    FileKind { offset: 0, magic, description, hides_text: false }
}

static KINDS: [FileKind; 15] = [
    packed(
        0,
        ZIP_SIGNATURE,
        "a zip archive or a spreadsheet; unpack it, or read it as a table if it is .xlsx",
    ),
    packed(257, b"ustar\0", "a tar archive; unpack it"),
    packed(257, b"ustar  \0", "a tar archive; unpack it"),
    packed(0, b"\xFD7zXZ", "compressed with xz; unpack it"),
    packed(4, b"1AY&SY", "compressed with bzip2; unpack it"),
    packed(0, b"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"),
    packed(0, b"7z\xBC\xAF", "a 7z archive; unpack it"),
    packed(0, b"Rar!\x1A\x07", "a RAR archive; unpack it"),
    packed(0, b"%PDF-", "a PDF; take its text out first"),
    other(
        b"\xD0\xCF\x11\xE0",
        "an old or encrypted Office document; save it as CSV, or as .xlsx with no password",
    ),
    // One layer of gzip has been taken off by now.
    other(b"\x1F\x8B", "gzipped twice; unpack it"),
    other(b"SQLite format", "an SQLite database; export a table of characters and their IDS"),
    other(b"{\\rtf", "rich text; save it as plain text"),
    other(b"\x89IDSbvec", "an index; name the .eids file beside it"),
    other(b"\x7FELF", "a program"),
];

/// The kind of the file that starts with these bytes.
pub fn file_kind(start: &[u8]) -> Option<&'static FileKind> {
    KINDS.iter().find(|kind| start.get(kind.offset..).is_some_and(|rest| rest.starts_with(kind.magic)))
}
