//! Reads a description in any of the notations. They mix freely, so there is one grammar:
//!
//! ```text
//! formula = list (operator list)*     CBETA's * / @ - +, and Aozora Bunko's ＋ ／ ＜ －
//! list    = phrase+
//! phrase  = part suffix*              のへん, 字旁, の「B」に代えて「C」
//! part    = bracketed formula | IDS operator part+ | entity | name | sign | character
//! ```
//!
//! `words` knows what names and signs mean, and `phrases` the Japanese and Chinese suffixes.

mod phrases;
mod words;

use std::ops::Range;

use super::description::{Description, Joint, Shape};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::dict::{code_point, entity_name, unwrap_ids};
use crate::eids::is_variation_selector;
use crate::eids::syntax::{BYTE_ORDER_MARK, description_arity};

pub const MAX_CHARACTERS: usize = 1000;
const BRACKETS: [(char, char); 6] =
    [('(', ')'), ('[', ']'), ('（', '）'), ('［', '］'), ('「', '」'), ('『', '』')];

type Read<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Join(Joint),
    Minus,
    /// After a subtraction it puts a part in the gap, and otherwise it joins.
    Plus(Joint),
}

pub fn read(text: &str) -> Read<Description> {
    if let Some((offset, _)) = text.char_indices().nth(MAX_CHARACTERS) {
        return Err(Diagnostic::new(
            offset,
            format!("a description has at most {MAX_CHARACTERS} characters"),
        ));
    }
    let Range { start, end } = without_wrapping(text);
    let text = &text[..end];
    let is_note = text.contains('「');
    let is_formula = is_note || text.contains(['[', '*', '/', '@']);
    let mut reader = Reader { text, at: start, is_note, is_formula, warnings: Vec::new(), is_partial: false };
    let shape = crate::stack::with_room_for(text.len(), || reader.formula())?;
    match reader.peek() {
        Some(c) if is_note => reader.set_aside(text.len() - reader.at, &format!("{c} closes nothing, so ")),
        Some(c) => return Err(reader.fault(format!("{c} closes nothing"))),
        None => {}
    }
    Ok(Description { shape, warnings: reader.warnings, is_partial: reader.is_partial, bytes: text.len() })
}

