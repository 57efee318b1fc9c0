//! Sorts numbers into groups by counting, to make a section of starts and a section of values.
//!
//! With 7 and 9 in group 0, nothing in group 1, and 8 in group 2, the values are 7, 9, 8 and the
//! starts are 0, 2, 2, 3.

use super::draft::NumberSection;

pub struct GroupedNumbers {
    /// Where each group starts among the values, and then where the last one ends.
    pub starts: NumberSection,
    pub values: NumberSection,
}

/// Sorts values into groups, keeping their order within each.
///
/// `add_all` must give every value to the [`Grouper`]. It is called twice: first so that the groups
/// can be measured, and then so that they can be filled.
pub fn group_numbers(group_count: usize, add_all: impl Fn(&mut Grouper)) -> GroupedNumbers {
    let mut grouper = Grouper { counters: vec![0; group_count + 1], values: Vec::new() };
    add_all(&mut grouper);

    // Turn each group's size into its start.
    let mut total = 0;
    for counter in &mut grouper.counters {
        let size = *counter;
        *counter = total;
        total += size;
    }

    grouper.values = vec![[0; 4]; total as usize];
    add_all(&mut grouper);

    // Each counter has now run on to the start of the next group. With the zero in front of them,
    // they are the starts.
    let starts = grouper.counters.into_iter().map(u32::to_le_bytes).collect();
    GroupedNumbers { starts, values: grouper.values }
}

/// Takes the values in both passes of [`group_numbers`].
pub struct Grouper {
    /// A zero, and then a counter for each group. In the first pass it is the group's size so far,
    /// and in the second it is where the group's next value goes.
    counters: Vec<u32>,
    /// The values in their groups. It is empty in the first pass, so that nothing is stored then.
    values: NumberSection,
}

impl Grouper {
    #[inline(always)]
    pub fn add(&mut self, group: u32, value: u32) {
        let counter = &mut self.counters[group as usize + 1];
        if let Some(slot) = self.values.get_mut(*counter as usize) {
            *slot = value.to_le_bytes();
        }
        *counter += 1;
    }
}
