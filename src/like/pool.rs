//! A dictionary, made ready for descriptions.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use super::description::{Description, Joint, Shape};
use super::figure::Figure;
use super::splits::{Han, Splits, add_part};
use super::votes::Holders;
use crate::dict::Loaded;
use crate::eids::Text;
use crate::han::{self, Condition};
use crate::index::{IdSet, Index, PartId, Parts};
use crate::profile::{CharacterFacts, Class, Profile, numbered_name};

/// The entries that have a part are remembered until they fill this much.
const MAX_REMEMBERED_BYTES: usize = 48 << 20;

const MAX_DESCRIBED_NODES: usize = 300;

/// Something that an entry may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sign {
    Form(char),
    Once(Class),
    Twice(Class),
}

pub struct CandidatePool<'a> {
    pub(super) table: Parts<'a>,
    splits: &'a Splits<'a>,
    is_built_in: bool,
    profile: Cow<'static, [u8]>,
    /// Each leaf that the built-in dictionary splits, with its root there.
    borrowed: Vec<(PartId, PartId)>,
    /// By entry, all ones if it may be an answer. Empty if all may.
    pub(super) eligible: Vec<u8>,
    remembered: HashMap<Sign, Rc<Holders>>,
    remembered_bytes: usize,
}

/// The parts that are, at their tops, what the sign asks for.
fn bearers(table: &Parts<'_>, sign: Sign, names: &[(Class, &str)]) -> IdSet {
    let class = match sign {
        Sign::Form(form) => {
            return table
                .near_head(Text::Char(form))
                .filter(|&id| Han.identify(table.head(id)).0 == Some(form))
                .collect();
        }
        Sign::Once(class) | Sign::Twice(class) => class,
    };
    let forms = char::from_u32(class).into_iter().flat_map(han::forms_of).map(Text::Char);
    let numbered = numbered_name(class);
    let name = numbered.as_deref().or_else(|| Some(names.iter().find(|name| name.0 == class)?.1));
    let near = forms.chain(name.map(Text::new)).flat_map(|head| table.near_head(head));
    near.filter(|&id| Han.identify(table.head(id)).1 == class).collect()
}

impl<'a> CandidatePool<'a> {
    /// `None` unless the dictionary has a table of parts.
    pub fn new(dictionary: &'a Loaded, splits: &'a Splits<'a>, conditions: &[Condition]) -> Option<Self> {
        let (table, is_built_in) =
            (dictionary.parts()?, dictionary.index.as_ref().is_ok_and(Index::is_textless));
        let mut borrowed = Vec::new();
        let profile = if is_built_in && table.all().len() == splits.table.all().len() {
            Cow::Borrowed(Splits::PROFILE)
        } else {
            Cow::Owned(Profile::bytes_of(&table, &Han, |leaf, c| {
                let root = splits.forms(c).next().filter(|_| !is_built_in)?;
                borrowed.push((leaf, root));
                Some(splits.profile().tally(splits.table.entry_of(root) as usize))
            }))
        };
        let mut eligible = Vec::new();
        if !is_built_in || !conditions.is_empty() {
            let accepts = |head: Text<'_>| conditions.iter().all(|condition| condition.accepts(head));
            let roots = table.roots();
            eligible.extend(
                roots.iter().map(|root| if table.head(root).is_some_and(accepts) { u8::MAX } else { 0 }),
            );
        }
        let remembered = HashMap::default();
        Some(CandidatePool {
            table,
            splits,
            is_built_in,
            profile,
            borrowed,
            eligible,
            remembered,
            remembered_bytes: 0,
        })
    }

