//! The distributionally robust model of the paper's appendix: the target must hold for every law
//! within a Wasserstein radius of the scenarios, where scenario l joins each option's l-th sample.
//!
//! For one plan the appendix's MILP is a minimum over λ alone, and that minimum rises with every
//! scenario's delay. So branch and bound can complete a partial plan with each scenario's least
//! remaining delays.

use super::ModelOptimum;
use crate::model::SolveError;
use crate::model::deadline::Deadline;
use crate::model::{Item, Path, Plan};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::SAME_RISK;

const RADIUS: f64 = 0.03;
/// The appendix's δ, which makes a strict inequality loose.
const NUDGE: f64 = 0.001;

/// The minimum over λ of λ·radius + mean of max(0, 1 − λ·distance to the limit), or any value
/// above `allowed` if it is above that.
fn worst_risk(totals: impl Iterator<Item = f64>, limit: f64, allowed: f64) -> f64 {
    let mut distances: Vec<f64> = totals.map(|total| (limit + NUDGE - total).max(0.0)).collect();
    let scenarios = distances.len() as f64;
    let nearest = ((allowed * scenarios) as usize + 1).min(distances.len());
    distances.select_nth_unstable_by(nearest - 1, f64::total_cmp);
    distances[..nearest].sort_by_number(|&distance| distance);
    let (mut least, mut nearer) = (1.0_f64, 0.0);
    for (count, &distance) in distances[..nearest].iter().enumerate() {
        if distance > 0.0 {
            least = least.min((RADIUS + (count as f64 * distance - nearer) / scenarios) / distance);
        }
        nearer += distance;
    }
    least
}

struct Search<'a> {
    path: &'a Path,
    deadline: Deadline<'a>,
    /// By segment, item and scenario.
    delays: Vec<Vec<Vec<f64>>>,
    /// From each segment on: the least delay of each scenario, and the least cost.
    fastest_rest: Vec<Vec<f64>>,
    cheapest_rest: Vec<f64>,
    plan: Plan,
    budget: f64,
    best: ModelOptimum,
}

pub fn solve(path: &Path, deadline: Deadline) -> Result<ModelOptimum, SolveError> {
    let scenarios = path.decisions[0][0].samples.total() as usize;
    let series = |item: &Item| {
        Some(item.samples.series().filter(|series| series.len() == scenarios)?.collect())
    };
    let delays: Option<Vec<Vec<Vec<f64>>>> =
        path.decisions.iter().map(|s| s.iter().map(series).collect()).collect();
    let delays = delays.ok_or(SolveError::UnpairedSamples)?;
    let mut fastest_rest = vec![vec![0.0; scenarios]; path.len() + 1];
    let mut cheapest_rest = vec![0.0; path.len() + 1];
    let cheapest = path.cheapest_plan();
    for segment in (0..path.len()).rev() {
        let least =
            |l: usize| delays[segment].iter().map(|item| item[l]).fold(f64::INFINITY, f64::min);
        fastest_rest[segment] =
            (0..scenarios).map(|l| least(l) + fastest_rest[segment + 1][l]).collect();
        cheapest_rest[segment] =
            path.decisions[segment][cheapest[segment]].cost + cheapest_rest[segment + 1];
    }
    let best = ModelOptimum { plan: None, complete: true };
    let mut search = Search {
        path,
        deadline,
        delays,
        fastest_rest,
        cheapest_rest,
        plan: cheapest,
        budget: f64::MAX,
        best,
    };
    search.expand(0, 0.0, &vec![0.0; scenarios]);
    Ok(search.best)
}

