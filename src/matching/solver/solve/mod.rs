//! Works out the `sets` of parts that predicates hold of. Heads are left to `heads`, and whole queries to `queries`.

mod heads;
mod queries;
mod sets;
