//! The largest input that is accepted, each with the words that name it in a refusal.

use super::ModelError;

#[derive(Debug, Clone, Copy)]
pub struct Limit {
    pub most: u64,
    name: &'static str,
}

impl Limit {
    pub fn check(self, count: u64) -> Result<(), ModelError> {
        if count > self.most { Err(self.refusal()) } else { Ok(()) }
    }

    pub fn refusal(self) -> ModelError {
        ModelError::TooLarge(self.name)
    }
}

pub const SEGMENTS: Limit = Limit { most: 1_000, name: "1,000 segments" };
pub const OPTIONS: Limit = Limit { most: 1_000, name: "1,000 options per segment" };
/// A histogram's bin counts once here, since it is stored once.
pub const SAMPLES: Limit = Limit { most: 20_000_000, name: "20 million samples" };
pub const BYTES: Limit = Limit { most: 256 << 20, name: "256 MB after unpacking" };
/// Keeps every count exact in an `f64`.
pub const COUNT: Limit = Limit { most: 1_000_000_000_000_000, name: "10^15 packets per histogram" };

pub const RULES: Limit = Limit { most: 5_000, name: "5,000 rules" };
pub const CASES: Limit = Limit { most: 1_000, name: "1,000 cases" };
pub const OPTIONS_IN_CASES: Limit =
    Limit { most: 1_000_000, name: "a million options, with each counted once for every case" };
pub const RULES_IN_CASES: Limit =
    Limit { most: 100_000, name: "100,000 rules, with each counted once for every case" };

pub const COMBINATIONS: Limit = Limit {
    most: 1_000,
    name: "1,000 combinations of options in segments that were measured together",
};
pub const COMBINATIONS_IN_CASES: Limit = Limit {
    most: 20_000,
    name: "20,000 combinations of options, with each counted once for every case",
};
pub const STRETCHES: Limit =
    Limit { most: 8, name: "8 overlapping stretches of the path that were measured" };
pub const SUBTRACTIONS: Limit =
    Limit { most: 300, name: "300 pairs of a near and a far measurement to estimate from" };

/// The main one and the further ones.
pub const MOST_REQUIREMENTS: usize = 6;

pub const LONGEST_DELAY_MS: f64 = 1e12;
pub const LONGEST_LIMIT_MS: f64 = 1e9;
pub const HIGHEST_COST: f64 = 1e18;
pub const LONGEST_TERM_MONTHS: f64 = 1200.0;
