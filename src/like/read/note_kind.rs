//! Takes apart what the brackets of one of Aozora Bunko's notes hold, for a note that was met in running text.
//!
//! There, a note may be about anything: `［＃改ページ］`, or `［＃「木」に傍点］`. And its code must be told from its
//! description, so that each can be checked against the other.

use super::codes::CharacterCode;
use super::kana::{is_hiragana, is_katakana, kana_called};
use super::sentence::{
    SIGNS_OF_FORMULA, SIGNS_OF_KANJI, SIGNS_OF_LAYOUT, SIGNS_OF_SYMBOL, WORDS_FOR_REPLACING,
};
use super::wrapping::{
    CLOSING_QUOTES, JOINING_SIGNS, NoteFields, OPENING_QUOTES, code_in_field, ends_in_prose, split_at_close,
};
use crate::han;

/// The Han characters that a footnote's mark may have.
const FOOTNOTE_CHARACTERS: &str = "注註脚補訳原編校者一二三四五六七八九十百";

/// The character that a note names outright.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NoteCode {
    pub character: char,
    /// Unicode needs a combining mark for a few letters of JIS X 0213, such as the ㇷ゚ of Ainu. This may
    /// also be a variation selector.
    pub mark: Option<char>,
    /// Whether the code is just three numbers that may be a volume, a page and a line.
    pub is_bare: bool,
}

pub struct NoteBody<'t> {
    /// Whether the note starts with 「※」は, as those do that may come some way after their ※.
    pub names_placeholder: bool,
    pub description: &'t str,
    pub code: Option<NoteCode>,
    /// Whether a code, a page or a reading follows the description.
    has_references: bool,
}

impl NoteCode {
    /// The code that an image's file is named after, as `1-84-77.png` and `u6318.gif` are.
    pub fn of_file(stem: &str) -> Option<NoteCode> {
        code_in(&format!("{stem}.png"), "")
    }

    /// `text` is a character, which a combining mark or a variation selector may follow.
    pub fn of_text(text: &str) -> Option<NoteCode> {
        let mut characters = text.chars();
        Some(NoteCode { character: characters.next()?, mark: characters.next(), is_bare: false })
    }
}

impl<'t> NoteBody<'t> {
    pub fn read(body: &'t str) -> Self {
        let note = NoteFields::of(body);
        let codes = || note.fields.iter().filter_map(|field| code_in(field, note.description));
        // A note may have a code and then a page that looks like one.
        let code =
            codes().find(|code| han::is_han(code.character) && !code.is_bare).or_else(|| codes().next());
        let unquoted = note.description.trim_start_matches(OPENING_QUOTES);
        let unquoted = unquoted.strip_suffix(CLOSING_QUOTES).unwrap_or(unquoted);
        let code_in_description = || code_in(unquoted, "").filter(|code| !code.is_bare);
        NoteBody {
            names_placeholder: note.has_subject,
            description: note.description,
            code: code
                .or_else(code_in_description)
                .or_else(|| NoteCode::of_text(&kana_called(note.description)?)),
            has_references: note.has_references,
        }
    }

    /// A note with this description and nothing else.
    pub fn plain_note(&self) -> String {
        // In XML the sign for "around" may have to be escaped.
        format!("※［＃{}］", self.description.replace("&lt;", "＜"))
    }

    /// Whether the note says which character a ※ stands for, and isn't about the layout or the source.
    pub fn is_about_character(&self) -> bool {
        self.has_references || self.code.is_some() || self.starts_with_description()
    }

    /// Whether a note that plainly belongs to a ※ stands for a character, however little it says of one.
    pub fn is_gaiji(&self) -> bool {
        self.is_about_character() || !SIGNS_OF_LAYOUT.iter().any(|word| self.description.contains(word))
    }

