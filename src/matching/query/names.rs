//! Finds what a name refers to: a radical, or a definition in the user's library or in the query.
//!
//! Every definition has an *absolute* name that starts with a dot, such as `.Radical.Sun` or
//! `.Mine.Plant`. A name is sought first in the current namespace, and then as the ending of just
//! one absolute name, so `Sun` finds `.Radical.Sun`. Case is ignored. A name that starts with `@`
//! is hidden: it isn't listed, and isn't found as an ending.

use foldhash::HashMap;

use super::syntax::{Statement, Syntax, is_keyword, keyword_phrases, qualify};
use crate::han;
use crate::support::diagnostic::nearest;

const RADICAL_NAMESPACE: &str = ".Radical";
/// The most choices that the error for an ambiguous name lists, so that it stays short.
const MAX_CHOICES_SHOWN: usize = 8;

/// The text that a statement is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementOrigin {
    Library,
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StatementId {
    pub origin: StatementOrigin,
    /// An index into the [`Syntax::statements`] of that text.
    pub index: usize,
}

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    /// A radical, or another part that has an everyday name, in any of its forms.
    Radical(char),
    /// The body of the statement that defines the name.
    Statement(StatementId),
}

pub struct Definition {
    absolute_name: String,
    pub referent: Referent,
}

impl Definition {
    /// Returns the absolute name without its leading dot.
    pub fn display_name(&self) -> &str {
        &self.absolute_name[1..]
    }

    fn last_word(&self) -> &str {
        last_word(&self.absolute_name)
    }

    fn is_in_query(&self) -> bool {
        matches!(self.referent, Referent::Statement(id) if id.origin == StatementOrigin::Query)
    }
}

/// All the names that a query can use.
pub struct Names<'a> {
    library: &'a Syntax,
    query: &'a Syntax,
    /// The radicals, then the library's definitions, then the query's, each in their own order.
    definitions: Vec<Definition>,
    /// For each word in lower case, the indices of the definitions whose names end in that word.
    by_last_word: HashMap<String, Vec<usize>>,
}

