//! Decides what becomes of each description in a text: by the editor's table first, and else by what it says.

use std::mem;
use std::ops::Range;
use std::rc::Rc;

use memchr::{memchr2, memmem, memrchr2};

use super::case::Case;
use super::finding::finder::{Finder, Finding};
use super::finding::found::{Flaw, Found, Notation, Notations};
use super::finding::markup::escaped;
use super::finding::notes::REACH_BYTES;
use super::replacements::{Replacements, keys_of};
use super::resolution::{Doubt, Resolution};
use super::solver::Solver;

/// So many descriptions are solved at once. That is plenty for threads to share, and all of them can be remembered.
const MAX_PREPARED: usize = 256;
/// A longer chain of replacements that are descriptions is taken for a circle.
const MAX_CHAIN: usize = 8;
/// Each link of such a chain may multiply its length.
const MAX_REPLACEMENT_BYTES: usize = 4000;

/// What becomes of one description.
pub struct Decision {
    pub found: Found,
    pub case: Case,
    pub resolution: Rc<Resolution>,
    /// The characters that take its place. If the verdict is a doubt, they are another description from the editor's table.
    pub replacement: Option<String>,
}

impl Decision {
    /// Whether the text itself has only a number, a name or a picture.
    pub fn is_numbered(&self) -> bool {
        matches!(self.found.notation, Notation::Code | Notation::Tei)
    }

    /// The text that takes the place of all of the description. A `<g>` keeps its tags.
    pub fn mended(&self, text: &[u8], is_markup: bool) -> Option<String> {
        let Found { whole, content, kept, notation, .. } = &self.found;
        let written = |range: Range<usize>| String::from_utf8_lossy(&text[range]);
        let replacement = self.replacement.as_ref()?;
        if *replacement == written(whole.clone()) {
            return Some(replacement.clone());
        }
        let is_escaped = is_markup || *notation == Notation::Tei;
        let characters = if is_escaped { escaped(replacement) } else { replacement.clone() };
        if *notation != Notation::Tei {
            return Some(characters + &written(kept.clone()));
        }

        let start_tag = written(whole.start..content.start);
        Some(match start_tag.strip_suffix("/>") {
            Some(open) => {
                let name = open[1..].split(char::is_whitespace).next().unwrap_or_default();
                format!("{}>{characters}</{name}>", open.trim_end_matches(' '))
            }
            None => format!("{start_tag}{characters}{}", written(content.end..whole.end)),
        })
    }
}

pub enum Step {
    Description(Decision),
    /// The name of an encoding, which must become UTF-8.
    Encoding(Range<usize>),
}

impl Step {
    pub fn place(&self) -> Range<usize> {
        match self {
            Step::Description(decision) => decision.found.whole.clone(),
            Step::Encoding(name) => name.clone(),
        }
    }

    pub fn decision(&self) -> Option<&Decision> {
        match self {
            Step::Description(decision) => Some(decision),
            Step::Encoding(_) => None,
        }
    }
}

/// A description, or a piece of one, with what takes its place if that is sure.
pub struct Described {
    pub place: Range<usize>,
    pub replacement: Option<String>,
}

/// What one thread needs to mend one text after another.
pub struct Resolver<'a> {
    solver: Solver<'a>,
    notations: &'a Notations,
    replacements: &'a Replacements,
    pub finder: Finder,
    /// The name of the current text's file, without its folder.
    pub file_name: String,
    /// The first gaiji of the current text that is of a kind that was not asked for.
    pub first_unsought: Option<String>,
}

impl<'a> Resolver<'a> {
    pub fn new(solver: Solver<'a>, notations: &'a Notations, replacements: &'a Replacements) -> Self {
        let finder = Finder::new(notations);
        Resolver { solver, notations, replacements, finder, file_name: String::new(), first_unsought: None }
    }

    pub fn start_text(&mut self, file_name: &str) {
        self.finder = Finder::new(self.notations);
        self.file_name = file_name.into();
        self.first_unsought = None;
    }

    /// Reads on as [`Finder::next`] does, and decides all that it finds.
    pub fn steps(&mut self, text: &[u8], end: usize) -> Vec<Step> {
        let mut steps = self.steps_at_depth(text, end, 0);
        leave_remarks_on_forms(&mut steps, text);
        steps
    }

    /// The descriptions in some whole lines, which come just after those that were given last.
    pub fn descriptions_in(&mut self, lines: &[u8]) -> Vec<Described> {
        let mut descriptions = Vec::new();
        for step in self.steps(lines, lines.len()) {
            let Step::Description(Decision { found, resolution, replacement, .. }) = step else { continue };
            // Whether a tag is seen whole must not depend on where the reads are cut.
            if lines[found.whole.clone()].contains(&b'\n') {
                continue;
            }
            let replacement = replacement.filter(|_| resolution.verdict.is_ok());
            descriptions.push(Described { place: found.place_of_character(), replacement });
            if !found.kept.is_empty() {
                descriptions.push(Described {
                    place: found.kept.end..found.whole.end,
                    replacement: Some(String::new()),
                });
            }
        }
        self.finder.shift(lines);
        descriptions
    }

