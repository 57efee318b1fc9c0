//! Puts together the elements that the writing order splits, as it does the 囗 of 園.

use super::Group;

pub fn join_pieces(character: &mut Group) {
    join_siblings(character);
    name_once(character, &mut Vec::new());
    prune(character);
}

impl Group {
    /// Whether this is a later piece of the element that `earlier` starts.
    fn continues(&self, earlier: &Group) -> bool {
        self.is_later_piece()
            && earlier.piece.is_some()
            && self.element == earlier.element
            && self.number == earlier.number
    }

    fn is_later_piece(&self) -> bool {
        self.element.is_some() && self.piece.as_ref().is_some_and(|piece| piece != "1")
    }

    /// An unnamed group around a single other only gives it a position.
    fn unwrapped(mut self) -> Group {
        while self.element.is_none() && self.inner.len() == 1 {
            let only = self.inner.remove(0);
            self = Group { position: self.position.or(only.position), ..only };
        }
        self
    }
}

fn join_siblings(group: &mut Group) {
    let mut joined: Vec<Group> = Vec::new();
    for sibling in
        lift_enclosing_pieces(std::mem::take(&mut group.inner).into_iter().map(Group::unwrapped).collect())
    {
        let count = joined.len();
        match joined.iter_mut().enumerate().rfind(|(_, earlier)| sibling.continues(earlier)) {
            Some((place, earlier)) => {
                earlier.is_interrupted |= place + 1 < count;
                earlier.position = earlier.position.take().or(sibling.position);
                earlier.inner.extend(sibling.inner);
            }
            None => joined.push(sibling),
        }
    }
    joined.iter_mut().for_each(join_siblings);
    group.inner = joined;
}

/// The 衣 of 哀 has one piece at the top, and the other with 口 in an unnamed group at the bottom.
/// Such a group is dissolved, so that the pieces meet, and enclose what was between them.
fn lift_enclosing_pieces(siblings: Vec<Group>) -> Vec<Group> {
    let are_pieces = |a: &Group, b: &Group| a.shape().is_some() && (a.continues(b) || b.continues(a));
    let hides_piece = |wrapper: &Group| {
        wrapper.element.is_none()
            && wrapper.inner.iter().any(|inner| siblings.iter().any(|sibling| are_pieces(inner, sibling)))
    };
    siblings
        .iter()
        .flat_map(|sibling| if hides_piece(sibling) { sibling.inner.clone() } else { vec![sibling.clone()] })
        .collect()
}

/// Other pieces in different groups can't be joined, so the first alone keeps the element's name.
fn name_once(group: &mut Group, started: &mut Vec<Group>) {
    if started.iter().any(|earlier| group.continues(earlier)) {
        group.element = None;
    } else if group.piece.is_some() {
        // What is in one piece is not all of the element.
        if group.inner.len() == 1 {
            group.inner.push(Group::default());
        }
        let Group { element, piece, number, .. } = &*group;
        started.push(Group {
            element: element.clone(),
            piece: piece.clone(),
            number: number.clone(),
            ..Group::default()
        });
    }
    group.inner.iter_mut().for_each(|inner| name_once(inner, started));
}

/// Drops the divisions that have no name in them. Returns whether the group has one.
fn prune(group: &mut Group) -> bool {
    let named = group.inner.iter_mut().map(prune).filter(|&named| named).count();
    if named == 0 {
        group.inner.clear();
    }
    // An element that holds only itself, as when a piece is wrapped twice, is one element.
    while let [only] = &mut group.inner[..]
        && (only.element.is_none() || only.element == group.element)
    {
        group.inner = std::mem::take(&mut only.inner);
    }
    named > 0 || group.element.is_some()
}
