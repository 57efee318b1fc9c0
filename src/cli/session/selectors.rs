//! The patterns of a search, compiled for each kind of source that it has.

use std::sync::Arc;

use anyhow::Result;

use crate::cli::patterns::{Compiler, PatternText, Patterns};
use crate::han::Condition;
use crate::input::Input;
use crate::search::Selector;

/// What the user has asked of an entry.
pub struct Criteria {
    pub patterns: Patterns,
    /// Select the entries that no pattern matches.
    pub invert: bool,
    /// What the head of a selected entry must meet besides.
    pub conditions: Arc<[Condition]>,
}

impl Criteria {
    pub fn selector(&self, compiler: &Compiler<'_>, texts: &[PatternText]) -> Result<Selector> {
        let tests = texts.iter().map(|text| compiler.compile(text)).collect::<Result<_>>()?;
        Ok(Selector::new(tests, self.invert).with_conditions(&self.conditions))
    }

    /// Compiles the patterns for a search of these inputs.
    pub fn selectors(
        &self,
        compiler: &Compiler<'_>,
        texts: &[PatternText],
        inputs: &[Input],
    ) -> Result<Selectors> {
        let mut selectors = Selectors { usual: self.selector(compiler, texts)?, for_built_in: None };
        if !self.patterns.context.respells && inputs.contains(&Input::BuiltIn) {
            let compiler = self.patterns.compiler().quiet().respelling();
            selectors.for_built_in = Some(self.selector(&compiler, texts)?);
        }
        Ok(selectors)
    }
}

pub struct Selectors {
    usual: Selector,
    /// The built-in dictionary spells some side forms in its own way. When it is searched among
    /// other dictionaries, it needs a selector of its own.
    for_built_in: Option<Selector>,
}

impl Selectors {
    pub fn usual(&self) -> &Selector {
        &self.usual
    }

    pub fn for_input(&self, input: &Input) -> &Selector {
        match &self.for_built_in {
            Some(selector) if *input == Input::BuiltIn => selector,
            _ => &self.usual,
        }
    }
}
