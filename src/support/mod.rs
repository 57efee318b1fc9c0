//! TODO

pub mod diagnostic;
pub mod ordered;
pub mod stack;
pub mod system;
