//! What the build script, which writes the tables of Han characters, must agree on with `han`, which reads them.

pub mod layout;
pub mod pronunciation;
