//! Sets the pictures out in rows, each picture over its caption.

use std::cell::LazyCell;
use std::mem;
use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::caption::Caption;
use super::graphics::move_to_column;
use super::layout::Layout;
use super::{blocks, detect};
use crate::output::colour::{self, FAINT, HEADING};
use crate::output::format::Item;
use crate::output::medium::Medium;
use crate::output::options::PrintOptions;
use crate::output::out::{Out, WriteResult};
use crate::output::pictures::card::{Card, CardMaker, printable};
use crate::output::pictures::illustration::Illustration;
use crate::output::pictures::view::{Ending, ProposedRow, View};
use crate::output::printer::SourceLabel;

/// Reversed text stands out in any colours that the terminal may have.
const MARK: &[u8] = b"\x1b[7m";

pub struct Sheet {
    out: Out,
    cards: CardMaker,
    has_colour: bool,
    is_batch: bool,
    /// The terminal is asked nothing until there is a picture to draw.
    layout: LazyCell<Layout, Box<dyn FnOnce() -> Layout>>,
    /// The tiles of the row that is being filled.
    row: Vec<Rc<Tile>>,
    /// The tile of a proposal's row, which starts each row of its findings.
    proposed: Option<Rc<Tile>>,
    /// This answer has had a row already.
    has_rows: bool,
}

/// A picture with its caption.
struct Tile {
    /// The lines of block characters, or the one sequence of graphics.
    drawing: Vec<String>,
    caption: Caption,
}

impl Sheet {
    pub fn new(medium: Medium, options: &PrintOptions, out: Out) -> Sheet {
        let width = options.terminal_width;
        Sheet {
            out,
            cards: CardMaker::new(options),
            has_colour: options.colour,
            is_batch: options.batch,
            layout: LazyCell::new(Box::new(move || Layout::new(detect::graphics_for(medium), width))),
            row: Vec::new(),
            proposed: None,
            has_rows: false,
        }
    }

    fn tile(&self, illustration: &Illustration, caption: Caption) -> Rc<Tile> {
        let width = self.layout.tile_width;
        let drawing = match &self.layout.graphics {
            Some(graphics) => vec![graphics.sequence(&illustration.picture, width)],
            None => blocks::lines(&illustration.picture, width),
        };
        Rc::new(Tile { drawing, caption })
    }

    fn add(&mut self, tile: Rc<Tile>) -> WriteResult {
        if self.row.is_empty() {
            self.row.extend(self.proposed.clone());
            // With room for only one tile, the proposed one is shown once, above its findings.
            if self.layout.tiles_per_row == 1 && self.proposed.take().is_some() {
                self.end_row()?;
            }
        }
        self.row.push(tile);
        if self.row.len() == self.layout.tiles_per_row { self.end_row() } else { Ok(()) }
    }

    fn end_row(&mut self) -> WriteResult {
        let tiles = mem::take(&mut self.row);
        let Some(fact_lines) = tiles.iter().map(|tile| tile.caption.facts.len()).max() else { return Ok(()) };
        if mem::replace(&mut self.has_rows, true) {
            self.out.push(b"\n")?;
        }

        if let Some(graphics) = &self.layout.graphics {
            let sequences: Vec<&str> = tiles.iter().map(|tile| tile.drawing[0].as_str()).collect();
            self.out.push(graphics.row(&sequences, self.layout.pitch(), 1 + fact_lines).as_bytes())?;
        } else {
            for line in 0..tiles[0].drawing.len() {
                self.write_line(&tiles, |tile| (tile.drawing[line].trim_end(), ""))?;
            }
        }
        self.write_line(&tiles, |tile| (&tile.caption.name, tile.caption.mark))?;
        for line in 0..fact_lines {
            self.write_line(&tiles, |tile| (tile.caption.facts.get(line).map_or("", String::as_str), ""))?;
        }
        Ok(())
    }

    /// Writes one line across the tiles. Each gives its text there, and any mark to follow that.
    fn write_line(&mut self, tiles: &[Rc<Tile>], text_of: impl Fn(&Tile) -> (&str, &str)) -> WriteResult {
        let mut line = Vec::new();
        let mut column = 0;
        for (place, tile) in tiles.iter().enumerate() {
            let (text, mark) = text_of(tile);
            if text.is_empty() && mark.is_empty() {
                continue;
            }
            let start = place * self.layout.pitch();
            // Terminals disagree on the width of the newest characters, so spaces are only the second best.
            if self.layout.graphics.is_some() {
                line.extend_from_slice(move_to_column(start).as_bytes());
            } else {
                line.resize(line.len() + start.saturating_sub(column), b' ');
            }
            let gap = if text.is_empty() || mark.is_empty() { "" } else { " " };
            line.extend_from_slice([text, gap].concat().as_bytes());
            if !mark.is_empty() {
                colour::paint_text(self.has_colour.then_some(MARK), mark.as_bytes(), &mut line);
            }
            column = start + text.width() + gap.width() + mark.width();
        }
        line.push(b'\n');
        self.out.push(&line)
    }

    fn write_note(&mut self, colour: &[u8], text: &str) -> WriteResult {
        colour::paint_text(self.has_colour.then_some(colour), text.as_bytes(), &mut self.out.buffer);
        self.out.push(b"\n")
    }
}

impl View for Sheet {
    type Facts = Card;

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.cards.start_source(label);
    }

    fn facts_of(&mut self, item: &Item<'_>) -> Card {
        self.cards.card_of(item)
    }

    fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.write_note(HEADING, &printable(pattern))
    }

    fn start_row(&mut self, row: &ProposedRow, illustration: &Illustration) -> WriteResult {
        self.end_row()?;
        let caption = Caption::of_row(row, illustration, self.layout.tile_width);
        self.proposed = Some(self.tile(illustration, caption));
        Ok(())
    }

    fn show(&mut self, card: &Card, illustrations: &[Illustration]) -> WriteResult {
        let width = self.layout.tile_width;
        for (place, illustration) in illustrations.iter().enumerate() {
            let caption = if illustrations.len() == 1 {
                Caption::of_result(card, illustration, width)
            } else {
                Caption::of_character_in_word(card, illustration, place == 0, width)
            };
            self.add(self.tile(illustration, caption))?;
        }
        Ok(())
    }

    fn end_answer(&mut self, ending: Ending<'_>) -> WriteResult {
        self.end_row()?;
        self.has_rows = false;
        if ending.is_cut_short {
            self.write_note(FAINT, &format!("and more; --top=N draws more than these {}", ending.shown))?;
        }
        if self.is_batch { self.out.push(b"\n") } else { Ok(()) }
    }

    fn out(&mut self) -> &mut Out {
        &mut self.out
    }
}
