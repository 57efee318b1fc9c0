//! Which bits a node sets in its entry's Bloom vector. All of this is part of the file format.
//!
//! A vector has a 32-bit word for each [`Position`]. A node sets three bits for its head, or for having
//! none, and three for its operator, in the word of its place. So in `⿰木日`, 木 sets bits in the
//! word for the first child, and an entry that lacks one of those bits can't have 木 there.

use crate::model::eids::Text;
use crate::model::eids::syntax::LEAF;
use crate::model::index::keys::{HEADLESS_HASH, head_hash, operator_hash};
use crate::model::requirement::{Feature, Position};

/// A word for each place, with the root's word lowest.
pub type BloomVector = u128;

/// How many of the top bits of a hash choose its Bloom bits.
const CHOOSING_BITS: u32 = 12;

/// For each value of those top bits, a word with three distinct bits set.
static BIT_TRIPLES: [u32; 1 << CHOOSING_BITS] = {
    let mut triples = [0; 1 << CHOOSING_BITS];
    let mut choice = 0;
    while choice < triples.len() {
        triples[choice] = bit_triple(choice as u32);
        choice += 1;
    }
    triples
};

/// Takes bit 0, an odd bit of the low half and a bit of the high half, and rotates them together.
const fn bit_triple(choice: u32) -> u32 {
    let low_bit = 1 + 2 * (choice % 8);
    let high_bit = 16 + choice / 8 % 16;
    let rotation = choice / 128;
    let triple: u32 = 1 | (1 << low_bit) | (1 << high_bit);
    triple.rotate_left(rotation)
}

#[inline]
fn hash_bits(hash: u32) -> u32 {
    BIT_TRIPLES[(hash >> (u32::BITS - CHOOSING_BITS)) as usize]
}

#[inline]
fn head_bits(head: Option<Text<'_>>) -> u32 {
    hash_bits(head.map_or(HEADLESS_HASH, head_hash))
}

#[inline]
fn operator_bits(functor: Text<'_>, arity: usize) -> u32 {
    hash_bits(operator_hash(functor, arity))
}

/// The bits that a node sets in the word of its place.
#[inline]
pub fn node_bits(head: Option<Text<'_>>, functor: Text<'_>, arity: usize) -> u32 {
    head_bits(head) | operator_bits(functor, arity)
}

/// The bits that are set in the vector of every entry that has this feature at this place.
pub fn feature_mask(feature: &Feature, place: Position) -> BloomVector {
    let word = match feature {
        Feature::Head(head) => head_bits(Some(head.as_text())),
        Feature::Headless => head_bits(None),
        Feature::Operator(functor, arity) => operator_bits(functor.as_text(), *arity),
        Feature::BareLeaf => node_bits(None, Text::Char(LEAF), 0),
        Feature::HeadAmong(_) | Feature::Spelt(_) => 0,
    };
    BloomVector::from(word) << (u32::BITS * place as u32)
}

/// Joins the words of the four places into a vector.
#[inline]
pub fn vector_from_words(words: [u32; 4]) -> BloomVector {
    words.iter().rev().fold(0, |vector, &word| (vector << u32::BITS) | BloomVector::from(word))
}
