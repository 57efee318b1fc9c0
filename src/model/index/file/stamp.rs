//! A cheap proof that a file has not changed since it was indexed.
//!
//! An index records its dictionary's stamp. While the dictionary still has that stamp, a search
//! need not hash its text to know that the index describes it.

/// A hash of a file's device, inode, length, and times of change and modification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u128);

impl Stamp {
    pub fn of_fields(fields: [u64; 7]) -> Stamp {
        Stamp(xxhash_rust::xxh3::xxh3_128(fields.map(u64::to_le_bytes).as_flattened()))
    }

    /// Reads the header's field, in which zero means that there is no stamp.
    pub fn decode(field: u128) -> Option<Stamp> {
        if field == 0 { None } else { Some(Stamp(field)) }
    }

    /// The inverse of [`Stamp::decode`].
    pub fn encode(stamp: Option<Stamp>) -> u128 {
        match stamp {
            Some(Stamp(hash)) => hash,
            None => 0,
        }
    }
}
