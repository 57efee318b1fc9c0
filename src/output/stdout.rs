//! Standard output, without the standard library's buffer and with a larger pipe for long output.

use std::io::{self, IsTerminal, Write};

use crate::system::{ConsoleText, duplicate};

/// What a pipe holds by default. Shorter output can't fill one, so it is spared the system call
/// that enlarges it.
const DEFAULT_PIPE_BYTES: usize = 64 << 10;

/// The size to ask for. It holds several of our largest writes, and is within the 1 MiB that Linux
/// allows an ordinary user by default.
#[cfg(target_os = "linux")]
const ENLARGED_PIPE_BYTES: libc::c_int = 512 << 10;

/// A writer that sends each write straight to standard output.
pub struct UnbufferedStdout {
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
