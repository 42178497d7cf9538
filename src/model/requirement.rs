use serde::{Deserialize, Serialize};

use super::{CaseIndex, ModelError, limits};
use crate::numeric::decimal::{self, Ticks};

const MOST_NINES: f64 = 0.9999999;

/// How the segments' delays may go together.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Dependence {
    /// A slow packet in one segment says nothing of the others.
    #[default]
    Independent,
    /// The target must hold even if segments slow down together.
    Any,
}

impl Dependence {
    pub(crate) fn is_independent(&self) -> bool {
        *self == Self::Independent
    }
}

/// A delay limit, and the share of packets that must meet it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Requirement {
    pub(crate) limit: f64,
    pub(crate) target: f64,
    #[serde(default)]
    pub(crate) dependence: Dependence,
}

impl Requirement {
    pub(crate) const USUAL_TARGET: f64 = 0.99;

    /// The limit is in ms. The target is a fraction: above 0 and up to 0.9999999, or 1.
    pub fn new(limit_ms: f64, target: f64) -> Result<Self, ModelError> {
        if !(0.0..=limits::LONGEST_LIMIT_MS).contains(&limit_ms) {
            return Err(ModelError::Limit(limit_ms));
        }
        if !(target > 0.0 && target <= MOST_NINES || target == 1.0) {
            return Err(ModelError::Target(target));
        }
        Ok(Self { limit: limit_ms + 0.0, target, dependence: Dependence::Independent })
    }

    /// The same, to be met under this dependence between the segments.
    pub fn under(self, dependence: Dependence) -> Self {
        Self { dependence, ..self }
    }

    /// The delay limit.
    pub fn limit_ms(self) -> f64 {
        self.limit
    }

    /// The share of packets that must meet the limit.
    pub fn target(self) -> f64 {
        self.target
    }

    /// What it must be met under.
    pub fn dependence(self) -> Dependence {
        self.dependence
    }

    pub(crate) fn allowed(self) -> AllowedRisk {
        AllowedRisk::from_ticks(decimal::ONE - decimal::ticks(self.target).max(1))
    }
}

/// What makes one plan better than another.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Goal {
    /// The least cost.
    #[default]
    Cost,
    /// The highest confidence at the limit, whatever the target.
    Confidence,
    /// The least delay that the target's share of packets meets, whatever the limit.
    Delay,
}

/// One of the requirements that the user has stated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stated {
    /// For every case that has none of its own.
    Main,
    Own(CaseIndex),
    /// For every case, by its place among the further ones.
    Further(usize),
}

impl Stated {
    /// `None` for the main requirement and those that take its place.
    pub fn further(self) -> Option<usize> {
        if let Self::Further(index) = self { Some(index) } else { None }
    }
}

/// A requirement on one case, as searches hold it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Demand {
    pub limit: f64,
    pub allowed: AllowedRisk,
    pub case: CaseIndex,
    pub stated: Stated,
    /// A goal, the frontier or advice varies its limit or its target.
    pub is_varied: bool,
}

impl Demand {
    pub fn condition(self) -> Condition {
        Condition::Requirement(self.stated, self.case)
    }
}

impl From<Requirement> for Demand {
    fn from(requirement: Requirement) -> Self {
        let (limit, allowed) = (requirement.limit, requirement.allowed());
        Self { limit, allowed, case: CaseIndex(0), stated: Stated::Main, is_varied: true }
    }
}

/// The name of one thing that a plan must meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Condition {
    Requirement(Stated, CaseIndex),
    Budget,
    /// By its place among the problem's rules.
    Rule(usize),
    /// By its place among the settings' pins and exclusions.
    Pin(usize),
    /// The delays that count are those of the options that are bought.
    Span,
}

/// The share of packets that may miss the limit. Risks keep their digits where nines do not.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AllowedRisk {
    pub exact: Ticks,
    pub value: f64,
}

impl AllowedRisk {
    pub fn new(risk: f64) -> Self {
        Self::from_ticks(decimal::ticks(risk.clamp(0.0, 1.0)))
    }

    pub fn from_ticks(exact: Ticks) -> Self {
        Self { exact, value: decimal::from_ticks(exact) }
    }

    pub fn target(self) -> f64 {
        decimal::from_ticks(decimal::ONE - self.exact)
    }

    /// A size against which errors in a risk are judged; never zero.
    pub fn scale(self) -> f64 {
        self.value.max(1e-8)
    }
}
