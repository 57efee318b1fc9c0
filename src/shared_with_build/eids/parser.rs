//! Parses one entry. It does not recurse, and can stop at any byte and go on when more arrive.

use super::chars::{Decoded, EscapeError, decode, unescape};
use super::common_nodes;
use super::fault::{Fault, FaultKind, MAX_DEPTH, MAX_ENTRY_BYTES};
use super::syntax::{LEAF, Role, functor_for_alias, role};
use super::tree::{NO_HEAD, Node, Stored, Symbol, Tree, TreeBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// Replace aliases such as `[lr]` with their functors.
    pub canonicalize: bool,
    /// Accept what an input method types: `？` for `?`, and U+3000 as a space.
    pub typed: bool,
}

impl Dialect {
    pub const DICTIONARY: Dialect = Dialect { canonicalize: true, typed: false };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The text ends inside the entry, and more may follow.
    NeedMore,
    Fault(Fault),
}

#[derive(Clone, Copy, Debug)]
struct PendingHead {
    symbol: Symbol,
    offset: usize,
    end: usize,
}

#[derive(Clone, Copy, Debug)]
struct OpenString {
    open: char,
    close: char,
    /// `None` for a head.
    arity: Option<usize>,
    offset: usize,
    /// Where its text starts in the tree's decoded strings, once it can't be borrowed.
    decoded_from: Option<usize>,
}

#[derive(Debug)]
pub struct Parser {
    dialect: Dialect,
    buf: TreeBuf,
    at: usize,
    /// Subtrees still to come.
    awaited: usize,
    head: Option<PendingHead>,
    string: Option<OpenString>,
    /// Closing brackets that the last so many bytes of a whole text lack. Without this, a text
    /// with an unclosed bracket on every line would be read to its end once a line.
    missing_closers: Vec<(char, usize)>,
}

impl Parser {
    pub fn new(dialect: Dialect) -> Self {
        Parser {
            dialect,
            buf: TreeBuf::default(),
            at: 0,
            awaited: 0,
            head: None,
            string: None,
            missing_closers: Vec::new(),
        }
    }

    /// Parses the entry that starts `text`, and returns its length. All the texts that one parser
    /// is given as whole must be tails of one text.
    #[inline]
    pub fn parse(&mut self, text: &[u8], text_is_whole: bool) -> Result<usize, Stop> {
        self.buf.clear();
        let allowed = &text[..text.len().min(MAX_ENTRY_BYTES)];
        (self.at, self.awaited) = common_nodes::read_nodes(allowed, 0, 1, &mut self.buf.nodes);
        if self.awaited == 0 && self.at <= MAX_DEPTH {
            return Ok(self.at);
        }
        (self.head, self.string) = (None, None);
        self.resume(text, text_is_whole)
    }

    /// Goes on after [`Stop::NeedMore`], with the same entry at the start of a longer text.
    #[inline(never)]
    pub fn resume(&mut self, text: &[u8], text_is_whole: bool) -> Result<usize, Stop> {
        let too_long = text.len() > MAX_ENTRY_BYTES;
        let allowed = &text[..text.len().min(MAX_ENTRY_BYTES)];
        let fault = match self.read_tokens(allowed, text_is_whole && !too_long) {
            Ok(()) => None,
            Err(Stop::Fault(fault)) => Some(fault),
            Err(Stop::NeedMore) if too_long => Some(fault_at(FaultKind::TooLong, 0)),
            Err(Stop::NeedMore) if text_is_whole => Some(self.cut_off(text)),
            Err(Stop::NeedMore) => return Err(Stop::NeedMore),
        };
        let too_deep = (self.buf.nodes.len() > MAX_DEPTH)
            .then(|| self.buf.first_deeper_than(MAX_DEPTH))
            .flatten()
            .map(|offset| fault_at(FaultKind::TooDeep, offset));
        too_deep.or(fault).map_or(Ok(self.at), |fault| Err(Stop::Fault(fault)))
    }