impl<'a> Names<'a> {
    pub fn new(library: &'a Syntax, query: &'a Syntax) -> Names<'a> {
        let mut names = Names { library, query, definitions: Vec::new(), by_last_word: HashMap::default() };
        for (name, radical) in han::radicals() {
            names.define(qualify(RADICAL_NAMESPACE, name), Referent::Radical(radical));
        }
        names.define_statements(StatementOrigin::Library);
        names.define_statements(StatementOrigin::Query);
        names
    }

    fn define_statements(&mut self, origin: StatementOrigin) {
        for (index, statement) in self.syntax(origin).statements.iter().enumerate() {
            if let Some(name) = &statement.name {
                let referent = Referent::Statement(StatementId { origin, index });
                self.define(qualify(&statement.namespace, name), referent);
            }
        }
    }

    fn define(&mut self, absolute_name: String, referent: Referent) {
        let key = last_word(&absolute_name).to_ascii_lowercase();
        self.by_last_word.entry(key).or_default().push(self.definitions.len());
        self.definitions.push(Definition { absolute_name, referent });
    }

    pub fn syntax(&self, origin: StatementOrigin) -> &'a Syntax {
        match origin {
            StatementOrigin::Library => self.library,
            StatementOrigin::Query => self.query,
        }
    }

    pub fn statement(&self, id: StatementId) -> &'a Statement {
        &self.syntax(id.origin).statements[id.index]
    }

    /// Returns the definitions that are neither hidden nor replaced by a later one.
    pub fn visible(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| {
            let latest = self.referents_of(&definition.absolute_name).next_back();
            latest == Some(definition.referent) && !definition.last_word().starts_with('@')
        })
    }

    /// Finds what `name` refers to in the statement `user`. An error is a message about the name.
    pub fn look_up(&self, name: &str, user: StatementId) -> Result<Referent, String> {
        if let Some(part) = self.everyday_part(name) {
            return Ok(Referent::Radical(part));
        }
        let absolute_name = self.resolve(name, &self.statement(user).namespace)?;

        // In its own definition, a name means the definition before. If there is none, the name is
        // recursive. Anywhere else it means the latest definition.
        let mut latest = None;
        for referent in self.referents_of(&absolute_name) {
            if referent == Referent::Statement(user) {
                return Ok(latest.unwrap_or(referent));
            }
            latest = Some(referent);
        }
        latest.ok_or_else(|| self.unknown_name_message(name))
    }

    /// Returns the name of a radical or a library definition that the query's own `name` shadows.
    pub fn shadowed_by(&self, name: &str) -> Option<&str> {
        let shadowed = self.with_same_last_word(name).find(|definition| !definition.is_in_query())?;
        Some(shadowed.display_name())
    }

    /// Looks up an everyday name, such as `person`. It counts only where nothing else has that name.
    fn everyday_part(&self, name: &str) -> Option<char> {
        if !name.is_ascii() || self.with_same_last_word(name).next().is_some() {
            return None;
        }
        han::parts_called(&name.to_ascii_lowercase()).first().copied()
    }

    /// Returns the absolute name that `name` stands for in `namespace`.
    fn resolve(&self, name: &str, namespace: &str) -> Result<String, String> {
        let local_name = qualify(namespace, name);
        if self.referents_of(&local_name).next().is_some() {
            return Ok(local_name);
        }
        if name.starts_with(['.', '@']) {
            return Err(self.unknown_name_message(name));
        }

        let mut choices = self.absolute_names_ending_in(name);
        match choices[..] {
            [] => Err(self.unknown_name_message(name)),
            [only] => Ok(only.to_owned()),
            _ => {
                choices.truncate(MAX_CHOICES_SHOWN);
                Err(format!("`{name}` could mean more than one thing; write one of {}", choices.join(", ")))
            }
        }
    }

    /// Returns the different absolute names whose last words are `name`, in alphabetical order.
    fn absolute_names_ending_in(&self, name: &str) -> Vec<&str> {
        let suffix = format!(".{}", name.to_ascii_lowercase());
        let mut found = Vec::new();
        for definition in self.with_same_last_word(name) {
            if definition.absolute_name.to_ascii_lowercase().ends_with(&suffix) {
                found.push(definition.absolute_name.as_str());
            }
        }

        found.sort_by_key(|name| name.to_ascii_lowercase());
        found.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        found
    }

    /// Returns the definitions whose names end in the same word as `name`, earliest first.
    fn with_same_last_word(&self, name: &str) -> impl DoubleEndedIterator<Item = &Definition> {
        let key = last_word(name).to_ascii_lowercase();
        let indices = self.by_last_word.get(&key).map(Vec::as_slice).unwrap_or_default();
        indices.iter().map(|&index| &self.definitions[index])
    }

    /// Returns everything that an absolute name has been defined as, earliest first.
    fn referents_of(&self, absolute_name: &str) -> impl DoubleEndedIterator<Item = Referent> {
        self.with_same_last_word(absolute_name)
            .filter(move |definition| definition.absolute_name.eq_ignore_ascii_case(absolute_name))
            .map(|definition| definition.referent)
    }

    fn unknown_name_message(&self, name: &str) -> String {
        if let Some(elsewhere) = self.with_same_last_word(name).next_back() {
            return format!("`{name}` is not defined here; did you mean `{}`?", elsewhere.absolute_name);
        }
        match nearest(last_word(name), self.suggestions_for(name)) {
            Some(near) => format!("unknown name `{name}`; did you mean `{near}`?"),
            None => format!(
                "unknown name `{name}`; --list-names shows them all, and '{name}' in quotes is a head"
            ),
        }
    }

    /// Lists the words that an unknown name may be a misspelling of. An earlier one wins a tie.
    fn suggestions_for(&self, name: &str) -> Vec<&str> {
        let mut words: Vec<&str> = self.definitions.iter().map(Definition::last_word).collect();
        // A name with a namespace can't have been meant as a keyword.
        if !name.contains('.') {
            for phrase in keyword_phrases() {
                words.push(phrase);
            }
        }
        for everyday_name in han::everyday_names() {
            if everyday_name.is_ascii() && !is_keyword(everyday_name) {
                words.push(everyday_name);
            }
        }
        words
    }
}

/// Returns what follows a name's last dot, or all of a name that has none.
fn last_word(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
