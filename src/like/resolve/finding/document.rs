//! Follows which parts of a document are not its text: Aozora Bunko's legend, and TEI's header, tags and comments.

use std::rc::Rc;

use anyhow::{Result, bail};
use foldhash::HashMap;
use memchr::memmem;

use super::markup::{Tag, starts_element, tag_end};
use super::tei::{self, Declared};
use crate::model::eids::syntax::BYTE_ORDER_MARK;

/// A legend and a declaration of the encoding start within so many bytes, and a legend ends within as many more.
const OPENING_BYTES: u64 = 8 << 10;
/// CBETA's whole list of glyphs would take a tenth of this.
const MAX_HEADER_BYTES: usize = 64 << 20;

/// The heading of a legend starts so.
const LEGEND_HEADING: &str = "テキスト中に現れる記号";
const LEGEND_END: &[u8] = b"----------";
const HEADER_END: &[u8] = b"teiHeader>";

/// What the reader is in, that is to be left as it is.
enum Aside {
    /// A legend, which ends by this offset even if it lacks its rule.
    Legend(u64),
    /// A header, with what has been read of it.
    Header(Vec<u8>),
    /// A tag, with the quote that is open in it.
    Tag(Option<u8>),
    Comment,
}

#[derive(Default)]
pub struct Document {
    /// How many bytes have been taken off the start of the text that is in memory.
    dropped_bytes: u64,
    /// Something has been seen that is no space.
    has_started: bool,
    /// The document starts with a tag, and so is XML or HTML.
    pub is_markup: bool,
    pub is_tei: bool,
    aside: Option<Aside>,
    glyphs: HashMap<String, Rc<Declared>>,
}

impl Document {
    /// Allows for these bytes being taken off the start of the text.
    pub fn shift(&mut self, dropped: &[u8]) {
        self.has_started = self.has_started || !is_blank(dropped);
        self.dropped_bytes += dropped.len() as u64;
    }

    pub fn is_in_opening(&self, offset: usize) -> bool {
        self.dropped_bytes + (offset as u64) < OPENING_BYTES
    }

    pub fn glyph(&self, id: &str) -> Option<Rc<Declared>> {
        self.glyphs.get(id).cloned()
    }

    /// Takes note of a `<`, before anything else is made of it.
    pub fn meet_tag(&mut self, text: &[u8], start: usize) {
        if !self.has_started {
            self.has_started = true;
            let starts_tag =
                text.get(start + 1).is_some_and(|&next| next.is_ascii_alphabetic() || b"?!".contains(&next));
            self.is_markup = starts_tag && is_blank(&text[..start]);
        }
        let is_root = |name| starts_element(&text[start..], name);
        self.is_tei =
            self.is_tei || (self.is_markup && ["TEI", "teiCorpus", "teiHeader"].into_iter().any(is_root));
    }

    /// Enters the aside that starts at an offset, if one does.
    pub fn enter_aside(&mut self, text: &[u8], start: usize) {
        let rest = &text[start..];
        self.aside = if rest.starts_with(LEGEND_HEADING.as_bytes()) && self.is_in_opening(start) {
            Some(Aside::Legend(self.dropped_bytes + start as u64 + OPENING_BYTES))
        } else if !self.is_tei || !rest.starts_with(b"<") || rest.starts_with(b"<![CDATA[") {
            None
        } else if rest.starts_with(b"<!--") {
            Some(Aside::Comment)
        } else if Tag::at(rest, "teiHeader")
            .map_or(starts_element(rest, "teiHeader"), |tag| !tag.is_empty_element())
        {
            Some(Aside::Header(b"<".into()))
        } else {
            let starts_name = rest.get(1).is_some_and(|&next| !next.is_ascii() || next.is_ascii_alphabetic());
            starts_name.then_some(Aside::Tag(None))
        };
    }

    /// Returns where the current aside ends, or else `end`. The text must go on past that, or a line end there.
    pub fn skip_aside(&mut self, text: &[u8], offset: usize, end: usize) -> usize {
        let Some(aside) = self.aside.as_mut().filter(|_| offset < end) else { return offset };
        let after = |mark: &[u8]| {
            let searched = &text[offset..text.len().min(end + mark.len() - 1)];
            memmem::find(searched, mark).map(|place| offset + place + mark.len())
        };
        let aside_end = match aside {
            Aside::Legend(last) => {
                let last = last.saturating_sub(self.dropped_bytes) as usize;
                after(LEGEND_END).into_iter().chain((last <= end).then_some(last.max(offset))).min()
            }
            Aside::Tag(quote) => tag_end(&text[offset..end], quote).map(|length| offset + length),
            Aside::Comment => after(b"-->"),
            Aside::Header(header) => {
                let header_end = end_of_header(text, offset, end);
                if header.len() < MAX_HEADER_BYTES {
                    header.extend_from_slice(&text[offset..header_end.unwrap_or(end)]);
                }
                if header_end.is_some() {
                    tei::read_header(&String::from_utf8_lossy(header), &mut self.glyphs);
                }
                header_end
            }
        };
        if aside_end.is_some() {
            self.aside = None;
        }
        aside_end.unwrap_or(end)
    }

    /// Fails if the text has ended in an aside, which may have hidden any number of descriptions.
    pub fn check_end(&self) -> Result<()> {
        match self.aside {
            Some(Aside::Header(_)) => bail!("its teiHeader is never closed, so the rest was left as it is"),
            Some(Aside::Tag(_) | Aside::Comment) => {
                bail!("a tag or a comment is never closed, so the rest was left as it is")
            }
            Some(Aside::Legend(_)) | None => Ok(()),
        }
    }
}

/// Where a header's end tag ends, if it does by `end`.
fn end_of_header(text: &[u8], offset: usize, end: usize) -> Option<usize> {
    let searched = &text[..text.len().min(end + HEADER_END.len() - 1)];
    let mut names = memmem::find_iter(&searched[offset..], HEADER_END).map(|place| offset + place);
    let is_in_end_tag = |&name: &usize| {
        text[..name].rsplit(|&byte| byte == b'<').next().is_some_and(|tag| tag.starts_with(b"/"))
    };
    names.find(is_in_end_tag).map(|name| name + HEADER_END.len())
}

fn is_blank(text: &[u8]) -> bool {
    let mark = BYTE_ORDER_MARK.to_string();
    text.strip_prefix(mark.as_bytes()).unwrap_or(text).trim_ascii_start().is_empty()
}
