//! Ideographic description sequences: what their operators mean, and how they are cut into parts.
//!
//! An IDS is a tree in prefix order: `⿱明皿` is the operator ⿱ and its two components. Patterns, tables,
//! descriptions and pictures all take their facts about it from here.
//!
//! A new operator is a new row of [`OPERATORS`]. A few scanners test bytes for speed, and a test of each
//! fails if it would miss the new one.

mod layout;
mod operator;
mod token;

pub use layout::{Axis, Layout, Side, Walls};
pub use operator::{
    MIRRORED, OPERATORS, Operator, ROTATED, ROUGHLY, SUBTRACTION, is_operator, operator_arity, walls_of,
};
pub use token::{
    Token, UNKNOWN, UNKNOWN_NAME, bracketed_length, entity_length, entity_name, is_plain_name,
    is_private_use, is_unknown, is_variation_selector, next_name, next_token, stands_for_itself,
};
