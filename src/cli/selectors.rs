//! The patterns of a search, compiled for each kind of source that it has.

use anyhow::Result;

use super::patterns::{Compiler, PatternText};
use super::settings::Search;
use crate::dict::Input;
use crate::search::Selector;

pub struct Selectors {
    usual: Selector,
    /// Only for a search of the built-in dictionary among others, as side forms are respelt only there.
    built_in: Option<Selector>,
}

impl Selectors {
    pub fn compile(search: &Search, compiler: &Compiler<'_>, texts: &[PatternText]) -> Result<Selectors> {
        let selector = |compiler: &Compiler<'_>| -> Result<Selector> {
            let tests = texts.iter().map(|text| compiler.compile(text)).collect::<Result<_>>()?;
            Ok(Selector::new(tests, search.invert).with_conditions(&search.conditions))
        };
        let usual = selector(compiler)?;
        let is_mixed = !search.patterns.context.respells && search.inputs.contains(&Input::BuiltIn);
        let built_in =
            is_mixed.then(|| selector(&search.patterns.compiler().quiet().respelling())).transpose()?;
        Ok(Selectors { usual, built_in })
    }

    pub fn usual(&self) -> &Selector {
        &self.usual
    }

    pub fn for_input(&self, input: &Input) -> &Selector {
        self.built_in.as_ref().filter(|_| *input == Input::BuiltIn).unwrap_or(&self.usual)
    }
}