    /// The entry just parsed from `text`.
    #[inline]
    pub fn tree<'a>(&'a mut self, text: &'a [u8]) -> Tree<'a> {
        self.buf.tree(text)
    }

    #[inline]
    pub fn buf(&mut self) -> &mut TreeBuf {
        &mut self.buf
    }

    fn read_tokens(&mut self, text: &[u8], text_is_whole: bool) -> Result<(), Stop> {
        while self.awaited > 0 {
            if let Some(string) = self.string {
                if text_is_whole && self.is_known_unclosed(string, text) {
                    return Err(Stop::NeedMore);
                }
                self.read_string(text, string)?;
            } else {
                self.read_token(text)?;
            }
            if self.awaited > 0 && self.head.is_none() && self.string.is_none() {
                (self.at, self.awaited) =
                    common_nodes::read_nodes(text, self.at, self.awaited, &mut self.buf.nodes);
            }
        }
        Ok(())
    }

    fn read_token(&mut self, text: &[u8]) -> Result<(), Stop> {
        let offset = self.at;
        let Some(written) = self.read_char(text)? else { return Ok(()) };
        let c = match written {
            '？' if self.dialect.typed => '?',
            '\u{3000}' if self.dialect.typed => ' ',
            other => other,
        };
        let open = |arity, close| Some(OpenString { open: c, close, arity, offset, decoded_from: None });
        match (role(c), self.head) {
            (Role::Space, _) => {}
            (Role::Sugar { arity }, _) => self.push_node(c as Symbol, arity, offset),
            (Role::OpensFunctor { arity, close }, _) => self.string = open(Some(arity), close),
            (_, Some(head)) => return Err(Stop::Fault(head.without_functor())),
            (Role::OpensHead { close }, None) => self.string = open(None, close),
            (Role::Syrup, None) => self.push_leaf(c, offset),
            (Role::Backslash, None) => {
                let c = self.read_escape(text, offset)?;
                self.push_leaf(c, offset);
            }
        }
        Ok(())
    }

    /// The next character, or `None` after skipping an invalid byte.
    fn read_char(&mut self, text: &[u8]) -> Result<Option<char>, Stop> {
        match decode(&text[self.at..]) {
            Decoded::Char(c) => {
                self.at += c.len_utf8();
                Ok(Some(c))
            }
            Decoded::Invalid => {
                self.at += 1;
                Ok(None)
            }
            Decoded::Short => Err(Stop::NeedMore),
        }
    }

    fn read_escape(&mut self, text: &[u8], backslash: usize) -> Result<char, Stop> {
        self.at = backslash;
        let (c, length) = unescape(&text[backslash..]).map_err(|error| match error {
            EscapeError::Short => Stop::NeedMore,
            EscapeError::Malformed => Stop::Fault(fault_at(FaultKind::BadEscape, backslash)),
        })?;
        self.at += length;
        Ok(c)
    }

    fn read_string(&mut self, text: &[u8], mut string: OpenString) -> Result<(), Stop> {
        let content = string.offset + string.open.len_utf8();
        loop {
            let run = plain_run(&text[self.at..], string.close);
            if string.decoded_from.is_some() {
                self.buf.decoded.extend_from_slice(&text[self.at..self.at + run]);
            }
            self.at += run;
            // Invalid bytes and escapes come in crowds, so look for a new run only after a character.
            loop {
                let offset = self.at;
                let is_empty = match string.decoded_from {
                    Some(from) => from == self.buf.decoded.len(),
                    None => offset == content,
                };
                let written = self.read_char(text)?;
                if written == Some(string.close) && !is_empty {
                    self.close_string(text, string, content..offset);
                    return Ok(());
                }
                let c = match written {
                    Some('\\') => Some(self.read_escape(text, offset)?),
                    other => other,
                };
                if matches!(written, None | Some('\\')) && string.decoded_from.is_none() {
                    string.decoded_from = Some(self.buf.decoded.len());
                    self.string = Some(string);
                    self.buf.decoded.extend_from_slice(&text[content..offset]);
                }
                if let Some(c) = c {
                    if string.decoded_from.is_some() {
                        self.buf.decoded.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
                    }
                    break;
                }
            }
        }
    }

