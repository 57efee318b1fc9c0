//! Remembers how nodes were written. A dictionary repeats a few thousand components, and copying
//! one is far quicker than deciding again how to bracket, escape and measure it.
//!
//! A node is known by its [fingerprint](super::tree::NodeRef::fingerprint). That hashes to just one
//! slot, and a new node replaces whatever was there.

/// The cache has 4,096 slots, for those few thousand components.
const SLOT_BITS: u32 = 12;

/// The longest text that is cached. With the other fields, it makes a slot 32 bytes.
const MAX_TEXT_BYTES: usize = 22;

/// The slots are allocated only after so many misses. A few results are not worth their memory.
const MISSES_BEFORE_CACHING: usize = 512;

/// 2⁶⁴ divided by the golden ratio. Multiplying by it mixes every bit of a key into the top ones.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A node as it was written.
#[derive(Clone, Copy, Debug)]
pub struct CachedNode {
    fingerprint: u64,
    text: [u8; MAX_TEXT_BYTES],
    /// How many bytes of `text` are used.
    length: u8,
    width: u8,
}

impl CachedNode {
    /// No node's fingerprint has all bits set.
    const VACANT: CachedNode =
        CachedNode { fingerprint: u64::MAX, text: [0; MAX_TEXT_BYTES], length: 0, width: 0 };

    /// The width of the text in terminal cells.
    #[inline]
    pub fn width(&self) -> usize {
        self.width.into()
    }

    #[inline]
    pub fn write(&self, out: &mut Vec<u8>) {
        // Copying the whole array and dropping the spare bytes beats a copy of unknown length.
        let end = out.len() + usize::from(self.length).min(MAX_TEXT_BYTES);
        out.extend_from_slice(&self.text);
        out.truncate(end);
    }
}

/// The inner nodes that one cook has written lately.
#[derive(Clone, Debug, Default)]
pub struct CookCache {
    /// This is empty until there have been [`MISSES_BEFORE_CACHING`] misses.
    slots: Vec<CachedNode>,
    misses: usize,
}

impl CookCache {
    #[inline]
    pub fn get(&self, fingerprint: u64) -> Option<&CachedNode> {
        let slot = self.slots.get(slot_index(fingerprint))?;
        (slot.fingerprint == fingerprint).then_some(slot)
    }

    /// Offers the cache the text of a node that had to be written afresh.
    pub fn put(&mut self, fingerprint: u64, text: &[u8], width: usize) {
        self.misses += 1;
        if self.misses == MISSES_BEFORE_CACHING {
            self.slots = vec![CachedNode::VACANT; 1 << SLOT_BITS];
        }
        if text.len() > MAX_TEXT_BYTES {
            return;
        }

        if let Some(slot) = self.slots.get_mut(slot_index(fingerprint)) {
            slot.fingerprint = fingerprint;
            slot.text[..text.len()].copy_from_slice(text);
            slot.length = text.len() as u8;
            slot.width = width as u8;
        }
    }
}

#[inline]
fn slot_index(fingerprint: u64) -> usize {
    let hash = fingerprint.wrapping_mul(HASH_MULTIPLIER);
    (hash >> (u64::BITS - SLOT_BITS)) as usize
}
