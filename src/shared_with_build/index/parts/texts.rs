//! A cache of the text of inner parts, so that a part that recurs is worked out once and then copied.

use super::part::Part;

/// The cache stays empty until it has been offered this many texts. A few results are not worth the
/// memory of keeping their parts.
pub const OFFERS_BEFORE_KEEPING: usize = 400;

/// The cache takes no more once it has this much. That bounds the memory for a dictionary whose
/// parts seldom recur, such as a word list.
const MAX_KEPT_BYTES: usize = 8 << 20;

#[derive(Clone, Copy)]
struct KeptText {
    /// Where the text starts in [`PartTexts::bytes`].
    start: u32,
    length: u16,
    /// How many columns the text takes, if its user cares.
    width: u16,
}

/// The texts of the inner parts of one table, in whatever format its user writes.
pub struct PartTexts {
    /// For each inner part, one more than its index in `kept`, or 0 if it is not there. This has
    /// no items until keeping starts.
    positions: Vec<u32>,
    kept: Vec<KeptText>,
    /// The kept texts, end to end.
    bytes: Vec<u8>,
    offers: usize,
    offers_before_keeping: usize,
}

impl Default for PartTexts {
    fn default() -> Self {
        PartTexts::keeping_after(OFFERS_BEFORE_KEEPING)
    }
}

impl PartTexts {
    /// A cache with another value for [`OFFERS_BEFORE_KEEPING`], which must be at least 1.
    pub(super) fn keeping_after(offers_before_keeping: usize) -> PartTexts {
        PartTexts {
            positions: Vec::new(),
            kept: Vec::new(),
            bytes: Vec::new(),
            offers: 0,
            offers_before_keeping,
        }
    }

    /// The part's text and the width that was kept with it, if the cache has them.
    #[inline]
    pub fn get(&self, part: Part<'_>) -> Option<(&[u8], usize)> {
        let position = self.positions.get(part.id as usize)?;
        let index = position.checked_sub(1)?;
        let kept = self.kept[index as usize];
        let text = &self.bytes[kept.start as usize..][..usize::from(kept.length)];
        Some((text, usize::from(kept.width)))
    }

    /// Offers a part's text to the cache, which need not take it.
    pub fn keep(&mut self, part: Part<'_>, text: &[u8], width: usize) {
        self.offers += 1;
        if self.offers == self.offers_before_keeping {
            self.positions = vec![0; part.table.inner_count as usize];
        }

        // A root has no position, and nor has any part before keeping starts.
        let Some(position) = self.positions.get_mut(part.id as usize) else { return };
        let Ok(length) = u16::try_from(text.len()) else { return };
        let Ok(width) = u16::try_from(width) else { return };
        if self.bytes.len() >= MAX_KEPT_BYTES {
            return;
        }

        self.kept.push(KeptText { start: self.bytes.len() as u32, length, width });
        self.bytes.extend_from_slice(text);
        *position = self.kept.len() as u32;
    }
}
