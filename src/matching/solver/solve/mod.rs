//! TODO

mod functors;
mod heads;
mod queries;
mod sets;
