//! Tells that an entry is too far from a description, without the work of opening and aligning it.
//!
//! Each stroke of an entry is either in a part that is paired with a described one, or is left over. Both have
//! a least cost, wherever the parts lie. Their sum is a *lower bound*, under which the entry's distance can't be.
//!
//! For ⿰木目, the lower bound of 桐 has nothing for 木. 同 is no described part, so it is taken apart, and its pieces
//! are fragments at best. That holds for every entry that has 同, so it is worked out once.

use foldhash::HashMap;

use super::scorer::{is_unspelt, with_doubt_and_rarity};
use crate::like::costs::{self, Cost};
use crate::like::description::Arrangement;
use crate::like::shortlist::CandidatePool;
use crate::like::trees::{BuiltInFacts, DescribedTree, PartOpener, PartRole, arrangement_of};
use crate::model::eids::Text;
use crate::model::index::{PartId, Row};
use crate::model::profile::{CharacterFacts, PartClass, PartName};

/// An entry with more strokes than this gets no lower bound. A huge tree is cut short, and may then cost less.
const MAX_STROKES: u8 = 40;
/// The most new parts that are read for one entry. This bounds the work and the depth on a huge one.
const MAX_PARTS_READ: u32 = 40;
/// There are so many places to remember parts' lower bounds for each entry, which adds two or three new parts.
const PLACES_PER_ENTRY: usize = 8;
/// More places than this would take longer to clear than they save.
const MAX_PLACES: usize = 2048;

/// What some described trees let the parts of an entry cost.
pub struct DistanceLowerBound<'a> {
    trees: &'a [DescribedTree],
    /// For each class that may be paired with a described part, the lower bound of such a pair.
    pairs: HashMap<PartClass, PartLowerBound>,
    cost_per_extra_stroke: Cost,
    /// The most strokes that a tree has in unspelt leaves. As many of an entry's may cost less, in their place.
    unspelt_strokes: u32,
    /// Every entry counts as at least this common.
    least_commonness: u8,
}

/// What is known of an entry's distance before it is opened.
#[derive(Clone, Copy)]
pub struct EntryLowerBound {
    /// The entry is at least this far from every tree that it is not equivalent to.
    pub distance: Cost,
    /// An entry that is equivalent to a tree is not charged for its pairs, so it may be under its lower bound.
    pub may_be_equivalent: bool,
}

impl EntryLowerBound {
    pub const NONE: EntryLowerBound = EntryLowerBound { distance: 0, may_be_equivalent: true };
}

impl<'a> DistanceLowerBound<'a> {
    /// Returns `None` if some tree has an unknown part, which may stand for anything.
    pub fn of(trees: &'a [DescribedTree]) -> Option<Self> {
        let mut nodes = trees.iter().flat_map(|described| &described.tree.nodes);
        if nodes.any(|node| node.role == PartRole::Unknown) {
            return None;
        }

        let has_list = trees.iter().any(|described| described.tree.is_list());
        let cost_per_extra_stroke =
            if has_list { costs::EXTRA_STROKE_AFTER_LIST } else { costs::EXTRA_STROKE };
        let mut lower_bound = DistanceLowerBound {
            trees,
            pairs: HashMap::default(),
            cost_per_extra_stroke,
            unspelt_strokes: 0,
            least_commonness: 0,
        };
        for described in trees {
            lower_bound.add_tree(described);
        }
        Some(lower_bound)
    }

    /// For trees that charge nothing for a rare character.
    pub fn without_rarity(self) -> Self {
        DistanceLowerBound { least_commonness: u8::MAX, ..self }
    }

    fn add_tree(&mut self, described: &DescribedTree) {
        let mut unspelt_strokes = 0;
        for (id, node) in described.tree.nodes.iter().enumerate() {
            let for_fragment = if node.is_fragment() { costs::FRAGMENT } else { 0 };
            for alternative in &described.alternatives[id] {
                let cost = alternative.least_cost() + for_fragment;
                self.add_pair(alternative.class, PartLowerBound::of_pair(cost, node.strokes));
            }
            if node.is_named() {
                self.add_pair(node.class, PartLowerBound::of_same_part(node.strokes));
            }
            if is_unspelt(&described.tree, id) {
                unspelt_strokes += node.strokes;
            }
        }
        self.unspelt_strokes = self.unspelt_strokes.max(unspelt_strokes);
    }

    fn add_pair(&mut self, class: PartClass, lower_bound: PartLowerBound) {
        let known = self.pairs.entry(class).or_insert(PartLowerBound::IMPOSSIBLE);
        *known = known.or(lower_bound);
    }

