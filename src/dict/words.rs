//! Word lists: EDICT, EDICT2 and CC-CEDICT. A word becomes a comma list of its characters, with
//! its reading and meanings at the end: `【明日】,<明>⿰日月,日｟[あした] tomorrow｠`.

use std::ops::Range;

use foldhash::HashMap;

use super::Format;
use super::decode::as_in_jis;
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::eids::{self, Cook, Entries, Style, Text, is_variation_selector, numbered_lines};

/// These keep an entry within the limits of EIDS, and the output in proportion to the input.
const MAX_WORD_BYTES: usize = 1000;
const MAX_SPELLINGS: usize = 100;
pub const MAX_LINE_BYTES: usize = 1 << 20;
const MAX_DECOMPOSITION_BYTES: usize = 16 << 10;

/// The first entry of each character in some dictionary, written as a component.
pub struct Decompositions {
    text: Vec<u8>,
    of: HashMap<char, Range<usize>>,
}

impl Decompositions {
    pub fn of(dictionary: &[u8]) -> Decompositions {
        let (mut text, mut of) = (Vec::new(), HashMap::default());
        let (mut entries, mut cook) = (Entries::new(dictionary), Cook::new(Style::plain().for_parts()));
        while let Some(entry) = entries.next_entry() {
            if let Ok(tree) = entry.tree
                && let Some(Text::Char(head)) = tree.head(0)
                && entry.span.len() <= MAX_DECOMPOSITION_BYTES
            {
                of.entry(head).or_insert_with(|| {
                    let start = text.len();
                    cook.tree(tree, 0, &mut text, &mut ());
                    start..text.len()
                });
            }
        }
        Decompositions { text, of }
    }

    fn push_word(&self, word: &str, out: &mut Vec<u8>) {
        let mut starts =
            word.char_indices().filter(|&(at, c)| at == 0 || !is_variation_selector(c)).peekable();
        while let Some((start, c)) = starts.next() {
            let character = &word[start..starts.peek().map_or(word.len(), |next| next.0)];
            out.push(b',');
            match self.of.get(&c).filter(|_| character.len() == c.len_utf8()) {
                Some(range) => out.extend_from_slice(&self.text[range.clone()]),
                None => eids::push_leaf(character, out),
            }
        }
    }
}

/// `None` if it is sound UTF-8, or not sound EUC-JP.
pub fn decode_euc_jp(bytes: &[u8]) -> Option<String> {
    simdutf8::basic::from_utf8(bytes).err()?;
    let text = encoding_rs::EUC_JP.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(as_in_jis(&text))
}

/// `WORDS [READINGS] {CANTONESE} /MEANING/MEANING/ # COMMENT`
struct Line<'a> {
    words: &'a str,
    readings: Option<&'a str>,
    cantonese: Option<&'a str>,
    meanings: &'a str,
}

impl Line<'_> {
    fn parse(line: &str) -> Option<Line<'_>> {
        let line = line.trim_matches(|c: char| c.is_ascii_whitespace() || c == BYTE_ORDER_MARK);
        let line = line
            .rfind("/ #")
            .filter(|_| !line.ends_with('/') || line.contains("} /"))
            .map_or(line, |at| &line[..=at]);
        // CC-Canto has slashes between readings too.
        let is_braced =
            |at: usize| line[..at].rsplit_once("] {").is_some_and(|(_, inside)| !inside.contains('}'));
        let slash = line
            .match_indices('/')
            .map(|found| found.0)
            .filter(|&at| line[..at].ends_with([' ', '\t']))
            .take(MAX_SPELLINGS)
            .find(|&at| !is_braced(at))?;
        let meanings = line[slash..].strip_suffix('/')?.get(1..).unwrap_or_default();
        let before = line[..slash].trim_ascii_end();
        let braced = before
            .strip_suffix('}')
            .and_then(|before| before.rsplit_once('{'))
            .filter(|(before, _)| before.contains(']'));
        let (before, cantonese) =
            braced.map_or((before, None), |(before, inside)| (before.trim_ascii_end(), Some(inside)));
        let doubled = before.strip_suffix("]]").and_then(|before| before.rsplit_once("[["));
        let (words, readings) = match doubled.or_else(|| before.strip_suffix(']')?.rsplit_once('[')) {
            Some((words, readings)) => (words.trim_ascii_end(), Some(readings)),
            None => (before, None),
        };
        (!words.is_empty()).then_some(Line { words, readings, cantonese, meanings })
    }

    fn format(&self) -> Option<Format> {
        match (self.words.split_ascii_whitespace().count(), self.readings) {
            (1, _) => Some(Format::Edict),
            (2, Some(_)) => Some(Format::Cedict),
            _ => None,
        }
    }
}

