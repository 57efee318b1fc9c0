//! What any program needs, and that knows nothing of Han characters: threads, deep recursion, messages and the system.

pub mod diagnostic;
pub mod memo;
pub mod ordered;
pub mod stack;
pub mod system;