    /// `depth` counts the replacements that have led to this text.
    fn steps_at_depth(&mut self, text: &[u8], end: usize, depth: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        loop {
            let mut group = Vec::new();
            while group.len() < MAX_PREPARED {
                match self.find_next(text, end) {
                    Some(Finding::Description(found)) => group.push((Case::of(&found, text), found)),
                    Some(Finding::Encoding(name)) => steps.push(Step::Encoding(name)),
                    None => break,
                }
            }
            if group.is_empty() {
                steps.sort_by_key(|step| step.place().start);
                return steps;
            }
            self.solver.prepare(group.iter().map(|(case, _)| case));
            for (case, found) in group {
                steps.push(Step::Description(self.decide(found, case, text, depth)));
            }
        }
    }

    fn find_next(&mut self, text: &[u8], end: usize) -> Option<Finding> {
        self.finder.next(text, end, &mut |found| {
            let is_listed = !self.replacements.is_empty()
                && self
                    .replacements
                    .get(&keys_of(found, &Case::of(found, text), text, &self.file_name))
                    .is_some();
            let is_sought = is_listed || (!found.is_ordinary && self.notations.has(found.notation));
            if !is_sought && !found.is_ordinary && self.first_unsought.is_none() {
                self.first_unsought = keys_of(found, &Case::default(), text, "").into_iter().next();
            }
            is_sought
        })
    }

    fn decide(&mut self, found: Found, case: Case, text: &[u8], depth: usize) -> Decision {
        let replacements = self.replacements;
        let may_be_listed = !replacements.is_empty() && found.flaw.is_none_or(Flaw::has_clear_extent);
        let keys = if may_be_listed { keys_of(&found, &case, text, &self.file_name) } else { Vec::new() };
        let (resolution, replacement) = match (replacements.get(&keys), found.flaw) {
            // The editor has said that this is to stay as it is.
            (Some(listed), _) if keys.iter().any(|key| key == listed) && found.notation != Notation::Tei => {
                (sure(listed), Some(String::from_utf8_lossy(&text[found.place_of_character()]).into_owned()))
            }
            (Some(listed), _) => self.resolve_in_turn(listed, depth + 1),
            (None, Some(flaw)) if flaw != Flaw::OddPart => (doubtful(Doubt::Flawed(flaw)), None),
            (None, _) => {
                let resolution = self.solver.resolve(&case);
                let replacement = resolution.replacement();
                (resolution, replacement)
            }
        };
        Decision { found, case, resolution, replacement }
    }

    /// Mends a replacement from the editor's table. If a description is left in it, its doubt is that of the whole.
    fn resolve_in_turn(&mut self, listed: &str, depth: usize) -> (Rc<Resolution>, Option<String>) {
        if depth > MAX_CHAIN {
            return (doubtful(Doubt::Circular), None);
        }
        let own_finder = mem::replace(&mut self.finder, Finder::new(self.notations));
        let steps = self.steps_at_depth(listed.as_bytes(), listed.len(), depth);
        self.finder = own_finder;

        let mut resolution = sure(listed);
        let mut mended = String::new();
        let mut copied = 0;
        for step in steps {
            let Step::Description(inner) = step else { continue };
            if inner.resolution.verdict == Err(Doubt::Circular) || mended.len() > MAX_REPLACEMENT_BYTES {
                return (doubtful(Doubt::Circular), None);
            }
            if let Some(replacement) = inner.mended(listed.as_bytes(), false) {
                mended += &listed[copied..inner.found.whole.start];
                mended += &replacement;
                copied = inner.found.whole.end;
            }
            if inner.resolution.verdict.is_err() {
                resolution = inner.resolution;
            }
        }
        (resolution, Some(mended + &listed[copied..]))
    }
}

fn sure(text: &str) -> Rc<Resolution> {
    Rc::new(Resolution::of(Ok(text.chars().next().unwrap_or_default())))
}

fn doubtful(doubt: Doubt) -> Rc<Resolution> {
    Rc::new(Resolution::of(Err(doubt)))
}

/// 故，或寫作⿰古攴 is about the difference between two forms, and would make no sense with 故 twice.
fn leave_remarks_on_forms(steps: &mut [Step], text: &[u8]) {
    let decisions = steps.iter_mut().filter_map(|step| match step {
        Step::Description(decision) => Some(decision),
        Step::Encoding(_) => None,
    });
    for decision in
        decisions.filter(|each| each.found.notation == Notation::Ids && each.resolution.has_other_form)
    {
        let Ok(character) = decision.resolution.verdict else { continue };
        let (before, after) = line_around(text, &decision.found.whole, REACH_BYTES);
        if [before, after].iter().any(|side| memmem::find(side, character.to_string().as_bytes()).is_some()) {
            let verdict = Err(Doubt::OfOtherForm(character));
            decision.resolution = Rc::new(Resolution { verdict, ..Resolution::clone(&decision.resolution) });
            decision.replacement = None;
        }
    }
}

/// What comes before a place on its line, and what comes after it, each as far as a limit.
pub fn line_around<'t>(text: &'t [u8], place: &Range<usize>, most_bytes: usize) -> (&'t [u8], &'t [u8]) {
    let before = &text[place.start.saturating_sub(most_bytes)..place.start];
    let after = &text[place.end..text.len().min(place.end + most_bytes)];
    let line_start = memrchr2(b'\n', b'\r', before).map_or(0, |line_break| line_break + 1);
    (&before[line_start..], &after[..memchr2(b'\n', b'\r', after).unwrap_or(after.len())])
}
