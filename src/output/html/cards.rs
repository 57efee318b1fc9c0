//! Writes the markup of one card: a picture, what it is a picture of, and a list of facts.

use std::slice;

use super::escape::Escaped;
use crate::model::han_tables::layout::Language;
use crate::output::gallery::{Card, Illustration, ProposedRow};
use crate::picture::Picture;

/// The card of a result. Its characters are marked as being in `language`.
pub fn result_card(card: &Card, illustrations: &[Illustration], language: Language) -> String {
    let is_built = illustrations.iter().any(|illustration| illustration.picture.is_built);
    let class = if illustrations.len() > 1 { "card word" } else { "card" };
    let mut html = format!("<li class=\"{class}\">");
    html += &drawings(illustrations, &card.head);
    html += &name(&card.head, &card.code_points, language);
    html += &built_note(illustrations, language);

    let mut facts = FactList::default();
    if !card.verdict.is_empty() {
        facts.add_markup("Verdict", &format!("<strong class=\"verdict {0}\">{0}</strong>", card.verdict));
    }
    if card.differences != card.verdict {
        facts.add("Difference", &card.differences);
    }
    facts.add_in("IDS", &card.ids, tag_of_script(language));
    // A font's glyph need not have this entry's form, so the regions would mislead there.
    if is_built {
        facts.add("Regions", &card.regions);
    }
    if let Some(strokes) = card.strokes {
        facts.add("Strokes", &strokes.to_string());
    }
    if let Some(radical) = card.radical {
        facts.add_in("Radical", &radical.to_string(), tag_of_script(language));
    }
    facts.add_in("Variants", &card.variants, tag_of_script(language));
    for (language, readings) in &card.readings {
        let (term, tag) = term_and_tag_of_readings(*language);
        facts.add_in(term, readings, tag);
    }
    facts.add("Meaning", &card.meaning);
    if let Some(occurrences) = card.occurrences {
        facts.add("In the text", &occurrences.to_string());
    }
    facts.add("From", &card.place);
    facts.add("Sheet", &card.sheet);
    html + &facts.finish() + "</li>\n"
}

/// The card of a proposal's row, which stands beside those of its findings.
pub fn row_card(row: &ProposedRow, illustration: &Illustration, language: Language) -> String {
    let mut html = String::from("<div class=\"card proposed\">");
    html += &drawings(slice::from_ref(illustration), &row.name);
    html += &format!("<h2 class=\"name key\"><span class=\"head\">{}</span>", Escaped(&row.name));
    if !row.role.is_empty() {
        html += &format!(" <span class=\"code\">{}</span>", row.role);
    }
    html += "</h2>";
    html += &built_note(slice::from_ref(illustration), language);

    let mut facts = FactList::default();
    facts.add_in("IDS", &row.ids, tag_of_script(language));
    facts.add("Sheet", &row.sheet);
    for (term, text) in &row.facts {
        facts.add(term, text);
    }
    html + &facts.finish() + "</div>\n"
}

fn drawings(illustrations: &[Illustration], head: &str) -> String {
    let mut html = String::from("<div class=\"pictures\">");
    for Illustration { character, picture } in illustrations {
        let subject = match character {
            Some(character) => character.to_string(),
            None if head.is_empty() => "an entry with no head".to_owned(),
            None => head.to_owned(),
        };
        html += &drawing(picture, &subject);
    }
    html + "</div>"
}

