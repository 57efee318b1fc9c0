//! Tells how a note's ＋ joins two parts.
//!
//! It mostly puts them side by side. But it also joins a たれ, which hangs over the top and the left, or a
//! にょう, which runs along the left and the bottom, to what is inside. 病 is 「やまいだれ＋丙」.

use crate::han;
use crate::like::description::{Arrangement, Component};
use crate::model::ids::ROUGHLY;

const TARE: Arrangement = Arrangement::Enclosure('⿸');
const NYOU: Arrangement = Arrangement::Enclosure('⿺');

/// The endings of the names and suffixes that say which of the two a part is.
const TARE_ENDINGS: [&str; 3] = ["だれ", "たれ", "たれの形"];
const NYOU_ENDINGS: [&str; 3] = ["にょう", "にゅう", "にょうの形"];

/// These parts are hardly ever beside another.
const ALWAYS_TARE: &str = "厂广疒尸";
const ALWAYS_NYOU: &str = "辶廴";
/// These are a たれ or a にょう in some characters or typefaces, and stand beside the rest in others.
const SOMETIMES_AROUND: &str = "戸戶户麻鹿虍虎厭辰厤屵𠂆𠂇走鬼麥麦風毛瓦瓜爪支尢尣兀九元光克是見鼠尾夊夂";

/// The enclosure that a part must make with what a ＋ joins to it, if it must make one. `spelling` is some
/// text that ends with the part.
pub fn certain_enclosure(part: &Component, spelling: &str) -> Option<Arrangement> {
    let name = if let Component::Word(word) = part { &word.text } else { spelling.trim_end() };
    if TARE_ENDINGS.iter().any(|ending| name.ends_with(ending)) || is_one_of(part, ALWAYS_TARE) {
        Some(TARE)
    } else if NYOU_ENDINGS.iter().any(|ending| name.ends_with(ending)) || is_one_of(part, ALWAYS_NYOU) {
        Some(NYOU)
    } else {
        None
    }
}

/// How a ＋ joins a part that has no certain enclosure to the next.
pub fn arrangement_after(part: &Component) -> Arrangement {
    if is_one_of(part, SOMETIMES_AROUND) { Arrangement::BESIDE_OR_AROUND } else { Arrangement::Row }
}

fn is_one_of(part: &Component, characters: &str) -> bool {
    let is_listed = |c: char| characters.chars().any(|listed| han::class_of(listed) == han::class_of(c));
    match part {
        Component::Character(c) => is_listed(*c),
        Component::Word(word) => is_listed(word.meanings[0].part),
        Component::Joined(Arrangement::Altered(ROUGHLY), operands) => is_one_of(&operands[0], characters),
        _ => false,
    }
}
