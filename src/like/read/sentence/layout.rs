//! Works out how the phrases of a sentence lie together.
//!
//! A sentence has no brackets. In 山へんに立の下に可, 可 is under 立 alone, but in 左木右目下心, 心 is under
//! both. So every way to bracket the phrases is tried, as in a chart parser. Two neighbouring blocks
//! are joined as their nearest labels say, and a label that no join uses counts against the reading.

use super::keyword::PartPlace;
use super::phrases::{Label, LabelSource, Phrase};
use crate::han::{self, Encloses};
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Component};
use crate::model::ids::Side;

/// How many layouts are kept for each run of phrases.
const MAX_LAYOUTS: usize = 4;
/// More phrases than this are taken as a plain list. No one describes a character with so many places.
const MAX_LAID_OUT: usize = 7;

/// A join that is as good a reading as another, but is meant less often.
const LESS_USUAL: Cost = 1;
/// Parts with no places are mostly given in the order of writing, but not always.
const OTHER_ORDER: Cost = 3;
/// A place that the layout doesn't bear out. A reading with one is never exact.
pub const UNUSED_LABEL: Cost = 6;

/// Characters that people type for an enclosure, each with the part that a dictionary may have instead.
const ENCLOSING_FORMS: [(char, char); 2] = [('几', '𠘨'), ('口', '囗')];

/// One way in which some phrases may lie.
#[derive(Clone, Debug)]
pub struct Block {
    pub component: Component,
    /// The labels that no join has used yet, the nearest last. They now speak of the whole block.
    labels: Vec<Label>,
    pub cost: Cost,
}

/// Returns the likeliest layouts of all the phrases. `usual` is how parts lie where no label says.
pub fn layouts(phrases: &[Phrase], usual: Option<Arrangement>) -> Vec<Block> {
    if phrases.len() > MAX_LAID_OUT {
        let parts = phrases.iter().map(|phrase| phrase.component.clone()).collect();
        let component = Component::Joined(Arrangement::Unspecified, parts);
        return vec![Block { component, labels: Vec::new(), cost: UNUSED_LABEL }];
    }

    // `chart[length - 1][start]` has the layouts of so many phrases from that one.
    let single = phrases.iter().map(|phrase| blocks_of_phrase(phrase, usual, phrases.len() == 1));
    let mut chart: Vec<Vec<Vec<Block>>> = vec![single.collect()];
    for length in 2..=phrases.len() {
        let mut row = Vec::new();
        for start in 0..=phrases.len() - length {
            let mut blocks = LikeliestBlocks::new(length == phrases.len());
            for first_length in 1..length {
                for first in &chart[first_length - 1][start] {
                    for second in &chart[length - first_length - 1][start + first_length] {
                        Joiner { first, second, usual, blocks: &mut blocks }.join_in_every_way();
                    }
                }
            }
            row.push(blocks.kept);
        }
        chart.push(row);
    }

    let mut whole = chart.pop().and_then(|mut row| row.pop()).unwrap_or_default();
    if phrases.len() > 1 {
        for block in &mut whole {
            block.cost += cost_unused(&block.labels);
            let is_list = matches!(block.component, Component::Joined(Arrangement::Unspecified, _));
            block.cost += UNUSED_LABEL * Cost::from(is_list && usual.is_some());
        }
    }
    whole
}

fn blocks_of_phrase(phrase: &Phrase, usual: Option<Arrangement>, is_alone: bool) -> Vec<Block> {
    let mut labels = phrase.labels.clone();
    // A word for a place says it better than the radical's name: 左边是耳朵旁.
    if let [.., word, name] = labels[..]
        && name.source == LabelSource::Name
        && is_compatible(word.place, name.place)
    {
        labels.pop();
    }
    labels.retain(|label| label.place != PartPlace::Corner);

    let mut blocks = vec![Block { component: phrase.component.clone(), labels, cost: 0 }];
    if let (Some(arrangement), Component::Joined(Arrangement::Unspecified, copies)) =
        (usual, &phrase.component)
    {
        // 两个吉并排 says how the copies lie.
        let component = Component::Joined(arrangement, copies.clone());
        blocks.insert(0, Block { component, ..blocks[0].clone() });
        blocks[1].cost = if is_alone { UNUSED_LABEL } else { LESS_USUAL };
    }
    blocks
}

