//! What a search gives to the output.

use anyhow::Result;

use crate::eids::{FaultKind, NodeId, Position, Tree};

/// What a sink needs worked out for each hit. The rest is left zero or empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wants {
    /// Without this, an entry that is known to match need not be parsed.
    pub tree: bool,
    /// Without this, hits are only counted.
    pub text: bool,
    pub line: bool,
    pub parts: bool,
    pub marks: bool,
    /// It prints the gap after an entry, so a stream must be read to the end of that.
    pub gap: bool,
}

/// An entry's own bytes.
#[derive(Clone, Copy, Debug)]
pub struct Written<'a> {
    pub entry: &'a [u8],
    /// The spaces after it, so far as they have arrived.
    pub gap: &'a [u8],
}

/// A selected entry.
pub struct Hit<'a> {
    pub tree: Tree<'a>,
    /// `None` for an entry that `-U` made up.
    pub written: Option<Written<'a>>,
    pub line: u64,
    /// The parts that `-o` prints, in order.
    pub parts: &'a [NodeId],
    /// The parts to colour, in order.
    pub marks: &'a [NodeId],
}

pub trait Sink: Sized + Send {
    fn wants(&self) -> Wants;

    fn hit(&mut self, hit: &Hit<'_>) -> Result<()>;

    /// A hit that is a line to itself and has not been parsed.
    fn copy(&mut self, written: Written<'_>, line: u64) -> Result<()>;

    /// More of the gap after the last hit, which a stream gave later.
    fn gap(&mut self, bytes: &[u8]) -> Result<()>;

    fn fault(&mut self, position: Position, kind: FaultKind) -> Result<()>;

    /// What `--bitvec-debug` has to say.
    fn trace(&mut self, message: &str);

    /// The search is about to wait for input.
    fn idle(&mut self) -> Result<()>;

    /// A sink for another thread that keeps its output, if no hit's output depends on those before.
    /// It fails at anything that it can't keep, such as a fault, and that work is then done again.
    fn fork(&self) -> Option<Self>;

    /// For a fork, whether it holds as much as it should.
    fn is_full(&self) -> bool;

    /// Empties a fork, and if `keep` takes its output as this sink's next.
    fn join(&mut self, fork: &mut Self, keep: bool) -> Result<()>;
}
