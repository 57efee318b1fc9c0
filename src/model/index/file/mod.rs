//! The frame of a .bvec file: its `format`, its checked `sections`, and the `stamp` that ties it to its dictionary.

pub mod format;
mod sections;
mod stamp;

pub use format::{
    BLOCK_BYTES, IndexContents, IndexHeader, ListsSection, Placement, SECTION_COUNT, Section, VECTOR_BYTES,
};
pub use sections::{Column, IndexFile};
pub use stamp::Stamp;
