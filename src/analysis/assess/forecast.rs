//! The law that an option's later traffic is unlikely to be slower than.

use std::sync::Arc;

use super::steadiness::{Bursts, is_unsteady};
use crate::model::{Samples, limits};

const STRETCHES: usize = 3;
/// Later traffic may be slow this many times as often as the slowest stretch was.
const RECURRENCE: f64 = 3.0;
/// The margin in ms is taken from all but this share of the packets. Rarer ones tell of bursts.
const RARE: f64 = 0.05;
/// The ratio between the chances at which the law is written down.
const FINENESS: f64 = 1.03;
const TOTAL_WEIGHT: f64 = 1e12;

pub struct Forecast {
    /// The samples themselves, unless they are unsteady.
    pub cautious: Arc<Samples>,
    /// For unsteady samples: how much slower a stretch was than all before it, in ms.
    pub margin: Option<f64>,
    bursts: Bursts,
    pub median: f64,
    /// 0 where the number of packets is unknown, and infinite for a quote, which hides nothing.
    pub measured: f64,
}

/// The delay that each of these falling chances is left beyond.
fn delays_at(samples: &Samples, chances: &[f64]) -> Vec<f64> {
    let (mut bins, mut beyond, mut delay) = (samples.bins_and_lost(), samples.total(), None);
    let reach = |chance: &f64| {
        while delay.is_none() || beyond as f64 > chance * samples.total() as f64 {
            let Some(bin) = bins.next() else { break };
            (beyond, delay) = (beyond - bin.count, Some(bin.delay));
        }
        delay.unwrap_or(0.0)
    };
    chances.iter().map(reach).collect()
}

/// The slowest stretch at every chance, raised by the margin that would have foretold each stretch
/// from those before it. Returns the margin too.
fn cautious(samples: &Samples) -> (Samples, f64) {
    let falling = std::iter::successors(Some(1.0), |chance| Some(chance / FINENESS));
    let rarest = 0.5 / samples.total() as f64;
    let edges: Vec<f64> = falling.take_while(|&chance| chance > rarest).chain([0.0]).collect();
    let chances: Vec<f64> = edges[1..].iter().map(|edge| edge / RECURRENCE).collect();
    let (mut slowest, mut surprises) = (Vec::<f64>::new(), vec![0.0_f64; chances.len()]);
    for cut in samples.cuts(STRETCHES) {
        let delays = delays_at(&samples.stretch(cut), &chances);
        if slowest.is_empty() {
            slowest.clone_from(&delays);
        }
        for ((slowest, surprise), delay) in slowest.iter_mut().zip(&mut surprises).zip(delays) {
            *surprise = surprise.max(if delay.is_finite() { delay - *slowest } else { 0.0 });
            *slowest = slowest.max(delay);
        }
    }
    let mut margin = 0.0_f64;
    let bin = |index: usize| {
        margin = margin.max(if chances[index] >= RARE { surprises[index] } else { 0.0 });
        // In whole ns, so that the sum keeps a decimal lattice.
        let raised = ((slowest[index] + margin) * 1e6).round() / 1e6;
        let delay = raised.min(limits::LONGEST_DELAY_MS).max(slowest[index]);
        (delay, ((edges[index] - edges[index + 1]) * TOTAL_WEIGHT) as u64)
    };
    let law = Samples::from_counts((0..chances.len()).map(bin));
    (law.unwrap_or_else(|_| samples.clone()).with_measured(samples.measured()), margin)
}

impl Forecast {
    pub fn new(samples: &Arc<Samples>) -> Self {
        let steady = Self {
            cautious: samples.clone(),
            margin: None,
            bursts: Bursts::NONE,
            median: samples.quantile(0.5).unwrap_or(samples.max()),
            measured: samples
                .quote()
                .map_or(samples.measured().unwrap_or(0) as f64, |_| f64::INFINITY),
        };
        if !is_unsteady(samples) {
            return steady;
        }
        let (law, margin) = cautious(samples);
        Self {
            cautious: Arc::new(law),
            margin: Some(margin),
            bursts: Bursts::of(samples),
            ..steady
        }
    }

    /// How many separate chances the samples had to show a delay beyond `breaking`. A burst is one
    /// chance if bursts reach that far, and each packet is one if they fall far short: as by
    /// Chebyshev's inequality, their reach is taken to fall with the square of the distance.
    pub fn chances(&self, breaking: f64) -> f64 {
        let (seen, needed) = (self.bursts.height - self.median, breaking - self.median);
        let reach = if seen >= needed { 1.0 } else { (seen.max(0.0) / needed.max(1e-300)).powi(2) };
        self.measured / (1.0 + (self.bursts.length - 1.0) * reach)
    }
}
