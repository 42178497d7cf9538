//! How to search, and what a plan must meet besides its requirement.

use serde::de::Error;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use super::method::{Evaluation, Method, Output};
pub use super::pin::{Constraint, Stance};
use super::{Goal, Margin, Requirement, SolveError, limits};

/// How to search. Start from `Settings::default()` and change what you need.
#[derive(Debug, Clone, PartialEq, Deserialize)]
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
    /// Answer with the best plan that is safe on new traffic. Default: no.
    pub safe: bool,
    /// Options to pin or rule out. Default: none.
    pub constraints: Vec<Constraint>,
    /// Up to five further requirements, which hold under the main one's dependence. Default: none.
    #[serde(deserialize_with = "further")]
    pub also: Vec<Requirement>,
    /// No plan may cost more. Default: none.
    pub budget: Option<f64>,
    /// Default: `Cost`.
    pub goal: Goal,
    /// What later traffic may bring. Default: delays 10% longer, and 5 times the misses.
    pub margin: Margin,
    /// How many late or lost packets in a row do no harm. A longer run is an outage. Default: 0.
    pub survival: u32,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    limit_ms: f64,
    target: f64,
}

fn further<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<Requirement>, D::Error> {
    let checked = |one: Stored| Requirement::new(one.limit_ms, one.target).map_err(Error::custom);
    Vec::deserialize(from)?.into_iter().map(checked).collect()
}

/// By hand, since text leaves out what its version doesn't know, and a binary format can skip nothing.
impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let version = if out.is_human_readable() { self.format_version() } else { 3 };
        let mut fields = out.serialize_struct("Settings", [11, 14, 16][version as usize - 1])?;
        fields.serialize_field("method", &self.method)?;
        fields.serialize_field("evaluator", &self.evaluator)?;
        fields.serialize_field("seed", &self.seed)?;
        fields.serialize_field("time_limit", &self.time_limit)?;
        fields.serialize_field("lambda", &self.lambda)?;
        fields.serialize_field("iterations", &self.iterations)?;
        fields.serialize_field("draws", &self.draws)?;
        fields.serialize_field("output", &self.output)?;
        fields.serialize_field("assess", &self.assess)?;
        fields.serialize_field("safe", &self.safe)?;
        fields.serialize_field("constraints", &self.constraints)?;
        if version >= 2 {
            let stored = |one: &Requirement| Stored { limit_ms: one.limit, target: one.target };
            fields.serialize_field("also", &self.also.iter().map(stored).collect::<Vec<_>>())?;
            fields.serialize_field("budget", &self.budget)?;
            fields.serialize_field("goal", &self.goal)?;
        }
        if version >= 3 {
            fields.serialize_field("margin", &self.margin)?;
            fields.serialize_field("survival", &self.survival)?;
        }
        fields.end()
    }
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
            also: Vec::new(),
            budget: None,
            goal: Goal::Cost,
            margin: Margin::default(),
            survival: 0,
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
        } else if let Some(budget) =
            self.budget.filter(|budget| !(0.0..f64::INFINITY).contains(budget))
        {
            Err(SolveError::Budget(budget))
        } else if self.also.len() >= limits::MOST_REQUIREMENTS {
            Err(SolveError::TooManyRequirements(self.also.len()))
        } else {
            Ok(())
        }
    }

    /// Whether it asks for nothing but the least cost under the main requirement.
    pub(crate) fn is_plain(&self) -> bool {
        self.also.is_empty() && self.budget.is_none() && self.goal == Goal::Cost
    }

    /// The first version of the stored formats that knows all of it. Before 3, "safe" meant
    /// something else.
    pub(crate) fn format_version(&self) -> u32 {
        match self.safe
            || self.constraints.iter().any(|own| own.case.is_some())
            || self.margin != Margin::default()
            || self.survival > 0
        {
            true => 3,
            false => 1 + u32::from(!self.is_plain()),
        }
    }
}
