//! The first stage: the entries that the posting lists allow.

use super::entry_set::EntrySet;
use super::format::{COMMON, INLINE, RECORD_BYTES, Section, is_dense, take_varint};
use super::keys::{FAULTS, Key};
use super::reader::{Damaged, Index, Items};
use crate::need::{Need, Places};

/// Parsing one entry costs about as much as decoding this many bytes of gaps.
const BYTES_PER_PARSE: usize = 150;
/// And a byte of gaps as much as this many of a bitmap.
const BITMAP_BYTES_PER_BYTE: usize = 8;
/// Two varints.
const LIST_HEADER_BYTES: usize = 10;

pub struct Narrowed {
    pub entries: EntrySet,
    /// The need without the alternatives that no entry has.
    pub need: Need,
}

/// The lists to read, each alternative with the most entries that it can give.
enum Plan {
    Entry(u32),
    List {
        count: usize,
        bytes: std::ops::Range<usize>,
        is_bitmap: bool,
    },
    Union(Vec<Plan>, usize),
    /// Smallest first.
    Intersection(Vec<Plan>),
}

impl Plan {
    fn union(plans: Vec<Plan>) -> Plan {
        let bound = plans.iter().map(Plan::bound).fold(0, usize::saturating_add);
        Plan::Union(plans, bound)
    }

    fn cost(&self) -> usize {
        match self {
            Plan::Entry(_) => 1,
            Plan::List { bytes, is_bitmap, .. } => {
                bytes.len() / if *is_bitmap { BITMAP_BYTES_PER_BYTE } else { 1 }
            }
            Plan::Union(plans, _) | Plan::Intersection(plans) => plans.iter().map(Plan::cost).sum(),
        }
    }

    fn bound(&self) -> usize {
        match self {
            Plan::Entry(_) => 1,
            Plan::List { count, .. } | Plan::Union(_, count) => *count,
            Plan::Intersection(plans) => plans[0].bound(),
        }
    }
}

pub fn narrow(index: &Index, need: &Need) -> Result<Narrowed, Damaged> {
    let mut reader = Reader { index, records: index.items(Section::Keys) };
    let (plan, need) = reader.plan(need)?;
    let entries = match plan {
        Some(plan) if index.faults() > 0 => {
            let mut plans = vec![plan];
            reader.look_up(FAULTS, Places::ROOT, &mut plans)?;
            reader.collect(&Plan::union(plans))?
        }
        Some(plan) => reader.collect(&plan)?,
        None => EntrySet::everything(index.entries()),
    };
    Ok(Narrowed { entries, need })
}

struct Reader<'a> {
    index: &'a Index,
    records: Items<'a, RECORD_BYTES>,
}

