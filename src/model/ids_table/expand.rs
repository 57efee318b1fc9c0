//! Writes a table as EIDS, with each component replaced by its own decomposition.
//!
//! Given the rows `明 ⿰日月` and `盟 ⿱明皿`, the entry for 盟 is `【盟】⿱<明>⿰日月皿`.
//!
//! An entry can be exponentially longer than the rows that it comes from, so there is a limit on each
//! entry and another on the whole table.

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::fault::RowFault;
use super::proposal::ProposedRow;
use super::region::{Region, RegionTag};
use super::store::{CharacterId, FormItem, IdsTable, StoredForm};
use crate::model::eids::{MAX_DEPTH, push_head, push_leaf};
use crate::model::ids::SUBTRACTION;

/// The most steps that one entry may take. A step writes an operator, or goes from a character to another
/// that is its whole form. An entry with this many operators is within the nesting limit too.
const MAX_ENTRY_STEPS: usize = MAX_DEPTH;
/// The most text that one entry may have. Long names can reach this before the limit on steps.
const MAX_ENTRY_BYTES: usize = 4 << 20;
/// What each form adds to the whole table's budget. Real tables come to under 100 bytes a form.
const BUDGET_PER_FORM: usize = 1 << 10;
/// The budget that any table has, so that a small one may still have a few large entries.
const BASE_BUDGET: usize = 16 << 20;

/// How to choose among the forms of one character.
#[derive(Clone, Copy)]
enum FormChoice {
    /// Take the known form for this region, or else the first known form, or else the first.
    Prefer(Option<Region>),
    /// Take the form for this region, or else the first form if that has no tag.
    Only(Region),
}

/// The row that an entry came from.
pub struct EntrySource {
    /// The number of the file, in the order in which they were added.
    pub file: usize,
    pub line: u64,
    pub regions: RegionTag,
}

impl IdsTable {
    /// Appends the table's entries to `out`, one a line. Returns the source of each.
    ///
    /// With a `region`, a character gets only the entry for that region. `on_loop` is told of each
    /// character that contains itself. The error is the row at which a limit was passed.
    pub fn expand(
        &self,
        region: Option<Region>,
        out: &mut Vec<u8>,
        on_loop: impl FnMut(RowFault),
    ) -> Result<Vec<EntrySource>, RowFault> {
        self.expand_each(region, out, on_loop, |_| {})
    }

    /// Like [`expand`](Self::expand), and also appends to `rows` each row of a proposal that got an entry.
    pub fn expand_proposal(
        &self,
        region: Option<Region>,
        out: &mut Vec<u8>,
        rows: &mut Vec<ProposedRow>,
    ) -> Result<Vec<EntrySource>, RowFault> {
        let mut heads = Vec::new();
        let origins = self.expand_each(region, out, drop, |character| heads.push(character))?;

        let mut first_entry = 0;
        for run in heads.chunk_by(|a, b| a == b) {
            let end = first_entry + run.len() as u32;
            rows.push(ProposedRow {
                entries: (first_entry..end).collect(),
                ..self.proposed_rows[&run[0]].clone()
            });
            first_entry = end;
        }
        Ok(origins)
    }

    /// `on_entry` is told whose each entry is.
    fn expand_each(
        &self,
        region: Option<Region>,
        out: &mut Vec<u8>,
        mut on_loop: impl FnMut(RowFault),
        mut on_entry: impl FnMut(CharacterId),
    ) -> Result<Vec<EntrySource>, RowFault> {
        let mut expander = Expander::new(self);
        let mut origins: Vec<EntrySource> = Vec::new();
        // The hash of each entry's text, with the entry's place in `origins`.
        let mut written: HashMap<u128, usize> = HashMap::default();

        for form in self.forms() {
            // The components of a regional form are written as that region writes them.
            let choice = match region {
                Some(region) => FormChoice::Only(region),
                None => FormChoice::Prefer(form.tag.first_region()),
            };
            if !self.gets_entry(form, choice) {
                continue;
            }

            let start = out.len();
            let has_loop =
                expander.write_entry(form, choice, out).map_err(|limit| self.limit_fault(form, &limit))?;
            if has_loop {
                on_loop(self.loop_fault(form));
            }

            // Duplicates are told by their expansions, since one IDS can expand differently for two regions.
            // Two rows of a proposal may have the same text, so the character is mixed into the hash.
            match written.entry(xxh3_128(&out[start..]) ^ u128::from(form.character)) {
                Entry::Vacant(slot) => {
                    slot.insert(origins.len());
                    origins.push(EntrySource { file: form.file, line: form.line, regions: form.tag });
                    on_entry(form.character);
                }
                Entry::Occupied(earlier) => {
                    origins[*earlier.get()].regions.add_regions(form.tag);
                    out.truncate(start);
                }
            }
        }
        Ok(origins)
    }

    /// Whether this form is written as an entry of its own.
    fn gets_entry(&self, form: &StoredForm, choice: FormChoice) -> bool {
        match choice {
            FormChoice::Only(_) => self.is_chosen(form, choice),
            // An unknown form is written only if its character would otherwise have no entry.
            FormChoice::Prefer(_) => !form.is_unknown || self.is_chosen(form, FormChoice::Prefer(None)),
        }
    }

    fn is_chosen(&self, form: &StoredForm, choice: FormChoice) -> bool {
        self.choose_form(form.character, choice).is_some_and(|chosen| std::ptr::eq(chosen, form))
    }