/// Leaves out what surrounds a form in a table, or a note in Aozora Bunko's texts.
fn without_wrapping(text: &str) -> Range<usize> {
    let mut inside = text.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
    if let Some(note) = inside.trim_start_matches('※').strip_prefix("［＃") {
        inside = note.strip_suffix('］').unwrap_or(note);
    } else if inside.starts_with(|c| c == '^' || c == '@' || description_arity(c).is_some()) {
        inside = unwrap_ids(inside).0;
    }
    // After the description, a note gives a code or a page.
    let mut commas = inside.match_indices('、').map(|comma| comma.0);
    let is_code = |rest: &str| rest.starts_with(|c: char| c == '第' || c.is_ascii_alphanumeric());
    let comma = commas.find(|&at| inside[..at].ends_with('」') || is_code(&inside[at + '、'.len_utf8()..]));
    let start = inside.as_ptr().addr() - text.as_ptr().addr();
    let is_note = inside.contains('「') || text.contains("［＃");
    start..start + comma.filter(|_| is_note).unwrap_or(inside.len())
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    /// It is in Aozora Bunko's manner, which has prose.
    is_note: bool,
    is_formula: bool,
    warnings: Vec<Diagnostic>,
    is_partial: bool,
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> &'t str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// The next character that is not a space or a comma between parts.
    fn peek(&mut self) -> Option<char> {
        let is_gap = |c: char| c.is_whitespace() || ",，".contains(c) || (c == '、' && !self.is_formula);
        self.at = self.text.len() - self.rest().trim_start_matches(is_gap).len();
        self.rest().chars().next()
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.at, message)
    }

    fn set_aside(&mut self, length: usize, why: &str) {
        let message = format!("{why}'{}' is set aside", excerpt(&self.rest()[..length]));
        self.warnings.push(self.fault(message));
        self.at += length;
        self.is_partial = true;
    }

    fn operator(&self, c: char) -> Option<Operator> {
        Some(match c {
            '*' | '＊' => Operator::Join(Joint::Row),
            '/' | '／' => Operator::Join(Joint::Column),
            '@' | '＠' | '<' | '＜' => Operator::Join(Joint::ANY_ENCLOSURE),
            '-' | '－' | '−' => Operator::Minus,
            '+' | '＋' if self.is_note => Operator::Plus(Joint::Row),
            '+' | '＋' => Operator::Plus(Joint::Loose),
            _ => return None,
        })
    }

    fn ends_list(&self, c: char) -> bool {
        self.operator(c).is_some() || BRACKETS.iter().any(|pair| pair.1 == c)
    }

    fn take_operator(&mut self, is_wanted: impl Fn(Operator) -> bool) -> Option<Operator> {
        let c = self.peek()?;
        self.operator(c).filter(|&operator| is_wanted(operator)).inspect(|_| self.at += c.len_utf8())
    }

    fn formula(&mut self) -> Read<Shape> {
        let mut shape = self.list()?;
        while let Some(operator) = self.take_operator(|_| true) {
            let mut next = self.list()?;
            shape = match operator {
                Operator::Minus => {
                    let is_plus = |operator| matches!(operator, Operator::Plus(_));
                    let other = self.take_operator(is_plus).map(|_| self.list()).transpose()?;
                    Shape::Without(shape.into(), next.into(), other.map(Box::new))
                }
                Operator::Join(joint) => Shape::Joined(joint, vec![shape, next]),
                Operator::Plus(joint) => {
                    // In a note, ／ binds more tightly than ＋.
                    while self.take_operator(|operator| operator == Operator::Join(Joint::Column)).is_some() {
                        next = Shape::Joined(Joint::Column, vec![next, self.list()?]);
                    }
                    Shape::Joined(joint, vec![shape, next])
                }
            };
        }
        Ok(shape)
    }

    fn list(&mut self) -> Read<Shape> {
        let starts_with_ids = self.peek().is_some_and(|c| description_arity(c).is_some());
        let mut parts = vec![self.phrase()?];
        while self.peek().is_some_and(|c| !self.ends_list(c)) {
            if starts_with_ids && parts.len() == 1 {
                self.warnings
                    .push(self.fault("the IDS ends before this, so the rest is taken as further parts"));
            }
            parts.push(self.phrase()?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Shape::Joined(Joint::Loose, parts) })
    }

    fn part(&mut self) -> Read<Shape> {
        let Some(c) = self.peek().filter(|&c| !self.ends_list(c)) else {
            return Err(self.fault("expected a part here; ? stands for one that you don't know"));
        };
        if let Some(&(_, close)) = BRACKETS.iter().find(|pair| pair.0 == c) {
            return self.bracketed(c, close);
        }
        if let Some(arity) = description_arity(c) {
            self.take(c.len_utf8());
            let parts = (0..arity).map(|_| self.part()).collect::<Read<_>>()?;
            return Ok(Shape::Joined(Joint::of_operator(c), parts));
        }
        if let Some(shape) = self.unencoded()?.or_else(|| self.code_point()) {
            return Ok(shape);
        }
        if let Some(shape) = self.word()? {
            return Ok(shape);
        }
        let shape = match words::character(c).map_err(|why| self.fault(why))? {
            // A formula has ? only for what its writer could not type.
            Shape::Unknown if self.is_formula => Shape::Entity("?".into()),
            shape => shape,
        };
        self.take(c.len_utf8());
        self.at = self.text.len() - self.rest().trim_start_matches(is_variation_selector).len();
        Ok(shape)
    }

    fn bracketed(&mut self, open: char, close: char) -> Read<Shape> {
        let unclosed = self.fault(format!("this {open} has no {close}"));
        self.take(open.len_utf8());
        let shape = self.formula()?;
        match self.peek() {
            Some(c) if c == close => self.at += c.len_utf8(),
            // Notes are written by hand, and their meaning is seldom in doubt.
            _ if self.is_note => self.warnings.push(unclosed),
            _ => return Err(unclosed),
        }
        Ok(shape)
    }

    /// `&NAME;` or `{NAME}`.
    fn unencoded(&mut self) -> Read<Option<Shape>> {
        let rest = self.rest();
        let (name, length) = match rest.as_bytes()[0] {
            b'&' => entity_name(rest).map(|name| (name, name.len() + 2)),
            b'{' => rest.find('}').map(|end| (&rest[..=end], end + 1)),
            _ => return Ok(None),
        }
        .ok_or_else(|| self.fault("write a part that is not encoded as &NAME; or {NAME}"))?;
        self.take(length);
        Ok(Some(Shape::Entity(name.into())))
    }

    fn code_point(&mut self) -> Option<Shape> {
        let digits = self.rest().strip_prefix("U+").or_else(|| self.rest().strip_prefix("u+"))?;
        let length = 2 + digits.bytes().take_while(u8::is_ascii_hexdigit).count();
        let shape = words::character(code_point(&self.rest()[..length].to_uppercase())?).ok()?;
        self.take(length);
        Some(shape)
    }
}