    /// The lower bound of each of some entries. One that is over `cutoff` may be understated, to save work.
    pub fn of_entries(
        &self,
        pool: &CandidatePool<'_>,
        entries: &[u32],
        cutoff: Cost,
    ) -> Vec<EntryLowerBound> {
        // The entries lie far apart in memory. Read in a loop of their own, they are all fetched at once.
        let table = pool.table();
        let profile = pool.profile();
        let read = |&entry: &u32| ReadEntry {
            root: ReadPart::of(pool.opener(), table.root_of(entry)),
            strokes: profile.strokes[entry as usize],
            commonness: profile.commonness[entry as usize],
        };
        let entries: Vec<ReadEntry<'_>> = entries.iter().map(read).collect();

        let places = (PLACES_PER_ENTRY * entries.len()).min(MAX_PLACES).next_power_of_two();
        let mut walk = PartWalk {
            lower_bound: self,
            known: vec![None; places],
            parts_left: 0,
            enough: cutoff.saturating_add(self.saving_on_extra_strokes()),
        };
        let mut lower_bounds = Vec::with_capacity(entries.len());
        for entry in &entries {
            walk.parts_left = MAX_PARTS_READ;
            let is_huge = entry.strokes > MAX_STROKES;
            let whole =
                if is_huge { PartLowerBound::ANYTHING } else { walk.work_out(pool.opener(), &entry.root) };
            lower_bounds.push(self.of_whole(whole, entry.commonness.max(self.least_commonness)));
        }
        lower_bounds
    }

    /// A question may take a character for rarer than its `commonness` says, but that only adds to its distance.
    fn of_whole(&self, whole: PartLowerBound, commonness: u8) -> EntryLowerBound {
        let for_entry = whole.cost.saturating_sub(self.saving_on_extra_strokes());
        let from_tree = |described: &DescribedTree| {
            // A described stroke that is not paired is excused, replaced, or else lacking, which costs the most.
            let unpaired = described.tree.strokes().saturating_sub(whole.most_paired);
            let excused = if whole.has_unspelt { unpaired } else { unpaired.min(self.unspelt_strokes) };
            let for_described =
                excused * costs::UNSPELT_STROKE + (unpaired - excused) * costs::REPLACED_STROKE;
            // A replaced stroke is in both sums, so they can't be added.
            let cost = for_entry.max(for_described);
            with_doubt_and_rarity(cost, described, commonness)
        };
        EntryLowerBound {
            distance: self.trees.iter().map(from_tree).min().unwrap_or(0),
            may_be_equivalent: self
                .trees
                .iter()
                .any(|described| whole.may_be_all_of(described.tree.strokes())),
        }
    }

    /// The most that an entry saves by having strokes in the place of unspelt ones.
    fn saving_on_extra_strokes(&self) -> Cost {
        self.unspelt_strokes * (self.cost_per_extra_stroke - costs::UNSPELT_STROKE)
    }

    /// The lower bound of the marker that an operator such as ⿾ has as its first child. It is an unspelt leaf.
    fn of_marker(&self, operator: char) -> PartLowerBound {
        let most_paired = self.pairs.get(&operator.into()).map_or(0, |marker| marker.most_paired);
        PartLowerBound { most_paired, has_unspelt: true, ..PartLowerBound::NOTHING }
    }

    /// The lower bound of a leaf that is not paired.
    #[inline]
    fn left_over(&self, name: PartName) -> PartLowerBound {
        match BuiltInFacts.strokes_of(name) {
            Some(strokes) => {
                PartLowerBound { cost: strokes * self.cost_per_extra_stroke, ..PartLowerBound::IMPOSSIBLE }
            }
            // It has a stroke at least, and may be unspelt.
            None => PartLowerBound {
                cost: costs::UNSPELT_STROKE,
                has_unspelt: true,
                ..PartLowerBound::IMPOSSIBLE
            },
        }
    }
}

struct ReadEntry<'a> {
    root: ReadPart<'a>,
    strokes: u8,
    commonness: u8,
}

/// What a table says of one part.
struct ReadPart<'a> {
    id: PartId,
    head: Option<Text<'a>>,
    row: Row,
}

impl<'a> ReadPart<'a> {
    #[inline(always)]
    fn of(opener: PartOpener<'a>, id: PartId) -> Self {
        ReadPart { id, head: opener.table.head(id), row: opener.table.row(id) }
    }
}

/// A walk down from the roots of one pool, which opens their parts as their stroke trees would have them.
struct PartWalk<'a> {
    lower_bound: &'a DistanceLowerBound<'a>,
    /// Some of the parts that have been met. Each has one place here, and takes it from any other.
    /// The length is a power of two.
    known: Vec<Option<KnownPart>>,
    parts_left: u32,
    /// A part that costs more than this rules out its entry, so the rest of it need not be read.
    enough: Cost,
}

#[derive(Clone, Copy)]
struct KnownPart {
    id: PartId,
    /// Whether the part is in a table that has a fallback, as opposed to the table of that fallback.
    has_fallback: bool,
    lower_bound: PartLowerBound,
}

