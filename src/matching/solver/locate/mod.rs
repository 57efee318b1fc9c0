//! Finds the nodes of a stored entry that `-o` prints or that are coloured, without parsing the entry.
//!
//! A predicate says that a part matches, but not where in it. A [`Locator`] finds that by walking down from
//! the root. It follows a list of steps, and wherever there is a choice it looks the part up in a solved set.
//! For `...木` the one step is: take this part if it is in the set of 木, and otherwise go into each child
//! that is in the set of `...木`. So the walk touches only the nodes on the way to what it finds.
//!
//! - `steps` has the kinds of step, and `builder` collects them and solves their sets.
//! - `patterns` and `queries` translate tests into steps. They must agree with `pattern/marks.rs` and with
//!   the query evaluator, which are the definition. Where they can't, they return `None`.
//! - `walk` follows the steps.

mod builder;
mod patterns;
mod queries;
mod steps;
mod walk;

pub use builder::LocatorBuilder;
pub use walk::Locator;
