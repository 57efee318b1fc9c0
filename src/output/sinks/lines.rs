//! Writes the lines of running text as grep does, each after its file name, number, column and offset.

use std::borrow::Cow;

use anyhow::Result;

use crate::output::write::{Out, Paint, Palette, WriteError, push_number};
use crate::search::{Line, LineFields, LineSink};

/// How lines are printed, in all the texts of a search.
pub struct LineStyle {
    pub palette: Palette,
    pub line_numbers: bool,
    /// Give the column of the first match, in bytes from 1, as editors expect.
    pub columns: bool,
    pub byte_offsets: bool,
    /// End a file's name with a zero byte, in place of `:` or `-`.
    pub ends_names_with_zero: bool,
    /// Print each match on a line of its own, in place of the line that has it.
    pub only_matches: bool,
    /// The selected lines are those with no match, so the matches are in the context.
    pub is_inverted: bool,
    /// The line to print between groups of lines that don't adjoin.
    pub group_separator: Option<Vec<u8>>,
    pub line_buffered: bool,
}

/// Whether a group of lines has been printed, in this text or an earlier one. Only later groups
/// have a separator before them.
#[derive(Default)]
pub struct Groups {
    pub has_started: bool,
}

impl Groups {
    /// Writes what goes before another group.
    pub fn separate(&mut self, style: &LineStyle, out: &mut Out) -> Result<(), WriteError> {
        if let Some(separator) = &style.group_separator
            && self.has_started
        {
            style.palette.separator.write(separator, &mut out.buffer);
            out.push(b"\n")?;
        }
        self.has_started = true;
        Ok(())
    }
}

pub struct LinePrinter<'a> {
    pub out: &'a mut Out,
    pub style: &'a LineStyle,
    /// The name to put before each line, if any.
    pub file_name: Option<Cow<'a, [u8]>>,
    pub groups: &'a mut Groups,
}

impl LinePrinter<'_> {
    /// Writes what goes before the text. `column` and `offset` are places in the line.
    fn write_prefix(&mut self, line: &Line<'_>, column: Option<usize>, offset: usize) {
        let LineStyle { palette, .. } = self.style;
        let out = &mut self.out.buffer;
        let separator = if line.is_selected { b":" } else { b"-" };
        let write_number = |number: u64, paint: &Paint, out: &mut Vec<u8>| {
            out.extend_from_slice(&paint.start);
            push_number(number, out);
            out.extend_from_slice(&paint.end);
            palette.separator.write(separator, out);
        };

        if let Some(name) = &self.file_name {
            palette.file_name.write(name, out);
            if self.style.ends_names_with_zero {
                out.push(0);
            } else {
                palette.separator.write(separator, out);
            }
        }
        if self.style.line_numbers {
            write_number(line.number, &palette.line_number, out);
        }
        if let Some(column) = column {
            write_number(column as u64 + 1, &palette.line_number, out);
        }
        if self.style.byte_offsets {
            write_number(line.offset + offset as u64, &palette.byte_offset, out);
        }
    }

    fn write_whole_line(&mut self, line: &Line<'_>) -> Result<(), WriteError> {
        // A line that -v selects has no match, but still gets a column, so that all have the same fields.
        let has_column = self.style.columns && line.is_selected;
        let column = has_column.then(|| line.matches.first().map_or(0, |found| found.place.start));
        self.write_prefix(line, column, 0);

        let palette = &self.style.palette;
        let line_paint = if line.is_selected { &palette.selected_line } else { &palette.context_line };
        let match_paint = match_paint(palette, line);
        let mut written = 0;
        if !match_paint.is_plain() {
            for found in line.matches.iter().filter(|found| !found.place.is_empty()) {
                self.out.push(&line_paint.start)?;
                self.out.push(&line.text[written..found.place.start])?;
                written = found.place.end;
                match_paint.write(&line.text[found.place.clone()], &mut self.out.buffer);
            }
        }
        write_rest_of_line(&line.text[written..], line_paint, self.out)
    }

    fn write_matches(&mut self, line: &Line<'_>) -> Result<(), WriteError> {
        // With -v the matches are in the context, and grep's -o prints them from there.
        if line.is_selected == self.style.is_inverted {
            return Ok(());
        }
        let paint = match_paint(&self.style.palette, line);
        for found in line.matches.iter().filter(|found| !found.place.is_empty()) {
            let start = found.place.start;
            self.write_prefix(line, self.style.columns.then_some(start), start);
            paint.write(&line.text[found.place.clone()], &mut self.out.buffer);
            self.out.push(b"\n")?;
        }
        Ok(())
    }
}

fn match_paint<'p>(palette: &'p Palette, line: &Line<'_>) -> &'p Paint {
    if line.is_selected { &palette.selected_match } else { &palette.context_match }
}

/// The colour ends before a CR, since erasing after one would wipe the line out.
fn write_rest_of_line(rest: &[u8], paint: &Paint, out: &mut Out) -> Result<(), WriteError> {
    let visible = rest.strip_suffix(b"\r").unwrap_or(rest);
    if paint.is_plain() || visible.is_empty() {
        out.push(rest)?;
    } else {
        out.push(&paint.start)?;
        out.push(visible)?;
        out.push(&paint.end)?;
        out.push(&rest[visible.len()..])?;
    }
    out.push(b"\n")
}

impl LineSink for LinePrinter<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        if line.starts_group {
            self.groups.separate(self.style, self.out)?;
        }
        if self.style.only_matches {
            self.write_matches(line)?;
        } else {
            self.write_whole_line(line)?;
        }
        if self.style.line_buffered {
            self.out.flush()?;
        }
        Ok(())
    }

    fn wanted_fields(&self) -> LineFields {
        let LineStyle { palette, .. } = self.style;
        let has_colour = !palette.selected_match.is_plain() || !palette.context_match.is_plain();
        LineFields {
            number: self.style.line_numbers,
            offset: self.style.byte_offsets,
            matches: self.style.only_matches || self.style.columns || has_colour,
            readings: false,
        }
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}
