//! The ways to search, to judge a plan, and to choose among DDALS's plans.

use serde::{Deserialize, Serialize};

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

/// How a search judges the plans that it tries. The answer is certified whichever is used.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evaluation {
    /// Convolution of the options' histograms: microseconds, and no noise.
    #[default]
    Convolution,
    /// The paper's count of the largest sums, for small problems.
    Exact,
    /// Random draws.
    MonteCarlo,
    /// Random draws, after a screen that rejects plainly infeasible plans.
    AcceleratedMonteCarlo,
    /// Bernstein's inequality: a lower bound on the confidence.
    Bernstein,
    /// Hoeffding's inequality with ten moments: a lower bound on the confidence.
    Hoeffding,
}

/// Which of DDALS's plans is the answer.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Output {
    /// The cheapest plan found.
    #[default]
    O,
    /// The cheapest listed plan with at most half the allowed risk, else the most confident.
    V1,
    /// The best score by rank: 70% for cost, 30% for confidence.
    V2,
    /// The ten cheapest plans; the first is the answer.
    V3,
}
