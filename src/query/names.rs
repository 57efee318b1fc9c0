//! What a name means: a radical, or a definition in the user's library or in the query.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::{fs, io};

use foldhash::HashMap;

use super::QueryError;
use super::syntax::{Syntax, is_keyword, keyword_phrases, qualify};
use crate::diagnostic::{Diagnostic, nearest};
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::han;

const RADICALS: &str = ".Radical";

#[derive(Debug, Default)]
struct Contents {
    text: String,
    syntax: Syntax,
}

/// The user's own definitions, read when a name is first looked up.
#[derive(Debug, Default)]
pub struct Library {
    path: Option<PathBuf>,
    contents: OnceCell<Result<Contents, String>>,
}

impl Library {
    pub fn at(path: Option<PathBuf>) -> Library {
        Library { path, contents: OnceCell::new() }
    }

    fn origin(&self) -> String {
        self.path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
    }

    fn contents(&self) -> Result<&Contents, String> {
        self.contents.get_or_init(|| self.read()).as_ref().map_err(Clone::clone)
    }

    fn read(&self) -> Result<Contents, String> {
        let unreadable = |why: &dyn std::fmt::Display| format!("{}: {why}", self.origin());
        let bytes = match self.path.as_ref().map(fs::read) {
            Some(Ok(bytes)) => bytes,
            Some(Err(error))
                if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
            {
                return Err(unreadable(&error));
            }
            _ => return Ok(Contents::default()),
        };
        // This also reads UTF-16, by its byte-order mark.
        let (text, _, is_invalid) = encoding_rs::UTF_8.decode(&bytes);
        if is_invalid {
            return Err(unreadable(&"this isn't UTF-8; save it as that"));
        }
        let text = text.trim_start_matches(BYTE_ORDER_MARK).to_owned();
        let locate = |diagnostic: Diagnostic| diagnostic.render(&self.origin(), 1, &text);
        let syntax = crate::query::syntax::parse(&text).map_err(locate)?;
        match syntax.statements.iter().find(|statement| statement.name.is_none()) {
            Some(stray) => {
                Err(locate(Diagnostic::new(stray.offset, "expected a definition, as in Plant is 木 or 艹")))
            }
            None => Ok(Contents { text, syntax }),
        }
    }

    /// The error for a fault at a place in the library.
    pub(super) fn locate(&self, diagnostic: Diagnostic) -> QueryError {
        let rendered = self.contents().map(|contents| diagnostic.render(&self.origin(), 1, &contents.text));
        QueryError::InLibrary(rendered.unwrap_or_else(|message| message))
    }

    /// Each name that is not hidden, and what it stands for.
    pub fn list(&self) -> Result<Vec<(String, String)>, String> {
        let query = Syntax::default();
        let names = Names::new(self, &query)?;
        let meaning = |meaning| match meaning {
            Meaning::Radical(radical) => {
                let mut forms = han::variants(radical);
                forms.sort_by_key(|&form| form != radical);
                forms.iter().map(char::to_string).collect::<Vec<_>>().join(" ")
            }
            Meaning::Defined(origin, statement) => {
                names.syntax(origin).explain_expression(names.syntax(origin).statements[statement].body)
            }
        };
        let visible = names.in_force().filter(|binding| !binding.last_word().starts_with('@'));
        Ok(visible.map(|binding| (binding.name[1..].to_owned(), meaning(binding.meaning))).collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Library,
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Radical(char),
    /// By the number of its statement.
    Defined(Origin, usize),
}

struct Binding {
    /// Absolute.
    name: String,
    meaning: Meaning,
}

impl Binding {
    fn last_word(&self) -> &str {
        last_word(&self.name)
    }
}

fn last_word(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn everyday_names<'n>() -> impl Iterator<Item = &'n str> {
    han::everyday_names().filter(|name| name.is_ascii() && !is_keyword(name)).map(|name| -> &str { name })
}

pub struct Names<'a> {
    library: &'a Syntax,
    query: &'a Syntax,
    /// In the order of definition.
    bindings: Vec<Binding>,
    /// The bindings whose names end in each word, in lower case.
    by_last_word: HashMap<String, Vec<usize>>,
}

impl<'a> Names<'a> {
    pub fn new(library: &'a Library, query: &'a Syntax) -> Result<Names<'a>, String> {
        let library = &library.contents()?.syntax;
        let radical =
            |(name, radical)| Binding { name: qualify(RADICALS, name), meaning: Meaning::Radical(radical) };
        let mut bindings: Vec<Binding> = han::radicals().map(radical).collect();
        for (origin, syntax) in [(Origin::Library, library), (Origin::Query, query)] {
            bindings.extend(syntax.statements.iter().enumerate().filter_map(|(number, statement)| {
                let name = qualify(&statement.namespace, statement.name.as_ref()?);
                Some(Binding { name, meaning: Meaning::Defined(origin, number) })
            }));
        }
        let mut by_last_word: HashMap<String, Vec<usize>> = HashMap::default();
        for (place, binding) in bindings.iter().enumerate() {
            by_last_word.entry(binding.last_word().to_ascii_lowercase()).or_default().push(place);
        }
        Ok(Names { library, query, bindings, by_last_word })
    }

    pub fn syntax(&self, origin: Origin) -> &'a Syntax {
        if origin == Origin::Library { self.library } else { self.query }
    }

