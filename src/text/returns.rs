//! Texts whose lines end in CR, as on the old Macintosh. Each CR becomes an LF, which moves no offset.

use std::io::{self, Read};

use memchr::{memchr, memchr2};

/// Whether the text has a CR and no LF. In any other text, a CR is part of its line, as it is for grep.
pub fn has_only_returns(text: &[u8]) -> bool {
    memchr2(b'\n', b'\r', text).is_some_and(|first_break| memchr(b'\n', &text[first_break..]).is_none())
}

pub fn replace_returns(text: &mut [u8]) {
    for byte in text {
        *byte = if *byte == b'\r' { b'\n' } else { *byte };
    }
}

pub struct ReturnsAsLineFeeds<R>(pub R);

impl<R: Read> Read for ReturnsAsLineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        replace_returns(&mut buffer[..count]);
        Ok(count)
    }
}
