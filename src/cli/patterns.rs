//! Gathers the patterns from wherever they were given, and compiles them in their language.

use std::ffi::OsString;
use std::rc::Rc;

use anyhow::{Context as _, Error, Result, anyhow, ensure};

use super::status::Status;
use crate::diagnostic::{Diagnostic, warn};
use crate::dict::{Input, folder};
use crate::eids::numbered_lines;
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::like::{self, Description};
use crate::output::Out;
use crate::pattern::{Context, Pattern};
use crate::query::{Library, ParsedQuery, QueryError};
use crate::search::Test;

/// For a file of patterns, or a line of a batch.
pub const MAX_PATTERN_BYTES: usize = 4 << 20;
const MAX_PATTERNS: usize = 200_000;
const MAX_WARNINGS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Eids,
    Query,
    Parts,
    Description,
}

pub enum PatternSource {
    Argument(OsString),
    File(Input),
}

pub struct Patterns {
    pub sources: Vec<PatternSource>,
    pub language: Language,
    pub context: Context,
    /// Advice, if the pattern may be an option's value that has come loose, as in `-d cjk 萌`.
    pub stray_value: Option<String>,
}

/// One pattern, and where it was given.
pub struct PatternText {
    pub text: String,
    pub origin: Rc<str>,
    pub line: u64,
}

impl PatternText {
    fn render(&self, diagnostic: &Diagnostic) -> String {
        diagnostic.render(&self.origin, self.line, &self.text)
    }
}

pub fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || c == BYTE_ORDER_MARK)
}

impl Patterns {
    pub fn texts(&self) -> Result<Vec<PatternText>> {
        let mut texts = Vec::new();
        for source in &self.sources {
            match source {
                PatternSource::Argument(argument) => {
                    let text = argument.to_str().context(
                        "the pattern isn't UTF-8; set the terminal to UTF-8, or write characters as \\X840C",
                    )?;
                    let origin = match self.language {
                        Language::Eids => "pattern",
                        Language::Query | Language::Parts => "query",
                        Language::Description => "description",
                    };
                    let lines = if self.is_list(text) {
                        numbered_lines(text).filter(|(_, line)| !is_blank(line)).collect()
                    } else {
                        vec![(1, text)]
                    };
                    texts.extend(lines.into_iter().map(|(line, text)| PatternText {
                        text: text.into(),
                        origin: origin.into(),
                        line,
                    }));
                }
                PatternSource::File(input) => {
                    let (whole, origin) = (
                        input.read_text(MAX_PATTERN_BYTES).with_context(|| input.name().into_owned())?,
                        input.name().into(),
                    );
                    let text = |(line, text): (u64, &str)| PatternText {
                        text: text.into(),
                        origin: Rc::clone(&origin),
                        line,
                    };
                    match self.language {
                        Language::Query => texts.push(text((1, &whole))),
                        _ => texts.extend(
                            numbered_lines(&whole)
                                .filter(|(_, line)| !is_blank(line))
                                .take(MAX_PATTERNS + 1)
                                .map(text),
                        ),
                    }
                }
            }
        }
        ensure!(
            texts.len() <= MAX_PATTERNS,
            "over the limit of {MAX_PATTERNS} patterns; --batch takes any number"
        );
        Ok(texts)
    }

    /// As in grep, an argument may be several patterns, one a line. But one pattern may span lines too.
    fn is_list(&self, text: &str) -> bool {
        let is_sound = |text: &str| Pattern::new(text, &self.context).is_ok();
        self.language == Language::Eids
            && text.contains('\n')
            && !is_blank(text)
            && !is_sound(text)
            && text.lines().all(|line| is_blank(line) || is_sound(line))
    }

    pub fn compiler(&self) -> Compiler<'_> {
        let library = Library::at((self.language != Language::Eids).then(folder::library_path).flatten());
        Compiler { patterns: self, context: self.context.clone(), library, warns: true }
    }
}

pub struct Compiler<'a> {
    patterns: &'a Patterns,
    context: Context,
    library: Library,
    warns: bool,
}

impl Compiler<'_> {
    /// One for a second reading, which doesn't repeat the warnings.
    pub fn quiet(self) -> Self {
        Compiler { warns: false, ..self }
    }

    /// One that compiles as `-i` would.
    pub fn folding(mut self) -> Self {
        self.context.fold_variants = true;
        self
    }

    /// One for the built-in dictionary.
    pub fn respelling(mut self) -> Self {
        self.context.respells = true;
        self
    }

    pub fn compile(&self, pattern: &PatternText) -> Result<Test> {
        let test = match self.patterns.language {
            Language::Eids => Test::Pattern(
                Pattern::new(&pattern.text, &self.context)
                    .map_err(|fault| self.refuse(pattern, fault.into()))?,
            ),
            _ => Test::Query(self.read(pattern)?.query),
        };
        if matches!(&test, Test::Pattern(compiled) if compiled.lacks_font()) {
            let message = "this asks about a font that was not given, which has no characters; name each font with -f FILE";
            self.warn(pattern, &[Diagnostic::new(pattern.text.find('#').unwrap_or(0), message)]);
        }
        Ok(test)
    }

    /// The pattern as it was read.
    pub fn explain(&self, pattern: &PatternText) -> Result<String> {
        match self.patterns.language {
            Language::Eids => Pattern::explain(&pattern.text, &self.context)
                .map_err(|fault| self.refuse(pattern, fault.into())),
            Language::Description => Ok(self.describe(pattern)?.shape.to_string()),
            Language::Query | Language::Parts => Ok(self.read(pattern)?.explain()),
        }
    }

    pub fn describe(&self, pattern: &PatternText) -> Result<Description> {
        let description = like::read(&pattern.text).map_err(|fault| anyhow!(pattern.render(&fault)))?;
        self.warn(pattern, &description.warnings);
        Ok(description)
    }

    fn warn(&self, pattern: &PatternText, warnings: &[Diagnostic]) {
        warnings
            .iter()
            .filter(|_| self.warns)
            .take(MAX_WARNINGS)
            .for_each(|warning| warn(pattern.render(warning)));
    }

    fn read(&self, pattern: &PatternText) -> Result<ParsedQuery> {
        let read = if self.patterns.language == Language::Query {
            ParsedQuery::of_query
        } else {
            ParsedQuery::of_parts
        };
        let reading =
            read(&pattern.text, &self.context, &self.library).map_err(|error| self.refuse(pattern, error))?;
        self.warn(pattern, reading.warnings());
        Ok(reading)
    }

    fn refuse(&self, pattern: &PatternText, error: QueryError) -> Error {
        match (error, &self.patterns.stray_value) {
            (QueryError::InQuery(fault), Some(advice)) => {
                let message = format!("this is not a pattern; {advice}");
                anyhow!(pattern.render(&Diagnostic { message, ..fault }))
            }
            (QueryError::InQuery(fault), _) => anyhow!(pattern.render(&fault)),
            (QueryError::InLibrary(message), _) => anyhow!(message),
        }
    }
}

pub fn explain(patterns: &Patterns, out: &mut Out) -> Result<Status> {
    let compiler = patterns.compiler();
    for text in patterns.texts()? {
        if patterns.language == Language::Eids {
            compiler.compile(&text)?;
        }
        out.line(compiler.explain(&text)?)?;
    }
    Ok(Status::Success)
}

pub fn list_names(out: &mut Out) -> Result<Status> {
    let names = Library::at(folder::library_path()).list().map_err(Error::msg)?;
    names.iter().try_for_each(|(name, meaning)| out.line(format_args!("{name}\t{meaning}")))?;
    Ok(Status::Success)
}
