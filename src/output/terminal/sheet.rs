//! Gathers the results into rows, as they come.

use std::cell::LazyCell;
use std::mem;

use super::caption::Caption;
use super::detect;
use super::layout::Layout;
use super::row::{RowWriter, Tile};
use crate::output::formats::Item;
use crate::output::gallery::{Card, CardMaker, Ending, Illustration, ProposedRow, View, printable};
use crate::output::medium::Medium;
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{FAINT, HEADING, Out, WriteResult, colour};
use crate::support::system::interruption::OnInterruption;

pub struct Sheet {
    out: Out,
    cards: CardMaker,
    has_colour: bool,
    is_terminal: bool,
    is_batch: bool,
    /// The terminal is asked nothing until there is a picture to draw.
    layout: LazyCell<Layout, Box<dyn FnOnce() -> Layout>>,
    /// The tiles of the row that is being filled.
    row: Vec<Tile>,
    /// The tile of a proposal's row, which starts each row of its findings.
    proposed: Option<Tile>,
    /// This answer has had a row already.
    has_rows: bool,
    /// Ends a picture that a signal cuts short, after which the terminal would swallow all output.
    way_out: Option<OnInterruption>,
}

impl Sheet {
    pub fn new(medium: Medium, options: &PrintOptions, out: Out) -> Sheet {
        let width = options.terminal_width;
        Sheet {
            out,
            cards: CardMaker::new(options),
            has_colour: options.colour,
            is_terminal: width.is_some(),
            is_batch: options.batch,
            layout: LazyCell::new(Box::new(move || Layout::new(detect::graphics_for(medium), width))),
            row: Vec::new(),
            proposed: None,
            has_rows: false,
            way_out: None,
        }
    }

    fn add(&mut self, tile: Tile) -> WriteResult {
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
        if self.row.is_empty() { Ok(()) } else { self.write_row(self.layout.tile_width) }
    }

    fn write_row(&mut self, tile_width: usize) -> WriteResult {
        if mem::replace(&mut self.has_rows, true) {
            self.out.push(b"\n")?;
        }
        let graphics = self.layout.graphics.as_ref();
        if self.is_terminal && self.way_out.is_none() {
            self.way_out = graphics.map(|graphics| OnInterruption::write_to_terminal(graphics.way_out()));
        }
        let moves_cursor = graphics.is_some() || (self.has_colour && self.is_terminal);
        let writer = RowWriter { graphics, tile_width, has_colour: self.has_colour, moves_cursor };
        writer.write(&mem::take(&mut self.row), &mut self.out)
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
        self.proposed = Some(Tile { picture: illustration.picture.clone(), caption: Caption::of_row(row) });
        Ok(())
    }

    fn show(&mut self, card: &Card, illustrations: &[Illustration]) -> WriteResult {
        for (place, illustration) in illustrations.iter().enumerate() {
            let caption = if illustrations.len() == 1 {
                Caption::of_result(card)
            } else {
                Caption::of_character_in_word(card, illustration, place == 0)
            };
            self.add(Tile { picture: illustration.picture.clone(), caption })?;
        }
        Ok(())
    }

    fn end_answer(&mut self, ending: Ending<'_>) -> WriteResult {
        if !self.has_rows && !self.row.is_empty() {
            self.write_row(self.layout.tile_width_for_only(self.row.len()))?;
        }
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
