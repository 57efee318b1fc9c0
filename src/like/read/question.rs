//! Reads what a person typed in every way that it can be read: as a formal description, as a
//! sentence, and as parts spelt in Latin letters.

use super::formal::{MAX_CHARACTERS, readings};
use super::sentence::{Certainty, read_sentence, read_spelling};
use crate::like::costs::{self, Cost};
use crate::like::description::{Aside, Component, Description, Likelihood, Question, Readership, Word};
use crate::like::trees::Splits;
use crate::model::han_tables::layout::Language;
use crate::model::ids::is_operator;
use crate::model::ids_table::Region;
use crate::ocr::is_image_name;
use crate::support::diagnostic::Diagnostic;
use crate::{han, input};

/// The formal reader knows less than a sentence does of what a radical's name says, so it loses ties to one.
const NAME_WITHOUT_PLACE: Cost = 6;
/// The formal reader guesses from any language's readings and from meanings, which are seldom meant
/// where the words are all pinyin or all romaji. This is for each part of the likeliest such spelling.
const GUESS_IN_ANY_LANGUAGE: Cost = 5;

/// Only a note has one of these: its opening, or the level of a code in JIS X 0213.
const NOTE_SIGNS: [&str; 6] = ["［＃", "[#", "第3水準", "第4水準", "第３水準", "第４水準"];

/// A `region` says which language spelt parts are in, and whose characters are likeliest.
pub fn read_question(text: &str, region: Option<Region>) -> Result<Question, Diagnostic> {
    if is_image_name(text.trim()) {
        return Err(Diagnostic::new(0, "this names a picture; to find its character, use --image"));
    }
    let formal = readings(text);
    if is_notation(text, formal.as_ref().ok().map(|readings| &readings[0])) {
        return Ok(Question { readings: formal?, literal: None });
    }
    let formal = formal.map(|mut readings| readings.swap_remove(0));

    let built_in = input::built_in_index(None);
    let splits = Splits::new(&built_in);
    let sentence = read_sentence(text, &splits);
    let is_no_list = sentence.as_ref().is_some_and(|sentence| sentence.is_no_list);
    let spelt = if is_no_list { Vec::new() } else { read_spelling(text, region.and_then(language_of)) };
    let certainty = sentence.as_ref().map(|sentence| sentence.certainty);
    let has_one_part = sentence
        .as_ref()
        .is_some_and(|sentence| matches!(sentence.readings[0].shape, Component::Character(_)));
    let mut question = Question { readings: Vec::new(), literal: None };
    match formal {
        // A list with a misspelt name in it is better refused, with the names that are near it.
        Err(fault) if spelt.is_empty() && certainty.is_none() => return Err(fault),
        // So is a formula that is cut short, and a pattern such as `...木`.
        Err(fault)
            if spelt.is_empty()
                && certainty != Some(Certainty::Sure)
                && (text.starts_with('[') || has_one_part) =>
        {
            return Err(fault);
        }
        Err(_) => {}
        Ok(_) if is_no_list => {}
        Ok(mut formal) => {
            if has_word(&formal.shape, &|word| word.meanings[0].cost >= costs::GUESS) && !spelt.is_empty() {
                let doubt = GUESS_IN_ANY_LANGUAGE * spelt[0].shape.count_parts();
                formal.likelihood = Some(Likelihood::with_doubt(doubt));
            } else if (formal.is_note || has_word(&formal.shape, &|_| true))
                && certainty == Some(Certainty::Sure)
            {
                formal.likelihood = Some(Likelihood { excess: NAME_WITHOUT_PLACE, ..Likelihood::default() });
            }
            if certainty == Some(Certainty::Sure) && spelt.is_empty() {
                question.literal = Some(formal);
            } else {
                question.readings.push(formal);
            }
        }
    }
    let mut as_sentence = sentence.map(|sentence| sentence.readings).unwrap_or_default();
    if !spelt.is_empty() {
        // `chong she` is two parts, and not the English "she" with something set aside.
        as_sentence.retain(|reading| !reading.is_partial && reading.shape.count_parts() > 1);
    }
    question.readings.extend(read_name_spelt_aloud(text, &splits));
    question.readings.extend(spelt);
    question.readings.extend(as_sentence);
    if let Some(region) = region {
        for likelihood in question.readings.iter_mut().filter_map(|reading| reading.likelihood.as_mut()) {
            likelihood.readership = readership_of(region);
        }
    }
    Ok(question)
}

