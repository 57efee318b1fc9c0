//! What a terminal or a console can do.

use std::io::{self, IsTerminal};

use terminal_size::{Height, Width, terminal_size_of};

/// A terminal's size in cells. What is not known is 0.
#[derive(Default)]
pub struct ScreenSize {
    pub width: usize,
    pub height: usize,
}

/// The size of the terminal that standard output is.
pub fn screen_size() -> ScreenSize {
    match terminal_size_of(io::stdout()) {
        Some((Width(width), Height(height))) => ScreenSize { width: width.into(), height: height.into() },
        None => ScreenSize::default(),
    }
}

/// Makes standard output ready for escape sequences. Returns false if it is a console that would print them as text.
pub fn prepare_output_for_escapes() -> bool {
    switch_to_escapes(io::stdout())
}

/// Whether standard error is a terminal that acts on escape sequences, which this sees to if it can.
pub fn prepare_errors_for_escapes() -> bool {
    io::stderr().is_terminal() && switch_to_escapes(io::stderr())
}

#[cfg(unix)]
fn switch_to_escapes(_: impl IsTerminal) -> bool {
    true
}

/// The classic console has understood escape sequences since Windows 10, but only once it is asked to.
#[cfg(windows)]
fn switch_to_escapes(stream: impl winapi_util::AsHandleRef) -> bool {
    use winapi_util::console::{mode, set_mode};
    use windows_sys::Win32::System::Console::ENABLE_VIRTUAL_TERMINAL_PROCESSING;

    // What has no mode is no console. It is a file, or a pipe to a terminal such as Git Bash's.
    let Ok(current) = mode(stream.as_handle_ref()) else { return true };
    set_mode(stream.as_handle_ref(), current | ENABLE_VIRTUAL_TERMINAL_PROCESSING).is_ok()
}
