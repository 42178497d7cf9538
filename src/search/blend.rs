//! One weight for each item, from its delays in all cases, each at the price that its limit deserves.

use super::knapsack::price_guess;
use super::weights::{Weights, natural_tilt, spread};
use crate::confidence::certify::{Effort, certify_plan};
use crate::constraint::Instance;
use crate::model::{Path, Plan};
use crate::numeric::normal::z_score;
use crate::numeric::tolerance::TINY;

/// The limits are turned into weights anew at the best plan of the last round's prices.
const ROUNDS: usize = 3;
const STEPS: i32 = 150;
/// A case with a smaller part of the total price doesn't bind.
const NEGLIGIBLE_PRICE: f64 = 0.01;

/// One case, as an ordinary knapsack that mimics it near some plan.
pub struct PricedCase {
    pub path: Path,
    pub weights: Weights,
    /// Of a unit of weight. It is 0 for a case that doesn't bind.
    pub price: f64,
    theta: f64,
    room: f64,
}

impl PricedCase {
    /// For the case's requirement that the plan strains most.
    fn new(paths: &[Path], near: &[usize]) -> Self {
        let mimic = |path: &Path| {
            let theta = natural_tilt(path, near);
            let mut weights = Weights::tilted(path, theta);
            // Lost packets can weigh so much that a split of the costs would lose its digits.
            weights.0.iter_mut().flatten().for_each(|own| *own = own.min(4.0 * path.limit));
            let risk = certify_plan(path, near, Effort::Estimate).risk();
            let spare = (z_score(risk) - z_score(path.allowed.scale())) * spread(path, near);
            (
                spare,
                Self {
                    room: weights.total(near) + spare,
                    path: path.clone(),
                    weights,
                    price: 0.0,
                    theta,
                },
            )
        };
        paths.iter().map(mimic).min_by(|a, b| a.0.total_cmp(&b.0)).expect("it has a demand").1
    }
}

/// Each demanding case, at the prices that give the highest Lagrangian bound near this plan.
pub fn priced_cases(instance: &Instance, near: &[usize]) -> Vec<PricedCase> {
    let paths = |case| {
        instance.demands().filter(|own| own.case == case).map(|own| instance.path_of(own)).collect()
    };
    let paths: Vec<Vec<Path>> = instance.demanding_cases().into_iter().map(paths).collect();
    let (mut near, mut cases) = (near.to_vec(), Vec::new());
    for _ in 0..ROUNDS {
        cases = paths.iter().map(|own| PricedCase::new(own, &near)).collect();
        near = ascend(instance, &mut cases, &near);
    }
    let total: f64 = cases.iter().map(|case| case.price).sum();
    cases
        .iter_mut()
        .filter(|case| case.price < NEGLIGIBLE_PRICE * total)
        .for_each(|case| case.price = 0.0);
    cases
}

/// Raises the price of each case that is overfull, and lowers the others'. Returns the best buy.
fn ascend(path: &Path, cases: &mut [PricedCase], near: &[usize]) -> Plan {
    let count = cases.len() as f64;
    let mut prices: Vec<f64> =
        cases.iter().map(|case| price_guess(path, &case.weights) / count).collect();
    let scales: Vec<f64> = cases
        .iter()
        .map(|case| spread(&case.path, near).max(0.01 * case.path.limit).max(TINY))
        .collect();
    let (mut highest, mut best_buy) = (f64::NEG_INFINITY, near.to_vec());
    for step in 0..STEPS {
        let plan = path.plan_minimising(|decision, item| {
            let weights = cases
                .iter()
                .zip(&prices)
                .map(|(case, price)| price * case.weights.0[decision][item]);
            path.decisions[decision][item].cost + weights.sum::<f64>()
        });
        let excess: Vec<f64> =
            cases.iter().map(|case| case.weights.total(&plan) - case.room).collect();
        let bound = path.cost(&plan) + prices.iter().zip(&excess).map(|(a, b)| a * b).sum::<f64>();
        if bound > highest {
            (highest, best_buy) = (bound, plan);
            cases.iter_mut().zip(&prices).for_each(|(case, &price)| case.price = price);
        }
        for ((price, excess), scale) in prices.iter_mut().zip(excess).zip(&scales) {
            *price *=
                libm::exp(0.6 * libm::pow(0.97, step.into()) * (excess / scale).clamp(-1.0, 1.0));
        }
    }
    best_buy
}

/// The weights that local searches start from.
pub enum Blend<'a> {
    One { path: &'a Path, theta: f64 },
    Several(Vec<PricedCase>),
}

impl<'a> Blend<'a> {
    pub fn new(instance: &'a Instance, near: &[usize]) -> Self {
        match instance.demanding_cases().len() {
            ..=1 => Self::One { path: instance, theta: natural_tilt(instance, near) },
            _ => Self::Several(priced_cases(instance, near)),
        }
    }

    /// At this multiple of each case's natural tilt.
    pub fn weights(&self, factor: f64) -> Weights {
        match self {
            Self::One { path, theta } => Weights::tilted(path, theta * factor),
            Self::Several(cases) => {
                let mut sum = Weights::of(&cases[0].path, |_, _| 0.0);
                for case in cases.iter().filter(|case| case.price > 0.0) {
                    let own = Weights::tilted(&case.path, case.theta * factor);
                    let pairs = sum.0.iter_mut().flatten().zip(own.0.iter().flatten());
                    pairs.for_each(|(sum, own)| *sum += case.price * own);
                }
                sum
            }
        }
    }
}
