//! Gathers the patterns from wherever they were given, and compiles them in their language.

use std::ffi::{OsStr, OsString};
use std::rc::Rc;

use anyhow::{Context as _, Error, Result, anyhow, ensure};

use super::messages;
use crate::font::Font;
use crate::input::{Coding, Input, folder};
use crate::like::{self, Question};
use crate::matching::pattern::{Context, Pattern};
use crate::matching::query::{Library, ParsedQuery, QueryError};
use crate::model::eids::numbered_lines;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::ids_table::Region;
use crate::search::Test;
use crate::support::diagnostic::{Diagnostic, warn};

/// The limit on a file of patterns, and on a line of a batch.
pub const MAX_PATTERN_BYTES: usize = 4 << 20;
/// The limit on the patterns of one search. It allows one for each encoded character, with room to spare.
const MAX_PATTERNS: usize = 200_000;
/// More warnings than this about one pattern would only bury the first.
const MAX_WARNINGS: usize = 5;

/// The notation that patterns are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Eids,
    Query,
    Parts,
    Description,
}

pub enum PatternSource {
    Argument(OsString),
    /// A file, and what `--encoding` says.
    File(Input, Option<Coding>),
}

pub struct Patterns {
    /// Where the patterns were given. A batch has none, as it reads them later.
    pub sources: Vec<PatternSource>,
    pub notation: Notation,
    pub context: Context,
    /// What to say if the operands turn out not to be a pattern and files, as in `-d cjk 萌`.
    pub advice_on_operands: Option<String>,
}

/// One pattern, and where it was given.
pub struct PatternText {
    pub text: String,
    /// What messages call the file or argument that it is in.
    pub origin: Rc<str>,
    pub line: u64,
}

impl PatternText {
    fn new(text: &str, origin: &Rc<str>, line: u64) -> PatternText {
        PatternText { text: text.into(), origin: Rc::clone(origin), line }
    }

    /// Makes a pattern of each line that is not blank.
    fn each_line(text: &str, origin: &Rc<str>) -> impl Iterator<Item = PatternText> {
        let lines = numbered_lines(text).filter(|(_, line)| !is_blank(line));
        lines.map(|(number, line)| PatternText::new(line, origin, number))
    }

    pub fn warn(&self, warnings: &[Diagnostic]) {
        for warning in warnings.iter().take(MAX_WARNINGS) {
            warn(self.render(warning));
        }
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        diagnostic.render(&self.origin, self.line, &self.text)
    }
}

pub fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || c == BYTE_ORDER_MARK)
}

impl Patterns {
    /// Reads all the patterns from their sources.
    pub fn texts(&self) -> Result<Vec<PatternText>> {
        let mut texts = Vec::new();
        for source in &self.sources {
            match source {
                PatternSource::Argument(argument) => texts.extend(self.texts_in_argument(argument)?),
                PatternSource::File(input, encoding) => texts.extend(self.texts_in_file(input, *encoding)?),
            }
        }
        ensure!(
            texts.len() <= MAX_PATTERNS,
            "over the limit of {MAX_PATTERNS} patterns; --batch takes any number"
        );
        Ok(texts)
    }

    fn texts_in_argument(&self, argument: &OsStr) -> Result<Vec<PatternText>> {
        let text = argument
            .to_str()
            .context("the pattern isn't UTF-8; set the terminal to UTF-8, or write characters as \\X840C")?;
        let origin = Rc::from(match self.notation {
            Notation::Eids => "pattern",
            Notation::Query | Notation::Parts => "query",
            Notation::Description => "description",
        });
        if self.is_list(text) {
            Ok(PatternText::each_line(text, &origin).collect())
        } else {
            Ok(vec![PatternText::new(text, &origin, 1)])
        }
    }

    fn texts_in_file(&self, input: &Input, encoding: Option<Coding>) -> Result<Vec<PatternText>> {
        let origin: Rc<str> = input.name().into();
        let text = input
            .read_text(MAX_PATTERN_BYTES, encoding, messages::show_problem)
            .context(origin.to_string())?;
        if self.notation == Notation::Query {
            // A query may define names over many lines, so the whole file is one.
            return Ok(vec![PatternText::new(&text, &origin, 1)]);
        }
        // One more than the limit is enough to show that it is passed.
        Ok(PatternText::each_line(&text, &origin).take(MAX_PATTERNS + 1).collect())
    }

