//! Ways to read a stream that never wait for more of it than they must.
//!
//! A pipe may stay open for as long as its writer likes, and each entry is due as soon as it has arrived.

use std::io::{self, Cursor, ErrorKind, Read};

/// What a pipe holds, so one read can empty it.
pub const READ_BYTES: usize = 64 << 10;

pub type Stream = Box<dyn Read>;

/// Appends what one read gives, and returns how much that is. Zero is the end of the stream.
pub fn read_some(stream: &mut dyn Read, buffer: &mut Vec<u8>) -> io::Result<usize> {
    let filled = buffer.len();
    buffer.resize(filled + READ_BYTES, 0);
    let outcome = loop {
        match stream.read(&mut buffer[filled..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    let count = *outcome.as_ref().unwrap_or(&0);
    buffer.truncate(filled + count);
    outcome
}

/// A stream whose start can be looked at, and is then read again.
pub struct Peek {
    stream: Stream,
    pub seen: Vec<u8>,
    pub has_ended: bool,
}

impl Peek {
    pub fn new(stream: Stream) -> Peek {
        Peek { stream, seen: Vec::new(), has_ended: false }
    }

    pub fn see_more(&mut self) -> io::Result<()> {
        self.has_ended = read_some(&mut self.stream, &mut self.seen)? == 0;
        Ok(())
    }

    /// The whole stream, from its first byte.
    pub fn into_stream(self) -> Stream {
        // A terminal gives its end only once, and would wait for more if it were read again.
        let rest = if self.has_ended { Box::new(io::empty()) } else { self.stream };
        Box::new(Cursor::new(self.seen).chain(rest))
    }
}

/// Turns one kind of text into another, a piece at a time.
pub trait Convert {
    /// Appends to `output` what it can make of `input`, and removes from `input` what it has used.
    /// What it leaves comes again, with more after it. What it appends before it fails is still read.
    fn convert(&mut self, input: &mut Vec<u8>, is_last: bool, output: &mut Vec<u8>) -> io::Result<()>;
}

/// A stream that is converted as it is read.
pub struct Converted<C> {
    /// The source, until it has ended or the converter has failed.
    source: Option<Stream>,
    converter: C,
    unconverted: Vec<u8>,
    ready: Cursor<Vec<u8>>,
    /// The converter's error, which is due once the text before it has been read.
    failure: Option<io::Error>,
}

impl<C: Convert> Converted<C> {
    pub fn new(source: Stream, converter: C) -> Self {
        Converted {
            source: Some(source),
            converter,
            unconverted: Vec::new(),
            ready: Cursor::default(),
            failure: None,
        }
    }

    fn refill(&mut self, mut source: Stream) -> io::Result<()> {
        let is_last = read_some(&mut source, &mut self.unconverted)? == 0;
        let mut output = Vec::new();
        self.failure = self.converter.convert(&mut self.unconverted, is_last, &mut output).err();
        self.ready = Cursor::new(output);
        if !is_last && self.failure.is_none() {
            self.source = Some(source);
        }
        Ok(())
    }
}

impl<C: Convert> Read for Converted<C> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(failure) = self.failure.take() {
                return Err(failure);
            }
            match self.source.take() {
                Some(source) => self.refill(source)?,
                None => return Ok(0),
            }
        }
    }
}
