//! `--heads`: prints each head once. An entry with no head prints nothing.

use super::format::{Item, ResultFormat};
use super::seen_heads::SeenHeads;
use crate::model::eids::syntax::FIRST_IDEOGRAPH;
use crate::model::eids::{Text, push_utf8};
use crate::output::options::PrintOptions;
use crate::output::write::{Out, WriteResult, push_in_column, push_on_one_line};
use crate::search::{HitBlock, HitFields};

/// So many lines are put together at a time.
const RUN_HEADS: usize = 64;
/// The longest character, and a line break.
const MAX_LINE_BYTES: usize = 5;

pub struct Heads {
    seen: SeenHeads,
    is_for_terminal: bool,
}

impl Heads {
    pub fn new(options: &PrintOptions) -> Heads {
        Heads { seen: SeenHeads::default(), is_for_terminal: options.terminal_width.is_some() }
    }

    #[inline(always)]
    fn push_head(&self, head: Text<'_>, out: &mut Vec<u8>) {
        match head {
            // Nearly every head is one such character, which needs no escape.
            Text::Char(c @ FIRST_IDEOGRAPH..) => push_utf8(c, out),
            _ if self.is_for_terminal => push_in_column(head, out),
            _ => push_on_one_line(head, out),
        }
    }

    /// Writes lines for some of the first heads, as long as they are ideographs. Returns how many it has dealt with.
    ///
    /// The lines are put together in an array, since each push to `out` would check its room and store its length.
    #[inline(always)]
    fn write_run_of_characters(&mut self, heads: &[Option<Text<'_>>], out: &mut Vec<u8>) -> usize {
        let mut lines = [0; RUN_HEADS * MAX_LINE_BYTES];
        let mut length = 0;
        let mut taken = 0;
        for &head in heads.iter().take(RUN_HEADS) {
            let Some(Text::Char(c @ FIRST_IDEOGRAPH..)) = head else { break };
            let line = &mut lines[length..length + MAX_LINE_BYTES];
            let head_bytes = c.encode_utf8(line).len();
            line[head_bytes] = b'\n';
            // A repeated head is written too, and then written over. That saves a branch.
            length += (head_bytes + 1) * usize::from(self.seen.insert(Text::Char(c)));
            taken += 1;
        }
        out.extend_from_slice(&lines[..length]);
        taken
    }
}

impl ResultFormat for Heads {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, ..HitFields::default() }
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
            self.push_head(head, &mut out.buffer);
        }
        Ok(())
    }

    fn write_lines(&mut self, block: &HitBlock<'_>, out: &mut Vec<u8>) -> bool {
        let mut heads = block.heads();
        while !heads.is_empty() {
            let taken = self.write_run_of_characters(heads, out);
            heads = &heads[taken..];
            if taken == 0
                && let Some(&Some(head)) = heads.split_off_first()
                && self.seen.insert(head)
            {
                self.push_head(head, out);
                out.push(b'\n');
            }
        }
        true
    }

    fn start_answer(&mut self, _pattern: &str) {
        self.seen.clear();
    }
}
