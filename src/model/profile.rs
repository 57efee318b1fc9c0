//! Six bytes for each entry that tell at a glance whether it could be the one that `--like` describes.
//!
//! They are its number of strokes, its commonness, and two hashes of its leaves. A hash is the sum of one
//! number for each leaf, so no order or bracketing changes it: ⿲氵古月 and ⿰氵胡 have the same.
//!
//! The build script makes the profile of the built-in dictionary. That of any other is made when it is used.

use xxhash_rust::xxh3::xxh3_64;

use super::eids::Text;
use super::index::{PartId, Parts};
use crate::model::ids::is_unknown;

/// A number that all the positional forms of a part share.
///
/// For a character, it is the code point that leads its forms: that of 水 for 氵. Parts with longer names
/// have numbers beyond Unicode, from [`class_of_name`].
pub type PartClass = u32;

/// The class of a part that has no name.
pub const NO_CLASS: PartClass = 0;
/// The class of a numbered part, such as `{50}`, is this plus its number.
const FIRST_NUMBERED_CLASS: PartClass = char::MAX as PartClass + 1;
/// This bit is set in the hash of any other name, which keeps it apart from characters and numbered parts.
const HASHED_CLASS_BIT: PartClass = 1 << 31;

/// The strokes that a part is taken to have if nothing is known of it.
pub const ASSUMED_STROKES: u32 = 2;

/// This bit of [`Profile::commonness`] is set if the entry has a part with no code point, near its top.
pub const HAS_UNENCODED_PART: u8 = 1;

/// One byte of strokes, one of commonness, and two for each hash.
const BYTES_PER_ENTRY: usize = 6;

/// The class of a part whose name is longer than one character.
pub fn class_of_name(name: &[u8]) -> PartClass {
    match number_in_name(name) {
        Some(number) => FIRST_NUMBERED_CLASS + PartClass::from(number),
        None => xxh3_64(name) as PartClass | HASHED_CLASS_BIT,
    }
}

/// The number in a name such as `{50}`, by which the built-in dictionary calls a part with no code point.
fn number_in_name(name: &[u8]) -> Option<u16> {
    let digits = name.strip_prefix(b"{")?.strip_suffix(b"}")?;
    // `{050}` is another name than `{50}`.
    if digits.starts_with(b"0") {
        return None;
    }
    str::from_utf8(digits).ok()?.parse().ok()
}

/// The name of a class, if it is that of a numbered part such as `{50}`.
pub fn numbered_name(class: PartClass) -> Option<String> {
    let number = u16::try_from(class.checked_sub(FIRST_NUMBERED_CLASS)?).ok()?;
    Some(format!("{{{number}}}"))
}

/// Which part a head names.
#[derive(Clone, Copy)]
pub struct PartName {
    /// The head's character, if it is one.
    pub form: Option<char>,
    pub class: PartClass,
}

/// What is known of a character apart from its split. It is a trait because the build script can't use the
/// program's tables, which it is still making.
pub trait CharacterFacts {
    /// The form that stands for all the positional forms of `c`.
    fn class(&self, c: char) -> char;

    fn strokes(&self, c: char) -> Option<u32>;

    /// Whether the forms of a class differ in their strokes, as 水 and 氵 do.
    fn shifts_shape(&self, class: char) -> bool;

    /// A number that is higher for a character that more readers know.
    fn commonness(&self, c: char) -> u8;

    /// Tells which part a head names. A question mark names none.
    #[inline(always)]
    fn identify(&self, head: Option<Text<'_>>) -> PartName {
        match (head.and_then(Text::base_character), head) {
            (Some(c), _) if is_unknown(c) => PartName { form: None, class: NO_CLASS },
            (Some(c), _) => PartName { form: Some(c), class: self.class(c).into() },
            (None, Some(Text::Long(name))) => PartName { form: None, class: class_of_name(name) },
            (None, _) => PartName { form: None, class: NO_CLASS },
        }
    }

