//! Look-ups in the sorted tables of `(key, value)` pairs that the build script writes.
//!
//! A binary search needs nothing to be built at start-up, as a hash map would.

/// The value for a key, in a table that has each key at most once.
#[inline]
pub fn value_of(pairs: &[(char, char)], wanted: char) -> Option<char> {
    let place = pairs.binary_search_by_key(&wanted, |&(key, _)| key).ok()?;
    let (_, value) = pairs[place];
    Some(value)
}

/// All the values for a key, in order.
#[inline]
pub fn values_of<T: Copy>(pairs: &[(char, T)], wanted: char) -> impl Iterator<Item = T> {
    let first = pairs.partition_point(|&(key, _)| key < wanted);
    let with_key = pairs[first..].iter().take_while(move |&&(key, _)| key == wanted);
    with_key.map(|&(_, value)| value)
}
