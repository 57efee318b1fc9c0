//! A dictionary, made ready to be searched by description.
//!
//! A pool tells the shortlist which entries have a part, and gives the scorer the stroke tree of an entry.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::describe_entry::describe_entry;
use super::entry_set::EntrySet;
use super::operand::Operand;
use super::part_key::{EntityNames, PartKey};
use super::set_cache::EntrySetCache;
use crate::han::Condition;
use crate::input::Loaded;
use crate::like::chains::Chains;
use crate::like::description::Description;
use crate::like::trees::{BuiltInFacts, Fallback, PartOpener, SplitLeaves, Splits, StrokeTree};
use crate::model::eids::Text;
use crate::model::index::{IdSet, Part, PartId, Parts, Subtree};
use crate::model::profile::{LeafSums, PartClass, Profile, build_profile};
use crate::support::memo::Memo;

/// So many operands hold every syllable of pinyin. Each may take a bit for every part of the table.
const MAX_KEPT_OPERANDS: usize = 512;

// An entry's votes are ANDed with one of these masks.
const ELIGIBLE: u8 = u8::MAX;
const BARRED: u8 = 0;

/// Each thread needs a clone of its own.
#[derive(Clone)]
pub struct CandidatePool<'a> {
    table: Arc<Parts<'a>>,
    splits: &'a Splits<'a>,
    /// The bytes of the dictionary's [`Profile`].
    profile: Cow<'static, [u8]>,
    split_leaves: SplitLeaves,
    leaf_index: LeafIndex,
    /// For each entry, whether it may be an answer: [`ELIGIBLE`] or [`BARRED`]. It is empty if all may.
    pub eligibility: Vec<u8>,
    /// The entries that can never be answers, since enough earlier ones have just their form.
    repeats: Arc<HashSet<u32>>,
    cache: EntrySetCache,
    operands: Arc<Memo<Vec<PartClass>, Arc<Operand>>>,
}

impl<'a> CandidatePool<'a> {
    /// Only entries whose heads meet the conditions will be answers. Returns `None` if the dictionary has no
    /// table of parts.
    pub fn new(dictionary: &'a Loaded, splits: &'a Splits<'a>, conditions: &[Condition]) -> Option<Self> {
        let table = dictionary.parts()?;
        let is_built_in = dictionary.is_built_in();

        // The build script has profiled the built-in dictionary of all forms. That of a region leaves whole the
        // parts that the region lacks, so it is opened further, as any other dictionary is.
        let mut split_leaves = SplitLeaves::default();
        let profile = if is_built_in && table.all().len() == splits.table.all().len() {
            Cow::Borrowed(Splits::PROFILE)
        } else {
            Cow::Owned(profile_with_splits(&table, splits, &mut split_leaves))
        };

        // Every built-in entry has a head, so only a condition can bar it.
        let are_all_eligible = is_built_in && conditions.is_empty();
        let eligibility = if are_all_eligible { Vec::new() } else { eligibility_of(&table, conditions) };

        Some(CandidatePool {
            table: Arc::new(table),
            splits,
            profile,
            split_leaves,
            leaf_index: LeafIndex::default(),
            eligibility,
            repeats: Arc::default(),
            cache: EntrySetCache::default(),
            operands: Arc::new(Memo::new(MAX_KEPT_OPERANDS)),
        })
    }

    /// The number and the head of each entry that is sound.
    pub fn heads(&self) -> impl Iterator<Item = (u32, Option<Text<'a>>)> {
        let sound: Vec<PartId> = self.table.roots().without(&self.table.faults()).iter().collect();
        sound.into_iter().map(|root| (self.table.entry_of(root), self.table.head(root)))
    }

    /// Bars every entry from being an answer, until it is admitted. No shortlist may then be longer than `longest`.
    pub fn bar_all(&mut self, longest: usize) {
        self.bar_repeats(longest);
        self.eligibility = vec![BARRED; self.profile().entry_count()];
    }

    /// Lets an entry be an answer again, after [`bar_all`](Self::bar_all).
    pub fn admit(&mut self, entry: u32) {
        if !self.repeats.contains(&entry) {
            self.eligibility[entry as usize] = ELIGIBLE;
        }
    }

