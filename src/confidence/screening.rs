//! The paper's accelerated Monte Carlo: a screen that proves plans infeasible before any draw.
//!
//! If the kᵢ-th largest samples sum past the limit, at least Π kᵢ combinations do. Each entry of
//! the screening list spreads the allowed risk evenly over a run of segments, and takes the
//! smallest sample of all others.

use super::Evaluator;
use crate::model::{Item, Path, Samples};
use crate::numeric::tolerance::{SAME_DELAY, SAME_RISK};

/// A sample, and the log of the share of samples that are at least as large.
#[derive(Clone, Copy)]
struct Rank {
    delay: f64,
    log_share: f64,
}

/// The largest sample that more than `share` of all samples reach.
fn rank(samples: &Samples, share: f64) -> Rank {
    let (total, mut reached, mut delay) = (samples.total() as f64, 0.0, 0.0);
    for bin in samples.bins_and_lost().rev() {
        (reached, delay) = (reached + bin.weight(), bin.delay);
        if reached > share * total {
            break;
        }
    }
    Rank { delay, log_share: libm::log(reached / total) }
}

pub struct Screen<'a> {
    path: &'a Path,
    run_lengths: Vec<usize>,
    /// By segment, item and run length.
    ranks: Vec<Vec<Vec<Rank>>>,
}

impl<'a> Screen<'a> {
    pub fn new(path: &'a Path) -> Self {
        let halved = |&length: &usize| (length > 1).then(|| length.div_ceil(2));
        let run_lengths: Vec<usize> = std::iter::successors(Some(path.len()), halved).collect();
        let ranks = |item: &Item| {
            let share = |length: usize| libm::pow(path.allowed.value, 1.0 / length as f64);
            run_lengths.iter().map(|&length| rank(&item.samples, share(length))).collect()
        };
        let ranks = path.decisions.iter().map(|items| items.iter().map(ranks).collect()).collect();
        Self { path, run_lengths, ranks }
    }

    /// A risk above the allowed one that the plan surely has, if the list shows one.
    pub fn proven_risk(&self, plan: &[usize]) -> Option<f64> {
        let smallest: Vec<f64> = self.path.items(plan).map(|item| item.samples.min()).collect();
        let base: f64 = smallest.iter().sum();
        for (entry, &length) in self.run_lengths.iter().enumerate() {
            for start in (0..plan.len()).step_by(length) {
                let (mut sum, mut log_share) = (base, 0.0);
                for segment in start..plan.len().min(start + length) {
                    let rank = self.ranks[segment][plan[segment]][entry];
                    (sum, log_share) =
                        (sum + rank.delay - smallest[segment], log_share + rank.log_share);
                }
                // The margins keep rounding from condemning a plan that only ties.
                let risk = libm::exp(log_share - SAME_RISK);
                if sum > self.path.limit * (1.0 + SAME_DELAY) && risk > self.path.allowed.value {
                    return Some(risk);
                }
            }
        }
        None
    }
}

pub struct Screened<'a, E> {
    screen: Screen<'a>,
    evaluator: E,
}

impl<'a, E> Screened<'a, E> {
    pub fn new(path: &'a Path, evaluator: E) -> Self {
        Self { screen: Screen::new(path), evaluator }
    }
}

impl<E: Evaluator> Evaluator for Screened<'_, E> {
    fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64 {
        self.screen.proven_risk(plan).unwrap_or_else(|| self.evaluator.risk(plan, varying))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{enumerated_risk, every_plan, lumpy_instance, seeded};

    #[test]
    fn the_screen_rejects_most_infeasible_plans_and_no_feasible_one() {
        let (mut rejected, mut infeasible) = (0, 0);
        for (seed, mut rng) in seeded(150) {
            let instance = lumpy_instance(&mut rng, 0);
            let screen = Screen::new(&instance);
            for plan in every_plan(&instance) {
                let truth = enumerated_risk(&instance.samples(&plan), instance.limit);
                infeasible += u32::from(truth > instance.allowed.value);
                if let Some(risk) = screen.proven_risk(&plan) {
                    assert!(instance.allowed.value < risk && risk <= truth, "seed {seed}");
                    rejected += 1;
                }
            }
        }
        assert!(2 * rejected > infeasible, "{rejected} of {infeasible}");
    }
}