fn is_compatible(word: PartPlace, name: PartPlace) -> bool {
    word == name || name == PartPlace::Outside || (name == PartPlace::Beside && word != PartPlace::Inside)
}

fn cost_unused(labels: &[Label]) -> Cost {
    UNUSED_LABEL * labels.len() as Cost
}

/// The likeliest different layouts of one run of phrases. Of equals, the first to be added wins.
struct LikeliestBlocks {
    /// At most [`MAX_LAYOUTS`] blocks, the likeliest first.
    kept: Vec<Block>,
    /// Labels that are left may yet be used, unless the blocks are of the whole sentence.
    is_whole: bool,
}

impl LikeliestBlocks {
    fn new(is_whole: bool) -> Self {
        LikeliestBlocks { kept: Vec::new(), is_whole }
    }

    fn rank(&self, cost: Cost, labels: &[Label]) -> Cost {
        if self.is_whole { cost + cost_unused(labels) } else { cost }
    }

    /// The place that a new block would have among those that are kept.
    fn place_for(&self, cost: Cost, labels: &[Label]) -> usize {
        let rank = self.rank(cost, labels);
        self.kept.partition_point(|block| self.rank(block.cost, &block.labels) <= rank)
    }

    fn has_room_for(&self, cost: Cost, labels: &[Label]) -> bool {
        self.place_for(cost, labels) < MAX_LAYOUTS
    }

    fn add(&mut self, block: Block) {
        let is_whole = self.is_whole;
        let is_repeat =
            |other: &Block| other.component == block.component && (is_whole || other.labels == block.labels);
        let place = self.place_for(block.cost, &block.labels);
        if self.kept[..place].iter().any(is_repeat) {
            return;
        }
        self.kept.retain(|other| !is_repeat(other));
        self.kept.insert(place, block);
        self.kept.truncate(MAX_LAYOUTS);
    }
}

/// Joins two neighbouring blocks.
struct Joiner<'a> {
    first: &'a Block,
    second: &'a Block,
    usual: Option<Arrangement>,
    blocks: &'a mut LikeliestBlocks,
}

impl Joiner<'_> {
    fn join_in_every_way(&mut self) {
        let (first, second) = (self.first, self.second);
        let first_label = first.labels.split_last();
        let second_label = second.labels.split_last();

        if let (Some((a, first_rest)), Some((b, second_rest))) = (first_label, second_label)
            && are_opposite(a.place, b.place)
        {
            // The place that says more decides: "beside" and "on the right" is on the right.
            let shapes = || {
                if a.place == PartPlace::Beside {
                    place_against(&second.component, b.place, &first.component, false)
                } else {
                    place_against(&first.component, a.place, &second.component, true)
                }
            };
            self.add_all(shapes, first_rest, second_rest, 0);
        }
        if let Some((label, second_rest)) = second_label {
            let shapes = || place_against(&second.component, label.place, &first.component, false);
            // "tree and eye on top" more likely puts both on top than the eye above the tree.
            let cost = Cost::from(label.source == LabelSource::WordAfter) * LESS_USUAL;
            self.add_all(shapes, &first.labels, second_rest, cost);
        }
        if let Some((label, first_rest)) = first_label {
            let shapes = || place_against(&first.component, label.place, &second.component, true);
            self.add_all(shapes, first_rest, &second.labels, 0);
        }
        let usual = self.usual;
        let shapes = || without_labels(&first.component, &second.component, usual);
        self.add_all(shapes, &first.labels, &second.labels, 0);
    }

    /// Adds blocks with these shapes. Of the labels that are left, those that can speak of the
    /// joined block are passed on to it, and the others are lost.
    fn add_all(
        &mut self,
        shapes: impl FnOnce() -> Vec<(Component, Cost)>,
        first_labels: &[Label],
        second_labels: &[Label],
        cost: Cost,
    ) {
        let mut cost = cost + self.first.cost + self.second.cost;
        let mut labels = Vec::new();
        for (own_labels, reaching) in
            [(first_labels, LabelSource::WordBefore), (second_labels, LabelSource::WordAfter)]
        {
            for label in own_labels {
                if label.source == reaching && !labels.contains(label) {
                    labels.push(*label);
                } else if !labels.contains(label) {
                    cost += UNUSED_LABEL;
                }
            }
        }
        // Most joins are too unlikely to be kept, and making their shapes would take most of the time.
        if !self.blocks.has_room_for(cost, &labels) {
            return;
        }
        for (component, shape_cost) in shapes() {
            self.blocks.add(Block { component, labels: labels.clone(), cost: cost + shape_cost });
        }
    }
}

