//! What the proof finds.

/// The plain lines at the start of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PlainRun {
    /// The length of the run in bytes. The run ends just after a line feed, or is empty.
    pub length: usize,
    /// The number of lines in the run.
    pub lines: u64,
    /// There is no point in trying again before this offset.
    pub examined: usize,
}

/// The proof, compiled for one set of instructions. It takes the text to be valid UTF-8.
pub type Kernel = fn(&[u8]) -> PlainRun;
