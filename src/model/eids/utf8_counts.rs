//! Tells UTF-8 with a few stray invalid bytes, which are skipped, from text in another encoding.

/// Counts of the bytes in a text that say whether it is UTF-8.
#[derive(Clone, Copy, Debug, Default)]
pub struct Utf8Counts {
    non_ascii: u64,
    invalid: u64,
}

impl Utf8Counts {
    pub fn of(bytes: &[u8]) -> Self {
        let mut counts = Utf8Counts::default();
        counts.add(bytes);
        counts
    }

    /// Whether a whole input is in another encoding. This is quick for sound UTF-8.
    pub fn is_other_encoding(bytes: &[u8]) -> bool {
        !is_utf8(bytes) && Utf8Counts::of(bytes).is_mostly_invalid()
    }

    /// Counts another piece of the text.
    pub fn add(&mut self, bytes: &[u8]) {
        self.non_ascii += count_non_ascii(bytes);
        if !is_utf8(bytes) {
            for chunk in bytes.utf8_chunks() {
                self.invalid += chunk.invalid().len() as u64;
            }
        }
    }

    pub fn invalid_bytes(self) -> u64 {
        self.invalid
    }

    /// Whether more than half of the bytes beyond ASCII are invalid.
    pub fn is_mostly_invalid(self) -> bool {
        self.invalid * 2 > self.non_ascii
    }
}

fn is_utf8(bytes: &[u8]) -> bool {
    simdutf8::basic::from_utf8(bytes).is_ok()
}

fn count_non_ascii(bytes: &[u8]) -> u64 {
    let mut count = 0;
    // The count for each chunk fits a byte, which lets the compiler count a vector at a time.
    for chunk in bytes.chunks(usize::from(u8::MAX)) {
        let high_bits: u8 = chunk.iter().map(|byte| byte >> 7).sum();
        count += u64::from(high_bits);
    }
    count
}
