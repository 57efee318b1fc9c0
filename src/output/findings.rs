//! `--duplicates`: a line for each entry that is the same as a row, or near it.

use super::Printed;
use super::heads::push_in_column;
use super::info::push_code_points;
use super::listing::{Format, Item};
use super::out::Out;
use super::plain_ids::{Depth, push_ids};
use crate::eids::Text;
use crate::search::Wants;

pub struct Findings;

impl Format for Findings {
    fn wants(&self) -> Wants {
        Wants { head: true, structure: true, ..Wants::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        let (Some(head), Some(likeness), out) = (item.head, item.hit.likeness, &mut out.buffer) else {
            return Ok(());
        };
        push_in_column(Text::new(likeness.row.unwrap_or_default()), out);
        out.extend(["\t", likeness.verdict(), "\t"].concat().bytes());
        push_in_column(head, out);
        out.push(b'\t');
        push_code_points(head, out);
        out.push(b'\t');
        push_ids(item.subtree(), Depth::TOP, out);
        out.extend(["\t", likeness.differences, "\n"].concat().bytes());
        Ok(())
    }
}
