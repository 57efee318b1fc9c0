//! Puts a question to the terminal that standard output is. A port to another system replaces this file's
//! two functions, and until then that system's terminals are asked nothing.

#[cfg(not(unix))]
pub use elsewhere::{ask, cell_size};
#[cfg(unix)]
pub use unix::{ask, cell_size};

#[cfg(not(unix))]
mod elsewhere {
    pub fn ask(
        _question: &str,
        _is_complete: impl Fn(&[u8]) -> bool,
        _patience: std::time::Duration,
    ) -> Vec<u8> {
        Vec::new()
    }

    pub fn cell_size() -> Option<[usize; 2]> {
        None
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{self, Read, Write};
    use std::os::fd::AsFd;
    use std::time::{Duration, Instant};

    use rustix::fs::OFlags;
    use rustix::process::{self, Signal};
    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    use crate::support::system::interruption::OnInterruption;

    /// How long one read waits, in the tenths of a second that terminals count in.
    const READ_TIMEOUT: u8 = 1;

    /// Sends the question, and returns what the terminal says until that is complete or the patience runs out.
    /// It is empty if the terminal can't be asked.
    pub fn ask(question: &str, is_complete: impl Fn(&[u8]) -> bool, patience: Duration) -> Vec<u8> {
        let Ok(Some(mut terminal)) = SilencedTerminal::open() else { return Vec::new() };
        let answer = terminal.converse(question, is_complete, patience).unwrap_or_default();
        let interrupt = terminal.interrupt_key();
        drop(terminal);

        // The key had to wait until the terminal was as it had been.
        if interrupt.is_some_and(|key| answer.contains(&key)) {
            let _ = process::kill_current_process_group(Signal::INT);
        }
        answer
    }

    /// The width and the height of a cell in pixels, if the system has been told them.
    pub fn cell_size() -> Option<[usize; 2]> {
        let size = termios::tcgetwinsize(io::stdout()).ok()?;
        let width = size.ws_xpixel.checked_div(size.ws_col)?;
        let height = size.ws_ypixel.checked_div(size.ws_row)?;
        Some([width.into(), height.into()])
    }

    /// A terminal that neither echoes nor waits for whole lines, until this is dropped.
    struct SilencedTerminal {
        file: File,
        original: Termios,
        _restoration: OnInterruption,
    }

    impl SilencedTerminal {
        /// Standard input may be a pipe, so the answer is read from standard output, which a shell opens both ways.
        fn open() -> io::Result<Option<SilencedTerminal>> {
            let file = File::from(io::stdout().as_fd().try_clone_to_owned()?);
            let is_readable = rustix::fs::fcntl_getfl(&file)? & OFlags::RWMODE == OFlags::RDWR;
            // A job in the background would be stopped for touching the terminal.
            let is_in_background = termios::tcgetpgrp(&file).is_ok_and(|group| group != process::getpgrp());
            if !is_readable || is_in_background {
                return Ok(None);
            }

            let original = termios::tcgetattr(&file)?;
            let mut silenced = original.clone();
            silenced.local_modes -= LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
            silenced.special_codes[SpecialCodeIndex::VMIN] = 0;
            silenced.special_codes[SpecialCodeIndex::VTIME] = READ_TIMEOUT;
            let restoration = OnInterruption::restore_terminal(original.clone());
            termios::tcsetattr(&file, OptionalActions::Now, &silenced)?;
            Ok(Some(SilencedTerminal { file, original, _restoration: restoration }))
        }

        fn converse(
            &mut self,
            question: &str,
            is_complete: impl Fn(&[u8]) -> bool,
            patience: Duration,
        ) -> io::Result<Vec<u8>> {
            let mut answer = Vec::new();
            // What has been typed ahead lies before any answer, and could not be put back once it was read.
            if rustix::io::ioctl_fionread(&self.file)? > 0 {
                return Ok(answer);
            }

            self.file.write_all(question.as_bytes())?;
            let deadline = Instant::now() + patience;
            while Instant::now() < deadline && !is_complete(&answer) {
                // One byte at a time, so that whatever is typed after the answer stays for the shell.
                let mut byte = [0];
                match self.file.read(&mut byte) {
                    Ok(count) => answer.extend_from_slice(&byte[..count]),
                    Err(error)
                        if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {
                    }
                    Err(error) => return Err(error),
                }
            }
            Ok(answer)
        }

        fn interrupt_key(&self) -> Option<u8> {
            let key = self.original.special_codes[SpecialCodeIndex::VINTR];
            (self.original.local_modes.contains(LocalModes::ISIG) && key != 0).then_some(key)
        }
    }

    impl Drop for SilencedTerminal {
        fn drop(&mut self) {
            // This fails only if the terminal has gone.
            let _ = termios::tcsetattr(&self.file, OptionalActions::Now, &self.original);
        }
    }
}
