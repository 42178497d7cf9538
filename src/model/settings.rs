//! How to search, as against what is required.

use serde::{Deserialize, Serialize};

use super::SolveError;
pub use super::method::{Evaluation, Method, Output};

/// An option that a plan must take, or must not.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Constraint {
    pub(crate) segment: String,
    pub(crate) option: String,
    pub(crate) rule: Rule,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Pin,
    Exclude,
}

impl Constraint {
    /// The plan must take this option.
    pub fn pin(segment: impl Into<String>, option: impl Into<String>) -> Self {
        Self { segment: segment.into(), option: option.into(), rule: Rule::Pin }
    }

    /// The plan must not take this option.
    pub fn exclude(segment: impl Into<String>, option: impl Into<String>) -> Self {
        Self { rule: Rule::Exclude, ..Self::pin(segment, option) }
    }
}

/// How to search. Start from `Settings::default()` and change what you need.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// Default: `Auto`.
    pub method: Method,
    /// Default: `Convolution`.
    pub evaluator: Evaluation,
    /// The same seed gives the same plan, unless time runs out. Default: 1.
    pub seed: u64,
    /// Seconds for a search. An assessment may take as long again. Default: 10.
    pub time_limit: f64,
    /// Standard deviations in the surrogate weight. Default: 5.
    pub lambda: f64,
    /// DDALS's rounds of local search. Default: 30.
    pub iterations: u32,
    /// Draws per Monte Carlo evaluation. Default: 1,000,000.
    pub draws: u32,
    /// Which plan the `Ddals` method answers with. Default: `O`.
    pub output: Output,
    /// Also work out what to expect on new traffic. Default: no.
    pub assess: bool,
    /// Answer with the cheapest plan found that is safe on new traffic. Default: no.
    pub safe: bool,
    /// Options to pin or rule out. Default: none.
    pub constraints: Vec<Constraint>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            evaluator: Evaluation::Convolution,
            seed: 1,
            time_limit: 10.0,
            lambda: 5.0,
            iterations: 30,
            draws: 1_000_000,
            output: Output::O,
            assess: false,
            safe: false,
            constraints: Vec::new(),
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), SolveError> {
        if !(self.time_limit > 0.0 && self.time_limit <= 1e7) {
            Err(SolveError::TimeLimit(self.time_limit))
        } else if !(0.0..=1000.0).contains(&self.lambda) {
            Err(SolveError::Lambda(self.lambda))
        } else if !(1..=100_000_000).contains(&self.draws) {
            Err(SolveError::Draws(self.draws))
        } else {
            Ok(())
        }
    }
}
