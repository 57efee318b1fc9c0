//! What pictures ask of the built-in dictionary: a character's form, and the characters that have a part.

use super::glyphs::same_shapes;
use crate::han::{StrokeCounting, respelling};
use crate::model::eids::Text;
use crate::model::ids::Layout;
use crate::model::index::{IdSet, LinkFilter, OperatorId, Part, PartId, Parts, Subtree};
use crate::picture::form::{Form, layout_of};

/// The strokes of an unencoded part, which the dictionary doesn't count. Most have about so many.
const UNKNOWN_STROKES: u32 = 4;

/// Where a part is among its siblings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    First,
    Middle,
    Last,
}

impl Role {
    pub fn of(position: usize, parts: usize) -> Role {
        match position {
            0 => Role::First,
            _ if position + 1 == parts => Role::Last,
            _ => Role::Middle,
        }
    }
}

/// One place where the dictionary has a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Occurrence {
    pub parent: PartId,
    pub position: usize,
}

#[derive(Clone, Copy)]
pub struct Dictionary<'a> {
    pub table: &'a Parts<'a>,
}

impl Dictionary<'_> {
    pub fn form(self, id: PartId) -> Form {
        Form::of_tree(Subtree::Stored(Part { table: self.table, id }))
    }

    pub fn character(self, id: PartId) -> Option<char> {
        self.table.head(id)?.as_char()
    }

    pub fn is_entry(self, id: PartId) -> bool {
        id >= self.table.root_of(0)
    }

    pub fn child(self, occurrence: Occurrence) -> PartId {
        self.table.row(occurrence.parent).children()[occurrence.position]
    }

    /// Each entry for a character, in the dictionary's order.
    pub fn forms_of(self, character: char) -> impl Iterator<Item = Form> {
        let ids: IdSet = self.with_head(Text::Char(character)).filter(|&id| self.is_entry(id)).collect();
        let ids: Vec<PartId> = ids.iter().collect();
        ids.into_iter().map(move |id| self.form(id))
    }

    /// Gives each leaf the parts that the dictionary has for it, if any.
    pub fn with_leaves_opened(self, form: &Form) -> Form {
        if form.parts.is_empty() {
            let opened = form.character().and_then(|character| self.forms_of(character).next());
            return opened.unwrap_or_else(|| form.clone());
        }
        let parts = form.parts.iter().map(|part| self.with_leaves_opened(part)).collect();
        Form { parts, ..form.clone() }
    }

    fn with_head(self, head: Text<'_>) -> impl Iterator<Item = PartId> {
        self.table.near_head(head).filter(move |&id| self.table.head(id) == Some(head))
    }

    /// The inner parts of the dictionary that have the shape of this one.
    pub fn parts_like(self, part: &Form) -> IdSet {
        let Some(head) = &part.head else { return self.spelt_like(part).and(&self.table.inner()) };
        let mut heads = vec![head.as_text()];
        if let Some(character) = part.character() {
            let codes = same_shapes(character).chain([character]);
            heads.extend(codes.flat_map(|code| [Some(code), respelling(code)]).flatten().map(Text::Char));
        }
        heads.into_iter().flat_map(|head| self.with_head(head)).filter(|&id| !self.is_entry(id)).collect()
    }

    /// The parts and entries that have this form's operator and its parts, whatever their own heads.
    pub fn spelt_like(self, form: &Form) -> IdSet {
        let mut found: Option<IdSet> = None;
        for (position, part) in form.parts.iter().enumerate() {
            let is_same_place = |operator: OperatorId, child| {
                child == position
                    && operator.arity() == form.parts.len()
                    && Some(meaning(operator)) == form.layout
            };
            let parents = self.table.parents(&self.parts_like(part), &LinkFilter::new(is_same_place));
            found = Some(found.map_or_else(|| parents.clone(), |found| found.and(&parents)));
        }
        found.unwrap_or(IdSet::EMPTY)
    }

    /// Where any of these parts is a child, in a place that passes the test.
    pub fn occurrences(self, parts: &IdSet, is_wanted: impl Fn(Layout, Role) -> bool) -> Vec<Occurrence> {
        let is_wanted =
            |operator, position| is_wanted(meaning(operator), Role::of(position, operator.arity()));
        let mut occurrences = Vec::new();
        for parent in self.table.parents(parts, &LinkFilter::new(is_wanted)).iter() {
            let row = self.table.row(parent);
            for (position, &child) in row.children().iter().enumerate() {
                if parts.contains(child) && is_wanted(row.operator, position) {
                    occurrences.push(Occurrence { parent, position });
                }
            }
        }
        occurrences
    }

    /// A rough account of the siblings before an occurrence, and of those after it.
    pub fn siblings(self, occurrence: Occurrence) -> [Summary; 2] {
        let row = self.table.row(occurrence.parent);
        let (before, rest) = row.children().split_at(occurrence.position);
        [before, &rest[1..]].map(|siblings| match *siblings {
            [] => Summary::default(),
            [only] => self.summary(only),
            [first, .., last] => Summary {
                strokes: siblings.iter().map(|&id| self.strokes(id)).sum(),
                head: None,
                layout: Some(meaning(row.operator)),
                ends: [first, last].map(|id| self.character(id)),
            },
        })
    }

    fn summary(self, id: PartId) -> Summary {
        let row = self.table.row(id);
        let children = row.children();
        Summary {
            strokes: self.strokes(id),
            head: self.character(id),
            layout: children.first().map(|_| meaning(row.operator)),
            ends: [children.first(), children.last()].map(|child| self.character(*child?)),
        }
    }

    fn strokes(self, id: PartId) -> u32 {
        known_strokes(self.character(id)).unwrap_or_else(|| match self.table.row(id).children() {
            [] => UNKNOWN_STROKES,
            children => children.iter().map(|&child| self.strokes(child)).sum(),
        })
    }
}

/// What can be said of a part without reading a glyph. The default stands for no part at all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    pub strokes: u32,
    pub head: Option<char>,
    pub layout: Option<Layout>,
    /// The heads of its first part and its last.
    pub ends: [Option<char>; 2],
}

impl Summary {
    pub fn of(form: &Form) -> Summary {
        Summary {
            strokes: strokes(form),
            head: form.character(),
            layout: form.layout,
            ends: [form.parts.first(), form.parts.last()].map(|part| part?.character()),
        }
    }
}

fn strokes(form: &Form) -> u32 {
    known_strokes(form.character()).unwrap_or_else(|| match &form.parts[..] {
        [] => UNKNOWN_STROKES,
        parts => parts.iter().map(strokes).sum(),
    })
}

fn known_strokes(character: Option<char>) -> Option<u32> {
    StrokeCounting::Unihan.strokes(character?)
}

fn meaning(operator: OperatorId) -> Layout {
    layout_of(operator.character(), operator.arity())
}
