//! Tells of the faulty entries in one dictionary, each once however often a batch searches it.

use crate::model::eids::{FaultKind, Position};
use crate::support::diagnostic::say;

/// More than this from one dictionary would only bury the first. `--check` lists them all.
const MAX_SHOWN: u64 = 20;

#[derive(Default)]
pub struct Faults {
    /// The line and column of the furthest fault so far. Every search meets the faults in order,
    /// so any up to here are repeats.
    furthest: Option<(u64, u64)>,
    count: u64,
    /// How many faults had been shown or summed up when the last search ended.
    accounted_for: u64,
}

impl Faults {
    pub fn report(&mut self, name: &str, position: Position, kind: FaultKind) {
        let place = Some((position.line, position.column));
        if place <= self.furthest {
            return;
        }
        self.furthest = place;
        self.count += 1;
        if self.count <= MAX_SHOWN {
            say(format_args!("{name}:{position}: {kind}"));
        }
    }

    /// Ends a search, and returns whether the dictionary has any faults.
    pub fn conclude(&mut self, name: &str) -> bool {
        let unshown = self.count.saturating_sub(self.accounted_for.max(MAX_SHOWN));
        if unshown > 0 {
            say(format_args!("{name}: {unshown} more faults; --check lists them all"));
        }
        self.accounted_for = self.count;
        self.count > 0
    }
}