    pub(super) fn profile(&self) -> Profile<'_> {
        Profile::from_bytes(&self.profile)
    }

    pub(super) fn head(&self, entry: u32) -> Option<Text<'a>> {
        self.table.head(self.table.root_of(entry))
    }

    /// Of the entries that are sound, with their numbers.
    pub fn heads(&self) -> impl Iterator<Item = (u32, Option<Text<'a>>)> {
        let sound: Vec<PartId> = self.table.roots().without(&self.table.faults()).iter().collect();
        sound.into_iter().map(|root| (self.table.entry_of(root), self.table.head(root)))
    }

    /// From now on, only the entries that are admitted may be answers.
    pub fn bar_all(&mut self) {
        self.eligible = vec![0; self.profile().inks.len()];
    }

    pub fn admit(&mut self, entry: u32) {
        self.eligible[entry as usize] = u8::MAX;
    }

    /// What an entry says of its character. `None` if it says nothing.
    pub fn describe(&self, entry: u32) -> Option<Description> {
        let mut budget = MAX_DESCRIBED_NODES;
        let shape = self.shape_of(self.table.root_of(entry), &mut budget);
        let is_name = match shape {
            Shape::Character(c) => Han.strokes(c).is_none(),
            _ => matches!(shape, Shape::Entity(_) | Shape::Unknown),
        };
        let bytes = 4 * (MAX_DESCRIBED_NODES - budget);
        (!is_name).then_some(Description { shape, warnings: Vec::new(), is_partial: budget == 0, bytes })
    }

    /// A part that the built-in dictionary knows stays closed, as a person would have given it.
    fn shape_of(&self, id: PartId, budget: &mut usize) -> Shape {
        let (head, row) = (self.table.head(id), self.table.row(id));
        let form = Han.identify(head).0;
        let is_known = id < self.table.root_of(0) && form.is_some_and(|c| Han.strokes(c).is_some());
        *budget = budget.saturating_sub(1);
        match (form, head, row.children()) {
            (Some(c), _, children) if is_known || children.is_empty() => Shape::Character(c),
            (None, Some(name @ Text::Long(_)), []) => Shape::Entity(name.to_string()),
            (.., children) if children.is_empty() || *budget == 0 => Shape::Unknown,
            (.., children) => {
                match (row.operator.character().map_or(Joint::Loose, Joint::of_operator), children) {
                    (Joint::Loose, &[only]) => self.shape_of(only, budget),
                    (joint, _) => Shape::Joined(
                        joint,
                        children.iter().map(|&child| self.shape_of(child, budget)).collect(),
                    ),
                }
            }
        }
    }

    pub(super) fn draw_entry(&self, entry: u32, figure: &mut Figure) {
        figure.clear();
        add_part(
            &self.table,
            self.table.root_of(entry),
            (!self.is_built_in).then_some(self.splits),
            0,
            figure,
        );
        figure.lay_out();
    }

    /// `names` has the classes that are no characters.
    pub(super) fn holders(&mut self, sign: Sign, names: &[(Class, &str)]) -> Rc<Holders> {
        if let Some(holders) = self.remembered.get(&sign) {
            return Rc::clone(holders);
        }
        let mut parts = bearers(&self.table, sign, names);
        if !self.borrowed.is_empty() {
            let built_in = &self.splits.table;
            let having = built_in.ancestors(&bearers(built_in, sign, names)).for_lookups();
            parts = parts.or(&self
                .borrowed
                .iter()
                .filter(|pair| having.contains(pair.1))
                .map(|pair| pair.0)
                .collect());
        }
        let (entries, first) = (self.profile().inks.len(), self.table.root_of(0));
        if let Sign::Twice(_) = sign {
            let once = self.table.ancestors(&parts).for_lookups();
            parts = once.filter(|id| {
                self.table.row(id).children().iter().filter(|&&child| once.contains(child)).count() > 1
            });
        }
        let roots = self.table.ancestors(&parts).and(&self.table.roots());
        let holders = if roots.len() <= entries / 32 {
            Holders::Few(roots.iter().map(|root| root - first).collect())
        } else {
            let words = roots.to_words();
            let word =
                |place: usize| u128::from(words.get(first as usize / 64 + place).copied().unwrap_or(0));
            let shifted =
                |place| (word(place + 1) << 64 | word(place)) >> (first % 64) & u128::from(u64::MAX);
            Holders::many(
                (0..entries.div_ceil(128)).map(|block| shifted(2 * block + 1) << 64 | shifted(2 * block)),
                roots.len(),
            )
        };
        self.remembered_bytes += 64 + (4 * holders.count()).min(entries / 8);
        if self.remembered_bytes > MAX_REMEMBERED_BYTES {
            (self.remembered, self.remembered_bytes) = Default::default();
        }
        Rc::clone(self.remembered.entry(sign).or_insert(Rc::new(holders)))
    }
}