    /// Whether a note in round brackets only marks a footnote, as ※(注) and ※(1) do.
    pub fn is_footnote_mark(&self) -> bool {
        let is_of_mark = |c: char| {
            !han::is_han(c) && !is_hiragana(c) && !is_katakana(c) || FOOTNOTE_CHARACTERS.contains(c)
        };
        let has_word = self.description.chars().filter(|c| c.is_alphabetic() && !han::is_han(*c)).count() > 4;
        self.code.is_none()
            && self.description.chars().all(is_of_mark)
            && !has_word
            && !has_formula(self.description)
    }

    /// Whether the note is of a kana or a symbol, so that no Han character can be what it means.
    pub fn is_of_symbol(&self) -> bool {
        let outside_quotes =
            self.description.split(OPENING_QUOTES).map(|piece| piece.rsplit(CLOSING_QUOTES).next());
        let outside_quotes: String = outside_quotes.flatten().collect();
        // A kanji's note may name a kana for one of its parts, but then it starts by quoting another part.
        let starts_with_han =
            self.description.strip_prefix(OPENING_QUOTES).is_some_and(|rest| rest.starts_with(han::is_han));
        !starts_with_han && SIGNS_OF_SYMBOL.iter().any(|word| outside_quotes.contains(word))
    }

    /// Whether the note has any of the signs by which the parts of a kanji are given.
    pub fn names_parts(&self) -> bool {
        self.description.contains(OPENING_QUOTES)
            || has_formula(self.description)
            || speaks_of_kanji(self.description)
    }

    /// Whether the note is about a ※ even if it doesn't come straight after one.
    pub fn may_stand_apart(&self) -> bool {
        let is_plainly_description =
            self.has_references && self.starts_with_description() && self.has_code_or_formula();
        self.names_placeholder || is_plainly_description
    }

    fn starts_with_description(&self) -> bool {
        let Some(quoted) = self.description.strip_prefix(OPENING_QUOTES) else {
            return has_formula(self.description) || speaks_of_kanji(self.description);
        };
        // Other notes quote the text that they are about: 「木」に傍点, or 「木」はママ.
        let (_, after_quotation) = split_at_close(quoted, &OPENING_QUOTES, &CLOSING_QUOTES);
        !after_quotation.starts_with(['に', 'は'])
            || WORDS_FOR_REPLACING.iter().any(|verb| after_quotation.starts_with(verb))
    }

    /// Whether the note has what no remark in ordinary prose would.
    pub fn has_code_or_formula(&self) -> bool {
        let has_code = self.code.is_some_and(|code| !code.is_bare);
        has_code || (self.description.starts_with(OPENING_QUOTES) && has_formula(self.description))
    }
}

fn has_formula(description: &str) -> bool {
    let mut words = SIGNS_OF_FORMULA.iter().chain(&*WORDS_FOR_REPLACING);
    description.contains(JOINING_SIGNS) || words.any(|word| description.contains(word))
}

fn speaks_of_kanji(description: &str) -> bool {
    SIGNS_OF_KANJI.iter().any(|word| description.contains(word))
}

/// The code that one field of a note is, if it is one.
fn code_in(field: &str, description: &str) -> Option<NoteCode> {
    let code = code_in_field(field)?;
    match code.character {
        // A line break or an escape would damage the text.
        Some(c) if c.is_control() || c.is_whitespace() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => None,
        Some(character) => {
            let is_bare = code.is_bare && !ends_in_prose(description);
            Some(NoteCode { character, mark: code.selector, is_bare })
        }
        None => symbol_code(&code, description),
    }
}

/// The code of a symbol, if the description may be a symbol's name. Otherwise the numbers are a slip or a page.
fn symbol_code(code: &CharacterCode, description: &str) -> Option<NoteCode> {
    let may_be_of_kanji =
        description.is_empty() || description.contains(OPENING_QUOTES) || speaks_of_kanji(description);
    let names_symbol =
        SIGNS_OF_SYMBOL.iter().any(|word| description.contains(word)) && !speaks_of_kanji(description);
    if has_formula(description) || (code.is_bare && may_be_of_kanji && !names_symbol) {
        return None;
    }
    NoteCode::of_text(code.symbol?)
}
