//! The strings in a tree. Nearly all are one character, which needs no storage.

use std::borrow::Cow;
use std::fmt;

use crate::model::ids::is_variation_selector;

/// A head or functor.
///
/// `Long` holds valid UTF-8 of two characters or more. So each string has just one form, and equal
/// strings are equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Text<'a> {
    Char(char),
    Long(&'a [u8]),
}

impl<'a> Text<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut chars = text.chars();
        match (chars.next(), chars.next()) {
            (Some(only), None) => Text::Char(only),
            _ => Text::Long(text.as_bytes()),
        }
    }

    pub fn as_char(self) -> Option<char> {
        match self {
            Text::Char(c) => Some(c),
            Text::Long(_) => None,
        }
    }

    /// The text's only character, not counting any variation selectors after it.
    #[inline]
    pub fn base_character(self) -> Option<char> {
        if let Text::Char(c) = self {
            return Some(c);
        }
        let text = self.to_str();
        let base = text.trim_end_matches(is_variation_selector);
        Text::new(base).as_char()
    }

    /// The text as UTF-8, with no allocation. A single character is encoded into `buffer`.
    pub fn bytes<'b>(self, buffer: &'b mut [u8; 4]) -> &'b [u8]
    where
        'a: 'b,
    {
        match self {
            Text::Char(c) => c.encode_utf8(buffer).as_bytes(),
            Text::Long(bytes) => bytes,
        }
    }

    /// The text as a string. This allocates for a single character.
    pub fn to_str(self) -> Cow<'a, str> {
        match self {
            Text::Char(c) => Cow::Owned(c.to_string()),
            Text::Long(bytes) => match simdutf8::basic::from_utf8(bytes) {
                Ok(text) => Cow::Borrowed(text),
                Err(_) => String::from_utf8_lossy(bytes),
            },
        }
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_str())
    }
}

/// A [`Text`] that can outlive its tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OwnedText {
    Char(char),
    Long(Box<[u8]>),
}

impl OwnedText {
    #[inline]
    pub fn as_text(&self) -> Text<'_> {
        match self {
            OwnedText::Char(c) => Text::Char(*c),
            OwnedText::Long(bytes) => Text::Long(bytes),
        }
    }
}

impl From<Text<'_>> for OwnedText {
    fn from(text: Text<'_>) -> Self {
        match text {
            Text::Char(c) => OwnedText::Char(c),
            Text::Long(bytes) => OwnedText::Long(bytes.into()),
        }
    }
}

/// The characters of `text`, without their variation selectors.
pub fn base_characters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&c| !is_variation_selector(c))
}
