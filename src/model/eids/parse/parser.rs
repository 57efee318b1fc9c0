//! Parses one entry. It does not recurse, and can stop at any byte and go on when more arrive.
//!
//! Nodes are stored in the order in which they are written, so the parser needs no stack. It only
//! counts the subtrees that are still to come, and the entry ends when there are none.
//!
//! `common_nodes` reads as much as it can. The code here reads the node at which that stopped, a
//! character at a time, and then hands back to it.

use std::ops::Range;

use super::common_nodes::{ReadingProgress, read_nodes};
use super::dialect::Dialect;
use super::unescape::{EscapeError, unescape};
use crate::model::eids::fault::{Fault, FaultKind, MAX_DEPTH, MAX_ENTRY_BYTES};
use crate::model::eids::node::{NO_HEAD, Node, Symbol};
use crate::model::eids::syntax::{LEAF, Role, functor_for_alias, role};
use crate::model::eids::tree::{StringSpan, Tree, TreeBuf};
use crate::model::eids::utf8::{Decoded, decode};

/// The most bytes of a string that are searched at once. Without a limit, a string full of invalid
/// bytes would be searched to its end after each one.
const MAX_LITERAL_RUN: usize = 1024;

/// Fewer bytes than this are searched by a plain loop. Vector code first asks the CPU what it can
/// do, which takes longer than reading a short pattern.
const MIN_VECTOR_SEARCH: usize = 64;

/// Why the parser stopped before the end of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The text ends inside the entry, and more may follow.
    NeedMore,
    Fault(Fault),
}

/// A head that has been read, and whose functor has not.
#[derive(Clone, Copy, Debug)]
struct PendingHead {
    symbol: Symbol,
    /// Where its opening bracket starts.
    offset: usize,
    /// Where its closing bracket ends.
    end: usize,
}

impl PendingHead {
    fn missing_functor_fault(self) -> Fault {
        Fault { kind: FaultKind::HeadWithoutFunctor, offset: self.offset, resume_after: self.end }
    }
}

/// A bracketed string whose closing bracket has not been reached.
#[derive(Clone, Copy, Debug)]
struct OpenString {
    open: char,
    close: char,
    /// The arity if the string is a functor, and `None` if it is a head.
    arity: Option<usize>,
    /// Where its opening bracket starts.
    offset: usize,
    /// Where its text starts in the tree's decoded strings. This is `None` until an escape or an
    /// invalid byte means that the text can't be borrowed.
    decoded_from: Option<usize>,
}

impl OpenString {
    fn content_start(self) -> usize {
        self.offset + self.open.len_utf8()
    }
}

/// A closing bracket that was looked for up to the end of a whole text, and not found.
#[derive(Clone, Copy, Debug)]
struct MissingCloser {
    close: char,
    /// How many bytes at the end of the text were searched.
    tail_length: usize,
}

/// Parses entries one after another, into the same storage.
#[derive(Debug)]
pub struct Parser {
    dialect: Dialect,
    buf: TreeBuf,
    progress: ReadingProgress,
    pending_head: Option<PendingHead>,
    open_string: Option<OpenString>,
    /// These are remembered from entry to entry. Otherwise a text with an unclosed bracket on
    /// every line would be read to its end once a line.
    missing_closers: Vec<MissingCloser>,
}

impl Parser {
    pub fn new(dialect: Dialect) -> Self {
        Parser {
            dialect,
            buf: TreeBuf::default(),
            progress: ReadingProgress { at: 0, awaited: 0 },
            pending_head: None,
            open_string: None,
            missing_closers: Vec::new(),
        }
    }

    /// Parses the entry that starts `text`, and returns its length.
    ///
    /// `text_is_whole` says that no more bytes will follow. All the texts that one parser is given
    /// as whole must be tails of one text, since it remembers which closing brackets they lack.
    #[inline]
    pub fn parse(&mut self, text: &[u8], text_is_whole: bool) -> Result<usize, Stop> {
        self.buf.clear();
        self.progress = read_nodes(within_limit(text), ReadingProgress::START, &mut self.buf.nodes);

        // Every node takes at least a byte, so a short entry can't be too deep.
        if self.progress.awaited == 0 && self.progress.at <= MAX_DEPTH {
            return Ok(self.progress.at);
        }

        self.pending_head = None;
        self.open_string = None;
        self.resume(text, text_is_whole)
    }

    /// Goes on after [`Stop::NeedMore`], with the same entry at the start of a longer text.
    #[inline(never)]
    pub fn resume(&mut self, text: &[u8], text_is_whole: bool) -> Result<usize, Stop> {
        let is_over_limit = text.len() > MAX_ENTRY_BYTES;
        let outcome = match self.read_tokens(within_limit(text), text_is_whole && !is_over_limit) {
            Ok(()) => Ok(self.progress.at),
            Err(Stop::Fault(fault)) => Err(fault),
            Err(Stop::NeedMore) if is_over_limit => Err(Fault::at(FaultKind::TooLong, 0)),
            Err(Stop::NeedMore) if text_is_whole => Err(self.fault_at_end(text)),
            Err(Stop::NeedMore) => return Err(Stop::NeedMore),
        };

        // A node that is too deep comes earlier in the text than any other fault, so it wins.
        if self.buf.nodes.len() > MAX_DEPTH
            && let Some(offset) = self.buf.first_deeper_than(MAX_DEPTH)
        {
            return Err(Stop::Fault(Fault::at(FaultKind::TooDeep, offset)));
        }
        outcome.map_err(Stop::Fault)
    }

