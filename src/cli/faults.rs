//! Tells of the faults in one dictionary, each once however often a batch searches it.

use crate::diagnostic::say;
use crate::eids::{FaultKind, Position};

/// More than this from one source would only bury the first. `--check` lists them all.
const MAX_SHOWN: u64 = 20;

#[derive(Default)]
pub struct Faults {
    /// The line and column of the last that was met. Every search meets them in order.
    last: Option<(u64, u64)>,
    count: u64,
    /// How many were shown or summed up when the last search ended.
    told: u64,
}

impl Faults {
    pub fn report(&mut self, name: &str, position: Position, kind: FaultKind) {
        let place = Some((position.line, position.column));
        if place > self.last {
            (self.last, self.count) = (place, self.count + 1);
            if self.count <= MAX_SHOWN {
                say(format_args!("{name}:{position}: {kind}"));
            }
        }
    }

    /// Ends a search, and returns whether the dictionary has any faults.
    pub fn conclude(&mut self, name: &str) -> bool {
        let more = self.count.saturating_sub(self.told.max(MAX_SHOWN));
        if more > 0 {
            say(format_args!("{name}: {more} more faults; --check lists them all"));
        }
        self.told = self.count;
        self.count > 0
    }
}
