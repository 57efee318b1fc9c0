//! The lambda filter: a vector passes if it has enough of a mask's bits.
//!
//! For one feature at one place, the mask is the feature's three bits, and all three must be set.
//! For "this feature or that one", the mask has the bits of both, and any three will do. AND and OR
//! lose precision in this way, but they never turn away a vector that meets the requirement.

use super::bits::{BloomVector, feature_mask};
use crate::model::requirement::Requirement;

/// The share of its bits that a typical vector is taken to have set. It only guides the choice
/// among filters that are all sound.
const ASSUMED_DENSITY: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lambda {
    pub mask: BloomVector,
    /// How many of the mask's bits a vector must have. Skala's λ is one less than this.
    pub min_bits: u32,
}

impl Lambda {
    #[inline]
    pub fn passes(self, vector: BloomVector) -> bool {
        (vector & self.mask).count_ones() >= self.min_bits
    }

    const ALWAYS: Lambda = Lambda { mask: 0, min_bits: 0 };
    const NEVER: Lambda = Lambda { mask: 0, min_bits: 1 };

    pub fn new(requirement: &Requirement) -> Lambda {
        match requirement {
            Requirement::Always => Lambda::ALWAYS,
            Requirement::Never => Lambda::NEVER,
            Requirement::Has(feature, places) => {
                let filters = places.iter().map(|place| Lambda::all_of(feature_mask(feature, place)));
                filters.fold(Lambda::NEVER, Lambda::or)
            }
            Requirement::All(requirements) => {
                requirements.iter().map(Lambda::new).fold(Lambda::ALWAYS, Lambda::and)
            }
            Requirement::Any(requirements) => {
                requirements.iter().map(Lambda::new).fold(Lambda::NEVER, Lambda::or)
            }
        }
    }

    /// The filter that asks for every bit of a mask.
    fn all_of(mask: BloomVector) -> Lambda {
        Lambda { mask, min_bits: mask.count_ones() }
    }

    /// A filter that passes every vector that passes either of these.
    fn or(self, other: Lambda) -> Lambda {
        if self == Lambda::NEVER {
            return other;
        }
        if other == Lambda::NEVER {
            return self;
        }

        let mut weak = self;
        let mut strong = other;
        if weak.min_bits > strong.min_bits {
            std::mem::swap(&mut weak, &mut strong);
        }
        if weak.min_bits == 0 {
            return Lambda::ALWAYS;
        }

        // The stronger filter's threshold comes down to the weaker's, and for each step it can
        // spare a bit. Sparing a bit that the weaker mask also has would gain nothing.
        let mut extra_bits = strong.mask & !weak.mask;
        for _ in weak.min_bits..strong.min_bits {
            // This clears the lowest bit that is set, if there is one.
            extra_bits &= extra_bits.wrapping_sub(1);
        }
        Lambda { mask: weak.mask | extra_bits, min_bits: weak.min_bits }
    }

    /// A filter that passes every vector that passes both of these.
    ///
    /// The two masks divide their bits into three regions, and each union of regions gives a sound
    /// filter. This takes the one that a random vector is least likely to pass.
    fn and(self, other: Lambda) -> Lambda {
        if self == Lambda::NEVER || other == Lambda::NEVER {
            return Lambda::NEVER;
        }

        let choices = (1..=ALL_REGIONS).map(|regions| Lambda::over_regions(self, other, regions));
        match choices.min_by(|a, b| a.pass_chance().total_cmp(&b.pass_chance())) {
            Some(best) if best.min_bits > 0 => best,
            _ => Lambda::ALWAYS,
        }
    }

    /// The strictest filter over some regions of two masks that passes whatever passes both filters.
    fn over_regions(left: Lambda, right: Lambda, regions: u8) -> Lambda {
        let left_only = left.mask & !right.mask;
        let shared = left.mask & right.mask;
        let right_only = right.mask & !left.mask;

        let mut mask = 0;
        for (region, bits) in [(LEFT_ONLY, left_only), (SHARED, shared), (RIGHT_ONLY, right_only)] {
            if regions & region != 0 {
                mask |= bits;
            }
        }

        // What a filter can't find in its own region, it must find in the shared one.
        let left_shortfall = left.min_bits.saturating_sub(left_only.count_ones());
        let right_shortfall = right.min_bits.saturating_sub(right_only.count_ones());
        let possible_shared_counts = left_shortfall.max(right_shortfall)..=shared.count_ones();

        // Given how many shared bits it has, the fewest bits that a vector which passes both
        // filters can have in the chosen regions.
        let if_chosen = |region: u8, count: u32| if regions & region != 0 { count } else { 0 };
        let fewest_bits = |shared_count: u32| {
            if_chosen(LEFT_ONLY, left.min_bits.saturating_sub(shared_count))
                + if_chosen(SHARED, shared_count)
                + if_chosen(RIGHT_ONLY, right.min_bits.saturating_sub(shared_count))
        };
        let min_bits = possible_shared_counts.map(fewest_bits).min().unwrap_or(0);
        Lambda { mask, min_bits }
    }

    /// The chance that a random vector passes, which is the tail of a binomial distribution.
    fn pass_chance(self) -> f64 {
        let mask_bits = self.mask.count_ones();
        let odds_against_a_bit = (1.0 - ASSUMED_DENSITY) / ASSUMED_DENSITY;

        // Start from the chance of having every bit, and work out each lower count's chance from
        // the one before.
        let mut chance_of_count = 1.0;
        for _ in 0..mask_bits {
            chance_of_count *= ASSUMED_DENSITY;
        }

        let mut total = 0.0;
        for count in (self.min_bits..=mask_bits).rev() {
            total += chance_of_count;
            chance_of_count *= odds_against_a_bit * f64::from(count) / f64::from(mask_bits - count + 1);
        }
        total
    }
}

// The regions into which two masks divide their bits, as flags.
const LEFT_ONLY: u8 = 0b001;
const SHARED: u8 = 0b010;
const RIGHT_ONLY: u8 = 0b100;
const ALL_REGIONS: u8 = LEFT_ONLY | SHARED | RIGHT_ONLY;
