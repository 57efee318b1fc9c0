//! Takes a part out of a figure, and perhaps puts another in its place.
//!
//! The part is often no node of the whole, so its pieces are found as a description's are in an entry.

use super::align::{Alignment, Grain, Sought, State};
use super::costs::{CRUMB, GUESS};
use super::description::Joint;
use super::draw::type_named;
use super::figure::{Figure, Node, Role, Word};
use crate::profile::NO_CLASS;

/// One figure for the first place where the part is, and one for the last.
pub fn subtract(whole: &Figure, part: &Figure, other: Option<&Figure>, words: &[Word]) -> Vec<Figure> {
    let mut sought = Sought::new(part.clone(), words);
    let mut alignment = Alignment::default();
    let mut cuts: Vec<(Vec<usize>, u32)> = Vec::new();
    for bias in [0, 256] {
        sought.leaning = Some(bias);
        alignment.pair_parts(&sought, whole, Grain::Fine);
        let cut = find_cut(&alignment, &sought.figure, whole);
        cuts.extend((cuts.first() != Some(&cut)).then_some(cut));
    }
    let rebuild = |(removed, doubt): &(Vec<usize>, u32)| {
        let gap = removed.iter().copied().max_by_key(|&id| whole.nodes[id].ink).unwrap_or(usize::MAX);
        let mut figure = Figure::default();
        Cut { whole, removed, gap, other }.add(0, &mut figure);
        if figure.nodes.is_empty() {
            figure.add_leaf(Node { role: Role::Unknown, ink: 1, ..Node::joining(Joint::Loose) });
        }
        if let Some(other) = other.filter(|_| removed.is_empty()) {
            let rest = std::mem::take(&mut figure);
            figure.open(Node::joining(Joint::Loose));
            [&rest, other].into_iter().for_each(|part| figure.add_copy(part, 0));
            figure.close();
        }
        type_named(&mut figure, 0);
        figure.doubt = whole.doubt + part.doubt + other.map_or(0, |other| other.doubt) + doubt;
        figure
    };
    cuts.iter().map(rebuild).collect()
}

/// The nodes to remove, and the doubt in that.
fn find_cut(alignment: &Alignment, part: &Figure, whole: &Figure) -> (Vec<usize>, u32) {
    let mut removed: Vec<usize> = alignment.pieces.iter().map(|piece| piece.found).collect();
    let lacking = alignment.lacking(part).map(|id| part.nodes[id].ink).sum::<u32>();
    let is_crumb = |id: &usize| whole.nodes[*id].ink <= 2;
    if lacking == 0 && (removed.len() == 1 || !removed.iter().all(is_crumb) || part.ink() <= 4) {
        return (removed, alignment.pieces.iter().map(|piece| piece.cost).sum::<u32>().min(GUESS));
    }
    // The part is drawn otherwise here. Take the node that has most of what was found, and is about its size.
    let misfit = |id: usize| {
        let found: u32 = removed
            .iter()
            .filter(|found| whole.span(id).contains(found))
            .map(|&found| whole.nodes[found].ink)
            .sum();
        let is_inside_piece = alignment.found[id] == State::Used && !removed.contains(&id);
        2 * whole.nodes[id].ink.abs_diff(part.ink())
            + (part.ink().saturating_sub(found)) * 2
            + 100 * u32::from(is_inside_piece)
            + u32::from(whole.nodes[id].parent != 0)
    };
    match (1..whole.nodes.len()).min_by_key(|&id| misfit(id)) {
        Some(id)
            if misfit(id)
                <= 3 * lacking + CRUMB * removed.iter().filter(|id| is_crumb(id)).count() as u32 / 2 =>
        {
            removed = vec![id]
        }
        _ => {}
    }
    (removed, GUESS)
}

struct Cut<'a> {
    whole: &'a Figure,
    removed: &'a [usize],
    /// The removed node whose place `other` takes.
    gap: usize,
    other: Option<&'a Figure>,
}

impl Cut<'_> {
    fn keeps_any(&self, id: usize) -> bool {
        match self.removed.contains(&id) {
            true => id == self.gap && self.other.is_some(),
            false => self.whole.is_leaf(id) || self.whole.children(id).any(|child| self.keeps_any(child)),
        }
    }

    fn add(&self, id: usize, figure: &mut Figure) {
        if self.removed.contains(&id) {
            return self
                .other
                .into_iter()
                .filter(|_| id == self.gap)
                .for_each(|other| figure.add_copy(other, 0));
        }
        if !self.removed.iter().any(|removed| self.whole.span(id).contains(removed)) {
            return figure.add_copy(self.whole, id);
        }
        let kept: Vec<usize> = self.whole.children(id).filter(|&child| self.keeps_any(child)).collect();
        (kept.len() > 1).then(|| {
            figure.open(Node { class: NO_CLASS, form: None, role: Role::Inner, ..self.whole.nodes[id] })
        });
        kept.iter().for_each(|&child| self.add(child, figure));
        (kept.len() > 1).then(|| figure.close());
    }
}
