//! TODO

pub mod layout;
pub mod pronunciation;
pub mod side_forms;
