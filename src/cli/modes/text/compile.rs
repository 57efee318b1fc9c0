//! Turns the patterns of `-t` into phrases, each place of which is a set of characters.

use std::sync::Arc;

use anyhow::{Result, ensure};
use foldhash::HashMap;

use super::chooser::{Choice, Chooser, Recipe, meets};
use super::repeat_marks::{MarkedItem, with_repeat_marks};
use crate::cli::patterns::{Compiler, Notation, PatternText, Patterns};
use crate::han::{Condition, is_han, stand_ins};
use crate::input::Loaded;
use crate::like::Resolver;
use crate::matching::pattern::PhraseItem;
use crate::matching::query::{Alternative, Focus, ParsedQuery};
use crate::model::eids::{FaultKind, Position};
use crate::search::text::{
    Item, ItemId, LineQuery, Phrases, Sought, UNRESOLVED, characters_of, is_passed_over_in_phrase,
    without_asides,
};
use crate::support::diagnostic::Diagnostic;

/// Each different structure costs a search of the dictionary, and a list of its characters.
const MAX_STRUCTURES: usize = 256;
/// Each character of a text may have to be tried in every place of a phrase.
const MAX_PHRASE_CHARACTERS: usize = 10_000;

/// The patterns, sorted by how they are compiled.
#[derive(Default)]
pub struct SortedPatterns<'a> {
    /// Those that match one character. However many they are, one search of the dictionary serves them all.
    pub singles: Vec<&'a PatternText>,
    phrases: Vec<(&'a PatternText, Vec<PhraseItem>)>,
    queries: Vec<(&'a PatternText, ParsedQuery)>,
}

impl<'a> SortedPatterns<'a> {
    /// There is a `resolver` just if the search is loose.
    pub fn new(
        patterns: &Patterns,
        texts: &'a [PatternText],
        mut resolver: Option<Resolver<'_>>,
    ) -> Result<Self> {
        let mut sorted = SortedPatterns::default();
        let compiler = patterns.compiler();
        let quiet_compiler = patterns.compiler().quiet();
        for text in texts {
            if patterns.notation.is_query() {
                sorted.add_query(text, quiet_compiler.parse_query(text)?);
                continue;
            }
            let mut items = match patterns.notation {
                Notation::Fixed => plain_items(text.text.as_bytes()).collect(),
                _ => compiler.read_phrase(text)?,
            };
            if let [PhraseItem::Plain(_, None) | PhraseItem::Structure(_)] = items[..] {
                sorted.singles.push(text);
                continue;
            }
            if let Some(resolver) = &mut resolver {
                let loosened = loosened_items(text, patterns.notation, &quiet_compiler, resolver)?;
                // A phrase that is all punctuation or ruby is sought as it is.
                items = if loosened.is_empty() { items } else { loosened };
            }
            ensure!(
                items.len() <= MAX_PHRASE_CHARACTERS,
                "{}:{}: a phrase is over the limit of {MAX_PHRASE_CHARACTERS} characters",
                text.origin,
                text.line
            );
            sorted.phrases.push((text, items));
        }
        Ok(sorted)
    }

    fn add_query(&mut self, text: &'a PatternText, parsed: ParsedQuery) {
        if parsed.query.has_long_head() {
            let message =
                "with -t, a head is one character; write a phrase as word(森 then 外), or leave out -Q";
            text.warn(&[Diagnostic::new(0, message)]);
        }
        if parsed.query.has_word() {
            text.warn(parsed.warnings());
            self.queries.push((text, parsed));
        } else {
            self.singles.push(text);
        }
    }

    /// Whether some phrase seems to have been written as a regular expression.
    pub fn has_regex(&self) -> bool {
        let is_regex = |text: &str| text.starts_with('^') || text.ends_with('$') || text.rfind('|') > Some(0);
        self.phrases.iter().any(|(text, _)| is_regex(&text.text))
    }

    /// Whether some phrase has this very character.
    pub fn names(&self, character: char) -> bool {
        let mut items = self.phrases.iter().flat_map(|(_, items)| items);
        items.any(|item| matches!(*item, PhraseItem::Plain(named, _) if named == character))
    }
}

fn plain_items(text: &[u8]) -> impl Iterator<Item = PhraseItem> {
    characters_of(text).map(|character| PhraseItem::Plain(character.base, character.selector))
}

/// The items of a phrase, without what `--loose` passes over. So a phrase may be copied from an edition as it is.
fn loosened_items(
    text: &PatternText,
    notation: Notation,
    compiler: &Compiler<'_>,
    resolver: &mut Resolver<'_>,
) -> Result<Vec<PhraseItem>> {
    let mut items = Vec::new();
    if notation == Notation::Fixed {
        let mut end = 0;
        resolver.start_text("");
        for described in resolver.descriptions_in(text.text.as_bytes()) {
            items.extend(plain_items(without_asides(&text.text[end..described.place.start]).as_bytes()));
            match described.replacement {
                Some(replacement) => items.extend(plain_items(replacement.as_bytes())),
                None => items.push(PhraseItem::Structure("?".into())),
            }
            end = described.place.end;
        }
        items.extend(plain_items(without_asides(&text.text[end..]).as_bytes()));
    } else if let plain = without_asides(&text.text)
        && !plain.trim().is_empty()
    {
        items = compiler.read_phrase(&text.with_text(&plain))?;
    }
    Ok(without_punctuation(&items))
}

/// Aozora Bunko writes the long repeat mark 〱 as ／＼, and 〲 as ／″＼. Those stand for letters, so they stay.
fn without_punctuation(mut items: &[PhraseItem]) -> Vec<PhraseItem> {
    use PhraseItem::Plain;
    let mut kept = Vec::new();
    while let Some(first) = items.first() {
        let length = match items {
            [Plain('／', _), Plain('＼', _), ..] => 2,
            [Plain('／', _), Plain('″', _), Plain('＼', _), ..] => 3,
            _ => 1,
        };
        if length > 1 || !matches!(*first, Plain(c, _) if is_passed_over_in_phrase(c)) {
            kept.extend_from_slice(&items[..length]);
        }
        items = &items[length..];
    }
    kept
}

pub struct PhraseCompiler<'a> {
    patterns: &'a Patterns,
    conditions: &'a Arc<[Condition]>,
    dictionary: &'a mut Loaded,
    on_fault: &'a mut dyn FnMut(Position, FaultKind),
    sought: Sought<'a>,
    /// The item for each plain character or structure so far, by whether the filters apply to it.
    known: HashMap<(MarkedItem, bool), ItemId>,
    structure_count: usize,
    /// The stand-ins of each unified ideograph. They are listed when a phrase first has a plain character.
    stand_ins: HashMap<char, Vec<char>>,
}

