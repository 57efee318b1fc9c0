//! Finds how far an IDS, a formula or a pair of brackets reaches in running text.
//!
//! `like` reads a description that someone has typed alone, so it takes anything for a part. Here prose
//! follows, and brackets may hold anything, so the rules are stricter.

use super::markup::{Tag, reference_at};
use crate::han;
use crate::like::read::{MAX_CHARACTERS, is_hiragana};
use crate::model::eids::first_char;
use crate::model::ids::{
    UNKNOWN, is_operator, is_plain_name, is_variation_selector, next_name, operator_arity,
};

/// The most bytes that a description can take.
pub const MAX_BYTES: usize = MAX_CHARACTERS * char::MAX.len_utf8();

/// Square brackets and notes may be nested so deep. Each opening bracket is tried in turn, so this bounds how
/// often a run of them is read.
const MAX_NESTING: usize = 4;
/// Longer brackets that can't be read are taken for prose.
const MAX_ODD_FORMULA_CHARACTERS: usize = 80;
/// No name of an unencoded part is longer, with its marks.
const MAX_ENTITY_BYTES: usize = 40;

pub const PLACEHOLDER: char = '※';
const FORMULA_OPERATORS: [char; 10] = ['*', '/', '@', '-', '+', '＊', '／', '＠', '－', '＋'];
const NOTE_SIGNS: [char; 2] = ['＃', '#'];

/// One kind of brackets, at full width and in ASCII.
pub struct Brackets {
    pub opening: [char; 2],
    closing: [char; 2],
}

pub const SQUARE: Brackets = Brackets { opening: ['［', '['], closing: ['］', ']'] };
pub const ROUND: Brackets = Brackets { opening: ['（', '('], closing: ['）', ')'] };

