//! Remembers how nodes were written. A dictionary repeats a few thousand components, and copying
//! one is far quicker than deciding again how to bracket, escape and measure it.

const SLOT_BITS: u32 = 12;
const TEXT_BYTES: usize = 22;
/// A few results are not worth the cache's memory.
const NODES_BEFORE_CACHING: usize = 512;

#[derive(Clone, Copy, Debug)]
pub struct Cooked {
    node: u64,
    text: [u8; TEXT_BYTES],
    length: u8,
    width: u8,
}

impl Cooked {
    #[inline]
    pub fn width(&self) -> usize {
        self.width.into()
    }

    #[inline]
    pub fn write(&self, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(self.length).min(TEXT_BYTES);
        out.extend_from_slice(&self.text);
        out.truncate(end);
    }
}

#[derive(Clone, Debug, Default)]
pub struct CookCache {
    slots: Vec<Cooked>,
    misses: usize,
}

#[inline]
fn slot(node: u64) -> usize {
    (node.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize
}

impl CookCache {
    /// `node` is from [`super::NodeRef::fingerprint`].
    #[inline]
    pub fn get(&self, node: u64) -> Option<&Cooked> {
        self.slots.get(slot(node)).filter(|cooked| cooked.node == node)
    }

    pub fn put(&mut self, node: u64, written: &[u8], width: usize) {
        self.misses += 1;
        if self.misses == NODES_BEFORE_CACHING {
            // No node has all bits set.
            self.slots =
                vec![Cooked { node: u64::MAX, text: [0; TEXT_BYTES], length: 0, width: 0 }; 1 << SLOT_BITS];
        }
        if let Some(cooked) = self.slots.get_mut(slot(node)).filter(|_| written.len() <= TEXT_BYTES) {
            cooked.text[..written.len()].copy_from_slice(written);
            (cooked.node, cooked.length, cooked.width) = (node, written.len() as u8, width as u8);
        }
    }
}
