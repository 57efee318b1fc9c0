//! Draws a description as figures. It takes several where a step can be taken in several ways.

use super::costs::GUESS;
use super::description::{Description, Joint, Shape, Side};
use super::figure::{Figure, Node, Role, Word};
use super::splits::{Han, Splits, mark};
use super::subtract::subtract;
use crate::eids::Text;
use crate::profile::{ASSUMED_INK, CharacterFacts, NO_CLASS, class_of_name};

const MAX_FIGURES: usize = 4;
/// Once so many nodes are drawn, parts stay closed and each step is taken in one way. Real descriptions stay far below.
const MAX_NODES: usize = 5000;

pub struct Drawing {
    /// The likeliest first.
    pub figures: Vec<Figure>,
    pub words: Vec<Word>,
}

pub fn draw(descriptions: &[Description], splits: &Splits<'_>, all_splits: bool) -> Drawing {
    let mut drawer = Drawer { splits, words: Vec::new(), all_splits, drawn: 0 };
    let mut figures = Vec::new();
    for description in descriptions {
        for mut figure in drawer.shape(&description.shape, false) {
            figure.doubt += if description.is_partial { GUESS } else { 0 };
            figures.push(figure);
        }
    }
    Drawing { figures, words: drawer.words }
}

struct Drawer<'a> {
    splits: &'a Splits<'a>,
    words: Vec<Word>,
    all_splits: bool,
    drawn: usize,
}

fn leaf(node: Node) -> Figure {
    let mut figure = Figure::default();
    figure.add_leaf(node);
    figure
}

fn best(mut figures: Vec<Figure>) -> Vec<Figure> {
    figures.sort_by_key(|figure| figure.doubt);
    let mut kept: Vec<Figure> = Vec::new();
    for figure in figures {
        let outline = |node: &Node| (node.class, node.joint, node.end);
        let is_repeat = |other: &Figure| other.nodes.iter().map(outline).eq(figure.nodes.iter().map(outline));
        if kept.len() < MAX_FIGURES && !kept.iter().any(is_repeat) {
            kept.push(figure);
        }
    }
    kept
}

impl Drawer<'_> {
    /// A part that is to be cut needs `all_splits`, since only one of them may have the piece.
    fn shape(&mut self, shape: &Shape, all_splits: bool) -> Vec<Figure> {
        let mut figures = self.ways(shape, all_splits);
        self.drawn += figures.iter().map(|figure| figure.nodes.len()).sum::<usize>();
        figures.truncate(if self.drawn > MAX_NODES { 1 } else { MAX_FIGURES });
        figures
    }

    fn ways(&mut self, shape: &Shape, all_splits: bool) -> Vec<Figure> {
        let blank = Node { ink: ASSUMED_INK, role: Role::Unknown, ..Node::joining(Joint::Loose) };
        match shape {
            Shape::Character(c) => self.character(*c, Role::Typed, all_splits),
            Shape::Called(name, parts) => {
                let role = Role::Called(self.words.len() as u32);
                self.words.push((name.clone(), parts.clone()));
                match parts[0] {
                    (_, 1..GUESS) if self.all_splits && !all_splits => {
                        let named = parts.iter().filter(|part| part.1 < GUESS);
                        named
                            .filter_map(|part| self.character(part.0, role, false).into_iter().next())
                            .collect()
                    }
                    (c, cost) if cost < GUESS || parts.len() == 1 || all_splits => {
                        self.character(c, role, all_splits)
                    }
                    (c, _) => vec![leaf(Node { role, ink: Han.ink(Some(c)), ..blank })],
                }
            }
            Shape::Entity(name) => {
                let role = if self.splits.knows(Text::new(name)) { Role::Typed } else { Role::Unknown };
                vec![leaf(Node { class: class_of_name(name.as_bytes()), role, ..blank })]
            }
            Shape::Unknown => vec![leaf(blank)],
            Shape::Joined(joint, parts) => {
                let parts: Vec<Vec<Figure>> = parts.iter().map(|part| self.shape(part, all_splits)).collect();
                let mut figures = joined(*joint, &parts);
                match (joint, &parts[..]) {
                    (Joint::Altered('㇯'), [whole, part]) => figures.extend(self.without(whole, part, None)),
                    (Joint::Altered('〾'), [rough]) => {
                        figures.extend(rough.iter().cloned().map(|mut figure| {
                            figure.doubt += GUESS;
                            figure
                        }));
                    }
                    _ => {}
                }
                best(figures)
            }
            Shape::Without(whole, part, other) => {
                let (whole, part) = (self.shape(whole, true), self.shape(part, true));
                let other = other.as_ref().map(|other| self.shape(other, all_splits));
                best(self.without(&whole, &part, other.as_deref()))
            }
            Shape::SideOf(side, whole) => {
                let mut wholes = self.shape(whole, true);
                let has_side = |whole: &Figure| whole.nodes[0].joint == side.joint();
                if wholes.iter().any(has_side) {
                    wholes.retain(has_side);
                }
                best(wholes.iter().flat_map(|whole| side_of(*side, whole)).collect())
            }
        }
    }

    fn character(&self, c: char, role: Role, all_splits: bool) -> Vec<Figure> {
        let (form, class) = Han.identify(Some(Text::Char(c)));
        // A radical's own code point, or a compatibility ideograph, is split as its unified ideograph.
        let listed = if self.splits.knows(Text::Char(c)) { c } else { Han.class(c) };
        let mut figures = Vec::new();
        for root in self
            .splits
            .forms(listed)
            .filter(|_| self.drawn <= MAX_NODES)
            .take(if all_splits || self.all_splits { MAX_FIGURES } else { 1 })
        {
            let mut figure = Figure::default();
            self.splits.add_form(root, &mut figure);
            figure.nodes[0].role = role;
            figure.nodes[0].has_other_splits = self.splits.forms(listed).nth(1).is_some();
            // A name stands for every form alike.
            if matches!(role, Role::Called(word) if self.words[word as usize].0.chars().nth(1).is_some()) {
                figure.nodes[0].form = None;
            }
            figures.push(figure);
        }
        if figures.is_empty() {
            let is_known = Han.strokes(c).is_some() || self.splits.knows(Text::Char(c));
            let role = if is_known { role } else { Role::Unknown };
            figures.push(leaf(Node { class, form, role, ink: Han.ink(form), ..Node::joining(Joint::Loose) }));
        }
        figures
    }

    fn without(&self, wholes: &[Figure], parts: &[Figure], others: Option<&[Figure]>) -> Vec<Figure> {
        let others: Vec<Option<&Figure>> =
            others.map_or(vec![None], |others| others.iter().map(Some).collect());
        let mut figures = Vec::new();
        for (whole, part) in
            wholes.iter().flat_map(|whole| parts.iter().take(2).map(move |part| (whole, part)))
        {
            others.iter().for_each(|&other| figures.extend(subtract(whole, part, other, &self.words)));
        }
        figures
    }
}

