//! The verdict, and the samples that it needs.

use serde::{Deserialize, Serialize};

use super::correlation::correlation_time;
use super::luck::hazard;
use crate::model::Samples;

/// An event with this many times the chance of one sample goes unseen in 5% of data sets.
const UNSEEN: f64 = 2.9957;

/// The risk that this many samples could hide.
pub fn hidden_risk(samples: f64) -> f64 {
    -libm::expm1(-UNSEEN / samples)
}

/// The fewest independent samples that could show a risk this low. None can show 0.
pub fn samples_to_show(risk: f64) -> Option<u64> {
    (risk > 0.0).then(|| (UNSEEN / hazard(risk)).ceil() as u64)
}

/// 0 where the number of packets is unknown, and infinite for a quote, which hides nothing.
pub fn witnesses(samples: &Samples) -> f64 {
    if samples.is_quoted() { f64::INFINITY } else { samples.measured().unwrap_or(0) as f64 }
}

pub fn has_enough(samples: &Samples, risk: f64) -> bool {
    hidden_risk(witnesses(samples)) <= risk
}

/// Whether a plan can be trusted to meet the target on new traffic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It meets all that is asked, even with the margin.
    Safe,
    /// It does not.
    AtRisk,
    /// No result from so few samples could be safe.
    TooFewSamples,
}

impl Verdict {
    pub(crate) fn worse(self, other: Self) -> Self {
        if other as u8 > self as u8 { other } else { self }
    }
}

/// What the order of one option's samples shows. No verdict rests on it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Order {
    Quoted,
    /// A histogram or a sorted list.
    Unknown,
    /// Slow packets that come in a run are one of the `chances`.
    Known {
        samples: u64,
        chances: u64,
    },
}

impl Order {
    pub fn of(samples: &Samples) -> Self {
        let count = samples.total();
        match samples.is_ordered() {
            true => Self::Known {
                samples: count,
                chances: (count as f64 / correlation_time(samples)).round() as u64,
            },
            false if samples.is_quoted() => Self::Quoted,
            false => Self::Unknown,
        }
    }
}
