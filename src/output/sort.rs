//! `--sort`: holds the results back, and gives them in order of their heads.

use std::ops::Range;
use std::str::FromStr;

use super::out::Out;
use crate::eids::{Text, base_characters};
use crate::han;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    Strokes,
    CodePoint,
}

impl SortKey {
    pub const NAMES: [&str; 2] = ["strokes", "codepoint"];
}

impl FromStr for SortKey {
    type Err = String;

    fn from_str(name: &str) -> Result<SortKey, String> {
        let known = SortKey::NAMES.iter().position(|known| *known == name);
        known
            .map(|place| [SortKey::Strokes, SortKey::CodePoint][place])
            .ok_or_else(|| format!("use {}", SortKey::NAMES.join(" or ")))
    }
}

/// What has no known count comes after what has, and what has no head last of all.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Counted(u32, Box<str>),
    Uncounted(Box<str>),
    Headless,
}

pub struct Sorter {
    key: SortKey,
    /// The text of each result goes here.
    pub held: Out,
    results: Vec<(Rank, Range<usize>)>,
}

impl Sorter {
    pub fn new(key: SortKey) -> Sorter {
        Sorter { key, held: Out::default(), results: Vec::new() }
    }

    /// Takes all that was written to `held` since the last call as one result.
    pub fn add(&mut self, head: Option<Text<'_>>) {
        let rank = head.map_or(Rank::Headless, |head| {
            let head: Box<str> = head.to_str().into();
            let strokes = || base_characters(&head).map(han::strokes).sum::<Option<u32>>();
            match (self.key == SortKey::Strokes).then(strokes).flatten() {
                Some(count) => Rank::Counted(count, head),
                None => Rank::Uncounted(head),
            }
        });
        let start = self.results.last().map_or(0, |last| last.1.end);
        self.results.push((rank, start..self.held.buffer.len()));
    }

    /// Hands over the results and forgets them. Equal ones keep their order.
    pub fn drain<E>(&mut self, mut take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let (mut results, text) = (std::mem::take(&mut self.results), std::mem::take(&mut self.held.buffer));
        results.sort_by(|a, b| a.0.cmp(&b.0));
        results.into_iter().try_for_each(|(_, range)| take(&text[range]))
    }
}
