//! Buffered output.

use std::io::{self, Write};
use std::{error, fmt};

/// Small enough to stay in the cache and touch few fresh pages, and half of what a pipe holds.
const BUFFER_BYTES: usize = 32 << 10;
/// Long output is written in larger pieces, since each write wakes the reader.
const LARGE_BUFFER_BYTES: usize = 128 << 10;
const LONG_OUTPUT_BYTES: usize = 2 << 20;
const PIPE_BYTES: usize = 64 << 10;
#[cfg(target_os = "linux")]
const WIDE_PIPE_BYTES: libc::c_int = 512 << 10;

/// Output could not be written. Unlike other errors, this ends the whole run.
#[derive(Debug)]
pub struct WriteError(io::Error);

impl WriteError {
    /// The reader has gone, which is its right.
    pub fn is_closed_pipe(&self) -> bool {
        self.0.kind() == io::ErrorKind::BrokenPipe
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        WriteError(error)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "write error: {}", self.0)
    }
}

impl error::Error for WriteError {}

#[derive(Default)]
pub struct Out {
    pub buffer: Vec<u8>,
    /// With none, everything stays in the buffer.
    target: Option<Box<dyn Write>>,
    flushed: usize,
}

impl Out {
    pub fn to(target: impl Write + 'static) -> Out {
        Out { buffer: Vec::with_capacity(BUFFER_BYTES + 1024), target: Some(Box::new(target)), flushed: 0 }
    }

    pub fn stdout() -> Out {
        Out::to(Stdout { stream: unbuffered_stdout(), sent: 0 })
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        if bytes.len() >= BUFFER_BYTES && self.target.is_some() {
            return self.write_through(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        self.spill()
    }

    #[cold]
    fn write_through(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.flush()?;
        self.target.iter_mut().try_for_each(|target| Ok(target.write_all(bytes)?))
    }

    pub fn line(&mut self, text: impl fmt::Display) -> Result<(), WriteError> {
        self.push(format!("{text}\n").as_bytes())
    }

    /// Writes the buffer if it is full.
    #[inline]
    pub fn spill(&mut self) -> Result<(), WriteError> {
        let full = if self.flushed < LONG_OUTPUT_BYTES { BUFFER_BYTES } else { LARGE_BUFFER_BYTES };
        if self.buffer.len() >= full { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), WriteError> {
        if let Some(target) = self.target.as_mut().filter(|_| !self.buffer.is_empty()) {
            let written = target.write_all(&self.buffer);
            self.flushed = self.flushed.saturating_add(self.buffer.len());
            self.buffer.clear();
            written?;
        }
        Ok(())
    }
}

/// For writers that know nothing of [`WriteError`].
impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map(|()| bytes.len()).map_err(|error| error.0)
    }

    fn flush(&mut self) -> io::Result<()> {
        Out::flush(self).map_err(|error| error.0)
    }
}

struct Stdout {
    stream: Box<dyn Write>,
    sent: usize,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let before = self.sent;
        self.sent = before.saturating_add(bytes.len());
        if before <= PIPE_BYTES && self.sent > PIPE_BYTES {
            widen_pipe();
        }
        self.stream.write_all(bytes)?;
        self.flush().map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Each time a pipe fills, the writer sleeps and the reader wakes, which costs more than the copying.
fn widen_pipe() {
    // SAFETY: this only sets a size, and fails harmlessly where the output is no pipe.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, WIDE_PIPE_BYTES);
    }
}

/// The standard library's own would split each write at its last line break, and hide the error of
/// a descriptor that is not open for writing.
fn unbuffered_stdout() -> Box<dyn Write> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}
