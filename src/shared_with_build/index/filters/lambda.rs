//! The lambda filter: a vector passes if it has enough of a mask's bits.

use crate::index::keys::{Vector, bloom_mask};
use crate::need::Need;

/// Skala's λ is `least - 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lambda {
    pub mask: Vector,
    pub least: u32,
}

impl Lambda {
    const ALWAYS: Lambda = Lambda { mask: 0, least: 0 };
    const NEVER: Lambda = Lambda { mask: 0, least: 1 };

    pub fn new(need: &Need) -> Lambda {
        match need {
            Need::Always => Lambda::ALWAYS,
            Need::Never => Lambda::NEVER,
            Need::Has(feature, places) => places
                .iter()
                .map(|place| bloom_mask(feature, place))
                .map(|mask| Lambda { mask, least: mask.count_ones() })
                .fold(Lambda::NEVER, Lambda::or),
            Need::All(parts) => parts.iter().map(Lambda::new).fold(Lambda::ALWAYS, Lambda::and),
            Need::Any(parts) => parts.iter().map(Lambda::new).fold(Lambda::NEVER, Lambda::or),
        }
    }

    fn or(self, other: Lambda) -> Lambda {
        let (weak, mut strong) = if self.least <= other.least { (self, other) } else { (other, self) };
        match (weak, strong) {
            (Lambda::NEVER, only) | (only, Lambda::NEVER) => return only,
            (Lambda { least: 0, .. }, _) => return Lambda::ALWAYS,
            _ => {}
        }
        // The stronger filter can spare a bit for each step that its threshold comes down.
        for _ in weak.least..strong.least {
            let own = strong.mask & !weak.mask;
            strong.mask &= !(own & own.wrapping_neg());
        }
        Lambda { mask: weak.mask | strong.mask, least: weak.least }
    }

    /// The two masks divide the bits into three regions. Each union of regions gives a sound
    /// filter; this takes the one that a random vector is least likely to pass.
    fn and(self, other: Lambda) -> Lambda {
        if self == Lambda::NEVER || other == Lambda::NEVER {
            return Lambda::NEVER;
        }
        let regions = [self.mask & !other.mask, self.mask & other.mask, other.mask & !self.mask];
        let [left, shared, right] = regions.map(Vector::count_ones);
        let fewest_shared = self.least.saturating_sub(left).max(other.least.saturating_sub(right));
        let filters = (1..8).map(|choice: u32| {
            let chosen = |region: usize| choice >> region & 1;
            // The fewest bits that a vector passing both can have in the chosen regions.
            let counts = (fewest_shared..=shared).map(|set| {
                chosen(0) * self.least.saturating_sub(set)
                    + chosen(1) * set
                    + chosen(2) * other.least.saturating_sub(set)
            });
            let mask =
                (0..3).filter(|&region| chosen(region) == 1).fold(0, |mask, region| mask | regions[region]);
            Lambda { mask, least: counts.min().unwrap_or(0) }
        });
        filters
            .min_by(|a, b| a.odds().total_cmp(&b.odds()))
            .filter(|best| best.least > 0)
            .unwrap_or(Lambda::ALWAYS)
    }

    /// The chance of passing, for a vector with one bit in four set.
    fn odds(self) -> f64 {
        let bits = self.mask.count_ones();
        let mut exactly = (0..bits).fold(1.0, |chance, _| chance * 0.25);
        let mut odds = 0.0;
        for set in (self.least..=bits).rev() {
            odds += exactly;
            exactly *= 3.0 * f64::from(set) / f64::from(bits - set + 1);
        }
        odds
    }
}
