//! Tells the two Japanese syllabaries apart, and knows the old spelling and the names of the rarer kana.

use unicode_normalization::UnicodeNormalization;

/// Each katakana is this many code points after the hiragana with the same sound.
const KATAKANA_OFFSET: u32 = 'ァ' as u32 - 'ぁ' as u32;

pub fn is_hiragana(c: char) -> bool {
    ('ぁ'..='ゖ').contains(&c)
}

pub fn is_katakana(c: char) -> bool {
    ('ァ'..='ヶ').contains(&c)
}

/// Respells the katakana of a word, since names and readings are listed in hiragana.
pub fn to_hiragana(word: &str) -> String {
    let respell = |c: char| if is_katakana(c) { char::from_u32(c as u32 - KATAKANA_OFFSET) } else { Some(c) };
    word.chars().filter_map(respell).collect()
}

/// Each kana that Unicode has in a small form too, and that form.
const SMALL_KANA: [&str; 2] = [
    "あいうえおかけこつやゆよわゐゑをアイウエオカクケコシスツトヌハヒフヘホムヤユヨラリルレロワヰヱヲン",
    "ぁぃぅぇぉゕゖ𛄲っゃゅょゎ𛅐𛅑𛅒ァィゥェォヵㇰヶ𛅕ㇱㇲッㇳㇴㇵㇶㇷㇸㇹㇺャュョㇻㇼㇽㇾㇿヮ𛅤𛅥𛅦𛅧",
];
/// 半濁点 comes first, since it ends in the other name.
const VOICING_MARKS: [(&str, char); 2] = [("半濁点付き", '\u{309A}'), ("濁点付き", '\u{3099}')];

/// The kana that has this name, such as 小書き片仮名ヰ, 小書きの「ト」 or 濁点付き平仮名「う」. It may need a combining mark.
pub fn kana_called(name: &str) -> Option<String> {
    // The letter shows its own syllabary, so the name may leave that out.
    let mut qualities = name.replace("片仮名", "").replace("平仮名", "").replace(['「', '」'], "");
    let mut letter = qualities.pop()?;
    let voicing = VOICING_MARKS.iter().find(|(word, _)| qualities.contains(word));
    match &*qualities.replace(voicing.map_or("", |(word, _)| word), "").replace('の', "") {
        "小書き" => {
            (_, letter) =
                SMALL_KANA[0].chars().zip(SMALL_KANA[1].chars()).find(|&(large, _)| large == letter)?
        }
        "" if voicing.is_some() && (is_hiragana(letter) || is_katakana(letter)) => {}
        _ => return None,
    }
    Some([letter].into_iter().chain(voicing.map(|&(_, mark)| mark)).nfc().collect())
}

/// Each letter of the old spelling, with those that the new one may have in its place.
const OLD_LETTERS: [(char, &str); 17] = [
    ('ゐ', "い"),
    ('ゑ', "え"),
    ('を', "お"),
    ('は', "わ"),
    ('ひ', "い"),
    ('ふ', "う"),
    ('へ', "え"),
    ('ほ', "お"),
    ('ぢ', "じ"),
    ('づ', "ず"),
    ('つ', "っ"),
    ('や', "ゃょ"),
    ('ゆ', "ゅ"),
    ('よ', "ょ"),
    ('む', "ん"),
    ('か', "こ"),
    ('さ', "そ"),
];
/// These became longer.
const OLD_ENDINGS: [(&str, &str); 3] = [("ねう", "にょう"), ("かむり", "かんむり"), ("がむり", "がんむり")];
/// A shorter word would too often be found by chance.
const MIN_RESPELT_CHARACTERS: usize = 3;

/// Puts these words into the new spelling wherever a text has them in the old, as in さんずゐ.
pub fn modernise<'w>(text: &str, words: impl Iterator<Item = &'w str> + Clone) -> String {
    let text = OLD_ENDINGS.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new));
    let mut modern = String::new();
    let mut rest = &text[..];
    while let Some(first) = rest.chars().next() {
        let found = words.clone().filter(|word| starts_with_old_spelling(rest, word));
        // Every kana has three bytes, so a word is as long in either spelling.
        let piece = found
            .max_by_key(|word| (word.len(), rest.starts_with(word)))
            .unwrap_or(&rest[..first.len_utf8()]);
        modern += piece;
        rest = &rest[piece.len()..];
    }
    modern
}

fn starts_with_old_spelling(text: &str, word: &str) -> bool {
    let mut written = text.chars();
    let mut previous = None;
    let is_spelt = word.chars().all(|new| {
        let is_repeat = previous.replace(new) == Some(new);
        written.next().is_some_and(|old| {
            old == new
                || (old == 'ゝ' && is_repeat)
                || OLD_LETTERS.iter().any(|&(listed, successors)| listed == old && successors.contains(new))
        })
    });
    is_spelt && word.chars().count() >= MIN_RESPELT_CHARACTERS
}