/// The kind of word list that has lines like this one.
pub fn format_of(line: &str) -> Option<Format> {
    Line::parse(line)?.format()
}

/// EDICT2 follows a spelling or reading with marks in brackets: `(P)`, `(iK)`, or the spellings
/// that a reading is for. Returns the bare text and those spellings.
fn without_marks(mut marked: &str) -> (&str, Option<&str>) {
    let mut only_for = None;
    while let Some((before, mark)) = marked.strip_suffix(')').and_then(|rest| rest.rsplit_once('('))
        && !before.is_empty()
    {
        only_for = Some(mark).filter(|mark| !mark.is_ascii()).or(only_for);
        marked = before;
    }
    (marked, only_for)
}

/// Splits at the semicolons outside brackets.
fn alternatives(list: &str) -> impl Iterator<Item = &str> {
    let mut inside = false;
    let is_separator = move |c| {
        inside = c == '(' || (inside && c != ')');
        c == ';' && !inside
    };
    list.split(is_separator).filter(|item| !item.is_empty())
}

fn push_readings(readings: &str, spelling: &str, gloss: &mut String) {
    let applies = |only_for: Option<&str>| {
        only_for.is_none_or(|list| list.split([',', ';']).any(|item| item == spelling))
    };
    for (reading, _) in alternatives(readings).map(without_marks).filter(|marked| applies(marked.1)) {
        gloss.push(if gloss.is_empty() { '[' } else { ';' });
        gloss.push_str(reading);
    }
    if !gloss.is_empty() {
        gloss.push_str("] ");
    }
}

/// Appends one line an entry, and tells `on_entry` the source line of each. Returns the bad lines.
pub fn convert(
    text: &str,
    format: Format,
    decompositions: &Decompositions,
    out: &mut Vec<u8>,
    mut on_entry: impl FnMut(u64),
) -> Vec<(u64, &'static str)> {
    let (mut bad_lines, mut spellings, mut gloss) = (Vec::new(), Vec::new(), String::new());
    for (number, content) in numbered_lines(text) {
        let start = content.trim_start_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
        // EDICT's notice poses as the word ？？？.
        if start.is_empty() || start.starts_with('#') || start.starts_with("？？？ /EDICT") {
            continue;
        }
        let Some(line) = Line::parse(content).filter(|line| line.format() == Some(format)) else {
            let shape = match format {
                Format::Cedict => "expected TRADITIONAL SIMPLIFIED [pinyin] /meaning/",
                _ => "expected WORD [reading] /meaning/",
            };
            bad_lines.push((number, shape));
            continue;
        };
        spellings.clear();
        match format {
            Format::Cedict => spellings.extend(line.words.split_ascii_whitespace()),
            _ => spellings.extend(alternatives(line.words).map(|marked| without_marks(marked).0)),
        }
        let has_long_word = spellings.iter().any(|word| word.len() > MAX_WORD_BYTES);
        if has_long_word || spellings.len() > MAX_SPELLINGS || content.len() > MAX_LINE_BYTES {
            bad_lines
                .push((number, "over the limit of 1,000 bytes a word, or 100 spellings or 1 MiB a line"));
            continue;
        }
        for (_, word) in
            spellings.iter().enumerate().filter(|&(place, word)| !spellings[..place].contains(word))
        {
            gloss.clear();
            match (format, line.readings) {
                (Format::Cedict, Some(pinyin)) => gloss.extend(["[", pinyin, "] "]),
                (_, Some(readings)) => push_readings(readings, word, &mut gloss),
                (_, None) => {}
            }
            gloss.extend(line.cantonese.into_iter().flat_map(|jyutping| ["{", jyutping, "} "]));
            gloss.push_str(line.meanings);
            eids::push_head(word, true, out);
            decompositions.push_word(word, out);
            match gloss.trim_ascii_end() {
                "" => out.extend_from_slice(b"([])"),
                gloss => eids::push_nullary(gloss, out),
            }
            out.push(b'\n');
            on_entry(number);
        }
    }
    bad_lines
}
