//! The law that an option's later traffic is unlikely to be slower than.

use std::sync::Arc;

use super::steadiness::{Bursts, is_unsteady};
use crate::model::{Samples, limits};
use crate::numeric::order::SharedSort;

const STRETCHES: usize = 3;
/// Later traffic may be slow this many times as often as the slowest stretch was.
const RECURRENCE: f64 = 3.0;
/// The margin in ms is taken from all but this share of the packets. Rarer ones tell of bursts.
const RARE: f64 = 0.05;
/// The ratio between the chances at which the law is written down.
const FINENESS: f64 = 1.03;
const TOTAL_WEIGHT: f64 = 1e12;

pub struct Forecast {
    /// The samples themselves, unless they are unsteady or suspect.
    pub cautious: Arc<Samples>,
    /// For unsteady samples: how much slower a stretch was than all before it, in ms.
    pub margin: Option<f64>,
    /// It looks steady, but most of its segment is not.
    pub is_suspect: bool,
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

/// Falling from 1 to 0, as finely as the samples can tell.
fn edges(samples: &Samples) -> Vec<f64> {
    let falling = std::iter::successors(Some(1.0), |chance| Some(chance / FINENESS));
    let rarest = 0.5 / samples.total() as f64;
    falling.take_while(|&chance| chance > rarest).chain([0.0]).collect()
}

/// In the place of `samples`, with a delay for each gap between the edges.
fn law(samples: &Samples, edges: &[f64], delays: impl Iterator<Item = f64>) -> Samples {
    // In whole ns, so that the sum keeps a decimal lattice.
    let bin = |(delay, gap): (f64, &[f64])| {
        let rounded = ((delay * 1e6 - 1e-3).ceil().max(0.0) / 1e6).min(limits::LONGEST_DELAY_MS);
        (if delay.is_finite() { rounded } else { delay }, ((gap[0] - gap[1]) * TOTAL_WEIGHT) as u64)
    };
    let law = Samples::from_counts(delays.zip(edges.windows(2)).map(bin));
    law.unwrap_or_else(|_| samples.clone()).with_measured(samples.measured())
}

/// The slowest stretch at every chance, raised by the margin that would have foretold each stretch
/// from those before it. Returns the margin too.
fn cautious(samples: &Samples) -> (Samples, f64) {
    let edges = edges(samples);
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
    let raised = |index: usize| {
        margin = margin.max(if chances[index] >= RARE { surprises[index] } else { 0.0 });
        slowest[index] + margin
    };
    (law(samples, &edges, (0..chances.len()).map(raised)), margin)
}

/// One segment's forecasts. Where most of its options are unsteady, one that looks steady may only
/// have been lucky, and the search would pick it for that. It gets their median margin, as a ratio.
pub fn forecasts(options: &[&Arc<Samples>]) -> Vec<Forecast> {
    let mut all: Vec<Forecast> = options.iter().map(|samples| Forecast::new(samples)).collect();
    let judged: Vec<usize> = (0..all.len()).filter(|&at| options[at].is_ordered()).collect();
    let unsteady: Vec<usize> =
        judged.iter().copied().filter(|&at| all[at].margin.is_some()).collect();
    if unsteady.len() < 2 || unsteady.len() == judged.len() || 2 * unsteady.len() <= judged.len() {
        return all;
    }
    let Some(edges) = judged.iter().map(|&at| edges(options[at])).max_by_key(Vec::len) else {
        return all;
    };
    let delays = |samples: &Samples| delays_at(samples, &edges[1..]);
    let ratios = |&at: &usize| -> Vec<f64> {
        let pairs = delays(&all[at].cautious).into_iter().zip(delays(options[at]));
        pairs.map(|(feared, seen)| feared / seen).collect()
    };
    let ratios: Vec<Vec<f64>> = unsteady.iter().map(ratios).collect();
    let median = |index: usize| {
        let mut finite: Vec<f64> =
            ratios.iter().map(|own| own[index]).filter(|ratio| ratio.is_finite()).collect();
        finite.sort_by_number(|&ratio| ratio);
        finite.get(finite.len().saturating_sub(1) / 2).copied().unwrap_or(1.0)
    };
    let usual: Vec<f64> = (0..edges.len() - 1).map(median).collect();
    for at in judged.into_iter().filter(|at| !unsteady.contains(at)) {
        let mut slowest = 0.0_f64;
        let raised = delays(options[at]).into_iter().zip(&usual).map(|(seen, ratio)| {
            slowest = slowest.max(seen * ratio.max(1.0));
            slowest
        });
        (all[at].cautious, all[at].is_suspect) = (Arc::new(law(options[at], &edges, raised)), true);
    }
    all
}

impl Forecast {
    fn new(samples: &Arc<Samples>) -> Self {
        let steady = Self {
            cautious: samples.clone(),
            margin: None,
            is_suspect: false,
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
