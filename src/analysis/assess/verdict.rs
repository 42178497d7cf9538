//! The verdict, and the evidence that it needs.

use serde::{Deserialize, Serialize};

use super::luck::hazard;

/// An event with this many times the chance of one sample goes unseen in 5% of data sets.
const UNSEEN: f64 = 2.9957;

/// The risk that this many separate chances could hide.
pub fn hidden_risk(chances: f64) -> f64 {
    -libm::expm1(-UNSEEN / chances)
}

/// The fewest independent samples that could show a risk this low. None can show 0.
pub fn samples_to_show(risk: f64) -> Option<u64> {
    (risk > 0.0).then(|| (UNSEEN / hazard(risk)).ceil() as u64)
}

/// Whether a plan can be trusted to meet the target on new traffic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The lower bound meets the target.
    Safe,
    /// The lower bound does not.
    AtRisk,
    /// No result from so few samples could be safe.
    TooFewSamples,
}

/// What one option's samples say about time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub behaviour: Behaviour,
    pub samples: Option<u64>,
    /// How many separate chances they had to show a delay that breaks the limit.
    pub chances: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Behaviour {
    /// It looks steady, but most options of its segment are not.
    Suspect,
    /// A histogram or a sorted list.
    Unordered,
    /// Taken at its word.
    Quoted,
    Steady,
    Unsteady {
        margin_ms: f64,
    },
}
