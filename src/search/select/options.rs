//! The settings of a search, other than what it selects.

use crate::model::eids::Dialect;
use crate::model::index::FilterStages;

/// How to search a source.
#[derive(Clone, Copy, Debug)]
pub struct SearchOptions {
    pub dialect: Dialect,
    /// Stop reading a source after this many selected entries.
    pub limit: Option<u64>,
    /// Whether the table of parts may decide. If not, every entry of an index goes to the Bloom filters.
    pub uses_parts: bool,
    /// The Bloom filters that are turned on.
    pub stages: FilterStages,
    /// Whether to test parsed entries. If not, every entry that would be tested is selected.
    pub tree_match: bool,
    pub tuning: Tuning,
}

impl Default for SearchOptions {
    fn default() -> Self {
        SearchOptions {
            dialect: Dialect::DICTIONARY,
            limit: None,
            uses_parts: true,
            stages: FilterStages::ALL,
            tree_match: true,
            tuning: Tuning::default(),
        }
    }
}

/// Sizes that change the speed of a search, but never its results. Tests lower them, so that a small
/// dictionary takes the paths of a large one.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// How many cores to assume. With `None`, the system is asked.
    pub cores: Option<usize>,
    /// How much of a text makes one job for a thread. Larger jobs cost less to hand over, and smaller
    /// ones are shared more evenly.
    pub chunk_bytes: usize,
    /// How many candidates make one job for a thread, with the same trade-off.
    pub candidates_per_job: usize,
    /// How many candidates are filtered and fetched at a time. Threads are started for each batch, so
    /// a larger one starts fewer, but takes more memory.
    pub candidates_per_batch: usize,
    /// The least text on which to try the proof of plain lines. On less, parsing is over before the
    /// proof has paid for its start.
    pub min_proof_bytes: usize,
    /// The fewest hits to sort before they are printed. The sink sorts fewer than this sooner than the
    /// index could be checked for them.
    pub min_presorted_hits: usize,
    /// The fewest hits whose nodes are located in the table of parts. Fewer than this are parsed sooner
    /// than the sets for that could be solved.
    pub min_located_hits: usize,
    /// How much of a text is tested to see whether a few hits come early. This holds about ten entries.
    pub first_early_bytes: usize,
    /// Those hits are sought there only if they promise to come within so much text. Testing that takes about
    /// as long as solving a predicate that names no part.
    pub max_early_bytes: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            cores: None,
            chunk_bytes: 128 << 10,
            candidates_per_job: 400,
            candidates_per_batch: 16 << 10,
            min_proof_bytes: 4 << 10,
            min_presorted_hits: 100,
            min_located_hits: 200,
            first_early_bytes: 768,
            max_early_bytes: 96 << 10,
        }
    }
}
