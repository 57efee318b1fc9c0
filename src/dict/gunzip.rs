//! Reads one gzip member after another. Like zgrep, it allows other bytes after the last.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::decode::{READ_BYTES, Stream};
use crate::diagnostic::warn;

pub const GZIP: [u8; 2] = [0x1F, 0x8B];

pub struct Gunzip {
    /// `None` after the last.
    member: Option<GzDecoder<BufReader<Stream>>>,
    name: String,
}

impl Gunzip {
    pub fn new(stream: Stream, name: &str) -> Self {
        Gunzip {
            member: Some(GzDecoder::new(BufReader::with_capacity(READ_BYTES, stream))),
            name: name.into(),
        }
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut();
            let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1A | 0xFF);
            while let padding @ 1.. = rest.fill_buf()?.iter().take_while(is_padding).count() {
                rest.consume(padding);
            }
            let next = rest.fill_buf()?;
            let has_more = !next.is_empty() && GZIP.starts_with(&next[..next.len().min(GZIP.len())]);
            if !has_more && !next.is_empty() {
                warn(format_args!("{}: what follows the end of the gzip data is ignored", self.name));
            }
            self.member =
                self.member.take().filter(|_| has_more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_members(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => io::Error::other("the gzip data is cut short"),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                io::Error::other(format!("the gzip data is damaged ({error})"))
            }
            _ => error,
        })
    }
}