impl Search<'_> {
    fn expand(&mut self, segment: usize, cost: f64, totals: &[f64]) {
        let path = self.path;
        let Some(items) = path.decisions.get(segment) else {
            (self.best.plan, self.budget) = (Some(self.plan.clone()), path.just_below(cost));
            return;
        };
        // Fast options first, for an early plan to beat.
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by_number(|&item| items[item].samples.mean());
        for item in order {
            let cost = cost + items[item].cost;
            if cost + self.cheapest_rest[segment + 1] > self.budget {
                continue;
            }
            if self.deadline.passed() {
                self.best.complete = false;
                return;
            }
            let totals: Vec<f64> =
                totals.iter().zip(&self.delays[segment][item]).map(|(a, b)| a + b).collect();
            let at_best = totals.iter().zip(&self.fastest_rest[segment + 1]).map(|(a, b)| a + b);
            if worst_risk(at_best, path.limit, path.allowed.value) <= path.allowed.value + SAME_RISK
            {
                self.plan[segment] = item;
                self.expand(segment + 1, cost, &totals);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use microlp::ComparisonOp::{Eq, Ge, Le};
    use microlp::{OptimizationDirection, Problem, Variable};
    use rand::Rng;

    use super::*;
    use crate::model::{AllowedRisk, Samples};
    use crate::testing::{instance, seeded, smooth_instance};

    /// The appendix's MILP, term for term. U is 1/τ.
    fn milp_cost(instance: &Path, scenarios: usize) -> Option<f64> {
        const U: f64 = 100.0;
        let mut milp = Problem::new(OptimizationDirection::Minimize);
        let mut choices: Vec<(Variable, Vec<f64>)> = Vec::new();
        for items in &instance.decisions {
            let xs: Vec<Variable> =
                items.iter().map(|item| milp.add_binary_var(item.cost)).collect();
            milp.add_constraint(xs.iter().map(|&x| (x, 1.0)), Eq, 1.0);
            choices.extend(
                xs.into_iter()
                    .zip(items.iter().map(|item| item.samples.series().unwrap().collect())),
            );
        }
        let positive = |milp: &mut Problem| milp.add_var(0.0, (0.0, f64::INFINITY));
        let lambda = positive(&mut milp);
        let mut risk = vec![(lambda, RADIUS)];
        for l in 0..scenarios {
            let (s, eta) = (positive(&mut milp), positive(&mut milp));
            risk.push((s, 1.0 / scenarios as f64));
            let mut scenario = vec![(s, -1.0), (eta, -instance.limit - NUDGE)];
            for (x, delays) in &choices {
                let phi = positive(&mut milp);
                scenario.push((phi, delays[l]));
                milp.add_constraint([(phi, 1.0), (lambda, -1.0)], Le, 0.0);
                milp.add_constraint([(phi, 1.0), (eta, -1.0)], Le, 0.0);
                milp.add_constraint([(phi, 1.0), (*x, -U)], Le, 0.0);
                milp.add_constraint([(phi, 1.0), (eta, -1.0), (*x, -U)], Ge, -U);
            }
            milp.add_constraint(scenario, Le, -1.0);
        }
        milp.add_constraint(risk, Le, instance.allowed.value);
        match milp.solve() {
            Ok(outcome) => Some(outcome.solution().unwrap().objective()),
            Err(microlp::Error::Infeasible) => None,
            Err(error) => panic!("{error}"),
        }
    }

    #[test]
    fn it_agrees_with_the_milp_in_a_solver_library() {
        let mut feasible = 0;
        for (seed, mut rng) in seeded(24) {
            let shortened = |samples: &Arc<Samples>| {
                Arc::new(Samples::new(samples.series().unwrap().take(6)).unwrap())
            };
            let instance = smooth_instance(seed, 2)
                .with_samples(shortened)
                .with_limit(rng.random_range(2.0..9.0));
            let instance =
                instance.with_allowed(AllowedRisk::new([0.01, 0.1, 0.4][seed as usize % 3]));
            let ours =
                solve(&instance, Deadline::never()).unwrap().plan.map(|plan| instance.cost(&plan));
            let theirs = milp_cost(&instance, 6);
            assert!(
                (ours.unwrap_or(-1.0) - theirs.unwrap_or(-1.0)).abs() < 1e-4,
                "seed {seed}: {ours:?}, {theirs:?}"
            );
            feasible += u32::from(ours.is_some());
        }
        assert!((8..24).contains(&feasible), "{feasible}");
    }

    #[test]
    fn uneven_samples_are_refused_with_the_reason() {
        let instance = instance(&[&[(1.0, &[1.0, 2.0]), (2.0, &[1.0])]], 9.0, 0.9);
        assert!(solve(&instance, Deadline::never()).err() == Some(SolveError::UnpairedSamples));
    }
}
