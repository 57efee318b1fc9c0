//! How features become posting keys and Bloom bits. All of it is part of the file format.

use xxhash_rust::xxh3::xxh3_64;

use crate::eids::{Text, is_variation_selector};
use crate::need::{Feature, Place};

pub type Vector = u128;

const MULTIPLIER: u32 = 0x9E37_79B1;
const OPERATOR_BIT: u32 = 0b100;
const LONG_FUNCTOR_CODES: u32 = 4096;

/// Codes above the last character stand for the features that aren't one.
const fn hash(code: u32) -> u32 {
    code.wrapping_mul(MULTIPLIER)
}

pub const BARE_LEAF_HASH: u32 = hash(0x11_0000);
pub(super) const HEADLESS_HASH: u32 = hash(0x11_0001);
/// Lists the entries that don't parse.
pub(super) const FAULTS: Key = Key::head(hash(0x11_0002), Place::Root);

/// Variation selectors are left out, so that `-i` finds their entries under the base character.
#[inline]
pub fn head_hash(head: Text<'_>) -> u32 {
    match head {
        Text::Char(c) => hash(c as u32),
        Text::Long(bytes) => long_head_hash(bytes),
    }
}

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
#[inline]
pub(super) fn operator_hash(functor: Text<'_>, arity: usize) -> u32 {
    let code = match functor {
        Text::Char(c) => c as u32,
        Text::Long(bytes) => 0x12_0000 + xxh3_64(bytes) as u32 % LONG_FUNCTOR_CODES,
    };
    hash(code | (arity as u32 + 1) << 21)
}

/// 29 bits of hash, a bit that marks operators, and two of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Key(pub u32);

impl Key {
    #[inline]
    pub const fn head(hash: u32, place: Place) -> Key {
        Key(hash & !0b111 | place as u32)
    }

    #[inline]
    pub const fn operator(hash: u32, place: Place) -> Key {
        Key(Key::head(hash, place).0 | OPERATOR_BIT)
    }

    pub fn is_operator(self) -> bool {
        self.0 & OPERATOR_BIT != 0
    }

    /// `None` for the features that have no lists.
    pub fn of(feature: &Feature, place: Place) -> Option<Key> {
        match feature {
            Feature::Head(head) => Some(Key::head(head_hash(head.as_text()), place)),
            Feature::BareLeaf => Some(Key::head(BARE_LEAF_HASH, place)),
            Feature::Operator(functor, 0) if functor.as_text() == LEAF => None,
            Feature::Operator(functor, arity) => {
                Some(Key::operator(operator_hash(functor.as_text(), *arity), place))
            }
            Feature::Headless | Feature::HeadAmong(_) => None,
        }
    }
}

const LEAF: Text<'static> = Text::Char(crate::eids::syntax::LEAF);

/// Three distinct bits of a word.
#[inline]
pub(super) fn bloom_bits(hash: u32) -> u32 {
    let near = 1 + (((hash >> 15 & 0xFF) * 15) >> 8);
    let far = 16 + (hash >> 23 & 15);
    (1u32 | 1 << near | 1 << far).rotate_left(hash >> 27)
}

/// The bits that every entry with this feature at this place has set.
pub(super) fn bloom_mask(feature: &Feature, place: Place) -> Vector {
    let word = match feature {
        Feature::Head(head) => bloom_bits(head_hash(head.as_text())),
        Feature::HeadAmong(_) => 0,
        Feature::Headless => bloom_bits(HEADLESS_HASH),
        Feature::Operator(functor, arity) => bloom_bits(operator_hash(functor.as_text(), *arity)),
        Feature::BareLeaf => bloom_bits(HEADLESS_HASH) | bloom_bits(operator_hash(LEAF, 0)),
    };
    Vector::from(word) << (32 * place as u32)
}
