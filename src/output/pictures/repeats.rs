//! Tells which results would look just like an earlier one.
//!
//! A font has one glyph for all the forms of a character, but each form that is built has a picture of its own.

use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_128;

use crate::eids::{Cook, Style};
use crate::han::WordGloss;
use crate::index::{Speller, Subtree};
use crate::output::format::Item;
use crate::output::seen_heads::SeenHeads;
use crate::picture::{Form, Painter};

/// What one answer has had so far.
#[derive(Default)]
pub struct Repeats {
    /// The characters that are shown by a font's own glyph.
    glyphs: SeenHeads,
    /// A hash of each other entry, which is long enough never to take one for another.
    entries: HashSet<u128>,
}

impl Repeats {
    /// Remembers the item, whose first or only picture is of `form`, and says whether it has come before.
    pub fn is_repeat(&mut self, item: &Item<'_>, form: &Form, painter: &Painter) -> bool {
        // One character may be a finding for many rows of a proposal.
        if item.hit.nearness.is_some_and(|nearness| nearness.row.is_some()) {
            return false;
        }
        if let Some(head) = item.head
            && form.character().is_some_and(|character| painter.has_glyph(character))
            && WordGloss::of(item.subtree()).is_none()
        {
            return !self.glyphs.insert(head);
        }
        !self.entries.insert(hash_of(item.subtree()))
    }
}

/// A hash of the entry's text as EIDS.
fn hash_of(entry: Subtree<'_>) -> u128 {
    let mut cook = Cook::new(Style::plain());
    let mut eids = Vec::new();
    match entry {
        Subtree::Stored(root) => Speller::default().entry(root, &mut cook, &mut eids),
        Subtree::Parsed(tree, top) => cook.tree(tree, top, &mut eids, &mut ()),
    }
    xxh3_128(&eids)
}
