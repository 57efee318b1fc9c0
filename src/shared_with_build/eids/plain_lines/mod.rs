//! Proves, 64 bytes at a time and without building trees, that a run of lines is *plain*.
//!
//! A plain line is exactly one sound entry, in valid UTF-8 with no escapes, in which every
//! semicolon leaf has a head. So each of its heads and functors is spelt out in its bytes, and a
//! search may skip it unparsed if it lacks the text that a match needs. The proof covers only the
//! syntax that real dictionaries use, and needs AVX2 or AVX-512. Everything else is left to the parser.

#[cfg(test)]
mod portable;
#[cfg(any(test, target_arch = "x86_64"))]
mod proof;
#[cfg(target_arch = "x86_64")]
mod x86;

/// So few bytes can't nest past the limit.
const MAX_RUN_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PlainRun {
    /// It ends just after a line feed, or is empty.
    pub length: usize,
    pub lines: u64,
    /// There is no point in trying again before this offset.
    pub examined: usize,
}

/// Finds the plain lines at the start of a text, taking it to be UTF-8.
type Kernel = fn(&[u8]) -> PlainRun;

#[derive(Clone, Copy)]
pub struct PlainProver(Kernel);

impl PlainProver {
    /// Those that this CPU can run, slowest first. There may be none.
    pub fn available() -> impl Iterator<Item = PlainProver> {
        #[cfg(target_arch = "x86_64")]
        let kernels = [x86::avx2(), x86::avx512()];
        #[cfg(not(target_arch = "x86_64"))]
        let kernels: [Option<Kernel>; 0] = [];
        #[cfg(test)]
        let kernels = [&[Some(portable::plain_run as Kernel)][..], &kernels].concat();
        kernels.into_iter().flatten().map(PlainProver)
    }

    /// The plain lines at the start of `text`, which is the start of an entry.
    pub fn plain_run(self, text: &[u8]) -> PlainRun {
        let run = self.0(&text[..text.len().min(MAX_RUN_BYTES)]);
        match simdutf8::basic::from_utf8(&text[..run.length]) {
            Ok(_) => run,
            Err(_) => PlainRun { examined: run.examined.max(run.length), ..PlainRun::default() },
        }
    }
}