    fn ending_like(&self, name: &str) -> impl DoubleEndedIterator<Item = &Binding> + Clone {
        let places = self.by_last_word.get(&last_word(name).to_ascii_lowercase());
        places.into_iter().flatten().map(|&place| &self.bindings[place])
    }

    fn definitions_of(&self, absolute: &str) -> impl DoubleEndedIterator<Item = Meaning> + Clone {
        self.ending_like(absolute)
            .filter(move |binding| binding.name.eq_ignore_ascii_case(absolute))
            .map(|binding| binding.meaning)
    }

    /// The bindings that no later one replaces.
    fn in_force(&self) -> impl Iterator<Item = &Binding> {
        self.bindings
            .iter()
            .filter(|binding| self.definitions_of(&binding.name).next_back() == Some(binding.meaning))
    }

    /// What `name` means in the statement `within`. The error is a message.
    pub fn look_up(&self, name: &str, namespace: &str, within: Meaning) -> Result<Meaning, String> {
        if let Some(part) = self.everyday_part(name) {
            return Ok(Meaning::Radical(part));
        }
        let local = qualify(namespace, name);
        let absolute =
            if self.definitions_of(&local).next().is_some() { local } else { self.by_suffix(name)? };
        let definitions = self.definitions_of(&absolute);
        // In its own definition, a name means the one before, if there is one.
        let earlier = definitions
            .clone()
            .zip(definitions.clone().skip(1))
            .find(|pair| pair.1 == within)
            .map(|pair| pair.0);
        let own = definitions.clone().find(|&meaning| meaning == within);
        earlier.or(own).or(definitions.clone().next_back()).ok_or_else(|| self.unknown(name))
    }

    /// An everyday name, such as `person`, counts only where nothing else has that name.
    fn everyday_part(&self, name: &str) -> Option<char> {
        let is_free = name.is_ascii() && self.ending_like(name).next().is_none();
        is_free.then(|| han::parts_called(&name.to_ascii_lowercase()).first().copied())?
    }

    /// A name from outside the query that this one hides.
    pub fn namesake(&self, name: &str, own: Meaning) -> Option<&str> {
        let is_outside = |binding: &&Binding| {
            binding.meaning != own && !matches!(binding.meaning, Meaning::Defined(Origin::Query, _))
        };
        self.ending_like(name).find(is_outside).map(|binding| &binding.name[1..])
    }

    fn by_suffix(&self, name: &str) -> Result<String, String> {
        let suffix = format!(".{}", name.to_ascii_lowercase());
        let is_imported =
            |found: &&str| !name.starts_with(['.', '@']) && found.to_ascii_lowercase().ends_with(&suffix);
        let mut found: Vec<&str> =
            self.ending_like(name).map(|binding| binding.name.as_str()).filter(is_imported).collect();
        found.sort_by_key(|name| name.to_ascii_lowercase());
        found.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        match found[..] {
            [] => Err(self.unknown(name)),
            [only] => Ok(only.to_owned()),
            _ => Err(format!(
                "`{name}` could mean more than one thing; write one of {}",
                found[..found.len().min(8)].join(", ")
            )),
        }
    }

    fn unknown(&self, name: &str) -> String {
        if let Some(elsewhere) = self.ending_like(name).next_back() {
            return format!("`{name}` is not defined here; did you mean `{}`?", elsewhere.name);
        }
        let keywords = keyword_phrases().filter(|_| !name.contains('.')).map(|phrase| -> &str { phrase });
        let known = self.bindings.iter().map(Binding::last_word).chain(keywords).chain(everyday_names());
        match nearest(last_word(name), known) {
            Some(near) => format!("unknown name `{name}`; did you mean `{near}`?"),
            None => format!(
                "unknown name `{name}`; --list-names shows them all, and '{name}' in quotes is a head"
            ),
        }
    }
}
