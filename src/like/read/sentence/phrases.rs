//! Gathers the tokens of a sentence into phrases: each a part, with the places that it was given.
//!
//! Counts, sides and edits are applied here, so 上面两个木 and 把陪的阝换成氵 are each one phrase.
//! How the phrases lie together is for `layout`.

use super::keyword::{Edit, Keyword, PartPlace};
use super::letters::Letters;
use super::lexicon::Vocabulary;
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
    pub place: PartPlace,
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
    /// How many copies of a part the component is.
    count: u8,
    /// Whether it is said to be in the phrase before, as 未 is in 魅の未.
    is_piece: bool,
    /// Whether a pause has come before it, and after the first phrase.
    follows_pause: bool,
}

impl Phrase {
    pub fn new(component: Component, labels: Vec<Label>) -> Phrase {
        Phrase { component, labels, count: 1, is_piece: false, follows_pause: false }
    }

    /// Whether a word gives its place, and not just its name.
    fn is_placed(&self) -> bool {
        self.labels.iter().any(|label| label.source != LabelSource::Name)
    }

    fn forget_place_of_name(&mut self) {
        self.labels.retain(|label| label.source != LabelSource::Name);
    }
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
    /// Whether there are such words, even of those that cost nothing.
    pub has_unused_words: bool,
    /// Whether some word is used that the phrases can only roughly follow, as の旧字 is.
    pub is_loose: bool,
}

impl Phrases {
    pub fn place_of_only_phrase(&self) -> Option<PartPlace> {
        let [phrase] = &self.phrases[..] else { return None };
        Some(phrase.labels.last()?.place)
    }

    /// Whether a count or an edit has nothing to apply to, or the only part has a place and nothing to be placed by.
    pub fn has_idle_word(&self) -> bool {
        self.cost >= DANGLING || matches!(&self.phrases[..], [only] if only.is_placed())
    }

    fn add_unused_word(&mut self, cost: Cost) {
        self.cost += cost;
        self.has_unused_words = true;
    }
}

/// What has been said of the part that is yet to come.
#[derive(Default)]
struct Pending {
    labels: Vec<Label>,
    count: Option<u8>,
    side: Option<Side>,
    is_other_form: bool,
    is_piece: bool,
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
    has_paused: bool,
    is_note: bool,
    is_japanese: bool,
}

