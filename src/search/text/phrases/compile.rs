//! Compiles phrases or queries, whose items have been turned into sets of characters.

use anyhow::Result;

use super::alphabet::{Alphabet, Symbol};
use super::anchors::{AnchorCursor, Anchors, Choices};
use super::graph::{Graph, Node, Target};
use crate::matching::query::{LineWord, Signature, WordState};

/// Anchors are chosen among so many of a match's first characters. A bit for each fits in a `u16`.
const MAX_PLACES: usize = 16;
/// XML's numeric references start so, and may stand for any character.
const REFERENCE_START: &[u8] = b"&#";

/// What one character of a phrase may be.
#[derive(Default)]
pub struct Item {
    pub members: Vec<char>,
    /// The variation selector that must follow it, if the phrase has one.
    pub selector: Option<char>,
}

/// An index into the items of a search.
pub type ItemId = u32;

/// A query's `word( )`, with the item that each bit of its signatures stands for.
pub struct LineQuery<'q> {
    pub word: LineWord<'q>,
    pub items: Vec<(ItemId, Signature)>,
}

/// Everything that one search looks for. It has either queries or longer phrases, and never both.
#[derive(Default)]
pub struct Sought<'q> {
    pub items: Vec<Item>,
    pub phrases: Vec<Vec<ItemId>>,
    pub queries: Vec<LineQuery<'q>>,
    /// Markup, punctuation and line breaks may come between the characters of a match.
    pub is_loose: bool,
}

pub struct Phrases {
    alphabet: Alphabet,
    graph: Graph,
    anchors: Anchors,
    /// The variation selector that each symbol needs. It is empty if none does.
    selectors: Vec<Option<char>>,
    /// For each class, a bit for each of a match's first places that may have it.
    places_of_class: Vec<u16>,
    /// Every match has at least so many characters, which are the places that have bits.
    pub sure_places: usize,
    pub has_queries: bool,
    /// One of the phrases is empty, and so is in every line.
    pub has_empty_phrase: bool,
    /// Each anchor is a match, so the graph is not needed.
    pub anchors_are_matches: bool,
    /// A line that is all ASCII can't match.
    pub needs_non_ascii: bool,
}

impl Phrases {
    pub fn new(sought: &Sought<'_>) -> Result<Phrases> {
        let sets: Vec<&[char]> = sought.items.iter().map(|item| &item.members[..]).collect();
        let mut alphabet = Alphabet::new(&sets);
        let has_queries = !sought.queries.is_empty();
        let graph = if has_queries {
            graph_of_queries(sought, &mut alphabet)?
        } else {
            Graph::of_phrases(&sought.phrases)
        };

        // With --loose there is no telling how far apart two characters are, so only the first can be an anchor.
        let first_symbols = graph.first_symbols(if sought.is_loose { 1 } else { MAX_PLACES });
        let mut places_of_class = vec![0; alphabet.symbols.len()];
        for (place, wanted) in first_symbols.iter().enumerate() {
            for (places, symbols) in places_of_class.iter_mut().zip(&alphabet.symbols) {
                *places |= u16::from(symbols.iter().any(|symbol| wanted.contains(symbol))) << place;
            }
        }
        let choices: Vec<Choices> =
            (0..first_symbols.len()).map(|place| choices_in(place, &places_of_class, &alphabet)).collect();

        let mut anchors = Anchors::choose(&choices);
        if sought.is_loose {
            anchors.add(REFERENCE_START);
        }
        let mut selectors: Vec<Option<char>> = sought.items.iter().map(|item| item.selector).collect();
        if selectors.iter().all(Option::is_none) {
            selectors.clear();
        }
        let has_empty_phrase = sought.phrases.iter().any(Vec::is_empty);
        let lacks_ascii =
            |choices: &Choices| choices.as_ref().is_some_and(|all| !all.iter().any(char::is_ascii));
        Ok(Phrases {
            anchors_are_matches: selectors.is_empty() && anchors.are_exact() && graph.has_only_characters(),
            needs_non_ascii: !sought.is_loose && !has_empty_phrase && choices.iter().any(lacks_ascii),
            alphabet,
            graph,
            anchors,
            selectors,
            places_of_class,
            sure_places: choices.len(),
            has_queries,
            has_empty_phrase,
        })
    }

    pub fn anchors_in<'a>(&'a self, text: &'a [u8]) -> AnchorCursor<'a> {
        self.anchors.in_text(text)
    }

    /// A match starts at most so many characters before its anchor.
    pub fn reach(&self) -> usize {
        self.anchors.reach
    }

    /// A bit for each of a match's first places that may have this character.
    #[inline]
    pub fn places_of(&self, c: char) -> u16 {
        self.places_of_class[self.alphabet.class_of(c) as usize]
    }

    pub fn starts(&self) -> &[Node] {
        &self.graph.starts
    }

    pub fn node_count(&self) -> usize {
        self.graph.node_count as usize
    }

    #[inline]
    pub fn symbols_of(&self, c: char) -> &[Symbol] {
        self.alphabet.symbols_of(c)
    }

    /// Where a character that is read as this symbol, and has this selector after it, leads from a node.
    #[inline]
    pub fn edge(&self, node: Node, symbol: Symbol, selector: Option<char>) -> Option<Target> {
        match self.selectors.get(symbol as usize) {
            Some(&Some(needed)) if selector != Some(needed) => None,
            _ => self.graph.edge(node, symbol),
        }
    }
}

/// `not` makes a query depend on all the items that a character is in at once. So here each class is one symbol.
fn graph_of_queries(sought: &Sought<'_>, alphabet: &mut Alphabet) -> Result<Graph> {
    let mut graph = Graph::default();
    for query in &sought.queries {
        let signature_of = |items: &Vec<ItemId>| {
            let own_bits = query.items.iter().filter(|(item, _)| items.contains(item)).map(|&(_, bit)| bit);
            own_bits.fold(0, |signature, bit| signature | bit)
        };
        let signatures: Vec<Signature> = alphabet.symbols.iter().map(signature_of).collect();
        graph.add_automaton(&query.word.states(&signatures)?);
    }
    for phrase in &sought.phrases {
        let next = alphabet.symbols.iter().map(|items| items.contains(&phrase[0]).then_some(1)).collect();
        graph.add_automaton(&[
            WordState { accepts: false, next },
            WordState { accepts: true, next: Vec::new() },
        ]);
    }

    for (class, symbols) in alphabet.symbols.iter_mut().enumerate() {
        *symbols = vec![class as Symbol];
    }
    Ok(graph)
}

fn choices_in(place: usize, places_of_class: &[u16], alphabet: &Alphabet) -> Choices {
    let is_choice = |class: u32| places_of_class[class as usize] >> place & 1 != 0;
    if is_choice(0) {
        return None;
    }
    Some(alphabet.named.iter().copied().filter(|&c| is_choice(alphabet.class_of(c))).collect())
}
