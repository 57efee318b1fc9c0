//! The keys by which parts are looked up. They are part of the file format.
//!
//! The parts that have heads are listed in buckets, and so are the parts of the rare kind. There is
//! a power of two of buckets, and the low bits of a key choose one.

use xxhash_rust::xxh3::xxh3_64;

use crate::model::eids::{Text, base_characters};
use crate::model::index::keys::SELECTOR_LEAD_BYTES;

/// This many neighbouring characters share a key, so that a look-up reads few pages.
const CHARACTERS_PER_KEY: u32 = 4;

/// The key for the parts with this head. Variation selectors are left out, so that `-i` finds the
/// entries that have them under the base character.
#[inline]
pub fn head_key(head: Text<'_>) -> u32 {
    match head {
        Text::Long(bytes) if may_have_selector(bytes) => {
            let base: String = base_characters(&head.to_str()).collect();
            base_head_key(Text::new(&base))
        }
        Text::Char(_) | Text::Long(_) => base_head_key(head),
    }
}

#[inline]
fn may_have_selector(bytes: &[u8]) -> bool {
    let [lead, other_lead] = SELECTOR_LEAD_BYTES;
    memchr::memchr2(lead, other_lead, bytes).is_some()
}

/// The key for a head that has no variation selector.
#[inline]
fn base_head_key(head: Text<'_>) -> u32 {
    match head {
        Text::Char(c) => c as u32 / CHARACTERS_PER_KEY,
        Text::Long(bytes) => xxh3_64(bytes) as u32,
    }
}

/// The key for the parts of the rare kind that have this functor.
pub fn functor_key(functor: Text<'_>) -> u32 {
    let mut buffer = [0; 4];
    xxh3_64(functor.bytes(&mut buffer)) as u32
}
