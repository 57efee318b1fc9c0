//! Which parts a description may take as one, and which only look alike.
//!
//! These classes are narrower than the folds of `-i`: a simplified part is not its traditional one.

include!(concat!(env!("OUT_DIR"), "/resemblance.rs"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resemblance {
    /// The other is how this part is written beside something, as 月 is for 肉.
    Side,
    /// One part, as two regions or typefaces draw it.
    Drawn,
    /// Two spellings of one character, such as its simplified and traditional ones.
    Variant,
    /// Different parts that are easily confused.
    Alike,
}

/// The form that stands for all the positional forms of a part.
#[inline]
pub fn class_of(c: char) -> char {
    if MAY_FOLD[c as usize / 64 % MAY_FOLD.len()] >> (c as usize % 64) & 1 == 0 {
        return c;
    }
    CLASSES.binary_search_by_key(&c, |pair| pair.0).map_or(c, |found| CLASSES[found].1)
}

/// All the members of a class.
pub fn forms_of(class: char) -> impl Iterator<Item = char> {
    let rest = &FORMS[FORMS.partition_point(|pair| pair.0 < class)..];
    [class].into_iter().chain(rest.iter().take_while(move |pair| pair.0 == class).map(|pair| pair.1))
}

/// Whether the forms of this class differ in their strokes, as 水 and 氵 do.
pub fn shifts_shape(class: char) -> bool {
    SHAPE_SHIFTERS.contains(&class)
}

/// The other classes that someone who names this one may have seen.
pub fn look_alikes(class: char) -> impl Iterator<Item = (char, Resemblance)> {
    let rest = &LOOK_ALIKES[LOOK_ALIKES.partition_point(|row| row.0 < class)..];
    rest.iter().take_while(move |row| row.0 == class).map(|row| (row.1, row.2))
}
