//! What the command line says about the output.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use super::locale::Locale;
use super::medium::Medium;
use super::write::Depth;
use crate::han::{Order, SortKey};
use crate::model::eids::{Cooking, Style};
use crate::picture::Painter;
use crate::support::system::terminal_text::without_controls;

/// The form of the output. A search has exactly one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Each entry as EIDS, which is the default.
    Entries,
    /// `--heads`: each head once.
    Heads,
    /// `--info`: a line of facts for each head.
    Info,
    /// `--ids`: each entry as a plain IDS.
    PlainIds(Depth),
    /// `--json`: a record for each entry.
    Json,
    /// `--tree`: a drawing of each entry.
    Tree,
    /// `--duplicates`: a line for each entry that resembles a proposed character.
    Findings,
    /// `--draw`: a picture of each entry, in the terminal.
    Pictures(Medium),
    /// `--html`: a page with a card for each entry.
    Page,
    /// Something about each source, and nothing for each hit.
    Summary(Summary),
}

/// What to print about each source, in place of its hits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// `--count`: the number of hits.
    Count,
    /// `--count --heads`: the number of different heads among the hits.
    CountOfHeads,
    /// `-l`: the source's name, if it has a hit.
    SourcesWithHits,
    /// `-L`: the source's name, if it has no hit.
    SourcesWithoutHits,
    /// `-q`: the exit status is the only answer.
    Nothing,
}

impl Summary {
    pub fn is_count(self) -> bool {
        matches!(self, Summary::Count | Summary::CountOfHeads)
    }
}

/// What is needed besides, if the results come with pictures.
pub struct PictureOptions {
    /// Each picture is written there as a file, and not shown.
    pub folder: Option<PathBuf>,
    pub painter: Arc<Painter>,
    /// The most results in an answer, unless `--top` says.
    pub default_top: Option<u64>,
    /// The title of the page, if it is one.
    pub title: String,
}

/// Everything that decides how hits are printed.
#[derive(Clone, Copy, Debug)]
pub struct PrintOptions {
    pub shape: Shape,
    /// How entries, and the prefixes before them, are written.
    pub cooking: Cooking,
    pub colour: bool,
    /// Put each entry's line number before it.
    pub line_numbers: bool,
    /// End a file's name with a zero byte, in place of a colon or a line break.
    pub ends_names_with_zero: bool,
    /// Print the parts that were found, in place of their entries.
    pub only_parts: bool,
    pub sort: Option<Order>,
    /// Print no more than this many results in an answer.
    pub top: Option<u64>,
    /// Whose readings and stroke counts to give.
    pub locale: Locale,
    /// The terminal's width in cells, or `None` if the output is not a terminal.
    pub terminal_width: Option<usize>,
    /// The table on a terminal shows only so many rows, and counts the rest.
    pub rows_on_screen: Option<usize>,
    /// `--info` is of one character, and so has room for all that is known of it.
    pub shows_all_facts: bool,
    /// Some source may be a word list.
    pub may_have_words: bool,
    /// Each answer comes from one source, so that source's hits are all that there is to sort.
    pub has_one_source: bool,
    /// Write each hit as soon as it is found.
    pub line_buffered: bool,
    /// Frame the results as the answers to many patterns.
    pub batch: bool,
}

impl Default for PrintOptions {
    fn default() -> Self {
        PrintOptions {
            shape: Shape::Entries,
            cooking: Cooking::RAW,
            colour: false,
            line_numbers: false,
            ends_names_with_zero: false,
            only_parts: false,
            sort: None,
            top: None,
            locale: Locale::of(None),
            terminal_width: None,
            rows_on_screen: None,
            shows_all_facts: false,
            may_have_words: false,
            has_one_source: false,
            line_buffered: false,
            batch: false,
        }
    }
}

impl PrintOptions {
    /// A file's name or a pattern as it is printed. On a terminal, not even a colour in it is let through.
    pub fn shown_name<'n>(&self, name: &'n [u8]) -> Cow<'n, [u8]> {
        if self.terminal_width.is_some() { without_controls(name).into() } else { name.into() }
    }

    /// Whether sorting must know which words are marked as common.
    pub fn sorts_by_gloss(&self) -> bool {
        self.may_have_words && self.sort.is_some_and(|order| order.key == SortKey::Common)
    }

    /// Whether each entry or part must be kept to one line.
    pub fn keeps_entries_to_one_line(&self) -> bool {
        self.batch || (self.only_parts && self.cooking.raw)
    }

    /// The style of entries and their prefixes.
    ///
    /// Raw output has one too, for its prefixes and for any entry that can't be copied as it is.
    pub fn entry_style(&self) -> Style {
        let style = if self.cooking.raw { Style::plain() } else { self.cooking.style };
        self.adapt_style(style)
    }

    /// Returns `style` with the changes that `-o` and `--batch` call for.
    pub fn adapt_style(&self, mut style: Style) -> Style {
        if self.only_parts {
            style = style.for_parts();
        }
        if self.keeps_entries_to_one_line() {
            style = style.on_one_line();
        }
        style
    }
}
