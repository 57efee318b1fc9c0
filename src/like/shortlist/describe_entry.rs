//! Turns an entry of a dictionary into a description, so that `--duplicates` can look for others like it.

use crate::like::description::{Arrangement, Component, Description};
use crate::like::trees::{BuiltInFacts, arrangement_of, is_root};
use crate::model::eids::Text;
use crate::model::index::{PartId, Parts};
use crate::model::profile::CharacterFacts;

/// Once this many nodes have been described, further parts are unknown. That bounds the work and the depth.
const MAX_NODES: usize = 300;

/// Returns what an entry says of its character, or `None` if it gives only a name that says nothing.
pub fn describe_entry(table: &Parts<'_>, entry: u32) -> Option<Description> {
    let mut describer = EntryDescriber { table, nodes_left: MAX_NODES };
    let shape = describer.component(table.root_of(entry));

    let says_nothing = match shape {
        Component::Character(c) => BuiltInFacts.strokes(c).is_none(),
        Component::Entity(_) | Component::Unknown => true,
        _ => false,
    };
    if says_nothing {
        return None;
    }

    // There is no text, so its length is taken to be that of the longest character for each node.
    let text_length = char::MAX.len_utf8() * (MAX_NODES - describer.nodes_left);
    Some(Description { is_partial: describer.nodes_left == 0, ..Description::of(shape, text_length) })
}

struct EntryDescriber<'a> {
    table: &'a Parts<'a>,
    nodes_left: usize,
}

impl EntryDescriber<'_> {
    fn component(&mut self, id: PartId) -> Component {
        self.nodes_left = self.nodes_left.saturating_sub(1);
        let head = self.table.head(id);
        let row = self.table.row(id);
        let children = row.children();

        if let Some(form) = BuiltInFacts.identify(head).form {
            // A part that the built-in dictionary knows stays closed, as a person would have given it.
            let is_known_part = !is_root(self.table, id) && BuiltInFacts.strokes(form).is_some();
            if is_known_part || children.is_empty() {
                return Component::Character(form);
            }
        }

        if children.is_empty() {
            return match head {
                Some(name @ Text::Long(_)) => Component::Entity(name.to_string()),
                _ => Component::Unknown,
            };
        }
        if self.nodes_left == 0 {
            return Component::Unknown;
        }

        let arrangement = arrangement_of(row.operator.character());
        if arrangement == Arrangement::Unspecified && children.len() == 1 {
            return self.component(children[0]);
        }
        Component::Joined(arrangement, children.iter().map(|&child| self.component(child)).collect())
    }
}
