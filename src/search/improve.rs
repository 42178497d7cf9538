//! Improves a plan by solving knapsacks that mimic the risk near it. Findings go to the tester's
//! shortlist.

use super::blend::Blend;
use super::knapsack::{Knapsack, least_price, price_guess};
use super::weights::Weights;
use super::{Tester, obeying, safest};
use crate::model::Plan;
use crate::numeric::normal;
use crate::numeric::tolerance::TINY;

const TILTS: [f64; 3] = [0.8, 0.4, 1.6];
const MOST_STATES: usize = 300;
const TESTED_PLANS: usize = 60;
const MOST_ROUNDS: usize = 40;

/// Scales on which the risks of single swaps nearly add up: for long paths, for exponential
/// tails, and for rare spikes.
const SCALES: [fn(f64) -> f64; 3] =
    [|risk| -normal::z_score(risk), |risk| libm::log(risk.max(TINY)), |risk| risk];
/// What each swap is charged, as a share of the allowed risk, to keep a plan near the mimic's
/// centre when bolder ones fail.
const CAUTION: [f64; 2] = [0.0, 0.02];

/// `near` is a plan like those sought, feasible or not.
pub fn run(tester: &mut Tester, near: &[usize]) {
    from_tilts(tester, near, &TILTS);
}

/// The same from one start, for when many problems must be solved.
pub fn run_quickly(tester: &mut Tester, near: &[usize]) {
    from_tilts(tester, near, &TILTS[..1]);
}

fn from_tilts(tester: &mut Tester, near: &[usize], factors: &[f64]) {
    let blend = Blend::new(tester.instance, near);
    tester.risk(near, &[]);
    for (done, factor) in factors.iter().enumerate() {
        // On a long path the first takes a moment, and gives nearly the best plan.
        if !tester.out_of_time() || done == 0 && tester.deadline.now().is_finite() {
            price_delay(tester, &blend.weights(*factor));
        }
    }
    if tester.shortlist.cheapest.is_empty() {
        safest::climb(tester, near.to_vec(), tester.instance.allowed.value);
    }
    refine(tester);
}

/// Finds the least price of delay at which each segment's best buy makes a feasible plan.
fn price_delay(tester: &mut Tester, weights: &Weights) {
    let instance = tester.instance;
    least_price(price_guess(instance, weights), 13, |price| {
        let priced =
            |s: usize, item: usize| instance.decisions[s][item].cost + price * weights.0[s][item];
        tester.is_feasible(&obeying::plan(instance, priced), &[])
    });
}

/// Re-centres on the cheapest plan so far until that stops changing.
fn refine(tester: &mut Tester) {
    for _ in 0..MOST_ROUNDS {
        let Some(centre) = tester.shortlist.cheapest.first().cloned() else { return };
        let Some(swapped) = swap_risks(tester, &centre.plan) else { return };
        let improved = |tester: &Tester| tester.shortlist.cheapest[0].cost < centre.cost;
        for (caution, scale) in
            CAUTION.into_iter().flat_map(|caution| SCALES.map(|scale| (caution, scale)))
        {
            try_mimic(tester, &centre.plan, &swapped, scale, caution);
            if improved(tester) || tester.out_of_time() {
                break;
            }
        }
        if !improved(tester) {
            return;
        }
    }
}

/// The plan's risk with each item swapped in, unless time runs out.
fn swap_risks(tester: &mut Tester, plan: &[usize]) -> Option<Vec<Vec<f64>>> {
    let mut trial: Plan = plan.to_vec();
    let segment_risks = |segment: usize| {
        let risks = (0..tester.instance.decisions[segment].len()).map(|item| {
            trial[segment] = item;
            tester.risk(&trial, &[segment])
        });
        let risks = risks.collect();
        trial[segment] = plan[segment];
        (!tester.out_of_time()).then_some(risks)
    };
    (0..plan.len()).map(segment_risks).collect()
}

fn try_mimic(
    tester: &mut Tester,
    plan: &[usize],
    swapped: &[Vec<f64>],
    scale: fn(f64) -> f64,
    caution: f64,
) {
    let instance = tester.instance;
    let (here, allowed) = (scale(swapped[0][plan[0]]), instance.allowed.scale());
    let unit = (scale(allowed) - scale(allowed * 0.99)) * 100.0;
    let weights = swapped.iter().zip(plan).map(|(risks, &chosen)| {
        let weight =
            |(item, &risk)| if item == chosen { 0.0 } else { scale(risk) - here + caution * unit };
        risks.iter().enumerate().map(weight).collect()
    });
    let weights = Weights(weights.collect());
    // The mimic errs both ways, so plans slightly past its capacity get a test too.
    let capacity = scale(allowed) - here + (0.04 + 4.0 * caution) * unit;
    let budget = instance.just_below(instance.cost(plan));
    let plans = Knapsack { path: instance, weights: &weights, capacity }
        .efficient_plans(budget, MOST_STATES)
        .plans;
    for plan in plans.iter().step_by(plans.len().div_ceil(TESTED_PLANS).max(1)) {
        if tester.is_feasible(plan, &[]) {
            return;
        }
    }
}
