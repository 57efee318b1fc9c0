//! Works out the `sets` of parts that predicates hold of. Heads are left to `heads`, operators to `functors`, and whole queries to `queries`.

mod functors;
mod heads;
mod queries;
mod sets;
