//! Turns Japanese that is spelt in Latin letters into hiragana, in which readings are listed.
//!
//! It takes Hepburn and Kunrei spellings, and what people type into an input method. A long vowel may be
//! written `ou`, `oo`, `ō` or `ô`. Some spellings stand for several: `zu` is ず or づ, and `ō` is おう or おお.

/// The most spellings that are returned. Each doubtful syllable doubles their number.
const MAX_SPELLINGS: usize = 8;

/// Each way to start a syllable, with its kana for the vowels a, i, u, e and o. A dash is no syllable,
/// and a slash parts two kana that sound the same.
#[rustfmt::skip]
const SYLLABLES: [(&str, &str); 35] = [
    ("", "あ い う え お"), ("k", "か き く け こ"), ("g", "が ぎ ぐ げ ご"), ("s", "さ し す せ そ"),
    ("z", "ざ じ/ぢ ず/づ ぜ ぞ"), ("t", "た ち つ て と"), ("d", "だ ぢ づ で ど"), ("n", "な に ぬ ね の"),
    ("h", "は ひ ふ へ ほ"), ("b", "ば び ぶ べ ぼ"), ("p", "ぱ ぴ ぷ ぺ ぽ"), ("m", "ま み む め も"),
    ("y", "や - ゆ - よ"), ("r", "ら り る れ ろ"), ("w", "わ - - - を"), ("f", "- - ふ - -"),
    ("ts", "- - つ - -"), ("dz", "- - づ - -"), ("sh", "しゃ し しゅ - しょ"), ("ch", "ちゃ ち ちゅ - ちょ"),
    ("j", "じゃ じ/ぢ じゅ - じょ"), ("ky", "きゃ - きゅ - きょ"), ("gy", "ぎゃ - ぎゅ - ぎょ"),
    ("sy", "しゃ - しゅ - しょ"), ("zy", "じゃ - じゅ - じょ"), ("jy", "じゃ - じゅ - じょ"),
    ("ty", "ちゃ - ちゅ - ちょ"), ("cy", "ちゃ - ちゅ - ちょ"), ("dy", "ぢゃ - ぢゅ - ぢょ"),
    ("ny", "にゃ - にゅ - にょ"), ("hy", "ひゃ - ひゅ - ひょ"), ("by", "びゃ - びゅ - びょ"),
    ("py", "ぴゃ - ぴゅ - ぴょ"), ("my", "みゃ - みゅ - みょ"), ("ry", "りゃ - りゅ - りょ"),
];

/// Each vowel with a macron or a circumflex: the plain vowel, and the kana that lengthen it.
const LONG_VOWELS: [(&str, char, &str); 5] =
    [("āâ", 'a', "あ"), ("īî", 'i', "い"), ("ūû", 'u', "う"), ("ēê", 'e', "い/え"), ("ōô", 'o', "う/お")];

/// The ways to write some romaji in hiragana, the likeliest first. There are none if it is no romaji.
pub fn romaji_as_kana(romaji: &str) -> Vec<String> {
    let romaji = romaji.trim().to_lowercase();
    let mut spellings = vec![String::new()];
    let mut rest = romaji.as_str();
    while !rest.is_empty() {
        let Some(sound) = first_sound(rest) else { return Vec::new() };
        for choices in [sound.kana, sound.lengthening] {
            spellings = extended(&spellings, choices);
        }
        rest = &rest[sound.length..];
    }
    spellings.retain(|spelling| !spelling.is_empty());
    spellings
}

/// A syllable, an ん or a っ.
struct Sound {
    /// How many bytes of the romaji spell it.
    length: usize,
    kana: &'static str,
    /// The kana that follows for a long vowel, or else nothing.
    lengthening: &'static str,
}

fn extended(spellings: &[String], choices: &str) -> Vec<String> {
    let with_choice = |choice| spellings.iter().map(move |spelling| format!("{spelling}{choice}"));
    choices.split('/').flat_map(with_choice).take(MAX_SPELLINGS).collect()
}

fn first_sound(romaji: &str) -> Option<Sound> {
    if let Some(syllable) = first_syllable(romaji) {
        return Some(syllable);
    }
    let (length, kana) = match romaji.as_bytes() {
        [b'n', b'\'' | b'-', ..] | [b'n', b'n'] => (2, "ん"),
        [b'n', ..] | [b'm', b'b' | b'p' | b'm', ..] => (1, "ん"),
        [b't', b'c', b'h', ..] => (1, "っ"),
        [first, second, ..] if first == second && first.is_ascii_alphabetic() => (1, "っ"),
        _ => return None,
    };
    Some(Sound { length, kana, lengthening: "" })
}

fn first_syllable(romaji: &str) -> Option<Sound> {
    let vowel_start = romaji.find(|c: char| "aiueo".contains(c) || !c.is_ascii())?;
    let (_, row) = SYLLABLES.iter().find(|(start, _)| *start == &romaji[..vowel_start])?;

    let written = romaji[vowel_start..].chars().next()?;
    let (vowel, lengthening) = match LONG_VOWELS.iter().find(|(marked, ..)| marked.contains(written)) {
        Some(&(_, vowel, lengthening)) => (vowel, lengthening),
        None => (written, ""),
    };
    let kana = row.split(' ').nth("aiueo".find(vowel)?)?;
    (kana != "-").then_some(Sound { length: vowel_start + written.len_utf8(), kana, lengthening })
}

#[cfg(test)]
mod tests {
    use super::romaji_as_kana;

    #[test]
    fn each_way_of_spelling_is_read() {
        let cases = [
            ("umi", "うみ"),
            ("Onna", "おんな"),
            ("shinnyou", "しんにょう"),
            ("sinnyô", "しんにょう しんにょお"),
            ("kin'you", "きんよう"),
            ("rittō", "りっとう りっとお"),
            ("matcha", "まっちゃ"),
            ("shimbun", "しんぶん"),
            ("tsuzuku", "つずく つづく"),
            ("tree", ""),
            ("xiang", ""),
            ("yi", ""),
            ("", ""),
        ];
        for (romaji, kana) in cases {
            assert_eq!(romaji_as_kana(romaji).join(" "), kana, "{romaji}");
        }
    }
}
