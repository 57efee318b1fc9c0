//! Works out how many of each listed part an entry must have.
//!
//! A name stands for several forms, so one listed part can be *within* another: every 氵 is also a
//! `water`. A part must then be found once more for each part within it. So `water 氵` asks for one
//! 氵, and for two waters.

use super::read::ListedPart;
use crate::matching::pattern::Context;
use crate::matching::query::compile::{Focus, compile};
use crate::matching::query::error::QueryError;
use crate::matching::query::library::Library;
use crate::matching::query::program::Op;
use crate::matching::query::syntax::{ExprKind, Operator, Primary, Syntax};

pub struct RequiredPart {
    /// A head or a name.
    pub primary: Primary,
    /// The byte at which the part is first listed.
    pub offset: usize,
    /// How many times an entry must have the part.
    pub count: u32,
    /// The characters that the part stands for, sorted. This is empty if the part is anything but a
    /// list of single characters, such as a name for a pattern.
    pub forms: Vec<char>,
}

impl RequiredPart {
    /// Whether whatever is found as this part counts as `other` too. A part is within itself.
    pub fn is_within(&self, other: &RequiredPart) -> bool {
        if self.forms.is_empty() || other.forms.is_empty() {
            return self.primary == other.primary;
        }
        self.forms.iter().all(|form| other.forms.binary_search(form).is_ok())
    }

    fn is_same_as(&self, other: &RequiredPart) -> bool {
        self.is_within(other) && other.is_within(self)
    }
}

/// Returns each different part once, in the order of the list.
pub fn required_parts(
    listed: Vec<ListedPart>,
    context: &Context,
    library: &Library,
) -> Result<Vec<RequiredPart>, QueryError> {
    let mut parts = Vec::new();
    for part in listed {
        let forms = forms_of(&part, context, library)?;
        parts.push(RequiredPart { primary: part.primary, offset: part.offset, count: 0, forms });
    }

    // A repeated part is counted where it is first listed, and its repeats are then dropped.
    for index in 0..parts.len() {
        let part = &parts[index];
        let is_repeat = parts[..index].iter().any(|earlier| earlier.is_same_as(part));
        if !is_repeat {
            let count = parts.iter().filter(|other| other.is_within(part)).count();
            parts[index].count = count as u32;
        }
    }
    parts.retain(|part| part.count > 0);
    Ok(parts)
}

/// Finds the characters that a part stands for, by compiling it as a query of its own.
fn forms_of(part: &ListedPart, context: &Context, library: &Library) -> Result<Vec<char>, QueryError> {
    let mut syntax = Syntax::default();
    let body = syntax.add(ExprKind::Primary(part.primary.clone()), part.offset);
    syntax.add_query(body);
    let query = compile(&syntax, context, library, Focus::Whole)?.query;

    let mut forms = Vec::new();
    for op in &query.ops {
        match op {
            Op::Heads(heads) if heads.are_characters() => forms.extend(&heads.characters),
            Op::Defined(_) | Op::Binary(Operator::Or, ..) => {}
            _ => return Ok(Vec::new()),
        }
    }
    forms.sort_unstable();
    Ok(forms)
}