    /// The entry just parsed from `text`.
    #[inline]
    pub fn tree<'a>(&'a mut self, text: &'a [u8]) -> Tree<'a> {
        self.buf.tree(text)
    }

    /// The storage of the entry just parsed, which can answer some questions without linking.
    #[inline]
    pub fn buf(&mut self) -> &mut TreeBuf {
        &mut self.buf
    }

    /// Reads to the end of the entry.
    fn read_tokens(&mut self, text: &[u8], text_is_whole: bool) -> Result<(), Stop> {
        while self.progress.awaited > 0 {
            if let Some(string) = self.open_string {
                if text_is_whole && self.is_known_unclosed(string, text) {
                    return Err(Stop::NeedMore);
                }
                self.read_string(text, string)?;
            } else {
                self.read_token(text)?;
            }

            let is_between_nodes = self.pending_head.is_none() && self.open_string.is_none();
            if self.progress.awaited > 0 && is_between_nodes {
                self.progress = read_nodes(text, self.progress, &mut self.buf.nodes);
            }
        }
        Ok(())
    }

    /// Reads one character or escape outside brackets, and acts on it.
    fn read_token(&mut self, text: &[u8]) -> Result<(), Stop> {
        let offset = self.progress.at;
        let Some(written) = self.read_char(text)? else {
            return Ok(());
        };
        let c = self.dialect.interpret(written);
        let string = |arity, close| OpenString { open: c, close, arity, offset, decoded_from: None };

        match (role(c), self.pending_head) {
            (Role::Space, _) => {}
            (Role::Sugar { arity }, _) => self.push_node(c as Symbol, arity, offset),
            (Role::OpensFunctor { arity, close }, _) => self.open_string = Some(string(Some(arity), close)),
            // Each of the other roles starts a new node.
            (_, Some(head)) => return Err(Stop::Fault(head.missing_functor_fault())),
            (Role::OpensHead { close }, None) => self.open_string = Some(string(None, close)),
            (Role::Syrup, None) => self.push_leaf(c, offset),
            (Role::Backslash, None) => {
                let escaped = self.read_escape(text, offset)?;
                self.push_leaf(escaped, offset);
            }
        }
        Ok(())
    }

    /// Reads the next character, or skips an invalid byte and returns `None`.
    fn read_char(&mut self, text: &[u8]) -> Result<Option<char>, Stop> {
        match decode(&text[self.progress.at..]) {
            Decoded::Char(c) => {
                self.progress.at += c.len_utf8();
                Ok(Some(c))
            }
            Decoded::Invalid => {
                self.progress.at += 1;
                Ok(None)
            }
            Decoded::Incomplete => Err(Stop::NeedMore),
        }
    }

    /// Reads the escape that starts at the offset `backslash`.
    fn read_escape(&mut self, text: &[u8], backslash: usize) -> Result<char, Stop> {
        // If the escape is cut off, it must be read again from its backslash.
        self.progress.at = backslash;
        match unescape(&text[backslash..]) {
            Ok(escape) => {
                self.progress.at += escape.length;
                Ok(escape.character)
            }
            Err(EscapeError::Incomplete) => Err(Stop::NeedMore),
            Err(EscapeError::Malformed) => Err(Stop::Fault(Fault::at(FaultKind::BadEscape, backslash))),
        }
    }

    /// Reads the rest of a string, with its closing bracket.
    fn read_string(&mut self, text: &[u8], mut string: OpenString) -> Result<(), Stop> {
        self.read_literal_run(text, string);
        loop {
            let offset = self.progress.at;
            let c = match self.read_char(text)? {
                // A string is never empty, so a closing bracket that comes first is text.
                Some(c) if c == string.close && self.has_content(string, offset) => {
                    self.close_string(text, string, offset);
                    return Ok(());
                }
                Some('\\') => {
                    let escaped = self.read_escape(text, offset)?;
                    self.start_decoding(text, &mut string, offset);
                    escaped
                }
                Some(c) => c,
                // Invalid bytes come in crowds, so a new run is sought only after a character.
                None => {
                    self.start_decoding(text, &mut string, offset);
                    continue;
                }
            };

            if string.decoded_from.is_some() {
                self.buf.decoded.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
            }
            self.read_literal_run(text, string);
        }
    }

    /// Reads, all at once, the next bytes of a string that stand for themselves.
    #[inline]
    fn read_literal_run(&mut self, text: &[u8], string: OpenString) {
        let rest = &text[self.progress.at..];
        let length = literal_run_length(rest, string.close);
        if string.decoded_from.is_some() {
            self.buf.decoded.extend_from_slice(&rest[..length]);
        }
        self.progress.at += length;
    }

