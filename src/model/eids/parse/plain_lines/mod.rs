//! Proves, 64 bytes at a time and without building trees, that a run of lines is *plain*.
//!
//! A plain line is exactly one sound entry, in valid UTF-8 with no escapes, in which every
//! semicolon leaf has a head. So each of its heads and functors is spelt out in its bytes, and a
//! search may skip it unparsed if it lacks the text that a match needs. The proof covers only the
//! syntax that real dictionaries use, and needs AVX2 or NEON. Everything else is left to the parser.
//!
//! `classify` turns a block of bytes into bit masks, and `proof` reasons about those. Both are
//! written against the trait in `instructions`, which `x86`, `neon` and `portable` implement. `prover`
//! offers the implementations that the CPU can run.

#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
mod classify;
#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
mod instructions;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(test)]
mod portable;
#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
mod proof;
mod prover;
mod run;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use prover::PlainProver;
