//! Lets recursion over a deeply nested pattern or query run on any thread's stack.
//!
//! A recursive function passes its depth to [`descend`] at each level. Every few levels there is a
//! *checkpoint*, which moves the work to a new segment of stack if little of the old one is left:
//!
//! ```text
//! let rule = stack::descend(depth, || self.rule(child, depth + 1));
//! ```

/// The number of levels from one checkpoint to the next. Asking how much stack is left costs a
/// system call the first time, so work that is shallower than this never asks.
const LEVELS_PER_CHECK: usize = 16;

/// The least stack that a checkpoint accepts. It must hold every frame up to the next checkpoint.
const RED_ZONE_BYTES: usize = 256 << 10;

/// The size of a new segment. A larger one takes more address space, but is needed less often.
const SEGMENT_BYTES: usize = 4 << 20;

/// An input this short can't nest deeply, so a recursion over it stays on the thread's own stack.
const MAX_SHALLOW_INPUT_BYTES: usize = 8 * LEVELS_PER_CHECK;

/// The stack for a recursion that has no checkpoints, which must hold all of it.
const UNCHECKED_STACK_BYTES: usize = 4 * SEGMENT_BYTES;

/// Whether a recursion should call [`with_room`] at this depth.
#[inline]
pub fn is_checkpoint(depth: usize) -> bool {
    depth % LEVELS_PER_CHECK == LEVELS_PER_CHECK - 1
}

/// Runs `work` with room for the levels up to the next checkpoint.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE_BYTES, SEGMENT_BYTES, work)
}

/// Runs one level of a recursion that has reached `depth`.
#[inline]
pub fn descend<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    if is_checkpoint(depth) { with_room(work) } else { work() }
}

/// Runs a recursion that makes no checks of its own, over an input of at most a few thousand bytes.
pub fn with_room_for<T>(input_bytes: usize, work: impl FnOnce() -> T) -> T {
    if input_bytes <= MAX_SHALLOW_INPUT_BYTES {
        return work();
    }
    stacker::grow(UNCHECKED_STACK_BYTES, work)
}