/// Reads on from where a description may start. It stops at a line's end, at an invalid byte, and at the
/// limit of a description's length.
#[derive(Clone)]
pub struct Reader<'t> {
    text: &'t [u8],
    pub offset: usize,
    characters_left: usize,
    /// How many formulas the reader is inside.
    nesting: usize,
    /// Whether a part so far has a Han character, or one of the bopomofo that are typed for their parts.
    pub has_passed_han: bool,
    /// Whether something has been taken for a part that can't be read as one.
    pub has_odd_part: bool,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t [u8], offset: usize) -> Self {
        Reader {
            text,
            offset,
            characters_left: MAX_CHARACTERS,
            nesting: 0,
            has_passed_han: false,
            has_odd_part: false,
        }
    }

    pub fn is_at_limit(&self) -> bool {
        self.characters_left == 0
    }

    pub fn peek(&self) -> Option<char> {
        if self.is_at_limit() {
            return None;
        }
        first_char(&self.text[self.offset..]).filter(|c| !matches!(c, '\n' | '\r'))
    }

    /// Takes the next character if it passes a test.
    fn take_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|&c| is_wanted(c))?;
        self.offset += c.len_utf8();
        self.characters_left -= 1;
        Some(c)
    }

    /// Takes the next character if it is one of these. Returns whether it did.
    pub fn take_any(&mut self, wanted: &[char]) -> bool {
        self.take_if(|c| wanted.contains(&c)).is_some()
    }

    /// Has `read` read on, and goes back if that fails.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.clone();
        let has_succeeded = read(self);
        if !has_succeeded {
            *self = before;
        }
        has_succeeded
    }

    /// Takes the `［＃` that opens a note.
    pub fn take_note_opening(&mut self) -> bool {
        self.attempt(|reader| reader.take_any(&SQUARE.opening) && reader.take_any(&NOTE_SIGNS))
    }

    /// Reads from after an opening bracket to after its closing one, and returns the offset of that.
    pub fn take_through_close(&mut self, brackets: &Brackets) -> Option<usize> {
        let mut depth = 0;
        while depth <= MAX_NESTING {
            let offset = self.offset;
            let c = self.take_if(|_| true)?;
            if brackets.opening.contains(&c) {
                depth += 1;
            } else if brackets.closing.contains(&c) {
                if depth == 0 {
                    return Some(offset);
                }
                depth -= 1;
            }
        }
        None
    }

    /// Takes one operator or part of an IDS that lacks so many parts. Returns how many it lacks then.
    pub fn take_ids_token(&mut self, lacking: usize) -> Option<usize> {
        if let Some(operator) = self.take_if(is_operator) {
            return operator_arity(operator).map(|arity| lacking + arity - 1);
        }
        self.take_part(is_part_of_ids).then(|| lacking - 1)
    }

    /// Takes as much of an IDS as there is. Returns how many parts it lacks.
    pub fn take_ids(&mut self) -> usize {
        let mut lacking = 1;
        while lacking > 0
            && let Some(still_lacking) = self.take_ids_token(lacking)
        {
            lacking = still_lacking;
        }
        lacking
    }

    /// Likewise, but goes on past a letter, a sign or a `<g>` in the place of a part. So no IDS is found inside a broken one.
    pub fn take_ids_with_odd_parts(&mut self) -> usize {
        let mut lacking = 1;
        while lacking > 0 {
            match self.take_ids_token(lacking) {
                Some(still_lacking) => lacking = still_lacking,
                None if self.take_odd_part() => lacking -= 1,
                None => break,
            }
        }
        lacking
    }

    fn take_odd_part(&mut self) -> bool {
        let rest = &self.text[self.offset..];
        let is_taken = match (Tag::at(rest, "g").filter(|tag| !tag.text.contains(['\n', '\r'])), self.peek())
        {
            (Some(tag), _) => self.take_element(&tag),
            // A hiragana is nearly always the prose that follows.
            (None, Some(c)) if is_hiragana(c) => {
                first_char(&rest[c.len_utf8()..]).is_some_and(is_operator) && self.take_if(|_| true).is_some()
            }
            (None, _) => self.take_if(|c| c.is_alphanumeric() || is_shape(c)).is_some(),
        };
        self.has_odd_part |= is_taken;
        is_taken
    }

    /// Takes an element that has no other inside it.
    fn take_element(&mut self, start_tag: &Tag<'_>) -> bool {
        self.attempt(|reader| {
            let mut tags_left = if start_tag.is_empty_element() { 1 } else { 2 };
            while tags_left > 0 {
                let Some(c) = reader.take_if(|_| true) else { return false };
                tags_left -= usize::from(c == '>');
            }
            true
        })
    }

    /// Takes square brackets that are plainly a formula, though not all of it can be read, as in `[糸*(?了)]`.
    pub fn take_odd_formula(&mut self) -> bool {
        self.attempt(|reader| {
            reader.characters_left = reader.characters_left.min(MAX_ODD_FORMULA_CHARACTERS);
            let start = reader.offset;
            let Some(end) =
                reader.take_any(&SQUARE.opening).then(|| reader.take_through_close(&SQUARE)).flatten()
            else {
                return false;
            };
            let text = String::from_utf8_lossy(&reader.text[start..end]);
            is_odd_formula(&text.chars().skip(1).collect::<Vec<char>>())
        })
    }

    /// Takes one of CBETA's formulas, with its square brackets.
    pub fn take_formula(&mut self) -> bool {
        self.attempt(|reader| {
            if reader.nesting == MAX_NESTING || !reader.take_any(&SQUARE.opening) {
                return false;
            }
            reader.nesting += 1;
            let is_formula = reader.take_operands() >= 2 && reader.take_any(&SQUARE.closing);
            reader.nesting -= 1;
            is_formula
        })
    }

    /// Takes operands for as long as operators come between them, and counts them. Two that are side by side
    /// make a word, as in `[甲本/乙本]`. Round brackets are not matched here, so that a slip in them is reported.
    fn take_operands(&mut self) -> usize {
        let mut operands = 0;
        loop {
            while self.take_any(&ROUND.opening) {}
            let starts_ids = self.peek().is_some_and(is_operator);
            let has_operand =
                if starts_ids { self.take_ids() == 0 } else { self.take_part(is_part_of_formula) };
            if !has_operand {
                return operands;
            }
            operands += 1;
            while self.take_any(&ROUND.closing) {}
            if !self.take_any(&FORMULA_OPERATORS) {
                return operands;
            }
        }
    }

    /// Takes a character that passes a test, a name for an unencoded part, or a description in brackets.
    fn take_part(&mut self, is_part: impl Fn(char) -> bool) -> bool {
        if self.take_inner_note() || self.take_formula() || self.take_entity() {
            return true;
        }
        let Some(part) = self.take_reference(&is_part).or_else(|| self.take_if(is_part)) else {
            return false;
        };
        self.has_passed_han |= is_han_or_bopomofo(part);
        self.take_if(is_variation_selector);
        true
    }

    /// Takes a numeric reference to a character that passes a test.
    fn take_reference(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let (c, length) = reference_at(&self.text[self.offset..]).filter(|&(c, _)| is_wanted(c))?;
        self.characters_left = self.characters_left.checked_sub(length)?;
        self.offset += length;
        Some(c)
    }

    fn take_inner_note(&mut self) -> bool {
        let start = self.offset;
        let is_note = self.attempt(|reader| {
            reader.take_any(&[PLACEHOLDER])
                && reader.take_note_opening()
                && reader.take_through_close(&SQUARE).is_some()
        });
        if is_note {
            let note = String::from_utf8_lossy(&self.text[start..self.offset]);
            self.has_passed_han |= note.contains(is_han_or_bopomofo);
        }
        is_note
    }

    /// Takes a name such as `&CDP-85F9;` or `{50}`.
    fn take_entity(&mut self) -> bool {
        if !matches!(self.peek(), Some('&' | '{')) {
            return false;
        }
        let rest = &self.text[self.offset..];
        let nearby = &rest[..rest.len().min(MAX_ENTITY_BYTES).min(self.characters_left)];
        let nearby = nearby.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let Some((name, after)) = next_name(nearby) else { return false };
        // In prose, braces may hold anything.
        if !is_plain_name(name.as_bytes()) {
            return false;
        }

        // A plain name is all ASCII, so each byte is a character.
        let length = nearby.len() - after.len();
        self.offset += length;
        self.characters_left -= length;
        true
    }
}