    /// As in grep, an argument may be several patterns, one a line. But one pattern may span lines
    /// too, so it is a list only if its lines are patterns and the whole is not.
    fn is_list(&self, text: &str) -> bool {
        if self.notation != Notation::Eids || !text.contains('\n') || is_blank(text) {
            return false;
        }
        let is_pattern = |text: &str| Pattern::new(text, &self.context).is_ok();
        !is_pattern(text) && text.lines().all(|line| is_blank(line) || is_pattern(line))
    }

    pub fn compiler(&self) -> Compiler<'_> {
        let library_path = if self.notation == Notation::Eids { None } else { folder::library_path() };
        Compiler {
            patterns: self,
            context: self.context.clone(),
            library: Library::at(library_path),
            warns: true,
        }
    }
}

/// Compiles patterns, and words their errors and warnings.
pub struct Compiler<'a> {
    patterns: &'a Patterns,
    context: Context,
    library: Library,
    warns: bool,
}

impl Compiler<'_> {
    /// Makes a compiler for a second reading of the patterns, which doesn't repeat their warnings.
    pub fn quiet(self) -> Self {
        Compiler { warns: false, ..self }
    }

    /// Makes a compiler that works as if `-i` had been given.
    pub fn folding(mut self) -> Self {
        self.context.leeway.folds = true;
        self
    }

    /// Makes a compiler for the built-in dictionary's spelling of side forms.
    pub fn respelling(mut self) -> Self {
        self.context.respells = true;
        self
    }

    /// Makes a compiler that works as if `-f` had named these fonts.
    pub fn with_fonts(mut self, fonts: Vec<Font>) -> Self {
        self.context.fonts = fonts;
        self
    }

    pub fn compile(&self, pattern: &PatternText) -> Result<Test> {
        if self.patterns.notation != Notation::Eids {
            return Ok(Test::Query(self.parse_query(pattern)?.query));
        }
        let compiled =
            Pattern::new(&pattern.text, &self.context).map_err(|fault| self.refusal(pattern, fault))?;
        if compiled.lacks_font() {
            let offset = pattern.text.find('#').unwrap_or(0);
            let message = "this asks about a font that was not given, which has no characters; \
                           name each font with -f FILE";
            self.warn(pattern, &[Diagnostic::new(offset, message)]);
        }
        Ok(Test::Pattern(compiled))
    }

    /// The pattern as it was read.
    pub fn explain(&self, pattern: &PatternText) -> Result<String> {
        match self.patterns.notation {
            Notation::Eids => {
                Pattern::explain(&pattern.text, &self.context).map_err(|fault| self.refusal(pattern, fault))
            }
            Notation::Description => {
                unreachable!("only a ranking can tell which reading of a description wins")
            }
            Notation::Query | Notation::Parts => Ok(self.parse_query(pattern)?.explain()),
        }
    }

    /// Reads a description in every way. Its warnings wait until it is known which reading wins.
    pub fn read_question(&self, pattern: &PatternText, region: Option<Region>) -> Result<Question> {
        let mut question =
            like::read_question(&pattern.text, region).map_err(|fault| anyhow!(pattern.render(&fault)))?;
        if self.context.leeway.variants {
            question.allow_variants();
        }
        Ok(question)
    }

    fn parse_query(&self, pattern: &PatternText) -> Result<ParsedQuery> {
        let outcome = if self.patterns.notation == Notation::Query {
            ParsedQuery::from_query(&pattern.text, &self.context, &self.library)
        } else {
            ParsedQuery::from_parts(&pattern.text, &self.context, &self.library)
        };
        match outcome {
            Ok(query) => {
                self.warn(pattern, query.warnings());
                Ok(query)
            }
            Err(QueryError::InQuery(fault)) => Err(self.refusal(pattern, fault)),
            Err(QueryError::InLibrary(message)) => Err(anyhow!(message)),
        }
    }

    fn warn(&self, pattern: &PatternText, warnings: &[Diagnostic]) {
        if self.warns {
            pattern.warn(warnings);
        }
    }

    /// The error for a bad pattern. If it may never have been meant as one, saying so helps more than its syntax.
    fn refusal(&self, pattern: &PatternText, mut fault: Diagnostic) -> Error {
        if let Some(advice) = &self.patterns.advice_on_operands {
            fault.message = format!("this is not a pattern; {advice}");
        }
        anyhow!(pattern.render(&fault))
    }
}