/// The first figure of each part, then the second of each, and then each further figure of one part with the firsts of the rest.
fn joined(joint: Joint, parts: &[Vec<Figure>]) -> Vec<Figure> {
    let further = parts
        .iter()
        .enumerate()
        .flat_map(|(part, figures)| (1..figures.len()).map(move |way| (Some(part), way)));
    let join = |(varied, way): (Option<usize>, usize)| {
        let mut figure = Figure::default();
        figure.open(Node::joining(joint));
        if let Joint::Altered(operator) = joint {
            figure.add_leaf(mark(operator));
        }
        for (part, figures) in parts.iter().enumerate() {
            let chosen = &figures
                [if varied.is_none_or(|varied| part == varied) { way.min(figures.len() - 1) } else { 0 }];
            figure.add_copy(chosen, 0);
            figure.doubt += chosen.doubt;
        }
        figure.close();
        figure
    };
    let has_choices = parts.iter().filter(|figures| figures.len() > 1).count() > 1;
    [(None, 0)]
        .into_iter()
        .chain(has_choices.then_some((None, 1)))
        .chain(further)
        .take(2 * MAX_FIGURES)
        .map(join)
        .collect()
}

/// With three parts in a row, the right may be the last or the last two.
fn side_of(side: Side, whole: &Figure) -> Vec<Figure> {
    let (children, joint): (Vec<usize>, _) = (whole.children(0).collect(), whole.nodes[0].joint);
    let is_first = matches!(side, Side::Left | Side::Top)
        != matches!(
            (joint, side),
            (Joint::Around('⿶'), Side::Top | Side::Bottom) | (Joint::Around('⿹'), Side::Left | Side::Right)
        );
    let is_there = joint == side.joint() || matches!(joint, Joint::Around(_));
    let cut = |kept: &[usize]| {
        let mut figure = Figure::default();
        (kept.len() > 1).then(|| figure.open(Node::joining(joint)));
        for &child in kept {
            let top = figure.nodes.len();
            figure.add_copy(whole, child);
            type_named(&mut figure, top);
        }
        (kept.len() > 1).then(|| figure.close());
        figure.doubt = whole.doubt + if is_there { 0 } else { GUESS };
        figure
    };
    match children.len() {
        0 | 1 => vec![cut(&[0])],
        count => (1..count).map(|at| cut(if is_first { &children[..at] } else { &children[at..] })).collect(),
    }
}

/// Takes the highest named parts at or below a node as given by the person.
pub fn type_named(figure: &mut Figure, top: usize) {
    let mut id = top;
    while id < figure.span(top).end {
        let node = &mut figure.nodes[id];
        if node.role == Role::Inner && node.class != NO_CLASS {
            node.role = Role::Typed;
        }
        id = if node.role == Role::Inner { id + 1 } else { node.end as usize };
    }
}
