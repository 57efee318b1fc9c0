//! What each kind of difference adds to the distance. docs/descriptions.md prints this table, and
//! says which sets of real descriptions it was tuned on.

/// A distance, or a share of one. Zero means that nothing differs.
pub type Cost = u32;

/// Declares a constant for each rule, and lists the rules for the test that compares them with the manual.
macro_rules! rules {
    ($($name:ident = $cost:literal, $meaning:literal;)*) => {
        $(#[doc = $meaning] pub const $name: Cost = $cost;)*

        #[cfg(test)]
        pub const RULES: &[(Cost, &str)] = &[$(($name, $meaning)),*];
    };
}

rules! {
    STAND_IN = 1, "a sign or a name that may be any of several parts";
    SAME_SPLIT = 2, "a part with the same split as the one described, but another name";
    MISPLACED_FORM = 3, "another form of a radical, where the radical doesn't take it or inside a named part";
    GUESS = 4, "a part guessed from a reading or a meaning, a doubtful subtraction, or prose set aside";
    REGIONAL_FORM = 6, "a part as another region or typeface draws it";
    UNIFIABLE = 8, "a part that differs only in a detail of its shape";
    LOOK_ALIKE = 9, "a part that looks like the one described";
    VARIANT = 18, "a simplified, traditional or other spelling of a part";
    UNKNOWN_PART = 5, "an unknown part";
    COMMON_FOR_UNENCODED = 18, "a common character where the description has `?` or an entity; a rarer one costs less";
    STROKE_UNDER_UNKNOWN = 1, "each further stroke that an unknown part may cover";
    UNSPELT_STROKE = 4, "each stroke compared with a part that the dictionary can't spell";
    FRAGMENT = 5, "each piece of one or two strokes that is broken off a larger part";
    LACKING_STROKE = 14, "each described stroke that the character lacks";
    REPLACED_STROKE = 12, "each stroke that stands where a different one was described";
    EXTRA_STROKE = 10, "each stroke of the character that is left over";
    EXTRA_STROKE_AFTER_LIST = 7, "the same after a list of parts, which is often incomplete";
    OUT_OF_ORDER = 2, "each stroke that comes out of a list's order";
    SIMILAR_LAYOUT = 2, "each stroke that is around another, if it was described as beside or above it";
    CROSSED = 5, "each stroke that crosses another, if it was described as apart from it";
    TURNED = 9, "at most, each stroke that is beside another, if it was described as above it";
    SWAPPED = 11, "at most, each stroke that is on the other side";
    RARE_CHARACTER = 4, "at most, an inexact match that is a rare character";
    RARE_CHARACTER_AFTER_LIST = 16, "the same after a list of parts";
}

/// The greatest distance that `--duplicates` reports. docs/proposals.md has how it was chosen.
pub const CLOSE: Cost = 14;

/// A first result that is further than this is more often wrong than right. docs/descriptions.md has the rates.
pub const PROBABLY_WRONG: Cost = 25;
