//! How to search, as against what is required.

use serde::{Deserialize, Serialize};

use crate::confidence::Evaluation;
use crate::search::ddals::{Output, Parameters};

/// A way to search for a plan.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// DDALS, then improve its plan, then prove it cheapest.
    #[default]
    Auto,
    /// The paper's local search alone.
    Ddals,
    /// The best saving per added delay, until a step fails.
    Greedy,
    /// A genetic algorithm, with as many evaluations as DDALS takes.
    Ga,
    /// An estimation-of-distribution algorithm, with as many evaluations as DDALS takes.
    Eda,
    /// The optimum if all delays were Gaussian.
    Gdso,
    /// The optimum of the distributionally robust (Wasserstein) model.
    Dro,
    /// Every plan in turn.
    BruteForce,
}

impl Method {
    pub(crate) const ALL: [Self; 8] = [
        Self::Auto,
        Self::Ddals,
        Self::Greedy,
        Self::Ga,
        Self::Eda,
        Self::Gdso,
        Self::Dro,
        Self::BruteForce,
    ];

    pub(crate) fn label(self) -> &'static str {
        ["Auto", "DDALS", "Greedy", "GA", "EDA", "GDSO", "DRO", "Brute force"][self as usize]
    }
}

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
    pub(crate) fn ddals_parameters(&self) -> Parameters {
        Parameters { lambda: self.lambda, iterations: self.iterations, ablation: None }
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        if !(self.time_limit > 0.0 && self.time_limit <= 1e7) {
            Err(format!(
                "the time limit must be above 0 and at most 10^7 seconds, but it is {}",
                self.time_limit
            ))
        } else if !(0.0..=1000.0).contains(&self.lambda) {
            Err(format!("λ must be between 0 and 1,000, but it is {}", self.lambda))
        } else if !(1..=100_000_000).contains(&self.draws) {
            Err(format!("the draws must number from 1 to 10^8, but they are {}", self.draws))
        } else {
            Ok(())
        }
    }
}
