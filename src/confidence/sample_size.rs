//! How low a risk a number of samples can show.

use crate::model::Samples;

/// An event with this many times the chance of one sample goes unseen in 5% of data sets.
pub const UNSEEN: f64 = 2.9957;

/// The risk that this many samples could hide.
pub fn hidden_risk(samples: f64) -> f64 {
    -libm::expm1(-UNSEEN / samples)
}

/// 0 where the number of packets is unknown, and infinite for a quote, which hides nothing.
pub fn witnesses(samples: &Samples) -> f64 {
    if samples.is_quoted() { f64::INFINITY } else { samples.measured().unwrap_or(0) as f64 }
}

pub fn has_enough(samples: &Samples, risk: f64) -> bool {
    hidden_risk(witnesses(samples)) <= risk
}