/// Reads 弓长张 and 耳东陈, in which a name is told by its parts and then said.
fn read_name_spelt_aloud(text: &str, splits: &Splits<'_>) -> Option<Description> {
    /// These stand in such names for 阝, or for a second copy of the part.
    const OTHER_FIRST_WORDS: [char; 3] = ['耳', '双', '雙'];

    let mut letters = text.trim_end_matches(|c: char| !c.is_alphanumeric()).char_indices().rev();
    let [(_, name), (_, second), (start, first)] = [letters.next()?, letters.next()?, letters.next()?];
    let pieces = splits.pieces_of(name);
    let place_of = |said: char| pieces.iter().position(|&piece| han::are_forms_of_one(piece, said));
    let is_spelt = place_of(second).is_some()
        && (OTHER_FIRST_WORDS.contains(&first) || (first != second && place_of(first).is_some()));

    let chatter = text[..start].trim();
    let asides = Vec::from_iter((!chatter.is_empty()).then(|| Aside {
        offset: 0,
        words: chatter.into(),
        reason: String::new(),
    }));
    is_spelt.then(|| Description {
        is_partial: !asides.is_empty(),
        asides,
        likelihood: Some(Likelihood::default()),
        ..Description::of(Component::Character(name), text.len())
    })
}

fn language_of(region: Region) -> Option<Language> {
    match region.name() {
        "G" | "T" | "H" | "M" => Some(Language::Mandarin),
        "J" => Some(Language::Japanese),
        "K" | "P" => Some(Language::Korean),
        "V" => Some(Language::Vietnamese),
        _ => None,
    }
}

fn readership_of(region: Region) -> Option<Readership> {
    match region.name() {
        "G" => Some(Readership::Simplified),
        "T" | "H" | "M" => Some(Readership::Traditional),
        "J" => Some(Readership::Japanese),
        _ => None,
    }
}

/// Whether the text is an IDS, a formula or a note, in which no character is a word of any language.
fn is_notation(text: &str, formal: Option<&Description>) -> bool {
    let is_too_long = text.chars().count() > MAX_CHARACTERS;
    let text = text.trim();
    let is_ids = text.starts_with(|c| c == '^' || is_operator(c));
    // A footnote starts with ※ too, and is a whole sentence.
    let is_footnote = text.ends_with('。');
    let is_note =
        (text.starts_with('※') && !is_footnote) || NOTE_SIGNS.iter().any(|sign| text.contains(sign));
    match formal {
        Some(description) => {
            let is_bracketed = text.starts_with(['[', '「']) && text.ends_with([']', '」']);
            let has_operator = text.contains(|c| "*/@／＜&{".contains(c) || is_operator(c));
            // In Latin letters a hyphen is no subtraction.
            let has_subtraction =
                text.contains(['-', '－']) && !text.contains(|c: char| c.is_ascii_alphabetic());
            let is_formula = (has_operator || has_subtraction) && !has_prose(text);
            let is_understood = description.warnings.is_empty() && !description.is_partial;
            is_ids || is_note || (is_understood && (is_bracketed || is_formula))
        }
        None => is_ids || is_note || is_too_long,
    }
}

/// A sentence may have a slash or an asterisk in it too, but a formula has none of these signs, and no count at its end.
fn has_prose(text: &str) -> bool {
    text.contains([' ', '，', '。', '么', '麼', '个', '個']) || text.ends_with(|c: char| c.is_ascii_digit())
}

fn has_word(component: &Component, is_wanted: &impl Fn(&Word) -> bool) -> bool {
    match component {
        Component::Word(word) => is_wanted(word),
        Component::Joined(_, parts) => parts.iter().any(|part| has_word(part, is_wanted)),
        _ => false,
    }
}