/// The shapes of two parts whose places are not given, each with its cost.
fn without_labels(
    first: &Component,
    second: &Component,
    usual: Option<Arrangement>,
) -> Vec<(Component, Cost)> {
    let mut shapes = Vec::new();
    let mut list_cost = 0;
    if let Some(arrangement) = usual {
        shapes.push((joined(arrangement, first, second), 0));
        list_cost = LESS_USUAL;
    }
    shapes.push((joined(Arrangement::Unspecified, first, second), list_cost));
    shapes.push((joined(Arrangement::Unspecified, second, first), list_cost + OTHER_ORDER));
    shapes
}

fn are_opposite(a: PartPlace, b: PartPlace) -> bool {
    use PartPlace::{Beside, Bottom, Inside, Left, Middle, Outside, Right, Top};
    let is_pair = |a, b| {
        matches!((a, b), (Left | Beside, Right) | (Beside, Left) | (Top, Bottom) | (Outside, Inside | Middle | PartPlace::Between))
            // People say 病字头里面, 走之底上面 and 广字旁下面, and mean the same by all.
            || matches!((a, b), (Outside, Top | Bottom | Right) | (Top | Bottom | Beside, Inside))
    };
    is_pair(a, b) || is_pair(b, a)
}

/// The shapes in which `part` is at `place`, and `other` has the rest of the room, each with its cost.
/// `part_is_first` says which was mentioned first.
fn place_against(
    part: &Component,
    place: PartPlace,
    other: &Component,
    part_is_first: bool,
) -> Vec<(Component, Cost)> {
    let around = |outer, inner| joined(Arrangement::ANY_ENCLOSURE, outer, inner);
    let mut shapes = match place {
        PartPlace::Left => vec![(joined(Arrangement::Row, part, other), 0)],
        PartPlace::Right => vec![(joined(Arrangement::Row, other, part), 0)],
        PartPlace::Top => vec![(joined(Arrangement::Column, part, other), 0)],
        PartPlace::Bottom => vec![(joined(Arrangement::Column, other, part), 0)],
        PartPlace::Beside | PartPlace::Corner => {
            // A radical that is named is mostly on the left. Otherwise the first to be mentioned is.
            let is_left = part_is_first || matches!(part, Component::Word(_));
            let (left, right) = if is_left { (part, other) } else { (other, part) };
            vec![
                (joined(Arrangement::Row, left, right), 0),
                (joined(Arrangement::Row, right, left), OTHER_ORDER),
            ]
        }
        PartPlace::Outside => return enclosed(part, other),
        PartPlace::Inside => return enclosed(other, part),
        PartPlace::Middle => return in_middle(part, other, part_is_first),
        PartPlace::Between => return between(part, other, part_is_first),
        PartPlace::TopRight => return vec![(joined(Arrangement::Enclosure('⿺'), other, part), 0)],
    };
    for (outer, inner) in [(part, other), (other, part)] {
        // 口 is typed for 囗 only where the sentence says "inside".
        let is_mouth = outer.likeliest_character().map(han::class_of) == Some('口');
        match encloses(outer) {
            Encloses::Always => shapes.push((around(outer, inner), 0)),
            Encloses::Sometimes if !is_mouth => shapes.push((around(outer, inner), OTHER_ORDER)),
            _ => {}
        }
    }
    shapes
}

