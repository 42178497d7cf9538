//! What a vendor says of an option that nobody has measured.

use serde::{Deserialize, Serialize};

use super::{ModelError, limits};
use crate::numeric::decimal;
use crate::numeric::order::SharedSort;

/// Light in glass takes 5 µs for each.
const KM_PER_MS: i128 = 200;
/// Percentiles count to this part of all packets.
const PARTS: u64 = 1_000_000_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Percentile {
    pub percent: f64,
    pub ms: f64,
}

/// Delays that are taken at their word. [`Samples::quoted`](super::Samples::quoted) makes them an option's.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Quote {
    /// A constant delay.
    pub fixed_ms: Option<f64>,
    /// A length of fibre, which adds 5 µs per km.
    pub fibre_km: Option<f64>,
    pub(crate) percentiles: Vec<Percentile>,
    /// Where the packets beyond the last percentile count. Without it they miss every limit.
    pub max_ms: Option<f64>,
}

impl Quote {
    /// This percentage of packets takes at most `ms`, and the constant delays on top.
    pub fn with_percentile(mut self, percent: f64, ms: f64) -> Self {
        self.percentiles.push(Percentile { percent, ms });
        self
    }

    /// Each packet counts at the next quoted percentile.
    pub(super) fn counts(&self) -> Result<Vec<(f64, u64)>, ModelError> {
        if *self == Self::default() {
            return Err(ModelError::EmptyQuote);
        }
        let mut steps = self.percentiles.clone();
        steps.sort_by_number(|step| step.percent);
        steps.extend(self.max_ms.map(|ms| Percentile { percent: 100.0, ms }));
        if let Some(step) = steps.iter().find(|step| !(step.percent > 0.0 && step.percent <= 100.0))
        {
            return Err(ModelError::Percentile(step.percent));
        }
        let figures = steps.iter().map(|step| step.ms).chain(self.fixed_ms).chain(self.fibre_km);
        if let Some(odd) =
            { figures }.find(|figure| !(0.0..=limits::LONGEST_DELAY_MS).contains(figure))
        {
            return Err(ModelError::Delay(odd));
        }
        if let Some(&[lower, higher]) = steps.windows(2).find(|pair| pair[1].ms < pair[0].ms) {
            return Err(ModelError::FallingQuote {
                percents: [lower.percent, higher.percent],
                ms: [lower.ms, higher.ms],
            });
        }
        let ticks = |figure: Option<f64>| decimal::ticks(figure.unwrap_or(0.0));
        let constant = ticks(self.fixed_ms) + ticks(self.fibre_km) / KM_PER_MS;
        if steps.is_empty() {
            steps.push(Percentile { percent: 100.0, ms: 0.0 });
        }
        let (mut counts, mut below) = (Vec::new(), 0);
        for Percentile { percent, ms } in steps {
            let within =
                (decimal::ticks(percent) / (100 * decimal::ONE / i128::from(PARTS))) as u64;
            counts.push((decimal::from_ticks(constant + decimal::ticks(ms)), within - below));
            below = within;
        }
        counts.push((f64::INFINITY, PARTS - below));
        let common =
            counts.iter().fold(0, |common, step| decimal::gcd(common, step.1.into())) as u64;
        Ok(counts.into_iter().map(|(delay, count)| (delay, count / common)).collect())
    }
}

impl std::fmt::Display for Quote {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut parts = Vec::new();
        parts.extend(self.fixed_ms.map(|ms| format!("{ms} ms fixed")));
        parts.extend(self.fibre_km.map(|km| format!("{km} km of fibre")));
        parts.extend(
            self.percentiles.iter().map(|step| format!("{}% within {} ms", step.percent, step.ms)),
        );
        parts.extend(self.max_ms.map(|ms| format!("all within {ms} ms")));
        out.write_str(&parts.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packets_count_at_the_next_percentile_and_constants_add_to_all() {
        let open = Quote { fixed_ms: Some(0.1), fibre_km: Some(40.0), ..Quote::default() };
        assert_eq!(open.counts().unwrap()[0], (0.3, 1));
        let open = open.with_percentile(99.9, 5.0).with_percentile(50.0, 2.0);
        assert_eq!(open.counts().unwrap(), [(2.3, 500), (5.3, 499), (f64::INFINITY, 1)]);
        assert_eq!(Quote { max_ms: Some(8.0), ..open.clone() }.counts().unwrap()[2], (8.3, 1));
        let falling = Quote { max_ms: Some(4.0), ..open }.counts();
        assert_eq!(
            falling,
            Err(ModelError::FallingQuote { percents: [99.9, 100.0], ms: [5.0, 4.0] })
        );
    }
}
