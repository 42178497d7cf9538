//! The Gaussian model: the cheapest plan with Σ mean + z·√(Σ variance) within the limit.
//!
//! Over a range of total variances, the root lies above its chord. With the chord in its place the
//! model is a plain knapsack; where that knapsack's best plan fails the model, the range is split
//! at that plan's variance.

use super::ModelOptimum;
use crate::model::SolveError;
use crate::model::deadline::Deadline;
use crate::model::{Item, Path};
use crate::numeric::normal;
use crate::search::knapsack::{Knapsack, priced_plan};
use crate::search::weights::Weights;

const QUICK_STATES: usize = 200;
/// Over all segments, to bound memory.
const MOST_STATES: usize = 4_000_000;

fn total(path: &Path, plan: &[usize], of: fn(&Item) -> f64) -> f64 {
    path.items(plan).map(of).sum()
}

fn variance(item: &Item) -> f64 {
    item.samples.variance()
}

fn fits(path: &Path, z: f64, plan: &[usize]) -> bool {
    let mean = total(path, plan, |item| item.samples.mean());
    mean + z * total(path, plan, variance).sqrt() <= path.limit * (1.0 + 1e-10)
}

pub fn solve(path: &Path, deadline: Deadline) -> Result<ModelOptimum, SolveError> {
    if path.allowed.value > 0.5 || path.allowed.exact == 0 {
        return Err(SolveError::GaussianTarget);
    }
    let z = normal::z_score(path.allowed.value);
    let deviation = |plan: &[usize]| total(path, plan, variance).sqrt();
    let extreme =
        |sign: f64| deviation(&path.plan_minimising(|s, i| sign * variance(&path.decisions[s][i])));
    let mut best = ModelOptimum { plan: None, complete: true };
    let mut ranges = vec![extreme(1.0)..extreme(-1.0)];
    while let Some(range) = ranges.pop() {
        if deadline.passed() {
            best.complete = false;
            break;
        }
        let slope = z / (range.start + range.end).max(1e-100);
        let weights = Weights::of(path, |_, item| item.samples.mean() + slope * variance(item));
        let knapsack = Knapsack {
            path,
            weights: &weights,
            capacity: path.limit - slope * range.start * range.end,
        };

        // Each plan that fits the knapsack tightens the budget, which keeps the exact pass small.
        let priced = priced_plan(path, &weights, knapsack.price());
        let start = if weights.total(&priced) <= knapsack.capacity {
            priced
        } else {
            weights.lightest_plan(path)
        };
        let to_beat = best.plan.as_ref().map_or(f64::MAX, |plan| path.just_below(path.cost(plan)));
        let budget = path.cost(&start).min(to_beat);
        let quick = knapsack.efficient_plans(budget, QUICK_STATES);
        let budget = quick.plans.first().map_or(budget, |plan| path.cost(plan));
        let exact = knapsack.efficient_plans(budget, MOST_STATES / path.len());
        best.complete &= exact.complete;

        let Some(plan) = exact.plans.into_iter().chain(quick.plans).next() else { continue };
        let split = deviation(&plan);
        if fits(path, z, &plan) {
            best.plan = Some(plan);
        } else if range.start < split && split < range.end {
            ranges.extend([range.start..split, split..range.end]);
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::AllowedRisk;
    use crate::testing::{every_plan, lumpy_instance, seeded};

    #[test]
    fn it_finds_the_optimum_of_its_model() {
        for (seed, mut rng) in seeded(300) {
            let instance = lumpy_instance(&mut rng, 3).with_allowed(AllowedRisk::new(0.01));
            let fitting = every_plan(&instance)
                .into_iter()
                .filter(|plan| fits(&instance, normal::z_score(0.01), plan));
            let best = fitting.map(|plan| instance.cost(&plan)).reduce(f64::min);
            let found = solve(&instance, Deadline::never()).unwrap();
            assert_eq!(
                (found.plan.map(|plan| instance.cost(&plan)), found.complete),
                (best, true),
                "seed {seed}"
            );
        }
    }
}
