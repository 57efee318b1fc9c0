//! Takes apart one line of a word list.
//!
//! All the lists have the shape `WORDS [READINGS] {CANTONESE} /MEANING/MEANING/ # COMMENT`, of which only
//! the words and the slashes are always there:
//!
//! ```text
//! EDICT      明日 [あした] /tomorrow/
//! EDICT2     明日(P);翌日 [あした(明日);よくじつ(翌日)] /tomorrow/
//! CC-CEDICT  中國 中国 [Zhong1 guo2] /China/
//! CC-Canto   中國 中国 [Zhong1 guo2] {zung1 gwok3} /China/ # a comment
//! ```

use crate::input::format::Format;
use crate::model::eids::syntax::BYTE_ORDER_MARK;

/// How many slashes are tried as the start of the meanings. Each try reads the line up to that slash, so
/// without a limit a line of slashes would take quadratic time.
const MAX_SLASHES_TRIED: usize = 100;

/// The kind of word list that has lines like this one.
pub fn format_of(line: &str) -> Option<Format> {
    WordLine::parse(line)?.format()
}

/// The parts of a line, each without the brackets or outer slashes around it.
pub struct WordLine<'a> {
    pub words: &'a str,
    pub readings: Option<&'a str>,
    /// CC-Canto's reading in Jyutping.
    pub cantonese: Option<&'a str>,
    /// The meanings, with slashes between.
    pub meanings: &'a str,
}

impl<'a> WordLine<'a> {
    /// Returns `None` if the line doesn't have a word list's shape.
    pub fn parse(line: &'a str) -> Option<Self> {
        let line = line.trim_matches(|c: char| c.is_ascii_whitespace() || c == BYTE_ORDER_MARK);
        let line = strip_comment(line);

        let (before_meanings, in_slashes) = line.split_at(find_meanings(line)?);
        // A line with no meanings may have a single slash, which both opens and closes them.
        let meanings = in_slashes.strip_suffix('/')?.strip_prefix('/').unwrap_or_default();

        let (before_cantonese, cantonese) = split_off_cantonese(before_meanings.trim_ascii_end());
        let (words, readings) = split_off_readings(before_cantonese);
        if words.is_empty() {
            return None;
        }
        Some(WordLine { words, readings, cantonese, meanings })
    }

    /// The kind of list that the line is from. Only CC-CEDICT has two words, traditional and simplified.
    pub fn format(&self) -> Option<Format> {
        match self.words.split_ascii_whitespace().count() {
            1 => Some(Format::Edict),
            2 if self.readings.is_some() => Some(Format::Cedict),
            _ => None,
        }
    }
}

/// Takes off a comment that follows the last slash of the meanings.
fn strip_comment(line: &str) -> &str {
    let Some(slash) = line.rfind("/ #") else {
        return line;
    };

    // In a line that ends with a slash, the `#` starts a meaning. But CC-Canto's comments may end so too.
    let is_meaning = line.ends_with('/') && !line.contains("} /");
    if is_meaning { line } else { &line[..=slash] }
}

/// The offset of the slash that opens the meanings. It is the first one that follows a space or a tab.
fn find_meanings(line: &str) -> Option<usize> {
    let slashes = line.match_indices('/').map(|(at, _)| at);
    let after_space = slashes.filter(|&at| line[..at].ends_with([' ', '\t']));
    // CC-Canto has slashes between its readings too.
    after_space.take(MAX_SLASHES_TRIED).find(|&at| !ends_within_cantonese(&line[..at]))
}

/// Whether the text opens the braces of a Cantonese reading and doesn't close them.
fn ends_within_cantonese(text: &str) -> bool {
    text.rsplit_once("] {").is_some_and(|(_, inside)| !inside.contains('}'))
}

/// Returns the text before a last `{…}`, and the text inside it. The braces must come after a reading.
fn split_off_cantonese(text: &str) -> (&str, Option<&str>) {
    if let Some(unclosed) = text.strip_suffix('}')
        && let Some((before, cantonese)) = unclosed.rsplit_once('{')
        && before.contains(']')
    {
        return (before.trim_ascii_end(), Some(cantonese));
    }
    (text, None)
}

/// Returns the text before a last `[[…]]` or `[…]`, and the text inside it.
fn split_off_readings(text: &str) -> (&str, Option<&str>) {
    if let Some(unclosed) = text.strip_suffix("]]")
        && let Some((words, readings)) = unclosed.rsplit_once("[[")
    {
        return (words.trim_ascii_end(), Some(readings));
    }
    if let Some(unclosed) = text.strip_suffix(']')
        && let Some((words, readings)) = unclosed.rsplit_once('[')
    {
        return (words.trim_ascii_end(), Some(readings));
    }
    (text, None)
}

/// One of EDICT2's spellings or readings, which may be followed by marks in round brackets.
///
/// A mark is a code such as `(P)` or `(iK)`, or else a list of the spellings that a reading is for.
pub struct Edict2Item<'a> {
    /// The spelling or reading without its marks.
    pub text: &'a str,
    /// The spellings that a reading is for, if it is not for all of them.
    only_for: Option<&'a str>,
}

impl<'a> Edict2Item<'a> {
    /// Splits a list of spellings or readings at the semicolons that are outside brackets.
    pub fn split_list(list: &'a str) -> impl Iterator<Item = Self> {
        let mut is_in_brackets = false;
        let is_separator = move |c| {
            match c {
                '(' => is_in_brackets = true,
                ')' => is_in_brackets = false,
                _ => {}
            }
            c == ';' && !is_in_brackets
        };
        list.split(is_separator).filter(|item| !item.is_empty()).map(Edict2Item::parse)
    }

    fn parse(mut text: &'a str) -> Self {
        let mut only_for = None;
        while let Some(unclosed) = text.strip_suffix(')')
            && let Some((before, mark)) = unclosed.rsplit_once('(')
            && !before.is_empty()
        {
            // The codes are all ASCII.
            if !mark.is_ascii() {
                only_for = Some(mark);
            }
            text = before;
        }
        Edict2Item { text, only_for }
    }

    /// Whether this reading is one of those for a spelling.
    pub fn applies_to(&self, spelling: &str) -> bool {
        match self.only_for {
            Some(spellings) => spellings.split([',', ';']).any(|listed| listed == spelling),
            None => true,
        }
    }
}
