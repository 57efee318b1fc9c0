//! What each kind of difference adds to the distance. docs/reference/descriptions.md says which sets of real
//! descriptions these were tuned on.

/// A distance, or a share of one. Zero means that nothing differs.
pub type Cost = u32;

/// A sign or a name that may be any of several parts.
pub const STAND_IN: Cost = 1;
/// A part with the same split as the one described, but another name.
pub const SAME_SPLIT: Cost = 2;
/// Another form of a radical, where the radical doesn't take it or inside a named part.
pub const MISPLACED_FORM: Cost = 3;
/// A part guessed from a reading or a meaning, a doubtful subtraction, or prose set aside.
pub const GUESS: Cost = 4;
/// A part as another region or typeface draws it.
pub const REGIONAL_FORM: Cost = 6;
/// A part that differs only in a detail of its shape.
pub const UNIFIABLE: Cost = 8;
/// A part that looks like the one described.
pub const LOOK_ALIKE: Cost = 9;
/// A simplified, traditional or other spelling of a part.
pub const VARIANT: Cost = 18;
/// An unknown part.
pub const UNKNOWN_PART: Cost = 5;
/// A common character where the description has `?` or an entity; a rarer one costs less.
pub const COMMON_FOR_UNENCODED: Cost = 18;
/// Each further stroke that an unknown part may cover.
pub const STROKE_UNDER_UNKNOWN: Cost = 1;
/// Each stroke compared with a part that the dictionary can't spell.
pub const UNSPELT_STROKE: Cost = 4;
/// Each piece of one or two strokes that is broken off a larger part.
pub const FRAGMENT: Cost = 5;
/// Each described stroke that the character lacks.
pub const LACKING_STROKE: Cost = 14;
/// Each stroke that stands where a different one was described.
pub const REPLACED_STROKE: Cost = 12;
/// Each stroke of the character that is left over.
pub const EXTRA_STROKE: Cost = 10;
/// The same after a list of parts, which is often incomplete.
pub const EXTRA_STROKE_AFTER_LIST: Cost = 7;
/// Each stroke that comes out of a list's order.
pub const OUT_OF_ORDER: Cost = 2;
/// Each stroke that is around another, if it was described as beside or above it.
pub const SIMILAR_LAYOUT: Cost = 2;
/// Each stroke that crosses another, if it was described as apart from it.
pub const CROSSED: Cost = 5;
/// At most, each stroke that is beside another, if it was described as above it.
pub const TURNED: Cost = 9;
/// At most, each stroke that is on the other side.
pub const SWAPPED: Cost = 11;
/// At most, an inexact match that is a rare character.
pub const RARE_CHARACTER: Cost = 4;
/// The same after a list of parts.
pub const RARE_CHARACTER_AFTER_LIST: Cost = 16;

/// The greatest distance that `--duplicates` reports. docs/reference/proposals.md has how it was chosen.
pub const CLOSE: Cost = 14;

/// A first result that is further than this is more often wrong than right. Most wrong ones are nearer, though.
pub const PROBABLY_WRONG: Cost = 25;
