//! Overlaps the cache misses of entries that lie scattered through a text.

const AT_ONCE: usize = 32;
const CACHE_LINE_BYTES: usize = 64;

/// The same items. `fetch` sees them a block at a time, before any of that block is given.
#[inline(always)]
pub fn read_ahead<T: Copy + Default>(
    mut items: impl Iterator<Item = T>,
    fetch: impl Fn(&T),
) -> impl Iterator<Item = T> {
    let (mut block, mut waiting) = ([T::default(); AT_ONCE], 0..0);
    std::iter::from_fn(move || {
        if waiting.is_empty() {
            waiting = 0..block.iter_mut().zip(&mut items).map(|(slot, item)| *slot = item).count();
            block[waiting.clone()].iter().for_each(&fetch);
        }
        waiting.next().map(|place| block[place])
    })
}

/// Asks memory for the cache lines that most entries at `start` would lie in.
#[inline(always)]
pub fn prefetch(text: &[u8], start: usize) {
    for _address in [0, 1, 2].map(|line| text.as_ptr().wrapping_add(start + line * CACHE_LINE_BYTES)) {
        // SAFETY: a prefetch is only a hint, which is harmless at any address, and every x86-64 CPU has it.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_address.cast());
        }
    }
}