/// People also say "inside" of what is under a roof such as 宀, and of a stroke that crosses a part.
fn enclosed(outer: &Component, inner: &Component) -> Vec<(Component, Cost)> {
    let mut shapes = vec![(joined(Arrangement::ANY_ENCLOSURE, outer, inner), 0)];
    for (typed, form) in ENCLOSING_FORMS {
        if *outer == Component::Character(typed) {
            shapes.push((joined(Arrangement::ANY_ENCLOSURE, &Component::Character(form), inner), 0));
        }
    }
    if encloses(outer) == Encloses::Never {
        shapes.push((joined(Arrangement::Column, outer, inner), OTHER_ORDER));
        shapes.push((joined(Arrangement::Overlay, outer, inner), OTHER_ORDER));
    }
    shapes
}

/// 两个男中间一个女 puts a part between two others. 门中间一个马 puts it inside one, and in
/// 左边木中间目右边心 it just comes next.
fn in_middle(part: &Component, other: &Component, part_is_first: bool) -> Vec<(Component, Cost)> {
    if let Component::Joined(arrangement, others) = other
        && others.len() % 2 == 0
        && !matches!(arrangement, Arrangement::Altered(_))
    {
        let mut parts = others.clone();
        parts.insert(others.len() / 2, part.clone());
        return vec![(Component::Joined(*arrangement, parts), 0)];
    }
    let (first, second) = if part_is_first { (part, other) } else { (other, part) };
    vec![
        (joined(Arrangement::ANY_ENCLOSURE, other, part), LESS_USUAL),
        (joined(Arrangement::Unspecified, first, second), LESS_USUAL),
    ]
}

/// 林の間に矛 puts a part between the two sides of one character.
fn between(part: &Component, other: &Component, part_is_first: bool) -> Vec<(Component, Cost)> {
    let mut shapes = in_middle(part, other, part_is_first);
    if let Component::Character(_) = other {
        let side = |side| Component::SideOf(side, Box::new(other.clone()));
        let row = vec![side(Side::Left), part.clone(), side(Side::Right)];
        shapes.insert(0, (Component::Joined(Arrangement::Row, row), 0));
    }
    shapes
}

fn encloses(component: &Component) -> Encloses {
    component.likeliest_character().map_or(Encloses::Never, han::encloses_in_sentences)
}

/// A list inside a list says no more than one longer list, so they are made one.
fn joined(arrangement: Arrangement, first: &Component, second: &Component) -> Component {
    let mut parts = Vec::new();
    for operand in [first, second] {
        match operand {
            Component::Joined(Arrangement::Unspecified, inner) if arrangement == Arrangement::Unspecified => {
                parts.extend_from_slice(inner);
            }
            _ => parts.push(operand.clone()),
        }
    }
    Component::Joined(arrangement, parts)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn any_block() -> impl Strategy<Value = Block> {
        let label = Label { place: PartPlace::Left, source: LabelSource::Name };
        (prop::char::range('a', 'f'), 0..3usize, 0..12u32).prop_map(move |(part, label_count, cost)| Block {
            component: Component::Character(part),
            labels: vec![label; label_count],
            cost,
        })
    }

    fn summary(block: &Block) -> (Component, usize, Cost) {
        (block.component.clone(), block.labels.len(), block.cost)
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_kept_blocks_are_the_first_different_ones_of_all_in_order(
            blocks in prop::collection::vec(any_block(), 0..30),
            is_whole: bool,
        ) {
            let mut likeliest = LikeliestBlocks::new(is_whole);
            for block in &blocks {
                if likeliest.has_room_for(block.cost, &block.labels) {
                    likeliest.add(block.clone());
                }
            }

            let mut sorted = blocks;
            sorted.sort_by_key(|block| block.cost + if is_whole { cost_unused(&block.labels) } else { 0 });
            let mut seen = std::collections::HashSet::new();
            sorted.retain(|block| {
                seen.insert((block.component.clone(), if is_whole { 0 } else { block.labels.len() }))
            });
            let expected: Vec<_> = sorted.iter().take(MAX_LAYOUTS).map(summary).collect();
            prop_assert_eq!(likeliest.kept.iter().map(summary).collect::<Vec<_>>(), expected);
        }
    }
}
