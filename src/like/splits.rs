//! Opens parts into figures. What a dictionary leaves whole is split as the built-in one splits it.

use super::description::Joint;
use super::figure::{Figure, Node};
use crate::eids::Text;
use crate::han::{self, Counting};
use crate::index::{Index, PartId, Parts};
use crate::profile::{ASSUMED_INK, CharacterFacts, Profile};

/// Real characters stay well within these. Past them, parts are left closed.
const MAX_NODES: usize = 400;
const MAX_DEPTH: usize = 40;

/// The program's own tables.
pub struct Han;

impl CharacterFacts for Han {
    #[inline]
    fn class(&self, c: char) -> char {
        han::class_of(c)
    }

    #[inline]
    fn strokes(&self, c: char) -> Option<u32> {
        Counting::Unihan.strokes(c)
    }

    fn shifts_shape(&self, class: char) -> bool {
        han::shifts_shape(class)
    }

    fn commonness(&self, c: char) -> u8 {
        han::commonness(c)
    }
}

/// The built-in dictionary, with all its forms.
pub struct Splits<'a> {
    pub(super) table: Parts<'a>,
}

impl<'a> Splits<'a> {
    pub(super) const PROFILE: &'static [u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.profile"));

    /// `index` is the built-in dictionary's, for no one region.
    pub fn new(index: &'a Index) -> Self {
        Splits { table: index.parts(&[]).expect("the build script made it") }
    }

    pub(super) fn profile(&self) -> Profile<'static> {
        Profile::from_bytes(Splits::PROFILE)
    }

    /// The roots of a character's forms, the usual one first. A subtraction is no split.
    pub(super) fn forms(&self, c: char) -> impl Iterator<Item = PartId> {
        let is_form =
            move |&id: &PartId| id >= self.table.root_of(0) && self.table.head(id) == Some(Text::Char(c));
        self.table
            .near_head(Text::Char(c))
            .filter(is_form)
            .filter(|&id| self.table.operator(id).character() != Some('㇯'))
    }

    pub(super) fn knows(&self, name: Text<'_>) -> bool {
        self.table.near_head(name).any(|id| self.table.head(id) == Some(name))
    }

    pub(super) fn add_form(&self, root: PartId, figure: &mut Figure) {
        add_part(&self.table, root, None, 0, figure);
    }
}

/// The mark of an operator such as ⿾, which counts as a stroke so that a mirrored part is not the plain one.
pub fn mark(operator: char) -> Node {
    Node { class: operator.into(), ink: 1, ..Node::joining(Joint::Loose) }
}

/// Adds a part of a table. Its leaves are opened further by `splits`, if that is given. Returns a
/// leaf of it whose ink is only assumed, if one is left.
pub fn add_part(
    table: &Parts<'_>,
    id: PartId,
    splits: Option<&Splits<'_>>,
    depth: usize,
    figure: &mut Figure,
) -> Option<usize> {
    let (head, row) = (table.head(id), table.row(id));
    let (form, class) = Han.identify(head);
    let strokes = || form.and_then(|c| Han.strokes(c));
    if row.children().is_empty() || depth > MAX_DEPTH || figure.nodes.len() > MAX_NODES {
        let is_leaf = row.children().is_empty();
        if let (Some(splits), Some(c), true) = (splits, form, is_leaf && figure.nodes.len() <= MAX_NODES)
            && let Some(root) = splits.forms(c).next()
        {
            return add_part(&splits.table, root, None, depth, figure);
        }
        // A leaf with no head, such as a word's gloss, is no ink.
        let ink = if is_leaf && head.is_none() { Some(0) } else { strokes() };
        figure.add_leaf(Node { class, form, ink: ink.unwrap_or(ASSUMED_INK), ..Node::joining(Joint::Loose) });
        return ink.is_none().then_some(figure.nodes.len() - 1);
    }
    let joint = row.operator.character().map_or(Joint::Loose, Joint::of_operator);
    figure.open(Node { class, form, ..Node::joining(joint) });
    if let Joint::Altered(operator) = joint {
        figure.add_leaf(mark(operator));
    }
    let mut assumed = None;
    for &child in row.children() {
        assumed = add_part(table, child, splits, depth + 1, figure).or(assumed);
    }
    if let Some((leaf, strokes)) = assumed.and_then(|leaf| Some((leaf, strokes()?))) {
        figure.settle(leaf, strokes);
        assumed = None;
    }
    figure.close();
    assumed
}