    /// The strokes of a part, if it is a character whose strokes are known.
    #[inline]
    fn strokes_of(&self, name: PartName) -> Option<u32> {
        self.strokes(name.form?)
    }
}

/// Sums over the leaves of a part, which no bracketing changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LeafSums {
    /// The number of strokes, up to 255.
    pub strokes: u8,
    /// The sum of the hashes of the leaves.
    pub leaf_hash: u16,
    /// The same sum, but a part that shifts its shape counts as one leaf, so that 水 and 氵 add the same.
    pub folded_hash: u16,
    /// Whether the strokes of some leaf are only assumed.
    pub is_estimate: bool,
}

impl LeafSums {
    pub fn of_leaf(class: PartClass, strokes: u32) -> LeafSums {
        let hash = hash_class(class);
        let strokes = strokes.min(u8::MAX.into()) as u8;
        LeafSums { strokes, leaf_hash: hash, folded_hash: hash, is_estimate: false }
    }

    pub fn plus(self, other: LeafSums) -> LeafSums {
        LeafSums {
            strokes: self.strokes.saturating_add(other.strokes),
            leaf_hash: self.leaf_hash.wrapping_add(other.leaf_hash),
            folded_hash: self.folded_hash.wrapping_add(other.folded_hash),
            is_estimate: self.is_estimate || other.is_estimate,
        }
    }

    /// Turns the total of some children's sums into the sums of their parent, which has this class.
    pub fn for_parent(mut self, class: PartClass, facts: &impl CharacterFacts) -> LeafSums {
        if char::from_u32(class).is_some_and(|class| facts.shifts_shape(class)) {
            self.folded_hash = hash_class(class);
        }
        self
    }
}

/// Hashes a class by multiplying it, squaring the high bits, and taking the middle of the square. Without
/// the square the hash would be nearly linear, and leaves whose code points have one sum would collide.
fn hash_class(class: PartClass) -> u16 {
    /// The multiplier of Fibonacci hashing.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

    let high_bits = u64::from(class).wrapping_mul(MULTIPLIER) >> 29;
    (high_bits.wrapping_pow(2) >> 24) as u16
}

/// The profile of a dictionary. It is stored as columns, each with a value for every entry, so that one pass
/// with vector instructions compares them all.
#[derive(Clone, Copy)]
pub struct Profile<'a> {
    pub strokes: &'a [u8],
    /// How common each entry's character is. The lowest bit is [`HAS_UNENCODED_PART`].
    pub commonness: &'a [u8],
    /// Each entry's [`LeafSums::leaf_hash`], little-endian.
    leaf_hashes: &'a [[u8; 2]],
    /// Each entry's [`LeafSums::folded_hash`], little-endian.
    folded_hashes: &'a [[u8; 2]],
}

impl<'a> Profile<'a> {
    /// Reads what [`build_profile`] made.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        let entries = bytes.len() / BYTES_PER_ENTRY;
        let (strokes, rest) = bytes.split_at(entries);
        let (commonness, rest) = rest.split_at(entries);
        let (hashes, _) = rest.as_chunks();
        let (leaf_hashes, folded_hashes) = hashes.split_at(entries);
        Profile { strokes, commonness, leaf_hashes, folded_hashes }
    }

    pub fn entry_count(&self) -> usize {
        self.strokes.len()
    }

    pub fn sums_of(&self, entry: usize) -> LeafSums {
        LeafSums {
            strokes: self.strokes[entry],
            leaf_hash: u16::from_le_bytes(self.leaf_hashes[entry]),
            folded_hash: u16::from_le_bytes(self.folded_hashes[entry]),
            is_estimate: false,
        }
    }

    /// The entries that may have just the leaves that were summed. An entry may be listed twice.
    pub fn entries_with_same_leaves(&self, sums: &LeafSums) -> Vec<usize> {
        let mut entries = Vec::new();
        find_hash(self.leaf_hashes, sums.leaf_hash, &mut entries);
        find_hash(self.folded_hashes, sums.folded_hash, &mut entries);
        entries
    }
}

