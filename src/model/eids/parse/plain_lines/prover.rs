//! Chooses a kernel for the proof, and makes the checks that the kernels leave out.

use super::run::{Kernel, PlainRun};

/// The most bytes that one run may have. So few bytes can't nest past the parser's limit, since
/// each level of a plain line takes an operator and a sibling. So the proof need not count depth.
const MAX_RUN_BYTES: usize = 32 << 10;

/// A way to find plain lines that this CPU can run.
#[derive(Clone, Copy)]
pub struct PlainProver {
    kernel: Kernel,
}

impl PlainProver {
    /// The provers that this CPU can run, slowest first. There may be none.
    pub fn available() -> impl Iterator<Item = PlainProver> {
        let kernels: [Option<Kernel>; _] = [
            #[cfg(test)]
            Some(super::portable::plain_run),
            #[cfg(target_arch = "x86_64")]
            super::x86::avx2_kernel(),
            #[cfg(target_arch = "aarch64")]
            super::neon::kernel(),
        ];
        kernels.into_iter().flatten().map(|kernel| PlainProver { kernel })
    }

    /// The plain lines at the start of `text`, which is the start of an entry.
    pub fn plain_run(self, text: &[u8]) -> PlainRun {
        let text = &text[..text.len().min(MAX_RUN_BYTES)];
        let run = (self.kernel)(text);

        if simdutf8::basic::from_utf8(&text[..run.length]).is_err() {
            return PlainRun { length: 0, lines: 0, examined: run.examined.max(run.length) };
        }
        run
    }
}
