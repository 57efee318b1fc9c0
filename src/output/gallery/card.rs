//! The facts that are shown with a picture, on a page or in a terminal.

use crate::han::{self, Gloss, Radical, WordGloss};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;
use crate::model::ids_table::Region;
use crate::model::index::Subtree;
use crate::output::formats::Item;
use crate::output::locale::Locale;
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{is_named_by_key, push_code_points, push_ids_unless_key, push_in_column};

/// Some characters have dozens, of which few fonts have the rarer ones.
const MAX_VARIANTS: usize = 8;

/// What there is to say of one result. Whatever is not known is empty, and no text has a control character.
#[derive(Default)]
pub struct Card {
    pub head: String,
    pub code_points: String,
    /// The IDS, unless that is only the head again.
    pub ids: String,
    pub strokes: Option<u32>,
    pub radical: Option<Radical>,
    /// The commonest few of the other ways to write it, with spaces between them.
    pub variants: String,
    /// The letters of the regions that have this form.
    pub regions: String,
    /// The readings in each language that has some, with spaces between them.
    pub readings: Vec<(Language, String)>,
    pub meaning: String,
    /// The first sense alone, for where there is little room.
    pub brief_meaning: String,
    /// `same` or `near`, for a finding of `--duplicates`.
    pub verdict: &'static str,
    /// How the entry differs from the description.
    pub differences: String,
    /// How often the character is in the running text.
    pub occurrences: Option<u64>,
    /// The file and the line, as far as they were asked for.
    pub place: String,
    /// The sheet that has the entry, if its workbook has several.
    pub sheet: String,
}

/// Makes the cards of a search.
pub struct CardMaker {
    locale: Locale,
    shows_lines: bool,
    /// The name of the current source, if results are to say which they are from.
    source: Option<String>,
}

impl CardMaker {
    pub fn new(options: &PrintOptions) -> CardMaker {
        CardMaker { locale: options.locale, shows_lines: options.line_numbers, source: None }
    }

    pub fn start_source(&mut self, label: SourceLabel<'_>) {
        self.source = label.is_shown.then(|| printable(&label.path.to_string_lossy()));
    }

    pub fn card_of(&self, item: &Item<'_>) -> Card {
        let mut card = Card {
            ids: ids_of(item.subtree()),
            occurrences: item.hit.occurrences,
            place: self.place_of(item),
            sheet: printable(item.hit.origin.sheet.unwrap_or_default()),
            ..Card::default()
        };
        if let Some(head) = item.head {
            card.head = printable(&head.to_str());
            card.code_points = code_points_of(&head.to_str());
            card.strokes = self.locale.counting.strokes_of_head(head);
            if let Some(character) = head.base_character() {
                let variants = han::other_variants(character).into_iter().take(MAX_VARIANTS);
                card.variants = variants.map(String::from).collect::<Vec<_>>().join(" ");
                card.radical = Radical::of(character);
            }
            match WordGloss::of(item.subtree()) {
                Some(word) => add_word_gloss(&word, &mut card),
                None => self.add_gloss(&Gloss::of(head), &mut card),
            }
        }
        if is_named_by_key(item.subtree()) {
            card.code_points.clear();
        }
        // The regions are those of the entry's form, and say nothing about its parts.
        if item.is_whole_entry() {
            card.regions = regions_of(item);
        }
        if let Some(nearness) = item.hit.nearness {
            card.differences = printable(nearness.differences);
            if nearness.row.is_some() {
                card.verdict = nearness.verdict();
            }
        }
        card
    }

    fn add_gloss(&self, gloss: &Gloss, card: &mut Card) {
        for &language in self.locale.languages {
            let readings = gloss.readings(language);
            if !readings.is_empty() {
                card.readings.push((language, readings.to_owned()));
            }
        }
        card.meaning = gloss.meaning().to_owned();
        card.brief_meaning = gloss.brief_meaning().to_owned();
    }

    fn place_of(&self, item: &Item<'_>) -> String {
        let line = item.hit.origin.line;
        match (&self.source, self.shows_lines) {
            (Some(source), true) => format!("{source}:{line}"),
            (Some(source), false) => source.clone(),
            (None, true) => format!("line {line}"),
            (None, false) => String::new(),
        }
    }
}

fn add_word_gloss(word: &WordGloss<'_>, card: &mut Card) {
    for language in Language::ALL {
        let readings: Vec<&str> = word.readings(language).collect();
        // A Chinese word's reading has spaces of its own.
        let separator = if language == Language::Japanese { " " } else { " / " };
        if !readings.is_empty() {
            card.readings.push((language, printable(&readings.join(separator))));
        }
    }
    card.meaning = printable(&word.meaning());
    card.brief_meaning = card.meaning.clone();
}

fn regions_of(item: &Item<'_>) -> String {
    let has_form = |region: &Region| item.hit.origin.regions.has(*region);
    let names: Vec<&str> = Region::all().filter(has_form).map(Region::name).collect();
    names.join(" ")
}

/// The IDS, unless that is only the head again.
pub fn ids_of(entry: Subtree<'_>) -> String {
    let ids = written_by(|out| push_ids_unless_key(entry, out));
    if entry.head().is_some_and(|head| printable(&head.to_str()) == ids) { String::new() } else { ids }
}

/// The code points of a head. A name such as `A1` has none.
pub fn code_points_of(head: &str) -> String {
    written_by(|out| push_code_points(Text::new(head), out))
}

/// The text with its control characters escaped, as `--info` writes it.
pub fn printable(text: &str) -> String {
    written_by(|out| push_in_column(Text::new(text), out))
}

fn written_by(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
