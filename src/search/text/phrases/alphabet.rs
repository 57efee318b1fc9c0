//! Sorts all characters into classes, so that those of one class are alike to the search.

use foldhash::HashMap;

/// Class 0 has all the characters that are in no set.
pub type Class = u32;
/// The label of an edge in the graph.
pub type Symbol = u32;

pub struct Alphabet {
    /// The class of each code point, as far as the last that is in a set.
    classes: Vec<Class>,
    /// The characters that are in some set.
    pub named: Vec<char>,
    /// For each class, the symbols that its characters may be read as.
    pub symbols: Vec<Vec<Symbol>>,
}

impl Alphabet {
    /// Makes the number of each set a symbol of its members.
    pub fn new(sets: &[&[char]]) -> Alphabet {
        let last = sets.iter().copied().flatten().max().map_or(0, |&c| c as usize);
        let mut alphabet =
            Alphabet { classes: vec![0; last + 1], named: Vec::new(), symbols: vec![Vec::new()] };
        for (symbol, members) in sets.iter().enumerate() {
            alphabet.split_off(members, symbol as Symbol);
        }
        alphabet
    }

    /// Moves the members of each class to a new one, which has the symbol too.
    fn split_off(&mut self, members: &[char], symbol: Symbol) {
        let first_new = self.symbols.len() as Class;
        let mut new_classes: HashMap<Class, Class> = HashMap::default();
        let mut last_move = None;
        for &member in members {
            let old = self.class_of(member);
            // A member may be listed twice.
            if old >= first_new {
                continue;
            }
            if old == 0 {
                self.named.push(member);
            }
            // A set may have every Han character, and nearly all of them move as the one before did.
            let new = match last_move {
                Some((from, to)) if from == old => to,
                _ => *new_classes.entry(old).or_insert_with(|| {
                    self.symbols.push([&self.symbols[old as usize][..], &[symbol]].concat());
                    self.symbols.len() as Class - 1
                }),
            };
            self.classes[member as usize] = new;
            last_move = Some((old, new));
        }
    }

    #[inline]
    pub fn class_of(&self, c: char) -> Class {
        self.classes.get(c as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn symbols_of(&self, c: char) -> &[Symbol] {
        &self.symbols[self.class_of(c) as usize]
    }
}