    /// Keeps only the first `most` entries of each form from being barred for good.
    ///
    /// A shortlist takes the first of equal entries, so later ones would only be counted and sorted, for each
    /// description anew.
    fn bar_repeats(&mut self, most: usize) {
        let mut counts: HashMap<(Text<'_>, Vec<PartId>), usize> = HashMap::default();
        let mut repeats = HashSet::default();
        for root in self.table.roots().iter() {
            let (functor, children) = Part { table: &self.table, id: root }.open();
            let form: Vec<PartId> = children.map(|child| child.id).collect();
            // An entry with no parts is known by its head alone.
            if !form.is_empty() {
                let count = counts.entry((functor, form)).or_default();
                *count += 1;
                if *count > most {
                    repeats.insert(self.table.entry_of(root));
                }
            }
        }
        self.repeats = Arc::new(repeats);
    }

    /// Returns what an entry says of its character, or `None` if it says nothing.
    pub fn describe(&self, entry: u32) -> Option<Description> {
        describe_entry(&self.table, entry)
    }

    /// The entries of a character, or of the unified ideograph that it stands for.
    pub fn entries_of(&self, c: char) -> Vec<u32> {
        let table = self.table();
        let head = Text::Char(crate::han::unified_form(c));
        let roots = table
            .near_head(head)
            .filter(|&id| crate::like::trees::is_root(table, id) && table.head(id) == Some(head));
        roots.map(|root| table.entry_of(root)).collect()
    }

    /// The head of an entry, if it is one character.
    pub fn character(&self, entry: u32) -> Option<char> {
        self.head(entry)?.as_char()
    }

    /// Keeps fewer of the sets that have been looked up than a batch does, to save memory.
    pub fn limit_cache(&mut self, bytes: usize) {
        self.cache.limit_to(bytes);
    }

    pub fn table(&self) -> &Parts<'a> {
        &self.table
    }

    pub fn is_eligible(&self, entry: u32) -> bool {
        self.eligibility.get(entry as usize) != Some(&BARRED)
    }

    pub fn profile(&self) -> Profile<'_> {
        Profile::from_bytes(&self.profile)
    }

    pub fn head(&self, entry: u32) -> Option<Text<'a>> {
        self.table.head(self.table.root_of(entry))
    }

    pub fn opener(&self) -> PartOpener<'_> {
        let fallback = Fallback { splits: self.splits, leaves: &self.split_leaves };
        let fallback = if self.split_leaves.is_empty() { None } else { Some(fallback) };
        PartOpener { table: &self.table, fallback }
    }

    /// Replaces `tree` with the stroke tree of an entry.
    pub fn load_tree(&self, entry: u32, tree: &mut StrokeTree) {
        tree.clear();
        self.opener().add_part(self.table.root_of(entry), 0, tree);
        tree.lay_out();
    }

    /// The entries that may have just the leaves that were summed. An entry may be listed twice.
    pub fn entries_with_same_leaves(&self, sums: &LeafSums) -> Vec<usize> {
        self.leaf_index.entries_with_same_leaves(self.profile(), &self.repeats, sums)
    }

    /// The parts that are of any of some classes, with their parents.
    pub fn operand(&self, classes: Vec<PartClass>) -> Arc<Operand> {
        self.operands.get_or_make(classes, |classes| Arc::new(Operand::of_classes(classes, &self.table)))
    }

    /// The entries that have what a key asks for.
    pub fn entries_with(&mut self, key: PartKey, entities: &EntityNames<'_>) -> Arc<EntrySet> {
        if let Some(entries) = self.cache.get(key) {
            return entries;
        }

        let mut parts = key.find_in(&self.table, entities);
        if !self.split_leaves.is_empty() {
            parts = parts.or(&self.split_leaves_containing(key, entities));
        }
        if let PartKey::ClassTwice(_) = key {
            parts = self.parts_containing_two_of(&parts);
        }

        let entry_count = self.profile().entry_count();
        let all_roots = self.table.root_of(0)..self.table.root_of(entry_count as u32);
        let roots = self.table.ancestors(&parts).and(&self.table.roots());
        let entries = Arc::new(EntrySet::from_roots(&roots, all_roots));

        self.cache.insert(key, &entries);
        entries
    }

    /// The leaves that have the key's part inside them, as the built-in dictionary splits them.
    fn split_leaves_containing(&self, key: PartKey, entities: &EntityNames<'_>) -> IdSet {
        let built_in = &self.splits.table;
        let containing = built_in.ancestors(&key.find_in(built_in, entities)).for_lookups();
        let leaves = self.split_leaves.iter().filter(|&(_, &root)| containing.contains(root));
        leaves.map(|(&leaf, _)| leaf).collect()
    }

    /// The parts that have two children which are, or contain, one of `parts`.
    fn parts_containing_two_of(&self, parts: &IdSet) -> IdSet {
        let containing = self.table.ancestors(parts).for_lookups();
        containing.filter(|id| {
            let row = self.table.row(id);
            row.children().iter().filter(|&&child| containing.contains(child)).count() > 1
        })
    }
}

