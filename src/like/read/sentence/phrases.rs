//! Gathers the tokens of a sentence into phrases: each a part, with the places that it was given.
//!
//! Counts, sides and edits are applied here, so 上面两个木 and 把陪的阝换成氵 are each one phrase.
//! How the phrases lie together is for `layout`.

use super::keyword::{Edit, Keyword, Place};
use super::roles::Role;
use super::token::{Meaning, Mention, Token};
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Component};
use crate::like::read::guesses;
use crate::model::ids::{SUBTRACTION, Side};

/// The cost of a count or an edit that has no part to apply to.
const DANGLING: Cost = 9;
/// A part that has a name of its own is seldom cut further.
const SIDE_OF_NAMED_PART: Cost = 6;

/// A place that was given to a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub place: Place,
    pub source: LabelSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelSource {
    /// A word before the phrase, which may reach over the phrases after it too: 上面一个木一个目.
    WordBefore,
    /// A word after the phrase, which may reach back over those before: "tree and eye on top".
    WordAfter,
    /// The radical's name, which speaks of that radical alone.
    Name,
}

#[derive(Clone, Debug)]
pub struct Phrase {
    pub component: Component,
    /// The places from the widest to the nearest. In 右边上面一个人, they are right and then top.
    pub labels: Vec<Label>,
}

/// All that a sentence says.
#[derive(Default)]
pub struct Phrases {
    pub phrases: Vec<Phrase>,
    /// How the parts lie where no place says otherwise.
    pub layout: Option<Arrangement>,
    /// The characters that the sentence changes or takes a side of. None of them is the answer.
    pub altered: Vec<char>,
    /// The cost of the words that could not be used.
    pub cost: Cost,
}

/// What has been said of the part that is yet to come.
#[derive(Default)]
struct Pending {
    labels: Vec<Label>,
    count: Option<u8>,
    side: Option<Side>,
    is_other_form: bool,
}

/// An edit, and how many phrases came before its word.
struct PlacedEdit {
    edit: Edit,
    after_phrases: usize,
}

#[derive(Default)]
struct Gatherer {
    result: Phrases,
    pending: Pending,
    edits: Vec<PlacedEdit>,
    /// The last phrase is of several copies of a part, so a radical's suffix belongs to each.
    last_count: Option<u8>,
}

pub fn gather(tokens: &[&Token], roles: &[Role]) -> Phrases {
    let mut gatherer = Gatherer::default();
    for (token, &role) in tokens.iter().zip(roles) {
        gatherer.take(token, role);
    }
    gatherer.finish()
}

impl Gatherer {
    fn take(&mut self, token: &Token, role: Role) {
        let keyword = match &token.meaning {
            Meaning::Part(mention) => return self.add_part(mention),
            Meaning::Count { number, follows_part } => return self.take_count(*number, *follows_part),
            Meaning::SetAside => return,
            Meaning::Keyword(keyword) => *keyword,
        };
        match keyword {
            Keyword::Place(place) | Keyword::Half(place) | Keyword::Toward(place) => {
                self.take_place(place, role)
            }
            Keyword::Radical(Some(place)) if role == Role::SideOfLast => {
                self.take_place(if place == Place::Beside { Place::Left } else { place }, role);
                self.make_last_a_radical(Some(place));
            }
            Keyword::Radical(place) => self.make_last_a_radical(place),
            Keyword::OtherForm => self.pending.is_other_form = true,
            Keyword::OtherFormAfter => self.change_last(guesses::in_other_spelling),
            Keyword::Layout(arrangement) => self.result.layout = Some(arrangement),
            Keyword::Edit(edit) => {
                self.edits.push(PlacedEdit { edit, after_phrases: self.result.phrases.len() })
            }
            _ => {}
        }
    }

    fn add_part(&mut self, mention: &Mention) {
        let Pending { mut labels, count, side, is_other_form } = std::mem::take(&mut self.pending);
        let mut component = mention.component.clone();
        if is_other_form {
            component = guesses::in_other_spelling(component);
        }
        if let Some(side) = side {
            component = self.side_of(side, component);
        } else if let Some(place) = mention.place {
            labels.push(Label { place, source: LabelSource::Name });
        }
        self.last_count = count;
        self.result.phrases.push(Phrase { component: repeated(component, count.unwrap_or(1)), labels });
    }

    fn take_count(&mut self, number: u8, follows_part: bool) {
        if follows_part && !self.result.phrases.is_empty() {
            self.change_last(|component| repeated(component, number));
            return;
        }
        if self.pending.count.replace(number).is_some() {
            self.result.cost += DANGLING;
        }
    }

