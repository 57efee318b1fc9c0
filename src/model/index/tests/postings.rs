//! Tests of version 1's keys and posting lists.

use super::opened;
use super::version_1_writer::version_1;
use crate::model::eids::Text;
use crate::model::index::keys::FeatureKey;
use crate::model::requirement::{Feature, Positions, Requirement};

/// This shows that the other tests of version 1 are about the indices that users have.
#[test]
fn the_tests_write_version_1_as_it_was_released() {
    let released = include_bytes!("../../../../tests/fixtures/version1.bvec");
    let written = version_1(include_bytes!("../../../../tests/fixtures/version1.eids"));

    // The gaps are the stamp and the header's hash, which depend on where the file was.
    assert_eq!(written[..40], released[..40]);
    assert_eq!(written[56..80], released[56..80]);
    assert_eq!(written[88..], released[88..]);
}

/// The lists could not tell apart two characters that shared a key.
#[test]
fn no_two_characters_share_a_key() {
    let mut keys = vec![FeatureKey::BARE_LEAF, FeatureKey::FAULT];
    for character in ('\0'..=char::MAX).map(Text::Char) {
        keys.push(FeatureKey::head(character));
        for arity in 0..4 {
            keys.push(FeatureKey::operator(character, arity));
        }
    }

    keys.sort_unstable();
    assert!(keys.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn long_and_sparse_lists_keep_every_entry() {
    let has_part = |line: &u32| line.is_multiple_of(20_011) || (line % 1000 < 90 && line.is_multiple_of(3));
    let text: String = (0..70_000).map(|line| if has_part(&line) { "⿰日月\n" } else { "木\n" }).collect();
    let index = opened(version_1(text.as_bytes()), text.as_bytes());

    let requirement = Requirement::has(Feature::Head(Text::Char('月').into()), Positions::ALL);
    assert!(index.listed_entries(&requirement).iter().eq((0..70_000).filter(has_part)));
}
