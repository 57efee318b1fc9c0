//! Looks for a few bytes in Chinese or Japanese text, and in the same pass for some unusual characters.
//!
//! A pass must cost far less than reading the file does. So blocks are skipped with no branch inside them, unless they
//! have three of the substring's bytes in their places.

use memchr::arch::all::packedpair::{HeuristicFrequencyRank, Pair};
use memchr::memmem::{Finder, FinderBuilder};

use super::unusual::{UnusualCharacters, starts_unusual};
use crate::support::system::with_widest_vectors;

const BLOCK_BYTES: usize = 256;

pub struct Substring {
    finder: Finder<'static>,
    /// Where the bytes that a block is tested for are in it: its two rarest, and the last of the others.
    probes: [usize; 3],
    unusual: UnusualCharacters,
}

impl Substring {
    pub fn new(bytes: &[u8], unusual: UnusualCharacters) -> Substring {
        let pair = Pair::with_ranker(bytes, ByteRanks);
        let [first, second] = pair.map_or([0, 0], |pair| [pair.index1().into(), pair.index2().into()]);
        let third = (0..bytes.len()).rfind(|&index| index != first && index != second).unwrap_or(0);
        let finder = FinderBuilder::new().build_forward_with_ranker(ByteRanks, bytes).into_owned();
        Substring { finder, probes: [first, second, third], unusual }
    }

    /// Where the substring or one of the unusual characters first starts.
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let reach = BLOCK_BYTES + self.finder.needle().len() - 1;
        let mut start = 0;
        while start < text.len() {
            start += self.skip(&text[start..]);
            let rest = &text[start..];
            let found = self.finder.find(&rest[..rest.len().min(reach)]);
            if let Some(place) = self.unusual.find(rest, found.unwrap_or(BLOCK_BYTES)).or(found) {
                return Some(start + place);
            }
            start += BLOCK_BYTES;
        }
        None
    }

    /// Returns where the first block starts that may have what is sought, or else where too little is left to fill one.
    fn skip(&self, text: &[u8]) -> usize {
        with_widest_vectors(
            #[inline(always)]
            || {
                if self.unusual.is_empty() {
                    self.skip_blocks::<false>(text)
                } else {
                    self.skip_blocks::<true>(text)
                }
            },
        )
    }

    #[inline(always)]
    fn skip_blocks<const SEEKS_UNUSUAL: bool>(&self, text: &[u8]) -> usize {
        let needle = self.finder.needle();
        let [i, j, k] = self.probes;
        let (first, second, third) = (needle[i], needle[j], needle[k]);
        let mut skipped = 0;
        while let Some(bytes) = text.get(skipped..skipped + BLOCK_BYTES + needle.len()) {
            let from = |offset: usize| &bytes[offset..offset + BLOCK_BYTES];
            let (firsts, seconds, thirds, leads, trails) = (from(i), from(j), from(k), from(0), from(1));
            let mut has_candidate = 0;
            for place in 0..BLOCK_BYTES {
                let has_probes =
                    (firsts[place] == first) & (seconds[place] == second) & (thirds[place] == third);
                has_candidate |=
                    u8::from(has_probes | (SEEKS_UNUSUAL & starts_unusual(leads[place], trails[place])));
            }
            if has_candidate != 0 {
                break;
            }
            skipped += BLOCK_BYTES;
        }
        skipped
    }
}

/// How common each byte is in Chinese and Japanese.
struct ByteRanks;

impl HeuristicFrequencyRank for ByteRanks {
    fn rank(&self, byte: u8) -> u8 {
        match byte {
            // These start kana and punctuation, and the common Han characters.
            0xE3 => 255,
            0x80..=0x83 => 250,
            0xE4..=0xE9 => 240,
            b' ' | b'a' | b'e' | b'i' | b'n' | b'o' | b't' | 0xBC | 0xEF => 200,
            0x84..=0xBF => 150,
            b'0'..=b'9' | b'a'..=b'z' => 100,
            _ => 50,
        }
    }
}
