//! The verdict, and the samples that it needs.

use serde::{Deserialize, Serialize};

use super::correlation::correlation_time;
use super::luck::hazard;
use crate::confidence::sample_size::UNSEEN;
use crate::model::Samples;

/// The fewest independent samples that could show a risk this low. None can show 0.
pub fn samples_to_show(risk: f64) -> Option<u64> {
    (risk > 0.0).then(|| (UNSEEN / hazard(risk)).ceil() as u64)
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
