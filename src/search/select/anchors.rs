//! Picks the tests that are worth trying on an entry, by the heads in it.
//!
//! Most tests can't match without one of a few heads or pieces of text, which are their *anchors*.
//! For example, `...日` is anchored by the head 日, and `|⿰木?⿱?心` by 木 and 心. An entry with no anchor
//! is turned away before its tree is even linked, and of ten thousand patterns only a few are tried.
//!
//! Tests are known here by their numbers in the selector.

use foldhash::HashMap;
use memchr::memmem::Finder;

use crate::model::eids::syntax::LEAF;
use crate::model::eids::{Text, TreeBuf};
use crate::model::index::head_hash;
use crate::model::requirement::{Feature, Requirement};

/// The filter of labels is indexed by this many bits of a hash. More would let fewer labels through
/// in vain, but would take more of the cache.
const FILTER_BITS: u32 = 13;
const FILTER_SLOTS: usize = 1 << FILTER_BITS;
/// Searching a text for more needles than this costs as much as parsing it.
const MAX_NEEDLES: usize = 12;

/// Something that is quick to look for in a parsed entry.
#[derive(Clone, Copy)]
enum Anchor<'a> {
    /// A node with this head.
    Head(Text<'a>),
    /// A leaf with no head.
    BareLeaf,
    /// A head or functor of several characters that has this text in it.
    Substring(&'a str),
}

impl Anchor<'_> {
    /// The hash of the label that a node with this anchor has. A node's label is its head, or its
    /// functor if it has no head.
    fn label_hash(self) -> Option<u32> {
        match self {
            Anchor::Head(head) => Some(head_hash(head)),
            Anchor::BareLeaf => Some(head_hash(Text::Char(LEAF))),
            Anchor::Substring(_) => None,
        }
    }

    /// Text that every plain line with this anchor has in it.
    fn needle(self) -> Option<String> {
        match self {
            // Only the first character is sure, since variation selectors may stand between the others.
            Anchor::Head(head) => head.to_str().chars().next().map(String::from),
            // No plain line has a bare leaf, so there is nothing to look for.
            Anchor::BareLeaf => None,
            Anchor::Substring(text) => Some(text.into()),
        }
    }
}

/// A test that is anchored by a substring.
#[derive(Debug)]
struct SubstringTest {
    finder: Finder<'static>,
    test: usize,
}

/// The tests of one selector, filed under their anchors.
#[derive(Debug)]
pub struct Anchors {
    /// The tests that have no anchors, and so must be tried on every entry.
    unanchored: Vec<usize>,
    /// The tests that each label anchors, by the label's hash.
    by_label: HashMap<u32, Vec<usize>>,
    by_substring: Vec<SubstringTest>,
    /// The different needles of the anchors. The list stops growing once it has too many to be of use.
    needles: Vec<Finder<'static>>,
    /// Whether a hash may be in `by_label`, by its top bits. This is quicker to ask than the map.
    label_filter: Box<[bool; FILTER_SLOTS]>,
}

fn filter_slot(hash: u32) -> usize {
    (hash >> (u32::BITS - FILTER_BITS)) as usize
}

impl Anchors {
    /// Takes the requirement of each test, in order.
    pub fn new(requirements: impl Iterator<Item = Requirement>) -> Anchors {
        let mut anchors = Anchors {
            unanchored: Vec::new(),
            by_label: HashMap::default(),
            by_substring: Vec::new(),
            needles: Vec::new(),
            label_filter: Box::new([false; FILTER_SLOTS]),
        };

        for (test, requirement) in requirements.enumerate() {
            let Some(chosen) = anchors.choose_anchors(&requirement) else {
                anchors.unanchored.push(test);
                continue;
            };
            for anchor in chosen {
                anchors.add(anchor, test);
            }
        }
        anchors
    }

    /// Texts of which a plain line has at least one if any test matches it. Returns `None` if some test
    /// has no anchors, or if there are too many texts to be worth looking for.
    pub fn needles(&self) -> Option<&[Finder<'static>]> {
        if self.unanchored.is_empty() && self.needles.len() <= MAX_NEEDLES {
            Some(&self.needles)
        } else {
            None
        }
    }

