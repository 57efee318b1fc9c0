//! The user's library: a file of definitions that every query and parts list can use.

use std::cell::OnceCell;
use std::io;
use std::path::PathBuf;

use super::error::QueryError;
use super::names::{Names, Referent};
use super::syntax::{self, Syntax};
use crate::han;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::support::diagnostic::Diagnostic;
use crate::support::system::inputs;

/// The user's own definitions. The file is read only when a name is first looked up, so a query
/// without names neither waits for it nor fails because of it.
#[derive(Debug, Default)]
pub struct Library {
    path: Option<PathBuf>,
    /// The outcome of reading the file. An error is a message that is ready to print.
    file: OnceCell<Result<LibraryFile, String>>,
}

#[derive(Debug, Default)]
struct LibraryFile {
    /// The text is kept so that an error can quote its line.
    text: String,
    syntax: Syntax,
}

impl Library {
    /// Makes the library that is at `path`. With no path, or no file there, it is empty.
    pub fn at(path: Option<PathBuf>) -> Library {
        Library { path, file: OnceCell::new() }
    }

    /// Returns each name that is not hidden, with what it stands for. The radicals come first.
    pub fn list(&self) -> Result<Vec<(String, String)>, String> {
        let no_query = Syntax::default();
        let names = Names::new(self.syntax()?, &no_query);

        let mut listing = Vec::new();
        for definition in names.visible() {
            let description = match definition.referent {
                Referent::Radical(radical) => describe_radical(radical),
                Referent::Statement(id) => {
                    let body = names.statement(id).body;
                    names.syntax(id.origin).explain_expression(body)
                }
            };
            listing.push((definition.display_name().to_owned(), description));
        }
        Ok(listing)
    }

    /// Returns the library's statements, reading them if this is the first time.
    pub(super) fn syntax(&self) -> Result<&Syntax, String> {
        Ok(&self.file()?.syntax)
    }

    /// Makes the error for a mistake at a place in the library's text.
    pub(super) fn error(&self, diagnostic: &Diagnostic) -> QueryError {
        match self.file() {
            Ok(file) => QueryError::InLibrary(self.render(diagnostic, &file.text)),
            Err(message) => QueryError::InLibrary(message),
        }
    }

    fn file(&self) -> Result<&LibraryFile, String> {
        match self.file.get_or_init(|| self.load()) {
            Ok(file) => Ok(file),
            Err(message) => Err(message.clone()),
        }
    }

    fn load(&self) -> Result<LibraryFile, String> {
        let Some(path) = &self.path else {
            return Ok(LibraryFile::default());
        };
        let bytes = match inputs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if is_missing_file(&error) => return Ok(LibraryFile::default()),
            Err(error) => return Err(format!("{}: {error}", path.display())),
        };

        // This also reads UTF-16, by its byte-order mark.
        let (text, _, is_invalid) = encoding_rs::UTF_8.decode(&bytes);
        if is_invalid {
            return Err(format!("{}: this isn't UTF-8; save it as that", path.display()));
        }
        let text = text.trim_start_matches(BYTE_ORDER_MARK).to_owned();

        match parse_definitions(&text) {
            Ok(syntax) => Ok(LibraryFile { text, syntax }),
            Err(diagnostic) => Err(self.render(&diagnostic, &text)),
        }
    }

    /// Writes a message with the library's path, the line of `text`, and a caret.
    fn render(&self, diagnostic: &Diagnostic, text: &str) -> String {
        let path = self.path.as_ref().map(|path| path.display().to_string());
        diagnostic.render(&path.unwrap_or_default(), 1, text)
    }
}

fn is_missing_file(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}

/// Parses a text in which every statement must be a definition.
fn parse_definitions(text: &str) -> Result<Syntax, Diagnostic> {
    let syntax = syntax::parse(text)?;
    if let Some(stray) = syntax.statements.iter().find(|statement| statement.name.is_none()) {
        return Err(Diagnostic::new(stray.offset, "expected a definition, as in Plant is 木 or 艹"));
    }
    Ok(syntax)
}

/// Lists a radical and then its other forms.
fn describe_radical(radical: char) -> String {
    let mut forms = han::component_forms(radical);
    forms.sort_by_key(|&form| form != radical);

    let forms: Vec<String> = forms.iter().map(char::to_string).collect();
    forms.join(" ")
}