/// Makes the profile of a table as if the built-in splits had opened its leaves, and lists those leaves.
fn profile_with_splits(table: &Parts<'_>, splits: &Splits<'_>, split_leaves: &mut SplitLeaves) -> Vec<u8> {
    build_profile(table, &BuiltInFacts, |leaf| {
        let built_in_root = splits.root_for_leaf(table.head(leaf)?)?;
        split_leaves.insert(leaf, built_in_root);
        let built_in_entry = splits.table.entry_of(built_in_root);
        Some(splits.profile().sums_of(built_in_entry as usize))
    })
}

/// An entry may be an answer if it has a head, and that meets all the conditions.
fn eligibility_of(table: &Parts<'_>, conditions: &[Condition]) -> Vec<u8> {
    let is_accepted = |entry: Subtree<'_>| {
        entry.head().is_some() && conditions.iter().all(|condition| condition.accepts_entry(entry))
    };
    let mask_of =
        |id: PartId| if is_accepted(Subtree::Stored(Part { table, id })) { ELIGIBLE } else { BARRED };
    table.roots().iter().map(mask_of).collect()
}

// Finds the entries that may have just some leaves, by the hashes in their dictionary's profile.
//
// One description reads all the hashes, which takes less time than to index them. A batch asks thousands
// of times, so it gets an index.

/// Making the index takes about as long as this many searches without it.
const SEARCHES_BEFORE_INDEXING: u32 = 64;

#[derive(Clone, Default)]
struct LeafIndex {
    searches: Cell<u32>,
    by_leaf_hash: OnceCell<Chains>,
    by_folded_hash: OnceCell<Chains>,
}

impl LeafIndex {
    /// Returns what [`Profile::entries_with_same_leaves`] does, but may leave out the `unwanted` entries. Those and
    /// the profile must be the same each time.
    fn entries_with_same_leaves(
        &self,
        profile: Profile<'_>,
        unwanted: &HashSet<u32>,
        sums: &LeafSums,
    ) -> Vec<usize> {
        if self.searches.get() < SEARCHES_BEFORE_INDEXING {
            self.searches.set(self.searches.get() + 1);
            return profile.entries_with_same_leaves(sums);
        }

        let by_leaf_hash =
            self.by_leaf_hash.get_or_init(|| chain_entries(profile, unwanted, |sums| sums.leaf_hash));
        let by_folded_hash =
            self.by_folded_hash.get_or_init(|| chain_entries(profile, unwanted, |sums| sums.folded_hash));
        let with_leaf_hash = by_leaf_hash.with_key(sums.leaf_hash.into());
        with_leaf_hash.chain(by_folded_hash.with_key(sums.folded_hash.into())).collect()
    }
}

fn chain_entries(profile: Profile<'_>, unwanted: &HashSet<u32>, hash_of: impl Fn(LeafSums) -> u16) -> Chains {
    /// No hash is this large, so its chain is never read.
    const UNWANTED: usize = 1 << u16::BITS;

    let key_of = |entry| {
        if unwanted.contains(&(entry as u32)) { UNWANTED } else { hash_of(profile.sums_of(entry)).into() }
    };
    let mut chains = Chains::default();
    chains.rebuild(profile.entry_count(), UNWANTED + 1, key_of);
    chains
}
