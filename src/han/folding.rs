//! Which characters are forms of one component, as `-i` takes them.
//!
//! 心, 忄 and the radical ⼼ are one component. To *fold* a form is to replace it by the usual one, its
//! *leader*, much as case folding replaces a capital by its small letter.

use super::pairs::{value_of, values_of};

// dicts/compile/folds.rs writes these tables:
// - `FOLDS` pairs each form with its leader, and `UNFOLDS` has the same pairs the other way round.
// - `SHARED_SHAPES` pairs each shape that stands for two radicals with each of them. 阝 is a variant of both
//   阜 and 邑, which are not variants of each other. Folding can't express that.
include!(concat!(env!("OUT_DIR"), "/folds.rs"));

/// The leader of all the forms of a character's component.
pub fn fold(c: char) -> char {
    value_of(&FOLDS, c).unwrap_or(c)
}

/// Whether two characters are forms of one component.
pub fn are_forms_of_one(a: char, b: char) -> bool {
    let a = fold(a);
    let b = fold(b);
    a == b || SHARED_SHAPES.contains(&(a, b)) || SHARED_SHAPES.contains(&(b, a))
}

/// Every form of the component that `c` is, and `c` itself. The leaders come first.
pub fn component_forms(c: char) -> Vec<char> {
    let own_leader = fold(c);
    let mut leaders = vec![own_leader];
    for (shape, radical) in SHARED_SHAPES {
        if own_leader == shape {
            leaders.push(radical);
        } else if own_leader == radical {
            leaders.push(shape);
        }
    }

    let mut forms = leaders.clone();
    for leader in leaders {
        forms.extend(values_of(&UNFOLDS, leader));
    }
    forms
}
