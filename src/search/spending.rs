//! The plan that spends a budget where it saves most delay. It takes no evaluation, and on a long
//! path it is all but the best.

use super::knapsack::{least_price, price_guess};
use super::{cases, obeying};
use crate::constraint::Instance;
use crate::model::{AllowedRisk, Demand, Plan};
use crate::numeric::normal;
use crate::numeric::tolerance::TINY;
use crate::search::weights::spread;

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
        at(if fits(0.0) {
            0.0
        } else {
            least_price(1.0 / price_guess(instance, &weights), 24, fits)
        })
    })
}
