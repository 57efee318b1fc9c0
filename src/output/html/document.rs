//! Writes the page round its cards, as the results come.
//!
//! A plain search has one list of cards. A batch has a section for each pattern, and `--duplicates` one
//! for each row that has findings.

use std::collections::BTreeSet;

use super::cards::{result_card, row_card};
use super::escape::Escaped;
use crate::model::han_tables::layout::Language;
use crate::output::formats::Item;
use crate::output::gallery::{Card, CardMaker, Ending, Illustration, ProposedRow, View};
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{Out, WriteResult};

const STYLE: &str = include_str!("page.css");

const ABOUT_BUILT: &str = "A picture in a dashed frame is built: no font had the character, so it was put together \
                           from parts of others. It shows how the parts lie, and is no authority on their strokes. \
                           A dotted box in it is a part that could not be had. \
                           The character beneath it can be copied, even if it looks like an empty box.";

const ABOUT_ROUGH: &str = "A rough picture was put together from single strokes, or by a guess at how two parts cross. \
                           It may look unlike the character.";

pub struct Page {
    out: Out,
    cards: CardMaker,
    /// The language whose forms a browser should give the characters that are text.
    language: Language,
    /// The title, until the top of the page has been written.
    title: Option<String>,
    is_in_section: bool,
    is_in_list: bool,
    /// The names of the fonts that the pictures came from.
    fonts: BTreeSet<String>,
    has_built: bool,
    has_rough: bool,
    /// The rows are what counts, and not the results beside them.
    is_worksheet: bool,
    caveats: Vec<String>,
}

impl Page {
    pub fn new(title: &str, options: &PrintOptions, out: Out) -> Page {
        Page {
            out,
            cards: CardMaker::new(options),
            language: options.locale.languages[0],
            title: Some(title.to_owned()),
            is_in_section: false,
            is_in_list: false,
            fonts: BTreeSet::new(),
            has_built: false,
            has_rough: false,
            is_worksheet: false,
            caveats: Vec::new(),
        }
    }

    /// Writes markup. The top of the page waits for this, so that a command that fails early prints nothing.
    fn write(&mut self, markup: &str) -> WriteResult {
        if let Some(title) = self.title.take() {
            self.out.push(top_of_page(&title).as_bytes())?;
        }
        self.out.push(markup.as_bytes())
    }

    fn close_list(&mut self) -> WriteResult {
        if self.is_in_list {
            self.is_in_list = false;
            self.write("</ol>\n")?;
        }
        Ok(())
    }

    fn open_section(&mut self, class: &str) -> WriteResult {
        self.close_section()?;
        self.is_in_section = true;
        self.write(&format!("<section class=\"{class}\">\n"))
    }

    fn close_section(&mut self) -> WriteResult {
        self.close_list()?;
        if self.is_in_section {
            self.is_in_section = false;
            self.write("</section>\n")?;
        }
        Ok(())
    }

    fn note_for_footer(&mut self, illustration: &Illustration) {
        self.has_built |= illustration.picture.is_built;
        self.has_rough |= illustration.picture.is_rough;
        // A built picture names each font that gave it a part.
        self.fonts.extend(illustration.picture.font.split_terminator(", ").map(str::to_owned));
    }

    fn footer(&self) -> String {
        let mut html = String::from("<footer>\n");
        if self.has_built {
            html += &format!("<p>{ABOUT_BUILT}</p>\n");
        }
        if self.has_rough {
            html += &format!("<p>{ABOUT_ROUGH}</p>\n");
        }
        html += concat!("<p>Made by idsgrep ", env!("CARGO_PKG_VERSION"));
        if !self.fonts.is_empty() {
            let fonts: Vec<&str> = self.fonts.iter().map(String::as_str).collect();
            html += &format!(", with outlines from {}", Escaped(&fonts.join(", ")));
        }
        html + ".</p>\n</footer>\n"
    }
}

impl View for Page {
    type Facts = Card;

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.cards.start_source(label);
    }

    fn facts_of(&mut self, item: &Item<'_>) -> Card {
        self.cards.card_of(item)
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.open_section("answer")?;
        self.write(&format!("<h2>{}</h2>\n", Escaped(pattern)))
    }

    fn start_row(&mut self, row: &ProposedRow, illustration: &Illustration) -> WriteResult {
        self.note_for_footer(illustration);
        self.is_worksheet = !row.facts.is_empty();
        self.open_section("row")?;
        self.write(&row_card(row, illustration, self.language))
    }

    fn show(&mut self, card: &Card, illustrations: &[Illustration]) -> WriteResult {
        for illustration in illustrations {
            self.note_for_footer(illustration);
        }
        if !self.is_in_list {
            self.is_in_list = true;
            // Safari takes a list with no bullets for no list, unless it is told.
            self.write("<ol role=\"list\">\n")?;
        }
        self.write(&result_card(card, illustrations, self.language))
    }

    fn add_caveat(&mut self, caveat: String) {
        self.caveats.push(caveat);
    }

    fn end_answer(&mut self, ending: Ending<'_>) -> WriteResult {
        self.close_section()?;
        for caveat in std::mem::take(&mut self.caveats) {
            self.write(&format!("<p class=\"total\"><strong>{}</strong></p>\n", Escaped(&caveat)))?;
        }
        match ending.error {
            Some(error) => self.write(&format!("<p class=\"total\">Error: {}</p>\n", Escaped(error))),
            None if self.is_worksheet => Ok(()),
            None => self.write(&format!("<p class=\"total\">{}</p>\n", total(ending))),
        }
    }

    fn finish(&mut self) -> WriteResult {
        self.write(&format!("</main>\n{}</body>\n</html>\n", self.footer()))
    }

    fn out(&mut self) -> &mut Out {
        &mut self.out
    }
}

/// The policy has a browser refuse any script or download, whatever the rest of the page may hold.
fn top_of_page(title: &str) -> String {
    // A browser would otherwise break an option after its hyphens.
    let words: Vec<String> = title.split(' ').map(|word| format!("<span>{}</span>", Escaped(word))).collect();
    let heading = words.join(" ");
    let title = Escaped(title);
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<header><h1>{heading}</h1></header>
<main>
"#
    )
}

fn total(ending: Ending<'_>) -> String {
    match (ending.shown, ending.is_cut_short) {
        (0, _) => "Nothing was found.".to_owned(),
        (1, false) => "1 result.".to_owned(),
        (shown, false) => format!("{shown} results."),
        (shown, true) => format!("There are more results than the {shown} shown."),
    }
}
