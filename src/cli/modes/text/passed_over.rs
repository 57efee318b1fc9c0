//! Counts the characters that a font lacks but that `-t` can't select, since they are no Han characters.
//!
//! Without a word of them, `-t -f FONT '!#1'` would pass for all that the font lacks.

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;

use bitvec::bitvec;
use bitvec::vec::BitVec;

use crate::han::is_han;
use crate::input::RunningText;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::eids::whole_characters;
use crate::model::ids::is_variation_selector;

/// The different characters of some texts. Clones share them.
#[derive(Clone)]
pub struct SeenCharacters(Rc<RefCell<BitVec>>);

impl SeenCharacters {
    pub fn new() -> SeenCharacters {
        SeenCharacters(Rc::new(RefCell::new(bitvec![0; char::MAX as usize + 1])))
    }

    /// Returns the same text, whose characters are noted by the time that it has been read.
    pub fn watch(&self, text: RunningText) -> RunningText {
        if let RunningText::Plain { bytes, .. } = &text {
            self.note(bytes);
            return text;
        }
        RunningText::Stream(Box::new(Watched {
            stream: text.into_stream(),
            seen: self.clone(),
            unnoted: Vec::new(),
        }))
    }

    fn note(&self, bytes: &[u8]) {
        let mut seen = self.0.borrow_mut();
        for c in bytes.utf8_chunks().flat_map(|run| run.valid().chars()) {
            seen.set(c as usize, true);
        }
    }

    /// Those that need a glyph, and are neither Han characters nor ASCII.
    pub fn others(&self) -> Vec<char> {
        let is_unseen =
            |c: char| c.is_whitespace() || c.is_control() || c == BYTE_ORDER_MARK || is_variation_selector(c);
        let seen = self.0.borrow();
        let characters = seen.iter_ones().filter_map(|code| char::from_u32(code as u32));
        characters.filter(|&c| !c.is_ascii() && !is_han(c) && !is_unseen(c)).collect()
    }
}

struct Watched<R> {
    stream: R,
    seen: SeenCharacters,
    /// The start of a character whose end has yet to be read.
    unnoted: Vec<u8>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.unnoted.extend_from_slice(&buffer[..count]);
        let whole = whole_characters(&self.unnoted);
        self.seen.note(&self.unnoted[..whole]);
        self.unnoted.drain(..whole);
        Ok(count)
    }
}
