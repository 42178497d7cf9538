//! Whether an option's delays change over time by more than chance, and how its slow packets cluster.

use super::correlation::correlation_time;
use crate::model::Samples;

/// The shares of packets above which delays are counted, in each of this many stretches.
const LEVELS: [f64; 3] = [0.5, 0.9, 0.99];
const STRETCHES: [usize; 2] = [5, 40];
/// Standard deviations that steady data passes once in 10,000 tests.
const SIGNIFICANT: f64 = 3.7;
/// Millions of samples show differences and correlations that are too small to matter.
const LEAST_RATIO: f64 = 1.1;
const LEAST_CORRELATION_TIME: f64 = 1.25;
/// Slow packets with fewer others between them belong to one burst.
const BURST_GAP: usize = 10;

/// The index of the bin that this share of packets is within.
fn level(samples: &Samples, share: f64) -> u32 {
    let delay = samples.quantile(share).unwrap_or(f64::INFINITY);
    samples.bins().partition_point(|bin| bin.delay < delay) as u32
}

/// Pearson's test of equal rates, by Wilson and Hilferty's approximation.
fn rates_differ(samples: &Samples, level: u32, count: usize) -> bool {
    let sequence = samples.sequence();
    let above = |bins: &[u32]| bins.iter().filter(|&&bin| bin > level).count() as f64;
    let (slow, length) = (above(sequence), sequence.len() as f64);
    // The approximation needs a few slow packets in each stretch.
    if slow < 2.0 * count as f64 {
        return false;
    }
    let (rate, mut statistic, mut highest) = (slow / length, 0.0, 0.0_f64);
    for cut in samples.cuts(count) {
        let (expected, seen) = (rate * cut.len() as f64, above(&sequence[cut]));
        statistic += (seen - expected).powi(2) / (expected * (1.0 - rate));
        highest = highest.max(seen / expected);
    }
    let variance = 2.0 / (9.0 * (count - 1) as f64);
    let deviations =
        (libm::cbrt(statistic / (count - 1) as f64) - 1.0 + variance) / variance.sqrt();
    deviations > SIGNIFICANT && highest > LEAST_RATIO
}

pub fn is_unsteady(samples: &Samples) -> bool {
    let differs = |level: u32| STRETCHES.iter().any(|&count| rates_differ(samples, level, count));
    let last_arrival = (samples.bins().len() as u32).saturating_sub(1);
    let mut levels = LEVELS.iter().map(|&share| level(samples, share)).chain([last_arrival]);
    samples.is_ordered()
        && (levels.any(differs) || correlation_time(samples) >= LEAST_CORRELATION_TIME)
}

/// How an option's slowest packets come.
#[derive(Debug, Clone, Copy)]
pub struct Bursts {
    /// The delay from which packets count among the slowest.
    pub height: f64,
    /// How many of them come together.
    pub length: f64,
}

impl Bursts {
    pub const NONE: Self = Self { height: 0.0, length: 1.0 };

    pub fn of(samples: &Samples) -> Self {
        let length = samples.sequence().len();
        let slowest = (length / 1000).max(20).min(length / 10).max(1);
        let from = level(samples, 1.0 - (slowest - 1) as f64 / length as f64);
        let (mut packets, mut bursts, mut last) = (0.0, 0.0, None);
        for (position, _) in samples.sequence().iter().enumerate().filter(|at| *at.1 >= from) {
            packets += 1.0;
            bursts +=
                f64::from(last.replace(position).is_none_or(|last| position - last > BURST_GAP));
        }
        let height = samples.bins().get(from as usize).map_or(f64::INFINITY, |bin| bin.delay);
        // Many packets that tie at the top are no one burst.
        Self { height, length: f64::clamp(packets / f64::max(bursts, 1.0), 1.0, slowest as f64) }
    }
}