impl<'a> PhraseCompiler<'a> {
    pub fn new(
        patterns: &'a Patterns,
        conditions: &'a Arc<[Condition]>,
        dictionary: &'a mut Loaded,
        on_fault: &'a mut dyn FnMut(Position, FaultKind),
        is_loose: bool,
    ) -> Self {
        PhraseCompiler {
            patterns,
            conditions,
            dictionary,
            on_fault,
            sought: Sought { is_loose, ..Sought::default() },
            known: HashMap::default(),
            structure_count: 0,
            stand_ins: HashMap::default(),
        }
    }

    /// `singles` chooses for the patterns that match one character. Its choice is returned too.
    pub fn compile(
        mut self,
        sorted: &'a SortedPatterns<'_>,
        singles: &Chooser<'_>,
    ) -> Result<(Phrases, Choice)> {
        let choice = singles.choose(self.dictionary, self.on_fault)?;
        if !sorted.singles.is_empty() {
            let item = self.add_chosen(choice.members.clone(), singles);
            self.sought.phrases.push(vec![item]);
        }
        for (text, items) in &sorted.phrases {
            self.add_phrase(text, items)?;
        }
        for (text, parsed) in &sorted.queries {
            self.add_query(text, parsed)?;
        }
        Ok((Phrases::new(&self.sought)?, choice))
    }

