//! Sorts selected entries by their numbers, which costs far less than holding back their printed text.

use crate::han::Order;
use crate::index::{IdSet, PartId, Parts};

/// The first `limit` of the roots, sorted by their heads. `None` unless each head is one character.
#[inline(never)]
pub fn sorted(table: &Parts<'_>, roots: &IdSet, limit: usize, order: Order) -> Option<Vec<PartId>> {
    // Few of the possible ranks occur, so each gets a bucket only when it is first met.
    let (mut bucket_of_rank, mut buckets) =
        ([const { None::<Box<[u16; 128]>> }; 256], Vec::<([u8; 2], u32)>::new());
    let mut bucket_of_root = Vec::with_capacity(roots.len().min(limit));
    let (mut last, mut is_ascending) = ('\0', true);
    for id in roots.iter().take(limit) {
        let head = table.head(id)?.as_char()?;
        is_ascending &= std::mem::replace(&mut last, head) <= head;
        let rank @ [major, minor] = order.short_rank(head);
        let bucket = &mut bucket_of_rank[usize::from(major)].get_or_insert_with(|| Box::new([0; _]))
            [usize::from(minor % 128)];
        if *bucket == 0 {
            buckets.push((rank, 0));
            *bucket = buckets.len() as u16;
        }
        buckets[usize::from(*bucket - 1)].1 += 1;
        bucket_of_root.push(*bucket - 1);
    }
    let mut in_order: Vec<&mut ([u8; 2], u32)> = buckets.iter_mut().collect();
    in_order.sort_unstable();
    // Each count becomes the place of its bucket's next root.
    in_order.into_iter().fold(0, |start, (_, count)| start + std::mem::replace(count, start));
    let mut sorted = vec![0; bucket_of_root.len()];
    for (id, bucket) in roots.iter().zip(bucket_of_root) {
        let next = &mut buckets[usize::from(bucket)].1;
        sorted[*next as usize] = id;
        *next += 1;
    }
    if !is_ascending {
        sorted.sort_by_cached_key(|&id| {
            (order.rank(table.head(id)), table.head(id).and_then(|head| head.as_char()))
        });
    }
    Some(sorted)
}
