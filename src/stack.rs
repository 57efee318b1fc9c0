//! Lets recursion over a deeply nested pattern or query run on any thread's stack.

/// Asking how much stack is left costs a system call the first time, so shallow work never asks.
const LEVELS_PER_CHECK: usize = 16;
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;

#[inline]
pub fn is_checkpoint(depth: usize) -> bool {
    depth % LEVELS_PER_CHECK == LEVELS_PER_CHECK - 1
}

/// Runs `work` with room for the levels up to the next checkpoint.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// Runs one level of a recursion that has reached `depth`.
#[inline]
pub fn descend<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    if is_checkpoint(depth) { with_room(work) } else { work() }
}

/// Runs a recursion that makes no checks of its own, over an input of at most a few thousand bytes.
pub fn with_room_for<T>(input_bytes: usize, work: impl FnOnce() -> T) -> T {
    if input_bytes > 8 * LEVELS_PER_CHECK { stacker::grow(4 * SEGMENT, work) } else { work() }
}
