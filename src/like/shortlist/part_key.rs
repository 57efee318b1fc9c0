//! The keys by which entries are looked up for the shortlist, and how a table of parts is searched for one.

use crate::han;
use crate::like::description::{Component, Description};
use crate::like::trees::BuiltInFacts;
use crate::model::eids::Text;
use crate::model::index::{IdSet, Parts};
use crate::model::profile::{CharacterFacts, PartClass, class_of_name, numbered_name};

/// Something that an entry may have, at any depth.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum PartKey {
    /// This very form, such as 亻 but not 人.
    Form(char),
    /// Any form of this class.
    Class(PartClass),
    /// Forms of this class in two places, as 林 has 木.
    ClassTwice(PartClass),
}

impl PartKey {
    /// The parts of a table that are themselves the form or the class, as opposed to containing it.
    pub fn find_in(self, table: &Parts<'_>, entities: &EntityNames<'_>) -> IdSet {
        match self {
            PartKey::Form(form) => parts_with_form(table, form),
            PartKey::Class(class) | PartKey::ClassTwice(class) => parts_of_class(table, class, entities),
        }
    }
}

fn parts_with_form(table: &Parts<'_>, form: char) -> IdSet {
    let candidates = table.near_head(Text::Char(form));
    candidates.filter(|&id| BuiltInFacts.identify(table.head(id)).form == Some(form)).collect()
}

fn parts_of_class(table: &Parts<'_>, class: PartClass, entities: &EntityNames<'_>) -> IdSet {
    // A class is that of some characters, or else of one longer name.
    let forms = char::from_u32(class).into_iter().flat_map(han::forms_of);
    let numbered = numbered_name(class);
    let long_name = numbered.as_deref().or_else(|| entities.name_of(class));
    let heads = forms.map(Text::Char).chain(long_name.map(Text::new));

    let candidates = heads.flat_map(|head| table.near_head(head));
    candidates.filter(|&id| BuiltInFacts.identify(table.head(id)).class == class).collect()
}

/// The names of the entities in some descriptions. An entity's class is only a hash, and a table must be
/// searched by the name.
pub struct EntityNames<'a> {
    names: Vec<(PartClass, &'a str)>,
}

impl<'a> EntityNames<'a> {
    pub fn of(descriptions: &'a [Description]) -> Self {
        let mut entities = EntityNames { names: Vec::new() };
        for description in descriptions {
            entities.gather(&description.shape);
        }
        entities
    }

    fn gather(&mut self, component: &'a Component) {
        match component {
            Component::Entity(name) => self.names.push((class_of_name(name.as_bytes()), name)),
            Component::Joined(_, parts) => {
                for part in parts {
                    self.gather(part);
                }
            }
            // The removed part is not looked for in entries.
            Component::Subtraction { whole, removed: _, replacement } => {
                self.gather(whole);
                if let Some(replacement) = replacement {
                    self.gather(replacement);
                }
            }
            Component::SideOf(_, whole) => self.gather(whole),
            Component::Character(_) | Component::Word(_) | Component::Unknown => {}
        }
    }

    fn name_of(&self, wanted: PartClass) -> Option<&'a str> {
        let &(_, name) = self.names.iter().find(|&&(class, _)| class == wanted)?;
        Some(name)
    }
}