    fn take_place(&mut self, place: Place, role: Role) {
        let after = Label { place, source: LabelSource::WordAfter };
        let phrases = &mut self.result.phrases;
        match (role, place.as_side(), &mut phrases[..]) {
            (Role::PlaceOfNext, ..) => {
                self.pending.labels.push(Label { place, source: LabelSource::WordBefore })
            }
            (Role::PlaceOfLast, _, [.., phrase]) | (Role::PlaceOfLastButOne, _, [.., phrase, _]) => {
                phrase.labels.insert(0, after);
            }
            (Role::SideOfNext, side, _) => self.pending.side = side,
            (Role::SideOfLast, Some(side), [.., last]) => {
                last.labels.retain(|label| label.source != LabelSource::Name);
                let whole = std::mem::replace(&mut last.component, Component::Unknown);
                let component = self.side_of(side, whole);
                self.change_last(|_| component);
            }
            (Role::RemovedSide, Some(side), [.., last]) => {
                let component = Component::SideOf(side, Box::new(last.component.clone()));
                phrases.push(Phrase { component, labels: Vec::new() });
            }
            _ => {}
        }
    }

    fn side_of(&mut self, side: Side, whole: Component) -> Component {
        if matches!(whole, Component::Word(_)) {
            self.result.cost += SIDE_OF_NAMED_PART;
        }
        self.note_altered(&whole);
        Component::SideOf(side, Box::new(whole))
    }

    fn note_altered(&mut self, whole: &Component) {
        if let Component::Character(c) = whole {
            self.result.altered.push(*c);
        }
    }

    fn make_last_a_radical(&mut self, place: Option<Place>) {
        let Some(last) = self.result.phrases.last_mut() else { return };
        if self.last_count.is_none()
            && let Component::Character(c) = last.component
        {
            last.component = guesses::radical_named_after(c);
        }
        let has_own_place = last.labels.iter().any(|label| label.source == LabelSource::Name);
        if let Some(place) = place
            && !has_own_place
        {
            last.labels.push(Label { place, source: LabelSource::Name });
        }
    }

    fn change_last(&mut self, change: impl FnOnce(Component) -> Component) {
        if let Some(last) = self.result.phrases.last_mut() {
            last.component = change(std::mem::replace(&mut last.component, Component::Unknown));
        }
    }

    fn finish(mut self) -> Phrases {
        // A count with no part after it is one of the last part, as in 木3个.
        if let Some(number) = self.pending.count.take() {
            self.change_last(|component| repeated(component, number));
            self.result.cost += DANGLING / 2;
        }
        // Each edit makes one phrase of several, which moves the later edits.
        let mut merged = 0;
        for PlacedEdit { edit, after_phrases } in std::mem::take(&mut self.edits) {
            let before = self.result.phrases.len();
            if self.apply(edit, after_phrases.saturating_sub(merged)).is_none() {
                self.result.cost += DANGLING;
            }
            merged += before - self.result.phrases.len();
        }
        self.result
    }

    /// Applies an edit whose word comes after so many phrases. Returns `None` if it lacks an operand.
    fn apply(&mut self, edit: Edit, position: usize) -> Option<()> {
        // These are the indices of the removed part and its replacement, and of the phrase after all the operands.
        let (removed, replacement, end) = match edit {
            Edit::Without => (position, None, position + 1),
            Edit::Removed => (position.checked_sub(1)?, None, position),
            Edit::Replaced => (position.checked_sub(1)?, Some(position), position + 1),
            Edit::Became => (position.checked_sub(2)?, Some(position - 1), position),
            Edit::Replacing => (position, Some(position + 1), position + 2),
            Edit::Instead => (position, Some(position.checked_sub(1)?), position + 1),
        };
        let phrases = &self.result.phrases;
        phrases.get(end - 1)?;
        let first_operand = removed.min(replacement.unwrap_or(removed));
        let replacement = replacement.map(|index| phrases[index].component.clone());

        let (start, whole, part) = match (&phrases[removed].component, edit) {
            // 河的左边换成口 has its whole inside the removed part.
            (side @ Component::SideOf(_, whole), _) if edit != Edit::Without && removed == first_operand => {
                (removed, (**whole).clone(), side.clone())
            }
            // 霍去掉雨换成艹 fills the gap that the last edit left.
            (Component::Joined(Arrangement::Altered(SUBTRACTION), operands), Edit::Replaced) => {
                (removed, operands[0].clone(), operands[1].clone())
            }
            (part, _) => {
                let start = first_operand.checked_sub(1)?;
                (start, phrases[start].component.clone(), part.clone())
            }
        };

        self.note_altered(&whole);
        let component = match replacement {
            Some(replacement) => Component::subtraction(whole, part, Some(replacement)),
            // The dictionary itself describes some characters with this operator, such as 冇.
            None => Component::Joined(Arrangement::Altered(SUBTRACTION), vec![whole, part]),
        };
        self.result.phrases[start].component = component;
        self.result.phrases[start].labels.retain(|label| label.source != LabelSource::Name);
        self.result.phrases.drain(start + 1..end);
        Some(())
    }
}

fn repeated(component: Component, count: u8) -> Component {
    if count == 1 {
        return component;
    }
    Component::Joined(Arrangement::Unspecified, vec![component; count.into()])
}