impl Reader<'_> {
    /// No plan means every entry. Also returns the need as this dictionary can meet it.
    fn plan(&mut self, need: &Need) -> Result<(Option<Plan>, Need), Damaged> {
        match need {
            Need::Always => Ok((None, Need::Always)),
            Need::Never => Ok((Some(Plan::union(Vec::new())), Need::Never)),
            Need::Has(feature, places) => {
                let mut plans = Vec::new();
                if !Key::of(feature).map_or(Ok(false), |key| self.look_up(key, *places, &mut plans))? {
                    return Ok((None, need.clone()));
                }
                let need = if plans.is_empty() { Need::Never } else { need.clone() };
                Ok((Some(Plan::union(plans)), need))
            }
            Need::Any(parts) => {
                let (plans, needs) = self.plan_each(parts)?;
                Ok((plans.into_iter().collect::<Option<_>>().map(Plan::union), Need::any(needs)))
            }
            Need::All(parts) => {
                let (plans, needs) = self.plan_each(parts)?;
                let mut plans: Vec<Plan> = plans.into_iter().flatten().collect();
                plans.sort_by_key(Plan::bound);
                let plan = if plans.len() > 1 { Some(Plan::Intersection(plans)) } else { plans.pop() };
                Ok((plan, Need::all(needs)))
            }
        }
    }

    fn plan_each(&mut self, needs: &[Need]) -> Result<(Vec<Option<Plan>>, Vec<Need>), Damaged> {
        needs.iter().map(|need| self.plan(need)).collect()
    }

    fn record(&mut self, place: usize) -> Result<(Key, u32), Damaged> {
        let record = u64::from_le_bytes(self.records.get(place)?);
        Ok((Key((record >> 32) as u32), record as u32))
    }

    /// The place of the first record that is not below `key`. Keys are spread evenly, so a guess
    /// lands close, and a look-up touches a page or two however large the index is.
    fn seek(&mut self, key: Key, records: usize) -> Result<usize, Damaged> {
        let guess = ((u128::from(key.0) * records as u128) >> 32) as usize;
        let (mut low, mut high, mut stride) = (guess, guess, 8);
        while low > 0 && self.record(low - 1)?.0 >= key {
            (high, low, stride) = (low - 1, low.saturating_sub(stride), stride * 2);
        }
        while high < records && self.record(high)?.0 < key {
            (low, high, stride) = (high + 1, records.min(high + stride), stride * 2);
        }
        while low < high {
            let middle = low.midpoint(high);
            if self.record(middle)?.0 < key { low = middle + 1 } else { high = middle }
        }
        Ok(low)
    }

    /// Adds the entries that have the key's feature at these places. False if it is too common to
    /// have a list.
    fn look_up(&mut self, key: Key, places: Places, plans: &mut Vec<Plan>) -> Result<bool, Damaged> {
        let records = self.index.length(Section::Keys) / RECORD_BYTES;
        for number in self.seek(key, records)?..records {
            let (found, value) = self.record(number)?;
            if found > key.last_related() {
                break;
            }
            if places.iter().any(|place| found.is_at(place)) {
                plans.push(match value {
                    COMMON => return Ok(false),
                    INLINE.. => Plan::Entry(value - INLINE),
                    offset => self.list(offset as usize)?,
                });
            }
        }
        Ok(true)
    }

    fn list(&self, offset: usize) -> Result<Plan, Damaged> {
        let end = self.index.length(Section::Lists).min(offset + LIST_HEADER_BYTES);
        let mut header = self.index.read(Section::Lists, offset..end)?;
        let (count, length) = take_varint(&mut header).zip(take_varint(&mut header)).ok_or(Damaged)?;
        let start = end - header.len();
        let (bytes, is_bitmap) =
            (start..start.saturating_add(length as usize), is_dense(count, self.index.entries()));
        Ok(Plan::List { count: count as usize, bytes, is_bitmap })
    }

    fn collect(&mut self, plan: &Plan) -> Result<EntrySet, Damaged> {
        if let Plan::Intersection(plans) = plan {
            let mut set = self.collect(&plans[0])?;
            for plan in &plans[1..] {
                let left = set.count();
                if plan.cost() > left * BYTES_PER_PARSE {
                    break;
                }
                set = set.intersect(self.collect(plan)?);
            }
            return Ok(set);
        }
        let mut set = EntrySet::expecting(plan.bound(), self.index.entries());
        self.add(plan, &mut set)?;
        set.tidy();
        Ok(set)
    }

    fn add(&mut self, plan: &Plan, set: &mut EntrySet) -> Result<(), Damaged> {
        let entries = self.index.entries();
        let checked = |entry: u32| if entry < entries { Ok(entry) } else { Err(Damaged) };
        match plan {
            Plan::Entry(entry) => set.insert(checked(*entry)?),
            Plan::List { bytes, is_bitmap: true, .. } => {
                set.add_all(
                    EntrySet::from_bits(self.index.read(Section::Lists, bytes.clone())?, entries)
                        .ok_or(Damaged)?,
                );
            }
            Plan::List { bytes, .. } => {
                let mut gaps = self.index.read(Section::Lists, bytes.clone())?;
                let mut entry = 0u32;
                while !gaps.is_empty() {
                    entry = checked(entry.saturating_add(take_varint(&mut gaps).ok_or(Damaged)?))?;
                    set.insert(entry);
                }
            }
            Plan::Union(plans, _) => plans.iter().try_for_each(|plan| self.add(plan, set))?,
            Plan::Intersection(_) => set.add_all(self.collect(plan)?),
        }
        Ok(())
    }
}