pub fn gather(tokens: &[&Token], roles: &[Role], letters: &Letters<'_>) -> Phrases {
    let is_japanese = letters.language == Vocabulary::Japanese;
    let mut gatherer = Gatherer { is_note: letters.is_note, is_japanese, ..Gatherer::default() };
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
        self.result.is_loose |= is_loose(keyword, role);
        match keyword {
            Keyword::Place(PartPlace::TopRight) if !self.is_note => self.take_place(PartPlace::Corner, role),
            Keyword::Place(place) | Keyword::Half(place) | Keyword::Toward(place) => {
                self.take_place(place, role)
            }
            Keyword::Radical(Some(place)) if role == Role::SideOfLast => {
                self.take_place(if place == PartPlace::Beside { PartPlace::Left } else { place }, role);
                self.make_last_a_radical(Some(place), token);
            }
            Keyword::Radical(place) => self.make_last_a_radical(place, token),
            Keyword::OtherForm => self.pending.is_other_form = true,
            Keyword::OtherFormAfter => self.change_last(guesses::in_other_spelling),
            Keyword::Layout(arrangement) => self.result.layout = Some(arrangement),
            Keyword::Edit(edit) => {
                self.edits.push(PlacedEdit { edit, after_phrases: self.result.phrases.len() })
            }
            Keyword::Of => self.pending.is_piece = true,
            Keyword::Pause => self.has_paused = !self.result.phrases.is_empty(),
            _ => {}
        }
    }

    fn add_part(&mut self, mention: &Mention) {
        let Pending { mut labels, count, side, is_other_form, is_piece } = std::mem::take(&mut self.pending);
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
        let count = count.unwrap_or(1);
        let component = repeated(component, count);
        self.result.phrases.push(Phrase {
            component,
            labels,
            count,
            is_piece,
            follows_pause: self.has_paused,
        });
    }

    fn take_count(&mut self, number: u8, follows_part: bool) {
        if follows_part && !self.result.phrases.is_empty() {
            self.repeat_last(number);
        } else if self.pending.count.replace(number).is_some() {
            self.result.add_unused_word(DANGLING);
        }
    }

    /// Copies are not copied again, since their number would grow without bound.
    fn repeat_last(&mut self, number: u8) {
        match self.result.phrases.last_mut() {
            Some(last) if last.count == 1 => {
                last.count = number;
                self.change_last(|component| repeated(component, number));
            }
            _ => self.result.add_unused_word(DANGLING),
        }
    }

    fn take_place(&mut self, place: PartPlace, role: Role) {
        // An "of" before a place belongs to that.
        self.pending.is_piece = false;
        let after = Label { place, source: LabelSource::WordAfter };
        let phrases = &mut self.result.phrases;
        match (role, place.as_side(), &mut phrases[..]) {
            (Role::PlaceOfNext, ..) => {
                self.pending.labels.push(Label { place, source: LabelSource::WordBefore })
            }
            (Role::PlaceOfLast, _, [.., phrase]) | (Role::PlaceOfLastButOne, _, [.., phrase, _]) => {
                phrase.labels.insert(0, after);
            }
            // Only English puts a side before its character, and no note is in English.
            (Role::SideOfNext, side, _) if !self.is_note => self.pending.side = side,
            (Role::SideOfLast, Some(side), [.., last]) => {
                last.forget_place_of_name();
                let whole = std::mem::replace(&mut last.component, Component::Unknown);
                let component = self.side_of(side, whole);
                self.change_last(|_| component);
            }
            (Role::RemovedSide, Some(side), [.., last]) => {
                let component = Component::SideOf(side, Box::new(last.component.clone()));
                phrases.push(Phrase::new(component, Vec::new()));
            }
            _ => self.result.has_unused_words = true,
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

    fn make_last_a_radical(&mut self, place: Option<PartPlace>, suffix: &Token) {
        let Some(last) = self.result.phrases.last_mut() else { return };
        // A note's 金へん or 金偏 is just 金, but 金字旁 may be simplified.
        let is_as_typed = self.is_note && (self.is_japanese || suffix.span.len() == 1);
        if self.last_count.is_none()
            && !is_as_typed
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
            self.repeat_last(number);
            self.result.add_unused_word(DANGLING / 2);
        }
        // Each edit makes one phrase of several, which moves the later edits.
        let mut merged = 0;
        for PlacedEdit { edit, after_phrases } in std::mem::take(&mut self.edits) {
            let before = self.result.phrases.len();
            if self.apply(edit, after_phrases.saturating_sub(merged)).is_none() {
                self.result.add_unused_word(DANGLING);
            }
            merged += before - self.result.phrases.len();
        }
        if self.is_note {
            self.finish_note();
        }
        self.result
    }

    /// Finds the words of a note that have come to nothing, and lets its words for places overrule its names.
    fn finish_note(&mut self) {
        let phrases = &mut self.result.phrases;
        // A piece that no edit has changed is only talked about, and so is a part in a remark.
        let is_idle = |phrase: &Phrase| phrase.is_piece || (phrase.follows_pause && !phrase.is_placed());
        let is_placed_alone = matches!(&phrases[..], [only] if only.is_placed());
        let awaits_part =
            self.pending.is_piece || self.pending.is_other_form || !self.pending.labels.is_empty();
        self.result.has_unused_words |= phrases.iter().any(is_idle) || is_placed_alone || awaits_part;
        self.result.is_loose |= phrases.iter().any(|phrase| phrase.follows_pause);

        for index in 0..phrases.len() {
            if phrases[index..].iter().take(2).any(Phrase::is_placed) {
                phrases[index].forget_place_of_name();
            }
        }
    }

    /// Applies an edit whose word comes after so many phrases. Returns `None` if it lacks an operand.
    fn apply(&mut self, edit: Edit, position: usize) -> Option<()> {
        // These are the indices of the removed part and its replacement, and of the phrase after all the operands.
        let (removed, replacement, end) = match edit {
            Edit::Without => (position, None, position + 1),
            Edit::Removed => (position.checked_sub(1)?, None, position),
            Edit::Replaced | Edit::Is => (position.checked_sub(1)?, Some(position), position + 1),
            Edit::Became => (position.checked_sub(2)?, Some(position - 1), position),
            Edit::Replacing => (position, Some(position + 1), position + 2),
            Edit::Instead => (position, Some(position.checked_sub(1)?), position + 1),
        };
        let phrases = &self.result.phrases;
        phrases.get(end - 1)?;
        if edit == Edit::Is && !phrases[removed].is_piece {
            return None;
        }
        let first_operand = removed.min(replacement.unwrap_or(removed));
        // A note's 「琴」の二つの「王」に代えて「木」 has a 木 for each 王.
        let replacement = replacement.map(|index| match &phrases[index] {
            Phrase { component, count: 1, .. } if self.is_note => {
                repeated(component.clone(), phrases[removed].count)
            }
            phrase => phrase.component.clone(),
        });
        // In 「瞬」の「絹のつくり」に代えて, the side is not that of the whole.
        let may_hold_whole = if self.is_note { removed == 0 } else { removed == first_operand };

        let (start, whole, part) = match (&phrases[removed].component, edit) {
            // 河的左边换成口 has its whole inside the removed part.
            (side @ Component::SideOf(_, whole), _) if edit != Edit::Without && may_hold_whole => {
                (removed, (**whole).clone(), side.clone())
            }
            // 霍去掉雨换成艹 fills the gap that the last edit left.
            (Component::Joined(Arrangement::Altered(SUBTRACTION), operands), Edit::Replaced)
                if may_hold_whole =>
            {
                (removed, operands[0].clone(), operands[1].clone())
            }
            (part, _) => {
                let start = first_operand.checked_sub(1)?;
                (start, phrases[start].component.clone(), part.clone())
            }
        };

        self.result.has_unused_words |= phrases[start + 1..end].iter().any(Phrase::is_placed);
        self.note_altered(&whole);
        let component = match replacement {
            // The dictionary itself describes some characters with this operator, such as 冇.
            None if !self.is_note => Component::Joined(Arrangement::Altered(SUBTRACTION), vec![whole, part]),
            replacement => Component::subtraction(whole, part, replacement),
        };
        self.result.phrases[start].component = component;
        self.result.phrases[start].forget_place_of_name();
        self.result.phrases.drain(start + 1..end);
        Some(())
    }
}

/// Whether a word in this role can only be followed roughly, or by a guess.
fn is_loose(keyword: Keyword, role: Role) -> bool {
    match keyword {
        Keyword::OtherForm | Keyword::OtherFormAfter | Keyword::Layout(_) => true,
        Keyword::Place(place) => matches!(place, PartPlace::Beside | PartPlace::Middle),
        // 胡のへんに木 more likely takes a side of 胡 than puts 木 on its left.
        Keyword::Half(_) => role == Role::PlaceOfNext,
        _ => false,
    }
}

fn repeated(component: Component, count: u8) -> Component {
    if count == 1 {
        return component;
    }
    // The dictionary doesn't spell 灬 as four of one dot.
    if let (4, Some(fire)) = (count, guesses::dots(&component, count)) {
        return guesses::named_part("dots", &Vec::from_iter(fire.chars()));
    }
    Component::Joined(Arrangement::Unspecified, vec![component; count.into()])
}
