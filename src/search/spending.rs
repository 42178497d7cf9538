//! The plan that spends a budget where it saves most delay. It takes no evaluation, and on a long
//! path it is all but the best.

use super::knapsack::{least_price, price_guess};
use super::{cases, obeying};
use crate::constraint::Instance;
use crate::model::{AllowedRisk, Demand, Plan};
use crate::numeric::normal;
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::TINY;
use crate::search::weights::{Weights, spread};

/// Each weighs the options as the last one's plan suggests.
const ROUNDS: usize = 3;

/// Where a demand allows every risk, the weights go by about the risk that a plan has.
fn aimed(instance: &Instance, plan: &[usize]) -> Instance {
    instance.with_demands(instance.demands().map(|demand| {
        if demand.allowed.value < 1.0 {
            return demand;
        }
        let alone = instance.alone(demand);
        let own = alone.part_of(instance, plan);
        let mean: f64 = alone.samples(&own).iter().map(|part| part.mean()).sum();
        let risk = normal::tail((demand.limit - mean) / spread(&alone, &own).max(TINY));
        Demand { allowed: AllowedRisk::new(risk), ..demand }
    }))
}

/// Spends what the budget leaves on the swaps that save most weight for their cost.
fn topped_up(instance: &Instance, weights: &Weights, mut plan: Plan) -> Plan {
    let mut swaps = Vec::new();
    for (decision, (items, own)) in instance.decisions.iter().zip(&weights.0).enumerate() {
        let lighter = (0..items.len()).filter(|&item| own[item] < own[plan[decision]]);
        let dearness = |item: usize| {
            (items[item].cost - items[plan[decision]].cost) / (own[plan[decision]] - own[item])
        };
        swaps.extend(lighter.map(|item| (dearness(item), decision, item)));
    }
    swaps.sort_by_number(|swap| swap.0);
    let mut left = instance.budget() - instance.cost(&plan);
    for (_, decision, item) in swaps {
        let (items, before) = (&instance.decisions[decision], plan[decision]);
        let extra = items[item].cost - items[before].cost;
        if extra <= left && weights.0[decision][item] < weights.0[decision][before] {
            plan[decision] = item;
            match instance.broken_rule(&plan) {
                Some(_) => plan[decision] = before,
                None => left -= extra,
            }
        }
    }
    plan
}

pub fn best_buy(instance: &Instance) -> Plan {
    (0..ROUNDS).fold(instance.cheapest_plan(), |near, _| {
        let weights = cases::summed(&aimed(instance, &near), &near);
        // The price of money, in weight.
        let at = |price: f64| {
            obeying::plan(instance, |own, item| {
                price * instance.decisions[own][item].cost + weights.0[own][item]
            })
        };
        let fits = |price: f64| instance.cost(&at(price)) <= instance.budget();
        let price = if fits(0.0) {
            0.0
        } else {
            least_price(1.0 / price_guess(instance, &weights), 24, fits)
        };
        topped_up(instance, &weights, at(price))
    })
}
