//! What each kind of difference adds to the distance. docs/descriptions.md prints this table.

pub type Cost = u32;

macro_rules! rules {
    ($($name:ident = $cost:literal, $meaning:literal;)*) => {
        $(#[doc = $meaning] pub const $name: Cost = $cost;)*

        #[cfg(test)]
        pub const RULES: &[(Cost, &str)] = &[$(($name, $meaning)),*];
    };
}

rules! {
    STAND_IN = 1, "a sign or a name that may be any of several parts";
    TWIN = 2, "a part with the same split as the one described, but another name";
    GUESS = 4, "a part guessed from a reading or a meaning, a doubtful subtraction, or prose set aside";
    DRAWN = 6, "a part as another region or typeface draws it";
    ALIKE = 9, "a part that looks like the one described";
    VARIANT = 18, "a simplified, traditional or other spelling of a part";
    UNKNOWN = 5, "an unknown part";
    TYPABLE = 18, "at most, a common character in the place of a part described as not encoded";
    UNDER_UNKNOWN = 1, "each further stroke that an unknown part may cover";
    UNENCODED = 4, "each stroke compared with a part that the dictionary can't spell";
    CRUMB = 5, "each piece of one or two strokes that is broken off a larger part";
    LACKING = 14, "each described stroke that the character lacks";
    REPLACED = 12, "each stroke that stands where a different one was described";
    EXTRA = 10, "each stroke of the character that is left over";
    UNLISTED = 7, "the same after a list of parts, which is often incomplete";
    OUT_OF_ORDER = 2, "each stroke that comes out of a list's order";
    NEARBY = 2, "each stroke that is around another, if it was described as beside or above it";
    CROSSED = 5, "each stroke that crosses another, if it was described as apart from it";
    TURNED = 9, "at most, each stroke that is beside another, if it was described as above it";
    SWAPPED = 11, "at most, each stroke that is on the other side";
    RARE = 4, "at most, an inexact match that is a rare character";
    RARE_LISTED = 16, "the same after a list of parts";
}

/// The greatest distance that `--duplicates` reports. docs/descriptions.md has how it was chosen.
pub const CLOSE: Cost = 14;
