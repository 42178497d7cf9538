//! The deterministic multiple-choice knapsack: least cost within a total weight.

use super::weights::Weights;
use crate::model::{Path, Plan};
use crate::numeric::tolerance::SAME_DELAY;

pub struct Knapsack<'a> {
    pub path: &'a Path,
    pub weights: &'a Weights,
    pub capacity: f64,
}

pub struct Efficient {
    /// Cheapest first.
    pub plans: Vec<Plan>,
    /// No partial plan had to be dropped.
    pub complete: bool,
}

#[derive(Clone, Copy)]
struct State {
    cost: f64,
    weight: f64,
    /// How far the choices so far are from the best at the relaxation's price.
    regret: f64,
    parent: u32,
    item: u32,
}

/// Each segment's best item when a unit of weight has this price.
pub fn priced_plan(path: &Path, weights: &Weights, price: f64) -> Plan {
    path.plan_minimising(|s, item| path.decisions[s][item].cost + price * weights.0[s][item])
}

/// The least price at which `fits` holds, by bisection over a wide range around `guess`.
pub fn least_price(guess: f64, steps: u32, mut fits: impl FnMut(f64) -> bool) -> f64 {
    let (mut low, mut high) = (guess * 1e-6, guess * 1e6);
    for _ in 0..steps {
        let middle = (low * high).sqrt();
        *(if fits(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

/// A rough price of weight: how much costs vary, over how much weights do.
pub fn price_guess(path: &Path, weights: &Weights) -> f64 {
    let (cheapest, lightest) = (path.cheapest_plan(), weights.lightest_plan(path));
    let cost = path.cost(&lightest) - path.cost(&cheapest);
    let guess = cost / (weights.total(&cheapest) - weights.total(&lightest));
    if guess.is_normal() { guess.clamp(1e-100, 1e100) } else { 1.0 }
}

impl Knapsack<'_> {
    /// The price of weight in the linear relaxation.
    pub fn price(&self) -> f64 {
        least_price(price_guess(self.path, self.weights), 18, |price| {
            self.weights.total(&priced_plan(self.path, self.weights, price)) <= self.capacity
        })
    }

    /// The plans within capacity and `budget` that no other beats on both counts, keeping about
    /// `most_states` partial plans per segment.
    pub fn efficient_plans(&self, budget: f64, most_states: usize) -> Efficient {
        let price = self.price();
        let priced = priced_plan(self.path, self.weights, price);
        let relaxed =
            self.path.cost(&priced) + price * (self.weights.total(&priced) - self.capacity);
        let most_regret = budget - relaxed + 1e-9 * (budget.abs() + (price * self.capacity).abs());
        let lightest = self.weights.lightest_plan(self.path);
        let mut rest_weight = self.weights.total(&lightest);
        let rounding = SAME_DELAY * (self.capacity.abs() + rest_weight.abs());

        let mut layers =
            vec![vec![State { cost: 0.0, weight: 0.0, regret: 0.0, parent: 0, item: 0 }]];
        for (segment, (items, weights)) in
            self.path.decisions.iter().zip(&self.weights.0).enumerate()
        {
            rest_weight -= weights[lightest[segment]];
            let value = |item: usize| items[item].cost + price * weights[item];
            let mut states = Vec::new();
            for item in 0..items.len() {
                let regret = value(item) - value(priced[segment]);
                let extended = layers[segment].iter().enumerate().map(|(parent, state)| State {
                    cost: state.cost + items[item].cost,
                    weight: state.weight + weights[item],
                    regret: state.regret + regret,
                    parent: parent as u32,
                    item: item as u32,
                });
                states.extend(extended.filter(|state| {
                    state.regret <= most_regret
                        && state.weight + rest_weight <= self.capacity + rounding
                }));
            }
            layers.push(efficient(states, most_states));
        }
        let finished = layers[self.path.len()].iter().take_while(|state| state.cost <= budget);
        Efficient {
            plans: finished.map(|&state| trace_back(&layers, state)).collect(),
            complete: layers.iter().all(|states| states.len() < most_states),
        }
    }
}

fn efficient(mut states: Vec<State>, most: usize) -> Vec<State> {
    states.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(a.weight.total_cmp(&b.weight)));
    let mut lightest = f64::INFINITY;
    states.retain(|state| {
        let kept = state.weight < lightest;
        lightest = lightest.min(state.weight);
        kept
    });
    if states.len() > most {
        let mut regrets: Vec<f64> = states.iter().map(|state| state.regret).collect();
        let cut = *regrets.select_nth_unstable_by(most - 1, f64::total_cmp).1;
        states.retain(|state| state.regret <= cut);
        states.truncate(2 * most);
    }
    states.shrink_to_fit();
    states
}

fn trace_back(layers: &[Vec<State>], mut state: State) -> Plan {
    let mut plan = vec![0; layers.len() - 1];
    for segment in (0..plan.len()).rev() {
        plan[segment] = state.item as usize;
        state = layers[segment][state.parent as usize];
    }
    plan
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::{every_plan, lumpy_instance, seeded};

    #[test]
    fn the_first_efficient_plan_is_the_cheapest_that_fits() {
        for (seed, mut rng) in seeded(200) {
            let instance = lumpy_instance(&mut rng, 2);
            let weights = Weights::surrogate(&instance, 1.0);
            let capacity = rng.random_range(2.0..20.0);
            let fitting =
                every_plan(&instance).into_iter().filter(|plan| weights.total(plan) <= capacity);
            let best = fitting.map(|plan| instance.cost(&plan)).reduce(f64::min);
            let plans = Knapsack { path: &instance, weights: &weights, capacity }
                .efficient_plans(99.0, usize::MAX)
                .plans;
            assert_eq!(plans.first().map(|plan| instance.cost(plan)), best, "seed {seed}");
        }
    }
}
