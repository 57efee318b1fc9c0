//! The thresholds at which translating or solving changes its method, and the error for too much work.

/// Thresholds that only large patterns or large tables reach. Tests lower them, so that small cases
/// take the same paths. None of them changes what a search finds.
#[derive(Clone, Copy, Debug)]
pub struct PredicateLimits {
    /// The deepest level of a pattern that is translated. Anything deeper is left to the matcher,
    /// which bounds the translation's recursion.
    pub max_pattern_depth: usize,
    /// The most items under `@` whose bracketings are all written out. The number of predicates for
    /// those grows as a power of the number of items.
    pub max_associative_items: usize,
    /// The budget for all the tests of a search. Once there are this many predicates, what is not yet
    /// translated is left to the matcher. A predicate takes about 100 bytes, and the most patterns that a
    /// search may have fit if each is as simple as `⿰日月`.
    pub max_predicates: usize,
    /// The most bytes of sets that the solver keeps for reuse. One pattern needs far fewer, but each of
    /// thousands may leave some sets as large as the table.
    pub max_cached_bytes: usize,
    /// A set of up to this many parts is small enough to work through part by part. Only for a larger
    /// one is it worth making a pass over the whole table, or compiling a second regex.
    pub few_parts: usize,
    /// How many heads a regex sees in one call. A larger batch saves calls, but one match in it means
    /// that more heads must be tried singly.
    pub heads_per_batch: usize,
    /// How many entries are tried first when only a few hits are wanted. Three rounds stay within
    /// `few_parts`.
    pub first_round: usize,
    /// Running a query on one entry costs about as much as sifting this many inner parts.
    pub inner_parts_per_entry: usize,
    /// How many parts a sieve takes at a time. Their columns should stay in the CPU's cache.
    pub parts_per_batch: usize,
    /// How many entries make one job for a thread that runs a query on them. A job should take about as
    /// long as starting the thread.
    pub entries_per_job: usize,
    /// The same for a thread that only sifts their roots.
    pub sifted_roots_per_job: usize,
    /// The most nodes that are located before any is printed. Each takes eight bytes.
    pub max_listed_nodes: usize,
    /// The most lanes of a sieve that the less common parts share. It must be at least two. With fewer,
    /// more entries are left undecided.
    pub max_shared_lanes: usize,
}

impl Default for PredicateLimits {
    fn default() -> Self {
        PredicateLimits {
            max_pattern_depth: 40,
            max_associative_items: 9,
            max_predicates: 2_000_000,
            max_cached_bytes: 128 << 20,
            few_parts: 2000,
            heads_per_batch: 256,
            first_round: 30,
            inner_parts_per_entry: 4,
            parts_per_batch: 512,
            entries_per_job: 500,
            sifted_roots_per_job: 8192,
            max_listed_nodes: 4_000_000,
            max_shared_lanes: usize::MAX,
        }
    }
}

/// Solving ran into a limit. Testing the entries one by one will either give the answer, or say which
/// entry takes too much work.
#[derive(Debug)]
pub struct GaveUp;

/// A regex's error is dropped here, since testing the entries will meet it again and report it.
impl From<anyhow::Error> for GaveUp {
    fn from(_: anyhow::Error) -> Self {
        GaveUp
    }
}
