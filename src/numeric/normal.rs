//! The standard normal law, on `libm` so that every platform gets the same digits.

use crate::numeric::tolerance::TINY;
use std::f64::consts::{SQRT_2, TAU};

/// The chance of exceeding `z`.
pub fn tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

/// The `z` that is exceeded with chance `risk`, which is kept 10^-12 away from 0 and 1.
pub fn z_score(risk: f64) -> f64 {
    if risk > 0.5 {
        return -z_score(1.0 - risk);
    }
    let log_risk = libm::log(risk.max(TINY));
    // The tail's logarithm is concave, so Newton's method closes in from above.
    (0..6).fold((-2.0 * log_risk).sqrt(), |z, _| {
        let density = libm::exp(-z * z / 2.0) / TAU.sqrt();
        z + (libm::log(tail(z)) - log_risk) * tail(z) / density
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn z_scores_match_the_tables() {
        for (risk, z) in
            [(0.5, 0.0), (0.01, 2.326347874041), (1e-7, 5.199337582193), (0.95, -1.644853626951)]
        {
            assert!((z_score(risk) - z).abs() < 1e-10, "{risk}");
        }
    }
}