/// The page forbids itself any image, so a given picture is drawn as runs of pixels, in a few shades.
fn given_drawing(picture: &Picture, subject: &str) -> String {
    const SIDE: usize = 64;
    const SHADES: u8 = 4;

    let shade_of = |&ink: &u8| ((u16::from(ink) * u16::from(SHADES) + 127) / 255) as u8;
    let shades: Vec<u8> = picture.rasterise(SIDE).iter().map(shade_of).collect();
    let mut html = format!(
        "<svg viewBox=\"0 0 {SIDE} {SIDE}\" role=\"img\"><title>The picture {}</title>",
        Escaped(subject)
    );
    for shade in 1..=SHADES {
        html += &format!(
            "<path shape-rendering=\"crispEdges\" fill-opacity=\"{}\" d=\"",
            f32::from(shade) / f32::from(SHADES)
        );
        for (y, row) in shades.chunks(SIDE).enumerate() {
            let mut x = 0;
            for run in row.chunk_by(u8::eq) {
                if run[0] == shade {
                    html += &format!("M{x} {y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        html += "\"/>";
    }
    html + "</svg>"
}

fn drawing(picture: &Picture, subject: &str) -> String {
    if picture.given.is_some() {
        return given_drawing(picture, subject);
    }
    let (class, kind) = if picture.is_built { (" class=\"built\"", "Built picture") } else { ("", "Glyph") };
    let side = Picture::SIDE;
    let label = format!("{kind} of {}", Escaped(subject));
    format!(
        "<svg{class} viewBox=\"0 0 {side} {side}\" role=\"img\"><title>{label}, from {}</title><path d=\"{}\"/></svg>",
        Escaped(&picture.font),
        picture.path_data()
    )
}

/// Says how the pictures were built. It is empty if none was.
fn built_note(illustrations: &[Illustration], language: Language) -> String {
    let all = illustrations.iter().map(|illustration| &illustration.picture);
    let pictures: Vec<&Picture> = all.filter(|picture| picture.is_built).collect();
    if pictures.is_empty() {
        return String::new();
    }
    let mut html = String::from("<p class=\"how\"><strong>built</strong>");
    let donors: Vec<String> =
        pictures.iter().flat_map(|picture| &picture.donors).map(char::to_string).collect();
    if donors.is_empty() {
        html += " from its parts";
    } else {
        let tag = tag_of_script(language);
        html += &format!(" from parts of <span lang=\"{tag}\">{}</span>", Escaped(&donors.join(" ")));
    }
    if pictures.iter().any(|picture| picture.is_rough) {
        html += " <span>and <strong>rough</strong></span>";
    }
    if pictures.iter().any(|picture| picture.has_missing_part) {
        html += " <span>with a part missing</span>";
    }
    html + "</p>"
}

fn name(head: &str, code_points: &str, language: Language) -> String {
    if head.is_empty() {
        return String::new();
    }
    let tag = tag_of_script(language);
    let class = if code_points.is_empty() { "name key" } else { "name" };
    let mut html =
        format!("<p class=\"{class}\"><span class=\"head\" lang=\"{tag}\">{}</span>", Escaped(head));
    if !code_points.is_empty() {
        html += &format!(" <span class=\"code\">{code_points}</span>");
    }
    html + "</p>"
}

/// A list of terms and their values, which leaves out those with no value.
#[derive(Default)]
struct FactList {
    html: String,
}

impl FactList {
    fn add(&mut self, term: &str, text: &str) {
        if !text.is_empty() {
            self.add_markup(term, &Escaped(text).to_string());
        }
    }

    /// Adds a text that is in the language with this tag.
    fn add_in(&mut self, term: &str, text: &str, tag: &str) {
        if !text.is_empty() {
            self.html += &format!("<div><dt>{term}</dt> <dd lang=\"{tag}\">{}</dd></div>", Escaped(text));
        }
    }

    fn add_markup(&mut self, term: &str, markup: &str) {
        self.html += &format!("<div><dt>{term}</dt> <dd>{markup}</dd></div>");
    }

    fn finish(self) -> String {
        if self.html.is_empty() { String::new() } else { format!("<dl>{}</dl>", self.html) }
    }
}

/// The tag by which a browser picks its font for Han characters.
fn tag_of_script(language: Language) -> &'static str {
    match language {
        Language::Mandarin => "zh",
        Language::Cantonese => "zh-HK",
        Language::Japanese => "ja",
        Language::Korean => "ko",
        Language::Vietnamese => "vi-Hani",
    }
}

fn term_and_tag_of_readings(language: Language) -> (&'static str, &'static str) {
    match language {
        Language::Mandarin => ("Mandarin", "zh-Latn"),
        Language::Cantonese => ("Cantonese", "yue-Latn"),
        Language::Japanese => ("Japanese", "ja"),
        Language::Korean => ("Korean", "ko"),
        Language::Vietnamese => ("Vietnamese", "vi"),
    }
}
