//! A cache of the text of inner parts, so that a part that recurs is worked out once and then copied.
//!
//! A part's text may depend on where the part is, as indented text does on its depth. So each text is
//! kept under a *context*, which is a number that stands for all such things.

use super::part::Part;

/// The cache stays empty until it has been offered this many texts. A few results are not worth the
/// memory of keeping their parts.
pub const OFFERS_BEFORE_KEEPING: usize = 400;

/// The cache takes no more once it has this much. That bounds the memory for a dictionary whose
/// parts seldom recur, such as a word list.
const MAX_KEPT_BYTES: usize = 8 << 20;

/// A part's text is kept for no more contexts than this, so that looking for one stays quick. Only the
/// smallest parts come in more, and those take little work.
const MAX_CONTEXTS: u8 = 24;

/// The position of a part that has been offered once, and has no text. Many parts never recur, and the
/// fresh pages for their texts would cost more than writing the others twice.
const OFFERED_ONCE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct KeptText {
    context: u64,
    /// The position of the text that was kept for the same part before this one, or else [`OFFERED_ONCE`].
    earlier: u32,
    /// How many texts the part has with this one.
    context_count: u8,
    /// Where the text starts in [`PartTexts::bytes`].
    start: u32,
    length: u16,
    /// How many columns the text takes, if its user cares.
    width: u16,
}

/// The texts of the inner parts of one table, in whatever format its user writes.
pub struct PartTexts {
    /// For each inner part, the *position* of its latest text, which is one more than its index in
    /// `kept`, or 0 if it has never been offered. This has no items until keeping starts.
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
    pub fn keeping_after(offers_before_keeping: usize) -> PartTexts {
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
    pub fn get(&self, part: Part<'_>, context: u64) -> Option<(&[u8], usize)> {
        let mut kept = self.at(*self.positions.get(part.id as usize)?)?;
        while kept.context != context {
            kept = self.at(kept.earlier)?;
        }
        let text = &self.bytes[kept.start as usize..][..usize::from(kept.length)];
        Some((text, usize::from(kept.width)))
    }

    #[inline(always)]
    fn at(&self, position: u32) -> Option<&KeptText> {
        self.kept.get(position.checked_sub(1)? as usize)
    }

    /// Offers a part's text to the cache, which need not take it.
    pub fn keep(&mut self, part: Part<'_>, context: u64, text: &[u8], width: usize) {
        self.offers += 1;
        if self.offers == self.offers_before_keeping {
            self.positions = vec![0; part.table.inner_count as usize];
        }

        // A root has no position, and nor has any part before keeping starts.
        let Some(&earlier) = self.positions.get(part.id as usize) else { return };
        if earlier == 0 {
            self.positions[part.id as usize] = OFFERED_ONCE;
            return;
        }

        let Ok(length) = u16::try_from(text.len()) else { return };
        let Ok(width) = u16::try_from(width) else { return };
        let context_count = self.at(earlier).map_or(0, |kept| kept.context_count) + 1;
        if context_count > MAX_CONTEXTS || self.bytes.len() >= MAX_KEPT_BYTES {
            return;
        }

        let start = self.bytes.len() as u32;
        self.kept.push(KeptText { context, earlier, context_count, start, length, width });
        self.bytes.extend_from_slice(text);
        self.positions[part.id as usize] = self.kept.len() as u32;
    }

    /// Appends the part's text to `out`. If the cache doesn't have it, `write` must append it, and is lent
    /// the cache for the part's children. This is for text whose width is of no interest.
    #[inline(always)]
    pub fn copy_or_write(
        &mut self,
        part: Part<'_>,
        context: u64,
        out: &mut Vec<u8>,
        write: impl FnOnce(&mut PartTexts, &mut Vec<u8>),
    ) {
        if let Some((text, _width)) = self.get(part, context) {
            out.extend_from_slice(text);
            return;
        }

        let start = out.len();
        write(self, out);
        self.keep(part, context, &out[start..], 0);
    }
}
