//! Reads one gzip member after another. Like zgrep, it allows other bytes after the last.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::problem::{Problem, ProblemListener, Severity};
use super::stream::{READ_BYTES, Stream};

pub const GZIP_SIGNATURE: [u8; 2] = [0x1F, 0x8B];

type GzipMember = GzDecoder<BufReader<Stream>>;

pub struct Gunzip {
    /// The member that is being read, or `None` after the last.
    member: Option<GzipMember>,
    name: String,
    on_problem: ProblemListener,
}

impl Gunzip {
    pub fn new(stream: Stream, name: &str, on_problem: ProblemListener) -> Self {
        let member = GzDecoder::new(BufReader::with_capacity(READ_BYTES, stream));
        Gunzip { member: Some(member), name: name.into(), on_problem }
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(finished) = self.member.take() {
                self.member = self.next_member(finished.into_inner())?;
            }
        }
        Ok(0)
    }

    fn next_member(&self, mut rest: BufReader<Stream>) -> io::Result<Option<GzipMember>> {
        skip_padding(&mut rest)?;
        let next = rest.fill_buf()?;
        if next.is_empty() {
            return Ok(None);
        }
        // Only the first byte of the signature may have arrived.
        let start = &next[..next.len().min(GZIP_SIGNATURE.len())];
        if GZIP_SIGNATURE.starts_with(start) {
            return Ok(Some(GzDecoder::new(rest)));
        }
        let message = format!("{}: what follows the end of the gzip data is ignored", self.name);
        (self.on_problem)(&Problem::new(Severity::Remark, message));
        Ok(None)
    }
}

/// Tapes, editors and DOS leave these bytes at the end of a file.
fn skip_padding(stream: &mut impl BufRead) -> io::Result<()> {
    let is_padding = |byte: &&u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1A | 0xFF);
    loop {
        let length = stream.fill_buf()?.iter().take_while(is_padding).count();
        if length == 0 {
            return Ok(());
        }
        stream.consume(length);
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
