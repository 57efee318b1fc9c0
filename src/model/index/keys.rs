//! Hashes the features of a node, which are its head and its operator.
//!
//! The hashes choose a node's Bloom bits, so all of this is part of the file format.

use xxhash_rust::xxh3::xxh3_64;

use crate::model::eids::Text;
use crate::model::ids::is_variation_selector;

/// A prime near 2³² divided by the golden ratio. Multiplying by it spreads neighbouring numbers
/// evenly over the top bits.
pub const GOLDEN_MULTIPLIER: u32 = 0x9E37_79B1;

/// Every variation selector starts with one of these bytes in UTF-8.
pub const SELECTOR_LEAD_BYTES: [u8; 2] = [0xEF, 0xF3];

// A character's code is its code point. The codes above the last character stand for the features
// that aren't characters.
const HEADLESS_CODE: u32 = 0x11_0001;
const FIRST_LONG_FUNCTOR_CODE: u32 = 0x12_0000;

/// Long functors are mostly glosses, each unique, so they share this many codes.
const LONG_FUNCTOR_CODES: u32 = 4096;

/// Every code above fits in this many bits. An operator's arity goes on top of its functor's code.
const CODE_BITS: u32 = 21;

/// The hash of having no head.
pub const HEADLESS_HASH: u32 = hash_code(HEADLESS_CODE);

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

#[inline]
pub fn operator_hash(functor: Text<'_>, arity: usize) -> u32 {
    let functor_code = match functor {
        Text::Char(c) => c as u32,
        Text::Long(bytes) => long_functor_code(bytes),
    };
    // Adding one keeps a functor with no children apart from the same character as a head.
    let arity_code = (arity as u32 + 1) << CODE_BITS;
    hash_code(arity_code | functor_code)
}
