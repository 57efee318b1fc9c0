//! `--heads`: prints each head once. An entry with no head prints nothing.

use super::escape::push_on_one_line;
use super::format::{Item, ResultFormat};
use super::out::{Out, WriteResult};
use super::seen_heads::SeenHeads;
use crate::eids::{Text, push_utf8};
use crate::search::{HitBlock, Wants};

#[derive(Default)]
pub struct Heads {
    seen: SeenHeads,
}

impl ResultFormat for Heads {
    fn wants(&self) -> Wants {
        Wants { head: true, ..Wants::default() }
    }

    #[inline(always)]
    fn admits(&mut self, item: &Item<'_>) -> bool {
        match item.head {
            Some(head) => self.seen.insert(head),
            None => false,
        }
    }

    #[inline(always)]
    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        if let Some(head) = item.head {
            push_head(head, &mut out.buffer);
        }
        Ok(())
    }

    fn write_lines(&mut self, block: &HitBlock<'_>, out: &mut Vec<u8>) -> bool {
        for &head in block.heads() {
            if let Some(head) = head
                && self.seen.insert(head)
            {
                push_head(head, out);
                out.push(b'\n');
            }
        }
        true
    }

    fn start_answer(&mut self, _pattern: &str) {
        self.seen.clear();
    }
}

#[inline(always)]
fn push_head(head: Text<'_>, out: &mut Vec<u8>) {
    match head {
        // Nearly every head is one character, and none from the space upward needs an escape.
        Text::Char(c) if c >= ' ' => push_utf8(c, out),
        _ => push_on_one_line(head, out),
    }
}
