//! The paper's estimate: the share of random combinations that miss the limit.

use rand::Rng;

use super::Evaluator;
use crate::model::{Path, Samples};
use crate::numeric::random::Random;
use crate::numeric::tolerance::REORDERED_SUM;

const BATCH: usize = 1 << 16;

pub struct MonteCarlo<'a> {
    path: &'a Path,
    draws: usize,
    random: Random,
}

impl<'a> MonteCarlo<'a> {
    pub fn new(path: &'a Path, draws: u32, random: Random) -> Self {
        Self { path, draws: draws as usize, random }
    }
}

/// Adds one random sample to each total.
fn add_draws(samples: &Samples, totals: &mut [f64], random: &mut Random) {
    if let Some(series) = samples.series().filter(|series| series.len() <= BATCH) {
        let delays: Vec<f64> = series.collect();
        totals.iter_mut().for_each(|total| *total += delays[random.random_range(0..delays.len())]);
        return;
    }
    let mut seen = 0;
    let (delays, cumulative): (Vec<f64>, Vec<u64>) = samples
        .bins_and_lost()
        .map(|bin| {
            seen += bin.count;
            (bin.delay, seen)
        })
        .unzip();
    for total in totals {
        let draw = random.random_range(0..samples.total());
        *total += delays[cumulative.partition_point(|&count| count <= draw)];
    }
}

impl Evaluator for MonteCarlo<'_> {
    fn risk(&mut self, plan: &[usize], _: &[usize]) -> f64 {
        // The margin lets a sum that equals the limit in decimal meet it in binary.
        let limit = self.path.limit * (1.0 + REORDERED_SUM);
        let mut misses = 0;
        for start in (0..self.draws).step_by(BATCH) {
            let mut totals = vec![0.0; BATCH.min(self.draws - start)];
            for item in self.path.items(plan) {
                add_draws(&item.samples, &mut totals, &mut self.random);
            }
            misses += totals.iter().filter(|&&total| total > limit).count();
        }
        misses as f64 / self.draws as f64
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::testing::{enumerated_risk, lumpy_instance, seeded};

    #[test]
    fn estimates_fall_within_five_standard_errors() {
        for (seed, mut rng) in seeded(40) {
            let mut instance = lumpy_instance(&mut rng, 1);
            if seed % 2 == 0 {
                let counts = |samples: &Samples| {
                    Samples::from_counts(samples.bins_and_lost().map(|b| (b.delay, b.count)))
                };
                instance = instance.with_samples(|samples| Arc::new(counts(samples).unwrap()));
            }
            let plan = instance.cheapest_plan();
            let truth = enumerated_risk(&instance.samples(&plan), instance.limit);
            let risk = MonteCarlo::new(&instance, 70_000, rng).risk(&plan, &[]);
            assert!(
                (risk - truth).abs() <= 5.0 * (truth * (1.0 - truth) / 7e4).sqrt(),
                "seed {seed}"
            );
        }
    }
}