/// The length of the note, such as `［＃改ページ］`, that the text starts with.
pub fn note_length(text: &[u8]) -> Option<usize> {
    let mut reader = Reader::new(text, 0);
    if !reader.take_note_opening() {
        return None;
    }
    reader.take_through_close(&SQUARE)?;
    Some(reader.offset)
}

/// Prose has / and - between words, but it hardly has * or @ there, nor any operator beside a round bracket.
fn is_odd_formula(inside: &[char]) -> bool {
    let is_operator = |c: char| FORMULA_OPERATORS.contains(&c);
    let is_round = |c: char| ROUND.opening.contains(&c) || ROUND.closing.contains(&c);
    let joins_parts = |three: &[char]| {
        let &[before, sign, after] = three else { return false };
        let is_telling = matches!(sign, '*' | '@' | '＊' | '＠') || is_round(before) || is_round(after);
        is_operator(sign) && is_telling && !is_operator(before) && !is_operator(after)
    };
    let is_of_prose = |c: char| c.is_whitespace() || c.is_ascii_digit() || "<>=＃#。，".contains(c);
    let has_word =
        inside.windows(2).any(|two| two.iter().all(|&c| c.is_ascii_alphabetic() || is_hiragana(c)));
    let has_part = inside.iter().any(|&c| is_han_or_bopomofo(c) || is_shape(c));
    inside.windows(3).any(joins_parts) && has_part && !has_word && !inside.iter().copied().any(is_of_prose)
}

/// Whether this is an arrow, a sign of mathematics, a piece of a box or some other shape.
fn is_shape(c: char) -> bool {
    matches!(c, '\u{2100}'..='\u{2BFF}')
}

fn is_han_or_bopomofo(c: char) -> bool {
    han::is_han(c) || matches!(c, 'ㄅ'..='ㄯ')
}

/// An IDS has no closing bracket, so the punctuation and hiragana of the prose after one must not pass for parts.
fn is_part_of_ids(c: char) -> bool {
    match c {
        // An unknown part, or one of which only the number of strokes is known.
        '?' | UNKNOWN | '〓' | '①'..='⑳' => true,
        // The radicals and the strokes.
        '\u{2E80}'..='\u{2FDF}' | '\u{31C0}'..='\u{31E5}' => true,
        // Katakana and geometric signs, which are typed for their shapes.
        'ァ'..='ヺ' | '〡'..='〩' | '∀'..='⋿' | '─'..='◿' => true,
        // The private use areas, and the planes that have room for characters newer than our data.
        '\u{E000}'..='\u{F8FF}' | '\u{20000}'.. => !is_variation_selector(c),
        _ => is_han_or_bopomofo(c),
    }
}

/// A formula's writers use any sign that looks like a stroke. Letters and digits make `[表-2]` a reference.
fn is_part_of_formula(c: char) -> bool {
    let is_syntax = FORMULA_OPERATORS.contains(&c)
        || [SQUARE, ROUND].iter().any(|kind| kind.opening.contains(&c) || kind.closing.contains(&c));
    let is_wide_letter_or_digit = matches!(c, '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ');
    c == '?'
        || !(c.is_ascii()
            || c.is_whitespace()
            || is_syntax
            || (is_wide_letter_or_digit && han::parts_shaped_like(c).is_none()))
}
