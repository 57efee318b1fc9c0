//! Sorts the selected entries for `--sort` before they are printed.
//!
//! Otherwise the sink must print every hit into memory, and sort the texts. Sorting the entries' numbers
//! costs far less, and with `--top` most are then never printed. That makes `--sort --top` 3 to 5 times
//! as fast.
//!
//! It is a counting sort. The first pass counts the roots that have each rank, and the second puts each
//! root in the next free place for its rank.

use crate::han::Order;
use crate::model::index::{IdSet, PartId, Parts};

/// The two bytes from [`Order::short_rank`], the more significant first.
type ShortRank = [u8; 2];
/// How many values each byte of a short rank can have.
const MAJOR_RANKS: usize = 256;
/// `Order::short_rank` keeps its second byte below this.
const MINOR_RANKS: usize = 128;
/// The roots are listed so many at a time, which fill one page of memory.
const BLOCK_ROOTS: usize = 1024;

/// Sorts the first `limit` roots by the ranks of their heads, and then by code point. Returns `None`
/// unless each head is one character. `limit` is that of `-m`, which applies before the sorting.
#[inline(never)]
pub fn sort_roots(table: &Parts<'_>, roots: &IdSet, limit: usize, order: Order) -> Option<Vec<PartId>> {
    let count = roots.len().min(limit);
    let mut block = Vec::new();

    let mut buckets = Buckets::new();
    let mut bucket_of_root = vec![0; count];
    let mut previous_head = '\0';
    let mut heads_ascend = true;
    let mut members = roots.iter();
    for buckets_of_block in bucket_of_root.chunks_mut(BLOCK_ROOTS) {
        members.next_block(buckets_of_block.len(), &mut block);
        for (bucket, &root) in buckets_of_block.iter_mut().zip(&block) {
            let head = table.head(root)?.as_char()?;
            heads_ascend &= previous_head <= head;
            previous_head = head;
            *bucket = buckets.count(order.short_rank(head));
        }
    }

    let mut next_places = buckets.first_places();
    let mut sorted = vec![0; count];
    let mut members = roots.iter();
    for buckets_of_block in bucket_of_root.chunks(BLOCK_ROOTS) {
        members.next_block(buckets_of_block.len(), &mut block);
        for (&bucket, &root) in buckets_of_block.iter().zip(&block) {
            let next_place = &mut next_places[usize::from(bucket)];
            sorted[*next_place as usize] = root;
            *next_place += 1;
        }
    }

    // Roots of one rank are still in the dictionary's order, which is usually that of their code points.
    if !heads_ascend {
        sorted.sort_by_cached_key(|&root| {
            let head = table.head(root);
            (order.rank(head), head.and_then(|head| head.as_char()))
        });
    }
    Some(sorted)
}

/// The roots that have one rank.
struct Bucket {
    rank: ShortRank,
    size: u32,
}

/// A bucket for each rank that occurs. Few of the possible ranks do, so each gets its bucket only when
/// it is first met.
struct Buckets {
    /// For each rank, one more than the number of its bucket, or 0 if it has none yet.
    by_rank: [Option<Box<[u16; MINOR_RANKS]>>; MAJOR_RANKS],
    list: Vec<Bucket>,
}

impl Buckets {
    fn new() -> Self {
        Buckets { by_rank: [const { None }; MAJOR_RANKS], list: Vec::new() }
    }

    /// Counts one more root with this rank, and returns the number of its bucket.
    #[inline(always)]
    fn count(&mut self, rank: ShortRank) -> u16 {
        let [major, minor] = rank;
        let row = self.by_rank[usize::from(major)].get_or_insert_with(|| Box::new([0; MINOR_RANKS]));
        // The remainder changes nothing, but it spares a bounds check.
        let slot = &mut row[usize::from(minor) % MINOR_RANKS];
        if *slot == 0 {
            self.list.push(Bucket { rank, size: 0 });
            *slot = self.list.len() as u16;
        }

        let bucket = *slot - 1;
        self.list[usize::from(bucket)].size += 1;
        bucket
    }

    /// For each bucket, the place of its first root in the sorted list.
    fn first_places(&self) -> Vec<u32> {
        let mut in_order: Vec<usize> = (0..self.list.len()).collect();
        in_order.sort_unstable_by_key(|&bucket| self.list[bucket].rank);

        let mut first_places = vec![0; self.list.len()];
        let mut place = 0;
        for bucket in in_order {
            first_places[bucket] = place;
            place += self.list[bucket].size;
        }
        first_places
    }
}