    fn choose_form(&self, character: CharacterId, choice: FormChoice) -> Option<&StoredForm> {
        let forms = || self.component_forms(character);
        let first = forms().next()?;

        match choice {
            FormChoice::Prefer(region) => {
                // Most characters have one form, which leaves nothing to search.
                if first.is_last_in_chain() {
                    return Some(first);
                }
                if let Some(region) = region
                    && let Some(regional) = forms().find(|form| !form.is_unknown && form.tag.has(region))
                {
                    return Some(regional);
                }
                Some(forms().find(|form| !form.is_unknown).unwrap_or(first))
            }
            FormChoice::Only(region) => {
                let regional = forms().find(|form| form.tag.has(region));
                if regional.is_none() && first.tag.first_region().is_none() {
                    return Some(first);
                }
                regional
            }
        }
    }

    fn limit_fault(&self, form: &StoredForm, limit: &str) -> RowFault {
        let name = self.name(form.character);
        let message =
            format!("expanding {name} passes the limit of {limit}; do its components repeat each other?");
        RowFault { file: form.file, line: form.line, message }
    }

    fn loop_fault(&self, form: &StoredForm) -> RowFault {
        let message = format!("{} contains itself", self.name(form.character));
        RowFault { file: form.file, line: form.line, message }
    }
}

/// A character whose form is partly written.
struct OpenForm<'t> {
    character: CharacterId,
    /// The items of its form that are still to be written.
    remaining: &'t [FormItem],
}

/// Writes entries. It keeps a stack of its own, since forms may nest too deeply for recursion.
struct Expander<'t> {
    table: &'t IdsTable,
    /// The characters that are being expanded, the outermost first.
    stack: Vec<OpenForm<'t>>,
    /// Whether each character is on the stack. Real data has cycles, so one that is there stays a leaf.
    is_open: Vec<bool>,
    /// The steps that the current entry has taken.
    steps: usize,
    /// What is left of the whole table's limit. Each byte and each step costs one.
    budget: usize,
}

impl<'t> Expander<'t> {
    fn new(table: &'t IdsTable) -> Self {
        Expander {
            table,
            stack: Vec::new(),
            is_open: vec![false; table.character_count()],
            steps: 0,
            budget: BASE_BUDGET + BUDGET_PER_FORM * table.forms().len(),
        }
    }

    /// Appends the entry for one form. Returns whether its character is a part of itself.
    /// The error names the limit that was passed.
    fn write_entry(
        &mut self,
        form: &StoredForm,
        choice: FormChoice,
        out: &mut Vec<u8>,
    ) -> Result<bool, String> {
        let start = out.len();
        let items = self.table.items_of(form);
        self.steps = 0;

        push_head(self.table.name(form.character), true, out);
        let has_parts = self.open_form(form.character, items, choice);
        if !has_parts {
            out.push(b';');
        }

        let mut mentions_itself = false;
        while let Some(innermost) = self.stack.last_mut() {
            match innermost.remaining.split_off_first() {
                Some(&FormItem::Operator(operator)) => {
                    out.extend_from_slice(operator.encode_utf8(&mut [0; 4]).as_bytes());
                    self.steps += 1;
                }
                Some(&FormItem::Component(component)) => {
                    mentions_itself |= component == form.character;
                    self.write_component(component, choice, out);
                }
                None => {
                    self.is_open[innermost.character as usize] = false;
                    self.stack.pop();
                }
            }

            if self.steps > MAX_ENTRY_STEPS || out.len() - start > MAX_ENTRY_BYTES {
                let mebibytes = MAX_ENTRY_BYTES >> 20;
                return Err(format!("{MAX_ENTRY_STEPS} operators or {mebibytes} MiB for an entry"));
            }
        }
        out.push(b'\n');
        self.spend(out.len() - start + self.steps)?;

        // A form with one component, such as 〾X, calls the character a variant. That is not containment.
        let has_several_components = items.len() > 2;
        Ok(mentions_itself && has_several_components)
    }

    /// Takes an entry's cost out of the table's budget.
    fn spend(&mut self, cost: usize) -> Result<(), String> {
        if cost > self.budget {
            return Err(format!("{} MiB and 1 KiB a form for a table", BASE_BUDGET >> 20));
        }
        self.budget -= cost;
        Ok(())
    }

    /// Writes a component as a leaf, or else writes its head and puts its form on the stack.
    fn write_component(&mut self, component: CharacterId, choice: FormChoice, out: &mut Vec<u8>) {
        let name = self.table.name(component);
        let items = self.component_items(component, choice);
        let has_parts = self.open_form(component, items, choice);
        if has_parts {
            push_head(name, false, out);
        } else {
            push_leaf(name, out);
        }
    }

    /// The items that a component expands to. There are none if it stays a leaf.
    fn component_items(&self, component: CharacterId, choice: FormChoice) -> &'t [FormItem] {
        if self.is_open[component as usize] {
            return &[];
        }
        let Some(form) = self.table.choose_form(component, choice) else {
            return &[];
        };

        match self.table.items_of(form) {
            // A subtraction names what is not there, and a search must not find that as a part.
            [FormItem::Operator(SUBTRACTION), ..] => &[],
            items => items,
        }
    }

    /// Puts a character's form on the stack. Returns false if the form leads to no operator.
    ///
    /// A form that is just another character stands for that character's form, which is opened in turn.
    fn open_form(
        &mut self,
        mut character: CharacterId,
        mut items: &'t [FormItem],
        choice: FormChoice,
    ) -> bool {
        while let [FormItem::Component(other)] = *items {
            // The character has nothing of its own to write, but it must count as open to stop a cycle.
            self.push(character, &[]);
            self.steps += 1;
            character = other;
            items = self.component_items(other, choice);
        }

        if items.is_empty() {
            return false;
        }
        self.push(character, items);
        true
    }

    fn push(&mut self, character: CharacterId, remaining: &'t [FormItem]) {
        self.is_open[character as usize] = true;
        self.stack.push(OpenForm { character, remaining });
    }
}
