//! How features become Bloom bits, and the keys of version 1's posting lists. All of it is part of the file format.

use xxhash_rust::xxh3::xxh3_64;

use crate::eids::{Text, is_variation_selector};
use crate::need::{Feature, Place};

pub type Vector = u128;

const MULTIPLIER: u32 = 0x9E37_79B1;
const LONG_FUNCTOR_CODES: u32 = 4096;
const LEAF: Text<'static> = Text::Char(crate::eids::syntax::LEAF);

/// No two codes that are used share the top 28 bits of their hashes. Those above the last
/// character stand for the features that aren't one.
const fn hash(code: u32) -> u32 {
    code.wrapping_mul(MULTIPLIER)
}

const HEADLESS_HASH: u32 = hash(0x11_0001);
pub(super) const BARE_LEAF: Key = Key::new(hash(0x11_0000), 0);
/// Lists the entries that don't parse.
pub(super) const FAULTS: Key = Key::new(hash(0x11_0002), 0);

/// Variation selectors are left out, so that `-i` finds their entries under the base character.
#[inline]
pub fn head_hash(head: Text<'_>) -> u32 {
    match head {
        Text::Char(c) => hash(c as u32),
        Text::Long(bytes) => long_head_hash(bytes),
    }
}

#[cold]
fn long_head_hash(bytes: &[u8]) -> u32 {
    if !bytes.iter().any(|byte| matches!(byte, 0xEF | 0xF3)) {
        return xxh3_64(bytes) as u32;
    }
    match Text::new(&Text::Long(bytes).to_str().replace(is_variation_selector, "")) {
        Text::Char(c) => hash(c as u32),
        Text::Long(base) => xxh3_64(base) as u32,
    }
}

/// Long functors are mostly glosses, each unique, so they share a fixed number of codes.
#[cold]
fn long_functor_code(bytes: &[u8]) -> u32 {
    0x12_0000 + xxh3_64(bytes) as u32 % LONG_FUNCTOR_CODES
}

/// 28 bits of hash, a bit for operators, a bit for long strings, and two of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(pub u32);

impl Key {
    const OPERATOR: u32 = 0b1000;
    const LONG: u32 = 0b0100;
    const PLACE: u32 = 0b0011;

    #[inline]
    const fn new(hash: u32, flags: u32) -> Key {
        Key(hash & !0b1111 | flags)
    }

    #[inline]
    pub fn head(head: Text<'_>) -> Key {
        match head {
            Text::Char(c) => Key::new(hash(c as u32), 0),
            Text::Long(bytes) => Key::new(long_head_hash(bytes), Key::LONG),
        }
    }

    #[inline]
    pub fn operator(functor: Text<'_>, arity: usize) -> Key {
        let (code, flags) = match functor {
            Text::Char(c) => (c as u32, Key::OPERATOR),
            Text::Long(bytes) => (long_functor_code(bytes), Key::OPERATOR | Key::LONG),
        };
        Key::new(hash(code | (arity as u32 + 1) << 21), flags)
    }

    /// At the root. `None` for the features that have no lists.
    pub fn of(feature: &Feature) -> Option<Key> {
        match feature {
            Feature::Head(head) => Some(Key::head(head.as_text())),
            Feature::BareLeaf => Some(BARE_LEAF),
            Feature::Operator(functor, 0) if functor.as_text() == LEAF => None,
            Feature::Operator(functor, arity) => Some(Key::operator(functor.as_text(), *arity)),
            Feature::Headless | Feature::HeadAmong(_) | Feature::Spelt(_) => None,
        }
    }

    pub fn is_at(self, place: Place) -> bool {
        self.0 & Key::PLACE == place as u32
    }

    /// The last key that may list entries with this one's feature, which is at the root. For a
    /// character, that takes in the long heads that are it with a variation selector.
    pub fn last_related(self) -> Key {
        Key(self.0 | Key::LONG | Key::PLACE)
    }
}

/// By the top twelve bits of a hash: three distinct bits of a word.
static BLOOM_BITS: [u32; 4096] = {
    let (mut table, mut top) = ([0; 4096], 0);
    while top < table.len() {
        table[top] = (1u32 | 2 << (2 * (top & 7)) | 0x1_0000 << (top >> 3 & 15)).rotate_left(top as u32 >> 7);
        top += 1;
    }
    table
};

/// Takes a hash, or a key.
#[inline]
fn bloom_bits(hash: u32) -> u32 {
    BLOOM_BITS[hash as usize >> 20]
}

/// The bits that a node sets in the word of its place.
#[inline]
pub(super) fn node_bits(head: Option<Text<'_>>, functor: Text<'_>, arity: usize) -> u32 {
    bloom_bits(head.map_or(HEADLESS_HASH, head_hash)) | bloom_bits(Key::operator(functor, arity).0)
}

/// The bits that every entry with this feature at this place has set.
pub(super) fn bloom_mask(feature: &Feature, place: Place) -> Vector {
    let word = match feature {
        Feature::Head(head) => bloom_bits(head_hash(head.as_text())),
        Feature::HeadAmong(_) | Feature::Spelt(_) => 0,
        Feature::Headless => bloom_bits(HEADLESS_HASH),
        Feature::Operator(functor, arity) => bloom_bits(Key::operator(functor.as_text(), *arity).0),
        Feature::BareLeaf => bloom_bits(HEADLESS_HASH) | bloom_bits(Key::operator(LEAF, 0).0),
    };
    Vector::from(word) << (32 * place as u32)
}