    /// Fills `tests` with those that may match an entry: first the anchored ones in order, and then the
    /// unanchored ones. The entry is given as its parsed `nodes` and its `bytes`.
    #[inline]
    pub fn choose_tests(&self, nodes: &TreeBuf, bytes: &[u8], tests: &mut Vec<usize>) {
        tests.clear();

        if !self.by_label.is_empty() {
            let hashes = nodes.labels(bytes).map(head_hash);
            for hash in hashes.filter(|&hash| self.label_filter[filter_slot(hash)]) {
                self.push_tests_of_label(hash, tests);
            }
        }
        for SubstringTest { finder, test } in &self.by_substring {
            if nodes.long_strings(bytes).any(|string| finder.find(string).is_some()) {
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

    /// Few labels get this far, so it is kept out of the loop over them.
    #[inline(never)]
    fn push_tests_of_label(&self, hash: u32, tests: &mut Vec<usize>) {
        let Some(anchored) = self.by_label.get(&hash) else { return };

        // A large entry may repeat its heads without end, so repeats are dropped before the list grows.
        if tests.len() + anchored.len() > tests.capacity() {
            tests.sort_unstable();
            tests.dedup();
            // Leaving as much room again keeps the sorts rare, even if there were no repeats.
            tests.reserve(tests.len());
        }
        tests.extend_from_slice(anchored);
    }

    /// Files a test under one of its anchors.
    fn add(&mut self, anchor: Anchor<'_>, test: usize) {
        if let Some(hash) = anchor.label_hash() {
            self.by_label.entry(hash).or_default().push(test);
            self.label_filter[filter_slot(hash)] = true;
        }
        if let Anchor::Substring(text) = anchor {
            self.by_substring.push(SubstringTest { finder: Finder::new(text).into_owned(), test });
        }

        if self.needles.len() <= MAX_NEEDLES
            && let Some(needle) = anchor.needle()
            && self.needles.iter().all(|known| known.needle() != needle.as_bytes())
        {
            self.needles.push(Finder::new(&needle).into_owned());
        }
    }

    /// Finds anchors of which every entry that meets the requirement has at least one. Returns `None` if an
    /// entry can meet it without any.
    fn choose_anchors<'n>(&self, requirement: &'n Requirement) -> Option<Vec<Anchor<'n>>> {
        match requirement {
            Requirement::Never => Some(Vec::new()),
            Requirement::Has(Feature::Head(head), _) => Some(vec![Anchor::Head(head.as_text())]),
            Requirement::Has(Feature::BareLeaf, _) => Some(vec![Anchor::BareLeaf]),
            Requirement::Has(Feature::Spelt(text), _) => Some(vec![Anchor::Substring(text)]),
            Requirement::Always | Requirement::Has(..) => None,
            Requirement::Any(requirements) => {
                let mut anchors = Vec::new();
                for requirement in requirements {
                    anchors.extend(self.choose_anchors(requirement)?);
                }
                Some(anchors)
            }
            // The anchors of any one of these requirements would do, so the cheapest are taken.
            Requirement::All(requirements) => {
                let choices = requirements.iter().filter_map(|requirement| self.choose_anchors(requirement));
                choices.min_by_key(|anchors| anchors.iter().map(|&anchor| self.cost(anchor)).sum::<usize>())
            }
        }
    }

    /// A guess at how many entries an anchor lets through. A head that few tests share is likely to be
    /// one that few entries have.
    fn cost(&self, anchor: Anchor<'_>) -> usize {
        match anchor {
            // Real dictionaries give every leaf a head, so this anchor lets next to nothing through.
            Anchor::BareLeaf => 0,
            Anchor::Head(head) => 1 + self.by_label.get(&head_hash(head)).map_or(0, Vec::len),
            Anchor::Substring(_) => 1 + self.by_substring.len(),
        }
    }
}
