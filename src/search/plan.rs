//! Chooses a search's route. [`Plan::new`] is the only place that does.

use std::fmt;

use super::Source;
use super::selector::{Selector, Test};
use super::sink::Wants;
use crate::formula::{Bound, Formulas};
use crate::index::{IdSet, Parts};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Make up an entry for each code point that could match, and test it.
    CodePoints,
    /// Parse and test the entries as they arrive.
    Stream,
    /// Parse and test the whole text, passing over the plain lines that lack a needed character.
    Scan,
    /// Take what a version 1 index's posting lists allow, filter that, and parse and test the rest.
    Lists,
    /// Filter every entry by its Bloom vector, and parse and test the rest.
    Filter,
    /// Take what the table of parts allows, filter that, and parse and test the rest.
    Narrow,
    /// Select from the table of parts, and parse what is selected because the sink needs its tree.
    DecideThenParse,
    /// Select from the table of parts, and parse nothing.
    Decide,
}

pub struct Plan<'a> {
    pub route: Route,
    /// The selector as a formula, for the routes that use the table of parts.
    formula: Option<(Formulas<'a>, Bound)>,
}

impl<'a> Plan<'a> {
    pub fn new(selector: &'a Selector, source: &Source<'_>, wants: Wants) -> Plan<'a> {
        let plain = |route| Plan { route, formula: None };
        let dictionary = match source {
            Source::CodePoints(_) => return plain(Route::CodePoints),
            Source::Stream(_) => return plain(Route::Stream),
            Source::Loaded(dictionary) => dictionary,
        };
        let Some(indexed) = dictionary.indexed() else { return plain(Route::Scan) };
        // An index that can turn no entry away only slows the reading of a text.
        let if_useful = |route| {
            plain(if dictionary.text().is_none() || selector.need().is_indexed() {
                route
            } else {
                Route::Scan
            })
        };
        if indexed.parts().is_none() {
            return if_useful(Route::Lists);
        }
        let (formulas, bound) = formula_of(selector);
        let route = match bound.is_exact {
            true if wants.tree || wants.locate.is_some() => Route::DecideThenParse,
            true => Route::Decide,
            false if formulas.is_idle(bound) => return if_useful(Route::Filter),
            false => Route::Narrow,
        };
        Plan { route, formula: Some((formulas, bound)) }
    }

    /// The roots that the formula allows. If working that out runs into a limit, the route becomes
    /// [`Route::Filter`], which gives the answer or says which entry it can't be had for.
    pub fn solve(&mut self, table: &Parts<'_>) -> IdSet {
        match self.formula.as_ref().map(|(formulas, bound)| formulas.solve(*bound, table)) {
            Some(Ok(roots)) => roots.or(&table.faults()),
            Some(Err(_)) | None => {
                self.route = Route::Filter;
                table.roots()
            }
        }
    }
}

fn formula_of(selector: &Selector) -> (Formulas<'_>, Bound) {
    let mut formulas = Formulas::default();
    let each = selector.tests.iter().map(|test| match test {
        Test::Pattern(pattern) => formulas.pattern(pattern),
        Test::Query(query) => formulas.query(query),
    });
    let each: Vec<Bound> = each.collect();
    let any = formulas.any(&each);
    let mut all: Vec<Bound> =
        selector.conditions.iter().map(|condition| formulas.condition(condition)).collect();
    all.push(if selector.invert { formulas.not(any) } else { any });
    let bound = formulas.all(&all);
    (formulas, bound)
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Route::CodePoints => "make up code points, and test each",
            Route::Stream => "read the stream, and test each entry",
            Route::Scan => "scan the text, and test each entry",
            Route::Lists => "read the posting lists, filter, and test the rest",
            Route::Filter => "filter every entry, and test the rest",
            Route::Narrow => "narrow by the parts, filter, and test the rest",
            Route::DecideThenParse => "decide by the parts, and parse the hits",
            Route::Decide => "decide by the parts, and parse nothing",
        })
    }
}