    /// The filters are about the characters that the user couldn't type. If there are none, they are about the rest.
    fn add_phrase(&mut self, text: &PatternText, items: &[PhraseItem]) -> Result<()> {
        let is_all_plain = items.iter().all(|item| matches!(item, PhraseItem::Plain(..)));
        let items = match self.patterns.context.leeway.variants {
            true => with_repeat_marks(items),
            false => items.iter().map(MarkedItem::unmarked).collect(),
        };
        let mut phrase = Vec::new();
        for item in items {
            let key = (item, is_all_plain);
            let id = match self.known.get(&key) {
                Some(&id) => id,
                None => self.add_place(text, &key.0, is_all_plain)?,
            };
            self.known.insert(key, id);
            phrase.push(id);
        }
        self.sought.phrases.push(phrase);
        Ok(())
    }

    fn add_place(&mut self, text: &PatternText, place: &MarkedItem, is_filtered: bool) -> Result<ItemId> {
        let (id, signs) = match &place.item {
            &PhraseItem::Plain(c, selector) => (self.add_plain(c, selector, is_filtered), place.marks),
            PhraseItem::Structure(tree) => {
                let recipe =
                    |compiler: &Compiler<'_>| Ok(vec![compiler.compile_tree(&text.with_text(tree))?]);
                // An input method types ？ for the wildcard, but a sentence that was pasted has it as itself.
                let itself = if tree == "？" { "？" } else { "" };
                (self.add_structure(Box::new(recipe))?, itself)
            }
        };
        self.sought.items[id as usize].members.extend(signs.chars());
        Ok(id)
    }

    fn add_query(&mut self, text: &PatternText, parsed: &'a ParsedQuery) -> Result<()> {
        let recipe = |focus| -> Recipe<'_> {
            Box::new(move |compiler| Ok(vec![compiler.compile_focused(parsed, focus, text)?]))
        };
        for alternative in parsed.query.alternatives()? {
            match alternative {
                Alternative::Character(op) => {
                    let item = self.add_structure(recipe(Focus::Parts(op)))?;
                    self.sought.phrases.push(vec![item]);
                }
                Alternative::Word(word) => {
                    let mut items = Vec::new();
                    for (op, bit) in word.items() {
                        items.push((self.add_structure(recipe(Focus::Root(op)))?, bit));
                    }
                    self.sought.queries.push(LineQuery { word, items });
                }
            }
        }
        Ok(())
    }

    fn add_plain(&mut self, character: char, selector: Option<char>, is_filtered: bool) -> ItemId {
        if self.stand_ins.is_empty() {
            for stand_in in stand_ins() {
                self.stand_ins.entry(stand_in.unified).or_default().push(stand_in.character);
            }
        }
        let leeway = self.patterns.context.leeway;
        let mut members = leeway.spellings(character);
        let stand_ins: Vec<char> =
            members.iter().filter_map(|c| self.stand_ins.get(c)).flatten().copied().collect();
        members.extend(stand_ins);
        members.retain(|&c| !is_filtered || !is_han(c) || meets(self.conditions, c));

        let selector = selector.filter(|_| leeway.is_exact() && !self.sought.is_loose);
        self.add(Item { members, selector })
    }

    fn add_structure(&mut self, recipe: Recipe<'_>) -> Result<ItemId> {
        self.structure_count += 1;
        ensure!(
            self.structure_count <= MAX_STRUCTURES,
            "the phrases are over the limit of {MAX_STRUCTURES} different structures; for plain text, add -F"
        );
        let mut chooser = Chooser::new(self.patterns, &self.patterns.compiler(), recipe, self.conditions)?;
        // A query's item may be a character that was typed out.
        if chooser.selector.tests.iter().any(|test| !test.plain_characters().is_empty()) {
            chooser.selector.conditions = Arc::default();
        }
        let choice = chooser.choose(self.dictionary, self.on_fault)?;
        Ok(self.add_chosen(choice.members, &chooser))
    }

    fn add_chosen(&mut self, mut members: Vec<char>, chooser: &Chooser<'_>) -> ItemId {
        if self.sought.is_loose && chooser.takes_any_character() {
            members.push(UNRESOLVED);
        }
        self.add(Item { members, selector: None })
    }

    fn add(&mut self, item: Item) -> ItemId {
        self.sought.items.push(item);
        self.sought.items.len() as ItemId - 1
    }
}