impl PartWalk<'_> {
    #[inline(always)]
    fn lower_bound_of(&mut self, opener: PartOpener<'_>, id: PartId) -> PartLowerBound {
        let has_fallback = opener.fallback.is_some();
        let place = id as usize & (self.known.len() - 1);
        if let Some(known) = &self.known[place]
            && known.id == id
            && known.has_fallback == has_fallback
        {
            return known.lower_bound;
        }
        if self.parts_left == 0 {
            return PartLowerBound::ANYTHING;
        }

        self.parts_left -= 1;
        let lower_bound = self.work_out(opener, &ReadPart::of(opener, id));
        self.known[place] = Some(KnownPart { id, has_fallback, lower_bound });
        lower_bound
    }

    fn work_out(&mut self, opener: PartOpener<'_>, part: &ReadPart<'_>) -> PartLowerBound {
        let name = BuiltInFacts.identify(part.head);
        let paired = self.lower_bound.pairs.get(&name.class).copied().unwrap_or(PartLowerBound::IMPOSSIBLE);

        if part.row.children().is_empty() {
            return match opener.split_of_leaf(part.id) {
                Some((built_in, root)) => self.lower_bound_of(built_in, root),
                None if part.head.is_none() => PartLowerBound::NOTHING,
                None => paired.or(self.lower_bound.left_over(name)),
            };
        }

        let mut in_pieces = match arrangement_of(part.row.operator.character()) {
            Arrangement::Altered(operator) => self.lower_bound.of_marker(operator),
            _ => PartLowerBound::NOTHING,
        };
        for &child in part.row.children() {
            if in_pieces.cost > self.enough && !in_pieces.is_all_described() {
                return paired.or(in_pieces.and(PartLowerBound::ANYTHING));
            }
            in_pieces = in_pieces.and(self.lower_bound_of(opener, child));
        }
        paired.or(in_pieces)
    }
}

// Bounds on what one part of an entry can add to its distance from a description, wherever the part lies.

/// The count of same strokes for a part that has something that was not described.
const NOT_ALL_DESCRIBED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct PartLowerBound {
    /// The least that the part costs.
    cost: Cost,
    /// The most described strokes that it can be paired with.
    most_paired: u32,
    /// The fewest described strokes that it takes to find all of it among the described parts, with no look-alike.
    fewest_same: u32,
    /// Whether it may have a leaf that the dictionary can't spell, against which described strokes cost less.
    has_unspelt: bool,
}

impl PartLowerBound {
    /// That of a part with no strokes.
    const NOTHING: PartLowerBound =
        PartLowerBound { cost: 0, most_paired: 0, fewest_same: 0, has_unspelt: false };
    /// That of a part of which nothing is known.
    const ANYTHING: PartLowerBound = PartLowerBound { most_paired: u32::MAX, ..PartLowerBound::NOTHING };
    /// That of pairing a part that nothing described can be paired with.
    const IMPOSSIBLE: PartLowerBound =
        PartLowerBound { cost: Cost::MAX, fewest_same: NOT_ALL_DESCRIBED, ..PartLowerBound::NOTHING };

    /// That of a pair with a described part of so many strokes.
    fn of_pair(cost: Cost, strokes: u32) -> PartLowerBound {
        PartLowerBound { cost, most_paired: strokes, ..PartLowerBound::IMPOSSIBLE }
    }

    /// That of being the same as a described part of so many strokes, in an entry that is equivalent.
    fn of_same_part(strokes: u32) -> PartLowerBound {
        PartLowerBound { most_paired: strokes, fewest_same: strokes, ..PartLowerBound::IMPOSSIBLE }
    }

    /// The lower bound of a part that may be taken in either of two ways.
    #[inline]
    fn or(self, other: PartLowerBound) -> PartLowerBound {
        PartLowerBound {
            cost: self.cost.min(other.cost),
            most_paired: self.most_paired.max(other.most_paired),
            fewest_same: self.fewest_same.min(other.fewest_same),
            has_unspelt: self.has_unspelt | other.has_unspelt,
        }
    }

    /// The lower bound of two parts together.
    #[inline]
    fn and(self, other: PartLowerBound) -> PartLowerBound {
        PartLowerBound {
            cost: self.cost.saturating_add(other.cost),
            most_paired: self.most_paired.saturating_add(other.most_paired),
            fewest_same: self.fewest_same.saturating_add(other.fewest_same),
            has_unspelt: self.has_unspelt | other.has_unspelt,
        }
    }

    #[inline]
    fn is_all_described(self) -> bool {
        self.fewest_same != NOT_ALL_DESCRIBED
    }

    /// Whether the part may be made of just the parts of a description that has so many strokes.
    #[inline]
    fn may_be_all_of(self, strokes: u32) -> bool {
        (self.fewest_same..=self.most_paired).contains(&strokes)
    }
}
