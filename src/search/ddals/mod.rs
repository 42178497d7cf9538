//! Data-driven adaptive local search, as in section IV of the paper; `docs/paper.md` cites it.

pub mod construct;
mod degrade;
mod output;
mod pair_swap;
mod swap;

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::weights::Weights;
use super::{Tester, safest};
use crate::model::Plan;
use crate::model::settings::Settings;
use crate::numeric::random::Random;

/// A step to leave out, for the paper's ablation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Ablation {
    RandomConstruction,
    NoLocalSwap,
    NoDegrade,
    NoFurtherSwap,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameters {
    pub lambda: f64,
    pub iterations: u32,
    pub ablation: Option<Ablation>,
}

impl From<&Settings> for Parameters {
    fn from(settings: &Settings) -> Self {
        Self { lambda: settings.lambda, iterations: settings.iterations, ablation: None }
    }
}

/// What has just changed the plan.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Move {
    Construct,
    Lighten,
    LocalSwap,
    Degrade,
    FurtherSwap,
}

/// Leaves its findings in the tester's shortlist, which stays empty if nothing feasible is found.
pub fn run(tester: &mut Tester, parameters: Parameters, random: &mut Random) {
    run_watched(tester, parameters, random, &mut |_, _, _| ());
}

/// `watch` hears the plan after each step, with the evaluations so far.
pub fn run_watched(
    tester: &mut Tester,
    parameters: Parameters,
    random: &mut Random,
    watch: &mut dyn FnMut(Move, &Plan, u64),
) {
    let instance = tester.instance;
    let runs = |ablation: Ablation| parameters.ablation != Some(ablation);
    let weights = Weights::surrogate(instance, parameters.lambda);
    let mut plan = if runs(Ablation::RandomConstruction) {
        construct::most_useful(instance, &weights)
    } else {
        instance.decisions.iter().map(|items| random.random_range(0..items.len())).collect()
    };
    watch(Move::Construct, &plan, tester.evaluations);
    if !construct::lighten_until_feasible(tester, &weights, &mut plan) {
        plan = safest::climb(tester, plan, instance.allowed.value);
        if tester.shortlist.cheapest.is_empty() {
            return;
        }
    }
    watch(Move::Lighten, &plan, tester.evaluations);
    for _ in 0..parameters.iterations {
        if tester.deadline.passed() {
            return;
        }
        if runs(Ablation::NoLocalSwap) {
            swap::descend(tester, &mut plan, random);
            watch(Move::LocalSwap, &plan, tester.evaluations);
        }
        if runs(Ablation::NoDegrade) {
            degrade::step(tester, &mut plan, random);
            watch(Move::Degrade, &plan, tester.evaluations);
        }
    }
    if runs(Ablation::NoFurtherSwap) {
        let mut best = tester.shortlist.cheapest[0].plan.clone();
        pair_swap::pass(tester, &mut best, random);
        watch(Move::FurtherSwap, &best, tester.evaluations);
    }
}

#[cfg(test)]
mod tests;
