//! Lines of running text, as grep prints them.

use anyhow::Result;

use super::colour::{LINE, MATCH, SEPARATOR, SOURCE, paint};
use super::info::push_number;
use super::out::Out;
use super::{PrintOptions, Printed, SourceLabel};
use crate::text::{CharacterSet, Line, LineSink};

pub struct LinePrinter<'a> {
    pub out: &'a mut Out,
    pub options: PrintOptions,
    pub set: &'a CharacterSet,
    pub label: SourceLabel<'a>,
    /// Whether any group of lines has been printed, in this file or an earlier one. `None` if no
    /// context was asked for, so that groups are not marked.
    pub has_group: &'a mut Option<bool>,
    /// With `-v` the matches are in the context, and grep's `-o` prints them from there.
    pub shows_context_matches: bool,
}

impl LinePrinter<'_> {
    fn paint(&mut self, colour: &[u8], text: &[u8]) {
        paint(self.options.colour.then_some(colour), &mut self.out.buffer, |out| out.extend_from_slice(text));
    }

    fn prefix(&mut self, line: &Line<'_>) {
        let separator = if line.is_selected { b":" } else { b"-" };
        if self.label.is_shown {
            self.paint(SOURCE, self.label.name);
            if self.options.ends_names_with_zero {
                self.out.buffer.push(0)
            } else {
                self.paint(SEPARATOR, separator)
            }
        }
        if self.options.line_numbers {
            paint(self.options.colour.then_some(LINE), &mut self.out.buffer, |out| {
                push_number(line.number, out)
            });
            self.paint(SEPARATOR, separator);
        }
    }

    fn whole_line(&mut self, line: &Line<'_>) -> Printed {
        self.prefix(line);
        let (set, mut written) = (self.set, 0);
        if self.options.colour {
            for (_, place) in set.occurrences(line.text) {
                self.out.push(&line.text[written..place.start])?;
                written = place.end;
                self.paint(MATCH, &line.text[place]);
            }
        }
        self.out.push(&line.text[written..])?;
        self.out.push(b"\n")
    }
}

impl LineSink for LinePrinter<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        if line.starts_group
            && self.has_group.as_mut().is_some_and(|has_group| std::mem::replace(has_group, true))
        {
            self.paint(SEPARATOR, b"--");
            self.out.push(b"\n")?;
        }
        if self.options.only_parts {
            let is_shown = line.is_selected != self.shows_context_matches;
            for (_, place) in self.set.occurrences(line.text).filter(|_| is_shown) {
                self.prefix(line);
                self.paint(MATCH, &line.text[place]);
                self.out.push(b"\n")?;
            }
        } else {
            self.whole_line(line)?;
        }
        if self.options.line_buffered { self.flush() } else { Ok(()) }
    }

    fn wants_numbers(&self) -> bool {
        self.options.line_numbers
    }

    fn shuns_binary(&self) -> bool {
        true
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}
