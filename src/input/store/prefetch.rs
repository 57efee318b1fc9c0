//! Overlaps the cache misses of entries that lie scattered through a text.
//!
//! An index leads to entries that are far apart, so each is likely to miss the cache. Asking memory for
//! a block of them at once lets those waits run side by side. It makes `...日` in an indexed file 1.10
//! to 1.14 times as fast.

/// How many entries are asked for at once. More would overlap more misses, but the processor can wait
/// for only so many.
const BLOCK_ITEMS: usize = 32;
const CACHE_LINE_BYTES: usize = 64;
/// Most entries lie within this many cache lines.
const CACHE_LINES_PER_ENTRY: usize = 3;

/// Yields these offsets of entries, and prefetches each entry shortly before its turn.
#[inline(always)]
pub fn prefetch_each(text: &[u8], starts: &[usize]) -> impl Iterator<Item = usize> {
    starts.chunks(BLOCK_ITEMS).flat_map(move |block| {
        for &start in block {
            prefetch(text, start);
        }
        block.iter().copied()
    })
}

/// Asks memory for the entry at `start`, without waiting for it.
#[inline(always)]
pub fn prefetch(text: &[u8], start: usize) {
    for line in 0..CACHE_LINES_PER_ENTRY {
        prefetch_cache_line(text.as_ptr().wrapping_add(start + line * CACHE_LINE_BYTES));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch_cache_line(address: *const u8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    // SAFETY: a prefetch is only a hint, which is harmless at any address, and every x86-64 CPU has it.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn prefetch_cache_line(_address: *const u8) {}
