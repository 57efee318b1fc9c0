//! Writes a table as EIDS, with each component replaced by its own decomposition.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::{CharacterId, Form, Item, Region, RowFault, Table, Tag};
use crate::eids::{MAX_DEPTH, push_head, push_leaf};

/// An entry within this many operators is within the nesting limit too.
const MAX_ENTRY_STEPS: usize = MAX_DEPTH;
const MAX_ENTRY_TEXT: usize = 4 << 20;
/// Real tables come to under 100 bytes a form.
const BYTES_PER_FORM: usize = 1 << 10;
const SPARE_BYTES: usize = 16 << 20;

#[derive(Clone, Copy)]
enum Choice {
    /// The form for this region, or else the first.
    Prefer(Option<Region>),
    /// The form for this region, or else the first if that has no tag.
    Only(Region),
}

impl Table {
    /// Appends one line an entry, and returns the source line and the regions of each. `on_loop` is
    /// told of each character that contains itself.
    pub fn expand(
        &self,
        region: Option<Region>,
        out: &mut Vec<u8>,
        mut on_loop: impl FnMut(RowFault),
    ) -> Result<Vec<(u64, Tag)>, RowFault> {
        let budget = SPARE_BYTES + BYTES_PER_FORM * self.forms.len();
        let mut expander =
            Expander { table: self, open: vec![false; self.characters.len()], frames: Vec::new(), budget };
        let (mut entries, mut seen) = (Vec::<(u64, Tag)>::new(), HashMap::default());
        for form in &self.forms {
            let choice = region.map_or(Choice::Prefer(form.tag.first), Choice::Only);
            let is_chosen =
                |choice| self.choose(form.character, choice).is_some_and(|chosen| std::ptr::eq(chosen, form));
            let is_wanted = match choice {
                Choice::Only(_) => is_chosen(choice),
                Choice::Prefer(_) => !form.unknown || is_chosen(Choice::Prefer(None)),
            };
            if !is_wanted {
                continue;
            }
            let start = out.len();
            let has_loop = expander.entry(form, choice, out).map_err(|limit| {
                let name = self.name(form.character);
                let message = format!(
                    "expanding {name} passes the limit of {limit}; do its components repeat each other?"
                );
                RowFault { file: form.file, line: form.line, message }
            })?;
            if has_loop {
                on_loop(RowFault {
                    file: form.file,
                    line: form.line,
                    message: format!("{} contains itself", self.name(form.character)),
                });
            }
            // Forms are distinct if they expand differently, as one IDS can for two regions.
            match *seen.entry(xxh3_128(&out[start..])).or_insert(entries.len()) {
                new if new == entries.len() => entries.push((form.line, form.tag)),
                earlier => {
                    entries[earlier].1.extend(form.tag);
                    out.truncate(start);
                }
            }
        }
        Ok(entries)
    }

    fn items_of(&self, form: &Form) -> &[Item] {
        &self.items[form.items.clone()]
    }

    fn choose(&self, character: CharacterId, choice: Choice) -> Option<&Form> {
        let forms = self.component_forms(character).map(|(_, form)| form);
        if let (Choice::Prefer(_), Some(only @ Form { next: None, .. })) = (choice, forms.clone().next()) {
            return Some(only);
        }
        match choice {
            Choice::Prefer(region) => {
                let mut known = forms.clone().filter(|form| !form.unknown);
                let regional = region.and_then(|region| known.clone().find(|form| form.tag.has(region)));
                regional.or_else(|| known.next()).or_else(|| forms.clone().next())
            }
            Choice::Only(region) => {
                let untagged_first = || forms.clone().next().filter(|form| form.tag.first.is_none());
                forms.clone().find(|form| form.tag.has(region)).or_else(untagged_first)
            }
        }
    }
}

struct Expander<'t> {
    table: &'t Table,
    /// By character: whether it is being expanded. Real data has cycles.
    open: Vec<bool>,
    /// Each open character, and what is left of its form.
    frames: Vec<(CharacterId, &'t [Item])>,
    /// What is left of the whole table's limit, in bytes and steps.
    budget: usize,
}

impl<'t> Expander<'t> {
    /// Returns whether the character is a part of itself. The error names the limit that was passed.
    fn entry(&mut self, form: &'t Form, choice: Choice, out: &mut Vec<u8>) -> Result<bool, String> {
        let table = self.table;
        let (start, mut steps, mut has_loop) = (out.len(), 0, false);
        push_head(table.name(form.character), true, out);
        if !self.enter(form.character, table.items_of(form), choice, &mut steps) {
            out.push(b';');
        }
        while let Some((character, items)) = self.frames.last_mut() {
            match items.split_off_first() {
                None => {
                    self.open[*character as usize] = false;
                    self.frames.pop();
                }
                Some(&Item::Operator(operator)) => {
                    out.extend_from_slice(operator.encode_utf8(&mut [0; 4]).as_bytes());
                    steps += 1;
                }
                Some(&Item::Component(component)) => {
                    has_loop |= component == form.character && table.items_of(form).len() > 2;
                    let name = table.name(component);
                    let items = self.component_items(component, choice);
                    if self.enter(component, items, choice, &mut steps) {
                        push_head(name, false, out)
                    } else {
                        push_leaf(name, out)
                    }
                }
            }
            if steps > MAX_ENTRY_STEPS || out.len() - start > MAX_ENTRY_TEXT {
                return Err(format!(
                    "{MAX_ENTRY_STEPS} operators or {} MiB for an entry",
                    MAX_ENTRY_TEXT >> 20
                ));
            }
        }
        out.push(b'\n');
        let left = self.budget.checked_sub(out.len() - start + steps);
        self.budget =
            left.ok_or_else(|| format!("{} MiB and 1 KiB a form for a table", SPARE_BYTES >> 20))?;
        Ok(has_loop)
    }

    /// Empty for a component that stays a leaf.
    fn component_items(&self, component: CharacterId, choice: Choice) -> &'t [Item] {
        let table = self.table;
        let form = table.choose(component, choice).filter(|_| !self.open[component as usize]);
        // A subtraction names what is not there.
        form.map(|form| table.items_of(form))
            .filter(|items| items.first() != Some(&Item::Operator('㇯')))
            .unwrap_or_default()
    }

    /// Opens the character, and any that it is only another form of. False if that leads to no operator.
    fn enter(
        &mut self,
        mut character: CharacterId,
        mut items: &'t [Item],
        choice: Choice,
        steps: &mut usize,
    ) -> bool {
        while let [Item::Component(other)] = *items {
            self.open[character as usize] = true;
            self.frames.push((character, &[]));
            (character, items) = (other, self.component_items(other, choice));
            *steps += 1;
        }
        if !items.is_empty() {
            self.open[character as usize] = true;
            self.frames.push((character, items));
        }
        !items.is_empty()
    }
}