    /// Whether the string, which has been read up to `offset`, has any character in it.
    fn has_content(&self, string: OpenString, offset: usize) -> bool {
        match string.decoded_from {
            Some(start) => start != self.buf.decoded.len(),
            None => offset != string.content_start(),
        }
    }

    /// Stops borrowing the string from the text, if it still is, and copies it up to `offset`.
    #[inline]
    fn start_decoding(&mut self, text: &[u8], string: &mut OpenString, offset: usize) {
        if string.decoded_from.is_some() {
            return;
        }
        string.decoded_from = Some(self.buf.decoded.len());
        self.buf.decoded.extend_from_slice(&text[string.content_start()..offset]);
        // The text may run out before the string does, and `resume` must then know of the copy.
        self.open_string = Some(*string);
    }

    /// Makes a head or a node of the string whose closing bracket starts at `content_end`.
    fn close_string(&mut self, text: &[u8], string: OpenString, content_end: usize) {
        let symbol = self.symbol_of(text, string, content_end);
        self.open_string = None;
        match string.arity {
            Some(arity) => self.push_node(symbol, arity, string.offset),
            None => {
                let end = self.progress.at;
                self.pending_head = Some(PendingHead { symbol, offset: string.offset, end });
            }
        }
    }

    /// The symbol for a finished string. A single character or an alias needs no storage.
    fn symbol_of(&mut self, text: &[u8], string: OpenString, content_end: usize) -> Symbol {
        let content = match string.decoded_from {
            Some(start) => &self.buf.decoded[start..],
            None => &text[string.content_start()..content_end],
        };
        if let Decoded::Char(c) = decode(content)
            && c.len_utf8() == content.len()
        {
            return c as Symbol;
        }
        if self.dialect.canonicalize
            && let Some(arity) = string.arity
            && let Some(functor) = functor_for_alias(content, arity)
        {
            return functor as Symbol;
        }

        let span = match string.decoded_from {
            Some(start) => StringSpan::Decoded(narrow(start..self.buf.decoded.len())),
            None => StringSpan::InSource(narrow(string.content_start()..content_end)),
        };
        self.buf.add_string(span)
    }

    fn push_leaf(&mut self, head: char, offset: usize) {
        self.buf.nodes.push(Node::new(head as Symbol, LEAF as Symbol, 0, offset));
        self.progress.count_node(0);
    }

    /// Adds a node with the pending head, if there is one.
    fn push_node(&mut self, functor: Symbol, arity: usize, functor_offset: usize) {
        let node = match self.pending_head.take() {
            Some(head) => Node::new(head.symbol, functor, arity, head.offset),
            None => Node::new(NO_HEAD, functor, arity, functor_offset),
        };
        self.buf.nodes.push(node);
        self.progress.count_node(arity);
    }

    /// Whether an earlier entry has shown that the rest of the text lacks the string's closer.
    fn is_known_unclosed(&self, string: OpenString, text: &[u8]) -> bool {
        let tail_length = text.len() - string.offset;
        self.missing_closers
            .iter()
            .any(|missing| missing.close == string.close && tail_length <= missing.tail_length)
    }

    /// Works out why the entry is unfinished at the end of the whole text.
    fn fault_at_end(&mut self, text: &[u8]) -> Fault {
        if let Some(string) = self.open_string {
            let OpenString { open, close, offset, .. } = string;
            if !self.is_known_unclosed(string, text) {
                self.missing_closers.push(MissingCloser { close, tail_length: text.len() - offset });
            }
            return Fault::at(FaultKind::Unclosed { open, close }, offset);
        }
        if let Some(head) = self.pending_head {
            return head.missing_functor_fault();
        }

        let resume_after = text.len();
        let ends_in_escape = text.get(self.progress.at) == Some(&b'\\');
        if !ends_in_escape && let Some(node) = self.buf.innermost_unfinished() {
            let kind = FaultKind::MissingChildren { count: node.missing_children };
            return Fault { kind, offset: node.offset, resume_after };
        }
        Fault { kind: FaultKind::BadEscape, offset: self.progress.at, resume_after }
    }
}

/// As much of the text as one entry may take.
#[inline]
fn within_limit(text: &[u8]) -> &[u8] {
    &text[..text.len().min(MAX_ENTRY_BYTES)]
}

/// Offsets in an entry fit 32 bits, because of [`MAX_ENTRY_BYTES`].
fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

/// The length of the valid text at the start of `bytes` that surely has no escape and no `close`.
fn literal_run_length(bytes: &[u8], close: char) -> usize {
    let bytes = &bytes[..bytes.len().min(MAX_LITERAL_RUN)];
    let close_lead = close.encode_utf8(&mut [0; 4]).as_bytes()[0];
    let end = if bytes.len() < MIN_VECTOR_SEARCH {
        bytes.iter().position(|&byte| byte == close_lead || byte == b'\\')
    } else {
        memchr::memchr2(close_lead, b'\\', bytes)
    };

    let run = &bytes[..end.unwrap_or(bytes.len())];
    if run.is_ascii() {
        return run.len();
    }
    match simdutf8::compat::from_utf8(run) {
        Ok(_) => run.len(),
        Err(error) => error.valid_up_to(),
    }
}