    fn close_string(&mut self, text: &[u8], string: OpenString, written: std::ops::Range<usize>) {
        let narrow = |range: std::ops::Range<usize>| range.start as u32..range.end as u32;
        let (bytes, stored) = match string.decoded_from {
            Some(from) => (&self.buf.decoded[from..], Stored::Decoded(narrow(from..self.buf.decoded.len()))),
            None => (&text[written.clone()], Stored::InSource(narrow(written))),
        };
        let single = match decode(bytes) {
            Decoded::Char(c) if c.len_utf8() == bytes.len() => Some(c),
            _ => string
                .arity
                .filter(|_| self.dialect.canonicalize)
                .and_then(|arity| functor_for_alias(bytes, arity)),
        };
        let symbol = single.map_or_else(|| self.buf.add_string(stored), |c| c as Symbol);
        self.string = None;
        match string.arity {
            Some(arity) => self.push_node(symbol, arity, string.offset),
            None => self.head = Some(PendingHead { symbol, offset: string.offset, end: self.at }),
        }
    }

    fn push_leaf(&mut self, head: char, offset: usize) {
        self.buf.nodes.push(Node::new(head as Symbol, LEAF as Symbol, 0, offset));
        self.awaited -= 1;
    }

    fn push_node(&mut self, functor: Symbol, arity: usize, offset: usize) {
        let (head, offset) = self.head.take().map_or((NO_HEAD, offset), |head| (head.symbol, head.offset));
        self.buf.nodes.push(Node::new(head, functor, arity, offset));
        self.awaited = self.awaited + arity - 1;
    }

    fn is_known_unclosed(&self, string: OpenString, text: &[u8]) -> bool {
        let rest = text.len() - string.offset;
        self.missing_closers.iter().any(|&(close, tail)| close == string.close && rest <= tail)
    }

    /// Why the entry is unfinished at the end of the whole text.
    fn cut_off(&mut self, text: &[u8]) -> Fault {
        if let Some(string @ OpenString { open, close, offset, .. }) = self.string {
            if !self.is_known_unclosed(string, text) {
                self.missing_closers.push((close, text.len() - offset));
            }
            return fault_at(FaultKind::Unclosed { open, close }, offset);
        }
        if let Some(head) = self.head {
            return head.without_functor();
        }
        let ends_in_escape = text.get(self.at) == Some(&b'\\');
        let (kind, offset) = match self.buf.innermost_unfinished() {
            Some((offset, count)) if !ends_in_escape => (FaultKind::MissingChildren { count }, offset),
            _ => (FaultKind::BadEscape, self.at),
        };
        Fault { kind, offset, resume_after: text.len() }
    }
}

impl PendingHead {
    fn without_functor(self) -> Fault {
        Fault { kind: FaultKind::HeadWithoutFunctor, offset: self.offset, resume_after: self.end }
    }
}

fn fault_at(kind: FaultKind, offset: usize) -> Fault {
    Fault { kind, offset, resume_after: offset }
}

/// The length of the valid text at the start of `bytes` that surely has no escape and no `close`.
fn plain_run(bytes: &[u8], close: char) -> usize {
    // Bounded, so that a string full of invalid bytes isn't searched to its end after each one.
    let bytes = &bytes[..bytes.len().min(1024)];
    let lead = close.encode_utf8(&mut [0; 4]).as_bytes()[0];
    // Vector code first asks the CPU what it can do, which takes longer than reading a short pattern.
    let end = match bytes.len() < 64 {
        true => bytes.iter().position(|&byte| byte == lead || byte == b'\\'),
        false => memchr::memchr2(lead, b'\\', bytes),
    };
    let run = &bytes[..end.unwrap_or(bytes.len())];
    if run.is_ascii() {
        return run.len();
    }
    simdutf8::compat::from_utf8(run).map_or_else(|error| error.valid_up_to(), str::len)
}
