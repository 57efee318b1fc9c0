//! Tries many values of a query's variables at once, with one bit for each.

mod bindings;
mod branches;
mod classes;
mod cuts;
mod entries;
mod jobs;
mod passes;
mod runner;
mod tally;
mod unfolded;
mod word;
