//! The buffer that all output goes through, and the error of a failed write.

use std::io::{self, IsTerminal, Write};
use std::{error, fmt};

use crate::support::system::terminal_text::TextAndColours;
use crate::support::system::{ConsoleText, duplicate};

/// The buffer is written when it holds this much. That is little enough to stay in the cache and
/// touch few fresh pages, and it is half of what a pipe holds.
const BUFFER_BYTES: usize = 32 << 10;

/// Spare capacity, so that the result that fills the buffer seldom makes it grow.
const BUFFER_SLACK_BYTES: usize = 1024;

/// Long output is written in pieces of this size instead, since each write wakes the reader.
const LARGE_BUFFER_BYTES: usize = 128 << 10;

/// Output counts as long once this much has been written. The value trades the fresh pages of a
/// larger buffer against the writes that it saves.
const LONG_OUTPUT_BYTES: usize = 2 << 20;

/// The outcome of printing something.
pub type WriteResult = Result<(), WriteError>;

/// Output could not be written. Unlike other errors, this ends the whole run.
#[derive(Debug)]
pub struct WriteError(io::Error);

impl WriteError {
    /// Whether the reader has gone away, as `head` does. That is not a failure.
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

/// Buffered output.
///
/// Unlike a `BufWriter`, it exposes its buffer. A format can append many small pieces with no error
/// to check, and then call [`Out::flush_if_full`] once. Nothing is written when an `Out` is dropped.
#[derive(Default)]
pub struct Out {
    /// The bytes that have not been written yet.
    pub buffer: Vec<u8>,
    /// Where the bytes go. A default `Out` has no target, and keeps everything in its buffer.
    target: Option<Box<dyn Write>>,
    bytes_flushed: usize,
}

impl Out {
    pub fn to(target: impl Write + 'static) -> Out {
        Out {
            buffer: Vec::with_capacity(BUFFER_BYTES + BUFFER_SLACK_BYTES),
            target: Some(Box::new(target)),
            bytes_flushed: 0,
        }
    }

    /// Standard output. A terminal is sent nothing but text and colours, whatever the inputs have in them.
    pub fn stdout() -> Out {
        if io::stdout().is_terminal() {
            Out::to(TextAndColours(UnbufferedStdout::new()))
        } else {
            Out::unguarded_stdout()
        }
    }

    /// Standard output for a printer that has sequences of its own, and so escapes its users' text itself.
    pub fn unguarded_stdout() -> Out {
        Out::to(UnbufferedStdout::new())
    }

    /// Appends `bytes`, and writes the buffer if that fills it.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) -> WriteResult {
        if bytes.len() >= BUFFER_BYTES && self.target.is_some() {
            return self.write_through(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        self.flush_if_full()
    }

    /// Writes a piece that would fill the buffer by itself, without copying it there.
    #[cold]
    fn write_through(&mut self, bytes: &[u8]) -> WriteResult {
        self.flush()?;
        if let Some(target) = &mut self.target {
            target.write_all(bytes)?;
        }
        Ok(())
    }

    /// Appends `text` and a line break.
    pub fn line(&mut self, text: impl fmt::Display) -> WriteResult {
        self.push(format!("{text}\n").as_bytes())
    }

    /// Writes the buffer if it is full.
    #[inline]
    pub fn flush_if_full(&mut self) -> WriteResult {
        let limit = if self.bytes_flushed < LONG_OUTPUT_BYTES { BUFFER_BYTES } else { LARGE_BUFFER_BYTES };
        if self.buffer.len() >= limit { self.flush() } else { Ok(()) }
    }

    /// Writes whatever is in the buffer.
    pub fn flush(&mut self) -> WriteResult {
        let Some(target) = &mut self.target else {
            return Ok(());
        };
        if self.buffer.is_empty() {
            return Ok(());
        }

        // The buffer is emptied even if the write fails, so that no byte is sent twice.
        let outcome = target.write_all(&self.buffer);
        self.bytes_flushed = self.bytes_flushed.saturating_add(self.buffer.len());
        self.buffer.clear();
        outcome.map_err(WriteError)
    }
}

/// Lets code that knows nothing of [`WriteError`] write to an `Out`.
impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map_err(|WriteError(error)| error)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Out::flush(self).map_err(|WriteError(error)| error)
    }
}

// Standard output, without the standard library's buffer and with a larger pipe for long output.

/// What a pipe holds by default. Shorter output can't fill one, so it is spared the system call
/// that enlarges it.
const DEFAULT_PIPE_BYTES: usize = 64 << 10;

/// The size to ask for. It holds several of our largest writes, and is within the 1 MiB that Linux
/// allows an ordinary user by default.
#[cfg(target_os = "linux")]
const ENLARGED_PIPE_BYTES: libc::c_int = 512 << 10;

/// A writer that sends each write straight to standard output.
struct UnbufferedStdout {
    stream: Box<dyn Write>,
    bytes_sent: usize,
}

impl UnbufferedStdout {
    pub fn new() -> Self {
        UnbufferedStdout { stream: open_stream(), bytes_sent: 0 }
    }
}

impl Write for UnbufferedStdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let fitted_in_pipe = self.bytes_sent <= DEFAULT_PIPE_BYTES;
        self.bytes_sent = self.bytes_sent.saturating_add(bytes.len());
        if fitted_in_pipe && self.bytes_sent > DEFAULT_PIPE_BYTES {
            enlarge_pipe();
        }

        self.stream.write_all(bytes)?;
        self.flush()?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Asks for a larger pipe, if standard output is one.
///
/// Each time a pipe fills, the writer sleeps and the reader wakes, which costs more than the copying.
fn enlarge_pipe() {
    // SAFETY: The call takes no pointer. It only sets a size, and fails harmlessly if the output is
    // not a pipe.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, ENLARGED_PIPE_BYTES);
    }
}

/// Opens standard output as a plain file, where that is possible.
///
/// [`io::Stdout`] would split each write at its last line break, and would hide the error of a
/// descriptor that is not open for writing.
fn open_stream() -> Box<dyn Write> {
    if cfg!(windows) && io::stdout().is_terminal() {
        // Only the standard library's stream converts UTF-8 for a console.
        return Box::new(ConsoleText::new(io::stdout()));
    }
    match duplicate(io::stdout()) {
        Ok(file) => Box::new(file),
        Err(_) => Box::new(io::stdout()),
    }
}
