//! Hashes the features of a node, which are its head and its operator.
//!
//! The hashes choose a node's Bloom bits, and they are the keys of version 1's posting lists. So
//! all of this is part of the file format.

use xxhash_rust::xxh3::xxh3_64;

use crate::model::eids::Text;
use crate::model::eids::syntax::LEAF;
use crate::model::ids::is_variation_selector;
use crate::model::requirement::{Feature, Position};

/// A prime near 2³² divided by the golden ratio. Multiplying by it spreads neighbouring numbers
/// evenly over the top bits.
pub const GOLDEN_MULTIPLIER: u32 = 0x9E37_79B1;

/// Every variation selector starts with one of these bytes in UTF-8.
pub const SELECTOR_LEAD_BYTES: [u8; 2] = [0xEF, 0xF3];

// A character's code is its code point. The codes above the last character stand for the features
// that aren't characters.
const BARE_LEAF_CODE: u32 = 0x11_0000;
const HEADLESS_CODE: u32 = 0x11_0001;
const FAULT_CODE: u32 = 0x11_0002;
const FIRST_LONG_FUNCTOR_CODE: u32 = 0x12_0000;

/// Long functors are mostly glosses, each unique, so they share this many codes.
const LONG_FUNCTOR_CODES: u32 = 4096;

/// Every code above fits in this many bits. An operator's arity goes on top of its functor's code.
const CODE_BITS: u32 = 21;

/// The hash of having no head.
pub const HEADLESS_HASH: u32 = hash_code(HEADLESS_CODE);

/// No two codes that are in use share the top 28 bits of their hashes.
const fn hash_code(code: u32) -> u32 {
    code.wrapping_mul(GOLDEN_MULTIPLIER)
}

/// The hash of a head. Variation selectors are left out, so that `-i` finds the entries that have
/// them under the base character.
#[inline]
pub fn head_hash(head: Text<'_>) -> u32 {
    match head {
        Text::Char(c) => hash_code(c as u32),
        Text::Long(bytes) => long_head_hash(bytes),
    }
}

#[cold]
fn long_head_hash(bytes: &[u8]) -> u32 {
    let [lead, other_lead] = SELECTOR_LEAD_BYTES;
    let may_have_selector = bytes.iter().any(|&byte| byte == lead || byte == other_lead);
    if !may_have_selector {
        return xxh3_64(bytes) as u32;
    }

    let base = Text::Long(bytes).to_str().replace(is_variation_selector, "");
    match Text::new(&base) {
        Text::Char(c) => hash_code(c as u32),
        Text::Long(base) => xxh3_64(base) as u32,
    }
}

#[cold]
fn long_functor_code(bytes: &[u8]) -> u32 {
    FIRST_LONG_FUNCTOR_CODE + xxh3_64(bytes) as u32 % LONG_FUNCTOR_CODES
}

/// The key of a feature at a place in an entry.
///
/// From the top, it has 28 bits of hash, a bit for operators, a bit for long strings, and two bits
/// of place. The constructors give the key at the root, whose place is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FeatureKey {
    pub bits: u32,
}

impl FeatureKey {
    pub const OPERATOR_FLAG: u32 = 0b1000;
    const LONG_FLAG: u32 = 0b0100;
    const PLACE_MASK: u32 = 0b0011;
    const HASH_MASK: u32 = !0b1111;

    /// The key of a `;` leaf with no head.
    pub const BARE_LEAF: FeatureKey = FeatureKey::new(hash_code(BARE_LEAF_CODE), 0);

    /// The key that lists the entries that don't parse.
    pub const FAULT: FeatureKey = FeatureKey::new(hash_code(FAULT_CODE), 0);

    #[inline]
    const fn new(hash: u32, flags: u32) -> FeatureKey {
        FeatureKey { bits: (hash & Self::HASH_MASK) | flags }
    }

    #[inline]
    pub fn head(head: Text<'_>) -> FeatureKey {
        match head {
            Text::Char(c) => FeatureKey::new(hash_code(c as u32), 0),
            Text::Long(bytes) => FeatureKey::new(long_head_hash(bytes), Self::LONG_FLAG),
        }
    }

    #[inline]
    pub fn operator(functor: Text<'_>, arity: usize) -> FeatureKey {
        let (functor_code, flags) = match functor {
            Text::Char(c) => (c as u32, Self::OPERATOR_FLAG),
            Text::Long(bytes) => (long_functor_code(bytes), Self::OPERATOR_FLAG | Self::LONG_FLAG),
        };
        // Adding one keeps a functor with no children apart from the same character as a head.
        let arity_code = (arity as u32 + 1) << CODE_BITS;
        FeatureKey::new(hash_code(arity_code | functor_code), flags)
    }

    /// The key of a feature, or `None` for a feature that has no posting lists.
    pub fn of(feature: &Feature) -> Option<FeatureKey> {
        match feature {
            Feature::Head(head) => Some(FeatureKey::head(head.as_text())),
            Feature::BareLeaf => Some(FeatureKey::BARE_LEAF),
            Feature::Operator(functor, 0) if functor.as_text() == Text::Char(LEAF) => None,
            Feature::Operator(functor, arity) => Some(FeatureKey::operator(functor.as_text(), *arity)),
            Feature::Headless | Feature::HeadAmong(_) | Feature::Spelt(_) => None,
        }
    }

    pub fn is_at(self, place: Position) -> bool {
        self.bits & Self::PLACE_MASK == place as u32
    }

    /// Given a feature's key at the root, the last key that may list entries with that feature.
    ///
    /// The keys in between are for the other places. For a character, they also take in the long
    /// heads that are that character with a variation selector.
    pub fn last_related(self) -> FeatureKey {
        FeatureKey { bits: self.bits | Self::LONG_FLAG | Self::PLACE_MASK }
    }
}