/// Appends the entries that have the wanted hash in a column.
#[inline(never)]
fn find_hash(column: &[[u8; 2]], wanted: u16, entries: &mut Vec<usize>) {
    /// How many hashes are tested at once. A longer run has fewer branches, but more to go over after a hit.
    const RUN_LENGTH: usize = 512;

    let is_wanted = |hash: &[u8; 2]| u16::from_le_bytes(*hash) == wanted;
    for (run_index, run) in column.chunks(RUN_LENGTH).enumerate() {
        // Few runs have a hit. Unlike `any`, this has no early exit, so it compiles to vector instructions.
        let hits = run.iter().fold(0u16, |hits, hash| hits | u16::from(is_wanted(hash)).wrapping_neg());
        if hits == 0 {
            continue;
        }
        for (offset, hash) in run.iter().enumerate() {
            if is_wanted(hash) {
                entries.push(run_index * RUN_LENGTH + offset);
            }
        }
    }
}

/// Makes the bytes of a table's [`Profile`].
///
/// `split_elsewhere` is called with each leaf. It returns the leaf's sums if another
/// dictionary splits it.
pub fn build_profile(
    table: &Parts<'_>,
    facts: &impl CharacterFacts,
    mut split_elsewhere: impl FnMut(PartId) -> Option<LeafSums>,
) -> Vec<u8> {
    let first_root = table.root_of(0);
    let mut all_sums: Vec<LeafSums> = Vec::with_capacity(table.all().len());
    let mut commonness = Vec::new();

    // A table numbers children before their parents, so their sums are ready in time.
    for id in table.all().iter() {
        let name = facts.identify(table.head(id));
        let row = table.row(id);

        let of_children = row.children().iter().map(|&child| all_sums[child as usize]).reduce(LeafSums::plus);
        let mut sums = if let Some(total) = of_children {
            total.for_parent(name.class, facts)
        } else if let Some(sums) = split_elsewhere(id) {
            sums
        } else {
            sums_of_unsplit(name, facts)
        };
        if sums.is_estimate
            && let Some(strokes) = facts.strokes_of(name)
        {
            sums.strokes = strokes as u8;
            sums.is_estimate = false;
        }
        all_sums.push(sums);

        if id >= first_root {
            commonness.push(commonness_byte(name, row.children(), table, facts));
        }
    }

    let entries = &all_sums[first_root as usize..];
    let mut bytes = Vec::with_capacity(entries.len() * BYTES_PER_ENTRY);
    bytes.extend(entries.iter().map(|sums| sums.strokes));
    bytes.extend(commonness);
    bytes.extend(entries.iter().flat_map(|sums| sums.leaf_hash.to_le_bytes()));
    bytes.extend(entries.iter().flat_map(|sums| sums.folded_hash.to_le_bytes()));
    bytes
}

fn sums_of_unsplit(name: PartName, facts: &impl CharacterFacts) -> LeafSums {
    match facts.strokes_of(name) {
        Some(strokes) => LeafSums::of_leaf(name.class, strokes),
        None => LeafSums { is_estimate: true, ..LeafSums::of_leaf(name.class, ASSUMED_STROKES) },
    }
}

/// An entry's byte in [`Profile::commonness`].
fn commonness_byte(
    name: PartName,
    children: &[PartId],
    table: &Parts<'_>,
    facts: &impl CharacterFacts,
) -> u8 {
    let commonness = name.form.map_or(0, |form| facts.commonness(form));
    let has_unencoded_part = children.iter().any(|&child| facts.identify(table.head(child)).form.is_none());
    if has_unencoded_part { commonness | HAS_UNENCODED_PART } else { commonness & !HAS_UNENCODED_PART }
}
