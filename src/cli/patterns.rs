//! Gathers the patterns from wherever they were given, and compiles them in their language.

use std::ffi::{OsStr, OsString};
use std::rc::Rc;

use anyhow::{Context as _, Error, Result, anyhow, ensure};

use super::messages;
use crate::font::Font;
use crate::input::{Coding, Input, folder};
use crate::like::{self, Question};
use crate::matching::pattern::{Context, Pattern, PhraseItem, read_phrase};
use crate::matching::query::{Focus, Library, ParsedQuery, QueryError};
use crate::model::eids::syntax::{BYTE_ORDER_MARK, LEAF};
use crate::model::eids::{numbered_lines, push_head};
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
    /// Plain text.
    Fixed,
    Query,
    Parts,
    Description,
}

impl Notation {
    pub fn is_query(self) -> bool {
        matches!(self, Notation::Query | Notation::Parts)
    }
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

    /// Another text from the same place, such as one tree of a phrase.
    pub fn with_text(&self, text: &str) -> PatternText {
        PatternText::new(text, &self.origin, self.line)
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
            Notation::Eids | Notation::Fixed => "pattern",
            Notation::Query | Notation::Parts => "query",
            Notation::Description => "description",
        });
        if self.notation == Notation::Fixed {
            // As in grep, an empty line here is in every line of a text.
            Ok((1..)
                .zip(text.split('\n'))
                .map(|(number, line)| PatternText::new(line, &origin, number))
                .collect())
        } else if self.is_list(text) {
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
        Ok(PatternText::each_line(text.trim_start_matches(BYTE_ORDER_MARK), &origin)
            .take(MAX_PATTERNS + 1)
            .collect())
    }

    /// As in grep, an argument may be several patterns, one a line. But one pattern may span lines
    /// too, so it is a list only if its lines are patterns and the whole is not.
    fn is_list(&self, text: &str) -> bool {
        if self.notation != Notation::Eids || !text.contains('\n') || is_blank(text) {
            return false;
        }
        let is_pattern = |text: &str| Pattern::new(text, &self.context).is_ok();
        let is_phrase = |line: &str| self.context.is_for_text && read_phrase(line, &self.context).is_ok();
        !is_pattern(text) && text.lines().all(|line| is_blank(line) || is_pattern(line) || is_phrase(line))
    }

    pub fn compiler(&self) -> Compiler<'_> {
        let library_path = if self.notation.is_query() { folder::library_path() } else { None };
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
        if self.patterns.notation.is_query() {
            return Ok(Test::Query(self.parse_query(pattern)?.query));
        }
        self.compile_tree(&self.as_eids(pattern))
    }

    /// Plain text is a head.
    fn as_eids(&self, pattern: &PatternText) -> PatternText {
        if self.patterns.notation != Notation::Fixed || pattern.text.is_empty() {
            return pattern.with_text(&pattern.text);
        }
        let mut leaf = Vec::new();
        push_head(&pattern.text, false, &mut leaf);
        pattern.with_text(&format!("{}{LEAF}", String::from_utf8_lossy(&leaf)))
    }

    /// Compiles one tree of EIDS, whatever the notation of the patterns is.
    pub fn compile_tree(&self, pattern: &PatternText) -> Result<Test> {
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
            Notation::Eids if self.context.is_for_text => {
                let trees = self.read_phrase(pattern)?.into_iter().map(|item| match item {
                    PhraseItem::Plain(c, selector) => Ok([Some(c), selector].into_iter().flatten().collect()),
                    PhraseItem::Structure(tree) => self.explain_tree(&pattern.with_text(&tree)),
                });
                Ok(trees.collect::<Result<Vec<String>>>()?.join(" "))
            }
            Notation::Eids | Notation::Fixed => self.explain_tree(&self.as_eids(pattern)),
            Notation::Description => {
                unreachable!("only a ranking can tell which reading of a description wins")
            }
            Notation::Query | Notation::Parts => Ok(self.parse_query(pattern)?.explain()),
        }
    }

    fn explain_tree(&self, pattern: &PatternText) -> Result<String> {
        // Explaining a tree only parses it, which would let a bad regex pass.
        self.compile_tree(pattern)?;
        Pattern::explain(&pattern.text, &self.context).map_err(|fault| self.refusal(pattern, fault))
    }

    /// Cuts a pattern of `-t` into its trees.
    pub fn read_phrase(&self, pattern: &PatternText) -> Result<Vec<PhraseItem>> {
        let items =
            read_phrase(&pattern.text, &self.context).map_err(|fault| self.refusal(pattern, fault))?;
        let is_letter =
            |item: &PhraseItem| matches!(item, PhraseItem::Plain(c, _) if c.is_ascii_alphanumeric());
        if let Some(space) = pattern.text.trim_end().rfind(' ')
            && items.len() > 1
            && items.iter().any(is_letter)
        {
            let message = "a pattern's spaces are skipped; add -F for plain text, or -Q for a query in words";
            self.warn(pattern, &[Diagnostic::new(space, message)]);
        }
        Ok(items)
    }

    /// Compiles a query again, so that it finds something less.
    pub fn compile_focused(&self, query: &ParsedQuery, focus: Focus, pattern: &PatternText) -> Result<Test> {
        let focused = query.focused(focus, &self.context, &self.library);
        Ok(Test::Query(focused.map_err(|error| self.query_refusal(pattern, error))?))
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

    pub fn parse_query(&self, pattern: &PatternText) -> Result<ParsedQuery> {
        let outcome = if self.patterns.notation == Notation::Query {
            ParsedQuery::from_query(&pattern.text, &self.context, &self.library)
        } else {
            ParsedQuery::from_parts(&pattern.text, &self.context, &self.library)
        };
        let query = outcome.map_err(|error| self.query_refusal(pattern, error))?;
        self.warn(pattern, query.warnings());
        Ok(query)
    }

    fn query_refusal(&self, pattern: &PatternText, error: QueryError) -> Error {
        match error {
            QueryError::InQuery(fault) => self.refusal(pattern, fault),
            QueryError::InLibrary(message) => anyhow!(message),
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
