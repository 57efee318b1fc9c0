//! A few bytes for each entry that tell at a glance whether it could be the one described.
//!

use xxhash_rust::xxh3::xxh3_64;

use crate::eids::Text;
use crate::index::{PartId, Parts};

/// The code point that leads the forms of a part, or a hash of a longer name.
pub type Class = u32;
pub const NO_CLASS: Class = 0;
/// The strokes taken for a part that nothing is known of.
pub const ASSUMED_INK: u32 = 2;
const FIRST_NUMBERED: Class = char::MAX as Class + 1;
const BYTES_PER_ENTRY: usize = 6;

pub fn class_of_name(name: &[u8]) -> Class {
    let number = name
        .strip_prefix(b"{")
        .and_then(|name| name.strip_suffix(b"}"))
        .filter(|digits| !digits.starts_with(b"0"));
    let number = number.and_then(|digits| str::from_utf8(digits).ok()?.parse::<u16>().ok());
    number.map_or_else(|| xxh3_64(name) as Class | 1 << 31, |number| FIRST_NUMBERED + Class::from(number))
}

/// The name of a class of the built-in dictionary's parts that have no code point, such as `{50}`.
pub fn numbered_name(class: Class) -> Option<String> {
    u16::try_from(class.checked_sub(FIRST_NUMBERED)?).ok().map(|number| format!("{{{number}}}"))
}

/// What is known of a character apart from its split.
pub trait CharacterFacts {
    fn class(&self, c: char) -> char;
    fn strokes(&self, c: char) -> Option<u32>;
    fn shifts_shape(&self, class: char) -> bool;
    fn commonness(&self, c: char) -> u8;

    /// A head's character, if it is one, and its class. `？` names nothing.
    #[inline(always)]
    fn identify(&self, head: Option<Text<'_>>) -> (Option<char>, Class) {
        match (head.and_then(Text::base_character), head) {
            (Some('？' | '?'), _) => (None, NO_CLASS),
            (Some(c), _) => (Some(c), self.class(c).into()),
            (None, Some(Text::Long(name))) => (None, class_of_name(name)),
            (None, _) => (None, NO_CLASS),
        }
    }

    #[inline]
    fn ink(&self, form: Option<char>) -> u32 {
        form.and_then(|c| self.strokes(c)).unwrap_or(ASSUMED_INK)
    }
}

/// Sums over a shape's leaves, which no bracketing changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub ink: u8,
    /// Hashes of the leaves. The second takes a part that shifts its shape as a leaf, so that 水 is 氵.
    pub bags: [u16; 2],
    /// The ink of some leaf is only assumed.
    pub is_rough: bool,
}

impl Tally {
    pub fn of_leaf(class: Class, ink: u32) -> Tally {
        let hash = (u64::from(class).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 29).wrapping_pow(2) >> 24;
        Tally { ink: ink.min(255) as u8, bags: [hash as u16; 2], is_rough: false }
    }

    pub fn plus(self, other: Tally) -> Tally {
        let bags = [0, 1].map(|bag| self.bags[bag].wrapping_add(other.bags[bag]));
        Tally { ink: self.ink.saturating_add(other.ink), bags, is_rough: self.is_rough || other.is_rough }
    }

    /// For the part of this class, whose children's tallies add up to this one.
    pub fn named(mut self, class: Class, lore: &impl CharacterFacts) -> Tally {
        if char::from_u32(class).is_some_and(|class| lore.shifts_shape(class)) {
            self.bags[1] = Tally::of_leaf(class, 0).bags[1];
        }
        self
    }
}

/// Columns, so that one pass with vector instructions compares every entry.
#[derive(Clone, Copy)]
pub struct Profile<'a> {
    pub inks: &'a [u8],
    /// How common each is. The lowest bit is set if it has a part with no code point, near its top.
    pub commonness: &'a [u8],
    pub bags: [&'a [[u8; 2]]; 2],
}

impl<'a> Profile<'a> {
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        let (inks, rest) = bytes.split_at(bytes.len() / BYTES_PER_ENTRY);
        let (commonness, bags) = rest.split_at(inks.len());
        Profile { inks, commonness, bags: bags.as_chunks().0.split_at(inks.len()).into() }
    }

    pub fn tally(&self, entry: usize) -> Tally {
        Tally {
            ink: self.inks[entry],
            bags: self.bags.map(|bags| u16::from_le_bytes(bags[entry])),
            is_rough: false,
        }
    }

    /// The entries whose leaves may be just those of this tally.
    #[inline(never)]
    pub fn sharing_a_bag(&self, tally: &Tally) -> Vec<usize> {
        const RUN: usize = 512;
        let mut entries = Vec::new();
        for (bags, wanted) in self.bags.into_iter().zip(tally.bags) {
            let difference = |bag: &[u8; 2]| u16::from_le_bytes(*bag) ^ wanted;
            for (start, run) in (0..).step_by(RUN).zip(bags.chunks(RUN)) {
                if run.iter().fold(0u16, |found, bag| found | u16::from(difference(bag) == 0).wrapping_neg())
                    != 0
                {
                    entries
                        .extend((start..).zip(run).filter(|pair| difference(pair.1) == 0).map(|pair| pair.0));
                }
            }
        }
        entries
    }

    /// `opened` gives the tally of a leaf that is split elsewhere.
    pub fn bytes_of(
        table: &Parts<'_>,
        lore: &impl CharacterFacts,
        mut opened: impl FnMut(PartId, char) -> Option<Tally>,
    ) -> Vec<u8> {
        let mut tallies: Vec<Tally> = Vec::with_capacity(table.all().len());
        let mut commonness = Vec::new();
        for id in table.all().iter() {
            let ((form, class), row) = (lore.identify(table.head(id)), table.row(id));
            let below = row.children().iter().map(|&child| tallies[child as usize]).reduce(Tally::plus);
            let strokes = || form.and_then(|c| lore.strokes(c));
            let leaf = || Tally { is_rough: strokes().is_none(), ..Tally::of_leaf(class, lore.ink(form)) };
            let mut tally = match below {
                Some(tally) => tally.named(class, lore),
                None => form.and_then(|c| opened(id, c)).unwrap_or_else(leaf),
            };
            if tally.is_rough
                && let Some(strokes) = strokes()
            {
                (tally.ink, tally.is_rough) = (strokes as u8, false);
            }
            tallies.push(tally);
            if id >= table.root_of(0) {
                let has_unencoded =
                    row.children().iter().any(|&child| lore.identify(table.head(child)).0.is_none());
                commonness.push(form.map_or(0, |c| lore.commonness(c)) & !1 | u8::from(has_unencoded));
            }
        }
        let roots = &tallies[table.root_of(0) as usize..];
        let bags = |bag: usize| roots.iter().flat_map(move |tally| tally.bags[bag].to_le_bytes());
        roots.iter().map(|tally| tally.ink).chain(commonness).chain(bags(0)).chain(bags(1)).collect()
    }
}
