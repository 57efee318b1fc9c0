//! Picks the tests worth trying on an entry, by the heads in it.
//!
//! Most tests can't match without one of a few heads or bits of text, which are their anchors. An
//! entry with none is turned away before its tree is even linked, and of ten thousand patterns only
//! a few are tried.

use foldhash::HashMap;
use memchr::memmem::Finder;

use crate::eids::syntax::LEAF;
use crate::eids::{Text, TreeBuf};
use crate::index::head_hash;
use crate::need::{Feature, Need};

const FILTER_BITS: u32 = 13;
/// Searching for more costs as much as parsing.
const MAX_NEEDLES: usize = 12;

#[derive(Clone, Copy)]
enum Anchor<'a> {
    Head(Text<'a>),
    BareLeaf,
    Spelt(&'a str),
}

impl Anchor<'_> {
    /// The hash of a node's head, or of its functor if it has none.
    fn label(self) -> Option<u32> {
        match self {
            Anchor::Head(head) => Some(head_hash(head)),
            Anchor::BareLeaf => Some(head_hash(Text::Char(LEAF))),
            Anchor::Spelt(_) => None,
        }
    }

    /// Text that a plain line with this anchor has in it. No plain line has a bare leaf.
    fn needle(self) -> Option<String> {
        match self {
            // Variation selectors may stand between the characters.
            Anchor::Head(head) => head.to_str().chars().next().map(String::from),
            Anchor::BareLeaf => None,
            Anchor::Spelt(text) => Some(text.into()),
        }
    }
}

#[derive(Debug)]
pub struct Anchors {
    /// The tests that have no anchors.
    unanchored: Vec<usize>,
    by_label: HashMap<u32, Vec<usize>>,
    by_text: Vec<(Finder<'static>, usize)>,
    /// Up to one more than are worth searching for.
    needles: Vec<Finder<'static>>,
    /// By the top bits of a hash, whether it may be an anchor's.
    filter: Box<[bool; 1 << FILTER_BITS]>,
}

fn slot(hash: u32) -> usize {
    (hash >> (u32::BITS - FILTER_BITS)) as usize
}

impl Anchors {
    /// Takes the need of each test.
    pub fn new(needs: impl Iterator<Item = Need>) -> Anchors {
        let (unanchored, by_label, by_text, needles) = Default::default();
        let mut all = Anchors { unanchored, by_label, by_text, needles, filter: Box::new([false; _]) };
        for (test, need) in needs.enumerate() {
            match all.of_need(&need) {
                None => all.unanchored.push(test),
                Some(anchors) => anchors.into_iter().for_each(|anchor| all.add(anchor, test)),
            }
        }
        all
    }

    fn add(&mut self, anchor: Anchor<'_>, test: usize) {
        if let Some(hash) = anchor.label() {
            self.by_label.entry(hash).or_default().push(test);
            self.filter[slot(hash)] = true;
        }
        if let Anchor::Spelt(text) = anchor {
            self.by_text.push((Finder::new(text).into_owned(), test));
        }
        if let Some(needle) = anchor.needle().filter(|_| self.needles.len() <= MAX_NEEDLES)
            && self.needles.iter().all(|known| known.needle() != needle.as_bytes())
        {
            self.needles.push(Finder::new(&needle).into_owned());
        }
    }

    /// Texts of which a plain line has one if any test matches it.
    pub fn needles(&self) -> Option<&[Finder<'static>]> {
        (self.unanchored.is_empty() && self.needles.len() <= MAX_NEEDLES).then_some(&self.needles)
    }

    /// Anchors of which an entry that meets the need has at least one.
    fn of_need<'a>(&self, need: &'a Need) -> Option<Vec<Anchor<'a>>> {
        let load = |anchor: &Anchor<'_>| match (anchor, anchor.label()) {
            (Anchor::BareLeaf, _) => 0,
            (_, Some(hash)) => 1 + self.by_label.get(&hash).map_or(0, Vec::len),
            (_, None) => 1 + self.by_text.len(),
        };
        match need {
            Need::Never => Some(Vec::new()),
            Need::Has(Feature::Head(head), _) => Some(vec![Anchor::Head(head.as_text())]),
            Need::Has(Feature::BareLeaf, _) => Some(vec![Anchor::BareLeaf]),
            Need::Has(Feature::Spelt(text), _) => Some(vec![Anchor::Spelt(text)]),
            Need::Always | Need::Has(..) => None,
            Need::Any(parts) => {
                Some(parts.iter().map(|part| self.of_need(part)).collect::<Option<Vec<_>>>()?.concat())
            }
            // A head that few patterns share is likely one that few entries have.
            Need::All(parts) => parts
                .iter()
                .filter_map(|part| self.of_need(part))
                .min_by_key(|anchors| anchors.iter().map(load).sum::<usize>()),
        }
    }

    /// Fills `tests` with those that may match the entry, in order.
    #[inline]
    pub fn admit(&self, entry: &TreeBuf, source: &[u8], tests: &mut Vec<usize>) {
        tests.clear();
        if !self.by_label.is_empty() {
            for hash in entry.labels(source).map(head_hash).filter(|&hash| self.filter[slot(hash)]) {
                self.add_anchored(hash, tests);
            }
        }
        for (finder, test) in &self.by_text {
            if entry.long_strings(source).any(|string| finder.find(string).is_some()) {
                tests.push(*test);
            }
        }
        if tests.len() > 1 {
            tests.sort_unstable();
            tests.dedup();
        }
        if !self.unanchored.is_empty() {
            tests.extend_from_slice(&self.unanchored);
        }
    }

    #[inline(never)]
    fn add_anchored(&self, hash: u32, tests: &mut Vec<usize>) {
        let anchored = self.by_label.get(&hash).map_or(&[][..], Vec::as_slice);
        // A large entry may repeat its heads without end.
        if tests.len() + anchored.len() > tests.capacity() {
            tests.sort_unstable();
            tests.dedup();
            tests.reserve(tests.len());
        }
        tests.extend_from_slice(anchored);
    }
}
